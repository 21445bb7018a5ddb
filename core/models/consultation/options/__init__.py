"""The options. To add one, write a function that declares it for a person, and list that in `DECLARATIONS`."""

from collections.abc import Callable

from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.options import cholesterol, own_treatment, pressure, smoking
from core.models.consultation.options.option import Option

__all__ = ["DECLARATIONS", "Option", "options"]

DECLARATIONS: list[Callable[[ConsultationInputs, float], Option | None]] = [
    cholesterol.declare,
    pressure.declare,
    smoking.declare,
    own_treatment.declare,
]
"""Each takes the arguments of `options`, and gives None where its option does not apply."""


def options(inputs: ConsultationInputs, smoking_event_ratio: float) -> list[Option]:
    """Every option that this person has, chosen or not. The ratio is what stopping smoking would do to events."""
    declared = (declare(inputs, smoking_event_ratio) for declare in DECLARATIONS)
    return [option for option in declared if option]
