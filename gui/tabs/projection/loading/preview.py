"""A trial as it would be loaded, so that a swapped code or a wrong unit is seen first."""

import math

import numpy as np

from core.base.words import signed
from core.models.projection.survival import kaplan_meier, median_follow_up
from core.models.projection.trial.participants import ARMS, DAYS_A_CALENDAR_YEAR, Arm, Trial
from core.models.projection.trial.tracing import UNITS, Points, Scale, survival_curve
from gui.figures.figure import Chart, Key, Mark, Sheet
from gui.figures.scales import around
from gui.figures.shapes import waiting
from gui.tabs.projection.one_setting import COLOURS, alive_axis, staircase

_MOST_STEPS = 1000
_POINT_COLOURS = {"treated": "sky", "control": "yellow"}


def curves(
    trial: Trial | None,
    unit: str = "years",
    traced: dict[str, Points] | None = None,
    incidence: dict[str, Scale] | None = None,
) -> Chart:
    """Each arm's Kaplan-Meier curve, over any points that were traced. `incidence` has the scale of those that rise."""
    marks = []
    for name, points in (traced or {}).items():
        times, survival = survival_curve(points, (incidence or {}).get(name))
        marks.append(Mark(Key(f"{name.title()}, traced", _POINT_COLOURS[name], "dots"), times, 100 * survival))
    if trial:
        for name, arm in zip(ARMS, trial.arms, strict=True):
            label = f"{name.title()}, rebuilt" if traced else name.title()
            marks.append(_arm_curve(Key(label, COLOURS[name], "line"), arm, UNITS.get(unit, 1)))
    if not marks:
        return waiting("The curves will be drawn here.")
    times_drawn = [mark.x.clip(0) for mark in marks]
    x = around(f"{unit.title() or 'Time'} since entry", 0, *times_drawn)
    return Chart(x, alive_axis(marks), marks)


def _arm_curve(key: Key, arm: Arm, units_a_year: float) -> Mark:
    curve = kaplan_meier(arm.years, arm.died)
    stride = len(curve.years) // _MOST_STEPS + 1
    years = np.concatenate([[0], curve.years[::stride], arm.years[-1:]])
    survival = np.append(1, curve.at(years[1:]))
    return staircase(key, years * units_a_year, survival)


def counts(trial: Trial) -> Sheet:
    """A row for each arm, with its people, deaths and follow-up, and its ages and sexes if the trial gives them."""
    arms = trial.arms
    columns = {
        "": [name.title() for name in ARMS],
        "People": [signed(len(arm)) for arm in arms],
        "Deaths": [f"{arm.deaths:,} ({arm.deaths / len(arm):.0%})" for arm in arms],
        "Median follow-up": [_duration(median_follow_up(arm.years, arm.died)) for arm in arms],
    }
    if "age" not in trial.lacks:
        columns["Mean age"] = [f"{arm.age.mean():.1f}" for arm in arms]
    if "sex" not in trial.lacks:
        columns["Women"] = [f"{1 - arm.is_male.mean():.0%}" for arm in arms]
    return Sheet.of_columns(columns)


def _duration(years: float) -> str:
    if math.isnan(years):
        return "not reached"
    return f"{years:.1f} years" if years >= 1 else f"{years * DAYS_A_CALENDAR_YEAR:.0f} days"
