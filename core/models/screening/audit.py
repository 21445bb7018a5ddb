"""The numbers that lead from any total back to a transition matrix, at the central values.

The central values are a single run, so index 0 on an array's last axis picks them out.
"""

import numpy as np
from numpy.typing import ArrayLike

from core.base.arrays import Columns
from core.models.screening.design import GROUPS, Design
from core.models.screening.outcomes import OUTCOMES, Followed, Outcomes, comparable_totals, per_person, reported
from core.models.screening.parameters import Draws
from core.models.screening.transitions import STATES


def _member_columns(design: Design, rows_each: int = 1) -> Columns:
    """The columns that say which arm, band and group each member is, and how many people it has."""
    members = design.members
    bands = [design.bands[member.band] for member in members]
    columns = {
        "arm": np.array(design.arms)[[member.arm for member in members]],
        "sex": np.array([band.sex for band in bands]),
        "age_from": np.array([band.age_from for band in bands]),
        "age_to": np.array([band.age_to for band in bands]),
        "group": np.array(GROUPS)[[member.group for member in members]],
        "people": np.array([member.people for member in members]),
    }
    return {name: column.repeat(rows_each) for name, column in columns.items()}


def _member_cohorts(design: Design) -> np.ndarray:
    return np.array([member.cohort for member in design.members])


def totals(design: Design, by_arm: Outcomes, has_costs: bool) -> Columns:
    """A row for each arm, with its outcomes in all and for each 1,000 people.

    Those are the sums of its matrices. The `comparable_` columns are the ones by which to rank the strategies.
    """
    comparable = comparable_totals(design, by_arm)
    names = reported(has_costs)
    thousands = design.population_size / 1000
    return {
        "arm": np.array(design.arms),
        **{name: by_arm[name][:, 0] for name in names},
        **{f"{name}_per_1000": by_arm[name][:, 0] / thousands for name in names},
        **{f"comparable_{name}": comparable[name][:, 0] for name in names},
    }


def trace(design: Design, followed: Followed) -> Columns:
    """A row for each arm and year, with the number of people in each state."""
    people = followed.trace[..., 0] @ design.people.T  # By year, state and arm.
    years = np.arange(len(people))
    return {
        "arm": np.repeat(design.arms, len(years)),
        "year": np.tile(years, len(design.arms)),
        **{state: people[:, index].T.ravel() for index, state in enumerate(STATES)},
    }


def events(design: Design, followed: Followed, values: Draws) -> Columns:
    """A row for each arm, band and group, with its outcomes for each person who starts in it."""
    cohorts = _member_cohorts(design)
    by_cohort = per_person(design, followed, values)
    outcomes = {f"{name}_a_person": by_cohort[name][cohorts, 0] for name in OUTCOMES}
    return {**_member_columns(design), **outcomes}


def matrices(design: Design, followed: Followed, values: Draws, has_costs: bool) -> Columns:
    """A row for each band, group and cycle: the people as it starts, its matrix, and what it adds to the totals."""
    years = design.inputs.years
    cohorts = _member_cohorts(design)

    def as_column(by_cycle_and_cohort: ArrayLike) -> np.ndarray:
        return np.asarray(by_cycle_and_cohort)[:, cohorts, 0].T.ravel()

    columns = dict(_member_columns(design, rows_each=years))
    people = columns["people"]
    years_passed = np.tile(np.arange(years), len(cohorts))
    columns["cycle"] = years_passed + 1
    columns["age"] = columns["age_from"] + years_passed

    for index, state in enumerate(STATES):
        columns[state] = people * as_column(followed.trace[:-1, index])

    for left, entered in followed.cycles[0].matrix:
        probabilities = np.array([cycle.matrix[left, entered] for cycle in followed.cycles])
        columns[f"{STATES[left]}_to_{STATES[entered]}"] = as_column(probabilities)

    by_cycle = [per_person(design, followed, values, slice(year, year + 1)) for year in range(years)]
    for name in reported(has_costs):
        columns[name] = people * as_column([outcomes[name] for outcomes in by_cycle])
    return columns
