"""A hazard ratio as an input, and the optional limits of one that the user gives for a treatment."""

from core.base.errors import InputError
from core.frame.specs import Needs, Number, limits_fault

WITH_RATIO = Needs(
    field="hazard_ratio",
    test=lambda values: values["hazard_ratio"] is not None,
    words="with a hazard ratio",
    forgets=True,
)
"""For the limits of the input `hazard_ratio`, which apply only while it has a value."""


def ratio(label: str, help: str, blank: str = "") -> Number:
    """The spec of a hazard ratio, or of one of its limits. It is optional if `blank` says what no value means."""
    return Number(label=label, help=help, noun="ratio", low=0.001, high=1000, blank=blank)


def check_limits(hazard_ratio: float | None, low: float | None, high: float | None) -> None:
    """Raise InputError if only one limit is given, or if the two do not contain the ratio.

    The model's fields must be called `hazard_ratio`, `hazard_ratio_low` and `hazard_ratio_high`.
    """
    if not hazard_ratio:
        return
    if fault := limits_fault(hazard_ratio, low, high):
        side, message = fault
        raise InputError(message, f"hazard_ratio_{side}", "hazard_ratio")
