"""Building the marks of charts that several tabs use."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from gui.figures.figure import Axis, Chart, Key, Mark

SERIES_COLOURS = ("blue", "orange", "green", "purple", "yellow", "sky", "brown", "grey", "pink", "olive")


def named_axis(label: str, names: Sequence[str]) -> Axis:
    """A vertical axis of things rather than numbers. The first is at the top."""
    return Axis(label, 0.5 - len(names), 0.5, names=tuple(names))


def estimates(
    key: Key, values: Floats, low: Floats, high: Floats, labels: Sequence[str], offset: float = 0
) -> list[Mark]:
    """A dot with its limits and a label, for each row of a named axis. `offset` moves them up, in rows."""
    y: NDArray[np.float64] = offset - np.arange(len(values), dtype=float)
    limits = Mark(Key("", key.colour, "spans"), np.column_stack([low, high]), y)
    dots = Mark(key, values, y, labels, label_x=np.fmax(values, high))
    return [limits, dots]


def strips(
    key: Key,
    values: Floats,
    labels: Sequence[str],
    y: Floats,
    thickness: float = 0.5,
    upper_limits: Floats | None = None,
) -> Mark:
    """Horizontal bars from zero. Each label goes to the right of its bar, and of its upper limit if one is given."""
    label_x = np.maximum(values, 0)
    if upper_limits is not None:
        label_x = np.fmax(label_x, upper_limits)
    ends = np.column_stack([np.zeros(len(values)), values])
    return Mark(key, ends, y, labels, label_x, thickness)


def upright(key: Key, x: float, y: Axis) -> Mark:
    """A vertical line from the bottom of a chart to its top."""
    return Mark(key, np.full(2, x), np.array([y.low, y.high]))


def waiting(message: str) -> Chart:
    """A chart that has nothing to show yet."""
    return Chart(Axis("", 0, 1), Axis("", 0, 1), [], message)
