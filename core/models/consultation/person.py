"""One person, with every value that a score can ask for."""

from dataclasses import dataclass
from typing import Literal

from core.mortality.countries import Country

YEARS = 10
"""The period of every score."""


@dataclass(frozen=True, kw_only=True)
class Person:
    """Values that were not given are the assumed ones. Measurements are as they are on the present tablets."""

    sex: Literal["male", "female"]
    age: int
    country: Country
    smokes: bool
    systolic: float
    """In mmHg."""
    cholesterol: float
    """The total, in mmol/L."""
    hdl: float
    egfr: float
    """In mL/min/1.73 m²."""
    has_diabetes: bool
    hba1c: float
    """In mmol/mol. Like `diagnosis_age`, it counts only with diabetes."""
    diagnosis_age: int
    diseases: tuple[str, ...]
    """The kinds of cardiovascular disease that the person already has."""
    has_heart_failure: bool
    has_atrial_fibrillation: bool
    takes_statin: bool
    takes_pressure_drugs: bool
