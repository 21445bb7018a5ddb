"""Deaths that are known only to lie between two times, as those rebuilt from a traced curve are.

With H the cumulative hazard, a death between the times l and r adds this to the log-likelihood:

    log(S(l) − S(r)) = −H(l) + log(1 − exp(−D)), where D = H(r) − H(l)

The first term is that of someone who is censored at l, so only the second is worked out here.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.models.projection.fitted.families import Derivatives, Family
from core.models.projection.trial.participants import Arm

# This is about five minutes. Over a shorter interval D would lose its digits, so the death counts as timed exactly.
_NARROWEST_YEARS = 1e-5


class Intervals(NamedTuple):
    """Intervals of time in ascending order, with the deaths in each."""

    start_years: Floats
    end_years: Floats
    deaths: Floats


class IntervalDeaths:
    """An arm's interval-censored deaths, grouped once for the arm and all of its resamples.

    `is_in_interval` says whose death is one of them. `alive_years` is how long the likelihood counts everyone alive.
    """

    def __init__(self, arm: Arm) -> None:
        last_alive = arm.years if arm.last_alive_years is None else arm.last_alive_years
        self.is_in_interval = arm.died & (arm.years - last_alive > _NARROWEST_YEARS)
        end_years, first, index, deaths = np.unique(
            arm.years[self.is_in_interval], return_index=True, return_inverse=True, return_counts=True
        )
        self._whole_arm = Intervals(last_alive[self.is_in_interval][first], end_years, deaths.astype(float))
        self._interval_index = np.zeros(len(arm), np.intp)
        self._interval_index[self.is_in_interval] = index
        self.alive_years = np.where(self.is_in_interval, last_alive, arm.years)
        self.alive_years[~arm.died] = self._censoring_years(arm.years[~arm.died])

    def _censoring_years(self, years: Floats) -> Floats:
        """Move each censoring that lies within an interval of several deaths back to the interval's start.

        Rebuilding spared those people the interval's deaths, so their time in it would lower the fitted hazard. A lone
        death is a true step of the curve, before which no one was spared.
        """
        start_years, end_years, deaths = self._whole_arm
        if not len(deaths):
            return years
        following = np.searchsorted(end_years, years, side="right").clip(max=len(deaths) - 1)
        is_within = (start_years[following] < years) & (years < end_years[following])
        return np.where(is_within & (deaths[following] > 1), start_years[following], years)

    def among(self, people: NDArray[np.intp] | None) -> Intervals:
        """Return the intervals in which any of these people die. None stands for the whole arm."""
        start_years, end_years, _ = self._whole_arm
        if people is None or not len(end_years):
            return self._whole_arm
        deaths = np.bincount(self._interval_index[people], weights=self.is_in_interval[people]).astype(float)
        used = np.flatnonzero(deaths)
        return Intervals(start_years[used], end_years[used], deaths[used])


def interval_derivatives(family: Family, a: float, b: float, intervals: Intervals) -> Derivatives:
    """Return Σ d f(D) with its derivatives, where f(D) = log(1 − exp(−D)) and d is an interval's deaths.

    They follow by the chain rule from f′ = 1 / (exp(D) − 1) and f″ = −f′ (1 + f′).
    """
    start_years, end_years, deaths = intervals
    differences = np.array(family.cumulative_derivatives(a, b, end_years))
    is_after_entry = start_years > 0
    differences[:, is_after_entry] -= np.array(family.cumulative_derivatives(a, b, start_years[is_after_entry]))
    hazard, by_a, by_b, by_aa, by_ab, by_bb = differences

    first_derivative = 1 / np.expm1(hazard)
    summed_first = deaths * first_derivative
    summed_negative_second = summed_first * (1 + first_derivative)
    return Derivatives(
        log_likelihood=float(deaths @ np.log(-np.expm1(-hazard))),
        gradient_a=float(summed_first @ by_a),
        gradient_b=float(summed_first @ by_b),
        negative_hessian_aa=float(summed_negative_second @ by_a**2 - summed_first @ by_aa),
        negative_hessian_ab=float(summed_negative_second @ (by_a * by_b) - summed_first @ by_ab),
        negative_hessian_bb=float(summed_negative_second @ by_b**2 - summed_first @ by_bb),
    )
