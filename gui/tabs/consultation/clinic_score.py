"""The score that a clinic uses, which is remembered with its country, and the menu for borrowing another's."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from core.frame.specs import Values
from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.scores import SCORES, region_for
from core.models.consultation.scores.score import Score
from core.models.consultation.scores.score2 import REGIONS
from core.mortality.countries import required_country
from gui.base.settings import settings
from gui.base.widgets import add_action


def remember(values: Values) -> None:
    """Keep the score for the next launch, with its region if the country has none for it."""
    settings().setValue("score", f"{values['country']} {values['score'] or ''} {_needed_region(values) or ''}")


def remembered(country: str) -> dict[str, str | None]:
    """The score and region with which each new patient in this country starts."""
    remembered_country, _, rest = str(settings().value("score", "")).partition(" ")
    score, _, region = rest.partition(" ")
    if remembered_country != country or score not in SCORES:
        return {"score": None, "region": None}
    return {"score": score, "region": region if region in REGIONS else None}


def needs_region(values: Values) -> bool:
    """True when the chosen score has regions, and none for this country."""
    score = SCORES.get(values["score"])
    if score is None or score.region_of is None:
        return False
    return not region_for(score, required_country(values["country"]), None)


def _needed_region(values: Values) -> str | None:
    return values["region"] if needs_region(values) else None


def add_borrowing(menu: QMenu, inputs: ConsultationInputs, borrow: Callable[[str, str | None], None]) -> None:
    """Add an entry for each other score that covers this person. `borrow` takes the score's key and a region."""
    for score in SCORES.values():
        is_ruled_out = inputs.kidneys_rule_out_the_score and not score.reads_egfr
        if not is_ruled_out and not score.exclusion(inputs.patient):
            _add_score(menu, score, borrow)


def _add_score(menu: QMenu, score: Score, borrow: Callable[[str, str | None], None]) -> None:
    text = f"Borrow {score.name}, made for {score.made_for}"
    if score.region_of is None:
        add_action(menu, text, partial(borrow, score.key, None))
        return
    regions = menu.addMenu(text)
    for region, name in REGIONS.items():
        add_action(regions, f"{name} region", partial(borrow, score.key, region))
