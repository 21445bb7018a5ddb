"""PREVENT's base equation for atherosclerotic disease, the score of the US."""

import math
from functools import cache

from core.models.consultation.person import Person
from core.models.consultation.scores.score import Estimate, Score, sum_of_terms
from core.storage.resources import bundled_rows

_TOO_OLD_FROM = 80


def _exclusion(person: Person) -> str:
    if person.age >= _TOO_OLD_FROM:
        return f"PREVENT covers only ages under {_TOO_OLD_FROM}."
    return ""


def _estimate(person: Person, region: str) -> Estimate:
    """risk = 1 / (1 + e^−L). Pressure and eGFR each have two slopes, which meet at 110 and at 60."""
    values = {
        "constant": 1,
        "age": (person.age - 55) / 10,
        "non_hdl": person.cholesterol - person.hdl - 3.5,
        "hdl": (person.hdl - 1.3) / 0.3,
        "sbp_low": (min(person.systolic, 110) - 110) / 20,
        "sbp_high": (max(person.systolic, 110) - 130) / 20,
        "egfr_low": (60 - min(person.egfr, 60)) / 15,
        "egfr_high": (90 - max(person.egfr, 60)) / 15,
        "diabetes": person.has_diabetes,
        "smoker": person.smokes,
        "bp_drug": person.takes_pressure_drugs,
        "statin": person.takes_statin,
    }
    log_odds = sum_of_terms(_coefficients(person.sex), values)
    return Estimate(1 / (1 + math.exp(-log_odds)), "prevent", "PREVENT", "Khan et al., Circulation 2024;149:430")


@cache
def _coefficients(sex: str) -> dict[str, float]:
    return {row["term"]: float(row[sex]) for row in bundled_rows("scores/prevent.csv")}


PREVENT = Score(
    key="prevent",
    name="PREVENT",
    made_for="the US",
    counts="PREVENT counts heart attacks and strokes, fatal or not.",
    is_own=lambda country: country.iso3 == "USA",
    exclusion=_exclusion,
    estimate=_estimate,
    reads_egfr=True,
)
