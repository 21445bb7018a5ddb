"""Five families of survival curve, with time t in years.

Each has two parameters a and b in which its log-likelihood is concave, so Newton's method finds the one maximum.
Four are a standard distribution of z = a + b log t. Gompertz's has the hazard exp(a + b t).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from core.base.arrays import Floats

Parameter = float | Floats

# Certain death many times over, but far from overflowing.
_LARGEST_EXPONENT = 60


class Slope(NamedTuple):
    """The log-likelihood, its gradient in a and b, and minus its second derivatives."""

    value: float
    a: float
    b: float
    aa: float
    ab: float
    bb: float


class Family(Protocol):
    @property
    def parameters(self) -> int: ...

    @property
    def plain_b(self) -> float:
        """Where the search for b starts."""

    def cumulative(self, a: Parameter, b: Parameter, years: Floats) -> Floats:
        """The cumulative hazard H."""

    def years_at(self, a: Parameter, b: Parameter, cumulative: Floats) -> Floats:
        """H's inverse. It is infinite where H never gets that far."""

    def slope(self, a: float, b: float, years: Floats, people: Floats, deaths: Floats) -> Slope:
        """Of Σ deaths × log h(t) − people × H(t), where that many people end at each time, and that many die."""


def _exp(x: Parameter) -> Floats:
    return np.exp(np.minimum(x, _LARGEST_EXPONENT))


@dataclass(frozen=True)
class _OfLogTime:
    standard: Callable[[Floats], Floats]
    """H as a function of z."""
    inverse: Callable[[Floats], Floats]
    hazard: Callable[[Floats, Floats], tuple[Floats, Parameter, Parameter]]
    """From z and H: the log of H's derivative in z, and that log's first two derivatives."""
    parameters: int = 2
    plain_b: float = 1

    def cumulative(self, a: Parameter, b: Parameter, years: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return self.standard(a + b * np.log(years))

    def years_at(self, a: Parameter, b: Parameter, cumulative: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return _exp((self.inverse(cumulative) - a) / b)

    def slope(self, a: float, b: float, years: Floats, people: Floats, deaths: Floats) -> Slope:
        if b <= 0:
            return Slope(-math.inf, 0, 0, 0, 0, 0)
        x, died = np.log(years), float(deaths.sum())
        z = a + b * x
        cumulative = self.standard(z)
        log_hazard, first, second = self.hazard(z, cumulative)
        dying = people * np.exp(log_hazard)
        rise, bend = deaths * first - dying, dying * first - deaths * second
        value = deaths @ (log_hazard - x) + died * math.log(b) - people @ cumulative
        terms = value, rise.sum(), rise @ x + died / b, bend.sum(), bend @ x, bend @ x**2 + died / b**2
        return Slope(*map(float, terms))


def _logistic_hazard(z: Floats, cumulative: Floats) -> tuple[Floats, Floats, Floats]:
    alive = np.exp(-cumulative)
    return z - cumulative, alive, alive * (alive - 1)


def _normal(z: Floats) -> Floats:
    from scipy import special  # Slow to import, and only this family needs it.

    return -special.log_ndtr(-z)


def _normal_inverse(cumulative: Floats) -> Floats:
    from scipy import special

    return -special.ndtri_exp(-cumulative)


def _normal_hazard(z: Floats, cumulative: Floats) -> tuple[Floats, Floats, Floats]:
    log_hazard = cumulative - z**2 / 2 - math.log(2 * math.pi) / 2
    hazard = np.exp(log_hazard)
    return log_hazard, hazard - z, hazard * (hazard - z) - 1


class _Gompertz:
    """With b below 0 the hazard dies away, and some never die of it."""

    parameters, plain_b = 2, 0.0

    def cumulative(self, a: Parameter, b: Parameter, years: Floats) -> Floats:
        b = np.where(b == 0, 1e-100, b)
        return np.exp(a) / b * np.expm1(np.minimum(b * years, _LARGEST_EXPONENT))

    def years_at(self, a: Parameter, b: Parameter, cumulative: Floats) -> Floats:
        b = np.where(b == 0, 1e-100, b)
        with np.errstate(divide="ignore"):
            return np.log1p(np.maximum(cumulative * b * np.exp(-a), -1)) / b

    def slope(self, a: float, b: float, years: Floats, people: Floats, deaths: Floats) -> Slope:
        x = b * years
        if x.max() >= _LARGEST_EXPONENT:
            return Slope(-math.inf, 0, 0, 0, 0, 0)
        # The integrals of u^k exp(x u) from 0 to 1, for k = 0, 1 and 2. Near x = 0 only their series are accurate.
        is_small = abs(x) < 1e-3
        safe = np.where(is_small, 1, x)
        grown = np.exp(x)
        zeroth = np.where(is_small, 1 + x * (1 / 2 + x * (1 / 6 + x / 24)), (grown - 1) / safe)
        first = np.where(is_small, 1 / 2 + x * (1 / 3 + x / 8), (grown - zeroth) / safe)
        second = np.where(is_small, 1 / 3 + x / 4, (grown - 2 * first) / safe)
        exposed = people * years * np.exp(a)
        aa, ab, bb = exposed @ zeroth, exposed @ (first * years), exposed @ (second * years**2)
        died, timed = deaths.sum(), deaths @ years
        return Slope(a * died + b * timed - aa, died - aa, timed - ab, aa, ab, bb)


SHAPES: dict[str, Family] = {
    "exponential": _OfLogTime(_exp, np.log, lambda z, _: (z, 1, 0), parameters=1),
    "weibull": _OfLogTime(_exp, np.log, lambda z, _: (z, 1, 0)),
    "gompertz": _Gompertz(),
    "log-logistic": _OfLogTime(lambda z: np.log1p(_exp(z)), lambda h: h + np.log(-np.expm1(-h)), _logistic_hazard),
    "lognormal": _OfLogTime(_normal, _normal_inverse, _normal_hazard),
}
