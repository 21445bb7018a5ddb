"""A result on the screen: the answer, its caveats, its figures, and a veil when it is out of date."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from core.frame.results import Answer
from gui.base import theme
from gui.base.folding import Lines, Unfolded, line_button
from gui.base.widgets import Notice, Offer, Text, button, column, row
from gui.figures.cards.board import Board
from gui.frame.caveat_line import CaveatLine

# In lines of text.
_WIDE, _TALL, _ROOM_FOR_A_FIGURE = 60, 34, 15


class ResultView(QWidget):
    """The picture gets the room: above it go a headline, one line of detail and one line of caveats."""

    resized = Signal()

    def __init__(self, board: Board) -> None:
        super().__init__()
        self._answer, self._remedy = Answer("", "", ""), list[Offer]()
        self.lead, self.detail = Lines(2), Lines()
        self.lead.setAlignment(Qt.AlignmentFlag.AlignTop)
        for text in (self.lead, self.detail):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.remedy_button = button("", "Put this right", lambda: self._remedy[0][1]())
        self.notes_button = line_button("Notes", "The whole answer, with notes on its method", self.unfold)
        self.notes_button.setAutoRaise(True)
        self.caveats = CaveatLine()
        self._board = board
        self._detail_line, self._words = QWidget(), QWidget()
        self._detail_line.setLayout(row((self.detail, 1), self.notes_button, gap=2))
        self._words.setLayout(column((row((self.lead, 1), self.remedy_button), 1), self._detail_line, gap=0))
        self._extra: QWidget | None = None
        self._no_room = Text("There is no room for the figures at present.", colour="faint", scale=0.95)
        self._no_room.hide()
        self._column = column(self._words, self.caveats, (board, 1000), self._no_room, None, gap=3)
        self.setLayout(self._column)
        board.enlarged_changed.connect(self.share_room)
        self._veil = _Veil(self)
        self.stale = Notice(parent=self)
        self.stale.label.setFont(theme.font(1.1))

    @property
    def is_tall(self) -> bool:
        return self.height() >= _TALL * self.fontMetrics().height()

    def add_above_figures(self, widget: QWidget) -> None:
        """On a small screen it takes the place of the detail while it is shown."""
        self._extra = widget
        self._column.insertWidget(self._column.indexOf(self._board), widget)
        for cover in (self._veil, self.stale):
            cover.raise_()

    def show_answer(self, answer: Answer, remedy: Sequence[Offer] = ()) -> None:
        self._answer, self._remedy = answer, list(remedy)
        self.remedy_button.setText(remedy[0][0] if remedy else "")
        self.remedy_button.setVisible(bool(remedy))
        self.lead.say(answer.lead)
        self.detail.say(answer.detail)
        # The room for the words only grows, so that the figures stay put as a sentence wraps and unwraps.
        if self.isVisible():
            self._words.setMinimumHeight(max(self._words.minimumHeight(), self._words.height()))

    def unfold(self) -> Unfolded:
        answer = self._answer
        parts = [answer.lead * self.lead.is_cut, answer.detail, answer.small_print]
        return Unfolded(self._words, [("\n\n".join(filter(None, parts)), ())])

    def mark_stale(self, why: str, offers: Sequence[Offer] = (), *, is_blank: bool = False) -> None:
        """Veil the result and say why. With no reason, unveil it.

        `is_blank` hides it wholly until the next one, since it is about someone else.
        """
        self._veil.is_opaque = bool(why) and (is_blank or self._veil.is_opaque)
        self.stale.fill = "note_fill" if is_blank else "warning_fill"
        self.stale.say(why if self._veil.is_opaque or not why else f"Out of date. {why}", offers)
        self._veil.setVisible(bool(why))
        self._veil.update()
        for covered in (self._words, self.caveats, self._board):
            covered.setDisabled(self._veil.is_opaque)
        if why:
            self._place_stale()

    def resizeEvent(self, event: QResizeEvent) -> None:
        wide = self.width() > _WIDE * self.fontMetrics().height()
        self.lead.setFont(theme.font(1.55 if wide else 1.2, bold=True))
        self.detail.setFont(theme.font(1.15 if wide else 1))
        self._words.setMinimumHeight(0)
        self.resized.emit()
        self.share_room()
        self._veil.setGeometry(self.rect())
        self._place_stale()

    def share_room(self) -> None:
        enlarged = self._board.enlarged
        # Beside rows of inputs on a small screen, a figure would be a sliver.
        self._board.setHidden(self.height() < _ROOM_FOR_A_FIGURE * self.fontMetrics().height() and not enlarged)
        self._no_room.setVisible(self._board.isHidden())
        is_tight = enlarged or bool(self._extra and not self._extra.isHidden() and not self.is_tall)
        if is_tight != self._detail_line.isHidden():
            self._words.setMinimumHeight(0)
        self._detail_line.setHidden(is_tight)

    def _place_stale(self) -> None:
        width = min(self.width() - 40, 44 * self.fontMetrics().height())
        height = max(self.stale.heightForWidth(width), 3 * self.fontMetrics().height())
        self.stale.setGeometry(
            (self.width() - width) // 2, min(self._words.height() + 60, max(self.height() - height, 0)), width, height
        )


class _Veil(QWidget):
    is_opaque = False

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = self.palette().window().color()
        colour.setAlphaF(1 if self.is_opaque else 0.68)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour)
