"""The REACH risk score for cardiovascular death: Wilson et al., Am J Med 2012.

The coefficients come from a secondary source, the R package estimateCVRisk.
"""

import math

import numpy as np

from core.base.arrays import Floats
from core.models.projection.trial.participants import Arm

PER_YEAR_OF_AGE = 0.04966
TERMS = {
    "smoker": ("Current smoker", 0.30925),
    "diabetes": ("Diabetes", 0.46141),
    "bmi_under_20": ("BMI under 20", 0.55132),
    "vascular_beds": ("Diseased vascular beds", 0.24928),
    "recent_event": ("Event in the past year", 0.26681),
    "heart_failure": ("Heart failure", 0.89976),
    "atrial_fibrillation": ("Atrial fibrillation", 0.42705),
    "statin": ("Statin", -0.22296),
    "aspirin": ("Aspirin", -0.17968),
    "eastern_europe_middle_east": ("Eastern Europe or Middle East", 0.25934),
    "japan_australia": ("Japan or Australia", -0.65524),
}
"""Each column's label and coefficient."""

_MALE = 0.24519
_MEAN_SCORE = 4.03317
_BASE_SURVIVAL = 0.97749
_MONTHS = 20


def hazard_at_entry(arm: Arm) -> Floats:
    """The yearly hazard −log(1 − risk) × 12/20, where the 20-month risk is 1 − 0.97749^exp(Σ βx − 4.03317).

    A term that is not known counts as 0, and vascular beds as 1.
    """
    score = _MALE * arm.is_male + PER_YEAR_OF_AGE * arm.age
    for name, (_, coefficient) in TERMS.items():
        if_unknown = 1.0 if name == "vascular_beds" else 0.0
        score = score + coefficient * arm.terms.get(name, if_unknown)
    return -math.log(_BASE_SURVIVAL) * np.exp(score - _MEAN_SCORE) * 12 / _MONTHS
