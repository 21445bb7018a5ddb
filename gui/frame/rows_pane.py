"""Sets of rows in the editor: one at a time, with one history between them. A subclass says where they live."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QGuiApplication, QUndoGroup, QUndoStack
from PySide6.QtWidgets import QMenu, QStackedWidget, QTabBar, QWidget

from core.base.errors import InputError
from core.base.work import Mapper, Progress
from core.frame.rows import Row, Rows, RowSet
from core.frame.rows_file import pasted_rows, read_rows
from gui.base import dialogs
from gui.base.folding import line_button
from gui.base.jobs import Job
from gui.base.widgets import Notice, add_action, column, row, tool_button
from gui.editor.cells import CellMark, Cells, Column, Position
from gui.editor.editor import CellEditor
from gui.frame.workspace import Workspace

_MOST_WARNINGS_SHOWN = 10
_OWN_TOOL_BUTTONS = 3
"""Rows, Table and Done, which end the row of tools."""


class RowsPane(QWidget):
    """The pane in which rows of inputs are edited. It starts hidden.

    A subclass supplies `rows`, `change` and `_error`.
    """

    def __init__(self, specs: Mapping[str, Rows], workspace: Workspace) -> None:
        super().__init__()
        self._specs = specs
        self._names = list(specs)
        self._workspace = workspace
        self.history = QUndoStack(self)
        undo_group = QUndoGroup(self)
        self.editors = {
            name: CellEditor(spec.label, partial(self._set_cells, name), undo_group) for name, spec in specs.items()
        }
        # The editors share their history, so one editor's buttons serve them all.
        undo_buttons = self.editors[self._names[0]].undo_buttons()
        self._build_pages()
        self.problem = Notice("error_fill")
        self._build_menus()
        self._lay_out(undo_buttons)
        self.hide()

    def _build_pages(self) -> None:
        self.chooser = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.chooser.setElideMode(Qt.TextElideMode.ElideRight)
        self.chooser.setAccessibleName("Tables of inputs")
        self._pages = QStackedWidget()
        for name, editor in self.editors.items():
            self.chooser.addTab(self._specs[name].label)
            self._pages.addWidget(editor)
            editor.use_history(self.history)
        self.chooser.currentChanged.connect(lambda index: self.open(self._names[index]))

    def _build_menus(self) -> None:
        self.rows_menu = QMenu(self)
        self._table_menu = QMenu(self)
        self.commands: dict[str, QAction] = {}
        """Every action in the pane's menus, by its text without the ampersand."""
        self._add_command(self.rows_menu, "&Add a row", self._add_row)
        self._add_command(self.rows_menu, "&Remove the selected rows", self._remove_rows)
        self._add_command(self._table_menu, "&Import…", self._import_file)
        self._add_command(self._table_menu, "Import from the &clipboard", self._import_clipboard)
        self._add_command(self._table_menu, "&Export as CSV…", self._export)

    def _lay_out(self, undo_buttons: Iterable[QWidget]) -> None:
        self.tools = row(
            None,
            *undo_buttons,
            tool_button("Rows", "Add or remove rows", self.rows_menu),
            tool_button("Table", "Import or export this table", self._table_menu),
            line_button("Done", "Put the tables away. Your edits are kept", self.put_away),
            gap=2,
        )
        names = row(self.chooser, None)
        # Several tables' names need a line to themselves on a small screen.
        has_several = len(self._specs) > 1
        heading = column(self.tools, names, gap=0) if has_several else row(names, (self.tools, 1))
        self.setLayout(column(heading, (self._pages, 1), self.problem, gap=0))

    @property
    def name(self) -> str:
        """The name of the set of rows that is in view."""
        return self._names[self._pages.currentIndex()]

    @property
    def editor(self) -> CellEditor:
        """The editor that is in view."""
        return self.editors[self.name]

    def add_menu(self, text: str, hint: str, commands: Mapping[str, Callable[[], object]]) -> None:
        """Add a menu of one model's own commands, before the pane's own buttons."""
        menu = QMenu(self)
        for name, does in commands.items():
            self._add_command(menu, name, does)
        position = self.tools.count() - _OWN_TOOL_BUTTONS
        self.tools.insertWidget(position, tool_button(text, hint, menu))

    def _add_command(self, menu: QMenu, text: str, does: Callable[[], object]) -> None:
        action = add_action(menu, text, lambda: self.editor.attempt("changed", does))
        self.commands[text.replace("&", "")] = action

    def rows(self, name: str) -> RowSet:
        """Return the present rows of the set `name`."""
        raise NotImplementedError

    def open(self, name: str) -> None:
        """Show the pane at the set `name`. If what is typed in a cell is refused, that cell's set stays in view."""
        if not self.editor.commit():
            name = self.name
        index = self._names.index(name)
        self._pages.setCurrentIndex(index)
        self.chooser.setCurrentIndex(index)
        self.show()
        self.refresh()

    def put_away(self) -> None:
        """Hide the pane, unless what is typed in a cell is refused."""
        is_taken = self.editor.commit()
        self.setHidden(is_taken)

    def change(self, label: str, row_sets: Mapping[str, RowSet | None]) -> None:
        """Replace some of the sets, as one step to undo."""
        raise NotImplementedError

    def _error(self) -> InputError | None:
        """What is wrong at present, which may concern one of the sets."""
        raise NotImplementedError

    def refresh(self) -> None:
        """Show the present rows, and what is wrong with them."""
        error = self._error()
        if error and error.fields[0] in self._specs:
            label = self._specs[error.fields[0]].label
            self.problem.say(f"{label}: {error}")
        else:
            self.problem.say("")
        if not self.isHidden():
            self.editor.show_cells(self._cells_in_view(error))

    def _cells_in_view(self, error: InputError | None) -> Cells:
        spec = self._specs[self.name]
        rows = self.rows(self.name)
        keys = list(spec.columns)
        marks = {}
        if error and error.cell and error.fields[0] == self.name:
            row_index, key = error.cell
            marks[row_index, keys.index(key)] = CellMark(str(error), wrong=True)
        values = []
        for cells in rows:
            values.append([cells[key] for key in keys])
        return Cells(
            columns=[Column(column_spec, also=[key]) for key, column_spec in spec.columns.items()],
            row_names=[f"Row {number}" for number in range(1, len(rows) + 1)],
            rows=values,
            marks=marks,
            grows=True,
        )

    def _set_cells(self, name: str, label: str, values: dict[Position, Any]) -> None:
        """Take values that were typed or pasted, and add rows for any that lie past the end."""
        spec = self._specs[name]
        keys = list(spec.columns)
        rows = [dict(cells) for cells in self.rows(name)]
        lengths_needed = [row_index + 1 for row_index, _ in values]
        spec.check_length(max([len(rows), *lengths_needed]))
        typed_by_row: dict[int, Row] = {}
        for (row_index, column_index), value in sorted(values.items()):
            typed_by_row.setdefault(row_index, {})[keys[column_index]] = value
        for row_index, typed in typed_by_row.items():
            while row_index >= len(rows):
                rows.append(spec.new_row(tuple(rows)))
            rows[row_index] = spec.with_typed_cells(rows[row_index], typed)
        self.change(label, {name: tuple(rows)})

    def _add_row(self) -> None:
        spec = self._specs[self.name]
        self._append(spec.new_row(self.rows(self.name)))

    def _append(self, new_row: Row) -> None:
        rows = self.rows(self.name)
        self.change("add a row", {self.name: (*rows, new_row)})
        self.editor.go_to((len(rows), 0))
        self.editor.setFocus()

    def _remove_rows(self) -> None:
        selected = {row_index for row_index, _ in self.editor.selected}
        rows = self.rows(self.name)
        kept = tuple(cells for row_index, cells in enumerate(rows) if row_index not in selected)
        self.change("remove rows", {self.name: kept})

    def _import_file(self) -> None:
        label = self._specs[self.name].label
        path = dialogs.path_to_open(self, f"Import: {label}", dialogs.SPREADSHEETS)
        if path:
            self._read(partial(read_rows, path))

    def _import_clipboard(self) -> None:
        self._read(partial(pasted_rows, QGuiApplication.clipboard().text()))

    def _read(self, read: Callable[[Rows, Callable[[str], None]], RowSet]) -> None:
        """Import rows on the pool. `read` takes their spec, and a function to which it passes each warning."""
        name = self.name
        warnings: list[str] = []

        def work(_progress: Progress, _map_chunks: Mapper) -> RowSet:
            return read(self._specs[name], warnings.append)

        def ended(job: Job) -> None:
            if refusal := job.refusal():
                dialogs.warn(self, f"Could not import {refusal}\n\nThe table is unchanged.")
            elif not job.cancelled:
                self.editor.attempt("imported", lambda: self._take_import(name, job.outcome))
                if warnings:
                    dialogs.tell(self, "\n".join(warnings[:_MOST_WARNINGS_SHOWN]))

        self._workspace.pool.start("Reading", work, ended)

    def _take_import(self, name: str, rows: RowSet) -> None:
        self.change("import", {name: rows})

    def _export(self) -> None:
        columns = self._specs[self.name].as_columns(self.rows(self.name))
        self._workspace.exporter.save_numbers(self.name.replace("_", "-"), columns)
