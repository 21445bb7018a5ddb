"""A model's rows of inputs, in the editor. They live in the form."""

from collections.abc import Mapping

from core.base.errors import InputError
from core.frame.rows import Rows, RowSet
from gui.editor.history import Change
from gui.form.form import Form
from gui.frame.rows_pane import RowsPane
from gui.frame.workspace import Workspace


class StudyRowsPane(RowsPane):
    """Edits the sets of rows that a study keeps. In the form, None stands for a set's published rows."""

    def __init__(self, form: Form, specs: Mapping[str, Rows], workspace: Workspace) -> None:
        super().__init__(specs, workspace)
        self._form = form
        self._add_command(self._table_menu, "&Reset to the published table", self._reset)
        form.marked.connect(self.refresh)

    def rows(self, name: str) -> RowSet:
        return self._form.values[name] or self._published(name)

    def _published(self, name: str) -> RowSet:
        return self._specs[name].published(self._form.values)

    def _reset(self) -> None:
        self.change("reset", {self.name: None})

    def change(self, label: str, row_sets: Mapping[str, RowSet | None]) -> None:
        before = {name: self._form.values[name] for name in row_sets}
        checked = {name: self._specs[name].check(rows) for name, rows in row_sets.items()}
        after = {name: None if rows == self._published(name) else rows for name, rows in checked.items()}
        if after != before:
            self.history.push(Change(label, self._apply, before=before, after=after))

    def _apply(self, row_sets: Mapping[str, RowSet | None]) -> None:
        """Put the sets in the form, and bring one of them into view so that the change is seen."""
        self.editor.abandon()
        if self.name not in row_sets or self.isHidden():
            self.open(next(iter(row_sets)))
        self._form.set_values(row_sets)

    def _error(self) -> InputError | None:
        return self._form.error

    def refresh(self) -> None:
        if not any(spec.applies(self._form.values) for spec in self._specs.values()):
            self.hide()
        super().refresh()
