"""SMART-REACH, for people who already have cardiovascular disease. It gives two hazards at each age."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from core.base.arrays import Floats
from core.base.phrases import message
from core.models.consultation.person import YEARS, Person
from core.models.consultation.scores import asia_pacific
from core.models.consultation.scores.score import Estimate, Score, sum_of_terms
from core.mortality.countries import Country
from core.mortality.table import OLDEST_AGE
from core.storage.resources import bundled_rows

_NAME = message("SMART-REACH, adapted")
_NORTH_AMERICA = ("USA", "CAN")
_FIRST_AGE = 45
_LAST_AGE = 89
_YEARLY_RISE_AFTER_LAST_AGE = 1.1
_LEAST_EGFR = 30

# These floors are our adaptation. The published curves turn upward below them, so that successful treatment would
# raise the risk at the next visit.
SYSTOLIC_FLOOR = 145
CHOLESTEROL_FLOOR = 5.2

REGIONS_COVERED = {"score2": ("low", "moderate"), "asia-pacific": ("low",)}
"""Of the other scores' regions. In the rest it would give less risk than people have without disease."""


@dataclass(frozen=True)
class Hazards:
    """Yearly hazards at each whole age from birth. They are zero before the score's first age."""

    event: Floats
    other_death: Floats


def hazards(person: Person) -> Hazards:
    """−ln(baseline(age)) × e^L. From 90, each is the whole hazard at 89 × 1.1^(age − 89)."""
    return Hazards(_hazard(person, "event"), _hazard(person, "other"))


def smoking_ratio() -> float:
    """A non-smoker's hazard of an event over a smoker's."""
    return float(np.exp(-_coefficients("event")["smoker"]))


def creatinine(person: Person) -> float:
    """In µmol/L, from the eGFR, by turning the CKD-EPI 2021 equation round."""
    egfr_at_knot = 142 * 0.9938**person.age
    if person.sex == "female":
        egfr_at_knot *= 1.012
    knot, exponent_below_knot = {"male": (0.9, -0.302), "female": (0.7, -0.241)}[person.sex]
    ratio = person.egfr / egfr_at_knot
    exponent = exponent_below_knot if ratio > 1 else -1.2
    return 88.4 * knot * ratio ** (1 / exponent)


def _hazard(person: Person, outcome: str) -> Floats:
    coefficients = dict(_coefficients(outcome))
    smoking_by_age = coefficients.pop("smoker_x_attained_age")
    ages = np.arange(_FIRST_AGE, _LAST_AGE + 1)
    predictor = sum_of_terms(coefficients, _terms(person)) + smoking_by_age * person.smokes * ages
    hazard = np.zeros(OLDEST_AGE + 1)
    hazard[ages] = -np.log(_baseline(outcome)) * np.exp(predictor)
    years_past = np.arange(1, OLDEST_AGE - _LAST_AGE + 1)
    hazard[_LAST_AGE + 1 :] = hazard[_LAST_AGE] * _YEARLY_RISE_AFTER_LAST_AGE**years_past
    return hazard


def _terms(person: Person) -> dict[str, float]:
    systolic = max(person.systolic, SYSTOLIC_FLOOR)
    cholesterol = max(person.cholesterol, CHOLESTEROL_FLOOR)
    return {
        "male": person.sex == "male",
        "smoker": person.smokes,
        "diabetes": person.has_diabetes,
        "sbp": systolic,
        "sbp_squared": systolic**2,
        "total_chol": cholesterol,
        "total_chol_squared": cholesterol**2,
        "creatinine": creatinine(person),
        "creatinine_squared": creatinine(person) ** 2,
        "two_locations": len(person.diseases) == 2,
        "three_locations": len(person.diseases) == 3,
        "af": person.has_atrial_fibrillation,
        "heart_failure": person.has_heart_failure,
        "north_america": person.country.iso3 in _NORTH_AMERICA,
        "netherlands": person.country.iso3 == "NLD",
    }


def _estimate(person: Person, region: str) -> Estimate:
    """Σ survival × the year's chance of an event, over ten years in which other deaths compete."""
    yearly = hazards(person)
    risk = 0.0
    survival = 1.0
    for age in range(person.age, person.age + YEARS):
        event = -float(np.expm1(-yearly.event[age]))
        other_death = -float(np.expm1(-yearly.other_death[age]))
        excess = max(event + other_death, 1)
        risk += survival * event / excess
        survival *= 1 - (event + other_death) / excess
    return Estimate(risk, "smart_reach", _NAME, "Kaasenbrood et al., J Am Heart Assoc 2018;7:e009217")


def _is_own(country: Country) -> bool:
    return (
        country.iso3 in _NORTH_AMERICA
        or country.score2_region in REGIONS_COVERED["score2"]
        or asia_pacific.region_of(country) in REGIONS_COVERED["asia-pacific"]
    )


def _exclusion(person: Person) -> str:
    if person.age < _FIRST_AGE:
        return f"SMART-REACH covers only ages from {_FIRST_AGE}."
    if person.egfr < _LEAST_EGFR:
        return f"SMART-REACH does not cover an eGFR under {_LEAST_EGFR}."
    return ""


@cache
def _coefficients(outcome: str) -> dict[str, float]:
    return {row["term"]: float(row[outcome]) for row in bundled_rows("scores/smart-reach-coefficients.csv")}


@cache
def _baseline(outcome: str) -> Floats:
    """The chance of passing each year of age, from 45 to 89, without the outcome."""
    return np.array([float(row[outcome]) for row in bundled_rows("scores/smart-reach-baseline.csv")])


SMART_REACH = Score(
    key="smart-reach",
    name=_NAME,
    made_for="Western Europe and North America",
    counts="SMART-REACH counts further heart attacks, strokes and cardiovascular deaths.",
    is_own=_is_own,
    exclusion=_exclusion,
    estimate=_estimate,
    reads_egfr=True,
)
