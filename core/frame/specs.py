"""The kinds of input. Each carries its label, limits and help once, and checks a value against them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from core.base.errors import UserError
from core.base.number_text import DecimalMark, format_number, parse_number, quote, readings
from core.mortality.table import MortalityTable

ADVANCED = "Advanced"

Values = Mapping[str, Any]
"""A model's inputs by name, each allowed by itself."""

Slider = tuple[float, float, float]
"""The first value, the last value and the step. Typing may go beyond it."""


@dataclass(frozen=True)
class Needs:
    """When an input applies. The form hides one that does not."""

    field: str
    """The input that mostly decides it."""
    test: Callable[[Values], bool]
    words: str = ""
    """If given, its flag is then refused with "applies only" and these words."""
    forgets: bool = False
    """Whether the form clears the input when it stops applying, as with limits whose value has gone."""


@dataclass(frozen=True, kw_only=True)
class Spec:
    """What every input has. Attach one to a field with `Annotated`."""

    label: str
    help: str
    group: str = ADVANCED
    personal: bool = False
    """It is about one patient: never stored unasked, and changing it is not work to be saved."""
    in_study: bool = True
    """Whether a study keeps it."""
    needs: Needs | None = None
    is_awaited: bool = False
    """It may be empty (None) in a form that is being filled in, but there is no answer until it is given."""
    is_remembered: ClassVar[bool] = False
    """Whether the window keeps the choice between launches, so that changing it alone is not work to be saved."""
    is_repeatable: ClassVar[bool] = False
    """Whether its flag may be given several times."""

    def applies(self, values: Values) -> bool:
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
        """What follows its flag, for a value that is more than a word or a number. None if no flags can spell it."""
        return None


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
    low: float
    high: float
    unit: str = ""
    whole: bool = False
    only: tuple[int, ...] = ()
    """If given, the only values allowed."""
    noun: str = "number"
    shift: int = 0
    """The window shows it times ten to this power, as for per cent. Flags and files hold it unshifted."""
    slider: Slider | Callable[[Values], Slider] | None = None
    blank: str = ""
    """What an empty value (None) stands for. If this is empty, a value is required."""

    def check(self, value: object, *, as_shown: bool = False, mark: DecimalMark | None = None) -> float | None:
        if (self.blank or self.is_awaited) and (value is None or (isinstance(value, str) and not value.strip())):
            return None
        text, shift = str(value).strip(), self.shift if as_shown else 0
        if text.endswith("%") and (self.high <= 1 or self.noun == "share"):
            text, shift = text[:-1], 2
        text = text.removesuffix(self.unit).strip()
        try:
            ways = readings(text)
            if (
                len(ways) > 1
                and not mark
                and not self.whole
                and min(ways.values()) <= self.high * 10**shift < max(ways.values())
            ):
                mark = min(ways, key=ways.__getitem__)  # "1,234" is not a thousand where that is out of range.
            mark = mark if len(ways) > 1 else None
            number = parse_number(text, mark=mark, shift=shift, whole=self.whole and isinstance(value, str))
        except UserError as error:
            raise UserError(f"{error}. Enter {self.allowed(as_shown=as_shown)}.") from None
        if (
            not self.low <= number <= self.high
            or (self.whole and not number.is_integer())
            or number not in (self.only or [number])
        ):
            raise UserError(f"{quote(str(value))} is not allowed. Enter {self.allowed(as_shown=as_shown)}.")
        return int(number) if self.whole else number

    def runs_to_thousands(self, row: Sequence[Any]) -> bool:
        """Whether a cell among these others may well be typed with a mark between thousands. No ratio is."""
        return self.high > 1000 and self.unit != "×"

    def allowed(self, *, as_shown: bool = False) -> str:
        if self.only:
            return f"one of {', '.join(map(str, self.only))}"
        low, high = (
            format_number(end, shift=self.shift * as_shown) if abs(end) < 1e4 else f"{end:,.0f}"
            for end in (self.low, self.high)
        )
        unit = f" {self.unit}" if self.unit.replace("/", "").isalpha() else ""
        return f"a {'whole ' if self.whole else ''}{self.noun} from {low} to {high}{unit}"

    def text(self, value: float | None) -> str:
        if value is None:
            return ""
        return f"{value:,.0f}" if self.whole else format_number(value, shift=self.shift)

    def describe(self, value: float | None) -> str:
        gap = " " if self.unit[:1].isalpha() else ""
        return self.blank if value is None else f"{self.text(value)}{gap}{self.unit}"


@dataclass(frozen=True, kw_only=True, eq=False)
class Choice(Spec):
    options: Mapping[str, str]
    """The value in flags and files, and its label in the window."""

    also: Mapping[str, str] = field(default_factory=dict)
    """Other ways to write an option, in lower case."""
    blank: str = ""
    """What no choice (None) stands for. If this is empty, a choice is required."""

    def check(self, value: object) -> str | None:
        text = value.strip().casefold() if isinstance(value, str) else None
        if (self.blank or self.is_awaited) and (value is None or text in ("", self.blank.casefold())):
            return None
        for option, label in self.options.items():
            if self.also.get(text or "", text) in (option.casefold(), label.casefold()):
                return option
        raise UserError(f"{quote(str(value))} is not allowed. Choose from: {', '.join(self.options)}.")

    def describe(self, value: str | None) -> str:
        return self.blank if value is None else self.options[value]


YES_OR_NO = {"no": "No", "yes": "Yes"}


@dataclass(frozen=True, kw_only=True)
class Words(Spec):
    longest: int = 80
    optional: bool = False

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
    """Which of a value's optional limits is wrong, "low" or "high", and how."""
    if low is None or high is None:
        return None if low is high else ("low" if low is None else "high", "give both limits, or neither.")
    if not low <= value <= high:
        fault = f"the limits {shown(low)} to {shown(high)} must contain their value, {shown(value)}."
        return "low" if low > value else "high", fault
    return None
