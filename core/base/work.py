"""The two callables that a long calculation is given, and the command line's versions of them."""

import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Protocol, TypeVar

Chunk = TypeVar("Chunk")
Outcome = TypeVar("Outcome")

CORES = os.cpu_count() or 1

Progress = Callable[[float], None]
"""Takes the share done, from 0 to 1, from any thread. Raises Cancelled if the job is no longer wanted."""


class Mapper(Protocol):
    """Like `map`: outcomes come back in order, whichever threads worked on them."""

    def __call__(self, function: Callable[[Chunk], Outcome], chunks: Sequence[Chunk], /) -> Iterable[Outcome]: ...


def no_progress(share: float) -> None:
    """For callers that show no progress and never cancel."""


def stage(progress: Progress, costs: Sequence[float], index: int) -> Progress:
    """The progress callable for one of a job's stages, which moves `progress` through that stage's part of the whole.

    `costs` has the cost of every stage, in any unit, and `index` says which stage this is.
    """

    def report(share: float) -> None:
        cost_so_far = sum(costs[:index]) + share * costs[index]
        progress(cost_so_far / sum(costs))

    return report


def map_on_threads(function: Callable[[Chunk], Outcome], chunks: Sequence[Chunk], /) -> Iterable[Outcome]:
    """The `Mapper` for use without the window. It has a thread for each core."""
    with ThreadPoolExecutor(CORES) as threads:
        return list(threads.map(function, chunks))
