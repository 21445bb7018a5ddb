"""Whether the background suits the trial. Where it does not, the projected gain is no answer.

The test is `observed_over_expected`: the control arm's deaths in the trial, over those that the background predicts.
It is a standardised mortality ratio, and is None if the background predicts no deaths.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Columns, Floats
from core.models.projection.inputs import ProjectionInputs
from core.models.projection.survival import Curve
from core.models.projection.trial.participants import ARMS, DAYS_A_CALENDAR_YEAR, Z_95, Trial

SUITED_RANGE = (0.5, 2)
"""A background is taken to suit the trial if observed over expected deaths are within this range."""
LARGEST_LIFELONG_RATIO = 10
"""A background ratio above this is unlikely to hold for life."""

# Pocock, Clayton and Altman (Lancet 2002) advise ending a plot when 10 to 20% are left.
_SMALLEST_SHARE_AT_RISK = 0.1
# Greenwood's interval has no width before the first death, so the band always allows for this many people.
_FEWEST_PEOPLE_IN_HALF_WIDTH = 3
# A small trial's band is so wide that a projection could double its survival within it.
_LARGEST_HALF_WIDTH = 0.1
# A projected gain is called biased only if it misses the trial's own by this share of it, and by this many days.
_SMALLEST_BIAS_SHARE = 0.1
_SMALLEST_BIAS_DAYS = 1


class Departure(NamedTuple):
    """Where a projected curve is furthest outside the observed one's band, with the survival of each at that time."""

    arm: str
    years: float
    observed: float
    projected: float


class GainsInTrial(NamedTuple):
    """The trial's own gain and the projection's, both over the years for which the trial is well followed."""

    years: float
    observed_days: float
    projected_days: float

    @property
    def bias(self) -> str:
        """This is "understated" or "overstated", or empty if the projection's gain is close to the trial's."""
        error_days = self.projected_days - self.observed_days
        if abs(error_days) < max(_SMALLEST_BIAS_SHARE * abs(self.observed_days), _SMALLEST_BIAS_DAYS):
            return ""
        return "understated" if error_days < 0 else "overstated"


def gains_in_trial(curves: list[Curve], survival: Columns, well_followed_years: float) -> GainsInTrial:
    """Return both gains up to that time, or up to the horizon if that is sooner.

    One arm's departure cannot give the direction of the bias, since the other arm may stray further the same way.
    """
    times = survival["years"]
    years = min(well_followed_years, float(times[-1]))
    treated_mean, control_mean = (curve.restricted_mean(years)[0] for curve in curves)
    within = np.append(times[times < years], years)
    difference = np.interp(within, times, survival["treated_projected"] - survival["control_projected"])
    projected_gain = float(np.trapezoid(difference, within))
    observed_gain = treated_mean - control_mean
    return GainsInTrial(years, observed_gain * DAYS_A_CALENDAR_YEAR, projected_gain * DAYS_A_CALENDAR_YEAR)


def is_outside_suited_range(observed_over_expected: float | None) -> bool:
    """Return True if the control arm had far more or far fewer deaths than expected, or if none were expected."""
    if observed_over_expected is None:
        return True
    lowest, highest = SUITED_RANGE
    return not lowest <= observed_over_expected <= highest


def is_unsuited(inputs: ProjectionInputs, trial: Trial, observed_over_expected: float | None) -> bool:
    """Return True if the projected gain must be withheld. It never is for the synthetic cohort or a fitted curve."""
    if not inputs.years or trial.is_synthetic or inputs.background == "fitted":
        return False
    return is_outside_suited_range(observed_over_expected) or inputs.background_ratio > LARGEST_LIFELONG_RATIO


def has_enough_at_risk(at_risk: Floats) -> NDArray[np.bool_]:
    """Return whether, at each time, enough of an arm are left for its curve to mean much. The first time must be 0."""
    return at_risk >= _SMALLEST_SHARE_AT_RISK * at_risk[0]


def departure(curves: list[Curve], survival: Columns) -> Departure | None:
    """Return the largest departure in either arm, or None if both projected curves stay within their bands."""
    years = survival["years"]
    candidates = []
    for arm, curve in zip(ARMS, curves, strict=True):
        at_risk = survival[f"{arm}_at_risk_in_trial"]
        projected = survival[f"{arm}_projected"]
        observed = curve.at(years)
        excess = abs(projected - observed) - _band_half_width(curve, years, at_risk)
        excess = np.where(has_enough_at_risk(at_risk), excess, 0)
        worst = excess.argmax()
        if excess[worst] > 0:
            candidates.append((excess[worst], Departure(arm, years[worst], observed[worst], projected[worst])))
    if not candidates:
        return None
    _, largest = max(candidates)
    return largest


def _band_half_width(curve: Curve, years: Floats, at_risk: Floats) -> Floats:
    """Return the half-width of Greenwood's 95% interval, but at least 3 of those at risk and at most 10 points."""
    greenwood = Z_95 * curve.standard_error(years)
    smallest = _FEWEST_PEOPLE_IN_HALF_WIDTH / np.maximum(at_risk, 1)
    return np.minimum(np.maximum(greenwood, smallest), _LARGEST_HALF_WIDTH)
