"""The grid itself. It holds no data: it shows Cells, and hands each change to its owner."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QItemSelection, Qt, QTimer, Signal
from PySide6.QtGui import (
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
_Move = QAbstractItemView.CursorAction


class CellEditor(QTableView):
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
        self._box_at: Position = (0, 0)
        self._typed_over = False
        self._needs: list[int] = []
        self.setModel(self._model)
        self.setItemDelegate(self._typing)
        self.setAccessibleName(name)
        self.setWordWrap(False)
        triggers = QAbstractItemView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.refusal = Notice("error_fill", self)
        self.menu = QMenu(self)
        for method, (text, keys) in COMMANDS.items():
            action = add_action(self.menu, text, getattr(self, method), keys)
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(lambda point: self.menu.popup(self.viewport().mapToGlobal(point)))

    @property
    def box(self) -> QLineEdit | None:
        """The cell that is being typed in."""
        return self._typing.box

    @property
    def cells(self) -> Cells:
        return self._model.cells

    @property
    def selected(self) -> set[Position]:
        return {(index.row(), index.column()) for index in self.selectedIndexes()}

    def show_cells(self, cells: Cells) -> None:
        row, column = max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)
        scrolled = self.verticalScrollBar().value()
        self._model.show(cells)
        texts = (
            [column.shown_text(value) for column, value in zip(cells.columns, row, strict=True)]
            for row in cells.rows[:50]
        )
        self._needs = column_needs(self, [[column.spec.label for column in cells.columns], *texts])
        share_width(self, self._needs)
        if not self.currentIndex().isValid() and cells.rows:
            self.go_to((min(row, len(cells.rows) - 1), min(column, len(cells.columns) - 1)))
            self.verticalScrollBar().setValue(scrolled)
        if self.box is None:
            self.refusal.hide()

    def use_history(self, steps: QUndoStack) -> None:
        """The owner pushes its changes on this stack, and the editor's undo and redo work on it."""
        self.history.addStack(steps)
        self.history.setActiveStack(steps)

    def undo_buttons(self) -> list[QWidget]:
        buttons: list[QWidget] = [
            tool_button("Undo", "Undo the last change", self.undo),
            tool_button("Redo", "Redo it", self.redo),
        ]
        for button, possible in zip(buttons, (self.history.canUndoChanged, self.history.canRedoChanged), strict=True):
            button.setEnabled(False)
            possible.connect(button.setEnabled)
        return buttons

    def go_to(self, position: Position) -> None:
        self.selectionModel().setCurrentIndex(
            self._model.index(*position), self.selectionModel().SelectionFlag.ClearAndSelect
        )

    def select(self, first: Position, last: Position) -> None:
        block = QItemSelection(self._model.index(*first), self._model.index(*last))
        self.selectionModel().select(block, self.selectionModel().SelectionFlag.ClearAndSelect)

    def commit(self) -> bool:
        """Take in the cell that is being typed, if any. False means it was refused, and is still open."""
        if (box := self.box) is None:
            return True
        row, column = self._box_at
        self._typing.box = None  # Applying the change may move the focus, which must not commit it again.
        try:
            if box.text() != self._model.index(row, column).data(Qt.ItemDataRole.EditRole):
                kind = self.cells.columns[column]
                value = kind.read(box.text(), typed_mark(box.text(), kind.spec, self.cells.rows[row]))
                self._apply("typing", {(row, column): value})
        except UserError as error:
            self._typing.box = box
            mark_wrong(box, True)
            box.selectAll()
            QTimer.singleShot(0, box, box.setFocus)
            self._explain(f"{sentence(str(error))} Esc brings back the old value.", (row, column))
            return False
        self._close(box)
        return True

    def abandon(self) -> None:
        if self.box:
            self._close(self.box)

    def _close(self, box: QLineEdit) -> None:
        self._typing.box = None
        if not box.isHidden():  # A change of shape has closed it already.
            self.closeEditor(box, QAbstractItemDelegate.EndEditHint.NoHint)
        self.refusal.hide()

    def attempt(self, what: str, change: Callable[[], object]) -> None:
        """Make a change, or say at the cell concerned why it was not made."""
        if self.commit():
            try:
                change()
            except UserError as error:
                current = self.currentIndex()
                position = error.position if isinstance(error, CellError) else (current.row(), current.column())
                self._explain(f"Nothing was {what}. {sentence(str(error))}", position)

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
        def paste() -> None:
            block = clipboard.block_of(QGuiApplication.clipboard().text())
            if self.take_paste(block):
                return
            values = clipboard.pasted(self.cells, self.selected or {(0, 0)}, block)
            self._apply("paste", values)
            if len(values) > len(self.selected):
                self.select(min(values), max(values))

        self.attempt("pasted", paste)

    def fill_down(self) -> None:
        """Copy the top selected cell of each column to those below it, or to a lone cell from the one above."""

        def fill() -> None:
            values = {}
            for column in {column for _, column in self.selected}:
                rows = sorted(row for row, other in self.selected if other == column)
                source = rows[0] if len(rows) > 1 else max(rows[0] - 1, 0)
                values.update({(row, column): self.cells.rows[source][column] for row in rows})
            self._apply("fill down", values)

        self.attempt("filled", fill)

    def _clear(self) -> None:
        self.attempt(
            "cleared", lambda: self._apply("clear", {p: self.cells.columns[p[1]].read("") for p in self.selected})
        )

    def _explain(self, text: str, position: Position) -> None:
        index = self._model.index(min(position[0], len(self.cells.rows) - 1), position[1])
        self.scrollTo(index)
        cell, room = self.visualRect(index).translated(self.viewport().pos()), self.viewport().geometry()
        self.refusal.say(text)
        height = self.refusal.heightForWidth(room.width() - 8)
        top = cell.bottom() + 2 if cell.bottom() + height < room.bottom() else cell.top() - height - 2
        self.refusal.setGeometry(room.left() + 4, max(top, 0), room.width() - 8, height)
        self.refusal.raise_()

    def _take_typed_key(self, event: QKeyEvent) -> bool:
        key = Qt.Key(event.key())
        # As in a spreadsheet, left and right move the caret only in a cell that was opened with F2 or a click.
        sideways = (Qt.Key.Key_Left, Qt.Key.Key_Right) if self._typed_over and self.refusal.isHidden() else ()
        if key == Qt.Key.Key_Escape:
            self.abandon()
        elif key in (*ENTER, Qt.Key.Key_Tab, Qt.Key.Key_Backtab, Qt.Key.Key_Up, Qt.Key.Key_Down, *sideways):
            if self.commit():
                self.step(key, event.modifiers())
        else:
            return False
        return True

    def _begin_typing(self, box: QLineEdit, index: Index) -> None:
        self._typing.box, self._box_at = box, (index.row(), index.column())
        box.setAccessibleName(self.cells.name(self._box_at))
        box.destroyed.connect(partial(self._forget, box))

    def _forget(self, box: QLineEdit, _: object = None) -> None:
        if self.box is box:
            self._typing.box = None

    def step(self, key: Qt.Key, modifiers: Qt.KeyboardModifier) -> bool:
        """Move as Enter, Tab or an arrow does. False means that Tab has run off the end of the grid."""
        row, column = self.currentIndex().row(), self.currentIndex().column()
        if key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            stops = [
                (r, c)
                for r in (row - 1, row, row + 1)
                for c, kind in enumerate(self.cells.columns)
                if not kind.is_derived
            ]
            ahead = (
                [stop for stop in stops if stop > (row, column)]
                if key == Qt.Key.Key_Tab
                else [stop for stop in stops[::-1] if stop < (row, column)]
            )
            if not ahead or not 0 <= ahead[0][0] < len(self.cells.rows):
                return False
            self.go_to(ahead[0])
            return True
        moves = {Qt.Key.Key_Up: _Move.MoveUp, Qt.Key.Key_Left: _Move.MoveLeft, Qt.Key.Key_Right: _Move.MoveRight}
        upward = key in ENTER and modifiers & Qt.KeyboardModifier.ShiftModifier
        target = self.moveCursor(
            _Move.MoveUp if upward else moves.get(key, _Move.MoveDown), Qt.KeyboardModifier.NoModifier
        )
        self.go_to((target.row(), target.column()))
        return True

    def focusNextPrevChild(self, forward: bool) -> bool:
        key = Qt.Key.Key_Tab if forward else Qt.Key.Key_Backtab
        return (self.hasFocus() and self.step(key, Qt.KeyboardModifier.NoModifier)) or QWidget.focusNextPrevChild(
            self, forward
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.box:  # The open cell has passed on a key that it has no use for.
            return
        self.refusal.hide()
        key, pressed = Qt.Key(event.key()), QKeySequence(event.keyCombination())
        self._typed_over = key != Qt.Key.Key_F2
        if action := next((action for action in self.menu.actions() if pressed in action.shortcuts()), None):
            action.trigger()
        elif key in ENTER:
            self.step(key, event.modifiers())
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._clear()
        elif key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            event.ignore()
        else:
            super().keyPressEvent(event)
            if self.box and key == Qt.Key.Key_F2:
                self.box.end(False)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._typed_over = False
        if self.commit():
            self.refusal.hide()
            super().mousePressEvent(event)
        elif self.box:
            self.box.setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        share_width(self, self._needs)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        # Qt closes a cell whenever the current one changes. One that was refused must stay to be corrected.
        if editor is not self.box:
            super().closeEditor(editor, hint)

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        self.selection_changed.emit()
