"""The trial's own result while it is well followed: up to the last time when a tenth of each arm is at risk.

Later, a few deaths among the last few people move a curve so far that they can decide the whole comparison.
"""

import math

import numpy as np

from core.base.arrays import Columns
from core.models.projection import numbers
from core.models.projection.survival import Curve
from core.models.projection.trial.participants import Trial

_ONE_IN = 10


def horizon_years(trial: Trial) -> float:
    """Return the last time at which at least a tenth of each arm is at risk."""
    by_arm = []
    for arm in trial.arms:
        fewest_at_risk = math.ceil(len(arm) / _ONE_IN)
        by_arm.append(float(np.sort(arm.years)[-fewest_at_risk]))
    return min(by_arm)


def comparison(trial: Trial, curves: list[Curve]) -> Columns | None:
    """Return the rows of `numbers.trial_alone` at that time, or None if nine tenths of an arm have no follow-up."""
    horizon = horizon_years(trial)
    return numbers.trial_alone(curves, horizon) if horizon else None


def summary(estimates: Columns) -> dict[str, float | None]:
    """Return the headline numbers of such rows, in days, with their horizon."""
    in_days = numbers.headline({"trial-alone": estimates})
    del in_days["gain_sd_days"]
    return {"horizon_years": float(estimates["horizon_years"][0]), **in_days}
