"""The cell that is being typed in: its text box, and the keys that finish it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gui.editor.cells import Index

if TYPE_CHECKING:
    from gui.editor.editor import CellEditor

# Looking a number up in another window, or opening a menu, is not finishing the cell.
_PASSING_FOCUS = (
    Qt.FocusReason.ActiveWindowFocusReason,
    Qt.FocusReason.PopupFocusReason,
    Qt.FocusReason.MenuBarFocusReason,
)
ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class CellTyping(QStyledItemDelegate):
    """Edits a cell as text, since Qt's own number editor rounds to two decimals."""

    def __init__(self, editor: CellEditor) -> None:
        super().__init__(editor)
        self._editor = editor

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        box = QLineEdit(index.data(Qt.ItemDataRole.EditRole), parent)
        box.setAccessibleName(self._editor.cells.name((index.row(), index.column())))
        self._editor.begin_typing(box, index)
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """The text is set once, in `createEditor`, so that a refresh never wipes what is being typed."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        self._editor.commit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        editor = self._editor
        if watched is not editor.box:
            return False
        if isinstance(event, QFocusEvent) and event.lostFocus() and event.reason() not in _PASSING_FOCUS:
            editor.commit()
        if not isinstance(event, QKeyEvent):
            return False
        key = Qt.Key(event.key())
        if event.type() == QEvent.Type.ShortcutOverride and key == Qt.Key.Key_Escape:
            event.accept()
            return True
        if event.type() != QEvent.Type.KeyPress:
            return False
        # As in a spreadsheet, left and right move the caret only in a cell that was opened with F2 or a click.
        sideways = (Qt.Key.Key_Left, Qt.Key.Key_Right) if editor.typed_over and editor.refusal.isHidden() else ()
        if key == Qt.Key.Key_Escape:
            editor.abandon()
        elif key in (*ENTER, Qt.Key.Key_Tab, Qt.Key.Key_Backtab, Qt.Key.Key_Up, Qt.Key.Key_Down, *sideways):
            if editor.commit():
                editor.step(key, event.modifiers())
        else:
            return False
        return True
