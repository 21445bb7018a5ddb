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

    The first axis has three solutions: with the treatment's ratios at their values, at their lower limits and at
    their upper limits. The second has the ages. The last has the groups, and then the whole population: for
    `untreated` with nobody treated, and for `treated` with everybody. Where limits were not given, they are NaN.
    """

    log_scale: float
    """The log of the hazard in an untreated group whose ratio is 1, over the population's hazard."""
    untreated: Floats
    treated: Floats
    as_prescribed: Floats
    """The whole population's, with those treated who are treated now. It has no axis of groups."""

    @property
    def gain(self) -> Floats:
        """The years that treatment adds."""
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
    """Solve several populations with equally many groups, each at one age. Together they cost little more than one."""
    lines = np.array([(law.intercept, law.slope) for law in laws])
    intercepts, slopes = lines.T[..., None, None, None]
    ages = np.broadcast_to(ages, len(laws))
    at_ages = np.broadcast_to(at_ages, len(laws))[:, None]
    return _separate(Gompertz(intercepts, slopes), groups, ages, at_ages)


def _separate(law: Law, populations: Sequence[RowSet], ages: np.ndarray, at_ages: np.ndarray) -> list[Separation]:
    """Every array here has the axes population, solution, age and group."""
    share = _group_values(populations, "share")
    share = share / _total(share)
    treated_now = _group_values(populations, "treated")
    group_ratios = _group_values(populations, "group_hr")
    treatment_ratios = _group_values(populations, "treatment_hr", "treatment_hr_low", "treatment_hr_high")
    # The estimate stands in for a limit that was not given, and that solution is blanked at the end.
    lacks_limits = np.isnan(treatment_ratios)
    treatment_ratios = np.where(lacks_limits, treatment_ratios[:, :1], treatment_ratios)

    # Each group counts as two parts. All the untreated parts come first, and then the treated.
    untreated_ratios = np.broadcast_to(group_ratios, treatment_ratios.shape)
    ratios = np.concatenate([untreated_ratios, group_ratios * treatment_ratios], axis=-1)
    weights = np.concatenate([share * (1 - treated_now), share * treated_now], axis=-1)
    scales = _scale(weights, ratios, law.cumulative(ages[:, None, None, None]))
    at_ages = at_ages[:, None, :, None]
    years = law.expectancy(at_ages, np.log(scales * ratios))
    cumulative = scales * ratios * law.cumulative(at_ages)

    untreated_years, treated_years = np.split(years, 2, axis=-1)
    untreated_cumulative, treated_cumulative = np.split(cumulative, 2, axis=-1)
    untreated = np.concatenate([untreated_years, _pooled(untreated_years, share, untreated_cumulative)], axis=-1)
    treated = np.concatenate([treated_years, _pooled(treated_years, share, treated_cumulative)], axis=-1)
    as_prescribed = _pooled(years, weights, cumulative)

    any_lacks_limits = lacks_limits.any(axis=-1, keepdims=True)
    is_unknown = np.concatenate([lacks_limits, any_lacks_limits], axis=-1)
    untreated = np.where(is_unknown, np.nan, untreated)
    treated = np.where(is_unknown, np.nan, treated)
    as_prescribed = np.where(any_lacks_limits, np.nan, as_prescribed)[..., 0]
    log_scales = np.log(scales[:, 0, 0, 0]).tolist()
    return [Separation(*fields) for fields in zip(log_scales, untreated, treated, as_prescribed, strict=True)]


def _group_values(populations: Sequence[RowSet], *keys: str) -> Floats:
    """The groups' values, with the axes population, key, age (of length 1) and group. A blank is NaN."""
    values = []
    for groups in populations:
        values.append([[group[key] for group in groups] for key in keys])
    return np.array(values, dtype=float)[:, :, None, :]


def _total(values: Floats) -> Floats:
    return values.sum(axis=-1, keepdims=True)


def _pooled(years: Floats, weights: Floats, cumulative: Floats) -> Floats:
    """The parts' mean life expectancy, with each weighted by its share of those still alive."""
    cumulative = np.where(weights > 0, cumulative, np.inf)
    # Measuring from the lowest cumulative hazard keeps the parts from all underflowing.
    alive = weights * np.exp(cumulative.min(axis=-1, keepdims=True) - cumulative)
    return _total(alive / _total(alive) * years)


def _scale(weights: Floats, ratios: Floats, cumulative: Floats) -> Floats:
    """For each row of ratios r, the scale c that gives the population's survival: Σ w exp(−c r M) = exp(−M).

    The log of that sum is convex and falling in c, and the answer for M = 0 lies below the root. From there
    Newton's method rises to the root without overshooting.
    """
    scale = 1 / _total(weights * ratios)
    cumulative = np.maximum(cumulative, 1e-100)
    # Measuring from the lowest ratio keeps the sum from underflowing.
    lowest_ratio = np.where(weights > 0, ratios, np.inf).min(axis=-1, keepdims=True)
    excess_ratios = np.maximum(ratios - lowest_ratio, 0)
    for _ in range(_MOST_STEPS):
        excess_cumulative = excess_ratios * scale * cumulative
        alive = weights * np.exp(-excess_cumulative)
        survival = _total(alive)
        # Near a survival of 1, its log is only accurate when taken from the difference.
        survival_minus_one = _total(weights * np.expm1(-excess_cumulative))
        log_survival = np.where(survival > 0.5, np.log1p(np.maximum(survival_minus_one, -0.5)), np.log(survival))
        residual = log_survival / cumulative - lowest_ratio * scale + 1
        step = residual * survival / _total(alive * ratios)
        scale = scale + step
        if (abs(step) <= 1e-11 * scale).all():
            break
    return scale
