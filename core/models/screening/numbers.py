"""The numbers that compare the strategies.

Throughout, `change` and `grouping` are at the central values, as a single run, and `drawn` has a run for each draw.
"""

import numpy as np

from core.base.arrays import Columns, Floats
from core.base.work import Progress
from core.models.screening.design import HIGH, MEDIUM, Design
from core.models.screening.economics import appraise
from core.models.screening.outcomes import COST, Outcomes, reported
from core.models.screening.parameters import Draws, label_of
from core.models.screening.uncertainty import share_best

_POINTS_ON_CURVE = 101
_DRAWS_ON_PLANE = 500
_INTERVAL_PERCENTILES = (2.5, 97.5)
# The acceptability curves run to this many times the highest ICER.
_CURVE_HEADROOM = 3
# They also run to at least this many times the threshold.
_THRESHOLD_HEADROOM = 2


def _choices(design: Design) -> np.ndarray:
    """The titles of no screening and of each strategy."""
    return np.array(design.arms[: design.strategy_count + 1])


def _strategies(design: Design) -> np.ndarray:
    return _choices(design)[1:]


def _interleaved(arrays: list[Floats]) -> Floats:
    """One column with each array's value for the first choice, then each one's for the second, and so on."""
    return np.array(arrays).T.ravel()


def _no_rows(columns: Columns) -> Columns:
    return {name: column[:0] for name, column in columns.items()}


def by_strategy_and_outcome(change: Outcomes, has_costs: bool) -> Floats:
    """The central values as one column, in the order of the rows of `outcomes`."""
    return _interleaved([change[name][:, 0] for name in reported(has_costs)])


def outcomes(design: Design, change: Outcomes, grouping: Outcomes, drawn: Outcomes | None, has_costs: bool) -> Columns:
    """A row for each strategy and outcome. `mean`, `low` and `high` are over the draws, if there are any."""
    names = reported(has_costs)
    central = by_strategy_and_outcome(change, has_costs)
    if drawn:
        mean = _interleaved([drawn[name].mean(axis=1) for name in names])
        intervals = [np.percentile(drawn[name], _INTERVAL_PERCENTILES, axis=1) for name in names]
        low = _interleaved([interval[0] for interval in intervals])
        high = _interleaved([interval[1] for interval in intervals])
    else:
        mean = low = high = np.full(len(central), np.nan)
    return {
        "strategy": _strategies(design).repeat(len(names)),
        "outcome": np.tile(names, design.strategy_count),
        "change": central,
        "change_per_1000": central / design.population_size * 1000,
        "grouping_alone": by_strategy_and_outcome(grouping, has_costs),
        "mean": mean,
        "low": low,
        "high": high,
    }


def coverage(design: Design, change: Outcomes) -> Columns:
    """A row for each strategy: how many people it screens, treats and puts on medication, and the deaths prevented.

    A result has these numbers under the key `reach`. `number_to_screen` is the number needed to screen:
    people screened / deaths prevented. It is undefined unless deaths are prevented.
    """
    screened = design.screened.sum(axis=(1, 2))
    deaths_prevented = -change["all_deaths"][:, 0]
    undefined = np.full(len(screened), np.nan)
    return {
        "strategy": _strategies(design),
        "people_screened": screened,
        "people_treated": design.screened[..., MEDIUM:].sum(axis=(1, 2)),
        "people_on_medication": design.screened[..., HIGH].sum(axis=1),
        "deaths_prevented": deaths_prevented + 0.0,  # Adding zero turns −0 into 0.
        "number_to_screen": np.divide(screened, deaths_prevented, out=undefined, where=deaths_prevented > 0),
    }


def tornado(design: Design, at_limits: dict[str, Outcomes], change: Outcomes, has_costs: bool) -> Columns:
    """A row for each strategy and parameter: the change with that parameter at its low limit, and at its high."""
    used = design.inputs.used_parameters
    keys = list(at_limits)
    by_parameter = {
        "parameter": np.array(keys, dtype=str),
        "label": np.array([label_of(key) for key in keys], dtype=str),
        "low": np.array([used[key]["low"] for key in keys], dtype=float),
        "high": np.array([used[key]["high"] for key in keys], dtype=float),
    }
    columns = {"strategy": _strategies(design).repeat(len(keys))}
    for name, column in by_parameter.items():
        columns[name] = np.tile(column, design.strategy_count)

    names = ("qalys", COST) if has_costs else ("qalys",)
    for name in names:
        columns[name] = change[name][:, 0].repeat(len(keys))
        columns[f"{name}_at_low"] = _interleaved([at_limits[key][name][:, 0] for key in keys])
        columns[f"{name}_at_high"] = _interleaved([at_limits[key][name][:, 1] for key in keys])
    return columns


def best(design: Design, drawn: Outcomes | None) -> Columns:
    """A row for each choice: the share of the draws in which it gives the most QALYs. Without draws there are none."""
    if not drawn:
        return {"choice": _choices(design)[:0], "share_most_qalys": np.empty(0)}
    return {"choice": _choices(design), "share_most_qalys": share_best(drawn["qalys"])}


def draws(design: Design, values: Draws, drawn: Outcomes, has_costs: bool) -> Columns:
    """A row for each draw: its parameters, and each strategy's changes."""
    changes = {}
    for index, strategy in enumerate(design.inputs.strategies):
        for name in reported(has_costs):
            changes[f"strategy{strategy}.change.{name}"] = drawn[name][index]
    return {"draw": np.arange(1, design.inputs.draws + 1), **values, **changes}


def icers(design: Design, change: Outcomes, has_costs: bool) -> Columns:
    """A row for no screening and for each strategy, from the cheapest up. Without costs there are no rows.

    `net_benefit` is threshold × QALYs gained − cost added, and is undefined without a threshold.
    """
    choices = _choices(design)
    threshold = np.nan if design.inputs.threshold is None else design.inputs.threshold
    costs = np.append(0, change[COST][:, 0])
    qalys = np.append(0, change["qalys"][:, 0])
    verdicts = appraise(costs.tolist(), qalys.tolist())
    compared_with = ["" if verdict.against is None else choices[verdict.against] for verdict in verdicts]
    columns = {
        "choice": choices,
        "cost_change": costs,
        "qalys_change": qalys,
        "status": np.array([verdict.status for verdict in verdicts]),
        "against": np.array(compared_with),
        "icer": np.array([verdict.icer for verdict in verdicts]),
        "net_benefit": threshold * qalys - costs,
    }
    if not has_costs:
        return _no_rows(columns)
    # The last key sorts first. Single precision keeps rounding from deciding the order of tied choices.
    is_tied = columns["status"] == "tied"
    order = np.lexsort((is_tied, -qalys.astype(np.float32), costs.astype(np.float32)))
    return {name: column[order] for name, column in columns.items()}


def plane(design: Design, change: Outcomes, drawn: Outcomes | None, has_costs: bool) -> Columns:
    """The points on the cost-effectiveness plane. Without costs there are no rows.

    Each strategy has a row at the central values, as draw 0, and one for each of the first draws.
    """

    def points(name: str) -> Floats:
        runs = [change[name]]
        if drawn:
            runs.append(drawn[name][:, :_DRAWS_ON_PLANE])
        return np.hstack(runs)

    qalys = points("qalys")
    points_each = qalys.shape[1]
    columns = {
        "strategy": _strategies(design).repeat(points_each),
        "draw": np.tile(np.arange(points_each), design.strategy_count),
        "qalys_change": qalys.ravel(),
        "cost_change": points(COST).ravel(),
    }
    return columns if has_costs else _no_rows(columns)


def acceptability(design: Design, icer_rows: Columns, drawn: Outcomes | None, progress: Progress) -> Columns:
    """A row for each choice and willingness to pay: the share of the draws in which it has the highest net benefit.

    The net benefit is willingness to pay × QALYs gained − cost added. Without both costs and draws there are no rows.
    """
    has_costs = len(icer_rows["choice"]) > 0
    willingness_to_pay = np.empty(0)
    if drawn and has_costs:
        willingness_to_pay = _points_on_curves(design, icer_rows)
    return curves(design, willingness_to_pay, drawn, progress)


def _points_on_curves(design: Design, icer_rows: Columns) -> Floats:
    """Each willingness to pay at which the curves are worked out. A threshold is always one of them."""
    inputs = design.inputs
    highest = inputs.most_per_qaly or _highest_willingness_to_pay(icer_rows)
    if inputs.threshold is None:
        return np.linspace(0, highest, _POINTS_ON_CURVE)
    headroom = 1 if inputs.most_per_qaly else _THRESHOLD_HEADROOM
    points = np.linspace(0, max(highest, headroom * inputs.threshold), _POINTS_ON_CURVE)
    is_threshold = np.isclose(points, inputs.threshold, rtol=1e-9, atol=0)
    return np.union1d(points[~is_threshold], [inputs.threshold])


def curves(design: Design, willingness_to_pay: Floats, drawn: Outcomes | None, progress: Progress) -> Columns:
    """The rows of `acceptability` at each of these amounts. There must be no amounts if there are no draws."""
    choices = _choices(design)
    shares = []
    for per_qaly in willingness_to_pay:
        assert drawn
        progress(1)
        net_benefit = per_qaly * drawn["qalys"] - drawn[COST]
        shares.append(share_best(net_benefit))
    return {
        "choice": choices.repeat(len(willingness_to_pay)),
        "willingness_to_pay": np.tile(willingness_to_pay, len(choices)),
        "share_cost_effective": _interleaved(shares),
    }


def _highest_willingness_to_pay(icer_rows: Columns) -> float:
    """Where the curves end, to one significant figure.

    That is well past the highest ICER. If one choice dominates there is none, and it is past what each QALY saves.
    """
    highest_icer = np.nan_to_num(icer_rows["icer"]).max()
    cost_range = np.ptp(icer_rows["cost_change"])
    qaly_range = np.ptp(icer_rows["qalys_change"]) or 1
    cost_per_qaly = highest_icer or cost_range / qaly_range or 1
    return float(f"{_CURVE_HEADROOM * cost_per_qaly:.1g}")
