"""Rows that are stored on this computer as they change, in the editor."""

from collections.abc import Mapping
from typing import NamedTuple

from core.base.errors import InputError, UserError
from core.base.words import count
from core.frame.rows import Row, RowSet
from core.frame.specs import Choice
from gui.base import dialogs
from gui.editor.history import Change
from gui.form.question import Question
from gui.form.stored_field import StoredField
from gui.frame.rows_pane import RowsPane
from gui.frame.workspace import Workspace


class _Edit(NamedTuple):
    """A change to the stored rows.

    It holds both ends, and not only the new rows, since rows may have come from elsewhere by the time it is undone.
    """

    old_rows: RowSet
    new_rows: RowSet


class StoredRowsPane(RowsPane):
    """Edits the one set of rows that a `StoredField` keeps."""

    def __init__(self, field: StoredField, workspace: Workspace) -> None:
        super().__init__({field.store.name: field.store.spec}, workspace)
        self._field = field
        self._store = field.store
        field.rows_changed.connect(self.refresh)

    def rows(self, name: str) -> RowSet:
        return self._store.rows

    def change(self, label: str, row_sets: Mapping[str, RowSet | None]) -> None:
        before = self._store.rows
        after = row_sets[self.name] or ()
        self._store.spec.check_length(len(after))
        for index in range(len(before), len(after)):  # A pasted block may lack a column that a row must have.
            missing = self._missing_keys(after[index])
            if missing:
                column = self._store.spec.columns[missing[0]]
                raise UserError(f"the new row {index + 1} would have nothing under {column.label}.")
        if after != before:
            undo = _Edit(old_rows=after, new_rows=before)
            redo = _Edit(old_rows=before, new_rows=after)
            self.history.push(Change(label, self._apply, before=undo, after=redo))

    def _missing_keys(self, row: Row) -> list[str]:
        """The columns that must have a value, and have none in this row."""
        spec = self._store.spec
        return [key for key, value in row.items() if value is None and not spec.is_optional(key)]

    def _add_row(self) -> None:
        """Ask first for any value that a new row must have and cannot take by default."""
        spec = self._store.spec
        row = spec.new_row(self._store.rows)
        missing = self._missing_keys(row)
        if not missing:
            self._append(row)
            return
        asked = {}
        for key, column in spec.columns.items():
            if key in missing:
                first_option = next(iter(column.options)) if isinstance(column, Choice) else None
                asked[key] = (column, first_option)
        Question(
            self,
            title="Add a row",
            explanation="The rest of the row can be typed in the table.",
            asked=asked,
            act=lambda **given: self._append(row | given),
        )

    def _apply(self, edit: _Edit) -> None:
        self.editor.abandon()
        self._store.change(edit.old_rows, edit.new_rows)
        self._field.refresh()

    def _take_import(self, name: str, rows: RowSet) -> None:
        present = self._store.rows
        if present:
            question = f"The file has {count(len(rows), 'row')}, and this table has {len(present):,} already."
            choice = dialogs.ask(self, question, ["Add them", "Replace the table", dialogs.CANCEL])
            if choice == dialogs.CANCEL:
                return
            if choice == "Add them":
                rows = (*present, *rows)
        self.change("import", {name: rows})

    def _error(self) -> InputError | None:
        try:
            self._field.check_rows()
        except InputError as error:
            return error
        return None

    def refresh(self) -> None:
        super().refresh()
        self.problem.fill = "error_fill" if self._store.rows else "note_fill"
        if not self._store.rows:
            self.problem.say(self._field.when_empty, [("Add a row", self._add_row)])
