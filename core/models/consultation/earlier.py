"""Names that scripts for an earlier release may use, and that the program no longer needs."""

from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.options import cholesterol, pressure, smoking

NOT_FOR = "Not for people with cardiovascular disease."
SOURCES = {"cholesterol": cholesterol.SOURCE, "pressure": pressure.SOURCE, "smoking": smoking.SOURCE}


def pressure_treated(inputs: ConsultationInputs) -> float:
    """The pressure after the chosen change in tablets, or else after one more."""
    return pressure.pressure_after(inputs.measured["systolic"], inputs.pressure_drugs or 1)
