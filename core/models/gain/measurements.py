"""A risk multiple from blood pressure, cholesterol and smoking.

The coefficients are SCORE's for coronary death (Conroy et al., Eur Heart J 2003;24:987-1003).
"""

import math
from dataclasses import dataclass, replace

from core.base.errors import UserError
from core.base.number_text import DecimalMark, quote, readings
from core.frame.specs import Number, Values

MEASUREMENTS = ("systolic", "cholesterol", "smoker")
MEANT_FOR_AGES = (40, 70)
SOURCE = "Conroy et al. (SCORE), Eur Heart J 2003;24:987-1003"
MMOL, MG = "mmol/L", "mg/dL"
CHOLESTEROL_UNITS = {MMOL: 1, MG: 38.67}
"""How many make 1 mmol/L."""

_PER_MMHG, _PER_MMOL, _SMOKING = 0.018, 0.24, math.exp(0.71)


def is_measured(values: Values) -> bool:
    return any(values[name] is not None for name in MEASUREMENTS)


def risk_multiple(values: Values) -> float:
    """exp(0.018 Δ systolic + 0.24 Δ cholesterol) × (k or 1) / (1 + smokers × (k − 1)), where k = e^0.71.

    Each Δ is from the average person. A measurement that is not given contributes a factor of 1.
    """
    risk = 1.0
    for name, slope in (("systolic", _PER_MMHG), ("cholesterol", _PER_MMOL)):
        if values[name] is not None:
            risk *= math.exp(slope * (values[name] - values[f"average_{name}"]))
    if values["smoker"] is not None:
        risk *= (_SMOKING if values["smoker"] == "yes" else 1) / (1 + values["average_smokers"] * (_SMOKING - 1))
    return risk


@dataclass(frozen=True, kw_only=True)
class Cholesterol(Number):
    """Total cholesterol. The two units' ranges do not overlap, so a number in the wrong one is recognised."""

    low: float = 2
    high: float = 10
    unit: str = MMOL

    def in_unit(self, unit: str) -> "Cholesterol":
        low, high = (convert(end, self.unit, unit) for end in (self.low, self.high))
        return replace(self, low=low, high=high, unit=unit)

    def check(self, value: object, *, as_shown: bool = False, mark: DecimalMark | None = None) -> float | None:
        try:
            return super().check(value, as_shown=as_shown, mark=mark)
        except UserError:
            other = self.in_unit(MG if self.unit == MMOL else MMOL)
            numbers = readings(str(value).strip().removesuffix(other.unit)).values()
            # A little beyond the other unit's range, the unit is still the likelier mistake.
            if len(set(numbers)) != 1 or not other.low / 2 <= (number := float(min(numbers))) <= other.high * 2:
                raise
            here = f"{convert(number, other.unit, self.unit):.3g} {self.unit}"
            raise UserError(
                f"{quote(str(value))} looks like {other.unit}, which would be {here}. "
                f"{'Change the unit, or enter' if as_shown else 'Enter'} {self.allowed()}."
            ) from None

    def describe(self, value: float | None) -> str:
        return self.blank if value is None else f"{value:.3g} {MMOL} ({convert(value, MMOL, MG):.0f} {MG})"


def convert(cholesterol: float, unit: str, to: str) -> float:
    # Rounding keeps the ends of one unit's range inside the other's.
    return round(cholesterol * CHOLESTEROL_UNITS[to] / CHOLESTEROL_UNITS[unit], 12)
