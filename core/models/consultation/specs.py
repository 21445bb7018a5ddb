"""The kinds of input that only the consultation has."""

from dataclasses import dataclass
from typing import ClassVar

from core.base.errors import UserError
from core.base.number_text import DecimalMark, quote, readings
from core.base.words import listed
from core.frame.specs import Choice, Number, Words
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


@dataclass(frozen=True, kw_only=True, eq=False)
class ScoreChoice(Choice):
    """The clinic's ten-year score."""

    is_remembered: ClassVar[bool] = True


NO_DISEASE = "none"
DISEASES = {"coronary": "coronary disease", "stroke": "stroke or TIA", "peripheral": "peripheral disease or aneurysm"}


@dataclass(frozen=True, kw_only=True)
class Diseases(Words):
    """Its value is "none", or kinds of disease joined by commas, or None while the question is unanswered."""

    is_list: ClassVar[bool] = True

    def check(self, value: object) -> str | None:  # type: ignore[override]
        if value is None:
            return None
        kinds = {kind.strip().casefold() for kind in str(value).split(",")}
        if kinds == {NO_DISEASE}:
            return NO_DISEASE
        if not kinds <= set(DISEASES):
            raise UserError(
                f"{quote(str(value))} is not allowed. Give {NO_DISEASE}, or any of {listed(list(DISEASES))} "
                "joined by commas."
            )
        return ",".join(kind for kind in DISEASES if kind in kinds)

    def describe(self, value: str | None) -> str:
        if value is None or value == NO_DISEASE:
            return NO_DISEASE
        return ", ".join(DISEASES[kind] for kind in value.split(","))


@dataclass(frozen=True, kw_only=True)
class TabletChange(Number):
    """A number of tablets to add or, if it is negative, to stop."""

    def describe(self, value: float | None) -> str:
        if not value:
            return "no change"
        return f"{value:g} more" if value > 0 else f"{-value:g} fewer"
