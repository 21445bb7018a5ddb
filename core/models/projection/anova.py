"""Analysis of variance for a balanced factorial design, and Tukey's test."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import special

from core.base.arrays import Floats

RESIDUALS = "Residuals"

_SIGNIFICANCE_LEVEL = 0.05
# A residual sum of squares this small is only rounding, and leaves F undefined.
_NEGLIGIBLE_SUM_SQ = 1e-12
_LARGEST_CRITICAL_RANGE = 100.0
_BISECTIONS = 45
# The studentised range is integrated by Gauss-Legendre quadrature, within these bounds on its two variables.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(96)
_LARGEST_Z = 8.5
_CHI_SQUARED_TAIL = 1e-14

_Axes = tuple[int, ...]
"""A term of the model, as the axes of its factors. No axes means the grand mean."""


class Term(NamedTuple):
    """A row of the analysis: its degrees of freedom, sum of squares, F and p. The residuals have no F or p."""

    df: int
    sum_sq: float
    f: float = math.nan
    p: float = math.nan


class Contrast(NamedTuple):
    """The second level's mean minus the first's, with Tukey's 95% limits and p."""

    first: int
    second: int
    difference: float
    low: float
    high: float
    p: float


@dataclass(frozen=True)
class Anova:
    """A fitted analysis. `observed` and `fitted` have an axis for each factor, and a last one for the replicates."""

    observed: Floats
    fitted: Floats
    terms: dict[str, Term]
    """An interaction is named as in R, such as "background:cycle". The residuals come last."""

    def level_means(self, factor: int) -> Floats:
        """Return the mean at each level of the factor that is on this axis."""
        other_axes = tuple(axis for axis in range(self.observed.ndim) if axis != factor)
        return self.observed.mean(axis=other_axes)

    def tukey(self, factor: int) -> list[Contrast]:
        """Compare every pair of this factor's levels, by Tukey's honest significant difference.

        A level's mean has SE = √(residual mean square / observations a level). The limits are the difference ± q SE,
        where q is the studentised range's upper 5% point, and p is the chance of a range above |difference| / SE.
        """
        means = self.level_means(factor)
        levels = len(means)
        residuals = self.terms[RESIDUALS]
        mean_square = residuals.sum_sq / residuals.df
        standard_error = math.sqrt(mean_square * levels / self.observed.size)
        half_width = _critical_range(levels, residuals.df) * standard_error
        contrasts = []
        for first, second in combinations(range(levels), 2):
            difference = float(means[second] - means[first])
            p = range_tail(abs(difference) / standard_error, levels, residuals.df) if standard_error else math.nan
            contrasts.append(Contrast(first, second, difference, difference - half_width, difference + half_width, p))
        return contrasts


def analyse(observed: Floats, factors: Sequence[str], *, interactions: bool) -> Anova:
    """Fit the main effects and, if asked, all their interactions.

    `observed` has an axis for each factor, and a last one for the replicates. A term's sum of squares is its effect
    squared, summed over all observations. Its F is its mean square over that of the residuals.
    """
    highest_order = len(factors) if interactions else 1
    effects = _effects(observed, len(factors), highest_order)
    fitted = sum(effects.values(), np.zeros(observed.shape))
    del effects[()]

    df = {axes: _degrees_of_freedom(observed, axes) for axes in effects}
    residuals = Term(df=observed.size - 1 - sum(df.values()), sum_sq=float(((observed - fitted) ** 2).sum()))
    terms = {}
    for axes, effect in effects.items():
        name = ":".join(factors[axis] for axis in axes)
        sum_sq = float((effect**2).mean() * observed.size)
        terms[name] = _f_test(df[axes], sum_sq, residuals)
    terms[RESIDUALS] = residuals
    return Anova(observed, fitted, terms)


def _effects(observed: Floats, factor_count: int, highest_order: int) -> dict[_Axes, Floats]:
    """Return each term's effect: the means at its factors' levels, less the effects of the terms that it contains."""
    effects: dict[_Axes, Floats] = {(): observed.mean(keepdims=True)}
    for order in range(1, highest_order + 1):
        for axes in combinations(range(factor_count), order):
            other_axes = tuple(axis for axis in range(observed.ndim) if axis not in axes)
            means = observed.mean(axis=other_axes, keepdims=True)
            contained = [effect for lower_axes, effect in effects.items() if set(lower_axes) < set(axes)]
            effects[axes] = means - sum(contained)
    return effects


def _degrees_of_freedom(observed: Floats, axes: _Axes) -> int:
    return math.prod(observed.shape[axis] - 1 for axis in axes)


def _f_test(df: int, sum_sq: float, residuals: Term) -> Term:
    f = math.nan
    if residuals.sum_sq > _NEGLIGIBLE_SUM_SQ:
        f = (sum_sq / df) / (residuals.sum_sq / residuals.df)
    p = float(special.fdtrc(df, residuals.df, f))
    return Term(df, sum_sq, f, p)


def _critical_range(levels: int, df: int) -> float:
    """Return the upper 5% point of the studentised range, by bisection."""
    low = 0.0
    high = _LARGEST_CRITICAL_RANGE
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        if range_tail(middle, levels, df) > _SIGNIFICANCE_LEVEL:
            low = middle
        else:
            high = middle
    return high


def range_tail(q: float, levels: int, df: int) -> float:
    """Return the chance that the studentised range is above q, to about 1e-10.

    Let z be the largest of k = `levels` standard normal values, and s² be χ² / df. The range is within q s if all the
    others are above z − q s, so the chance is the mean over z and s of

        1 − (1 − Φ(z − q s) / Φ(z))^(k − 1)

    scipy.stats has this, but importing it would add a quarter to the whole experiment's time.
    """
    # Neither set of weights is normalised until the end, which saves working out the densities' constants.
    chi_squared_bounds = special.chdtri(df, [1 - _CHI_SQUARED_TAIL, _CHI_SQUARED_TAIL])
    lowest_log_s, highest_log_s = np.log(chi_squared_bounds / df) / 2
    log_s = lowest_log_s + (highest_log_s - lowest_log_s) * (_NODES + 1) / 2
    s_weights = _WEIGHTS * np.exp(df * (log_s - np.expm1(2 * log_s) / 2))

    z = _LARGEST_Z * _NODES
    below_z = special.ndtr(z)
    z_weights = _WEIGHTS * np.exp(-(z**2) / 2) * below_z ** (levels - 1)

    below_range = special.ndtr(z - q * np.exp(log_s)[:, None])
    all_within_range = (1 - below_range / below_z) ** (levels - 1)
    return float(s_weights @ (1 - all_within_range) @ z_weights / s_weights.sum() / z_weights.sum())
