"""The figures that lead from a total back to a matrix: the trace, events by band and group, and each cohort."""

from functools import partial

import numpy as np

from core.base.arrays import Columns
from core.base.words import signed
from core.frame.results import row_count, rows_where
from core.models.screening.design import GROUPS, UNSCREENED
from core.models.screening.model import ScreeningResult
from core.models.screening.transitions import STATES
from gui.figures.figure import Chart, Figure, Key, Mark, Sheet, choosable
from gui.figures.scales import around
from gui.figures.shapes import named_axis

_STATES = {
    "well": Key("Well", "green", "line"),
    "cvd": Key("With CVD", "blue", "dashed"),
    "cvd_death": Key("CVD death", "orange", "line"),
    "other_death": Key("Other death", "ink", "dashed"),
}
_GROUPS = {
    "low": Key("Low risk", "green", "rings"),
    "medium": Key("Medium risk", "blue", "dots"),
    "high": Key("High risk", "orange", "dots"),
    "unscreened": Key("Not screened", "ink", "rings"),
}
_ADDED = {
    "first_events": "First events",
    "repeat_events": "Repeat events",
    "all_deaths": "Deaths",
    "life_years": "Life-years",
    "qalys": "QALYs",
}


def figures(result: ScreeningResult) -> list[Figure]:
    design, arm = result.design, result.leader + 1
    arms = {"Arm": list(map(design.label, design.arms))}
    cohort = {**arms, "Band": list(map(str, design.bands)), "Group": [key.label for key in _GROUPS.values()]}
    cycles = {"Cycle": [str(number + 1) for number in range(result.inputs.years)]}
    return [
        choosable(partial(_trace, result), arms, arm),
        choosable(partial(_events, result), arms, arm),
        choosable(partial(_matrix, result), {**cohort, **cycles}, arm, 0, 0, 0),
        choosable(partial(_cohort, result), cohort, arm, 0, 0),
    ]


def _trace(result: ScreeningResult, arm: int) -> Figure:
    name = result.design.arms[arm]
    rows = rows_where(result.numbers["trace"], arm=name)
    marks = [Mark(key, rows["year"], rows[state]) for state, key in _STATES.items()]
    chart = Chart(around("Years since screening", rows["year"]), around("People", 0, rows["well"]), marks)
    return Figure("trace", f"People in each state · {result.design.label(name)}", chart, "Trace")


def _events(result: ScreeningResult, arm: int) -> Figure:
    name, marks = result.design.arms[arm], []
    for group, key in _GROUPS.items():
        rows = rows_where(result.numbers["events"], arm=name, group=group)
        if rows["people"].any():
            events = np.where(
                rows["people"] > 0, rows["first_events_a_person"] + rows["repeat_events_a_person"], np.nan
            )
            marks.append(Mark(key, events, -np.arange(len(events), dtype=float)))
    x = around("First and repeat events a person", 0, *(mark.x for mark in marks), room=0.02)
    chart = Chart(x, named_axis("Starting band", list(map(str, result.design.bands))), marks)
    title = f"Events by band and group · {result.design.label(name)}"
    return Figure("events", title, chart, "Events", "Groups with no people are not drawn.")


def _one_cohort(result: ScreeningResult, arm: int, band: int, group: int) -> tuple[Columns, str]:
    """Its rows, and a note if they are not those of the group that was chosen."""
    design, years = result.design, result.inputs.years
    wanted = (arm, band, group if arm else UNSCREENED)
    start = years * next(index for index, member in enumerate(design.members) if member[:3] == wanted)
    rows = {name: column[start : start + years] for name, column in result.numbers["matrices"].items()}
    if not arm and GROUPS[group] != "unscreened":
        return rows, "With no screening there are no risk groups, so this is the whole band."
    return rows, "" if rows["people"][0] else "No one is in this group."


def _whose(result: ScreeningResult, arm: int, band: int, group: int) -> str:
    design = result.design
    groups = [list(_GROUPS.values())[group].label] * bool(arm)
    return ", ".join([design.label(design.arms[arm]), str(design.bands[band]), *groups])


def _matrix(result: ScreeningResult, arm: int, band: int, group: int, cycle: int) -> Figure:
    rows, note = _one_cohort(result, arm, band, group)
    matrix = np.array(
        [
            [
                rows[name][cycle] if (name := f"{left}_to_{entered}") in rows else float(left == entered)
                for entered in STATES
            ]
            for left in STATES
        ]
    )
    people = np.array([rows[state][cycle] for state in STATES])
    labels = [key.label for key in _STATES.values()]
    lines = [
        [f"From: {label}", signed(count, 3), *(f"{p:.9f}" if 0 < p < 1 else f"{p:g}" for p in row)]
        for label, count, row in zip(labels, people, matrix, strict=True)
    ]
    lines.append(["People at the end", signed(people.sum(), 3), *(signed(count, 3) for count in people @ matrix)])
    sheet = Sheet(["", "People at the start", *(f"To: {label}" for label in labels)], lines)
    title = f"Transition matrix · {_whose(result, arm, band, group)}"
    return Figure("matrices", title, sheet, "Matrices", f"At age {rows['age'][cycle]}. {note}".strip())


def _cohort(result: ScreeningResult, arm: int, band: int, group: int) -> Figure:
    rows, note = _one_cohort(result, arm, band, group)
    columns = {"well": "Well at start", "cvd": "CVD at start", **_ADDED}
    lines = [
        [f"Cycle {rows['cycle'][n]}, age {rows['age'][n]}", *(signed(rows[name][n], 3) for name in columns)]
        for n in range(row_count(rows))
    ]
    lines.append(["All cycles", "", "", *(signed(rows[name].sum(), 3) for name in _ADDED)])
    note = f"Summing the last row over an arm's bands and groups gives its totals. {note}".strip()
    title = f"One cohort, cycle by cycle · {_whose(result, arm, band, group)}"
    return Figure("matrices", title, Sheet(["", *columns.values()], lines), "Matrices", note)
