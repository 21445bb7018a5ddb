"""The numbers that lead from any total back to a transition matrix, at the central values."""

import numpy as np

from core.base.arrays import Columns
from core.models.screening.design import GROUPS, Design
from core.models.screening.outcomes import OUTCOMES, Followed, Outcomes, per_person, reported
from core.models.screening.parameters import Draws
from core.models.screening.transitions import STATES


def _members(design: Design, repeats: int = 1) -> tuple[Columns, np.ndarray]:
    """The columns that say who each member is, and each one's cohort."""
    arm, band, group, people, cohort = (np.array(field) for field in zip(*design.members, strict=True))
    sexes, firsts, lasts = (np.array(field)[band] for field in zip(*design.bands, strict=True))
    who = {
        "arm": np.array(design.arms)[arm],
        "sex": sexes,
        "age_from": firsts,
        "age_to": lasts,
        "group": np.array(GROUPS)[group],
        "people": people,
    }
    return {name: column.repeat(repeats) for name, column in who.items()}, cohort


def totals(design: Design, by_arm: Outcomes, has_costs: bool) -> Columns:
    names = reported(has_costs)
    thousands = design.people[0].sum() / 1000
    return {
        "arm": np.array(design.arms),
        **{name: by_arm[name][:, 0] for name in names},
        **{f"{name}_per_1000": by_arm[name][:, 0] / thousands for name in names},
    }


def trace(design: Design, followed: Followed) -> Columns:
    """People in each state after each number of years."""
    people = followed.trace[..., 0] @ design.people.T
    return {
        "arm": np.repeat(design.arms, len(people)),
        "year": np.tile(np.arange(len(people)), len(design.arms)),
        **{state: people[:, index].T.ravel() for index, state in enumerate(STATES)},
    }


def events(design: Design, followed: Followed, values: Draws) -> Columns:
    """Each band and group's outcomes, for each person who starts in it."""
    who, cohort = _members(design)
    each = per_person(design, followed, values)
    return {**who, **{f"{name}_a_person": each[name][cohort, 0] for name in OUTCOMES}}


def matrices(design: Design, followed: Followed, values: Draws, has_costs: bool) -> Columns:
    """A row for each band, group and cycle: the people as it starts, its matrix, and what it adds to the totals."""
    years = design.inputs.years
    who, cohort = _members(design, years)

    def by_member(by_cycle: object) -> np.ndarray:
        return np.asarray(by_cycle)[:, cohort, 0].T.ravel()

    added = [per_person(design, followed, values, np.s_[number : number + 1]) for number in range(years)]
    cycle = np.tile(np.arange(years), len(cohort))
    return {
        **who,
        "cycle": cycle + 1,
        "age": who["age_from"] + cycle,
        **{state: who["people"] * by_member(followed.trace[:-1, index]) for index, state in enumerate(STATES)},
        **{
            f"{STATES[left]}_to_{STATES[entered]}": by_member([step.matrix[left, entered] for step in followed.cycles])
            for left, entered in followed.cycles[0].matrix
        },
        **{name: who["people"] * by_member([step[name] for step in added]) for name in reported(has_costs)},
    }
