"""The ten-year scores, and which of them a person gets. To add one, declare a `Score` and list it in `SCORES`."""

from dataclasses import dataclass

from core.models.consultation.person import Person
from core.models.consultation.scores.asia_pacific import ASIA_PACIFIC
from core.models.consultation.scores.prevent import PREVENT
from core.models.consultation.scores.score import Estimate, Score
from core.models.consultation.scores.score2 import SCORE2
from core.models.consultation.scores.smart_reach import REGIONS_COVERED, SMART_REACH
from core.mortality.countries import Country

SCORES = {score.key: score for score in (SCORE2, ASIA_PACIFIC, PREVENT)}
"""Those for people without disease. With disease, the score is always SMART-REACH."""


@dataclass(frozen=True)
class Scoring:
    """How one person's ten-year risk is computed, or why it cannot be."""

    score: Score | None = None
    estimate: Estimate | None = None
    region: str = ""
    is_borrowed: bool = False
    """True when the score was not made for the person's country."""
    why_none: str = ""
    """A sentence that says why there is no estimate."""


def own_score(country: Country) -> Score | None:
    """The country's score for people without disease, if it has one."""
    return next((score for score in SCORES.values() if score.is_own(country)), None)


def chosen_score(country: Country, key: str | None, region: str | None) -> Score | None:
    """The score for people without disease. A region by itself means SCORE2."""
    if key:
        return SCORES[key]
    if region:
        return SCORE2
    return own_score(country)


def region_for(score: Score | None, country: Country, region: str | None) -> str:
    """The region that was given, or else the country's. It is "" for a score that has no regions."""
    if score is None or score.region_of is None:
        return ""
    return region or score.region_of(country)


def scoring(person: Person, key: str | None, region: str | None) -> Scoring:
    """Choose the score from the country and from what was given for `--score` and `--region`, and compute it."""
    score = chosen_score(person.country, key, region)
    region_used = region_for(score, person.country, region)
    if person.diseases:
        if not _smart_reach_covers(person.country, score, region_used):
            where = "this risk region" if SMART_REACH.is_own(person.country) else person.country.name
            return Scoring(why_none=f"No score for existing disease covers {where}.")
        return _computed(SMART_REACH, person, "")
    if score is None:
        return Scoring(why_none=f"No score here covers {person.country.name}.")
    return _computed(score, person, region_used)


def _smart_reach_covers(country: Country, score: Score | None, region: str) -> bool:
    if score and region:
        return region in REGIONS_COVERED.get(score.key, ())
    return SMART_REACH.is_own(country)


def _computed(score: Score, person: Person, region: str) -> Scoring:
    if why_none := score.exclusion(person):
        return Scoring(why_none=why_none)
    return Scoring(score, score.estimate(person, region), region, is_borrowed=not score.is_own(person.country))
