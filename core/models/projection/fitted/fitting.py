"""Fitting a family to one arm, by maximum likelihood."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.models.projection.fitted.families import FAMILY_BY_NAME, Derivatives, Family
from core.models.projection.fitted.intervals import IntervalDeaths, Intervals, interval_derivatives
from core.models.projection.trial.participants import DAYS_A_CALENDAR_YEAR, Arm

_MOST_STEPS = 50
_MOST_HALVINGS = 40
# The search ends when gradient · step is below this. That is twice the log-likelihood that is still to be gained.
_CONVERGENCE_TOLERANCE = 1e-9
# A relative difference that may be no more than rounding.
_ROUNDING_TOLERANCE = 1e-12
_HALF_A_DAY_IN_YEARS = 0.5 / DAYS_A_CALENDAR_YEAR
_FEWEST_DEATHS = 0.5
_FEWEST_PERSON_YEARS = 1e-9


class Fit(NamedTuple):
    """A fitted survival curve. `families.py` says what a and b mean in each family."""

    family: str
    a: float
    b: float
    log_likelihood: float

    @property
    def aic(self) -> float:
        """Akaike's information criterion is 2 k − 2 ℓ, for k parameters and the log-likelihood ℓ. Lower is better."""
        return 2 * FAMILY_BY_NAME[self.family].parameter_count - 2 * self.log_likelihood

    def cumulative_hazard(self, years: Floats) -> Floats:
        """Return the cumulative hazard at these times since entry."""
        return FAMILY_BY_NAME[self.family].cumulative_hazard(self.a, self.b, years)


class _Tally(NamedTuple):
    """The distinct times at which follow-up ends, with how many people end and how many of them die at each.

    Someone who dies within one of the `intervals` is also counted here, as ending alive at its start.
    """

    years: Floats
    people: Floats
    deaths: Floats
    intervals: Intervals

    @property
    def total_deaths(self) -> float:
        return float(self.deaths.sum() + self.intervals.deaths.sum())

    @property
    def person_years(self) -> float:
        """A death within an interval counts as halfway through it."""
        start_years, end_years, deaths = self.intervals
        return float(self.people @ self.years + deaths @ (end_years - start_years) / 2)

    def derivatives(self, family: Family, a: float, b: float) -> Derivatives:
        """Return the whole log-likelihood with its derivatives."""
        timed = family.derivatives(a, b, self.years, self.people, self.deaths)
        if not len(self.intervals.deaths):
            return timed
        return Derivatives(*np.add(timed, interval_derivatives(family, a, b, self.intervals)))


class Fitter:
    """Fits families to one arm or to resamples of it. The arm's times are grouped once, for all of those fits."""

    def __init__(self, arm: Arm) -> None:
        self._interval_deaths = IntervalDeaths(arm)
        years = self._interval_deaths.alive_years
        # Three families have no density at time 0, so a death on the day of entry is put half a day later.
        shortest_follow_up = float(years[years > 0].min(initial=math.inf))
        earliest = min(_HALF_A_DAY_IN_YEARS, shortest_follow_up)
        self._distinct_years, self._time_index = np.unique(np.maximum(years, earliest), return_inverse=True)
        self._died = arm.died & ~self._interval_deaths.is_in_interval
        # Someone who is censored at time 0 adds nothing to the likelihood.
        self._is_informative = (years > 0) | self._died

    def fit(self, family: str, people: NDArray[np.intp] | None = None, near: Fit | None = None) -> Fit | None:
        """Return the maximum-likelihood fit, or None if no one dies or the search does not converge.

        `people` are the indices of a resample; without them, the whole arm is fitted. The search starts from the fit
        `near` if there is one, and otherwise from a constant death rate.
        """
        tally = self._tally(people)
        if not tally.total_deaths or not tally.person_years:
            return None
        # Deaths that all lie in one interval say nothing of a shape. The search would drift off to a cliff.
        is_one_interval = len(tally.intervals.deaths) == 1 and not tally.deaths.any()
        if is_one_interval and FAMILY_BY_NAME[family].parameter_count > 1:
            return None
        if near:
            a = near.a
            b = near.b
        else:
            a = math.log(tally.total_deaths / tally.person_years)
            b = FAMILY_BY_NAME[family].starting_b
        with np.errstate(all="ignore"):  # A step too far is noticed by its likelihood, and halved.
            return _maximise(family, tally, a, b)

    def constant_rate(self, people: NDArray[np.intp]) -> Fit:
        """Return the exponential curve with these people's deaths a person-year, to stand in for a fit that fails.

        If none of them dies, half a death is counted.
        """
        tally = self._tally(people)
        deaths = max(tally.total_deaths, _FEWEST_DEATHS)
        person_years = max(tally.person_years, _FEWEST_PERSON_YEARS)
        return Fit("exponential", a=math.log(deaths / person_years), b=1, log_likelihood=math.nan)

    def _tally(self, people: NDArray[np.intp] | None) -> _Tally:
        chosen = np.s_[:] if people is None else people
        time_index = self._time_index[chosen]
        time_count = len(self._distinct_years)
        ending = np.bincount(time_index, weights=self._is_informative[chosen], minlength=time_count).astype(float)
        deaths = np.bincount(time_index, weights=self._died[chosen], minlength=time_count).astype(float)
        used = np.flatnonzero(ending)
        return _Tally(self._distinct_years[used], ending[used], deaths[used], self._interval_deaths.among(people))


def _maximise(family_name: str, tally: _Tally, a: float, b: float) -> Fit | None:
    """Run Newton's method from (a, b), halving any step that would lower the likelihood. Return None if it fails."""
    family = FAMILY_BY_NAME[family_name]
    current = tally.derivatives(family, a, b)
    for _ in range(_MOST_STEPS):
        step = _newton_step(current, family.parameter_count)
        if step is None:
            return None
        step_a, step_b = step
        if step_a * current.gradient_a + step_b * current.gradient_b < _CONVERGENCE_TOLERANCE:
            return Fit(family_name, float(a + step_a), float(b + step_b), float(current.log_likelihood))

        lowest_accepted = current.log_likelihood - _ROUNDING_TOLERANCE * abs(current.log_likelihood)
        for halvings in range(_MOST_HALVINGS):
            step_length = 0.5**halvings
            next_a = a + step_length * step_a
            next_b = b + step_length * step_b
            candidate = tally.derivatives(family, next_a, next_b)
            if candidate.log_likelihood >= lowest_accepted:
                break
        else:
            return None
        a = next_a
        b = next_b
        current = candidate
    return None


def _newton_step(derivatives: Derivatives, parameter_count: int) -> tuple[float, float] | None:
    """Solve negative Hessian × step = gradient for the step in a and b. Return None if the Hessian is singular."""
    gradient_a = derivatives.gradient_a
    gradient_b = derivatives.gradient_b
    aa = derivatives.negative_hessian_aa
    ab = derivatives.negative_hessian_ab
    bb = derivatives.negative_hessian_bb
    if parameter_count == 1:
        return gradient_a / aa, 0
    determinant = aa * bb - ab**2
    if not determinant > _ROUNDING_TOLERANCE * aa * bb:  # Written with `not`, so that NaN fails too.
        return None
    step_a = (bb * gradient_a - ab * gradient_b) / determinant
    step_b = (aa * gradient_b - ab * gradient_a) / determinant
    return step_a, step_b
