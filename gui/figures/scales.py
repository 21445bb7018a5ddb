"""Choosing the ranges and ticks of axes."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from gui.figures.figure import Axis

_LONGEST_NAME = 58


def _next_of(multiples: tuple[float, ...], value: float) -> float:
    power = 10.0 ** math.floor(math.log10(value))
    return next(multiple * power for multiple in multiples if multiple * power >= value * (1 - 1e-9))


def round_up(value: float) -> float:
    """A round number for the top of an axis. Its steps are coarse, so that the axis seldom changes."""
    return _next_of((1, 1.5, 2, 3, 4, 5, 6, 8, 10), value) if value > 0 else 1


def around(label: str, *values: ArrayLike, log: bool = False, room: float = 0) -> Axis:
    """An axis with round ends that holds all these values, and a further share of `room` at the top for labels."""
    known = np.concatenate([np.ravel(part) for part in values] or [np.empty(0)]).astype(float)
    known = known[np.isfinite(known) & ((known > 0) | (not log))]
    low, high = (known.min(), known.max()) if len(known) else (int(log), 1)
    if log:
        last = math.ceil(math.log10(high))
        return Axis(label, 10.0 ** min(max(math.floor(math.log10(low)), last - 12), last - 1), 10.0**last, log)
    span = max(high - low, 1e-3 * abs(high), 1e-9) if high > low else max(abs(high), 1)
    step = _next_of((1, 2, 5, 10), span / 10)
    return Axis(label, math.floor(low / step) * step, math.ceil(max(high + room * span, low + span) / step) * step)


def ticks(axis: Axis, most: float) -> list[tuple[float, str]]:
    """Round values and their labels, with at most about `most` gaps between them."""
    if axis.names:
        half = _LONGEST_NAME // 2  # Names that are alike tend to differ at their ends.
        short = (
            name if len(name) <= _LONGEST_NAME or "\n" in name else f"{name[: half - 1]}…{name[-half:]}"
            for name in axis.names
        )
        return [(-index, name) for index, name in enumerate(short)]
    most = max(most, 2)
    if axis.log:
        first, last = math.ceil(axis.place(axis.low) - 1e-9), math.floor(axis.place(axis.high) + 1e-9)
        values = [10.0**power for power in range(last, first - 1, -math.ceil(axis.span / most))]
    else:
        step = _next_of((1, 2, 2.5, 5, 10) if axis.span >= 100 else (1, 2, 5, 10), axis.span / most)
        first, last = math.ceil(axis.low / step - 1e-9), math.floor(axis.high / step + 1e-9)
        values = [index * step for index in range(first, last + 1)]
        if len(values) < 2:  # One tick gives no scale.
            finer = ticks(axis, 2 * most)
            return [finer[0], finer[-1]]
    return [(value, _label(value)) for value in values]


def _label(value: float) -> str:
    text = f"{value:,.8f}".rstrip("0").rstrip(".") if value == 0 or abs(value) >= 1e-6 else f"{value:g}"
    return text.replace("-", "−")


def steady(shown: Axis | None, wanted: Axis, *, dragging: bool) -> Axis:
    """The axis to show next. It always holds the data, but it shrinks only when a third of it is unused.

    While a slider is being dragged it never shrinks.
    """
    if shown is None or (shown.label, shown.log) != (wanted.label, wanted.log) or wanted.names:
        return wanted
    both = replace(wanted, low=min(shown.low, wanted.low), high=max(shown.high, wanted.high))
    return both if dragging or (both == shown and wanted.span > shown.span * 2 / 3) else wanted
