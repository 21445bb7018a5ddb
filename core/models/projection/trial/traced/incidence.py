"""Whether cumulative incidence is in per cent or in shares: 0.7 could be either."""

import numpy as np

from core.base.errors import UserError
from core.models.projection.trial.participants import ARMS
from core.models.projection.trial.traced.curves import TracedCurve
from core.models.projection.trial.tracing import AtRisk, Points, Scale, at_risk_in, is_incidence

_LARGEST_SHARE = 1.05
# A rise counts as a step of its own if it is this share of the curve's height, and of its length after the last.
_SMALLEST_RISE = 0.04
_SMALLEST_RUN = 0.02
# The evidence must be this many times, and this many people, beyond what a scale allows.
_MARGIN = 2


class UnknownScaleError(UserError):
    """The user must say whether cumulative incidence is in per cent or in shares."""


def incidence_scales(curves: dict[str, TracedCurve], at_risk: AtRisk, stated: Scale | None) -> dict[str, Scale]:
    """The scale of each arm whose curve rises. An arm whose own numbers leave it open takes the other's."""
    rising = {arm: curve for arm, curve in curves.items() if is_incidence(curve.points)}
    if stated:
        return dict.fromkeys(rising, stated)
    evident = {arm: _evident_scale(curve, at_risk_in(at_risk, ARMS.index(arm))) for arm, curve in rising.items()}
    either = next((scale for scale in evident.values() if scale), None)
    if either:
        return {arm: scale or either for arm, scale in evident.items()}
    if not rising:
        return {}
    highest = max(value for curve in rising.values() for _, value in curve.points)
    raise UnknownScaleError(
        f"cumulative incidence rises to {highest:.3g}. Is that {highest:.3g}%, or a share, and so "
        f"{100 * highest:.3g}%? Say which (--incidence percent, or --incidence share)."
    )


def _evident_scale(curve: TracedCurve, printed: list[tuple[float, int]]) -> Scale | None:
    highest = max(value for _, value in curve.points)
    if highest > _LARGEST_SHARE:
        return "percent"
    _, arm_size = printed[0]
    deaths_if_per_cent = arm_size * highest / 100
    can_be_per_cent = _step_count(curve.points) <= _MARGIN * deaths_if_per_cent + _MARGIN
    if curve.is_in_per_cent:
        # An axis may be labelled in per cent and yet have been calibrated from 0 to 1.
        return "percent" if can_be_per_cent else None
    can_be_share = _leaves_enough_alive(curve.points, printed)
    if can_be_share == can_be_per_cent:
        return None
    return "share" if can_be_share else "percent"


def _step_count(points: Points) -> int:
    """The number of steps that are too far apart to be noise. Each takes at least one death."""
    times, values = np.array(sorted(points)).T
    smallest_rise = _SMALLEST_RISE * values.max()
    smallest_run = _SMALLEST_RUN * times.max()
    steps = 0
    last_time = 0.0
    last_value = 0.0
    for time, value in zip(times.tolist(), values.tolist(), strict=True):
        if value > last_value + smallest_rise and time > last_time + smallest_run:
            steps += 1
            last_time = time
            last_value = value
    return steps


def _leaves_enough_alive(points: Points, printed: list[tuple[float, int]]) -> bool:
    """False if, read as shares, the curve has far more people dead than have left the numbers at risk."""
    times, values = np.array(sorted(points)).T
    _, arm_size = printed[0]
    for time, number in printed[1:]:
        earlier = values[times < time]
        if len(earlier) and arm_size * earlier[-1] > _MARGIN * (arm_size - number + _MARGIN):
            return False
    return True
