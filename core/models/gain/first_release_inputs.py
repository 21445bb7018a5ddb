"""The inputs that Lifespan gain keeps because the first release offered them: measurements and named treatments.

Their flags and JSON keys work as they did. The window shows them only for a study that holds them, since they would
give a patient a second answer beside the Consultation's.
"""

import math
from dataclasses import replace

from core.frame.specs import ADVANCED, YES_OR_NO, Choice, Needs, Number, Values
from core.models.gain.measurements import CHOLESTEROL_UNITS, Cholesterol
from core.models.gain.treatments import Treatments

MEASUREMENTS = ("systolic", "cholesterol", "smoker")
MEANT_FOR_AGES = (40, 70)
"""The youngest and the oldest age for which a risk from measurements is meant."""

_LOG_RATIO_PER_MMHG = 0.018
_LOG_RATIO_PER_MMOL = 0.24
_SMOKING_RATIO = math.exp(0.71)


def is_measured(values: Values) -> bool:
    """True when any measurement is given. The measurements then take the place of a typed risk."""
    return any(values[name] is not None for name in MEASUREMENTS)


def risk_multiple(values: Values) -> float:
    """The multiple of the table's cardiovascular risk that these measurements give.

    It is exp(0.018 Δ systolic + 0.24 Δ cholesterol) × (k for a smoker, else 1) / (1 + share who smoke × (k − 1)),
    where k = e^0.71 and each Δ is from the average person. A measurement that is not given contributes a factor of 1.
    The coefficients are SCORE's for coronary death (Conroy et al., Eur Heart J 2003;24:987-1003).
    """
    multiple = 1.0
    if values["systolic"] is not None:
        multiple *= math.exp(_LOG_RATIO_PER_MMHG * (values["systolic"] - values["average_systolic"]))
    if values["cholesterol"] is not None:
        multiple *= math.exp(_LOG_RATIO_PER_MMOL * (values["cholesterol"] - values["average_cholesterol"]))
    if values["smoker"] is not None:
        own_ratio = _SMOKING_RATIO if values["smoker"] == "yes" else 1
        average_ratio = 1 + values["average_smokers"] * (_SMOKING_RATIO - 1)
        multiple *= own_ratio / average_ratio
    return multiple


def convert(cholesterol: float, unit: str, to: str) -> float:
    """A cholesterol value in another unit. Only scripts call this; a form's field converts through its `Measure`."""
    # Rounding keeps the ends of one unit's range inside the other's.
    return round(cholesterol * CHOLESTEROL_UNITS[to] / CHOLESTEROL_UNITS[unit], 12)


SYSTOLIC = Number(
    label="Systolic pressure",
    personal=True,
    help="Systolic blood pressure, the higher number. Measurements take the place of a typed risk.",
    group="Person",
    unit="mmHg",
    low=90,
    high=200,
    blank="average",
)
CHOLESTEROL = Cholesterol(
    label="Cholesterol",
    personal=True,
    help="Total cholesterol. Measurements take the place of a typed risk.",
    group="Person",
    blank="average",
)
SMOKER = Choice(
    label="Smoker",
    personal=True,
    help="Whether the person smokes now. Measurements take the place of a typed risk.",
    group="Person",
    options=YES_OR_NO,
    blank="Unknown",
)

_NEEDS_A_MEASUREMENT = Needs("systolic", is_measured, "with a measurement")
AVERAGE_SYSTOLIC = replace(
    SYSTOLIC,
    label="Average pressure",
    help="The systolic pressure of the average person, whose risk is the table's. It is our assumption.",
    personal=False,
    group=ADVANCED,
    needs=_NEEDS_A_MEASUREMENT,
    blank="",
)
AVERAGE_CHOLESTEROL = Cholesterol(
    label="Average cholesterol",
    help="The total cholesterol of the average person, whose risk is the table's. It is our assumption.",
    needs=_NEEDS_A_MEASUREMENT,
)
AVERAGE_SMOKERS = Number(
    label="Share who smoke",
    help="The share of smokers among the table's people. It is our assumption.",
    needs=_NEEDS_A_MEASUREMENT,
    unit="%",
    low=0,
    high=1,
    shift=2,
)

TREATMENTS = Treatments(
    label="Treatments",
    personal=True,
    help="A named treatment, by part of its name, in place of a typed reduction. Their ratios multiply.",
    group="Treatment",
)
