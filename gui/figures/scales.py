"""Choosing the ranges and ticks of axes."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from core.base.arrays import Floats
from gui.figures.figure import Axis

_TYPICAL_TICK_GAPS = 8
_MOST_DECADES = 12
"""The most powers of ten that a log axis covers."""
_TOLERANCE = 1e-9
"""Keeps a value that is round but for floating-point error from being rounded a whole step further."""


def _round_up_to(multiples: tuple[float, ...], value: float) -> float:
    """The least number, no less than `value`, that is one of these multiples of a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    candidates = (multiple * power for multiple in multiples)
    return next(candidate for candidate in candidates if candidate >= value * (1 - _TOLERANCE))


def round_up(value: float) -> float:
    """A round number for the top of an axis. Its steps are coarse, so that the axis seldom changes."""
    return _round_up_to((1, 1.5, 2, 3, 4, 5, 6, 8, 10), value) if value > 0 else 1


def around(label: str, *values: ArrayLike, log: bool = False, room: float = 0) -> Axis:
    """An axis with round ends that holds all these values, and a further share of `room` at the top for labels."""
    drawable = _drawable(values, log)
    if len(drawable):
        low = drawable.min()
        high = drawable.max()
    else:
        low = 1 if log else 0
        high = 1
    return _log_axis(label, low, high) if log else _linear_axis(label, low, high, room)


def _drawable(arrays: tuple[ArrayLike, ...], log: bool) -> Floats:
    """The values that an axis can show, as one flat array."""
    if not arrays:
        return np.empty(0)
    values = np.concatenate([np.ravel(array) for array in arrays]).astype(float)
    values = values[np.isfinite(values)]
    return values[values > 0] if log else values


def _log_axis(label: str, low: float, high: float) -> Axis:
    last_power = math.ceil(math.log10(high))
    first_power = math.floor(math.log10(low))
    first_power = min(max(first_power, last_power - _MOST_DECADES), last_power - 1)
    return Axis(label, 10.0**first_power, 10.0**last_power, log=True)


def _linear_axis(label: str, low: float, high: float, room: float) -> Axis:
    # Values that are all the same, or nearly so, still need an axis of some length.
    span = max(high - low, 1e-3 * abs(high), 1e-9) if high > low else max(abs(high), 1)
    step = _round_up_to((1, 2, 5, 10), span / 10)
    top = max(high + room * span, low + span)
    return Axis(label, math.floor(low / step) * step, math.ceil(top / step) * step)


def ticks(axis: Axis, most: float) -> list[tuple[float, str]]:
    """Round values and their labels, with at most about `most` gaps between them."""
    most = max(most, 2)
    if axis.log:
        values = _log_ticks(axis, most)
    else:
        values = _linear_ticks(axis, most)
        if len(values) < 2:  # One tick gives no scale.
            finer = ticks(axis, 2 * most)
            return [finer[0], finer[-1]]
    return [(value, _label(value / axis.unit_size)) for value in values]


@lru_cache(maxsize=64)  # A live update asks again and again about the same axes.
def typical_labels(axis: Axis) -> tuple[str, ...]:
    """The labels of a typical set of ticks. The real ticks depend on the room that is left once these are measured."""
    return tuple(label for _, label in ticks(axis, _TYPICAL_TICK_GAPS))


def _log_ticks(axis: Axis, most_gaps: float) -> list[float]:
    """Powers of ten, from the top of the axis down."""
    first_power = math.ceil(axis.place(axis.low) - _TOLERANCE)
    last_power = math.floor(axis.place(axis.high) + _TOLERANCE)
    decades_per_tick = math.ceil(axis.span / most_gaps)
    return [10.0**power for power in range(last_power, first_power - 1, -decades_per_tick)]


def _linear_ticks(axis: Axis, most_gaps: float) -> list[float]:
    multiples = (1, 2, 2.5, 5, 10) if axis.span >= 100 else (1, 2, 5, 10)
    step = _round_up_to(multiples, axis.span / most_gaps)
    first = math.ceil(axis.low / step - _TOLERANCE)
    last = math.floor(axis.high / step + _TOLERANCE)
    return [index * step for index in range(first, last + 1)]


def _label(value: float) -> str:
    is_tiny = 0 < abs(value) < 1e-6
    text = f"{value:g}" if is_tiny else f"{value:,.8f}".rstrip("0").rstrip(".")
    return text.replace("-", "−")


def steady(shown: Axis | None, wanted: Axis, *, dragging: bool) -> Axis:
    """The axis to show next. It always holds the data, but it shrinks only when a third of it is unused.

    While a slider is being dragged it never shrinks.
    """
    if shown is None or wanted.names:
        return wanted
    if shown.label != wanted.label or shown.log != wanted.log:
        return wanted
    union = replace(wanted, low=min(shown.low, wanted.low), high=max(shown.high, wanted.high))
    if dragging:
        return union
    still_suits = union == shown and wanted.span > shown.span * 2 / 3
    return union if still_suits else wanted
