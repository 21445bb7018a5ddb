"""A straight line that a few outlying points cannot pull far."""

import numpy as np

from core.base.arrays import Floats

_HUBER = 1.345
_MAD_TO_SD = 0.6745
_MOST_STEPS = 1000


def robust_line(x: Floats, y: Floats) -> tuple[float, float]:
    """Intercept and slope by Huber's M-estimator, as R's MASS::rlm: from least squares, rescaling each step."""
    weights, line = np.ones(len(x)), np.full(2, np.inf)
    for _ in range(_MOST_STEPS):
        previous, line = line, np.polyfit(x, y, 1, w=np.sqrt(weights))
        residuals = abs(y - np.polyval(line, x))
        scale = np.median(residuals) / _MAD_TO_SD
        if scale < 1e-12 or np.allclose(line, previous, rtol=1e-12, atol=1e-14):
            break
        weights = _HUBER * scale / np.maximum(residuals, _HUBER * scale)
    return float(line[1]), float(line[0])
