"""An input that is a set of rows, such as risk groups: edited in the window, or given as a file."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.base.arrays import Columns
from core.base.errors import InputError, UserError
from core.base.number_text import quote
from core.base.words import count
from core.frame.specs import Choice, Number, Spec, Values, Words

Row = dict[str, Any]
RowSet = tuple[Row, ...]


class CheckedRows(tuple[Row, ...]):
    """Rows whose cells have passed already. Checking thousands again at every change would hold the window up."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Rows(Spec):
    """Its value is a RowSet, or None for the published one."""

    columns: Mapping[str, Spec]
    """By their headers in files."""
    most: int
    least: int = 1
    """0 for rows that have no published version, and start empty."""
    published: Callable[[Values], RowSet]
    new_row: Callable[[RowSet], Row]
    """A row to add after these, for the user to type over."""

    def check(self, value: object) -> RowSet | None:
        if value is None or isinstance(value, CheckedRows):
            return value
        if not isinstance(value, list | tuple) or not all(isinstance(row, dict) for row in value):
            raise UserError("a list of rows is needed.")
        self.check_length(len(value))
        return tuple(self.check_row(index, row) for index, row in enumerate(value))

    def check_length(self, length: int) -> None:
        if not self.least <= length <= self.most:
            raise UserError(f"it needs {self.least} to {self.most:,} rows, not {length:,}.")

    def check_row(self, index: int, row: Row) -> Row:
        if unknown := [key for key in row if key not in self.columns]:
            raise UserError(f"row {index + 1} has the unknown column {quote(str(unknown[0]))}.")
        checked = {}
        for key, spec in self.columns.items():
            try:
                checked[key] = spec.check(row.get(key, ""))
            except UserError as error:
                raise UserError(f"row {index + 1}, {key}: {error}") from None
        return checked

    def describe(self, value: RowSet | None) -> str:
        if not self.least:
            return count(len(value), "row") if value else "none"
        return "as published" if value is None else f"edited, {count(len(value), 'row')}"

    def is_optional(self, key: str) -> bool:
        spec = self.columns[key]
        return bool(spec.blank) if isinstance(spec, Number | Choice) else isinstance(spec, Words) and spec.optional

    def as_columns(self, rows: RowSet) -> Columns:
        return {
            key: column(rows, key, float if isinstance(spec, Number) else str) for key, spec in self.columns.items()
        }

    def cell_error(self, field: str, row: int, key: str, message: str) -> InputError:
        label = self.columns[key].label
        header = f" ({key})" * (key != label.lower())  # A file has the key.
        return InputError(f"row {row + 1}, {label}{header}: {message}", field, cell=(row, key))


def column(rows: Sequence[Row], key: str, kind: type = float) -> np.ndarray:
    """One column as an array, with NaN for an empty number and no text for an empty choice."""
    return np.array([row[key] or "" if kind is str else row[key] for row in rows], dtype=kind)
