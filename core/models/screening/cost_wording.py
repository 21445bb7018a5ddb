"""What the result says of costs. On the published baseline, each verdict has the calibrated one in its sentence."""

import numpy as np

from core.base.arrays import Columns
from core.frame.results import Caveat, Gravity, rows_where
from core.models.screening.calibrated import counterparts
from core.models.screening.inputs import ScreeningInputs
from core.models.screening.money import amount

_TIE_TOLERANCE = 1e-9


def verdict(inputs: ScreeningInputs, icers: Columns, leader: str) -> str:
    """Say which choice is the best buy at the threshold, or else what the strategy `leader` costs.

    It is empty without costs, and on the published baseline if there is no calibrated result to go with it.
    """
    calibrated = counterparts(icers)
    if not inputs.has_costs or (inputs.baseline == "population" and not calibrated):
        return ""
    currency = inputs.currency
    if inputs.threshold is None:
        if calibrated:
            return _cost_on_both_baselines(icers, calibrated, leader, currency)
        return f"{leader} {_costs_or_saves(icers, leader, currency)} in all."
    opening = f"At {amount(inputs.threshold, currency)} a QALY, the best buy is {_best_buy(icers)}"
    if calibrated and _best_buy(calibrated) == _best_buy(icers):
        return f"{opening} on both baselines."
    if calibrated:
        return f"{opening} as published, and {_best_buy(calibrated)} once calibrated."
    highest = icers["net_benefit"].max()
    if highest <= 0:
        return f"{opening}. No strategy has a net benefit."
    return f"{opening}. Its net benefit is {amount(highest, currency)}."


def _best_buy(icers: Columns) -> str:
    """The choice with the highest net benefit, or those that tie for it."""
    benefits = icers["net_benefit"]
    is_best = np.isclose(benefits, benefits.max(), rtol=_TIE_TOLERANCE, atol=0)
    return " or ".join(icers["choice"][is_best].tolist())


def _costs_or_saves(icers: Columns, title: str, currency: str) -> str:
    cost = rows_where(icers, choice=title)["cost_change"].item()
    verb = "saves" if cost < 0 else "costs"
    return f"{verb} {amount(abs(cost), currency)}"


def _cost_on_both_baselines(published: Columns, calibrated: Columns, title: str, currency: str) -> str:
    as_published = _costs_or_saves(published, title, currency)
    once_calibrated = _costs_or_saves(calibrated, title, currency)
    return f"{title} {as_published} as published, and {once_calibrated} once calibrated."


def caveats(inputs: ScreeningInputs, icers: Columns) -> list[Caveat]:
    """The caveats on a threshold that has no costs to judge, and on costs that depend on the baseline."""
    if not inputs.has_costs:
        if inputs.threshold is None:
            return []
        return [Caveat("The threshold needs costs. Without them there is no net benefit.", remedy="costs")]
    if inputs.baseline == "calibrated":
        return []
    calibrated = counterparts(icers)
    if not calibrated:
        text = (
            "These costs support no verdict. They include the effect of sorting people into groups, and the "
            "calibrated baseline, which takes that out, pushes a transition row past 1. Lower the rates or the ratios."
        )
        return [Caveat(text, gravity=Gravity.GRAVE)]
    if np.allclose(icers["cost_change"], calibrated["cost_change"], rtol=_TIE_TOLERANCE, atol=0):
        return []
    both = _cost_on_both_baselines(icers, calibrated, _most_moved(icers, calibrated), inputs.currency)
    text = f"The costs depend on the baseline. {both} As published, they include the effect of sorting alone."
    return [Caveat(text, remedy="calibrate", gravity=Gravity.GRAVE)]


def _most_moved(published: Columns, calibrated: Columns) -> str:
    """The strategy whose cost calibration moves most. One that turns between a cost and a saving comes first."""
    shift = abs(calibrated["cost_change"] - published["cost_change"])
    turns = calibrated["cost_change"] * published["cost_change"] < 0
    row = np.lexsort((shift, turns))[-1]
    return str(published["choice"][row])
