"""A script's columns as a sheet, so that the readers of files can read them too."""

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from core.base.errors import UserError
from core.base.number_text import quote
from core.storage.cells.limits import check_cell_count
from core.storage.cells.sheet import Cell, Sheet, with_plain_digits

# How None, pandas and numpy print a missing value that is not a number.
_MISSING = ("None", "<NA>", "NaT", "--")


@dataclass(frozen=True)
class InMemory:
    """Columns that take the place of a file. Their headers are the sheet's first row."""

    sheet: Sheet
    name: str = "columns in memory"


Source = Path | InMemory
"""Where cells come from."""


def source_of(given: str | Source) -> Source:
    """The source that a flag or a keyword stands for."""
    return Path(given) if isinstance(given, str) else given


def in_memory(data: Any) -> InMemory:
    """A dict of lists, a data frame or a list of dicts, as a source of cells."""
    headers = []
    columns = []
    for header, values in _named_columns(data):
        headers.append(_cell(header))
        columns.append(_listed(header, values))
    lengths = [len(column) for column in columns]
    if not any(lengths):
        raise UserError("the columns are empty.")
    for header, length in zip(headers, lengths, strict=True):
        if length != lengths[0]:
            raise UserError(
                f"the columns differ in length: {quote(str(headers[0]))} has {lengths[0]:,} values, "
                f"and {quote(str(header))} has {length:,}."
            )
    check_cell_count(lengths[0], len(columns))
    rows = [list(map(_cell, values)) for values in zip(*columns, strict=True)]
    return InMemory(Sheet("", [headers, *rows]))


def _named_columns(data: Any) -> Iterable[tuple[object, Any]]:
    if isinstance(data, Mapping):
        return data.items()
    if hasattr(data, "columns") and hasattr(data, "reset_index"):  # pandas
        named_index = [name for name in data.index.names if name is not None and name not in data.columns]
        return (data.reset_index(named_index) if named_index else data).items()
    if hasattr(data, "columns") and all(isinstance(name, str) for name in data.columns):  # polars, for one
        return [(name, data[name]) for name in data.columns]
    if isinstance(data, Sequence) and all(isinstance(row, Mapping) for row in data):
        headers = dict.fromkeys(header for row in data for header in row)
        return [(header, [row.get(header) for row in data]) for header in headers]
    raise UserError(f"give a path, a dict of lists or a data frame, not {type(data).__name__}.")


def _listed(header: object, values: Any) -> list[object]:
    # Text, a dict and a set can all be listed, but not as a column's values in order.
    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        raise UserError(f"the column {quote(str(header))} must be a list, not {type(values).__name__}.")
    return list(values)


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return with_plain_digits(value.strip())
    # Python counts a truth value as a number, and numpy a duration, whose unit would be lost.
    if isinstance(value, Real | Decimal) and not isinstance(value, bool | np.timedelta64):
        number = float(value)
        if math.isnan(number):
            return ""
        if math.isfinite(number):
            return number
    text = str(value)
    return "" if text in _MISSING else text
