"""Spreading age bands' hazards over single ages. Either way each band keeps its total, so as many survive it."""

from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats

_MOST_STEPS = 50


def smoothed(first_age: int, widths: NDArray[np.int64], hazards: Floats) -> Floats:
    """The yearly hazards whose logarithm bends least, among those with each band's mean. Steps are `np.repeat`.

    A Gompertz line comes back exactly. The first year of life, and a band that is blank, 0 or certain, stand apart.
    """
    yearly, starts = hazards.repeat(widths), np.cumsum(widths) - widths
    is_infancy = (first_age + starts == 0) & (widths == 1)
    joins = np.isfinite(hazards) & (hazards > 0) & ~is_infancy
    for is_run, members in groupby(range(len(hazards)), joins.__getitem__):
        run = list(members)
        if is_run and len(run) > 1:
            ages = slice(starts[run[0]], starts[run[-1]] + widths[run[-1]])
            yearly[ages] = _least_bent(widths[run], hazards[run])
    return yearly


def _least_bent(widths: NDArray[np.int64], hazards: Floats) -> Floats:
    """Minimise Σ (second difference of x)² with Σ e^x fixed in each band, linearising that condition at each step."""
    size, bands = int(widths.sum()), len(widths)
    inside = np.arange(bands).repeat(widths) == np.arange(bands)[:, None]
    bends = np.diff(np.eye(size), 2, axis=0)
    logs, totals = np.log(hazards).repeat(widths), np.log(hazards * widths)
    for _ in range(_MOST_STEPS):
        weights = inside * np.exp(logs)
        weights /= weights.sum(axis=1, keepdims=True)
        system = np.block([[bends.T @ bends, weights.T], [weights, np.zeros((bands, bands))]])
        step = np.linalg.solve(system, np.append(np.zeros(size), weights @ logs))[:size] - logs
        logs = logs + step / max(abs(step).max(), 1)
        logs += (totals - np.log(inside @ np.exp(logs))).repeat(widths)
        if abs(step).max() < 1e-10:
            break
    return np.exp(logs)
