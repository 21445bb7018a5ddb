"""Cholesterol as an input in either of its units, and the source of Lifespan gain's risk from measurements."""

from dataclasses import dataclass

from core.frame.measure import Measure

SOURCE = "Conroy et al. (SCORE), Eur Heart J 2003;24:987-1003"
"""The source of the coefficients in `first_release_inputs.risk_multiple`, which the About box credits."""

MMOL = "mmol/L"
MG = "mg/dL"
CHOLESTEROL_UNITS = {MMOL: 1, MG: 38.67}
"""How many of each unit make 1 mmol/L."""


@dataclass(frozen=True, kw_only=True)
class Cholesterol(Measure):
    """A cholesterol input, held in mmol/L and typed in either unit. The default limits suit total cholesterol."""

    low: float = 2
    high: float = 10
    unit: str = MMOL
    other_unit: str = MG
    factor: float = CHOLESTEROL_UNITS[MG]
    family: str = "cholesterol"
