"""Words that keep to their room: a label of so many lines, and the rest in a pop-up."""

import re
from bisect import bisect_left
from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QPoint, QRect, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QScrollArea, QSizePolicy, QToolButton, QWidget

from gui.base.widgets import Notice, Offer, Text, column, tool_button, tooltip

_SENTENCE_END = re.compile(r"(?<=\.) (?![a-z])")


class Lines(Text):
    """Shows as many whole sentences as its lines hold, or else the start of the first. Its tooltip has them all."""

    def __init__(self, most: int = 1, *, colour: str = "", scale: float = 1, bold: bool = False) -> None:
        self.whole, self._most = "", most
        super().__init__(colour=colour, scale=scale, bold=bold, wrap=most > 1)
        policy = self.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
        self.setSizePolicy(policy)

    @property
    def is_cut(self) -> bool:
        return self.text() != self.whole

    def say(self, text: str) -> None:
        if text != self.whole:
            self.whole = text
            self._fit()

    def holds(self, text: str) -> bool:
        metrics, width = self.fontMetrics(), self.contentsRect().width()
        needed = metrics.boundingRect(QRect(0, 0, width, 0), Qt.TextFlag.TextWordWrap, text)
        return needed.width() <= width and needed.height() < (self._most + 0.5) * metrics.lineSpacing()

    def _fit(self) -> None:
        whole = self.whole
        ends = [len(whole), *reversed([match.start() for match in _SENTENCE_END.finditer(whole)])]
        shown = next((whole[:end] for end in ends if self.holds(whole[:end])), None)
        if shown is None:
            too_long = bisect_left(range(ends[-1]), True, key=lambda end: not self.holds(f"{whole[:end]}…"))
            shown = f"{whole[: max(too_long - 1, 0)].rstrip()}…"
        self.setText(shown)
        self.setToolTip(tooltip(whole) if self.is_cut else "")
        self.setAccessibleDescription(whole)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._fit()


def line_button(text: str, hint: str, does: Callable[[], object]) -> QToolButton:
    """A button hardly taller than the line of text that it stands beside."""
    button = tool_button(text, hint, does)
    button.setAutoRaise(False)
    button.setFixedHeight(button.fontMetrics().height() + 5)
    return button


class Unfolded(QWidget):
    """Opens at once, under a widget and over what lies below it. A click elsewhere or Esc closes it."""

    def __init__(
        self, under: QWidget, notes: Sequence[tuple[str, Sequence[Offer]]], fill: str = "paper", width: int = 0
    ) -> None:
        super().__init__(under, Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        # A scroll area cannot be the popup itself: it drops the clicks and the key that close one.
        scrolled = QScrollArea(widgetResizable=True)
        scrolled.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setLayout(column(scrolled))
        self.notices = [Notice(fill) for _ in notes]
        content = QWidget()
        content.setLayout(column(*self.notices, None, gap=4, margin=4))
        scrolled.setWidget(content)
        for notice, (text, offers) in zip(self.notices, notes, strict=True):
            notice.say(text, offers)
            notice.taken.connect(self.close)
        corner, window = under.mapToGlobal(QPoint(0, under.height())), under.window()
        room = max(window.mapToGlobal(window.rect().bottomLeft()).y() - corner.y(), 120)
        width, frame = width or under.width(), 2 * scrolled.frameWidth()
        height = min(content.heightForWidth(width - frame) + frame, room)
        self.setGeometry(corner.x(), corner.y(), width, height)
        self.show()
        scrolled.setFocus()
