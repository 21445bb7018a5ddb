"""The 100 people on the screen, and the sentences that are their key."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSize, QSizeF
from PySide6.QtGui import QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from core.frame.crowd import Crowd
from gui.base import theme
from gui.base.widgets import Text
from gui.patient import icons

_LEAST_PERCENT_OF_WINDOW = 18
_INDENT_LINES = 1.45


class CrowdView(QWidget):
    """Takes whatever height the words leave, and asks only for enough to be counted."""

    def __init__(self, crowd: Crowd, has_extra_cases: bool) -> None:
        super().__init__()
        self.crowd = crowd
        self._has_extra_cases = has_extra_cases
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)

    def sizeHint(self) -> QSize:
        return QSize(0, self.window().height() * _LEAST_PERCENT_OF_WINDOW // 100)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for fate, square in icons.places(self.crowd, QSizeF(self.size()), has_extra_cases=self._has_extra_cases):
                icons.paint_icon(painter, fate, square, theme.current())


class KeyLine(Text):
    """A sentence after its icon, so that the words are the legend."""

    def __init__(self, fate: int) -> None:
        super().__init__(colour="ink", wrap=True)
        self._fate = fate

    def setFont(self, font: QFont | str | Sequence[str]) -> None:
        super().setFont(font)
        self.setIndent(round(_INDENT_LINES * self.fontMetrics().height()))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        side = self.fontMetrics().height()
        with QPainter(self) as painter:
            icons.paint_icon(painter, self._fate, QRectF(0, (self.height() - side) / 2, side, side), theme.current())
