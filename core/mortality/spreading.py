"""Spreading age bands' hazards smoothly over single ages. Each band keeps its total, so just as many survive it."""

from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats

_MOST_STEPS = 50
_TOLERANCE = 1e-10


def smoothed(first_age: int, widths: NDArray[np.int64], hazards: Floats) -> Floats:
    """The hazard at each single age, for consecutive bands with these widths in years and these mean hazards.

    Of all the curves that have each band's mean, it is the one whose logarithm bends least, so a Gompertz line comes
    back exactly. The first year of life, and a band that is blank, 0 or certain death, stay flat and break the curve.
    For a hazard that is flat in every band, use `np.repeat` instead.
    """
    yearly = hazards.repeat(widths)
    ends = np.cumsum(widths)
    starts = ends - widths
    is_infancy = (first_age + starts == 0) & (widths == 1)
    can_smooth = np.isfinite(hazards) & (hazards > 0) & ~is_infancy
    for is_smoothed, bands in groupby(range(len(hazards)), key=lambda band: can_smooth[band]):
        run = list(bands)
        if is_smoothed and len(run) > 1:
            ages = slice(starts[run[0]], ends[run[-1]])
            yearly[ages] = _smoothest_curve(widths[run], hazards[run])
    return yearly


def _smoothest_curve(widths: NDArray[np.int64], hazards: Floats) -> Floats:
    """The yearly hazards e^x that minimise Σ (second difference of x)², with Σ e^x fixed in each band.

    Each step linearises that constraint, and solves the resulting quadratic problem with Lagrange multipliers.
    """
    age_count = int(widths.sum())
    band_count = len(widths)
    band_of_age = np.arange(band_count).repeat(widths)
    is_in_band = band_of_age == np.arange(band_count)[:, None]  # By band, then age.
    second_differences = np.diff(np.eye(age_count), 2, axis=0)
    roughness = second_differences.T @ second_differences
    log_totals = np.log(hazards * widths)

    log_hazards = np.log(hazards).repeat(widths)
    for _ in range(_MOST_STEPS):
        # The gradient of each band's log total, which is each age's share of that total.
        gradients = is_in_band * np.exp(log_hazards)
        gradients /= gradients.sum(axis=1, keepdims=True)
        system = np.block([[roughness, gradients.T], [gradients, np.zeros((band_count, band_count))]])
        right_side = np.append(np.zeros(age_count), gradients @ log_hazards)
        step = np.linalg.solve(system, right_side)[:age_count] - log_hazards
        step_size = abs(step).max()
        # No log hazard moves by more than 1 in a step. Each band is then scaled back to its exact total.
        log_hazards = log_hazards + step / max(step_size, 1)
        shortfalls = log_totals - np.log(is_in_band @ np.exp(log_hazards))
        log_hazards += shortfalls.repeat(widths)
        if step_size < _TOLERANCE:
            break
    return np.exp(log_hazards)
