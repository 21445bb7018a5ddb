"""Five families of survival curve, with time t in years.

Each has two parameters a and b in which its log-likelihood is concave, so Newton's method finds the one maximum.
Four are a standard distribution of z = a + b log t. Gompertz's has the hazard exp(a + b t).

    Family          Cumulative hazard H
    exponential     exp(z), with b fixed at 1
    Weibull         exp(z)
    log-logistic    log(1 + exp(z))
    lognormal       −log Φ(−z), where Φ is the standard normal distribution function
    Gompertz        exp(a) (exp(b t) − 1) / b
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from core.base.arrays import Floats

Parameter = float | Floats
"""A value of a or b: one for everyone, or one for each person."""

# Certain death many times over, but far from overflowing.
_LARGEST_EXPONENT = 60
# Gompertz's formulas divide by b. This stands in for a b of 0, and gives their limit there.
_NEARLY_ZERO = 1e-100
# Below this size of b t, Gompertz's integrals lose their digits to cancellation, and only their series are accurate.
_SERIES_LIMIT = 1e-3


class Derivatives(NamedTuple):
    """The log-likelihood ℓ at one point (a, b), with its gradient and its negative Hessian (the observed information).

    For example, `gradient_a` is ∂ℓ/∂a, and `negative_hessian_ab` is −∂²ℓ/∂a∂b.
    """

    log_likelihood: float
    gradient_a: float
    gradient_b: float
    negative_hessian_aa: float
    negative_hessian_ab: float
    negative_hessian_bb: float


# For parameters outside a family's range. Every other point is better, so the search turns back.
_OUT_OF_RANGE = Derivatives(-math.inf, 0, 0, 0, 0, 0)


class CumulativeDerivatives(NamedTuple):
    """The cumulative hazard H at some times, with its derivatives. For example, `by_ab` is ∂²H/∂a∂b."""

    value: Floats
    by_a: Floats
    by_b: Floats
    by_aa: Floats
    by_ab: Floats
    by_bb: Floats


class Family(Protocol):
    """What fitting and simulating need to know about a family of survival curves."""

    @property
    def parameter_count(self) -> int:
        """The number of free parameters, which is 1 if b is fixed and otherwise 2."""

    @property
    def starting_b(self) -> float:
        """The value from which the search for b starts."""

    def cumulative_hazard(self, a: Parameter, b: Parameter, years: Floats) -> Floats:
        """Return the cumulative hazard H at these times. Survival is exp(−H)."""

    def years_at(self, a: Parameter, b: Parameter, cumulative: Floats) -> Floats:
        """Return the times at which H has these values. A time is infinite if H never gets that far."""

    def derivatives(self, a: float, b: float, years: Floats, people: Floats, deaths: Floats) -> Derivatives:
        """Return the log-likelihood of right-censored times, with its first two derivatives.

        At each time t in `years`, the follow-up of n `people` ends, d of them by death (`deaths`). With h the hazard,

            ℓ = Σ [d log h(t) − n H(t)]
        """

    def cumulative_derivatives(self, a: float, b: float, years: Floats) -> CumulativeDerivatives:
        """Return H with its first two derivatives in a and b, at times after 0."""


class _LogHazard(NamedTuple):
    """A standard distribution's log hazard g(z) = log(dH/dz), with its derivatives g′ and g″."""

    value: Floats
    first_derivative: Parameter
    second_derivative: Parameter


@dataclass(frozen=True)
class _OfLogTime:
    """A family in which z = a + b log t has a standard distribution: an accelerated failure time model."""

    standard_cumulative: Callable[[Floats], Floats]
    """This gives H from z."""
    standard_inverse: Callable[[Floats], Floats]
    """This gives z from H."""
    standard_log_hazard: Callable[[Floats, Floats], _LogHazard]
    """This takes both z and H, so that H is not worked out twice."""
    parameter_count: int = 2
    starting_b: float = 1

    def cumulative_hazard(self, a: Parameter, b: Parameter, years: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return self.standard_cumulative(a + b * np.log(years))

    def years_at(self, a: Parameter, b: Parameter, cumulative: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return _capped_exp((self.standard_inverse(cumulative) - a) / b)

    def derivatives(self, a: float, b: float, years: Floats, people: Floats, deaths: Floats) -> Derivatives:
        """The hazard in time is h(t) = exp(g(z)) b / t, so

            ℓ = Σ [d (g − log t) − n H] + log b Σ d

        One time's term has the gradient d g′ − n exp(g) in z, and the negative Hessian n exp(g) g′ − d g″. The chain
        rule, with ∂z/∂a = 1 and ∂z/∂b = log t, gives those in a and b.
        """
        if b <= 0:
            return _OUT_OF_RANGE
        log_years = np.log(years)
        total_deaths = float(deaths.sum())
        z = a + b * log_years
        cumulative = self.standard_cumulative(z)
        log_hazard = self.standard_log_hazard(z, cumulative)

        summed_hazard = people * np.exp(log_hazard.value)
        gradient_z = deaths * log_hazard.first_derivative - summed_hazard
        negative_hessian_z = summed_hazard * log_hazard.first_derivative - deaths * log_hazard.second_derivative
        log_likelihood = deaths @ (log_hazard.value - log_years) + total_deaths * math.log(b) - people @ cumulative
        return Derivatives(
            log_likelihood=float(log_likelihood),
            gradient_a=float(gradient_z.sum()),
            gradient_b=float(gradient_z @ log_years + total_deaths / b),
            negative_hessian_aa=float(negative_hessian_z.sum()),
            negative_hessian_ab=float(negative_hessian_z @ log_years),
            negative_hessian_bb=float(negative_hessian_z @ log_years**2 + total_deaths / b**2),
        )

    def cumulative_derivatives(self, a: float, b: float, years: Floats) -> CumulativeDerivatives:
        """In z, H has the derivatives exp(g) and exp(g) g′."""
        log_years = np.log(years)
        z = a + b * log_years
        cumulative = self.standard_cumulative(z)
        log_hazard = self.standard_log_hazard(z, cumulative)
        by_z = np.exp(log_hazard.value)
        by_zz = by_z * log_hazard.first_derivative
        return CumulativeDerivatives(cumulative, by_z, by_z * log_years, by_zz, by_zz * log_years, by_zz * log_years**2)


def _capped_exp(exponent: Parameter) -> Floats:
    return np.exp(np.minimum(exponent, _LARGEST_EXPONENT))


def _extreme_value_log_hazard(z: Floats, cumulative: Floats) -> _LogHazard:
    """With H = exp(z), g = z. This serves the Weibull and the exponential."""
    return _LogHazard(z, 1, 0)


def _logistic_cumulative(z: Floats) -> Floats:
    return np.log1p(_capped_exp(z))


def _logistic_inverse(cumulative: Floats) -> Floats:
    """Return z = log(exp(H) − 1), in a form that cannot overflow."""
    return cumulative + np.log(-np.expm1(-cumulative))


def _logistic_log_hazard(z: Floats, cumulative: Floats) -> _LogHazard:
    """With survival S = exp(−H): g = z − H, g′ = S and g″ = S (S − 1)."""
    survival = np.exp(-cumulative)
    return _LogHazard(z - cumulative, survival, survival * (survival - 1))


def _normal_cumulative(z: Floats) -> Floats:
    from scipy import special  # Slow to import, and only this family needs it.

    return -special.log_ndtr(-z)


def _normal_inverse(cumulative: Floats) -> Floats:
    from scipy import special

    return -special.ndtri_exp(-cumulative)


def _normal_log_hazard(z: Floats, cumulative: Floats) -> _LogHazard:
    """With the normal density φ and the hazard λ = exp(g): g = H + log φ(z), g′ = λ − z and g″ = λ (λ − z) − 1."""
    log_hazard = cumulative - z**2 / 2 - math.log(2 * math.pi) / 2
    hazard = np.exp(log_hazard)
    first_derivative = hazard - z
    return _LogHazard(log_hazard, first_derivative, hazard * first_derivative - 1)


class _Gompertz:
    """The family whose hazard is exp(a + b t). With b below 0 the hazard dies away, and some never die of it."""

    parameter_count = 2
    starting_b = 0.0

    def cumulative_hazard(self, a: Parameter, b: Parameter, years: Floats) -> Floats:
        b = np.where(b == 0, _NEARLY_ZERO, b)
        return np.exp(a) / b * np.expm1(np.minimum(b * years, _LARGEST_EXPONENT))

    def years_at(self, a: Parameter, b: Parameter, cumulative: Floats) -> Floats:
        """Return t = log(1 + H b exp(−a)) / b."""
        b = np.where(b == 0, _NEARLY_ZERO, b)
        with np.errstate(divide="ignore"):
            return np.log1p(np.maximum(cumulative * b * np.exp(-a), -1)) / b

    def derivatives(self, a: float, b: float, years: Floats, people: Floats, deaths: Floats) -> Derivatives:
        """Here ℓ = a Σ d + b Σ d t − Σ n H, where H = t exp(a) I₀(b t) and Iₖ is as in `_exponential_moments`.

        Differentiating H in a leaves it as it is. Differentiating it in b turns Iₖ into t Iₖ₊₁.
        """
        exponents = b * years
        if exponents.max(initial=0) >= _LARGEST_EXPONENT:
            return _OUT_OF_RANGE
        zeroth, first, second = _exponential_moments(exponents)
        weights = people * years * np.exp(a)
        total_cumulative = weights @ zeroth
        total_cumulative_by_b = weights @ (first * years)
        total_deaths = deaths.sum()
        total_death_years = deaths @ years
        return Derivatives(
            log_likelihood=a * total_deaths + b * total_death_years - total_cumulative,
            gradient_a=total_deaths - total_cumulative,
            gradient_b=total_death_years - total_cumulative_by_b,
            negative_hessian_aa=total_cumulative,
            negative_hessian_ab=total_cumulative_by_b,
            negative_hessian_bb=weights @ (second * years**2),
        )

    def cumulative_derivatives(self, a: float, b: float, years: Floats) -> CumulativeDerivatives:
        zeroth, first, second = _exponential_moments(b * years)
        weights = years * np.exp(a)
        cumulative = weights * zeroth
        by_b = weights * first * years
        return CumulativeDerivatives(cumulative, cumulative, by_b, cumulative, by_b, weights * second * years**2)


def _exponential_moments(x: Floats) -> tuple[Floats, Floats, Floats]:
    """Return Iₖ(x) = ∫ uᵏ exp(x u) du, over u from 0 to 1, for k = 0, 1 and 2.

    By parts, I₀ = (exp(x) − 1) / x and Iₖ = (exp(x) − k Iₖ₋₁) / x. Near x = 0, their Taylor series are used.
    """
    is_small = abs(x) < _SERIES_LIMIT
    divisor = np.where(is_small, 1, x)
    exp_x = np.exp(x)
    zeroth = np.where(is_small, 1 + x * (1 / 2 + x * (1 / 6 + x / 24)), (exp_x - 1) / divisor)
    first = np.where(is_small, 1 / 2 + x * (1 / 3 + x / 8), (exp_x - zeroth) / divisor)
    second = np.where(is_small, 1 / 3 + x / 4, (exp_x - 2 * first) / divisor)
    return zeroth, first, second


FAMILY_BY_NAME: dict[str, Family] = {
    "exponential": _OfLogTime(_capped_exp, np.log, _extreme_value_log_hazard, parameter_count=1),
    "weibull": _OfLogTime(_capped_exp, np.log, _extreme_value_log_hazard),
    "gompertz": _Gompertz(),
    "log-logistic": _OfLogTime(_logistic_cumulative, _logistic_inverse, _logistic_log_hazard),
    "lognormal": _OfLogTime(_normal_cumulative, _normal_inverse, _normal_log_hazard),
}
