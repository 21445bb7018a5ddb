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


class Term(NamedTuple):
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
    observed: Floats
    fitted: Floats
    terms: dict[str, Term]

    def level_means(self, factor: int) -> Floats:
        return self.observed.mean(axis=tuple(axis for axis in range(self.observed.ndim) if axis != factor))

    def tukey(self, factor: int) -> list[Contrast]:
        means, residuals = self.level_means(factor), self.terms[RESIDUALS]
        error = math.sqrt(residuals.sum_sq / residuals.df * len(means) / self.observed.size)
        low, high = 0.0, 100.0
        for _ in range(45):
            middle = (low + high) / 2
            low, high = (middle, high) if range_tail(middle, len(means), residuals.df) > 0.05 else (low, middle)
        contrasts = []
        for first, second in combinations(range(len(means)), 2):
            gap = float(means[second] - means[first])
            p = range_tail(abs(gap) / error, len(means), residuals.df) if error else math.nan
            contrasts.append(Contrast(first, second, gap, gap - high * error, gap + high * error, p))
        return contrasts


def analyse(observed: Floats, factors: Sequence[str], *, interactions: bool) -> Anova:
    """`observed` has an axis for each factor, and a last one for the replicates."""
    axes = range(len(factors))
    effects: dict[tuple[int, ...], Floats] = {(): observed.mean(keepdims=True)}
    for order in range(1, len(factors) + 1 if interactions else 2):
        for term in combinations(axes, order):
            means = observed.mean(axis=tuple(axis for axis in range(observed.ndim) if axis not in term), keepdims=True)
            effects[term] = means - sum(effect for lower, effect in effects.items() if set(lower) < set(term))
    fitted = sum(effects.values(), np.zeros(observed.shape))
    del effects[()]
    freedom = {term: math.prod(observed.shape[axis] - 1 for axis in term) for term in effects}
    residuals = Term(observed.size - 1 - sum(freedom.values()), float(((observed - fitted) ** 2).sum()))
    terms = {}
    for term, effect in effects.items():
        sum_sq = float((effect**2).mean() * observed.size)
        f = sum_sq / freedom[term] / (residuals.sum_sq / residuals.df) if residuals.sum_sq > 1e-12 else math.nan
        terms[":".join(factors[axis] for axis in term)] = Term(
            freedom[term], sum_sq, f, float(special.fdtrc(freedom[term], residuals.df, f))
        )
    return Anova(observed, fitted, {**terms, RESIDUALS: residuals})


_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(96)


def range_tail(q: float, levels: int, df: int) -> float:
    """P(studentised range > q), to about 1e-10.

    scipy.stats has this, but importing it would add a quarter to the whole experiment's time.
    """
    lowest, highest = np.log(special.chdtri(df, [1 - 1e-14, 1e-14]) / df) / 2
    log_s = lowest + (highest - lowest) * (_NODES + 1) / 2
    density = _WEIGHTS * np.exp(df * (log_s - np.expm1(2 * log_s) / 2))
    z = 8.5 * _NODES
    largest = _WEIGHTS * np.exp(-(z**2) / 2) * special.ndtr(z) ** (levels - 1)
    within = (1 - special.ndtr(z - q * np.exp(log_s)[:, None]) / special.ndtr(z)) ** (levels - 1)
    return float(density @ (1 - within) @ largest / density.sum() / largest.sum())
