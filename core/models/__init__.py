"""The register of models. Each is imported on first use, so that one model's run does not pay for the rest."""

from importlib import import_module

from core.frame.model import Model

TITLES = {
    "gain": "Lifespan gain",
    "consultation": "Consultation",
    "expectancy": "Life expectancy",
    "screening": "Screening",
    "projection": "Trial projection",
    "preferences": "Certainty or chance",
}
"""A model NAME has `MODEL` in core/models/NAME/model.py, and a tab in gui/tabs/NAME/."""


def load(name: str) -> Model:
    model: Model = import_module(f"{__name__}.{name}.model").MODEL
    return model
