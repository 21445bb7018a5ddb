"""A trial as it would be loaded, so that a swapped code or a wrong unit is seen first."""

import numpy as np

from core.base.words import signed
from core.models.projection.survival import kaplan_meier, median_follow_up
from core.models.projection.trial.participants import ARMS, DAYS_A_CALENDAR_YEAR, Trial
from core.models.projection.trial.tracing import UNITS, Points, shares
from gui.figures.figure import Chart, Key, Mark, Sheet
from gui.figures.scales import around
from gui.figures.shapes import waiting
from gui.tabs.projection.one_setting import COLOURS, alive_axis, staircase

_MOST_STEPS = 1000
_POINT_COLOURS = {"treated": "sky", "control": "yellow"}


def curves(trial: Trial | None, unit: str = "years", traced: dict[str, Points] | None = None) -> Chart:
    """Each arm's Kaplan-Meier curve, over any points that were traced."""
    marks = []
    for name, points in (traced or {}).items():
        times, survival = shares(points)
        marks.append(Mark(Key(f"{name.title()}, traced", _POINT_COLOURS[name], "dots"), times, 100 * survival))
    for name, arm in zip(ARMS, trial.arms if trial else (), strict=False):
        curve = kaplan_meier(arm.years, arm.died)
        years = np.concatenate([[0], curve.years[:: len(curve.years) // _MOST_STEPS + 1], arm.years[-1:]])
        key = Key(name.title() + ", rebuilt" * bool(traced), COLOURS[name], "line")
        marks.append(staircase(key, years * UNITS.get(unit, 1), np.append(1, curve.at(years[1:]))))
    if not marks:
        return waiting("The curves will be drawn here.")
    x = around(f"{unit.title() or 'Time'} since entry", 0, *(mark.x.clip(0) for mark in marks))
    return Chart(x, alive_axis(marks), marks)


def counts(trial: Trial) -> Sheet:
    arms = trial.arms
    columns = {
        "": [name.title() for name in ARMS],
        "People": [signed(len(arm)) for arm in arms],
        "Deaths": [f"{arm.deaths:,} ({arm.deaths / len(arm):.0%})" for arm in arms],
        "Median follow-up": [_span(median_follow_up(arm.years, arm.died)) for arm in arms],
    }
    if "age" not in trial.lacks:
        columns["Mean age"] = [f"{arm.age.mean():.1f}" for arm in arms]
    if "sex" not in trial.lacks:
        columns["Women"] = [f"{1 - arm.is_male.mean():.0%}" for arm in arms]
    return Sheet.of_columns(columns)


def _span(years: float) -> str:
    if years != years:
        return "not reached"
    return f"{years:.1f} years" if years >= 1 else f"{years * DAYS_A_CALENDAR_YEAR:.0f} days"
