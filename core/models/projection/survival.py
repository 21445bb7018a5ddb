"""Kaplan-Meier curves and restricted means of a trial's own records. `endings.py` has those of simulations."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.models.projection.trial.participants import Z_95

# A difference in survival or in years that may be no more than rounding.
_ROUNDING_TOLERANCE = 1e-12


@dataclass(frozen=True)
class Curve:
    """One arm's Kaplan-Meier curve, at each time when someone dies. In the formulas, d of n at risk die then."""

    years: Floats
    at_risk: NDArray[np.intp]
    deaths: NDArray[np.intp]

    @property
    def survival(self) -> Floats:
        """The share alive just after each time is S = Π (1 − d / n)."""
        return np.cumprod(1 - self.deaths / self.at_risk, dtype=float)

    def at(self, years: Floats) -> Floats:
        """Return survival at any times. Deaths at exactly such a time have already happened."""
        return np.append(1, self.survival)[self._steps_by(years)]

    def standard_error(self, years: Floats) -> Floats:
        """Return the standard error of survival at these times, by Greenwood's formula S √(Σ d / (n (n − d)))."""
        sums = np.append(0, self._greenwood_terms().cumsum())
        return self.at(years) * np.sqrt(sums[self._steps_by(years)])

    def restricted_mean(self, horizon: float) -> tuple[float, float]:
        """Return the area under the curve up to the horizon, in years, and its variance Σ A² d / (n (n − d)).

        A is the area from each death time to the horizon.
        """
        is_within = self.years <= horizon
        widths = np.diff([0, *self.years[is_within], horizon])
        heights = np.append(1, self.survival[is_within])
        areas = widths * heights
        areas_to_horizon = np.cumsum(areas[::-1])[::-1]
        variance = areas_to_horizon[1:] ** 2 @ self._greenwood_terms()[is_within]
        return float(areas_to_horizon[0]), float(variance)

    def _steps_by(self, years: Floats) -> NDArray[np.intp]:
        """Return how many steps down the curve has taken by each of these times."""
        return np.searchsorted(self.years, years, side="right")

    def _greenwood_terms(self) -> Floats:
        """Return d / (n (n − d)) at each death time. A term with n = d is 0."""
        at_risk = self.at_risk.astype(float)
        denominators = at_risk * (at_risk - self.deaths)
        return np.divide(self.deaths, denominators, out=np.zeros(len(at_risk)), where=at_risk > self.deaths)


class Estimate(NamedTuple):
    """An estimate with its 95% limits and two-sided p-value. What is undefined is NaN."""

    estimate: float
    standard_error: float
    low: float
    high: float
    p: float


def kaplan_meier(years: Floats, died: NDArray[np.bool_]) -> Curve:
    """Return the curve of people who were followed for these times. Those who did not die are censored."""
    death_times, deaths = np.unique(years[died], return_counts=True)
    ended_before = np.searchsorted(np.sort(years), death_times)
    return Curve(death_times, len(years) - ended_before, deaths)


def median_follow_up(years: Floats, died: NDArray[np.bool_]) -> float:
    """Return the median of the reverse Kaplan-Meier curve, in which deaths are the censorings.

    It is NaN if that curve never falls to a half.
    """
    reverse = kaplan_meier(years, ~died)
    times_past_half = reverse.years[reverse.survival <= 0.5 + _ROUNDING_TOLERANCE]
    return float(times_past_half[0]) if len(times_past_half) else math.nan


def compare(treated: Curve, control: Curve, horizon: float) -> dict[str, Estimate]:
    """Return each arm's restricted mean in years, their difference and their ratios, as R's survRM2 does.

    An arm's time lost is the horizon less its restricted mean. A ratio's standard error is that of its log.
    """
    treated_mean, treated_variance = treated.restricted_mean(horizon)
    control_mean, control_variance = control.restricted_mean(horizon)
    treated_lost = horizon - treated_mean
    control_lost = horizon - control_mean
    return {
        "treated_years": _wald_estimate(treated_mean, treated_variance, is_tested=False),
        "control_years": _wald_estimate(control_mean, control_variance, is_tested=False),
        "difference_years": _wald_estimate(treated_mean - control_mean, treated_variance + control_variance),
        "ratio": _ratio_estimate(treated_mean, treated_variance, control_mean, control_variance),
        "time_lost_ratio": _ratio_estimate(treated_lost, treated_variance, control_lost, control_variance),
    }


def _wald_estimate(value: float, variance: float, *, is_tested: bool = True) -> Estimate:
    """Give a value the limits ± 1.96 SE and, if it is tested against 0, p = 2 Φ(−|value| / SE)."""
    standard_error = math.sqrt(variance)
    half_width = Z_95 * standard_error
    p = math.nan
    if is_tested and standard_error:
        p = math.erfc(abs(value) / standard_error / math.sqrt(2))
    return Estimate(value, standard_error, value - half_width, value + half_width, p)


def _ratio_estimate(treated: float, treated_variance: float, control: float, control_variance: float) -> Estimate:
    """Estimate x / y on the log scale. By the delta method, its log has the variance Var x / x² + Var y / y²."""
    if min(treated, control) < _ROUNDING_TOLERANCE:
        return Estimate(math.nan, math.nan, math.nan, math.nan, math.nan)
    log_variance = treated_variance / treated**2 + control_variance / control**2
    log = _wald_estimate(math.log(treated / control), log_variance)
    return Estimate(math.exp(log.estimate), log.standard_error, math.exp(log.low), math.exp(log.high), log.p)
