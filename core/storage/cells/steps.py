"""Going through many rows quickly, and in a way that can be cancelled."""

import gc
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import TypeVar

_Item = TypeVar("_Item")

STEP = 20_000
"""How many items are gone through between two checkpoints."""

Checkpoint = Callable[[], None]
"""Raises Cancelled if the job is no longer wanted."""


def no_checkpoint() -> None:
    """For work that is never cancelled."""


def in_steps(items: Iterable[_Item], checkpoint: Checkpoint, step: int = STEP) -> Iterator[_Item]:
    """The same items, calling `checkpoint` once in every `step` of them."""

    def batches() -> Iterator[list[_Item]]:
        rest = iter(items)
        while batch := list(islice(rest, step)):
            checkpoint()
            yield batch

    return chain.from_iterable(batches())


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause Python's cycle collector. Rows hold no cycles, yet as they pile up it would search them again and again."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
