"""Building the marks of charts that several tabs use."""

from collections.abc import Sequence

import numpy as np

from core.base.arrays import Floats
from gui.figures.figure import Axis, Chart, Key, LineStyle, Mark, Symbol

SERIES_COLOURS = ("blue", "orange", "green", "purple", "yellow", "sky", "brown", "grey", "pink", "olive")
SERIES_LINES: tuple[LineStyle, ...] = ("line", "long dashes", "dash-dot", "dotted", "dashed")
SERIES_SYMBOLS: tuple[Symbol, ...] = ("circle", "square", "triangle", "diamond", "wedge")
_ELLIPSE_POINTS = 73


def named_axis(label: str, names: Sequence[str], groups: Sequence[str] = ()) -> Axis:
    """A vertical axis of things rather than numbers. The first is at the top. `groups` may give each one's heading."""
    return Axis(label, 0.5 - len(names), 0.5, names=tuple(names), groups=tuple(groups))


def row_positions(count: int) -> Floats:
    """The y of each row of a named axis, which runs down from 0."""
    return -np.arange(count, dtype=float)


def error_bars(label: str, low: Floats, high: Floats, y: Floats) -> list[Mark]:
    """A mark of error bars for the rows that have limits. If none has, there is no mark, and so no key."""
    has_limits = low < high
    if not has_limits.any():
        return []
    return [Mark(Key(label, "ink", "limits"), np.column_stack([low, high])[has_limits], y[has_limits])]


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


def ellipse(key: Key, x: Floats, y: Floats, share: float) -> Mark:
    """The ellipse about the points' mean, with the shape of their covariance, that holds this share of them.

    Its size comes from the points' own Mahalanobis distances, so they need not be normal.
    """
    points = np.column_stack([x, y])
    centre = points.mean(axis=0)
    spread = points.std(axis=0)
    standardised = (points - centre) / np.where(spread > 0, spread, 1)
    # Each row of `scores` is a point on the principal axes, scaled so that the cloud is round.
    scores, axis_lengths, directions = np.linalg.svd(standardised, full_matrices=False)
    radius = np.quantile(np.linalg.norm(scores, axis=1), share)
    angles = np.linspace(0, 2 * np.pi, _ELLIPSE_POINTS)
    circle = radius * np.column_stack([np.cos(angles), np.sin(angles)])
    outline = centre + (circle * axis_lengths) @ directions * spread
    return Mark(key, outline[:, 0], outline[:, 1])


def legend_only(key: Key) -> Mark:
    """A mark with nothing to draw, whose key explains a style that several others share."""
    return Mark(key, np.empty(0), np.empty(0))


def waiting(message: str) -> Chart:
    """A chart that has nothing to show yet."""
    return Chart(Axis("", 0, 1), Axis("", 0, 1), [], message)
