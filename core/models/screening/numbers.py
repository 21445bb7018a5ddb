"""The numbers that compare the strategies."""

import numpy as np

from core.base.arrays import Columns, Floats
from core.base.work import Progress
from core.models.screening.design import MEDIUM, Design
from core.models.screening.economics import appraise
from core.models.screening.outcomes import COST, Outcomes, reported
from core.models.screening.parameters import Draws, label_of
from core.models.screening.uncertainty import share_best

_PRICES = 101
_DRAWS_ON_PLANE = 500


def _choices(design: Design) -> np.ndarray:
    return np.array(design.arms[: design.strategies + 1])


def outcomes(design: Design, change: Outcomes, grouping: Outcomes, drawn: Outcomes | None, has_costs: bool) -> Columns:
    """A row for each strategy and outcome. `mean`, `low` and `high` are over the draws, if there are any."""
    names = reported(has_costs)

    def stacked(values: list[Floats]) -> Floats:
        return np.array(values).T.ravel()

    central = stacked([change[name][:, 0] for name in names])
    mean = low = high = np.full(len(central), np.nan)
    if drawn:
        mean = stacked([drawn[name].mean(axis=1) for name in names])
        low, high = (
            np.array([np.percentile(drawn[name], [2.5, 97.5], axis=1) for name in names])
            .transpose(1, 2, 0)
            .reshape(2, -1)
        )
    return {
        "strategy": _choices(design)[1:].repeat(len(names)),
        "outcome": np.tile(names, design.strategies),
        "change": central,
        "change_per_1000": central / design.people[0].sum() * 1000,
        "grouping_alone": stacked([grouping[name][:, 0] for name in names]),
        "mean": mean,
        "low": low,
        "high": high,
    }


def reach(design: Design, change: Outcomes) -> Columns:
    screened, prevented = design.counts.sum(axis=(1, 2)), -change["all_deaths"][:, 0]
    return {
        "strategy": _choices(design)[1:],
        "people_screened": screened,
        "people_treated": design.counts[..., MEDIUM:].sum(axis=(1, 2)),
        "people_on_medication": design.counts[..., -1].sum(axis=1),
        "deaths_prevented": prevented + 0.0,
        "number_to_screen": np.divide(screened, prevented, out=np.full(len(screened), np.nan), where=prevented > 0),
    }


def tornado(design: Design, at_limits: dict[str, Outcomes], change: Outcomes, has_costs: bool) -> Columns:
    """A row for each strategy and parameter: the change with that parameter at its low limit, and at its high."""
    used, keys, count = design.inputs.used_parameters, list(at_limits), design.strategies
    columns = {
        "strategy": _choices(design)[1:].repeat(len(keys)),
        "parameter": np.tile(np.array(keys, dtype=str), count),
        "label": np.tile(np.array([label_of(key) for key in keys], dtype=str), count),
        **{end: np.tile(np.array([used[key][end] for key in keys], dtype=float), count) for end in ("low", "high")},
    }
    for name in ("qalys", COST)[: 1 + has_costs]:
        ends = np.reshape([at_limits[key][name] for key in keys], (len(keys), count, 2))
        columns[name] = change[name][:, 0].repeat(len(keys))
        columns[f"{name}_at_low"], columns[f"{name}_at_high"] = ends.T.reshape(2, -1)
    return columns


def best(design: Design, drawn: Outcomes | None) -> Columns:
    shares = share_best(drawn["qalys"]) if drawn else np.empty(0)
    return {"choice": _choices(design)[: len(shares)], "share_most_qalys": shares}


def draws(design: Design, values: Draws, drawn: Outcomes, has_costs: bool) -> Columns:
    """A row a draw: its parameters, and each strategy's changes."""
    changes = {
        f"strategy{strategy}.change.{name}": drawn[name][index]
        for index, strategy in enumerate(design.inputs.strategies)
        for name in reported(has_costs)
    }
    return {"draw": np.arange(1, design.inputs.draws + 1), **values, **changes}


def icers(design: Design, change: Outcomes, has_costs: bool) -> Columns:
    """No screening and each strategy, from the cheapest up. Without costs there are no rows."""
    costs, qalys = (np.append(0, change[name][:, 0]) for name in (COST, "qalys"))
    verdicts, names = appraise(costs.tolist(), qalys.tolist()), _choices(design)
    columns = {
        "choice": names,
        "cost_change": costs,
        "qalys_change": qalys,
        "status": np.array([verdict.status for verdict in verdicts]),
        "against": np.array(["" if verdict.against is None else names[verdict.against] for verdict in verdicts]),
        "icer": np.array([verdict.icer for verdict in verdicts]),
    }
    # Single precision keeps rounding from deciding the order of tied choices.
    order = np.lexsort((columns["status"] == "tied", -qalys.astype(np.float32), costs.astype(np.float32)))[
        : len(costs) * has_costs
    ]
    return {name: column[order] for name, column in columns.items()}


def plane(design: Design, change: Outcomes, drawn: Outcomes | None, has_costs: bool) -> Columns:
    """Each strategy at the central values, as draw 0, and in the first draws. Without costs there are no rows."""
    qalys, costs = (
        np.hstack([change[name], *([drawn[name][:, :_DRAWS_ON_PLANE]] if drawn else [])])[:, : None if has_costs else 0]
        for name in ("qalys", COST)
    )
    return {
        "strategy": _choices(design)[1:].repeat(qalys.shape[1]),
        "draw": np.tile(np.arange(qalys.shape[1]), design.strategies),
        "qalys_change": qalys.ravel(),
        "cost_change": costs.ravel(),
    }


def acceptability(design: Design, ranked: Columns, drawn: Outcomes | None, progress: Progress) -> Columns:
    """How often each choice has the highest net benefit, by what a QALY is worth. It needs costs and draws."""
    names, prices, shares = _choices(design), np.empty(0), []
    if drawn and len(ranked["choice"]):
        prices = np.linspace(0, design.inputs.most_per_qaly or _highest_price(ranked), _PRICES)
        for price in prices:
            progress(1)
            shares.append(share_best(price * drawn["qalys"] - drawn[COST]))
    return {
        "choice": names.repeat(len(prices)),
        "willingness_to_pay": np.tile(prices, len(names)),
        "share_cost_effective": np.array(shares).T.ravel(),
    }


def _highest_price(ranked: Columns) -> float:
    """Well past the last ICER, or if one choice dominates, past what each QALY saves."""
    spread = np.ptp(ranked["cost_change"]) / (np.ptp(ranked["qalys_change"]) or 1)
    return float(f"{3 * (np.nan_to_num(ranked['icer']).max() or spread or 1):.1g}")
