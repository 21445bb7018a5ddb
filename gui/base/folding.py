"""Text in a limited space: a label of a fixed number of lines, and a pop-up for the rest."""

import re
from bisect import bisect_left
from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QPoint, QRect, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QScrollArea, QSizePolicy, QToolButton, QWidget

from gui.base.widgets import Notice, Offer, Text, column, tool_button, tooltip

_SENTENCE_END = re.compile(r"(?<=\.) (?![a-z])")
"""The space after a full stop, unless a small letter follows, as it does after an abbreviation."""

_LEAST_POPUP_ROOM_PIXELS = 120


class Lines(Text):
    """A label of at most `most` lines. Its tooltip has the whole text if that does not fit.

    It shows as many whole sentences as fit, or else the start of the first.
    """

    def __init__(self, most: int = 1, *, colour: str = "", scale: float = 1, bold: bool = False) -> None:
        # These come first, because the base class sets the font and `changeEvent` then needs them.
        self.whole = ""
        self._most_lines = most
        super().__init__(colour=colour, scale=scale, bold=bold, wrap=most > 1)
        policy = self.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
        self.setSizePolicy(policy)

    @property
    def is_cut(self) -> bool:
        """True when only part of the text is shown."""
        return self.text() != self.whole

    def say(self, text: str) -> None:
        """Set the whole text, and show as much of it as fits."""
        if text != self.whole:
            self.whole = text
            self._fit()

    def holds(self, text: str) -> bool:
        """True when all of `text` would fit at the label's present width."""
        metrics = self.fontMetrics()
        width = self.contentsRect().width()
        needed = metrics.boundingRect(QRect(0, 0, width, 0), Qt.TextFlag.TextWordWrap, text)
        height_limit = (self._most_lines + 0.5) * metrics.lineSpacing()
        return needed.width() <= width and needed.height() < height_limit

    def _fit(self) -> None:
        self._show(self._part_that_fits())
        self.setToolTip(tooltip(self.whole) if self.is_cut else "")
        self.setAccessibleDescription(self.whole)

    def _show(self, part: str) -> None:
        self.setText(part)

    def _part_that_fits(self) -> str:
        sentence_ends = [match.start() for match in _SENTENCE_END.finditer(self.whole)]
        sentence_ends.append(len(self.whole))
        for end in reversed(sentence_ends):
            if self.holds(self.whole[:end]):
                return self.whole[:end]
        first_sentence = self.whole[: sentence_ends[0]]
        return self._elided(first_sentence)

    def _elided(self, text: str) -> str:
        """The longest start of `text` that fits with an ellipsis after it, found by bisection."""

        def is_too_long(length: int) -> bool:
            return not self.holds(f"{text[:length]}…")

        first_too_long = bisect_left(range(len(text)), True, key=is_too_long)
        length = max(first_too_long - 1, 0)
        return f"{text[:length].rstrip()}…"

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
    """A pop-up of notes, each with its text and its buttons. A click elsewhere or Esc closes it.

    It opens as soon as it is made, under the widget `under` and as wide as that, unless `width` is given.
    """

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

        self._place(under, width or under.width(), content, scrolled.frameWidth())
        self.show()
        scrolled.setFocus()

    def _place(self, under: QWidget, width: int, content: QWidget, frame_width: int) -> None:
        """Make it as tall as its content, as far as there is room above the bottom of the window."""
        top_left = under.mapToGlobal(QPoint(0, under.height()))
        window = under.window()
        window_bottom = window.mapToGlobal(window.rect().bottomLeft()).y()
        room = max(window_bottom - top_left.y(), _LEAST_POPUP_ROOM_PIXELS)
        both_frames = 2 * frame_width
        needed_height = content.heightForWidth(width - both_frames) + both_frames
        self.setGeometry(top_left.x(), top_left.y(), width, min(needed_height, room))
