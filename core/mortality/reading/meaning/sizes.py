"""Rough looks at a series' numbers, before its decimal mark is known. "1,250" then has two readings."""

from collections.abc import Iterator
from decimal import Decimal
from statistics import median

from core.base.number_text import readings
from core.mortality.reading.candidates.series import Series
from core.storage.cells.sheet import Cell, looks_like_number, text_of

_RADIXES = {10**power for power in range(8)}
"""The numbers of people with which a column of survivors may start."""


def largest_reading(cell: Cell) -> float:
    """The largest number that the cell could mean, or 0 if it is no number."""
    if isinstance(cell, str):
        return float(max(readings(cell).values(), default=0))
    return cell


def smallest_readings(series: Series) -> Iterator[Decimal]:
    """The smallest number that each cell could mean, or 0 if it is no number."""
    for cell in series.cells():
        yield min(readings(text_of(cell)).values(), default=Decimal(0))


def _largest_readings(series: Series) -> list[float]:
    return [largest_reading(cell) for cell in series.cells() if looks_like_number(cell)]


def are_fractions(series: Series) -> bool:
    """Whether every value could be at most 1."""
    return all(value <= 1 for value in smallest_readings(series))


def rise_like_risks(series: Series) -> bool:
    """Whether the values are fractions, and the last is more than twice their median."""
    if not are_fractions(series):
        return False
    values = _largest_readings(series)
    are_whole = all(value.is_integer() for value in values)
    return values[-1] > 2 * median(values) > 0 and not are_whole


def fall_from_a_radix(series: Series) -> bool:
    """Whether the values start at a power of ten and fall with age, as survivors do."""
    if largest_reading(next(series.cells())) not in _RADIXES:
        return False
    values = _largest_readings(series)
    ages = [entry.age.first for entry in series.entries()]
    return len(set(values)) > 3 and values == sorted(values, reverse=True) and ages == sorted(ages)
