"""The cost-effectiveness figures. Without costs, they say what to enter."""

from dataclasses import replace

import numpy as np

from core.base.arrays import Columns
from core.base.words import rounded, signed
from core.frame.results import row_count, rows_where
from core.models.screening.calibrated import counterparts
from core.models.screening.model import ScreeningResult
from core.models.screening.money import amount, with_currency
from gui.figures.figure import Axis, Chart, Figure, Key, Mark, Sheet, Symbol
from gui.figures.scales import around
from gui.figures.shapes import SERIES_COLOURS, SERIES_LINES, SERIES_SYMBOLS, ellipse, legend_only, upright, waiting
from gui.tabs.screening.comparison import CALIBRATED_ROW, DRAW, strategies

ENTER = ("Enter costs", "costs")
"""The offer of a figure that needs costs: the button's text, and the name of the remedy."""
_NO_COSTS = (
    "The publication gives no costs, and LifeGain invents none. Under Parameters and costs, enter those of screening, "
    "a year of lifestyle measures, a year of medication, an event, and a year with CVD."
)
_NO_VERDICT = "The published baseline gives no verdict on cost alone, and the calibrated one cannot be worked out."
_ICERS_TITLE = "Incremental cost-effectiveness ratios"
_PLANE_TITLE = "Cost-effectiveness plane"
_CURVES_TITLE = "Acceptability curves"
_LEAST_DRAWS_FOR_AN_ELLIPSE = 20
_LONG_NUMBER = 100_000
_LARGE_UNITS = {"billions": 1e9, "millions": 1e6, "thousands": 1e3}


def figures(result: ScreeningResult) -> list[Figure]:
    """Return the sheet of ICERs, the cost-effectiveness plane and the acceptability curves."""
    if not result.has_costs:
        return _empty_figures(_NO_COSTS, ENTER)
    if result.inputs.baseline == "population" and not counterparts(result.numbers["icers"]):
        return _empty_figures(_NO_VERDICT, None)
    return [_icers(result), _plane(result), _acceptability(result)]


def _empty_figures(why: str, offer: tuple[str, str] | None) -> list[Figure]:
    return [
        Figure("icers", _ICERS_TITLE, Sheet([], []), "Value for money", why, offer),
        Figure("plane", _PLANE_TITLE, waiting(""), "Cost against gain", why, offer),
        Figure("acceptability", _CURVES_TITLE, waiting(""), "Cost against gain", why, offer),
    ]


def _icers(result: ScreeningResult) -> Figure:
    inputs = result.inputs
    columns = result.numbers["icers"]
    calibrated = counterparts(columns)
    headers = {
        "cost_change": with_currency("Cost added", inputs.currency),
        "qalys_change": "QALYs gained",
        "icer": "Cost per QALY (ICER)",
    }
    note = "At the central values, from the cheapest up."
    if inputs.threshold is not None:
        # With one more column, the headers must be shorter to fit a small screen.
        headers = {
            "cost_change": with_currency("Cost", inputs.currency),
            "qalys_change": "QALYs",
            "icer": "ICER",
            "net_benefit": "Net benefit",
        }
        note += f" Net benefit is {amount(inputs.threshold, inputs.currency)} × QALYs gained − cost added."
    note += (
        " A choice is dominated if another gives as much for no more, "
        "and extendedly dominated if a mixture of two others does."
    )

    def line(label: str, icers: Columns, row: int) -> list[str]:
        return [label, *(rounded(icers[name][row]) for name in headers), _verdict(icers, row)]

    lines = []
    for row in range(row_count(columns)):
        lines.append(line(result.design.label(str(columns["choice"][row])), columns, row))
        if calibrated:
            lines.append(line(CALIBRATED_ROW, calibrated, row))
    return Figure("icers", _ICERS_TITLE, Sheet(["", *headers.values(), "Verdict"], lines), "Value for money", note)


def _verdict(icers: Columns, row: int) -> str:
    against = icers["against"][row]
    is_any_efficient = (icers["status"] == "efficient").any()
    verdicts = {
        "cheapest": "Cheapest" if is_any_efficient else "Cheapest, and gains most",
        "efficient": f"Efficient, over {against}",
        "dominated": f"Dominated by {against}",
        "extendedly dominated": "Extendedly dominated",
        "tied": f"The same as {against}",
    }
    return verdicts[icers["status"][row]]


def _plane(result: ScreeningResult) -> Figure:
    columns = result.numbers["plane"]
    clouds = []
    ellipses = []
    central_points = []
    for index, label in enumerate(strategies(result)):
        # A strategy's first row is at the central values, and the rest are its draws.
        rows = rows_where(columns, strategy=result.design.arms[index + 1])
        qalys = rows["qalys_change"]
        costs = rows["cost_change"]
        colour = SERIES_COLOURS[index]
        central_points.append(Mark(Key(label, colour, "pins", _symbol(index)), qalys[:1], costs[:1]))
        clouds.append(Mark(Key("", colour, "cloud"), qalys[1:], costs[1:]))
        if len(qalys) > _LEAST_DRAWS_FOR_AN_ELLIPSE:
            ellipses.append(ellipse(Key("", colour, "line"), qalys[1:], costs[1:], share=0.95))
    if ellipses:
        ellipses.append(legend_only(Key("95% ellipse", "grey", "line")))
    no_screening = Mark(Key("No screening", "ink", "pins"), np.zeros(1), np.zeros(1))
    shifts = _shifts_on_calibration(result)

    in_sight = [*clouds, *ellipses, *shifts, *central_points]
    x = around("QALYs gained", 0, *(mark.x for mark in in_sight), room=0.02)
    y = _cost_axis(around("Cost added", 0, *(mark.y for mark in in_sight)), result.inputs.currency)
    zero_key = Key("", "pale", "line")
    zero_lines = [upright(zero_key, 0, y), Mark(zero_key, np.array([x.low, x.high]), np.zeros(2))]
    lines = [*_threshold_line(result, x, y), _frontier(result.numbers["icers"])]
    marks = [*zero_lines, *clouds, *ellipses, *lines, *shifts, no_screening, *central_points]
    chart = Chart(x, y, marks, is_square=bool(result.drawn))
    if not result.drawn:
        return Figure("plane", _PLANE_TITLE, chart, "Cost against gain", offer=DRAW)
    note = f"Large points are the central values, and small ones the first {signed(columns['draw'].max())} draws."
    if ellipses:
        note += " Each ellipse holds 95% of its strategy's small points."
    return Figure("plane", _PLANE_TITLE, chart, "Cost against gain", note)


def _symbol(strategy: int) -> Symbol:
    return SERIES_SYMBOLS[strategy % len(SERIES_SYMBOLS)]


def _cost_axis(axis: Axis, currency: str) -> Axis:
    """Return the axis with its currency, and in millions or the like if its numbers would be long."""
    largest = max(-axis.low, axis.high)
    for name, size in _LARGE_UNITS.items():
        if largest >= max(size, _LONG_NUMBER):
            unit = f"{currency}, {name}" if currency else name
            return replace(axis, label=f"{axis.label} ({unit})", unit_size=size)
    return replace(axis, label=with_currency(axis.label, currency))


def _shifts_on_calibration(result: ScreeningResult) -> list[Mark]:
    """On the published baseline, return a line from each strategy's point to a hollow one at its calibrated one."""
    central = rows_where(result.numbers["plane"], draw=0)
    calibrated = counterparts(central)
    if not calibrated:
        return []
    # Undefined points part one strategy's line from the next.
    gaps = np.full(row_count(central), np.nan)
    qalys = np.column_stack([central["qalys_change"], calibrated["qalys_change"], gaps])
    costs = np.column_stack([central["cost_change"], calibrated["cost_change"], gaps])
    marks = [Mark(Key("Shift once calibrated", "ink", "dotted"), qalys.ravel(), costs.ravel())]
    for index in range(row_count(central)):
        marks.append(Mark(Key("", "paper", "pins", _symbol(index)), qalys[index, 1:2], costs[index, 1:2]))
    return marks


def _threshold_label(threshold: float, currency: str) -> str:
    return f"Threshold: {amount(threshold, currency)} a QALY"


def _threshold_line(result: ScreeningResult, x: Axis, y: Axis) -> list[Mark]:
    """Return the line on which the net benefit is zero, as far as the axes hold it, if there is a threshold."""
    threshold = result.inputs.threshold
    if threshold is None:
        return []
    qalys = np.array([x.low, x.high])
    if threshold:
        qalys = qalys.clip(y.low / threshold, y.high / threshold)
    key = Key(_threshold_label(threshold, result.inputs.currency), "grey", "dash-dot")
    return [Mark(key, qalys, threshold * qalys)]


def _frontier(icers: Columns) -> Mark:
    """Return the line through the choices that are not dominated. Through only one there is no line to name."""
    is_on_frontier = np.isin(icers["status"], ["cheapest", "efficient"])
    label = "Efficient frontier" if is_on_frontier.sum() > 1 else ""
    qalys = icers["qalys_change"][is_on_frontier]
    costs = icers["cost_change"][is_on_frontier]
    return Mark(Key(label, "ink", "dashed"), qalys, costs)


def _acceptability(result: ScreeningResult) -> Figure:
    if not result.drawn:
        return Figure(
            "acceptability", _CURVES_TITLE, waiting("These curves need random draws."), "Cost against gain", offer=DRAW
        )
    columns = result.numbers["acceptability"]
    calibrated = counterparts(columns)
    marks = []
    for name, key in _curve_keys(result, may_dash=not calibrated).items():
        marks.append(_curve(key, columns, name))
        if calibrated:
            marks.append(_curve(Key("", key.colour, "dashed"), calibrated, name))
    if calibrated:
        marks.append(legend_only(Key("Once calibrated", "ink", "dashed")))

    inputs = result.inputs
    x_label = with_currency("Willingness to pay for a QALY", inputs.currency)
    x = Axis(x_label, 0, columns["willingness_to_pay"].max())
    y = Axis("Draws in which it is the best buy (%)", 0, 100)
    if inputs.threshold is not None:
        key = Key(_threshold_label(inputs.threshold, inputs.currency), "grey", "dash-dot")
        marks.append(upright(key, inputs.threshold, y))
    return Figure("acceptability", _CURVES_TITLE, Chart(x, y, marks), "Cost against gain")


def _curve_keys(result: ScreeningResult, may_dash: bool) -> dict[str, Key]:
    """Return the key of each choice's curve. Dashes tell choices apart only if they do not stand for calibration."""
    no_screening, *strategy_names = result.numbers["best"]["choice"].tolist()
    keys = {no_screening: Key(no_screening, "ink", "dashed" if may_dash else "line")}
    for index, name in enumerate(strategy_names):
        style = SERIES_LINES[index % len(SERIES_LINES)] if may_dash else "line"
        keys[name] = Key(result.design.label(name), SERIES_COLOURS[index], style)
    return keys


def _curve(key: Key, columns: Columns, choice: str) -> Mark:
    rows = rows_where(columns, choice=choice)
    return Mark(key, rows["willingness_to_pay"], 100 * rows["share_cost_effective"])
