"""The figures that lead from a total back to a matrix: the trace, events by band and group, and each cohort."""

from functools import partial

import numpy as np

from core.base.arrays import Columns, Floats
from core.base.words import signed
from core.frame.results import row_count, rows_where
from core.models.screening.design import GROUPS, UNSCREENED
from core.models.screening.model import ScreeningResult
from core.models.screening.transitions import STATES
from gui.figures.figure import Chart, Figure, Key, Mark, Sheet, choosable
from gui.figures.scales import around
from gui.figures.shapes import named_axis, row_positions

_STATE_KEYS = {
    "well": Key("Well", "green", "line"),
    "cvd": Key("With CVD", "blue", "dashed"),
    "cvd_death": Key("CVD death", "orange", "line"),
    "other_death": Key("Other death", "ink", "dotted"),
}
_GROUP_KEYS = {
    "low": Key("Low risk", "green", "rings"),
    "medium": Key("Medium risk", "blue", "dots"),
    "high": Key("High risk", "orange", "dots", "triangle"),
    "unscreened": Key("Not screened", "ink", "rings", "square"),
}
_GROUP_LABELS = [key.label for key in _GROUP_KEYS.values()]
# These columns of a cohort can be summed over its cycles.
_SUMMED_COLUMNS = {
    "first_events": "First events",
    "repeat_events": "Repeat events",
    "all_deaths": "Deaths",
    "life_years": "Life-years",
    "qalys": "QALYs",
}


def figures(result: ScreeningResult) -> list[Figure]:
    """Return the four figures, each opening on the leading strategy."""
    design = result.design
    leading_arm = result.leader + 1  # Arm 0 is no screening.
    arm_choices = {"Arm": [design.label(arm) for arm in design.arms]}
    cohort_choices = {**arm_choices, "Band": _band_names(result), "Group": _GROUP_LABELS}
    matrix_choices = {**cohort_choices, "Cycle": [str(number + 1) for number in range(result.inputs.years)]}
    return [
        choosable(partial(_trace, result), arm_choices, leading_arm),
        choosable(partial(_events, result), arm_choices, leading_arm),
        choosable(partial(_matrix, result), matrix_choices, leading_arm, 0, 0, 0),
        choosable(partial(_cohort, result), cohort_choices, leading_arm, 0, 0),
    ]


def _band_names(result: ScreeningResult) -> list[str]:
    return [str(band) for band in result.design.bands]


def _trace(result: ScreeningResult, arm: int) -> Figure:
    name = result.design.arms[arm]
    rows = rows_where(result.numbers["trace"], arm=name)
    marks = [Mark(key, rows["year"], rows[state]) for state, key in _STATE_KEYS.items()]
    chart = Chart(around("Years since screening", rows["year"]), around("People", 0, rows["well"]), marks)
    return Figure("trace", f"People in each state · {result.design.label(name)}", chart, "People over time")


def _events(result: ScreeningResult, arm: int) -> Figure:
    name = result.design.arms[arm]
    bands = _band_names(result)
    y = row_positions(len(bands))
    marks = []
    for group, key in _GROUP_KEYS.items():
        rows = rows_where(result.numbers["events"], arm=name, group=group)
        if not rows["people"].any():
            continue
        events_a_person = rows["first_events_a_person"] + rows["repeat_events_a_person"]
        drawn_events = np.where(rows["people"] > 0, events_a_person, np.nan)
        marks.append(Mark(key, drawn_events, y))
    x = around("First and repeat events a person", 0, *(mark.x for mark in marks), room=0.02)
    # A line through each band's points shows how far apart its groups are.
    by_group = [mark.x for mark in marks]
    spread = Mark(Key("", "pale", "spans"), np.column_stack([np.fmin.reduce(by_group), np.fmax.reduce(by_group)]), y)
    chart = Chart(x, named_axis("Starting band", bands), [spread, *marks])
    title = f"Events by band and group · {result.design.label(name)}"
    return Figure("events", title, chart, "Events by group", "Groups with no people are not drawn.")


def _one_cohort(result: ScreeningResult, arm: int, band: int, group: int) -> tuple[Columns, str]:
    """Return a cohort's rows, one a cycle, and a note if it is empty or is not the group that was chosen."""
    is_screened = arm > 0
    wanted = (arm, band, group if is_screened else UNSCREENED)
    cohorts = [(member.arm, member.band, member.group) for member in result.design.members]
    years = result.inputs.years
    start = years * cohorts.index(wanted)
    rows = {name: column[start : start + years] for name, column in result.numbers["matrices"].items()}
    if not is_screened and GROUPS[group] != "unscreened":
        return rows, "With no screening there are no risk groups, so this is the whole band."
    if not rows["people"][0]:
        return rows, "No one is in this group."
    return rows, ""


def _cohort_name(result: ScreeningResult, arm: int, band: int, group: int) -> str:
    design = result.design
    parts = [design.label(design.arms[arm]), str(design.bands[band])]
    if arm > 0:
        parts.append(_GROUP_LABELS[group])
    return ", ".join(parts)


def _transition_matrix(rows: Columns, cycle: int) -> Floats:
    """Return the probabilities from each state to each. A transition with no column is one of the identity matrix."""
    matrix = np.identity(len(STATES))
    for row, from_state in enumerate(STATES):
        for column, to_state in enumerate(STATES):
            name = f"{from_state}_to_{to_state}"
            if name in rows:
                matrix[row, column] = rows[name][cycle]
    return matrix


def _probability_text(probability: float) -> str:
    return f"{probability:.9f}" if 0 < probability < 1 else f"{probability:g}"


def _matrix(result: ScreeningResult, arm: int, band: int, group: int, cycle: int) -> Figure:
    rows, note = _one_cohort(result, arm, band, group)
    matrix = _transition_matrix(rows, cycle)
    people_at_start = np.array([rows[state][cycle] for state in STATES])
    people_at_end = people_at_start @ matrix
    labels = [key.label for key in _STATE_KEYS.values()]

    headers = ["", "People at the start", *(f"To: {label}" for label in labels)]
    lines = []
    for label, people, probabilities in zip(labels, people_at_start, matrix, strict=True):
        lines.append([f"From: {label}", signed(people, 3), *map(_probability_text, probabilities)])
    end_texts = [signed(people, 3) for people in people_at_end]
    lines.append(["People at the end", signed(people_at_start.sum(), 3), *end_texts])

    title = f"Transition matrix · {_cohort_name(result, arm, band, group)}"
    note = f"At age {rows['age'][cycle]}. {note}".strip()
    return Figure("matrices", title, Sheet(headers, lines), "Yearly transitions", note)


def _cohort(result: ScreeningResult, arm: int, band: int, group: int) -> Figure:
    rows, note = _one_cohort(result, arm, band, group)
    columns = {"well": "Well at start", "cvd": "CVD at start", **_SUMMED_COLUMNS}
    lines = []
    for index in range(row_count(rows)):
        texts = [signed(rows[name][index], 3) for name in columns]
        lines.append([f"Cycle {rows['cycle'][index]}, age {rows['age'][index]}", *texts])
    sums = [signed(rows[name].sum(), 3) for name in _SUMMED_COLUMNS]
    lines.append(["All cycles", "", "", *sums])

    title = f"One cohort, cycle by cycle · {_cohort_name(result, arm, band, group)}"
    totals = "its totals in the CSV file" if result.inputs.baseline == "calibrated" else "its totals"
    note = f"Summing the last row over an arm's bands and groups gives {totals}. {note}".strip()
    return Figure("matrices", title, Sheet(["", *columns.values()], lines), "Yearly transitions", note)
