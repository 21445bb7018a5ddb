"""Smoothing a table's risks by Whittaker-Henderson graduation of the log hazard."""

import math
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.errors import UserError
from core.mortality import edits
from core.mortality.edits import Place
from core.mortality.table import Cause, Mortality, hazard, probability

_FEWEST_AGES = 3


def whittaker_henderson(values: Floats, weights: Floats, penalty: float) -> Floats:
    """Return the series z that minimises Σ weight × (value − z)² + penalty × Σ (second difference of z)².

    A straight line comes back unchanged. At least two of the weights must be positive.
    """
    second_differences = np.diff(np.eye(len(values)), 2, axis=0)
    roughness = second_differences.T @ second_differences
    return np.linalg.solve(np.diag(weights) + penalty * roughness, weights * values).astype(float)


def penalty_for(span_years: float) -> float:
    """Return the penalty λ that halves a wave of this length. Shorter waves all but vanish, and longer ones stay.

    A wave of length p is multiplied by 1 / (1 + λ (2 sin(π / p))⁴).
    """
    return (2 * math.sin(math.pi / span_years)) ** -4


def graduated(rows: Mortality, places: Collection[Place], penalty: float) -> Mortality:
    """Return the rows with the log hazard in these cells smoothed, each cause by itself and every age weighing alike.

    The first year of life and an open group belong to no curve, and a blank, 0 or 1 has no log hazard. Such cells
    stay as they are, and do not pull on the others.
    """
    values: dict[Place, float] = {}
    for cause in rows.columns:
        ages = [age for age, column in places if column == cause]
        is_smoothed = np.isin(rows.ages, ages) & _is_on_a_curve(rows, cause)
        if is_smoothed.sum() >= _FEWEST_AGES:
            values |= _graduated_column(rows, cause, is_smoothed, penalty)
    if not values:
        raise UserError(f"smoothing needs at least {_FEWEST_AGES} ages whose risks are above 0 and below 1.")
    return edits.with_values(rows, values)


def _is_on_a_curve(rows: Mortality, cause: Cause) -> NDArray[np.bool_]:
    risks = rows.risks(cause)
    is_open_group = (rows.ages == rows.last_age) & rows.ends_open
    return (risks > 0) & (risks < 1) & (rows.ages > 0) & ~is_open_group


def _graduated_column(
    rows: Mortality, cause: Cause, is_smoothed: NDArray[np.bool_], penalty: float
) -> dict[Place, float]:
    indices = np.flatnonzero(is_smoothed)
    log_hazards = np.zeros(len(is_smoothed))
    log_hazards[indices] = np.log(hazard(rows.risks(cause)[indices]))
    span = slice(indices[0], indices[-1] + 1)
    log_hazards[span] = whittaker_henderson(log_hazards[span], is_smoothed[span].astype(float), penalty)
    risks = probability(np.exp(log_hazards[indices]))
    return {(age, cause): risk for age, risk in zip(rows.ages[indices].tolist(), risks.tolist(), strict=True)}
