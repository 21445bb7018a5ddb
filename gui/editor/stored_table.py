"""A table that is stored on this computer as it changes, in the editor."""

from collections.abc import Mapping

from core.errors import InputError
from core.rows import Table
from core.words import count
from gui import dialogs
from gui.editor.history import Change
from gui.editor.row_tables import RowTables
from gui.form.stored_field import StoredField
from gui.workspace import Workspace


class StoredTable(RowTables):
    def __init__(self, field: StoredField, workspace: Workspace) -> None:
        super().__init__({field.store.name: field.store.spec}, workspace)
        self._field, self._store = field, field.store
        field.rows_changed.connect(self.refresh)

    def rows(self, name: str) -> Table:
        return self._store.rows

    def change(self, label: str, tables: Mapping[str, Table | None]) -> None:
        before, after = self._store.rows, tables[self.name] or ()
        self._store.spec.check_length(len(after))
        if after != before:
            # Each way is a pair, since rows may have come from elsewhere by the time that this is undone.
            self.history.push(Change(label, self._move, (after, before), (before, after)))

    def _move(self, way: tuple[Table, Table]) -> None:
        self.editor.abandon()
        self._store.change(*way)
        self._field.refresh()

    def _take_import(self, name: str, rows: Table) -> None:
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
