"""The kinds of input that only the consultation has."""

from dataclasses import dataclass
from typing import ClassVar

from core.base.errors import UserError
from core.base.number_text import DecimalMark, quote, readings
from core.frame.specs import Number, Words
from core.mortality.countries import required_country


@dataclass(frozen=True, kw_only=True)
class CountryChoice(Words):
    """Takes a name or a code, and keeps the three-letter code."""

    is_remembered: ClassVar[bool] = True

    def check(self, value: object) -> str:
        return required_country(super().check(value)).iso3

    def describe(self, value: str) -> str:
        return required_country(value).name


@dataclass(frozen=True, kw_only=True)
class TenYearRisk(Number):
    """A share above 0 and under 1, which the window shows in per cent."""

    low: float = 0
    high: float = 1
    shift: int = 2
    unit: str = "%"

    def allowed(self, *, as_shown: bool = False) -> str:
        return f"a risk above 0 and under {100 if as_shown else 1}"

    def check(self, value: object, *, as_shown: bool = False, mark: DecimalMark | None = None) -> float | None:
        typed = readings(str(value)).values()
        if not as_shown and any(1 <= number < 100 for number in typed):
            raise UserError(f"{quote(str(value))} looks like a per cent. Write {min(typed) / 100}, or {min(typed)}%.")
        if (risk := super().check(value, as_shown=as_shown, mark=mark)) in (0, 1):
            raise UserError(f"{quote(str(value))} is not allowed. Enter {self.allowed(as_shown=as_shown)}.")
        return risk
