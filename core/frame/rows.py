"""An input that is a set of rows, such as risk groups: edited in the window, or given as a file."""

import operator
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
"""One row's values, by their columns' keys."""
RowSet = tuple[Row, ...]


class CheckedRows(tuple[Row, ...]):
    """Rows that `Rows.check` accepts as they are. Checking thousands again at every change would hold the window up."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Rows(Spec):
    """The spec of an input with several rows. Its value is a RowSet, or None for the published rows."""

    columns: Mapping[str, Spec]
    """Each column's spec by its key, which is its header in files."""
    most: int
    """The most rows allowed."""
    least: int = 1
    """The fewest rows allowed. It is 0 for rows that have no published version, and start empty."""
    published: Callable[[Values], RowSet]
    """`published(values)` returns the rows that None stands for, which may depend on the model's other inputs."""
    new_row: Callable[[RowSet], Row]
    """`new_row(rows)` returns a row to add after these, for the user to type over."""
    with_typed_cells: Callable[[Row, Row], Row] = operator.or_
    """`with_typed_cells(row, typed)` returns the row after those cells are typed. It may adjust others to suit."""

    def check(self, value: object) -> RowSet | None:
        if value is None or isinstance(value, CheckedRows):
            return value
        if not isinstance(value, list | tuple) or not all(isinstance(row, dict) for row in value):
            raise UserError("a list of rows is needed.")
        self.check_length(len(value))
        return tuple(self.check_row(index, row) for index, row in enumerate(value))

    def check_length(self, length: int) -> None:
        """Raise UserError if this is too few rows or too many."""
        if not self.least <= length <= self.most:
            raise UserError(f"it needs {self.least} to {self.most:,} rows, not {length:,}.")

    def check_row(self, index: int, row: Row) -> Row:
        """The row with each cell parsed and checked. An absent cell counts as empty, and `index` is for messages."""
        for key in row:
            if key not in self.columns:
                raise UserError(f"row {index + 1} has the unknown column {quote(str(key))}.")
        checked = {}
        for key, spec in self.columns.items():
            try:
                checked[key] = spec.check(row.get(key, ""))
            except UserError as error:
                raise UserError(f"row {index + 1}, {key}: {error}") from None
        return checked

    def describe(self, value: RowSet | None) -> str:
        if self.least == 0:
            return count(len(value), "row") if value else "none"
        if value is None:
            return "as published"
        return f"edited, {count(len(value), 'row')}"

    def is_optional(self, key: str) -> bool:
        """Whether this column's cells may be empty, so that a file may leave the column out."""
        spec = self.columns[key]
        if isinstance(spec, Number | Choice):
            return bool(spec.blank)
        return isinstance(spec, Words) and spec.optional

    def as_columns(self, rows: RowSet) -> Columns:
        """The rows as an array for each column: floats for a `Number`, and text for any other kind."""
        arrays = {}
        for key, spec in self.columns.items():
            kind = float if isinstance(spec, Number) else str
            arrays[key] = column(rows, key, kind)
        return arrays

    def parts(self, value: RowSet | None, values: Values) -> dict[str, Columns]:
        return {"": self.as_columns(self.published(values) if value is None else value)}

    def cell_error(self, field: str, row: int, key: str, message: str) -> InputError:
        """An error about one cell of the input `field`, for a model's validator to raise. `row` counts from 0."""
        label = self.columns[key].label
        # The window heads the column with its label, but a file has the key.
        header = label if key == label.lower() else f"{label} ({key})"
        return InputError(f"row {row + 1}, {header}: {message}", field, cell=(row, key))


def column(rows: Sequence[Row], key: str, kind: type = float) -> np.ndarray:
    """One column as an array, with NaN for an empty number and no text for an empty choice."""
    values = [row[key] for row in rows]
    if kind is str:
        values = [value or "" for value in values]
    return np.array(values, dtype=kind)
