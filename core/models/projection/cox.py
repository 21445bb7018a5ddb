"""Cox's hazard ratio, with the arm as the only term, Efron's rule for ties and Wald's limits."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.models.projection.trial.participants import Z_95, Trial

_MOST_STEPS = 100
# These two are steps in the log of the ratio.
_LONGEST_STEP = 1
_CONVERGENCE_TOLERANCE = 1e-8
_UNDEFINED = (math.nan, math.nan, math.nan)


class _Counts(NamedTuple):
    """One arm's numbers at each time when someone in the trial dies."""

    at_risk: NDArray[np.intp]
    deaths: NDArray[np.intp]


class Cox:
    """Fits Cox's model to a trial or to resamples of it. The times of death are sorted once, for all of those fits."""

    def __init__(self, trial: Trial) -> None:
        self._arms = trial.arms
        self._death_times = np.unique(np.concatenate([arm.years[arm.died] for arm in trial.arms]))
        # By arm and participant, this is the number of those times at which they are at risk.
        self._times_at_risk = [np.searchsorted(self._death_times, arm.years, side="right") for arm in trial.arms]

    def ratio(self, people: list[NDArray[np.intp]] | None = None) -> tuple[float, float, float]:
        """Return the hazard ratio, treated over control, and its lower and upper 95% limits.

        `people` has the indices of a resample of each arm; without it, everyone counts. All three numbers are NaN if
        the ratio is 0 or infinite.
        """
        treated = self._counts(0, people)
        control = self._counts(1, people)
        treated_at_risk, control_at_risk = _efron_risk_sets(treated, control)
        treated_deaths = int(treated.deaths.sum())
        # The ratio is finite and above 0 only if each arm has a death while someone in the other is at risk.
        if not np.count_nonzero(control_at_risk == 0) < treated_deaths < np.count_nonzero(treated_at_risk):
            return _UNDEFINED
        return _maximise_partial_likelihood(treated_deaths, treated_at_risk, control_at_risk)

    def _counts(self, arm: int, people: list[NDArray[np.intp]] | None) -> _Counts:
        chosen = people[arm] if people else np.s_[:]
        died = self._arms[arm].died[chosen]
        times_at_risk = self._times_at_risk[arm][chosen]
        bins = len(self._death_times) + 1
        ended_before = np.bincount(times_at_risk, minlength=bins).cumsum()[:-1]
        deaths = np.bincount(times_at_risk[died], minlength=bins)[1:]
        return _Counts(len(died) - ended_before, deaths)


def _efron_risk_sets(treated: _Counts, control: _Counts) -> tuple[Floats, Floats]:
    """Return the number of treated and the number of controls in each death's risk set.

    By Efron's rule, of d deaths at one time, the k-th (from 0) has a risk set less k/d of those who die then.
    """
    ties = treated.deaths + control.deaths
    time_of_death = np.repeat(np.arange(len(ties)), ties)
    earlier_deaths = ties.cumsum() - ties
    rank_among_ties = np.arange(len(time_of_death)) - earlier_deaths[time_of_death]
    share_removed = rank_among_ties / ties[time_of_death]
    return (
        treated.at_risk[time_of_death] - share_removed * treated.deaths[time_of_death],
        control.at_risk[time_of_death] - share_removed * control.deaths[time_of_death],
    )


def _maximise_partial_likelihood(
    treated_deaths: int, treated_at_risk: Floats, control_at_risk: Floats
) -> tuple[float, float, float]:
    """Find the log ratio β by Newton's method, and return exp(β) with its 95% limits.

    With a treated and b controls in a death's risk set, the chance that the death is a treated person's is
    p = a exp(β) / (a exp(β) + b). Summing over the deaths,

        gradient (the score) = treated deaths − Σ p
        negative Hessian (the information) = Σ p (1 − p)

    Wald's limits are exp(β ± 1.96 / √information).
    """
    log_ratio = 0.0
    for _ in range(_MOST_STEPS):
        treated_weight = treated_at_risk * math.exp(log_ratio)
        chance_treated = treated_weight / (treated_weight + control_at_risk)
        gradient = treated_deaths - float(chance_treated.sum())
        negative_hessian = float(chance_treated @ (1 - chance_treated))
        step = gradient / negative_hessian
        log_ratio += min(max(step, -_LONGEST_STEP), _LONGEST_STEP)
        if abs(step) < _CONVERGENCE_TOLERANCE:
            half_width = Z_95 / math.sqrt(negative_hessian)
            return math.exp(log_ratio), math.exp(log_ratio - half_width), math.exp(log_ratio + half_width)
    return _UNDEFINED
