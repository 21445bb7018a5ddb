"""The cost-effectiveness figures. Without costs, they say what to enter."""

import numpy as np

from core.base.arrays import Columns
from core.base.words import rounded, signed
from core.frame.results import row_count, rows_where
from core.models.screening.model import ScreeningResult
from gui.figures.figure import Axis, Chart, Figure, Key, Mark, Sheet
from gui.figures.scales import around
from gui.figures.shapes import SERIES_COLOURS, upright, waiting
from gui.tabs.screening.comparison import DRAW, strategies

ENTER = ("Enter costs", "costs")
"""The offer of a figure that needs costs: the button's text, and the name of the remedy."""
_NO_COSTS = (
    "The publication gives no costs, and LifeGain invents none. Under Parameters and costs, enter those of screening, "
    "a year of lifestyle measures, a year of medication, an event, and a year with CVD."
)
_ICERS_TITLE = "Incremental cost-effectiveness ratios"
_PLANE_TITLE = "Cost-effectiveness plane"
_CURVES_TITLE = "Acceptability curves"


def figures(result: ScreeningResult) -> list[Figure]:
    """Return the sheet of ICERs, the cost-effectiveness plane and the acceptability curves."""
    if not result.has_costs:
        return [
            Figure("icers", _ICERS_TITLE, Sheet([], []), "ICERs", _NO_COSTS, ENTER),
            Figure("plane", _PLANE_TITLE, waiting(""), "Costs", _NO_COSTS, ENTER),
            Figure("acceptability", _CURVES_TITLE, waiting(""), "Costs", _NO_COSTS, ENTER),
        ]
    return [_icers(result), _plane(result), _acceptability(result)]


def _icers(result: ScreeningResult) -> Figure:
    columns = result.numbers["icers"]
    texts = {
        "": [result.design.label(choice) for choice in columns["choice"].tolist()],
        "Cost added": [rounded(cost) for cost in columns["cost_change"].tolist()],
        "QALYs gained": [rounded(qalys) for qalys in columns["qalys_change"].tolist()],
        "Cost per QALY (ICER)": [rounded(icer) for icer in columns["icer"].tolist()],
        "Verdict": [_verdict(columns, row) for row in range(row_count(columns))],
    }
    note = (
        "At the central values, from the cheapest up. A choice is dominated if another gives as much for no more, "
        "and extendedly dominated if a mixture of two others does."
    )
    return Figure("icers", _ICERS_TITLE, Sheet.of_columns(texts), "ICERs", note)


def _verdict(icers: Columns, row: int) -> str:
    against = icers["against"][row]
    is_any_efficient = (icers["status"] == "efficient").any()
    verdicts = {
        "cheapest": "Cheapest" if is_any_efficient else "Cheapest, and none gives more",
        "efficient": f"Efficient, over {against}",
        "dominated": f"Dominated by {against}",
        "extendedly dominated": "Extendedly dominated",
        "tied": f"The same as {against}",
    }
    return verdicts[icers["status"][row]]


def _plane(result: ScreeningResult) -> Figure:
    columns = result.numbers["plane"]
    x = around("QALYs gained", 0, columns["qalys_change"], room=0.12)
    y = around("Cost added", 0, columns["cost_change"])
    zero_key = Key("", "pale", "line")
    zero_lines = [upright(zero_key, 0, y), Mark(zero_key, np.array([x.low, x.high]), np.zeros(2))]
    no_screening = Mark(Key("No screening", "paper", "pins"), np.zeros(1), np.zeros(1))
    draws = []
    central_points = []
    for index, label in enumerate(strategies(result)):
        # A strategy's first row is at the central values, and the rest are its draws.
        rows = rows_where(columns, strategy=result.design.arms[index + 1])
        qalys = rows["qalys_change"]
        costs = rows["cost_change"]
        draws.append(Mark(Key("", SERIES_COLOURS[index], "dots"), qalys[1:], costs[1:]))
        central_points.append(Mark(Key(label, SERIES_COLOURS[index], "pins"), qalys[:1], costs[:1]))
    chart = Chart(x, y, [*zero_lines, *draws, _frontier(result.numbers["icers"]), no_screening, *central_points])
    if not result.drawn:
        return Figure("plane", _PLANE_TITLE, chart, "Costs", offer=DRAW)
    note = f"Large points are the central values, and small ones the first {signed(columns['draw'].max())} draws."
    return Figure("plane", _PLANE_TITLE, chart, "Costs", note)


def _frontier(icers: Columns) -> Mark:
    """Return the line through the choices that are not dominated. Through only one there is no line to name."""
    is_on_frontier = np.isin(icers["status"], ["cheapest", "efficient"])
    label = "Efficient frontier" if is_on_frontier.sum() > 1 else ""
    qalys = icers["qalys_change"][is_on_frontier]
    costs = icers["cost_change"][is_on_frontier]
    return Mark(Key(label, "ink", "dashed"), qalys, costs)


def _acceptability(result: ScreeningResult) -> Figure:
    if not result.drawn:
        return Figure("acceptability", _CURVES_TITLE, waiting("These curves need random draws."), "Costs", offer=DRAW)
    columns = result.numbers["acceptability"]
    no_screening, *strategy_names = result.numbers["best"]["choice"].tolist()
    keys = {no_screening: Key(no_screening, "ink", "dashed")}
    for index, name in enumerate(strategy_names):
        # After five strategies the colours are harder to tell apart, so every other line is dashed.
        is_dashed = index > 4 and index % 2 == 1
        keys[name] = Key(result.design.label(name), SERIES_COLOURS[index], "dashed" if is_dashed else "line")
    marks = []
    for name, key in keys.items():
        rows = rows_where(columns, choice=name)
        marks.append(Mark(key, rows["willingness_to_pay"], 100 * rows["share_cost_effective"]))
    x = Axis("Willingness to pay for a QALY", 0, columns["willingness_to_pay"].max())
    y = Axis("Draws in which it is the best buy (%)", 0, 100)
    return Figure("acceptability", _CURVES_TITLE, Chart(x, y, marks), "Costs")
