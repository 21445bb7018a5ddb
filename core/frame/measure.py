"""A measurement that laboratories give in either of two units."""

import math
from dataclasses import dataclass, replace
from typing import Self

from core.base.errors import UserError
from core.base.number_text import DecimalMark, quote, readings
from core.frame.specs import Number

_ROUNDING_SLACK = 1e-9


@dataclass(frozen=True, kw_only=True)
class Measure(Number):
    """A number that may be typed in either of two units, such as cholesterol. Flags and files hold it in `unit`.

    The value in `other_unit` is factor × value + offset. The two units' ranges hardly overlap, so a number in the
    wrong unit stands out, and its error message says so.
    """

    other_unit: str
    factor: float
    offset: float = 0
    family: str
    """Measures of one family are typed in the same unit."""

    def in_other_unit(self, value: float) -> float:
        """A value converted from `unit` to `other_unit`."""
        # Rounding keeps the ends of one unit's range inside the other's.
        return round(value * self.factor + self.offset, 12)

    def in_unit(self, unit: str) -> Self:
        """This spec for values in the given one of its two units, with its range and conversion to match."""
        if unit == self.unit:
            return self
        return replace(
            self,
            low=self.in_other_unit(self.low),
            high=self.in_other_unit(self.high),
            unit=unit,
            other_unit=self.unit,
            factor=1 / self.factor,
            offset=-self.offset / self.factor,
        )

    def allowed(self, *, as_shown: bool = False) -> str:
        # The ends are rounded inwards to one decimal, so that both are themselves allowed.
        low = math.ceil(10 * self.low - _ROUNDING_SLACK) / 10
        high = math.floor(10 * self.high + _ROUNDING_SLACK) / 10
        return f"a number from {low:g} to {high:g} {self.unit}"

    def check(self, value: object, *, as_shown: bool = False, mark: DecimalMark | None = None) -> float | None:
        try:
            return super().check(value, as_shown=as_shown, mark=mark)
        except UserError:
            converted = self._converted_from_other_unit(str(value))
            if converted is None:
                raise
            advice = "Change the unit, or enter" if as_shown else "Enter"
            raise UserError(
                f"{quote(str(value))} looks like {self.other_unit}, which would be {converted:.3g} {self.unit}. "
                f"{advice} {self.allowed()}."
            ) from None

    def _converted_from_other_unit(self, text: str) -> float | None:
        """The text's value in `unit`, if it looks like a number in the other unit. Otherwise None."""
        other = self.in_unit(self.other_unit)
        bare = text.strip().removesuffix(other.unit)
        numbers = set(readings(bare).values())
        if len(numbers) != 1:
            return None
        number = float(numbers.pop())
        # A little beyond the other unit's range, the unit is still the likelier mistake.
        if other.low / 2 <= number <= other.high * 2:
            return other.in_other_unit(number)
        return None

    def in_both_units(self, value: float, first_unit: str = "") -> list[tuple[float, str]]:
        """The value as a laboratory would round it in each unit, with that unit. `first_unit` comes first."""
        other_places = 1 if self.other_unit == "%" else 0
        both = [(float(f"{value:.3g}"), self.unit), (round(self.in_other_unit(value), other_places), self.other_unit)]
        return both[::-1] if first_unit == self.other_unit else both

    def describe(self, value: float | None, first_unit: str = "") -> str:
        if value is None:
            return self.blank
        first, second = (with_unit(*reading) for reading in self.in_both_units(value, first_unit))
        return f"{first} ({second})"


def with_unit(value: float, unit: str) -> str:
    """A rounded measurement: "6.4 mmol/L", "7.0%"."""
    return f"{value:.1f}%" if unit == "%" else f"{value:g} {unit}"
