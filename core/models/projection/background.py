"""The background hazard of death: from a life table, or from the REACH score and the table's other deaths."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.errors import InputError
from core.base.number_text import quote
from core.models.projection.inputs import CYCLES_A_YEAR, ProjectionInputs
from core.models.projection.trial import reach as reach_score
from core.models.projection.trial.participants import Arm, Trial
from core.mortality.table import OLDEST_AGE, SEXES, Sex, hazard

# Certain death within any cycle, but finite, so that it can be scaled and subtracted.
_LARGEST_YEARLY_HAZARD = 1e9
# In this order, a sex's index is `is_male`.
_SEXES: tuple[Sex, Sex] = ("female", "male")
# This keeps an age that is exactly on a cycle's boundary from being rounded into the cycle before.
_ROUNDING_TOLERANCE = 1e-9
_PEOPLE_A_BLOCK = 2000


class TableCycles(NamedTuple):
    """The life table by cycles since birth. Counted so, everyone reads it at consecutive steps."""

    hazards: Floats
    """These are the hazards in each cycle of life, times the background ratio: first women's, then men's."""
    first_cycles: NDArray[np.intp]
    """These are the indices in `hazards` of each participant's first projected cycle."""


def check_ages(inputs: ProjectionInputs, trial: Trial) -> None:
    """Raise InputError unless the table covers every participant's sex and age at entry."""
    for arm in trial.arms:
        for is_male, sex in enumerate(_SEXES):
            is_of_sex = arm.is_male == is_male
            if is_of_sex.any():
                _check_ages_of_sex(inputs, trial, arm, sex, is_of_sex)


def _check_ages_of_sex(
    inputs: ProjectionInputs, trial: Trial, arm: Arm, sex: Sex, is_of_sex: NDArray[np.bool_]
) -> None:
    table_name = quote(inputs.table.name)
    rows = inputs.table.for_sex(sex)
    if rows is None:
        raise InputError(
            f"the table {table_name} has no rows for {SEXES[sex].lower()}, and the trial has some.", "table"
        )
    is_outside = is_of_sex & ((arm.age < rows.first_age) | (arm.age >= rows.last_age + 1))
    if not is_outside.any():
        return

    ages = f"ages {rows.first_age} to {rows.last_age}"
    if inputs.everyone_age == arm.age.min() == arm.age.max():
        raise InputError(f"that age is outside the table {table_name} ({ages}).", "everyone_age", "table")
    outside = np.flatnonzero(is_outside)
    first_in_file = outside[arm.row[outside].argmin()]
    source = trial.name if trial.is_synthetic else f"file {trial.name}"
    raise InputError(
        f"row {arm.row[first_in_file]} of the {source} has the age {arm.age[first_in_file]:.4g}, "
        f"outside the table {table_name} ({ages}).",
        "table",
        "trial",
    )


def table_cycles(inputs: ProjectionInputs, arm: Arm, cycles: int) -> TableCycles:
    """Lay the table's hazards out by cycle, far enough for everyone in the arm to be projected for so many cycles."""
    cycles_a_year = CYCLES_A_YEAR[inputs.cycle]
    age_in_cycles = (arm.age + arm.years) * cycles_a_year
    first_cycles = np.floor(age_in_cycles + _age_offset_cycles(inputs) + _ROUNDING_TOLERANCE).astype(np.intp)
    cycles_a_sex = first_cycles.max() + cycles
    ages = np.minimum(np.arange(cycles_a_sex) // cycles_a_year, OLDEST_AGE)
    hazards = _yearly_table_hazards(inputs)[:, ages] * (inputs.background_ratio / cycles_a_year)
    return TableCycles(hazards.ravel(), arm.is_male * len(ages) + first_cycles)


def cumulative_hazards(inputs: ProjectionInputs, arm: Arm, out: np.ndarray) -> None:
    """Fill `out`, by participant and cycle, with the background's cumulative hazard at each cycle's end."""
    cycles = out.shape[1]
    table = table_cycles(inputs, arm, cycles)
    # People of the same sex and age in cycles read the same stretch of the table, so it is summed once.
    distinct_firsts, stretch_index = np.unique(table.first_cycles, return_inverse=True)
    stretches = table.hazards[distinct_firsts[:, None] + np.arange(cycles)].cumsum(axis=1).astype(out.dtype)
    cardiovascular = _reach_score_factors(inputs, arm, cycles) if inputs.background == "reach" else None

    for start in range(0, len(arm), _PEOPLE_A_BLOCK):
        block = slice(start, start + _PEOPLE_A_BLOCK)
        out[block] = stretches[stretch_index[block]]
        if cardiovascular is not None:
            by_person, by_cycle = cardiovascular
            out[block] += np.outer(by_person[block].astype(out.dtype), by_cycle.astype(out.dtype))


def expected_deaths(inputs: ProjectionInputs, arm: Arm) -> float:
    """Return the deaths that the background predicts during follow-up: its hazard, integrated over everyone's time.

    The REACH score's hazard is h exp(β t), for h at entry and its coefficient β of age. Over T years of follow-up,
    that adds h (exp(β T) − 1) / β to the table's part.
    """
    # Follow-up can run past the table's oldest age, whose hazard then goes on.
    birthdays = np.arange(2 * OLDEST_AGE + 2)
    table_ages = np.minimum(birthdays[:-1], OLDEST_AGE)
    total = 0.0
    for is_male, hazards in enumerate(_yearly_table_hazards(inputs)):
        cumulative = np.append(0, hazards[table_ages].cumsum())
        is_of_sex = arm.is_male == is_male
        entry_age = arm.age[is_of_sex]
        exit_age = entry_age + arm.years[is_of_sex]
        at_entry = np.interp(entry_age, birthdays, cumulative)
        at_exit = np.interp(exit_age, birthdays, cumulative)
        total += (at_exit - at_entry).sum()
    if inputs.background == "reach":
        growth = np.expm1(reach_score.PER_YEAR_OF_AGE * arm.years)
        total += float(reach_score.hazard_at_entry(arm) @ growth) / reach_score.PER_YEAR_OF_AGE
    return float(total * inputs.background_ratio)


def share_outliving_table(inputs: ProjectionInputs, arm: Arm, cumulative: np.ndarray) -> float:
    """Return the expected share of the arm that is projected past the table's last row.

    `cumulative` has the cumulative hazard at each cycle's end, by participant and cycle.
    """
    last_ages = np.array([_last_age(inputs, sex) for sex in _SEXES])
    years_to_table_end = last_ages[arm.is_male.astype(int)] + 1 - arm.age - arm.years
    cycles_to_table_end = np.ceil(years_to_table_end * CYCLES_A_YEAR[inputs.cycle]).astype(int)
    could_outlive = np.flatnonzero(~arm.died & (cycles_to_table_end < cumulative.shape[1]))

    cycles_needed = cycles_to_table_end[could_outlive]
    last_cycle = np.maximum(cycles_needed - 1, 0)
    cumulative_at_table_end = np.where(cycles_needed > 0, cumulative[could_outlive, last_cycle], 0)
    survival = np.exp(-cumulative_at_table_end.astype(float))
    return float(survival.sum() / len(arm))


def _last_age(inputs: ProjectionInputs, sex: Sex) -> int:
    rows = inputs.table.for_sex(sex)
    return rows.last_age if rows else OLDEST_AGE


def _age_offset_cycles(inputs: ProjectionInputs) -> float:
    """Return how far into a cycle age is read: at the middle with age correction, and otherwise at the start."""
    return 0.5 if inputs.age_correction == "on" else 0


def _yearly_table_hazards(inputs: ProjectionInputs) -> Floats:
    """Return the part of the hazard that comes from the table, −log(1 − q), by sex and by age from 0.

    The REACH score supplies the cardiovascular deaths, so beside it only the table's other deaths count. In a table
    that is not split by cause, those are a fixed share of the hazard.
    """
    uses_reach_score = inputs.background == "reach"
    ages = np.arange(OLDEST_AGE + 1)
    hazards = np.zeros((len(_SEXES), len(ages)))
    for index, sex in enumerate(_SEXES):
        rows = inputs.table.for_sex(sex)
        if not rows:
            continue
        risks = rows.risks_at(ages, "other" if uses_reach_score and rows.is_split else "all_causes")
        hazards[index] = np.minimum(hazard(risks), _LARGEST_YEARLY_HAZARD)
        if uses_reach_score and not rows.is_split:
            hazards[index] *= inputs.other_share
    return hazards


def _reach_score_factors(inputs: ProjectionInputs, arm: Arm, cycles: int) -> tuple[Floats, Floats]:
    """Return a factor for each participant and one for each cycle, whose product is REACH's cumulative hazard.

    The score's hazard grows as exp(β t) for everyone, where β is its coefficient of age. So the first factor is the
    yearly hazard when follow-up ends, and the second is Σ exp(β t) × a cycle's length × the background ratio.
    """
    cycles_a_year = CYCLES_A_YEAR[inputs.cycle]
    by_person = reach_score.hazard_at_entry(arm) * np.exp(reach_score.PER_YEAR_OF_AGE * arm.years)
    cycles_since_follow_up = np.arange(cycles) + _age_offset_cycles(inputs)
    growth = np.exp(reach_score.PER_YEAR_OF_AGE * cycles_since_follow_up / cycles_a_year)
    by_cycle = growth.cumsum() * (inputs.background_ratio / cycles_a_year)
    return by_person, by_cycle
