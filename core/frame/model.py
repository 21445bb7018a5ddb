"""What the rest of the program needs to know of a model."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # Every launch imports this before it starts the OpenGL probe, and these would bring numpy.
    from argparse import ArgumentParser, Namespace

    from core.base.work import Mapper, Progress
    from core.frame.inputs import Inputs
    from core.frame.results import Result
    from core.frame.specs import Values
    from core.frame.story import Story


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
    method: str = ""
    """A paragraph on how it works, for the report."""
    own_method: Callable[[Any], list[str]] = lambda result: []
    """More paragraphs, on what only this result used."""
    story: Callable[[Any], Story] | None = None
    """A result as a patient reads it, if the model has a patient view and a handout."""
