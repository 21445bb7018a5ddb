"""Building the marks of charts that several tabs use."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats
from gui.figures.figure import Axis, Key, Mark

SERIES_COLOURS = ("blue", "orange", "green", "purple", "grey")


def named_axis(label: str, names: Sequence[str]) -> Axis:
    """A vertical axis of things rather than numbers. The first is at the top."""
    return Axis(label, 0.5 - len(names), 0.5, names=tuple(names))


def estimates(
    key: Key, values: Floats, low: Floats, high: Floats, labels: Sequence[str], offset: float = 0
) -> list[Mark]:
    """A dot with its limits and a label, for each row of a named axis."""
    y: NDArray[np.float64] = offset - np.arange(len(values), dtype=float)
    return [
        Mark(Key("", key.colour, "spans"), np.column_stack([low, high]), y),
        Mark(key, values, y, labels, np.fmax(values, high)),
    ]
