"""Whether the background suits the trial. Where it does not, the projected gain is no answer."""

from typing import NamedTuple

import numpy as np

from core.base.arrays import Columns, Floats
from core.models.projection.inputs import ProjectionInputs
from core.models.projection.survival import Curve
from core.models.projection.trial.participants import ARMS, Z_95, Trial

FITS = (0.5, 2)
"""The range of observed over expected deaths in which a background is taken to fit."""
LARGEST_LIFELONG_RATIO = 10

# Pocock, Clayton and Altman (Lancet 2002) advise ending a plot when 10 to 20% are left.
_FEW = 0.1
# A small trial's band is so wide that a projection could double its survival within it.
_WIDEST_BAND = 0.1


class Departure(NamedTuple):
    """Where a projected curve is furthest outside the observed one's band."""

    arm: str
    years: float
    observed: float
    projected: float


def is_off(fit: float | None) -> bool:
    return fit is None or not FITS[0] <= fit <= FITS[1]


def is_unsuited(inputs: ProjectionInputs, trial: Trial, fit: float | None) -> bool:
    if not inputs.years or trial.is_synthetic or inputs.background == "fitted":
        return False
    return is_off(fit) or inputs.background_ratio > LARGEST_LIFELONG_RATIO


def has_enough(at_risk: Floats) -> np.ndarray:
    """The times at which enough of an arm are left for its curve to mean much. The first time is 0."""
    return at_risk >= _FEW * at_risk[0]


def departure(curves: list[Curve], survival: Columns) -> Departure | None:
    """The band is Greenwood's 95% interval, but no narrower than 3 of those at risk and no wider than 10 points."""
    years, found = survival["years"], []
    for arm, curve in zip(ARMS, curves, strict=True):
        at_risk, projected = (survival[f"{arm}_{name}"] for name in ("at_risk_in_trial", "projected"))
        observed = curve.at(years)
        band = np.maximum(Z_95 * curve.standard_error(years), 3 / np.maximum(at_risk, 1))
        excess = np.where(has_enough(at_risk), abs(projected - observed) - np.minimum(band, _WIDEST_BAND), 0)
        if excess[worst := excess.argmax()] > 0:
            found.append((excess[worst], Departure(arm, years[worst], observed[worst], projected[worst])))
    return max(found)[1] if found else None
