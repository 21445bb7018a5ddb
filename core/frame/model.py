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
    """One model, as the window, the command line and scripts use it. Each model's `model.py` defines one as `MODEL`.

    In the callables' types, `Any` is the model's own class of inputs or of results.
    """

    name: str
    """Its key in `core.models.TITLES`, which is also its folder's name and the word after `lifegain run`."""
    source: str
    """The citation of the published model, for the report and the About box."""
    inputs: type[Inputs]
    run: Callable[[Any, Progress, Mapper], Result]
    """`run(inputs, progress, map_chunks)` works out the result. The window calls it on a worker thread."""
    is_slow: Callable[[Any], bool]
    """`is_slow(inputs)` is true if they may take a second or more, and so wait for the Run button."""
    add_flags: Callable[[ArgumentParser], None] = lambda parser: None
    """`add_flags(parser)` adds any flags that are not inputs themselves."""
    read_flags: Callable[[Namespace, Values], Values] = lambda arguments, values: {}
    """`read_flags(arguments, values)` returns the inputs that those flags give.

    `values` are the inputs before any flags: the defaults, overlaid with any study.
    """
    method: str = ""
    """A paragraph on how the model works, for the report."""
    own_method: Callable[[Any], list[str]] = lambda result: []
    """`own_method(result)` returns more paragraphs for the report, on methods that only this result used."""
    story: Callable[[Any], Story] | None = None
    """`story(result)` is the result as a patient reads it. None if the model has no patient view or handout."""
    is_translated: bool = False
    """Whether its story is made of phrases, and so can be shown in the patient's language."""
    main_numbers: tuple[str, ...] = ()
    """The names of the result's numbers that answer its question. Reports lead with their figures, in this order."""
