"""Picking out the columns that the charts and the sheets both show."""

import numpy as np

from core.base.arrays import Columns, Floats
from core.base.words import signed, with_limits
from core.models.expectancy.model import ExpectancyResult


def limited(columns: Columns, name: str, rows: slice | np.ndarray = np.s_[:]) -> tuple[Floats, Floats, Floats]:
    """An outcome's estimates in years, with their lower and their upper limits."""
    value = columns[f"{name}_years"][rows]
    low = columns[f"{name}_low_years"][rows]
    high = columns[f"{name}_high_years"][rows]
    return value, low, high


def has_limits(numbers: tuple[Floats, Floats, Floats]) -> bool:
    """True if any of the estimates from `limited` has limits."""
    _, low, _ = numbers
    return bool(np.isfinite(low).any())


def years_text(value: float, low: float, high: float) -> str:
    """A number and any limits, to two decimal places."""
    return with_limits(value, low, high, lambda years: signed(years, 2))


def years_texts(columns: Columns, name: str, rows: slice = np.s_[:]) -> list[str]:
    """An outcome's estimates as text, each with any limits."""
    values, lows, highs = limited(columns, name, rows)
    return [years_text(value, low, high) for value, low, high in zip(values, lows, highs, strict=True)]


def effects(columns: Columns) -> list[str]:
    """A label for each row of the numbers on effective age."""
    return [
        f"Treatment: {name}" if cause == "treatment" else f"Being in: {name}"
        for name, cause in zip(columns["group"], columns["effect_of"], strict=True)
    ]


def effective_rows(result: ExpectancyResult) -> slice:
    """The rows on effective age that are shown. With a single hazard ratio, only the treatment's means anything."""
    return np.s_[:1] if result.inputs.hazard_ratio else np.s_[:]
