"""Rows that are stored on this computer as they change, in the editor."""

from collections.abc import Mapping

from core.base.errors import InputError, UserError
from core.base.words import count
from core.frame.rows import RowSet
from core.frame.specs import Choice
from gui.base import dialogs
from gui.editor.history import Change
from gui.form.question import Question
from gui.form.stored_field import StoredField
from gui.frame.rows_pane import RowsPane
from gui.frame.workspace import Workspace


class StoredRowsPane(RowsPane):
    def __init__(self, field: StoredField, workspace: Workspace) -> None:
        super().__init__({field.store.name: field.store.spec}, workspace)
        self._field, self._store = field, field.store
        field.rows_changed.connect(self.refresh)

    def rows(self, name: str) -> RowSet:
        return self._store.rows

    def change(self, label: str, row_sets: Mapping[str, RowSet | None]) -> None:
        spec, before, after = self._store.spec, self._store.rows, row_sets[self.name] or ()
        spec.check_length(len(after))
        for index in range(len(before), len(after)):  # A pasted block may lack a column that a row must have.
            if missing := [key for key, value in after[index].items() if value is None and not spec.is_optional(key)]:
                raise UserError(f"the new row {index + 1} would have nothing under {spec.columns[missing[0]].label}.")
        if after != before:
            # Each way is a pair, since rows may have come from elsewhere by the time that this is undone.
            self.history.push(Change(label, self._move, (after, before), (before, after)))

    def _add(self) -> None:
        """What a new row must have, and cannot take by default, is asked for first."""
        spec, rows = self._store.spec, self._store.rows
        row = spec.new_row(rows)
        asked = {
            key: (column, next(iter(column.options)) if isinstance(column, Choice) else None)
            for key, column in spec.columns.items()
            if row[key] is None and not spec.is_optional(key)
        }
        if asked:
            words = "The rest of the row can be typed in the table."
            Question(self, "Add a row", words, asked, lambda **given: self._append(row | given))
        else:
            self._append(row)

    def _move(self, way: tuple[RowSet, RowSet]) -> None:
        self.editor.abandon()
        self._store.change(*way)
        self._field.refresh()

    def _take_import(self, name: str, rows: RowSet) -> None:
        if kept := self._store.rows:
            question = f"The file has {count(len(rows), 'row')}, and this table has {len(kept):,} already."
            choice = dialogs.ask(self, question, ["Add them", "Replace the table", dialogs.CANCEL])
            if choice == dialogs.CANCEL:
                return
            rows = (*kept, *rows) if choice == "Add them" else rows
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
            self.problem.say(self._field.when_empty, [("Add a row", self._add)])
