"""People who outlive the rates, and older bands for them from a mortality table."""

from typing import NamedTuple

import numpy as np

from core.base.errors import UserError
from core.base.number_text import quote
from core.frame.rows import Row, RowSet
from core.models.screening.design import Design
from core.models.screening.outcomes import Followed
from core.models.screening.transitions import CVD
from core.mortality.table import SEXES, Mortality, MortalityTable, hazard

YEARS_OF_GRACE = 10
"""How long the last band's rates may carry on."""

_BAND_YEARS, _OLDEST = 5, 104
# A table may close with certain death, whose rate is infinite.
_HIGHEST_RISK = 0.5


class Outliving(NamedTuple):
    share: float = 0
    """Of everyone, unscreened, those who outlive their last band by more than ten years."""
    last_age: int = 0
    """Where the rates end for most of them."""


def _last_rows(rates: RowSet) -> dict[str, Row]:
    return {row["sex"]: row for row in sorted(rates, key=lambda row: row["age_to"])}


def outliving(design: Design, followed: Followed) -> Outliving:
    last, by_age = _last_rows(design.inputs.rows("rates")), dict[int, float]()
    for member in (member for member in design.members if member.arm == 0):
        band = design.bands[member.band]
        age = last[band.sex]["age_to"]
        if (cycle := max(age + YEARS_OF_GRACE + 1 - band.age_from, 0)) < design.inputs.years:
            alive = float(followed.trace[cycle, : CVD + 1, member.cohort, 0].sum())
            by_age[age] = by_age.get(age, 0) + member.people * alive
    share = sum(by_age.values()) / float(design.people[0].sum())
    return Outliving(share, max(by_age, key=by_age.__getitem__, default=0))


def with_older_bands(rates: RowSet, table: MortalityTable) -> RowSet:
    """Five-year bands up to 104, with the table's death rates, though none lower than the last band's.

    A table of all causes is split as the last band is. No table has incidence, so the last band's carries on.
    """
    added = {}
    for sex, last in _last_rows(rates).items():
        rows = table.for_sex(last["sex"])
        parts = [rows] if rows else list(table.sexes.values()) if sex == "both" and len(table.sexes) > 1 else []
        if not parts or not table.is_finished:
            raise UserError(f"the table {quote(table.name)} has no finished rows for {SEXES[last['sex']].lower()}.")
        oldest = min(_OLDEST if part.ends_open else min(part.last_age, _OLDEST) for part in parts)
        starts = range(last["age_to"] + 1, oldest + 1, _BAND_YEARS)
        added[sex] = [_band(last, first, min(first + _BAND_YEARS - 1, oldest), parts) for first in starts]
    if not any(added.values()):
        raise UserError(f"the table {quote(table.name)} adds no ages to these rates.")
    lasts = _last_rows(rates)
    return tuple(each for row in rates for each in (row, *(added[row["sex"]] if row is lasts[row["sex"]] else ())))


def _band(last: Row, first_age: int, last_age: int, parts: list[Mortality]) -> Row:
    ages, deaths = np.arange(first_age, last_age + 1), last["cvd_death"] + last["other_death"]
    total = float(np.mean([hazard(np.minimum(part.risks_at(ages), _HIGHEST_RISK)) for part in parts]))
    share = last["cvd_death"] / deaths if deaths else 0
    if all(part.is_split for part in parts):
        cardiovascular, other = (
            sum(float(part.risks_at(ages, cause).sum()) for part in parts) for cause in ("cardiovascular", "other")
        )
        share = cardiovascular / (cardiovascular + other or 1)
    rates = {"cvd_death": total * share, "other_death": total * (1 - share)}
    return {
        **last,
        "age_from": first_age,
        "age_to": last_age,
        **{name: max(round(rate, 6), last[name]) for name, rate in rates.items()},
    }
