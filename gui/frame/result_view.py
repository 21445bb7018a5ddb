"""A result on the screen: the answer, its caveats, its figures, and a veil when it is out of date."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from core.frame.results import Answer
from gui.base import theme
from gui.base.widgets import Notice, Offer, Text, column
from gui.figures.cards.board import Board


class ResultView(QWidget):
    def __init__(self, board: Board) -> None:
        super().__init__()
        self.lead = Text(wrap=True)
        self.detail = Text(wrap=True)
        self.small_print = Text(scale=0.95, colour="faint", wrap=True)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        for text in (self.lead, self.detail):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.caveats = Notice()
        self._board = board
        self._words = QWidget()
        self._words.setLayout(column(self.lead, (self.detail, 1), self.small_print, gap=2))
        self._extra: QWidget | None = None
        self._no_room = Text("There is no room for the figures at present.", colour="faint", scale=0.95)
        self._no_room.hide()
        self._column = column(self._words, self.caveats, (board, 1000), self._no_room, None, gap=6)
        self.setLayout(self._column)
        board.enlarged_changed.connect(self.share_room)
        self._veil = _Veil(self)
        self.stale = Notice(parent=self)
        self.stale.label.setFont(theme.font(1.1))

    def add_above_figures(self, widget: QWidget) -> None:
        self._extra = widget
        self._column.insertWidget(self._column.indexOf(self._board), widget)
        for cover in (self._veil, self.stale):
            cover.raise_()

    def show_answer(self, answer: Answer) -> None:
        self.lead.setText(answer.lead)
        self.detail.setText(answer.detail)
        self.small_print.setText(answer.small_print)
        # The room for the words only grows, so that the figures stay put as a sentence wraps and unwraps.
        if self.isVisible():
            self._words.setMinimumHeight(max(self._words.minimumHeight(), self._words.height()))

    def mark_stale(self, why: str, offers: Sequence[Offer] = ()) -> None:
        """Veil the result and say why. With no reason, unveil it."""
        self.stale.say(f"Out of date. {why}" if why else "", offers)
        self._veil.setVisible(bool(why))
        if why:
            self._place_stale()

    def resizeEvent(self, event: QResizeEvent) -> None:
        wide = self.width() > 60 * self.fontMetrics().height()
        self.lead.setFont(theme.font(1.6 if wide else 1.3, bold=True))
        self.detail.setFont(theme.font(1.22 if wide else 1))
        self._words.setMinimumHeight(0)
        self.share_room()
        self._veil.setGeometry(self.rect())
        self._place_stale()

    def share_room(self) -> None:
        """Where the figure needs all the room, only the answer and its caveats stay above it."""
        line, enlarged = self.fontMetrics().height(), self._board.enlarged
        taken = self._extra.heightForWidth(self.width()) if self._extra and not self._extra.isHidden() else 0
        room = (self.height() - 2 * taken) / line
        # Beside a table of inputs or a comparison on a small screen, a figure would be a sliver.
        self._board.setHidden(room < 15 and not enlarged)
        self._no_room.setVisible(self._board.isHidden())
        is_tight = enlarged or (self.height() - taken < 15 * line if self._board.isHidden() else room < 19)
        if is_tight != self.detail.isHidden():
            self._words.setMinimumHeight(0)
        for text in (self.detail, self.small_print):
            text.setHidden(is_tight)

    def _place_stale(self) -> None:
        width = min(self.width() - 40, 44 * self.fontMetrics().height())
        height = max(self.stale.heightForWidth(width), 3 * self.fontMetrics().height())
        self.stale.setGeometry(
            (self.width() - width) // 2, min(self._words.height() + 60, max(self.height() - height, 0)), width, height
        )


class _Veil(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = self.palette().window().color()
        colour.setAlphaF(0.68)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour)
