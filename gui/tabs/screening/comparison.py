"""The figures that compare the strategies' outcomes, and say how sure they are."""

from functools import partial

import numpy as np

from core.base.arrays import Columns
from core.base.words import per_cent, rounded, signed, with_limits
from core.frame.results import rows_where
from core.models.screening.model import ScreeningResult
from gui.figures.figure import Axis, Chart, Figure, Key, Mark, Sheet, choosable
from gui.figures.scales import around
from gui.figures.shapes import named_axis, strips, upright, waiting

USUAL_DRAWS = 10_000
DRAW = (f"Run {USUAL_DRAWS:,} draws", "draws")
NAMES = {
    "qalys": "QALYs",
    "life_years": "Life-years",
    "all_deaths": "All deaths",
    "cvd_deaths": "CVD deaths",
    "first_events": "First events",
    "repeat_events": "Repeat events",
    "cost": "Cost",
}
_GAINED = ("qalys", "life_years")
_MOST_BARS = 12


def figures(result: ScreeningResult) -> list[Figure]:
    measures = [_benefit(name) for name in list(NAMES)[:-1]]
    scales = {"Show": ["In total", "Per 1,000 people"]}
    tornado = {"Strategy": strategies(result), "Outcome": ["QALYs gained", "Cost added"][: 1 + result.has_costs]}
    return [
        choosable(partial(_outcomes, result), {"Outcome": measures}, 0),
        choosable(partial(_changes, result), scales, 0),
        choosable(partial(_totals, result), scales, 0),
        _reach(result),
        choosable(partial(_tornado, result), tornado, result.leader, 0),
        _best(result),
    ]


def strategies(result: ScreeningResult) -> list[str]:
    """As they are shown."""
    return list(map(result.design.label, result.numbers["reach"]["strategy"].tolist()))


def _benefit(name: str) -> str:
    return f"{NAMES[name]} {'gained' if name in _GAINED else 'prevented'}"


def _against(result: ScreeningResult) -> str:
    return "the same groups untreated" if result.inputs.baseline == "calibrated" else "no screening"


def _outcomes(result: ScreeningResult, measure: int) -> Figure:
    name = list(NAMES)[measure]
    rows, sign = rows_where(result.numbers["outcomes"], outcome=name), 1 if name in _GAINED else -1
    benefit, grouping = sign * rows["change"], sign * rows["grouping_alone"]
    low, high = np.sort([sign * rows["low"], sign * rows["high"]], axis=0)
    offset, y = 0.14 * grouping.any(), -np.arange(len(benefit), dtype=float)
    labels = list(map(with_limits, benefit, low, high))
    marks = [strips(Key("Screening and treatment", "green", "strips"), benefit, labels, y + offset, 0.36, high)]
    if grouping.any():
        key = Key("Of that, from sorting into groups alone", "pale", "strips")
        marks.append(strips(key, grouping, list(map(rounded, grouping)), y - 0.2, 0.24))
    if result.drawn:
        marks.append(Mark(Key("95% of the draws", "ink", "spans"), np.column_stack([low, high]), y + offset))
    x = around(f"{_benefit(name)}, against {_against(result)}", 0, benefit, grouping, low, high, room=0.18)
    chart = Chart(x, named_axis("Strategy", strategies(result)), marks)
    return Figure(
        "outcomes",
        "Outcomes by strategy",
        chart,
        "Outcomes",
        offer=None if result.drawn else (f"Add intervals: {DRAW[0].lower()}", DRAW[1]),
    )


def _per(result: ScreeningResult, scale: int) -> float:
    return 1000 / result.design.people[0].sum() if scale else 1


def _changes(result: ScreeningResult, scale: int) -> Figure:
    columns, per = result.numbers["outcomes"], _per(result, scale)
    lines = []
    for name in list(NAMES)[: 6 + result.has_costs]:
        rows = rows_where(columns, outcome=name)
        lines.append([NAMES[name], *(rounded(value * per) for value in rows["change"])])
        if result.drawn:
            numbers = (rows[key] * per for key in ("mean", "low", "high"))
            lines.append(["     mean of the draws (95% interval)", *map(with_limits, *numbers)])
    if result.inputs.baseline == "population":
        for name in ("qalys", "first_events"):
            alone = rows_where(columns, outcome=name)["grouping_alone"] * per
            lines.append([f"{NAMES[name]}, by sorting", *map(rounded, alone)])
    note = "By sorting: the part that comes from putting people into groups, with nobody treated."
    sheet, is_sorted = Sheet(["", *strategies(result)], lines), result.inputs.baseline == "population"
    return Figure("outcomes", f"Change against {_against(result)}", sheet, "Numbers", note * is_sorted)


def _totals(result: ScreeningResult, scale: int) -> Figure:
    columns, names = result.numbers["totals"], list(NAMES)[: 6 + result.has_costs]
    totals = [columns[f"{name}_per_1000" if scale else name] for name in names]
    lines = [
        [result.design.label(arm), *(signed(value, 1) for value in values)]
        for arm, *values in zip(columns["arm"].tolist(), *totals, strict=True)
    ]
    return Figure("totals", "Totals in each arm", Sheet(["", *(NAMES[name] for name in names)], lines), "Numbers")


def _reach(result: ScreeningResult) -> Figure:
    columns: Columns = result.numbers["reach"]
    names = {
        "people_screened": "People screened",
        "people_treated": "People treated",
        "people_on_medication": "     of whom on medication",
        "deaths_prevented": "Deaths prevented",
        "number_to_screen": "Screened per death prevented",
    }
    lines = [
        [label, *map(signed if name.startswith("people") else rounded, columns[name])] for name, label in names.items()
    ]
    return Figure("reach", "People screened and treated", Sheet(["", *strategies(result)], lines), "Numbers")


def _short(label: str) -> str:
    """Only a strategy's own ratios move its outcome, so its name can go."""
    return label.rpartition(", ")[2].capitalize() if label.startswith("Strategy ") else label


def _tornado(result: ScreeningResult, strategy: int, outcome: int) -> Figure:
    name, label = [("qalys", "QALYs gained"), ("cost", "Cost added")][outcome]
    title = f"One parameter at a time · {strategies(result)[strategy]}"
    rows = rows_where(result.numbers["tornado"], strategy=result.design.arms[strategy + 1])
    swings = abs(rows[f"{name}_at_high"] - rows[f"{name}_at_low"])
    moving = int(np.count_nonzero(swings > 1e-9 * abs(rows[name])))
    order = np.argsort(-swings, kind="stable")[: min(moving, _MOST_BARS)]
    if not moving:
        return Figure("tornado", title, waiting("No parameter with limits moves this outcome."), "Tornado")
    centre, y = rows[name][order], -np.arange(len(order), dtype=float)
    marks = [
        Mark(
            Key(f"At its {end} limit", colour, "strips"), np.column_stack([centre, rows[f"{name}_at_{end}"][order]]), y
        )
        for end, colour in (("low", "blue"), ("high", "yellow"))
    ]
    names = [f"{_short(rows['label'][row])} ({rows['low'][row]:g} to {rows['high'][row]:g})" for row in order]
    axis = named_axis("Parameter", names)
    marks.append(upright(Key(f"Central: {rounded(centre[0])}", "ink", "line"), centre[0], axis))
    note = f"The {_MOST_BARS} largest of {moving} are drawn; the CSV has them all." * (moving > _MOST_BARS)
    return Figure("tornado", title, Chart(around(label, *(mark.x for mark in marks)), axis, marks), "Tornado", note)


def _best(result: ScreeningResult) -> Figure:
    columns, title = result.numbers["best"], "How often each choice gives the most QALYs"
    if not result.drawn:
        words = "This draws every parameter at random from its distribution,\nand runs the model for each draw."
        return Figure("best", title, waiting(words), "Uncertainty", offer=DRAW)
    shares = 100 * columns["share_most_qalys"]
    bars = strips(
        Key("", "green", "strips"),
        shares,
        [per_cent(share / 100) for share in shares],
        -np.arange(len(shares), dtype=float),
    )
    x = Axis(f"Share of {result.inputs.draws:,} draws (%)", 0, 110 if shares.max() > 90 else 100)
    names = list(map(result.design.label, columns["choice"].tolist()))
    return Figure("best", title, Chart(x, named_axis("Choice", names), [bars]), "Uncertainty")
