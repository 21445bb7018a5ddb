"""The cost-effectiveness figures. Without costs, they say what to enter."""

import numpy as np

from core.base.words import rounded, signed
from core.frame.results import rows_where
from core.models.screening.model import ScreeningResult
from gui.figures.figure import Axis, Chart, Figure, Key, Mark, Sheet
from gui.figures.scales import around
from gui.figures.shapes import SERIES_COLOURS, upright, waiting
from gui.tabs.screening.comparison import DRAW, strategies

ENTER = ("Enter costs", "costs")
_NO_COSTS = (
    "The publication gives no costs, and LifeGain invents none. Under Parameters and costs, enter those of screening, "
    "a year of lifestyle measures, a year of medication, an event, and a year with CVD."
)
_PLANE, _CURVES, _ICERS = "Cost-effectiveness plane", "Acceptability curves", "Incremental cost-effectiveness ratios"


def figures(result: ScreeningResult) -> list[Figure]:
    if not result.has_costs:
        return [
            Figure("icers", _ICERS, Sheet([], []), "ICERs", _NO_COSTS, ENTER),
            Figure("plane", _PLANE, waiting(""), "Costs", _NO_COSTS, ENTER),
            Figure("acceptability", _CURVES, waiting(""), "Costs", _NO_COSTS, ENTER),
        ]
    return [_icers(result), _plane(result), _acceptability(result)]


def _icers(result: ScreeningResult) -> Figure:
    columns = result.numbers["icers"]
    verdicts = {
        "cheapest": "Cheapest" if (columns["status"] == "efficient").any() else "Cheapest, and none gives more",
        "efficient": "Efficient, over {}",
        "dominated": "Dominated by {}",
        "extendedly dominated": "Extendedly dominated",
        "tied": "The same as {}",
    }
    lines = [
        [result.design.label(choice), rounded(cost), rounded(qalys), rounded(icer), verdicts[status].format(against)]
        for choice, cost, qalys, status, against, icer in zip(
            *(column.tolist() for column in columns.values()), strict=True
        )
    ]
    note = (
        "At the central values, from the cheapest up. A choice is dominated if another gives as much for no more, "
        "and extendedly dominated if a mixture of two others does."
    )
    return Figure(
        "icers",
        _ICERS,
        Sheet(["", "Cost added", "QALYs gained", "Cost per QALY (ICER)", "Verdict"], lines),
        "ICERs",
        note,
    )


def _plane(result: ScreeningResult) -> Figure:
    columns, ranked = result.numbers["plane"], result.numbers["icers"]
    x = around("QALYs gained", 0, columns["qalys_change"], room=0.12)
    y = around("Cost added", 0, columns["cost_change"])
    zero = Key("", "pale", "line")
    marks = [upright(zero, 0, y), Mark(zero, np.array([x.low, x.high]), np.zeros(2))]
    pins = []
    for index, name in enumerate(strategies(result)):
        rows = rows_where(columns, strategy=result.design.arms[index + 1])
        gained, added = rows["qalys_change"], rows["cost_change"]
        marks.append(Mark(Key("", SERIES_COLOURS[index], "dots"), gained[1:], added[1:]))
        pins.append(Mark(Key(name, SERIES_COLOURS[index], "pins"), gained[:1], added[:1]))
    efficient = np.isin(ranked["status"], ["cheapest", "efficient"])
    qalys, costs = ranked["qalys_change"], ranked["cost_change"]
    marks += [
        Mark(Key("Efficient frontier" * int(efficient.sum() > 1), "ink", "dashed"), qalys[efficient], costs[efficient]),
        Mark(Key("No screening", "paper", "pins"), np.zeros(1), np.zeros(1)),
        *pins,
    ]
    note = (
        f"Large points are the central values, and small ones the first {signed(columns['draw'].max())} draws."
        if result.drawn
        else ""
    )
    return Figure("plane", _PLANE, Chart(x, y, marks), "Costs", note, None if result.drawn else DRAW)


def _acceptability(result: ScreeningResult) -> Figure:
    if not result.drawn:
        return Figure("acceptability", _CURVES, waiting("These curves need random draws."), "Costs", offer=DRAW)
    columns, marks = result.numbers["acceptability"], []
    for index, name in enumerate(result.numbers["best"]["choice"].tolist(), -1):
        rows = rows_where(columns, choice=name)
        key = (
            Key(result.design.label(name), SERIES_COLOURS[index], "dashed" if index % 2 and index > 4 else "line")
            if index >= 0
            else Key(name, "ink", "dashed")
        )
        marks.append(Mark(key, rows["willingness_to_pay"], 100 * rows["share_cost_effective"]))
    x = Axis("Willingness to pay for a QALY", 0, columns["willingness_to_pay"].max())
    return Figure(
        "acceptability", _CURVES, Chart(x, Axis("Draws in which it is the best buy (%)", 0, 100), marks), "Costs"
    )
