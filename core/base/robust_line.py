"""A straight line that a few outlying points cannot pull far."""

import numpy as np

from core.base.arrays import Floats

_HUBER_THRESHOLD = 1.345
"""In standard deviations. A point further than this from the line gets less weight."""
_NORMAL_MAD = 0.6745
"""The median absolute deviation of the standard normal distribution."""
_NEGLIGIBLE_SCALE = 1e-12
_MOST_STEPS = 1000


def robust_line(x: Floats, y: Floats) -> tuple[float, float]:
    """The intercept and slope by Huber's M-estimator, as R's MASS::rlm finds them.

    It starts from least squares. Each step estimates the scale again from the median absolute residual, and weights
    each point by min(1, 1.345 × scale / |residual|).
    """
    weights = np.ones(len(x))
    coefficients = np.full(2, np.inf)
    for _ in range(_MOST_STEPS):
        previous = coefficients
        coefficients = np.polyfit(x, y, 1, w=np.sqrt(weights))
        residuals = abs(y - np.polyval(coefficients, x))
        scale = np.median(residuals) / _NORMAL_MAD
        if scale < _NEGLIGIBLE_SCALE or np.allclose(coefficients, previous, rtol=1e-12, atol=1e-14):
            break
        threshold = _HUBER_THRESHOLD * scale
        weights = threshold / np.maximum(residuals, threshold)
    slope, intercept = coefficients
    return float(intercept), float(slope)
