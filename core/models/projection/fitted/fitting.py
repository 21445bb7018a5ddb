"""Fitting a family to one arm, by maximum likelihood."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.models.projection.fitted.families import SHAPES, Slope
from core.models.projection.trial.participants import DAYS_A_CALENDAR_YEAR, Arm

_MOST_STEPS, _MOST_HALVINGS = 50, 40
# Twice the log-likelihood that is still to be gained.
_CLOSE_ENOUGH = 1e-9


class Fit(NamedTuple):
    family: str
    a: float
    b: float
    log_likelihood: float

    @property
    def aic(self) -> float:
        return 2 * SHAPES[self.family].parameters - 2 * self.log_likelihood

    def cumulative(self, years: Floats) -> Floats:
        return SHAPES[self.family].cumulative(self.a, self.b, years)


class Fitter:
    def __init__(self, arm: Arm) -> None:
        # Three families have no density at time 0, so a death on the day of entry is put half a day later.
        earliest = min(0.5 / DAYS_A_CALENDAR_YEAR, float(arm.years[arm.years > 0].min()))
        self._years, self._which = np.unique(np.maximum(arm.years, earliest), return_inverse=True)
        self._died, self._counts = arm.died, (arm.years > 0) | arm.died

    def fit(self, family: str, people: NDArray[np.intp] | None = None, near: Fit | None = None) -> Fit | None:
        """To everyone, or to these people, starting from a fit that is `near`. None if it does not converge."""
        years, ending, deaths = self._tally(people)
        if not deaths.any():
            return None
        shape = SHAPES[family]
        a, b = (near.a, near.b) if near else (math.log(deaths.sum() / (ending @ years)), shape.plain_b)
        with np.errstate(all="ignore"):  # A step too far is noticed by its likelihood, and halved.
            here = shape.slope(a, b, years, ending, deaths)
            for _ in range(_MOST_STEPS):
                if (step := _newton(here, shape.parameters)) is None:
                    return None
                if step[0] * here.a + step[1] * here.b < _CLOSE_ENOUGH:
                    return Fit(family, float(a + step[0]), float(b + step[1]), float(here.value))
                for length in (0.5**halvings for halvings in range(_MOST_HALVINGS)):
                    there = shape.slope(a + length * step[0], b + length * step[1], years, ending, deaths)
                    if there.value >= here.value - 1e-12 * abs(here.value):
                        break
                else:
                    return None
                a, b, here = a + length * step[0], b + length * step[1], there
        return None

    def constant_rate(self, people: NDArray[np.intp]) -> Fit:
        """What stands in for a fit that fails. Half a death stands in for none."""
        years, ending, deaths = self._tally(people)
        rate = max(float(deaths.sum()), 0.5) / max(float(ending @ years), 1e-9)
        return Fit("exponential", math.log(rate), 1, math.nan)

    def _tally(self, people: NDArray[np.intp] | None) -> tuple[Floats, Floats, Floats]:
        """The distinct times, and how many end and how many die at each."""
        own = np.s_[:] if people is None else people
        ending, deaths = (
            np.bincount(self._which[own], flags[own], len(self._years)).astype(float)
            for flags in (self._counts, self._died)
        )
        used = np.flatnonzero(ending)
        return self._years[used], ending[used], deaths[used]


def _newton(slope: Slope, parameters: int) -> tuple[float, float] | None:
    if parameters == 1:
        return slope.a / slope.aa, 0
    determinant = slope.aa * slope.bb - slope.ab**2
    if not determinant > 1e-12 * slope.aa * slope.bb:
        return None
    return (slope.bb * slope.a - slope.ab * slope.b) / determinant, (
        slope.aa * slope.b - slope.ab * slope.a
    ) / determinant
