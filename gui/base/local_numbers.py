"""This computer's habits in writing numbers."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QLocale

from core.base.number_text import DecimalMark
from core.frame.specs import Number, Spec


def local_mark() -> DecimalMark | None:
    """Return a comma if that is the decimal mark that this computer's spreadsheets write and expect, or else None."""
    return "," if QLocale().decimalPoint() == "," else None


def typed_mark(text: str, spec: Spec, row: Sequence[Any]) -> DecimalMark | None:
    """Return the decimal mark with which to read a typed 5,000 or 5.000, or None if there is any doubt.

    This computer's thousands separator is taken as such only in a cell whose values run to thousands.
    """
    thousands_separator = QLocale().groupSeparator()
    if thousands_separator in (",", ".") and thousands_separator in text:
        runs_to_thousands = isinstance(spec, Number) and spec.runs_to_thousands(row)
        if not runs_to_thousands:
            return None
        return "." if thousands_separator == "," else ","
    if "," in text:
        return local_mark()
    return None
