"""The background hazard of death: from a life table, or from the REACH score and the table's other deaths."""

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.errors import InputError
from core.base.number_text import quote
from core.models.projection.inputs import CYCLES_A_YEAR, ProjectionInputs
from core.models.projection.trial import reach
from core.models.projection.trial.participants import Arm, Trial
from core.mortality.table import OLDEST_AGE, SEXES, Sex, hazard

# Certain death within any cycle, but finite, so that it can be scaled and subtracted.
_CERTAIN = 1e9
_SEXES: tuple[Sex, Sex] = ("female", "male")


def check_ages(inputs: ProjectionInputs, trial: Trial) -> None:
    name = quote(inputs.table.name)
    for arm in trial.arms:
        for is_male, sex in enumerate(_SEXES):
            if not (own := arm.is_male == is_male).any():
                continue
            if (rows := inputs.table.for_sex(sex)) is None:
                raise InputError(
                    f"the table {name} has no rows for {SEXES[sex].lower()}, and the trial has some.", "table"
                )
            if (outside := own & ((arm.age < rows.first_age) | (arm.age >= rows.last_age + 1))).any():
                if inputs.everyone_age == arm.age.min() == arm.age.max():
                    raise InputError(
                        f"that age is outside the table {name} (ages {rows.first_age} to {rows.last_age}).",
                        "everyone_age",
                        "table",
                    )
                first = np.flatnonzero(outside)[arm.row[outside].argmin()]
                raise InputError(
                    f"row {arm.row[first]} of the "
                    f"{trial.name if trial.is_synthetic else f'file {trial.name}'} has the age {arm.age[first]:.4g}, "
                    f"outside the table {name} (ages {rows.first_age} to {rows.last_age}).",
                    "table",
                    "trial",
                )


def _table_hazards(inputs: ProjectionInputs) -> Floats:
    """The part of the hazard that comes from the table, for women and then men, at every age from 0."""
    hazards = np.zeros((2, OLDEST_AGE + 1))
    for index, sex in enumerate(_SEXES):
        if rows := inputs.table.for_sex(sex):
            is_reach = inputs.background == "reach"
            risks = rows.risks_at(np.arange(OLDEST_AGE + 1), "other" if is_reach and rows.is_split else "all_causes")
            hazards[index] = np.minimum(hazard(risks), _CERTAIN) * (
                inputs.other_share if is_reach and not rows.is_split else 1
            )
    return hazards


def table_cycles(inputs: ProjectionInputs, arm: Arm, cycles: int) -> tuple[Floats, NDArray[np.intp]]:
    """The table's hazard in each cycle of life, for women and then men, and where each participant's first one is.

    Counted in cycles from birth, everyone reads the table at consecutive steps.
    """
    per_year, lead = CYCLES_A_YEAR[inputs.cycle], 0.5 if inputs.age_correction == "on" else 0
    first = np.floor((arm.age + arm.years) * per_year + lead + 1e-9).astype(np.intp)
    steps = np.minimum(np.arange(first.max() + cycles) // per_year, OLDEST_AGE)
    each = _table_hazards(inputs)[:, steps] * (inputs.background_ratio / per_year)
    return each.ravel(), arm.is_male * len(steps) + first


def cumulative_hazards(inputs: ProjectionInputs, arm: Arm, out: np.ndarray) -> None:
    """Fill `out`, by participant and cycle, with the background's cumulative hazard at each cycle's end."""
    per_year, cycles = CYCLES_A_YEAR[inputs.cycle], out.shape[1]
    lead = 0.5 if inputs.age_correction == "on" else 0
    each, firsts = table_cycles(inputs, arm, cycles)
    distinct, which = np.unique(firsts, return_inverse=True)
    windows = each[distinct[:, None] + np.arange(cycles)].cumsum(axis=1).astype(out.dtype)
    growth = np.exp(reach.PER_YEAR_OF_AGE * (np.arange(cycles) + lead) / per_year).cumsum() * (
        inputs.background_ratio / per_year
    )
    at_start = (
        reach.hazard_at_entry(arm) * np.exp(reach.PER_YEAR_OF_AGE * arm.years) if inputs.background == "reach" else None
    )
    for start in range(0, len(arm), 2000):
        block = np.s_[start : start + 2000]
        out[block] = windows[which[block]]
        if at_start is not None:
            out[block] += np.outer(at_start[block].astype(out.dtype), growth.astype(out.dtype))


def expected_deaths(inputs: ProjectionInputs, arm: Arm) -> float:
    """The deaths that the background predicts during follow-up: its hazard, summed over everyone's time."""
    ages, total = np.arange(2 * OLDEST_AGE + 2), 0.0
    for is_male, hazards in enumerate(_table_hazards(inputs)):
        by_age = np.append(0, hazards[np.minimum(ages[:-1], OLDEST_AGE)].cumsum())
        entry, years = (values[arm.is_male == is_male] for values in (arm.age, arm.years))
        total += (np.interp(entry + years, ages, by_age) - np.interp(entry, ages, by_age)).sum()
    if inputs.background == "reach":
        total += float(reach.hazard_at_entry(arm) @ np.expm1(reach.PER_YEAR_OF_AGE * arm.years)) / reach.PER_YEAR_OF_AGE
    return float(total * inputs.background_ratio)


def outliving(inputs: ProjectionInputs, arm: Arm, cumulative: np.ndarray) -> float:
    """The share of the arm that is projected past the table's last row."""
    last_ages = np.array([rows.last_age if (rows := inputs.table.for_sex(sex)) else OLDEST_AGE for sex in _SEXES])
    cycle = np.ceil(
        (last_ages[arm.is_male.astype(int)] + 1 - arm.age - arm.years) * CYCLES_A_YEAR[inputs.cycle]
    ).astype(int)
    reaching = np.flatnonzero(~arm.died & (cycle < cumulative.shape[1]))
    lost = np.where(cycle[reaching] > 0, cumulative[reaching, np.maximum(cycle[reaching] - 1, 0)], 0)
    return float(np.exp(-lost.astype(float)).sum() / len(arm))
