"""People who outlive the rates, and older bands for them from a mortality table."""

from typing import NamedTuple

import numpy as np

from core.base.errors import UserError
from core.base.number_text import quote
from core.frame.rows import Row, RowSet
from core.models.screening.design import Design
from core.models.screening.outcomes import Followed
from core.models.screening.transitions import CVD, WELL
from core.mortality.table import SEXES, Mortality, MortalityTable, Sex, hazard

YEARS_OF_GRACE = 10
"""How long the last band's rates may carry on before people count as outliving them."""

_BAND_YEARS = 5
_OLDEST_AGE_ADDED = 104
_RATE_DECIMALS = 6
# A table may close with certain death, whose rate is infinite.
_HIGHEST_RISK = 0.5


class Outliving(NamedTuple):
    """How many people live well past the age at which the rates end."""

    share: float = 0
    """The share of all people who, with no screening, outlive the last band by more than ten years."""
    last_age: int = 0
    """The age at which the rates end for most of them."""


def _oldest_rows(rates: RowSet) -> dict[str, Row]:
    """Each sex's oldest band."""
    youngest_first = sorted(rates, key=lambda row: row["age_to"])
    return {row["sex"]: row for row in youngest_first}


def outliving(design: Design, followed: Followed) -> Outliving:
    """Count the people who, with no screening, are still alive and followed when the years of grace are over."""
    oldest_rows = _oldest_rows(design.inputs.rows("rates"))
    no_screening = [member for member in design.members if member.arm == 0]
    people_by_last_age: dict[int, float] = {}
    for member in no_screening:
        band = design.bands[member.band]
        last_age = oldest_rows[band.sex]["age_to"]
        first_cycle_beyond = max(last_age + YEARS_OF_GRACE + 1 - band.age_from, 0)
        if first_cycle_beyond < design.inputs.years:
            states = followed.trace[first_cycle_beyond, :, member.cohort, 0]
            survival = float(states[WELL] + states[CVD])
            people_by_last_age[last_age] = people_by_last_age.get(last_age, 0) + member.people * survival
    share = sum(people_by_last_age.values()) / design.population_size
    commonest_last_age = max(people_by_last_age, key=lambda age: people_by_last_age[age], default=0)
    return Outliving(share, commonest_last_age)


def with_older_bands(rates: RowSet, table: MortalityTable) -> RowSet:
    """The rates, with five-year bands added up to age 104.

    They have the table's death rates, though none lower than the last band's. A table of all causes is split as the
    last band is. No table has incidence, so the last band's carries on.
    """
    oldest_rows = _oldest_rows(rates)
    added = {sex: _bands_after(row, table) for sex, row in oldest_rows.items()}
    if not any(added.values()):
        raise UserError(f"the table {quote(table.name)} adds no ages to these rates.")
    extended = []
    for row in rates:
        extended.append(row)
        if row is oldest_rows[row["sex"]]:
            extended += added[row["sex"]]
    return tuple(extended)


def _mortalities_for(sex: Sex, table: MortalityTable) -> list[Mortality]:
    """The table's rows for this sex. If it has none for both sexes together, each sex's are given, to be averaged."""
    if mortality := table.for_sex(sex):
        return [mortality]
    if sex == "both" and len(table.sexes) > 1:
        return list(table.sexes.values())
    return []


def _bands_after(last: Row, table: MortalityTable) -> list[Row]:
    """The bands that follow one sex's last band, as far as the table goes."""
    mortalities = _mortalities_for(last["sex"], table)
    if not mortalities or not table.is_finished:
        raise UserError(f"the table {quote(table.name)} has no finished rows for {SEXES[last['sex']].lower()}.")
    closed_ends = [mortality.last_age for mortality in mortalities if not mortality.ends_open]
    oldest_age = min([_OLDEST_AGE_ADDED, *closed_ends])
    bands = []
    for age_from in range(last["age_to"] + 1, oldest_age + 1, _BAND_YEARS):
        age_to = min(age_from + _BAND_YEARS - 1, oldest_age)
        bands.append(_band(last, age_from, age_to, mortalities))
    return bands


def _band(last: Row, age_from: int, age_to: int, mortalities: list[Mortality]) -> Row:
    ages = np.arange(age_from, age_to + 1)
    risks = [np.minimum(mortality.risks_at(ages), _HIGHEST_RISK) for mortality in mortalities]
    death_rate = float(np.mean([hazard(by_age) for by_age in risks]))
    cvd_share = _cvd_share(last, ages, mortalities)
    cvd_death = round(death_rate * cvd_share, _RATE_DECIMALS)
    other_death = round(death_rate * (1 - cvd_share), _RATE_DECIMALS)
    return {
        **last,
        "age_from": age_from,
        "age_to": age_to,
        "cvd_death": max(cvd_death, last["cvd_death"]),
        "other_death": max(other_death, last["other_death"]),
    }


def _cvd_share(last: Row, ages: np.ndarray, mortalities: list[Mortality]) -> float:
    """The share of deaths that are cardiovascular: the table's if it is split by cause, or else the last band's."""
    if all(mortality.is_split for mortality in mortalities):
        cardiovascular = sum(float(mortality.risks_at(ages, "cardiovascular").sum()) for mortality in mortalities)
        other = sum(float(mortality.risks_at(ages, "other").sum()) for mortality in mortalities)
    else:
        cardiovascular = last["cvd_death"]
        other = last["other_death"]
    all_causes = cardiovascular + other
    return cardiovascular / all_causes if all_causes else 0
