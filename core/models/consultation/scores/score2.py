"""SCORE2 and its two companions, for older people and for diabetes. They are Europe's scores."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from core.models.consultation.person import Person
from core.models.consultation.scores.score import Estimate, Score, sum_of_terms
from core.storage.resources import bundled_rows

NAMES = {"score2": "SCORE2", "score2_op": "SCORE2-OP", "score2_diabetes": "SCORE2-Diabetes"}
SOURCES = {
    "score2": "Eur Heart J 2021;42:2439",
    "score2_op": "Eur Heart J 2021;42:2455",
    "score2_diabetes": "Eur Heart J 2023;44:2544",
}
REGIONS = {"low": "Low risk", "moderate": "Moderate risk", "high": "High risk", "very-high": "Very high risk"}
OLDER_FROM = 70


def for_age(age: int) -> str:
    """The equation for someone of this age who has no diabetes."""
    return "score2" if age < OLDER_FROM else "score2_op"


def equations_for(person: Person) -> dict[str, Person]:
    """The equations that apply, each with the person as it takes them. Where there are two, the higher risk counts.

    SCORE2-OP ignores HbA1c and eGFR, so that a risk could halve on the 70th birthday. From then on, someone with
    diabetes is also scored as they would be at 69.
    """
    if not person.has_diabetes:
        return {for_age(person.age): person}
    if person.age < OLDER_FROM:
        return {"score2_diabetes": person}
    last_age = OLDER_FROM - 1
    at_69 = replace(person, age=last_age, diagnosis_age=min(person.diagnosis_age, last_age))
    return {"score2_op": person, "score2_diabetes": at_69}


def predictor_of(model: str, person: Person) -> float:
    """The person's linear predictor in one of the three equations."""
    values = {
        "age": person.age,
        "smoker": person.smokes,
        "systolic": person.systolic,
        "cholesterol": person.cholesterol,
        "hdl": person.hdl,
        "diabetes": person.has_diabetes,
        "hba1c": person.hba1c,
        "ln_egfr": math.log(person.egfr),
        "diagnosis_age": person.diagnosis_age,
    }
    return linear_predictor(model, person.sex, values)


def linear_predictor(model: str, sex: str, values: Mapping[str, float]) -> float:
    """L = Σ coefficient × term, where each variable is first centred as (value − centre) / divisor."""
    centred = dict(values)
    for row in _rows("centring", model):
        variable = row["variable"]
        centred[variable] = (values[variable] - float(row["centre"])) / float(row["divisor"])
    coefficients = {row["term"]: float(row["coefficient"]) for row in _rows("coefficients", model, sex)}
    return sum_of_terms(coefficients, centred)


def ten_year_risk(model: str, sex: str, region: str, predictor: float) -> float:
    """The risk in one of Europe's four regions."""
    (scales,) = _rows("scales", model, sex, region)
    return calibrated_risk(model, sex, predictor, scales)


def calibrated_risk(model: str, sex: str, predictor: float, scales: Mapping[str, str]) -> float:
    """1 − exp(−e^scale1 × (−ln(survival) × e^(L − mean predictor))^scale2), with a region's two scales."""
    (baseline,) = _rows("baseline", model, sex)
    hazard = -math.log(float(baseline["survival"])) * math.exp(predictor - float(baseline["mean_predictor"]))
    return -math.expm1(-math.exp(float(scales["scale1"])) * hazard ** float(scales["scale2"]))


def _estimate(person: Person, region: str) -> Estimate:
    estimates = []
    for model, as_scored in equations_for(person).items():
        risk = ten_year_risk(model, person.sex, region, predictor_of(model, as_scored))
        estimates.append(Estimate(risk, model, NAMES[model], SOURCES[model]))
    return max(estimates, key=lambda estimate: estimate.risk)


@cache
def _rows(name: str, *first_cells: str) -> list[dict[str, str]]:
    """The rows of one of the score's files that begin with these cells."""
    rows = bundled_rows(f"score2/{name}.csv")
    return [row for row in rows if tuple(row.values())[: len(first_cells)] == first_cells]


SCORE2 = Score(
    key="score2",
    name="SCORE2",
    made_for="Europe",
    counts="SCORE2 counts heart attacks, strokes and all cardiovascular deaths.",
    is_own=lambda country: bool(country.score2_region),
    region_of=lambda country: country.score2_region,
    exclusion=lambda person: "",
    estimate=_estimate,
)
