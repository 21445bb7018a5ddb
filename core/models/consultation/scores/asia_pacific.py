"""SCORE2 Asia-Pacific: SCORE2's equation, with scales of its own for four regions."""

from functools import cache

from core.models.consultation.person import Person
from core.models.consultation.scores import score2
from core.models.consultation.scores.score import Estimate, Score
from core.mortality.countries import Country
from core.storage.resources import bundled_rows

_NAME = "SCORE2 Asia-Pacific"


def region_of(country: Country) -> str:
    """The country's risk region, or "" if the score does not list it."""
    return _regions().get(country.iso3, "")


def _exclusion(person: Person) -> str:
    if person.has_diabetes:
        return f"{_NAME} does not cover diabetes."
    if person.age >= score2.OLDER_FROM:
        return f"{_NAME} covers only ages under {score2.OLDER_FROM}."
    return ""


def _estimate(person: Person, region: str) -> Estimate:
    predictor = score2.predictor_of("score2", person)
    risk = score2.calibrated_risk("score2", person.sex, predictor, _scales()[region, person.sex])
    return Estimate(risk, "asia_pacific", _NAME, "Eur Heart J 2025")


@cache
def _regions() -> dict[str, str]:
    return {row["iso3"]: row["region"] for row in bundled_rows("scores/asia-pacific-countries.csv")}


@cache
def _scales() -> dict[tuple[str, str], dict[str, str]]:
    return {(row["region"], row["sex"]): row for row in bundled_rows("scores/asia-pacific-scales.csv")}


ASIA_PACIFIC = Score(
    key="asia-pacific",
    name=_NAME,
    made_for="Asia and the Pacific",
    counts=f"{_NAME} counts heart attacks, strokes and all cardiovascular deaths.",
    is_own=lambda country: bool(region_of(country)),
    region_of=region_of,
    exclusion=_exclusion,
    estimate=_estimate,
)
