"""The cost-effectiveness figures. Without costs, they say what to enter."""

import numpy as np

from core.base.arrays import Columns
from core.base.words import rounded, signed
from core.frame.results import row_count, rows_where
from core.models.screening.calibrated import counterparts
from core.models.screening.model import ScreeningResult
from core.models.screening.money import amount, with_currency
from gui.figures.figure import Axis, Chart, Figure, Key, Mark, Sheet
from gui.figures.scales import around
from gui.figures.shapes import SERIES_COLOURS, upright, waiting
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
    shifts = _shifts_on_calibration(result)
    x = around("QALYs gained", 0, columns["qalys_change"], *(mark.x for mark in shifts), room=0.12)
    y_label = with_currency("Cost added", result.inputs.currency)
    y = around(y_label, 0, columns["cost_change"], *(mark.y for mark in shifts))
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
    lines = [*_threshold_line(result, x, y), _frontier(result.numbers["icers"])]
    chart = Chart(x, y, [*zero_lines, *draws, *lines, *shifts, no_screening, *central_points])
    if not result.drawn:
        return Figure("plane", _PLANE_TITLE, chart, "Cost against gain", offer=DRAW)
    note = f"Large points are the central values, and small ones the first {signed(columns['draw'].max())} draws."
    return Figure("plane", _PLANE_TITLE, chart, "Cost against gain", note)


def _shifts_on_calibration(result: ScreeningResult) -> list[Mark]:
    """On the published baseline, return a line from each strategy's point to a ring at its calibrated one."""
    central = rows_where(result.numbers["plane"], draw=0)
    calibrated = counterparts(central)
    if not calibrated:
        return []
    # Undefined points part one strategy's line from the next.
    gaps = np.full(row_count(central), np.nan)
    qalys = np.column_stack([central["qalys_change"], calibrated["qalys_change"], gaps])
    costs = np.column_stack([central["cost_change"], calibrated["cost_change"], gaps])
    lines = Mark(Key("Shift once calibrated", "ink", "line"), qalys.ravel(), costs.ravel())
    key = Key("", "ink", "rings")
    rings = Mark(key, calibrated["qalys_change"], calibrated["cost_change"], labels=result.inputs.strategies)
    return [lines, rings]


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
    key = Key(_threshold_label(threshold, result.inputs.currency), "grey", "line")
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
        marks.append(Mark(Key("Once calibrated", "ink", "dashed"), np.empty(0), np.empty(0)))

    inputs = result.inputs
    x_label = with_currency("Willingness to pay for a QALY", inputs.currency)
    x = Axis(x_label, 0, columns["willingness_to_pay"].max())
    y = Axis("Draws in which it is the best buy (%)", 0, 100)
    if inputs.threshold is not None:
        key = Key(_threshold_label(inputs.threshold, inputs.currency), "grey", "line")
        marks.append(upright(key, inputs.threshold, y))
    return Figure("acceptability", _CURVES_TITLE, Chart(x, y, marks), "Cost against gain")


def _curve_keys(result: ScreeningResult, may_dash: bool) -> dict[str, Key]:
    """Return the key of each choice's curve. Dashes tell choices apart only if they do not stand for calibration."""
    no_screening, *strategy_names = result.numbers["best"]["choice"].tolist()
    keys = {no_screening: Key(no_screening, "ink", "dashed" if may_dash else "line")}
    for index, name in enumerate(strategy_names):
        # After five strategies the colours are harder to tell apart, so every other line is dashed.
        is_dashed = may_dash and index > 4 and index % 2 == 1
        keys[name] = Key(result.design.label(name), SERIES_COLOURS[index], "dashed" if is_dashed else "line")
    return keys


def _curve(key: Key, columns: Columns, choice: str) -> Mark:
    rows = rows_where(columns, choice=choice)
    return Mark(key, rows["willingness_to_pay"], 100 * rows["share_cost_effective"])
