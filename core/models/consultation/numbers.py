"""The numbers behind each figure."""

from typing import Any

import numpy as np

from core.base.arrays import Columns
from core.base.words import DAYS_A_MONTH
from core.base.work import Mapper, Progress
from core.frame.results import from_records
from core.models.consultation.effects import Effect, until_either_ends
from core.models.consultation.plan import Curves, Plan
from core.models.gain import fast
from core.models.gain import numbers as gain_numbers
from core.models.gain.cohort import Cohort

LOSS_COLOUR = "orange"
_GRID_SAMPLE = fast.Sample(patients=10_000, seed=1, assumption="chance")


def numbers_of(plan: Plan, progress: Progress, map_chunks: Mapper) -> dict[str, Columns]:
    """Each set of numbers under its file name. There is no survival or grid for someone who has no curves."""
    numbers = {"options": _options(plan)}
    if curves := plan.curves:
        lives = {"untreated": curves.untreated, "treated": curves.treated}
        numbers["survival"] = _with_measure(gain_numbers.alive_from(plan.inputs.patient.age, lives), curves)
        numbers["grid"] = _with_measure(_grid(curves, progress, map_chunks), curves)
    numbers["harms"] = _harms(plan)
    return numbers


def _options(plan: Plan) -> Columns:
    rows = [_row(plan, option.key, option.name, option.chosen, plan.alone[option.key]) for option in plan.options]
    rows.append(_row(plan, "together", "Chosen together", bool(plan.chosen), plan.together))
    return from_records(rows)


def _row(plan: Plan, key: str, name: str, is_chosen: bool, effect: Effect) -> dict[str, Any]:
    events_avoided = None if plan.ten_year_risk is None else plan.avoided(effect)
    return {
        "option": key,
        "name": name,
        "chosen": int(is_chosen),
        "event_ratio": _number(effect.event_ratio),
        "ten_year_risk": _number(effect.ten_year_risk),
        "mean_gain_days": _number(effect.mean_gain_days),
        "mean_gain_low_days": _number(effect.mean_gain_low_days),
        "mean_gain_high_days": _number(effect.mean_gain_high_days),
        "share_gaining": _number(effect.share_gaining),
        "events_avoided_per_1000": 1000 * _number(events_avoided),
        "cardiovascular_deaths_avoided_per_1000": 1000 * _number(plan.deaths_avoided(effect)),
        "event_free_gain_days": _number(effect.event_free_gain_days),
        "share_losing": _number(effect.share_losing),
    }


def _number(value: float | None) -> float:
    return np.nan if value is None else float(value)


def _harms(plan: Plan) -> Columns:
    counted = [(option, harm) for option in plan.options for harm in option.harms]
    return {
        "option": np.array([option.key for option, _ in counted], dtype=str),
        "harm": np.array([harm.name for _, harm in counted], dtype=str),
        "more_per_1000": np.array([harm.more_per_1000 for _, harm in counted], dtype=float),
        "years": np.array([harm.years for _, harm in counted], dtype=float),
        "source": np.array([harm.source for _, harm in counted], dtype=str),
    }


def _with_measure(columns: Columns, curves: Curves) -> Columns:
    """A last column says what was measured, since with existing disease it is not life."""
    rows = len(next(iter(columns.values())))
    return {**columns, "measure": np.full(rows, "event-free time" if curves.is_event_free else "life")}


def _grid(curves: Curves, progress: Progress, map_chunks: Mapper) -> Columns:
    """1,024 of a simulated group, as in Lifespan gain. Here a person can also lose, and their gain is negative."""
    if (curves.treated.risk <= curves.untreated.risk).all():
        return gain_numbers.grid(fast.simulate(_GRID_SAMPLE, curves.untreated, curves.treated, progress, map_chunks))
    # Each life outlasts the time for which both last, so each can be simulated as a gain on that, from the same seed.
    both = until_either_ends(curves.untreated, curves.treated)
    treated = fast.simulate(_GRID_SAMPLE, both, curves.treated, progress, map_chunks)
    untreated = fast.simulate(_GRID_SAMPLE, both, curves.untreated, progress, map_chunks)
    return _grid_with_losses(treated, untreated)


def _grid_with_losses(treated: Cohort, untreated: Cohort) -> Columns:
    everyones_days = np.sort(treated.treated_day.astype(int) - untreated.treated_day)
    columns = dict(gain_numbers.grid(treated))
    days = everyones_days[columns["rank"] - 1]
    columns["gain_days"] = days
    columns["gain_months"] = days / DAYS_A_MONTH
    if (days < 0).any():
        columns["colour"] = np.select([days < 0, days > 0], [LOSS_COLOUR, "green"], "white")
    else:  # So few lose that none of them is among the 1,024.
        columns["colour"] = gain_numbers.colours_of(days, everyones_days.mean())
    columns["group_mean_months"] = np.full(len(days), everyones_days.mean() / DAYS_A_MONTH)
    return columns
