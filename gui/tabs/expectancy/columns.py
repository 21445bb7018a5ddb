"""Picking out the columns that the charts and the sheets both show."""

import numpy as np

from core.base.arrays import Columns, Floats
from core.base.words import signed, with_limits
from core.models.expectancy.model import ExpectancyResult


def limited(columns: Columns, name: str, rows: slice | np.ndarray = np.s_[:]) -> tuple[Floats, Floats, Floats]:
    value, low, high = (columns[f"{name}{end}_years"][rows] for end in ("", "_low", "_high"))
    return value, low, high


def has_limits(numbers: tuple[Floats, Floats, Floats]) -> bool:
    return bool(np.isfinite(numbers[1]).any())


def years_text(value: float, low: float, high: float) -> str:
    return with_limits(value, low, high, lambda years: signed(years, 2))


def years_texts(columns: Columns, name: str, rows: slice = np.s_[:]) -> list[str]:
    return [years_text(*numbers) for numbers in zip(*limited(columns, name, rows), strict=True)]


def effects(columns: Columns) -> list[str]:
    return [
        f"Treatment: {name}" if of == "treatment" else f"Being in: {name}"
        for name, of in zip(columns["group"], columns["effect_of"], strict=True)
    ]


def effective_rows(result: ExpectancyResult) -> slice:
    return np.s_[:1] if result.inputs.hazard_ratio else np.s_[:]
