"""A measurement that laboratories give in either of two units."""

import math
from dataclasses import dataclass, replace
from typing import Self

from core.base.errors import UserError
from core.base.number_text import DecimalMark, quote, readings
from core.frame.specs import Number


@dataclass(frozen=True, kw_only=True)
class Measure(Number):
    """Flags and files hold it in `unit`. The units' ranges hardly overlap, so a number in the wrong one stands out."""

    other_unit: str
    factor: float
    offset: float = 0
    """In the other unit it is factor × value + offset."""
    family: str
    """Measures of one family are typed in one unit."""

    def in_other_unit(self, value: float) -> float:
        # Rounding keeps the ends of one unit's range inside the other's.
        return round(value * self.factor + self.offset, 12)

    def in_unit(self, unit: str) -> Self:
        if unit == self.unit:
            return self
        low, high = map(self.in_other_unit, (self.low, self.high))
        back = {"factor": 1 / self.factor, "offset": -self.offset / self.factor}
        return replace(self, low=low, high=high, unit=unit, other_unit=self.unit, **back)  # type: ignore[arg-type]

    def allowed(self, *, as_shown: bool = False) -> str:
        low, high = math.ceil(10 * self.low - 1e-9) / 10, math.floor(10 * self.high + 1e-9) / 10
        return f"a number from {low:g} to {high:g} {self.unit}"

    def check(self, value: object, *, as_shown: bool = False, mark: DecimalMark | None = None) -> float | None:
        try:
            return super().check(value, as_shown=as_shown, mark=mark)
        except UserError:
            other = self.in_unit(self.other_unit)
            numbers = readings(str(value).strip().removesuffix(other.unit)).values()
            # A little beyond the other unit's range, the unit is still the likelier mistake.
            if len(set(numbers)) != 1 or not other.low / 2 <= (number := float(min(numbers))) <= other.high * 2:
                raise
            raise UserError(
                f"{quote(str(value))} looks like {other.unit}, which would be {other.in_other_unit(number):.3g} "
                f"{self.unit}. {'Change the unit, or enter' if as_shown else 'Enter'} {self.allowed()}."
            ) from None

    def describe(self, value: float | None) -> str:
        if value is None:
            return self.blank
        other = self.in_other_unit(value)
        also = f"{other:.1f}%" if self.other_unit == "%" else f"{other:.0f} {self.other_unit}"
        return f"{value:.3g} {self.unit} ({also})"
