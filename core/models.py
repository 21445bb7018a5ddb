"""The register of models. Each is imported on first use, so that one model's run does not pay for the rest."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace

    from core.inputs import Inputs
    from core.results import Result
    from core.specs import Values
    from core.work import Mapper, Progress

TITLES = {
    "gain": "Lifespan gain",
    "expectancy": "Life expectancy",
    "screening": "Screening",
    "projection": "Trial projection",
    "preferences": "Preferences",
}
"""A model NAME has `MODEL` in core/NAME/model.py and `Tab` in gui.tabs.NAME."""


@dataclass(frozen=True)
class Model:
    name: str
    source: str
    inputs: type[Inputs]
    run: Callable[[Any, Progress, Mapper], Result]
    is_slow: Callable[[Any], bool]
    """Whether these inputs may take a second or more, and so wait for the Run button."""
    add_flags: Callable[[ArgumentParser], None] = lambda parser: None
    """For flags that are not inputs themselves."""
    read_flags: Callable[[Namespace, Values], Values] = lambda arguments, values: {}
    """The inputs that those flags give. It also gets the values from the defaults and any study."""


def load(name: str) -> Model:
    model: Model = import_module(f"core.{name}.model").MODEL
    return model
