"""Separating a population's mortality into its risk groups, each with and without treatment."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.base.arrays import Floats
from core.frame.rows import RowSet
from core.models.expectancy.laws import Gompertz, Law

_MOST_STEPS = 200


@dataclass(frozen=True)
class Separation:
    """Life expectancies in years.

    The first axis has the treatment's ratios at their values, at their lower limits and at their upper limits.
    The second has the ages. The last has the groups, and then the whole population: for `untreated` with
    nobody treated, and for `treated` with everybody. Where limits were not given, they are NaN.
    """

    log_scale: float
    untreated: Floats
    treated: Floats
    as_prescribed: Floats

    @property
    def gain(self) -> Floats:
        return self.treated - self.untreated


def with_limits(values: Floats) -> tuple[Floats, Floats, Floats]:
    """The estimate, and the lower and upper of the two other solutions."""
    return values[0], np.minimum(values[1], values[2]), np.maximum(values[1], values[2])


def separate(law: Law, groups: RowSet, age: int, at_ages: ArrayLike) -> Separation:
    """Solve at `age`, and give life expectancies at `at_ages`."""
    return _separate(law, [groups], np.array([age]), np.atleast_1d(at_ages)[None])[0]


def separate_many(
    laws: Sequence[Gompertz], groups: Sequence[RowSet], ages: ArrayLike, at_ages: ArrayLike
) -> list[Separation]:
    """Several populations with equally many groups, each at one age. Together they cost little more than one."""
    lines = np.array([(law.intercept, law.slope) for law in laws]).T[..., None, None, None]
    at_ages = np.broadcast_to(at_ages, len(laws))[:, None]
    return _separate(Gompertz(*lines), groups, np.broadcast_to(ages, len(laws)), at_ages)


def _separate(law: Law, populations: Sequence[RowSet], ages: np.ndarray, at_ages: np.ndarray) -> list[Separation]:
    """The axes here are population, solution, age and group."""
    keys = ("share", "treated", "group_hr", "treatment_hr", "treatment_hr_low", "treatment_hr_high")
    numbers = np.array([[[group[key] for group in groups] for key in keys] for groups in populations], dtype=float)
    share, now_treated, own, effects = np.split(numbers[:, :, None, :], [1, 2, 3], axis=1)
    share = share / share.sum(axis=-1, keepdims=True)
    lacks_limits = np.isnan(effects)
    effects = np.where(lacks_limits, effects[:, :1], effects)

    # Each group counts as two parts: its untreated people, then its treated.
    ratios = np.concatenate([np.broadcast_to(own, effects.shape), own * effects], axis=-1)
    weights = np.concatenate([share * (1 - now_treated), share * now_treated], axis=-1)
    scales = _scale(weights, ratios, law.cumulative(ages[:, None, None, None]))
    years = law.expectancy(at_ages[:, None, :, None], np.log(scales * ratios))
    cumulative = scales * ratios * law.cumulative(at_ages[:, None, :, None])

    unknown = np.where(np.concatenate([lacks_limits, lacks_limits.any(axis=-1, keepdims=True)], axis=-1), np.nan, 1)
    untreated, treated = (
        np.concatenate([left, _total(_among_survivors(share, lost) * left)], axis=-1) * unknown
        for left, lost in zip(np.split(years, 2, axis=-1), np.split(cumulative, 2, axis=-1), strict=True)
    )
    as_prescribed = (_among_survivors(weights, cumulative) * years).sum(axis=-1) * unknown[..., -1]
    return list(map(Separation, np.log(scales[:, 0, 0, 0]).tolist(), untreated, treated, as_prescribed))


def _total(values: Floats) -> Floats:
    return values.sum(axis=-1, keepdims=True)


def _among_survivors(weights: Floats, cumulative: Floats) -> Floats:
    """Each part's share of those still alive. Measuring from the hardiest part keeps them all from underflowing."""
    cumulative = np.where(weights > 0, cumulative, np.inf)
    alive = weights * np.exp(cumulative.min(axis=-1, keepdims=True) - cumulative)
    return alive / _total(alive)


def _scale(weights: Floats, ratios: Floats, cumulative: Floats) -> Floats:
    """For each row of ratios r, the c with Σ w exp(−c r M) = exp(−M).

    The log of that sum is convex and falling in c, and the answer for M = 0 lies below the root. From there
    Newton's method rises to the root without overshooting.
    """
    scale = 1 / _total(weights * ratios)
    cumulative = np.maximum(cumulative, 1e-100)
    # Measuring from the lowest ratio keeps the sum from underflowing.
    lowest = np.where(weights > 0, ratios, np.inf).min(axis=-1, keepdims=True)
    above = np.maximum(ratios - lowest, 0)
    for _ in range(_MOST_STEPS):
        excess = above * scale * cumulative
        alive = weights * np.exp(-excess)
        total, lost = _total(alive), _total(weights * np.expm1(-excess))
        log_total = np.where(total > 0.5, np.log1p(np.maximum(lost, -0.5)), np.log(total))
        step = (log_total / cumulative - lowest * scale + 1) * total / _total(alive * ratios)
        scale = scale + step
        if (abs(step) <= 1e-11 * scale).all():
            break
    return scale
