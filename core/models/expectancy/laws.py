"""Baseline laws of mortality. A hazard ratio r is passed as log r, so that no product of ratios can overflow."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.base.arrays import Floats

# Above this, e^y is near overflow, and eight terms of the asymptotic series are exact to rounding.
_LARGE = 200.0


class Law(Protocol):
    """Every method broadcasts over its arguments."""

    def log_hazard(self, age: ArrayLike) -> Floats: ...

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
    log_large = np.maximum(log_y, np.log(_LARGE))
    inverse, series = np.exp(-log_large), np.ones_like(log_large)
    for term in range(8, 0, -1):
        series = 1 + (s - term) * inverse * series
    return np.where(log_y > np.log(_LARGE), np.exp((s - 1) * log_large) * series, direct)


def _bounded_exp(exponent: ArrayLike) -> Floats:
    return np.exp(np.minimum(exponent, 600))


@dataclass(frozen=True)
class Gompertz:
    """Log hazard a + b x."""

    intercept: float
    slope: float

    def log_hazard(self, age: ArrayLike) -> Floats:
        return self.intercept + self.slope * np.asarray(age, dtype=float)

    def cumulative(self, age: ArrayLike) -> Floats:
        return _bounded_exp(self.log_hazard(age)) * -np.expm1(-self.slope * np.asarray(age)) / self.slope

    def expectancy(self, age: ArrayLike, log_ratio: ArrayLike) -> Floats:
        return _scaled_gamma(0, self.log_hazard(age) + np.asarray(log_ratio) - np.log(self.slope)) / self.slope

    def effective_age_change(self, age: ArrayLike, log_ratio: ArrayLike) -> Floats:
        return np.asarray(log_ratio) / self.slope + np.zeros_like(age, dtype=float)


@dataclass(frozen=True)
class Weibull:
    """Log hazard a + (k − 1) log x. `slope` is k − 1."""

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
        shape, log_ratio = self.slope + 1, np.asarray(log_ratio)
        log_rate = self._log_cumulative(1) + log_ratio
        return _scaled_gamma(1 / shape, self._log_cumulative(age) + log_ratio) * _bounded_exp(-log_rate / shape) / shape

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
        distinct, which = np.unique(ratios, return_inverse=True)
        hazards = np.maximum(np.outer(self.hazards, distinct), 1e-300)
        # Each year's own time alive, and then what the survivors of it have left, from the last year back.
        left, surviving = -np.expm1(-hazards) / hazards, np.exp(-hazards)
        left[-1] = 1 / hazards[-1]
        for row in range(len(left) - 2, rows.min() - 1, -1):
            left[row] += surviving[row] * left[row + 1]
        return left[rows, which.reshape(rows.shape)]

    def effective_age_change(self, age: ArrayLike, log_ratio: ArrayLike) -> Floats:
        return np.full(np.broadcast(age, log_ratio).shape, np.nan)
