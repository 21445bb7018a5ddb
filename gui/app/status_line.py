"""Passing messages and the progress of jobs. They share the menu bar's row, since a small screen has none to spare."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QMenuBar, QWidget

from gui.base import theme
from gui.base.folding import Lines
from gui.base.widgets import row

_MESSAGE_MS = 15_000


class StatusLine(QWidget):
    """Fills the menu bar to the right of its menus."""

    def __init__(self, menu_bar: QMenuBar, job_bar: QWidget) -> None:
        super().__init__(menu_bar)
        self._menu_bar = menu_bar
        self.message = Lines()
        self.message.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.message.setAccessibleName("Status")
        self.setLayout(row((self.message, 1), job_bar, gap=2 * theme.GAP))
        self._expiry = QTimer(self, singleShot=True, interval=_MESSAGE_MS)
        self._expiry.timeout.connect(lambda: self.message.say(""))
        menu_bar.setNativeMenuBar(False)
        menu_bar.installEventFilter(self)

    def say(self, text: str) -> None:
        """Show a message for a while."""
        self.message.say(text)
        self._expiry.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            menus = self._menu_bar.actions()
            menus_end = self._menu_bar.actionGeometry(menus[-1]).right() if menus else 0
            self.setGeometry(self._menu_bar.rect().adjusted(menus_end + 2 * theme.GAP, 0, -theme.GAP, 0))
        return False
