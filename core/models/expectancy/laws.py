"""Baseline laws of mortality. A hazard ratio r is passed as log r, so that no product of ratios can overflow."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.base.arrays import Floats

# Above this, e^y is near overflow, and eight terms of the asymptotic series are exact to rounding.
_LARGE = 200.0
_SERIES_TERMS = 8


class Law(Protocol):
    """A law of mortality. Every method broadcasts over its arguments."""

    def log_hazard(self, age: ArrayLike) -> Floats:
        """The logarithm of the yearly hazard of death."""

    def cumulative(self, age: ArrayLike) -> Floats:
        """M(x), the cumulative hazard from the law's first age."""

    def expectancy(self, age: ArrayLike, log_ratio: ArrayLike) -> Floats:
        """Years left at age z under the ratio r: ∫ exp(−r (M(x) − M(z))) dx from z on."""

    def effective_age_change(self, age: ArrayLike, log_ratio: ArrayLike) -> Floats:
        """How much older someone without the ratio would be, to have the same hazard. NaN if undefined."""


def _scaled_gamma(s: float, log_y: Floats) -> Floats:
    """e^y Γ(s, y) for 0 ≤ s < 1, from log y. With s = 0 this is e^y E₁(y)."""
    y = np.exp(np.clip(log_y, -700, np.log(_LARGE)))
    if s == 0:
        direct = np.where(log_y < -700, -np.euler_gamma - log_y, np.exp(y) * special.exp1(y))
    else:
        direct = np.exp(y) * special.gammaincc(s, y) * special.gamma(s)
    asymptotic = _scaled_gamma_series(s, np.maximum(log_y, np.log(_LARGE)))
    return np.where(log_y > np.log(_LARGE), asymptotic, direct)


def _scaled_gamma_series(s: float, log_y: Floats) -> Floats:
    """e^y Γ(s, y) for large y: y^(s − 1) (1 + (s − 1)/y + (s − 1)(s − 2)/y² + …), summed by Horner's rule."""
    inverse_y = np.exp(-log_y)
    series = np.ones_like(log_y)
    for term in range(_SERIES_TERMS, 0, -1):
        series = 1 + (s - term) * inverse_y * series
    return np.exp((s - 1) * log_y) * series


def _bounded_exp(exponent: ArrayLike) -> Floats:
    return np.exp(np.minimum(exponent, 600))


@dataclass(frozen=True)
class Gompertz:
    """The law whose log hazard at age x is a + b x."""

    intercept: float
    slope: float

    def log_hazard(self, age: ArrayLike) -> Floats:
        return self.intercept + self.slope * np.asarray(age, dtype=float)

    def cumulative(self, age: ArrayLike) -> Floats:
        return _bounded_exp(self.log_hazard(age)) * -np.expm1(-self.slope * np.asarray(age)) / self.slope

    def expectancy(self, age: ArrayLike, log_ratio: ArrayLike) -> Floats:
        """With the hazard μ, this is e^y E₁(y) / b, where y = r μ(z) / b."""
        log_y = self.log_hazard(age) + np.asarray(log_ratio) - np.log(self.slope)
        return _scaled_gamma(0, log_y) / self.slope

    def effective_age_change(self, age: ArrayLike, log_ratio: ArrayLike) -> Floats:
        # The change is the same at every age. Adding zeros only broadcasts it over them.
        return np.asarray(log_ratio) / self.slope + np.zeros_like(age, dtype=float)


@dataclass(frozen=True)
class Weibull:
    """The law whose log hazard at age x is a + (k − 1) log x. `slope` is k − 1."""

    intercept: float
    slope: float

    def log_hazard(self, age: ArrayLike) -> Floats:
        return self.intercept + self.slope * np.log(np.maximum(age, 1e-300))

    def _log_cumulative(self, age: ArrayLike) -> Floats:
        shape = self.slope + 1
        return self.intercept + shape * np.log(np.maximum(age, 1e-300)) - np.log(shape)

    def cumulative(self, age: ArrayLike) -> Floats:
        return _bounded_exp(self._log_cumulative(age))

    def expectancy(self, age: ArrayLike, log_ratio: ArrayLike) -> Floats:
        """With r M(x) = λ x^k, this is e^y Γ(1/k, y) / (k λ^(1/k)), where y = r M(z)."""
        shape = self.slope + 1
        log_ratio = np.asarray(log_ratio)
        log_rate = self._log_cumulative(1) + log_ratio
        log_y = self._log_cumulative(age) + log_ratio
        return _scaled_gamma(1 / shape, log_y) * _bounded_exp(-log_rate / shape) / shape

    def effective_age_change(self, age: ArrayLike, log_ratio: ArrayLike) -> Floats:
        return np.asarray(age) * np.expm1(np.minimum(np.asarray(log_ratio) / self.slope, 600))


@dataclass(frozen=True)
class Tabulated:
    """A hazard that is constant within each year. The last carries on, and must be above zero. Ages are whole."""

    first_age: int
    hazards: Floats

    def _row(self, age: ArrayLike) -> np.ndarray:
        return np.minimum(np.asarray(age, dtype=int) - self.first_age, len(self.hazards) - 1)

    def log_hazard(self, age: ArrayLike) -> Floats:
        with np.errstate(divide="ignore"):
            return np.log(self.hazards[self._row(age)])

    def cumulative(self, age: ArrayLike) -> Floats:
        years = np.asarray(age, dtype=int) - self.first_age
        yearly = self.hazards[self._row(self.first_age + np.arange(years.max()))]
        return np.append(0, np.cumsum(yearly))[years]

    def expectancy(self, age: ArrayLike, log_ratio: ArrayLike) -> Floats:
        rows, ratios = np.broadcast_arrays(self._row(age), np.exp(log_ratio))
        distinct_ratios, ratio_columns = np.unique(ratios, return_inverse=True)
        hazards = np.maximum(np.outer(self.hazards, distinct_ratios), 1e-300)
        survival = np.exp(-hazards)
        # Start with the time lived within each year. Then add what its survivors have left, from the last year back.
        years_left = -np.expm1(-hazards) / hazards
        years_left[-1] = 1 / hazards[-1]
        for row in reversed(range(rows.min(), len(years_left) - 1)):
            years_left[row] += survival[row] * years_left[row + 1]
        return years_left[rows, ratio_columns.reshape(rows.shape)]

    def effective_age_change(self, age: ArrayLike, log_ratio: ArrayLike) -> Floats:
        return np.full(np.broadcast(age, log_ratio).shape, np.nan)
