"""A hazard ratio as an input, and the optional limits of one that the user gives for a treatment."""

from core.base.errors import InputError
from core.frame.specs import Needs, Number, limits_fault

WITH_RATIO = Needs(
    "hazard_ratio", lambda values: values["hazard_ratio"] is not None, "with a hazard ratio", forgets=True
)


def ratio(label: str, help: str, blank: str = "") -> Number:
    return Number(label=label, help=help, noun="ratio", low=0.001, high=1000, blank=blank)


def check_limits(hazard_ratio: float | None, low: float | None, high: float | None) -> None:
    if hazard_ratio and (fault := limits_fault(hazard_ratio, low, high)):
        raise InputError(fault[1], f"hazard_ratio_{fault[0]}", "hazard_ratio")
