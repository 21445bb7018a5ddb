"""The cell that is being typed in: its text box, and the events that finish it."""

from collections.abc import Callable

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gui.editor.cells import Index

# Looking a number up in another window, or opening a menu, is not finishing the cell.
_PASSING_FOCUS = (
    Qt.FocusReason.ActiveWindowFocusReason,
    Qt.FocusReason.PopupFocusReason,
    Qt.FocusReason.MenuBarFocusReason,
)


class CellTyping(QStyledItemDelegate):
    """Edits a cell as text, since Qt's own number editor rounds to two decimals."""

    finished = Signal()
    """Something other than a key has ended the typing."""

    def __init__(
        self, parent: QWidget, opened: Callable[[QLineEdit, Index], None], take_key: Callable[[QKeyEvent], bool]
    ) -> None:
        """`opened` is told of each new text box. `take_key` returns whether it dealt with a key meant for the box."""
        super().__init__(parent)
        self._opened = opened
        self._take_key = take_key
        self.box: QLineEdit | None = None

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        box = QLineEdit(index.data(Qt.ItemDataRole.EditRole), parent)
        self._opened(box, index)
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """The text is set once, in `createEditor`, so that a refresh never wipes what is being typed."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        self.finished.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched is not self.box:
            return False
        if isinstance(event, QFocusEvent) and event.lostFocus() and event.reason() not in _PASSING_FOCUS:
            self.finished.emit()
        if not isinstance(event, QKeyEvent):
            return False
        if event.type() == QEvent.Type.ShortcutOverride and event.key() == Qt.Key.Key_Escape:
            event.accept()  # Escape then comes as a key press, and does not trigger a shortcut.
            return True
        return event.type() == QEvent.Type.KeyPress and self._take_key(event)
