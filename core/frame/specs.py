"""The kinds of input. A spec carries an input's label, limits and help once, and checks a value against them.

    Number          a number in a range
    Choice          one of some fixed options
    Switch          on or off
    Words           a line of text
    Pick            one of some names that depend on other inputs
    TableChoice     a mortality table

`Rows` and `Measure` have modules of their own.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from core.base.arrays import Columns
from core.base.errors import UserError
from core.base.number_text import DecimalMark, format_number, parse_number, quote, readings
from core.mortality.table import MortalityTable

ADVANCED = "Advanced"
"""The group of rarely used inputs, which the form folds away."""

_FURTHEST_REAL_MULTIPLE = 3

Values = Mapping[str, Any]
"""A model's inputs by name. Each has passed its own check, but two may still conflict."""

Slider = tuple[float, float, float]
"""A slider's first value, last value and step. A typed value may lie beyond its ends."""


@dataclass(frozen=True)
class Needs:
    """The condition under which an input applies. The form hides an input that does not apply."""

    field: str
    """The name of the input that mostly decides the condition. An error marks that input too."""
    test: Callable[[Values], bool]
    """`test(values)` is true when the input applies."""
    words: str = ""
    """The condition as it follows "applies only" in an error message, such as "with a hazard ratio".

    If given, a value other than the default is refused with these words while the input does not apply.
    """
    forgets: bool = False
    """Whether the form clears the input when it stops applying, as with limits whose value has gone."""


@dataclass(frozen=True, kw_only=True)
class Spec:
    """What every kind of input has. Attach one to a field of `Inputs` with `Annotated`.

    A new kind overrides `check` and `describe`, and also `plain` and `flag_words` if its value is not simple.
    """

    label: str
    """Its name in the form, in captions and in the report."""
    help: str
    """A sentence or two for its tooltip and for `--help`."""
    group: str = ADVANCED
    """The heading that it has in the form."""
    personal: bool = False
    """Whether it describes one patient. If so it is never stored unasked, and changing it is not work to be saved."""
    in_study: bool = True
    """Whether a study keeps it."""
    needs: Needs | None = None
    """When it applies. None means always."""
    is_awaited: bool = False
    """Whether it may be empty (None) in a form that is being filled in. There is no answer until it is given."""
    is_remembered: ClassVar[bool] = False
    """Whether the window keeps the choice between launches, so that changing it alone is not work to be saved."""
    is_repeatable: ClassVar[bool] = False
    """Whether its flag may be given several times."""

    def applies(self, values: Values) -> bool:
        """Whether this input has any effect, given all the model's values."""
        return self.needs is None or self.needs.test(values)

    def check(self, value: object) -> object:
        """Return the value to keep, or raise UserError saying what is allowed. Text is parsed."""
        raise NotImplementedError

    def describe(self, value: Any) -> str:
        """The value as the window shows it."""
        raise NotImplementedError

    def plain(self, value: Any) -> Any:
        """The value for JSON. `check` takes it back, except for a mortality table, which is given by name."""
        return value.name if isinstance(value, MortalityTable) else value

    def flag_words(self, value: Any) -> list[str] | None:
        """The words that follow its flag on a command line, for a value that is more than one word or number.

        None means that no flags can spell the value.
        """
        return None

    def parts(self, value: Any, values: Values) -> dict[str, Columns]:
        """The rows of a value that has them, for a workbook. Each set has a name, which is empty if it is alone."""
        return {}


@dataclass(frozen=True, kw_only=True)
class Switch(Spec):
    """On or off. Its flag takes no value."""

    def check(self, value: object) -> bool:
        if not isinstance(value, bool):
            raise UserError("true or false is needed.")
        return value

    def describe(self, value: bool) -> str:
        return "on" if value else "off"


@dataclass(frozen=True, kw_only=True)
class Number(Spec):
    """A number from `low` to `high`, both included."""

    low: float
    high: float
    unit: str = ""
    """Shown after the number. The user may type it too."""
    whole: bool = False
    """Whether it must be a whole number. The value is then an int."""
    only: tuple[int, ...] = ()
    """If given, the only values allowed."""
    noun: str = "number"
    """What messages call it, as in "Enter a ratio from 0.001 to 1000". A "share" may be typed as a percentage."""
    shift: int = 0
    """The window shows the value times ten to this power: 2 for per cent. Flags and files hold it unshifted."""
    slider: Slider | Callable[[Values], Slider] | None = None
    """The range of its slider, or a function that gives the range from the model's values. None for no slider."""
    blank: str = ""
    """What an empty value (None) stands for. If this is empty, a value is required."""
    advice_below: str = ""
    """A sentence for the refusal of a value under `low`, where such a value is real but not covered."""
    advice_above: str = ""
    """The same for a value over `high`."""

    def check(self, value: object, *, as_shown: bool = False, mark: DecimalMark | None = None) -> float | None:
        """Return the number, or None for an allowed blank, or raise UserError saying what is allowed.

        With `as_shown`, the value is on the window's scale (see `shift`). `mark` is the decimal mark to assume if
        the text can be read in two ways, as "1,250" can.
        """
        is_empty = value is None or (isinstance(value, str) and not value.strip())
        if is_empty and (self.blank or self.is_awaited):
            return None
        try:
            number = self._parse(value, as_shown, mark)
        except UserError as error:
            raise UserError(f"{error}. Enter {self.allowed(as_shown=as_shown)}.") from None
        if not self._allows(number):
            refusal = f"{quote(str(value))} is not allowed. Enter {self.allowed(as_shown=as_shown)}."
            raise UserError(f"{refusal} {self._advice_for(number)}".strip())
        return int(number) if self.whole else number

    def _advice_for(self, number: float) -> str:
        """There is none for a number so far out that it must be a slip."""
        if 0 < number < self.low:
            return self.advice_below
        if self.high < number <= _FURTHEST_REAL_MULTIPLE * self.high:
            return self.advice_above
        return ""

    def _parse(self, value: object, as_shown: bool, mark: DecimalMark | None) -> float:
        text = str(value).strip()
        shift = self.shift if as_shown else 0
        if text.endswith("%") and (self.high <= 1 or self.noun == "share"):
            text = text.removesuffix("%")
            shift = 2
        text = text.removesuffix(self.unit).strip()

        by_mark = readings(text)
        if len(by_mark) <= 1:
            mark = None
        elif not mark and not self.whole:
            # "1,234" is not a thousand where that is out of range.
            highest = self.high * 10**shift
            if min(by_mark.values()) <= highest < max(by_mark.values()):
                mark = min(by_mark, key=lambda candidate: by_mark[candidate])
        return parse_number(text, mark=mark, shift=shift, whole=self.whole and isinstance(value, str))

    def _allows(self, number: float) -> bool:
        if self.whole and not number.is_integer():
            return False
        if self.only and number not in self.only:
            return False
        return self.low <= number <= self.high

    def runs_to_thousands(self, row: Sequence[Any]) -> bool:
        """Whether a value may well be typed with a mark between thousands. A ratio never is.

        `row` has the cells of the value's row, if it is in one, for a subclass whose range depends on them.
        """
        return self.high > 1000 and self.unit != "×"

    def allowed(self, *, as_shown: bool = False) -> str:
        """What may be entered, to follow "Enter" in a message: "a whole number from 0 to 100 years"."""
        if self.only:
            return f"one of {', '.join(map(str, self.only))}"
        shift = self.shift if as_shown else 0
        low = _limit_text(self.low, shift)
        high = _limit_text(self.high, shift)
        noun = f"whole {self.noun}" if self.whole else self.noun
        unit_is_word = self.unit.replace("/", "").isalpha()
        if unit_is_word:
            return f"a {noun} from {low} to {high} {self.unit}"
        return f"a {noun} from {low} to {high}"

    def text(self, value: float | None) -> str:
        """The value as its box in the window shows it, without the unit."""
        if value is None:
            return ""
        if self.whole:
            return f"{value:,.0f}"
        return format_number(value, shift=self.shift)

    def describe(self, value: float | None) -> str:
        if value is None:
            return self.blank
        space = " " if self.unit[:1].isalpha() else ""
        return f"{self.text(value)}{space}{self.unit}"


def _limit_text(limit: float, shift: int) -> str:
    if abs(limit) < 10_000:
        return format_number(limit, shift=shift)
    return f"{limit:,.0f}"


@dataclass(frozen=True, kw_only=True, eq=False)
class Choice(Spec):
    """One of some fixed options. It may be given by its value or its label, in upper or lower case."""

    options: Mapping[str, str]
    """Each option's label in the window, by its value in flags and files."""
    also: Mapping[str, str] = field(default_factory=dict)
    """Other ways to write an option, in lower case, each leading to that option."""
    blank: str = ""
    """What no choice (None) stands for. If this is empty, a choice is required."""

    def check(self, value: object) -> str | None:
        text = value.strip().casefold() if isinstance(value, str) else None
        is_empty = value is None or text in ("", self.blank.casefold())
        if is_empty and (self.blank or self.is_awaited):
            return None
        wanted = self.also.get(text or "", text)
        for option, label in self.options.items():
            if wanted in (option.casefold(), label.casefold()):
                return option
        raise UserError(f"{quote(str(value))} is not allowed. Choose from: {', '.join(self.options)}.")

    def describe(self, value: str | None) -> str:
        return self.blank if value is None else self.options[value]


YES_OR_NO = {"no": "No", "yes": "Yes"}
"""The `options` of a Choice that asks a question."""


@dataclass(frozen=True, kw_only=True)
class Words(Spec):
    """A line of text, such as a name. Each run of white space in it becomes one space."""

    longest: int = 80
    """The most characters allowed."""
    optional: bool = False
    """Whether it may be empty."""
    is_list: ClassVar[bool] = False
    """Whether it is several names joined by commas, or "none". A script may then give a list."""

    def check(self, value: object) -> str:
        text = " ".join(value.split()) if isinstance(value, str) else ""
        if len(text) > self.longest:
            raise UserError(f"{quote(text)} is too long. Use at most {self.longest:,} characters.")
        if not text and not self.optional:
            raise UserError("this cannot be empty.")
        return text

    def describe(self, value: str) -> str:
        return value


@dataclass(frozen=True, kw_only=True)
class Pick(Words):
    """A choice among things that other inputs name, such as risk groups. Empty means the first."""

    options: Callable[[Values], list[str]]
    """`options(values)` returns the names to choose from."""
    optional: bool = True

    def describe(self, value: str) -> str:
        return value or "the first"


@dataclass(frozen=True, kw_only=True)
class TableChoice(Spec):
    """A mortality table. Inputs hold the table itself, so a run depends on nothing outside them."""

    blank: str = ""
    """What no table (None) stands for. If this is empty, a table is required."""
    is_remembered: ClassVar[bool] = True

    def check(self, value: object) -> MortalityTable | None:
        if isinstance(value, MortalityTable) or (value is None and self.blank):
            return value
        raise UserError("a mortality table is needed.")

    def describe(self, value: MortalityTable | None) -> str:
        return value.label if value else self.blank


def limits_fault(
    value: float, low: float | None, high: float | None, shown: Callable[[float], str] = "{:g}".format
) -> tuple[str, str] | None:
    """What is wrong with a value's optional limits, or None if nothing is.

    A fault is the limit to blame, "low" or "high", and a message. `shown` writes the numbers in the message.
    """
    if low is None and high is None:
        return None
    if low is None or high is None:
        missing = "low" if low is None else "high"
        return missing, "give both limits, or neither."
    if low <= value <= high:
        return None
    wrong = "low" if low > value else "high"
    return wrong, f"the limits {shown(low)} to {shown(high)} must contain their value, {shown(value)}."
