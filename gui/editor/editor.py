"""The grid itself. It holds no data: it shows Cells, and hands each change to its owner."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, QTimer, Signal
from PySide6.QtGui import (
    QAction,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QResizeEvent,
    QUndoGroup,
    QUndoStack,
)
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QHeaderView,
    QLineEdit,
    QMenu,
    QTableView,
    QWidget,
)

from core.base.errors import UserError
from gui.base.local_numbers import typed_mark
from gui.base.widgets import Notice, add_action, column_needs, mark_wrong, sentence, share_width, tool_button
from gui.editor import clipboard
from gui.editor.cells import CellError, CellModel, Cells, Index, Position
from gui.editor.open_cell import CellTyping

Apply = Callable[[str, dict[Position, Any]], None]
"""Takes a name for the undo step and the new values. It may refuse them with UserError."""

COMMANDS: dict[str, tuple[str, str | QKeySequence.StandardKey]] = {
    "undo": ("&Undo", QKeySequence.StandardKey.Undo),
    "redo": ("&Redo", "Ctrl+Y; Ctrl+Shift+Z"),
    "copy": ("&Copy", QKeySequence.StandardKey.Copy),
    "paste": ("&Paste", QKeySequence.StandardKey.Paste),
    "fill_down": ("Fill &down", "Ctrl+D"),
}
"""The editor's methods that menus offer, each with its text and keys."""

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_TABS = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
_Move = QAbstractItemView.CursorAction
_ARROW_MOVES = {Qt.Key.Key_Up: _Move.MoveUp, Qt.Key.Key_Left: _Move.MoveLeft, Qt.Key.Key_Right: _Move.MoveRight}
_ROWS_MEASURED = 50
"""The columns' widths are taken from this many rows."""


class CellEditor(QTableView):
    """A grid that is typed in and pasted into like a spreadsheet. Each change goes to `apply`, which may refuse it."""

    selection_changed = Signal()

    def __init__(self, name: str, apply: Apply, history: QUndoGroup | None = None) -> None:
        """Editors that share their undo steps must share one `history`, as a stack can be in only one."""
        super().__init__()
        self._apply = apply
        self._model = CellModel(self)
        self.history = history or QUndoGroup(self)
        self._typing = CellTyping(self, self._begin_typing, self._take_typed_key)
        self._typing.finished.connect(self.commit)
        self.take_paste: Callable[[clipboard.Block], bool] = lambda block: False
        """The owner's first look at a paste. It returns whether it has dealt with it."""
        self._box_position: Position = (0, 0)
        self._opened_by_typing = False
        self._needed_widths: list[int] = []
        self.setModel(self._model)
        self.setItemDelegate(self._typing)
        self.setAccessibleName(name)
        self._set_up_grid()
        self.refusal = Notice("error_fill", self)
        self.menu = QMenu(self)
        self._set_up_menu()

    def _set_up_grid(self) -> None:
        self.setWordWrap(False)
        triggers = QAbstractItemView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

    def _set_up_menu(self) -> None:
        for method, (text, keys) in COMMANDS.items():
            action = add_action(self.menu, text, getattr(self, method), keys)
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(lambda point: self.menu.popup(self.viewport().mapToGlobal(point)))

    @property
    def box(self) -> QLineEdit | None:
        """The text box of the cell that is being typed in, if any."""
        return self._typing.box

    @property
    def cells(self) -> Cells:
        return self._model.cells

    @property
    def selected(self) -> set[Position]:
        return {(index.row(), index.column()) for index in self.selectedIndexes()}

    def show_cells(self, cells: Cells) -> None:
        """Show these cells, keeping the current cell and the scroll position as far as they still exist."""
        row = max(self.currentIndex().row(), 0)
        column = max(self.currentIndex().column(), 0)
        scroll_position = self.verticalScrollBar().value()
        self._model.show(cells)
        self._fit_columns()
        if not self.currentIndex().isValid() and cells.rows:
            self.go_to((min(row, len(cells.rows) - 1), min(column, len(cells.columns) - 1)))
            self.verticalScrollBar().setValue(scroll_position)
        if self.box is None:
            self.refusal.hide()

    def _fit_columns(self) -> None:
        columns = self.cells.columns
        lines = [[column.spec.label for column in columns]]
        for row in self.cells.rows[:_ROWS_MEASURED]:
            lines.append([column.shown_text(value) for column, value in zip(columns, row, strict=True)])
        self._needed_widths = column_needs(self, lines)
        share_width(self, self._needed_widths)

    def use_history(self, steps: QUndoStack) -> None:
        """The owner pushes its changes on this stack, and the editor's undo and redo work on it."""
        self.history.addStack(steps)
        self.history.setActiveStack(steps)

    def undo_buttons(self) -> list[QWidget]:
        """New Undo and Redo buttons, each enabled only while there is a step for it."""
        undo = tool_button("Undo", "Undo the last change", self.undo)
        redo = tool_button("Redo", "Redo it", self.redo)
        undo.setEnabled(False)
        redo.setEnabled(False)
        self.history.canUndoChanged.connect(undo.setEnabled)
        self.history.canRedoChanged.connect(redo.setEnabled)
        return [undo, redo]

    def go_to(self, position: Position) -> None:
        """Make this the current cell, and the only one selected."""
        index = self._model.index(*position)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def scroll_to_top(self, row: int) -> None:
        """Scroll so that this row is the first in view, or as nearly as there are rows below it."""
        self.scrollTo(self._model.index(row, 0), QAbstractItemView.ScrollHint.PositionAtTop)

    def say(self, text: str) -> None:
        """Show a message beside the current cell, until the next key or click."""
        self._explain(text, self._current_position())

    def select(self, first: Position, last: Position) -> None:
        """Select the rectangle that has these two corners."""
        block = QItemSelection(self._model.index(*first), self._model.index(*last))
        self.selectionModel().select(block, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def commit(self) -> bool:
        """Take in the cell that is being typed, if any. False means it was refused, and is still open."""
        box = self.box
        if box is None:
            return True
        position = self._box_position
        self._typing.box = None  # Applying the change may move the focus, which must not commit it again.
        try:
            self._apply_typed(box.text(), position)
        except UserError as error:
            self._typing.box = box
            mark_wrong(box, True)
            box.selectAll()
            QTimer.singleShot(0, box, box.setFocus)
            self._explain(f"{sentence(str(error))} Esc brings back the old value.", position)
            return False
        self._close(box)
        return True

    def _apply_typed(self, text: str, position: Position) -> None:
        row, column_number = position
        if text == self._model.index(row, column_number).data(Qt.ItemDataRole.EditRole):
            return
        column = self.cells.columns[column_number]
        decimal_mark = typed_mark(text, column.spec, self.cells.rows[row])
        self._apply("typing", {position: column.read(text, decimal_mark)})

    def abandon(self) -> None:
        """Close the cell that is being typed in, if any, and keep its old value."""
        if self.box:
            self._close(self.box)

    def _close(self, box: QLineEdit) -> None:
        self._typing.box = None
        if not box.isHidden():  # A change of shape has closed it already.
            self.closeEditor(box, QAbstractItemDelegate.EndEditHint.NoHint)
        self.refusal.hide()

    def attempt(self, what: str, change: Callable[[], object]) -> None:
        """Make a change, or say at the cell concerned why it was not made. `what` ends "Nothing was", as "pasted"."""
        if not self.commit():
            return
        try:
            change()
        except UserError as error:
            position = error.position if isinstance(error, CellError) else self._current_position()
            self._explain(f"Nothing was {what}. {sentence(str(error))}", position)

    def _current_position(self) -> Position:
        current = self.currentIndex()
        return current.row(), current.column()

    def undo(self) -> None:
        self.abandon()
        self.history.undo()

    def redo(self) -> None:
        if self.commit():
            self.history.redo()

    def copy(self) -> None:
        if self.commit() and self.selected:
            QGuiApplication.clipboard().setText(clipboard.copied(self.cells, self.selected))

    def paste(self) -> None:
        self.attempt("pasted", self._paste)

    def _paste(self) -> None:
        block = clipboard.block_of(QGuiApplication.clipboard().text())
        if self.take_paste(block):
            return
        values = clipboard.pasted(self.cells, self.selected or {(0, 0)}, block)
        self._apply("paste", values)
        if len(values) > len(self.selected):
            self.select(min(values), max(values))

    def fill_down(self) -> None:
        """Copy the top selected cell of each column to those below it, or to a lone cell from the one above."""
        self.attempt("filled", self._fill_down)

    def _fill_down(self) -> None:
        selected = self.selected
        values = {}
        for column in {column for _, column in selected}:
            rows = sorted(row for row, other_column in selected if other_column == column)
            source_row = rows[0] if len(rows) > 1 else max(rows[0] - 1, 0)
            for row in rows:
                values[row, column] = self.cells.rows[source_row][column]
        self._apply("fill down", values)

    def _clear(self) -> None:
        blanks = {(row, column): self.cells.columns[column].read("") for row, column in self.selected}
        self._apply("clear", blanks)

    def _explain(self, text: str, position: Position) -> None:
        """Show a refusal beneath the cell, or above it if there is no room."""
        row, column = position
        index = self._model.index(min(row, len(self.cells.rows) - 1), column)
        self.scrollTo(index)
        cell = self.visualRect(index).translated(self.viewport().pos())
        room = self.viewport().geometry()
        self.refusal.say(text)
        width = room.width() - 8
        height = self.refusal.heightForWidth(width)
        fits_beneath = cell.bottom() + height < room.bottom()
        top = cell.bottom() + 2 if fits_beneath else cell.top() - height - 2
        self.refusal.setGeometry(room.left() + 4, max(top, 0), width, height)
        self.refusal.raise_()

    def _take_typed_key(self, event: QKeyEvent) -> bool:
        """Deal with a key that ends the typing in a cell, and return whether this was one."""
        key = Qt.Key(event.key())
        if key == Qt.Key.Key_Escape:
            self.abandon()
            return True
        if not self._leaves_cell(key):
            return False
        if self.commit():
            self.step(key, event.modifiers())
        return True

    def _leaves_cell(self, key: Qt.Key) -> bool:
        if key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            # As in a spreadsheet, these move the caret instead in a cell that was opened with F2 or a click.
            return self._opened_by_typing and self.refusal.isHidden()
        return key in (*ENTER, *_TABS, Qt.Key.Key_Up, Qt.Key.Key_Down)

    def _begin_typing(self, box: QLineEdit, index: Index) -> None:
        self._typing.box = box
        self._box_position = (index.row(), index.column())
        box.setAccessibleName(self.cells.name(self._box_position))
        box.destroyed.connect(partial(self._forget, box))

    def _forget(self, box: QLineEdit, _: object = None) -> None:
        if self.box is box:
            self._typing.box = None

    def step(self, key: Qt.Key, modifiers: Qt.KeyboardModifier) -> bool:
        """Move as Enter, Tab or an arrow does. False means that Tab has run off the end of the grid."""
        if key in _TABS:
            stop = self._next_tab_stop(forward=key == Qt.Key.Key_Tab)
            if stop is None:
                return False
            self.go_to(stop)
            return True
        if key in ENTER and modifiers & Qt.KeyboardModifier.ShiftModifier:
            move = _Move.MoveUp
        else:
            move = _ARROW_MOVES.get(key, _Move.MoveDown)
        target = self.moveCursor(move, Qt.KeyboardModifier.NoModifier)
        self.go_to((target.row(), target.column()))
        return True

    def _next_tab_stop(self, *, forward: bool) -> Position | None:
        """The next or previous cell in reading order that is not derived, or None past the end of the grid."""
        current = self._current_position()
        current_row, _ = current
        columns = [number for number, column in enumerate(self.cells.columns) if not column.is_derived]
        stops = list(product(range(current_row - 1, current_row + 2), columns))
        if forward:
            stop = min((stop for stop in stops if stop > current), default=None)
        else:
            stop = max((stop for stop in stops if stop < current), default=None)
        if stop is None or not 0 <= stop[0] < len(self.cells.rows):
            return None
        return stop

    def focusNextPrevChild(self, forward: bool) -> bool:
        key = Qt.Key.Key_Tab if forward else Qt.Key.Key_Backtab
        if self.hasFocus() and self.step(key, Qt.KeyboardModifier.NoModifier):
            return True
        return QWidget.focusNextPrevChild(self, forward)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.box:  # The open cell has passed on a key that it has no use for.
            return
        self.refusal.hide()
        key = Qt.Key(event.key())
        self._opened_by_typing = key != Qt.Key.Key_F2
        if action := self._action_for(event):
            action.trigger()
        elif key in ENTER:
            self.step(key, event.modifiers())
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.attempt("cleared", self._clear)
        elif key in _TABS:
            event.ignore()
        else:
            super().keyPressEvent(event)
            if self.box and key == Qt.Key.Key_F2:
                self.box.end(False)

    def _action_for(self, event: QKeyEvent) -> QAction | None:
        """The menu's action whose shortcut was pressed."""
        pressed = QKeySequence(event.keyCombination())
        for action in self.menu.actions():
            if pressed in action.shortcuts():
                return action
        return None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._opened_by_typing = False
        if self.commit():
            self.refusal.hide()
            super().mousePressEvent(event)
        elif self.box:
            self.box.setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        share_width(self, self._needed_widths)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        # Qt closes a cell whenever the current one changes. One that was refused must stay to be corrected.
        if editor is not self.box:
            super().closeEditor(editor, hint)

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        self.selection_changed.emit()
