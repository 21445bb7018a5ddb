"""This computer's habits in writing numbers."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QLocale

from core.base.number_text import DecimalMark
from core.frame.specs import Number, Spec


def local_mark() -> DecimalMark | None:
    """A comma, if that is what this computer's spreadsheets write and expect."""
    return "," if QLocale().decimalPoint() == "," else None


def typed_mark(text: str, spec: Spec, row: Sequence[Any]) -> DecimalMark | None:
    """The decimal mark that settles a typed 5,000 or 5.000, if this computer's habits and the place leave no doubt."""
    between_thousands = QLocale().groupSeparator()
    if between_thousands in (",", ".") and between_thousands in text:
        is_large = isinstance(spec, Number) and spec.runs_to_thousands(row)
        return None if not is_large else "." if between_thousands == "," else ","
    return local_mark() if "," in text else None
