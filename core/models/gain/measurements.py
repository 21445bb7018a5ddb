"""A risk multiple from blood pressure, cholesterol and smoking.

The coefficients are SCORE's for coronary death (Conroy et al., Eur Heart J 2003;24:987-1003).
"""

import math
from dataclasses import dataclass

from core.frame.measure import Measure
from core.frame.specs import Values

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
class Cholesterol(Measure):
    """Total cholesterol, unless it is given other limits."""

    low: float = 2
    high: float = 10
    unit: str = MMOL
    other_unit: str = MG
    factor: float = CHOLESTEROL_UNITS[MG]
    family: str = "cholesterol"


def convert(cholesterol: float, unit: str, to: str) -> float:
    # Rounding keeps the ends of one unit's range inside the other's.
    return round(cholesterol * CHOLESTEROL_UNITS[to] / CHOLESTEROL_UNITS[unit], 12)
