"""Cox's hazard ratio, with the arm as the only term, Efron's rule for ties and Wald's limits."""

import math

import numpy as np
from numpy.typing import NDArray

from core.models.projection.trial.participants import Z_95, Trial

_MOST_STEPS = 100


class Cox:
    def __init__(self, trial: Trial) -> None:
        self._arms = trial.arms
        self._times = np.unique(np.concatenate([arm.years[arm.died] for arm in trial.arms]))
        self._times_seen = [np.searchsorted(self._times, arm.years, side="right") for arm in trial.arms]

    def ratio(self, people: list[NDArray[np.intp]] | None = None) -> tuple[float, float, float]:
        """Treated over control, with its 95% interval, among everyone or among these of each arm.

        Of d deaths at one time, the k-th (from 0) has a risk set less k/d of those who die. With a treated and b
        controls in each risk set, the score is the treated deaths − Σ p, where p = a e^β / (a e^β + b), and the
        information is Σ p (1 − p). All three numbers are NaN if the ratio is 0 or infinite.
        """
        size, at_risk, dying = len(self._times) + 1, [], []
        for index, (arm, seen) in enumerate(zip(self._arms, self._times_seen, strict=True)):
            own = people[index] if people else np.s_[:]
            at_risk.append(len(arm.died[own]) - np.bincount(seen[own], minlength=size).cumsum()[:-1])
            dying.append(np.bincount(seen[own][arm.died[own]], minlength=size)[1:])
        tied = dying[0] + dying[1]
        time = np.repeat(np.arange(size - 1), tied)
        gone = (np.arange(len(time)) - (tied.cumsum() - tied)[time]) / tied[time]
        treated, control = (n[time] - gone * d[time] for n, d in zip(at_risk, dying, strict=True))
        deaths, log_ratio = int(dying[0].sum()), 0.0
        if np.count_nonzero(control == 0) < deaths < np.count_nonzero(treated):
            for _ in range(_MOST_STEPS):
                weighted = treated * math.exp(log_ratio)
                p = weighted / (weighted + control)
                information = float(p @ (1 - p))
                step = (deaths - float(p.sum())) / information
                log_ratio += min(max(step, -1), 1)
                if abs(step) < 1e-8:
                    reach = Z_95 / math.sqrt(information)
                    return math.exp(log_ratio), math.exp(log_ratio - reach), math.exp(log_ratio + reach)
        return math.nan, math.nan, math.nan
