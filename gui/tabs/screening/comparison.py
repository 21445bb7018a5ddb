"""The figures that compare the strategies' outcomes, and say how sure they are."""

from functools import partial

import numpy as np

from core.base.words import per_cent, rounded, signed, with_limits
from core.frame.results import rows_where
from core.models.screening.calibrated import counterparts
from core.models.screening.model import ScreeningResult
from core.models.screening.money import amount, with_currency
from gui.figures.figure import Axis, Chart, Figure, Key, Mark, Sheet, choosable
from gui.figures.scales import around
from gui.figures.shapes import error_bars, named_axis, row_positions, strips, upright, waiting

USUAL_DRAWS = 10_000
DRAW = (f"Run {USUAL_DRAWS:,} draws", "draws")
"""The offer of a figure that needs random draws: the button's text, and the name of the remedy."""
_ADD_INTERVALS = ("Add intervals", "draws")
NAMES = {
    "qalys": "QALYs",
    "life_years": "Life-years",
    "all_deaths": "All deaths",
    "cvd_deaths": "CVD deaths",
    "first_events": "First events",
    "repeat_events": "Repeat events",
    "cost": "Cost",
}
"""The label of each outcome."""
_HEALTH_OUTCOMES = [name for name in NAMES if name != "cost"]
_GAINED = ("qalys", "life_years")
"""More of these is a benefit. For the other health outcomes, fewer is."""
_SCALES = {"Show": ["In total", "Per 1,000 people"]}
_TORNADO_OUTCOMES = {"qalys": "QALYs gained", "cost": "Cost added"}
_MOST_TORNADO_BARS = 12
CALIBRATED_ROW = "     calibrated"
"""The name of a sheet's row that has the calibrated counterparts of the row above."""


def figures(result: ScreeningResult) -> list[Figure]:
    """Return the chart of outcomes, three sheets of numbers, the tornado, and how often each choice is the best."""
    benefits = [_benefit_label(name) for name in _HEALTH_OUTCOMES]
    tornado_outcomes = [label for name, label in _TORNADO_OUTCOMES.items() if name in _outcome_names(result)]
    tornado_choices = {"Strategy": strategies(result), "Outcome": tornado_outcomes}
    return [
        choosable(partial(_outcomes, result), {"Outcome": benefits}, 0),
        choosable(partial(_changes, result), _SCALES, 0),
        choosable(partial(_totals, result), _SCALES, 0),
        _screened_and_treated(result),
        choosable(partial(_tornado, result), tornado_choices, result.leader, 0),
        _best(result),
    ]


def strategies(result: ScreeningResult) -> list[str]:
    """Return the label under which each strategy is shown."""
    names = result.numbers["reach"]["strategy"].tolist()
    return [result.design.label(name) for name in names]


def _outcome_names(result: ScreeningResult) -> list[str]:
    return list(NAMES) if result.has_costs else _HEALTH_OUTCOMES


def _outcome_label(result: ScreeningResult, name: str, label: str) -> str:
    """An outcome's label, with the currency if it is the cost."""
    return with_currency(label, result.inputs.currency) if name == "cost" else label


def _benefit_label(name: str) -> str:
    verb = "gained" if name in _GAINED else "prevented"
    return f"{NAMES[name]} {verb}"


def _comparator(result: ScreeningResult) -> str:
    return "the same groups untreated" if result.inputs.baseline == "calibrated" else "no screening"


def _outcomes(result: ScreeningResult, outcome: int) -> Figure:
    name = _HEALTH_OUTCOMES[outcome]
    rows = rows_where(result.numbers["outcomes"], outcome=name)
    sign = 1 if name in _GAINED else -1
    benefit = sign * rows["change"]
    from_grouping = sign * rows["grouping_alone"]
    low, high = np.sort([sign * rows["low"], sign * rows["high"]], axis=0)

    y = row_positions(len(benefit))
    labels = list(map(with_limits, benefit, low, high))
    key = Key("Screening and treatment", "green", "strips")
    if from_grouping.any():
        # The main bars move up to make room for those of grouping alone.
        main_y = y + 0.17
        grouping_key = Key("Of that, from sorting into groups alone", "pale", "strips")
        marks = [
            strips(key, benefit, labels, main_y, thickness=0.44, upper_limits=high),
            strips(grouping_key, from_grouping, list(map(rounded, from_grouping)), y - 0.24, thickness=0.3),
        ]
    else:
        main_y = y
        marks = [strips(key, benefit, labels, y, thickness=0.6, upper_limits=high)]
    marks += error_bars("95% of the draws", low, high, main_y)

    x_label = f"{_benefit_label(name)}, against {_comparator(result)}"
    x = around(x_label, 0, benefit, from_grouping, low, high, room=0.05)
    chart = Chart(x, named_axis("Strategy", strategies(result)), marks)
    offer = None if result.drawn else _ADD_INTERVALS
    return Figure("outcomes", "Outcomes by strategy", chart, "Health gained", offer=offer)


def _changes(result: ScreeningResult, is_per_1000: int) -> Figure:
    columns = result.numbers["outcomes"]
    factor = 1000 / result.design.people[0].sum() if is_per_1000 else 1
    lines = []
    for name in _outcome_names(result):
        rows = rows_where(columns, outcome=name)
        lines.append([_outcome_label(result, name, NAMES[name]), *map(rounded, rows["change"] * factor)])
        if result.drawn:
            intervals = map(with_limits, rows["mean"] * factor, rows["low"] * factor, rows["high"] * factor)
            lines.append(["     mean of the draws (95% interval)", *intervals])
        calibrated = counterparts(rows)
        if calibrated and name in ("qalys", "cost"):
            lines.append([CALIBRATED_ROW, *map(rounded, calibrated["change"] * factor)])
    note = ""
    if result.inputs.baseline == "population":
        for name in ("qalys", "first_events"):
            from_grouping = rows_where(columns, outcome=name)["grouping_alone"] * factor
            lines.append([f"{NAMES[name]}, by sorting", *map(rounded, from_grouping)])
        note = "By sorting: the part that comes from putting people into groups, with nobody treated."
    sheet = Sheet(["", *strategies(result)], lines)
    return Figure("outcomes", f"Change against {_comparator(result)}", sheet, "Numbers", note)


def _totals(result: ScreeningResult, is_per_1000: int) -> Figure:
    """Totals that differ by exactly the changes, so that they rank the strategies as the ICERs do."""
    design = result.design
    columns = result.numbers["totals"]
    arms = design.arms
    note = ""
    if result.inputs.baseline == "calibrated":
        arms = arms[: design.strategy_count + 1]
        note = "Calibrated, each strategy's total is no screening's plus its change against its own groups untreated."
    elif result.has_costs:
        note = "These include the effect of sorting people into groups. The ICERs have the calibrated costs as well."
    factor = 1000 / design.population_size if is_per_1000 else 1
    texts = {"": [design.label(arm) for arm in arms]}
    for name in _outcome_names(result):
        totals = columns[f"comparable_{name}"][: len(arms)] * factor
        texts[_outcome_label(result, name, NAMES[name])] = [signed(total, 1) for total in totals]
    return Figure("totals", "Totals in each arm", Sheet.of_columns(texts), "Numbers", note)


def _screened_and_treated(result: ScreeningResult) -> Figure:
    columns = result.numbers["reach"]
    lines = [
        ["People screened", *map(signed, columns["people_screened"])],
        ["People treated", *map(signed, columns["people_treated"])],
        ["     of whom on medication", *map(signed, columns["people_on_medication"])],
        ["Deaths prevented", *map(rounded, columns["deaths_prevented"])],
        ["Screened per death prevented", *map(rounded, columns["number_to_screen"])],
    ]
    return Figure("reach", "People screened and treated", Sheet(["", *strategies(result)], lines), "Numbers")


def _without_strategy(label: str) -> str:
    """Drop the strategy's name from a parameter's label, since only its own ratios move a strategy's outcome."""
    if not label.startswith("Strategy "):
        return label
    _, _, parameter = label.rpartition(", ")
    return parameter.capitalize()


def _tornado(result: ScreeningResult, strategy: int, outcome: int) -> Figure:
    name = list(_TORNADO_OUTCOMES)[outcome]
    title = f"One parameter at a time · {strategies(result)[strategy]}"
    rows = rows_where(result.numbers["tornado"], strategy=result.design.arms[strategy + 1])
    at_low = rows[f"{name}_at_low"]
    at_high = rows[f"{name}_at_high"]
    swings = abs(at_high - at_low)
    # A swing of a billionth of the outcome is only rounding.
    moving_count = int(np.count_nonzero(swings > 1e-9 * abs(rows[name])))
    if not moving_count:
        return Figure("tornado", title, waiting("No parameter with limits moves this outcome."), "What matters most")

    widest_first = np.argsort(-swings, kind="stable")
    shown = widest_first[: min(moving_count, _MOST_TORNADO_BARS)]
    labels = [
        f"{_without_strategy(rows['label'][row])} ({rows['low'][row]:g} to {rows['high'][row]:g})" for row in shown
    ]
    y_axis = named_axis("Parameter", labels)
    y = row_positions(len(shown))
    central = rows[name][shown]
    marks = [
        Mark(Key("At its low limit", "blue", "strips"), np.column_stack([central, at_low[shown]]), y),
        Mark(Key("At its high limit", "yellow", "strips"), np.column_stack([central, at_high[shown]]), y),
        upright(Key(f"Central: {rounded(central[0])}", "ink", "line"), central[0], y_axis),
    ]
    x_axis = around(_outcome_label(result, name, _TORNADO_OUTCOMES[name]), *(mark.x for mark in marks))
    note = ""
    if moving_count > _MOST_TORNADO_BARS:
        note = f"The {_MOST_TORNADO_BARS} largest of {moving_count} are drawn; the CSV has them all."
    calibrated = counterparts(rows_where(result.numbers["outcomes"], outcome="cost"))
    if name == "cost" and calibrated:
        cost = amount(calibrated["change"][strategy], result.inputs.currency)
        note = f"Calibrated, the central cost added is {cost}. {note}".strip()
    return Figure("tornado", title, Chart(x_axis, y_axis, marks), "What matters most", note)


def _best(result: ScreeningResult) -> Figure:
    title = "How often each choice gives the most QALYs"
    if not result.drawn:
        message = "This draws every parameter at random from its distribution,\nand runs the model for each draw."
        return Figure("best", title, waiting(message), "Chance of being best", offer=DRAW)
    columns = result.numbers["best"]
    percentages = 100 * columns["share_most_qalys"]
    labels = [per_cent(percentage / 100) for percentage in percentages]
    bars = strips(Key("", "green", "strips"), percentages, labels, row_positions(len(percentages)), thickness=0.6)
    x = Axis(f"Share of {result.inputs.draws:,} draws (%)", 0, 100)
    y = named_axis("Choice", [result.design.label(choice) for choice in columns["choice"].tolist()])
    return Figure("best", title, Chart(x, y, [bars]), "Chance of being best")
