"""How a model declares its inputs. The form, the flags and the error messages all come from this."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationInfo, field_validator

from core.errors import UserError, blaming
from core.numbers import DecimalMark, format_number, parse_number, quote, readings
from core.tables.table import MortalityTable

ADVANCED = "Advanced"


@dataclass(frozen=True, kw_only=True)
class Spec:
    """What every input has. Attach one to a field with `Annotated`."""

    label: str
    help: str
    group: str = ADVANCED
    personal: bool = False
    """It is about one patient: never stored unasked, and changing it is not work to be saved."""

    def check(self, value: object) -> object:
        """Return the value to keep, or raise UserError saying what is allowed. Text is parsed."""
        raise NotImplementedError

    def describe(self, value: Any) -> str:
        """The value as the window shows it."""
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class Number(Spec):
    low: float
    high: float
    unit: str = ""
    whole: bool = False
    noun: str = "number"
    shift: int = 0
    """The window shows it times ten to this power, as for per cent. Flags and files hold it unshifted."""
    slider: tuple[float, float, float] | None = None
    """The slider's first value, last value and step. Typing may go beyond it."""
    blank: str = ""
    """What an empty value (None) stands for. If this is empty, a value is required."""

    def check(self, value: object, *, as_shown: bool = False, mark: DecimalMark | None = None) -> float | None:
        if self.blank and (value is None or (isinstance(value, str) and not value.strip())):
            return None
        text, shift = str(value).strip(), self.shift if as_shown else 0
        if text.endswith("%") and self.high <= 1:
            text, shift = text[:-1], 2
        text = text.removesuffix(self.unit).strip()
        try:
            mark = mark if len(readings(text)) > 1 else None
            number = parse_number(text, mark=mark, shift=shift, whole=self.whole and isinstance(value, str))
        except UserError as error:
            raise UserError(f"{error}. Enter {self.allowed(as_shown=as_shown)}.") from None
        if not self.low <= number <= self.high or (self.whole and not number.is_integer()):
            raise UserError(f"{quote(str(value))} is not allowed. Enter {self.allowed(as_shown=as_shown)}.")
        return int(number) if self.whole else number

    def allowed(self, *, as_shown: bool = False) -> str:
        low, high = (self.text(end) if as_shown or self.whole else f"{end:g}" for end in (self.low, self.high))
        return f"a {'whole ' if self.whole else ''}{self.noun} from {low} to {high}"

    def text(self, value: float | None) -> str:
        if value is None:
            return ""
        return f"{value:,.0f}" if self.whole else format_number(value, shift=self.shift)

    def describe(self, value: float | None) -> str:
        gap = " " if self.unit.isalpha() else ""
        return self.blank if value is None else f"{self.text(value)}{gap}{self.unit}"


@dataclass(frozen=True, kw_only=True, eq=False)
class Choice(Spec):
    options: Mapping[str, str]
    """The value in flags and files, and its label in the window."""

    def check(self, value: object) -> str:
        if not isinstance(value, str) or value not in self.options:
            raise UserError(f"{quote(str(value))} is not allowed. Choose from: {', '.join(self.options)}.")
        return value

    def describe(self, value: str) -> str:
        return self.options[value]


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
class TableChoice(Spec):
    """A mortality table. Inputs hold the table itself, so a run depends on nothing outside them."""

    def check(self, value: object) -> MortalityTable:
        if not isinstance(value, MortalityTable):
            raise UserError("a mortality table is needed.")
        return value

    def describe(self, value: MortalityTable) -> str:
        return value.name


class Inputs(BaseModel):
    """Base of each model's inputs. Building one with a bad value raises InputError."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    def specs(cls) -> dict[str, Spec]:
        return {name: field.metadata[0] for name, field in cls.model_fields.items()}

    @classmethod
    def defaults(cls) -> dict[str, Any]:
        return {name: field.get_default(call_default_factory=True) for name, field in cls.model_fields.items()}

    @field_validator("*", mode="before")
    @classmethod
    def _check(cls, value: object, info: ValidationInfo) -> object:
        name = str(info.field_name)
        with blaming(name):
            return cls.specs()[name].check(value)

    def plain(self) -> dict[str, Any]:
        """The values for JSON, with each table as its name."""
        return {name: value.name if isinstance(value, MortalityTable) else value for name, value in self}

    def describe(self) -> str:
        """Every input in one line, for a caption."""
        specs = self.specs()
        return "; ".join(f"{specs[name].label}: {specs[name].describe(value)}" for name, value in self)
