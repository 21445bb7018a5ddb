"""Sets of rows in the editor: one at a time, with one history between them. A subclass says where they live."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QGuiApplication, QUndoGroup, QUndoStack
from PySide6.QtWidgets import QMenu, QStackedWidget, QTabBar, QWidget

from core.base.errors import InputError
from core.frame.rows import Row, Rows, RowSet
from core.frame.rows_file import pasted_rows, read_rows
from gui.base import dialogs
from gui.base.jobs import Job
from gui.base.widgets import Notice, add_action, column, row, tool_button
from gui.editor.cells import CellMark, Cells, Column, Position
from gui.editor.editor import CellEditor
from gui.frame.workspace import Workspace


class RowsPane(QWidget):
    def __init__(self, specs: Mapping[str, Rows], workspace: Workspace) -> None:
        super().__init__()
        self._specs, self._workspace = specs, workspace
        self.history = QUndoStack(self)
        shared = QUndoGroup(self)
        self.editors = {
            name: CellEditor(spec.label, partial(self._set_cells, name), shared) for name, spec in specs.items()
        }
        self.chooser = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.chooser.setElideMode(Qt.TextElideMode.ElideRight)
        self.chooser.setAccessibleName("Tables of inputs")
        self._pages = QStackedWidget()
        undo_buttons = next(iter(self.editors.values())).undo_buttons()
        for name, editor in self.editors.items():
            self.chooser.addTab(specs[name].label)
            self._pages.addWidget(editor)
            editor.use_history(self.history)
        self.chooser.currentChanged.connect(lambda index: self.open(list(specs)[index]))
        self.problem = Notice("error_fill")
        self.rows_menu, self._files = QMenu(self), QMenu(self)
        self.commands: dict[str, QAction] = {}
        for menu, text, does in (
            (self.rows_menu, "&Add a row", self._add),
            (self.rows_menu, "&Remove the selected rows", self._remove),
            (self._files, "&Import…", self._import),
            (self._files, "Import from the &clipboard", self._import_clipboard),
            (self._files, "&Export as CSV…", self._export),
        ):
            self._add_command(menu, text, does)
        self.tools = row(
            None,
            *undo_buttons,
            tool_button("Rows", "Add or remove rows", self.rows_menu),
            tool_button("Table", "Import or export this table", self._files),
            tool_button("Hide", "Put the tables away", self.put_away),
            gap=2,
        )
        # Several tables' names need a line to themselves on a small screen.
        names = row(self.chooser, None)
        heading = column(self.tools, names, gap=0) if len(specs) > 1 else row(names, (self.tools, 1))
        self.setLayout(column(heading, (self._pages, 1), self.problem, gap=0))
        self.hide()

    @property
    def name(self) -> str:
        return list(self._specs)[self._pages.currentIndex()]

    @property
    def editor(self) -> CellEditor:
        return self.editors[self.name]

    def add_menu(self, text: str, hint: str, commands: Mapping[str, Callable[[], object]]) -> None:
        """Commands of one model's own, beside those for rows."""
        menu = QMenu(self)
        for name, does in commands.items():
            self._add_command(menu, name, does)
        self.tools.insertWidget(self.tools.count() - 3, tool_button(text, hint, menu))

    def _add_command(self, menu: QMenu, text: str, does: Callable[[], object]) -> None:
        self.commands[text.replace("&", "")] = add_action(menu, text, lambda: self.editor.attempt("changed", does))

    def rows(self, name: str) -> RowSet:
        raise NotImplementedError

    def open(self, name: str) -> None:
        # A refused cell keeps its table in view.
        index = list(self._specs).index(name if self.editor.commit() else self.name)
        self._pages.setCurrentIndex(index)
        self.chooser.setCurrentIndex(index)
        self.show()
        self.refresh()

    def put_away(self) -> None:
        self.setHidden(self.editor.commit())

    def change(self, label: str, row_sets: Mapping[str, RowSet | None]) -> None:
        """Replace some of the sets, as one step to undo."""
        raise NotImplementedError

    def _error(self) -> InputError | None:
        """What is wrong at present, which may concern one of the sets."""
        raise NotImplementedError

    def refresh(self) -> None:
        error = self._error()
        self.problem.say(
            f"{self._specs[error.fields[0]].label}: {error}" if error and error.fields[0] in self._specs else ""
        )
        if self.isHidden():
            return
        spec, rows = self._specs[self.name], self.rows(self.name)
        marks = {}
        if error and error.cell and error.fields[0] == self.name:
            marks[error.cell[0], list(spec.columns).index(error.cell[1])] = CellMark(str(error), wrong=True)
        values = [[cells[key] for key in spec.columns] for cells in rows]
        columns = [Column(kind, also=[key]) for key, kind in spec.columns.items()]
        self.editor.show_cells(Cells(columns, [f"Row {n}" for n in range(1, len(rows) + 1)], values, marks, grows=True))

    def _set_cells(self, name: str, label: str, values: dict[Position, Any]) -> None:
        spec, rows = self._specs[name], [dict(cells) for cells in self.rows(name)]
        spec.check_length(max([len(rows), *(index + 1 for index, _ in values)]))
        for (index, number), value in sorted(values.items()):
            while index >= len(rows):
                rows.append(spec.new_row(tuple(rows)))
            rows[index][list(spec.columns)[number]] = value
        self.change(label, {name: tuple(rows)})

    def _add(self) -> None:
        self._append(self._specs[self.name].new_row(self.rows(self.name)))

    def _append(self, new: Row) -> None:
        rows = self.rows(self.name)
        self.change("add a row", {self.name: (*rows, new)})
        self.editor.go_to((len(rows), 0))
        self.editor.setFocus()

    def _remove(self) -> None:
        gone = {index for index, _ in self.editor.selected}
        self.change(
            "remove rows", {self.name: tuple(cells for n, cells in enumerate(self.rows(self.name)) if n not in gone)}
        )

    def _import(self) -> None:
        if path := dialogs.path_to_open(self, f"Import: {self._specs[self.name].label}", dialogs.SPREADSHEETS):
            self._read(partial(read_rows, path))

    def _import_clipboard(self) -> None:
        self._read(partial(pasted_rows, QGuiApplication.clipboard().text()))

    def _read(self, read: Callable[[Rows, Callable[[str], None]], RowSet]) -> None:
        name, warnings = self.name, list[str]()

        def ended(job: Job) -> None:
            if refusal := job.refusal():
                dialogs.warn(self, f"Could not import {refusal}\n\nThe table is unchanged.")
            elif not job.cancelled:
                self.editor.attempt("imported", lambda: self._take_import(name, job.outcome))
                if warnings:
                    dialogs.tell(self, "\n".join(warnings[:10]))

        self._workspace.pool.start("Reading", lambda *_: read(self._specs[name], warnings.append), ended)

    def _take_import(self, name: str, rows: RowSet) -> None:
        self.change("import", {name: rows})

    def _export(self) -> None:
        self._workspace.exporter.save_numbers(
            self.name.replace("_", "-"), self._specs[self.name].as_columns(self.rows(self.name))
        )
