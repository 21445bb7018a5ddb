"""A result on the screen: the answer, its caveats, its figures, and a veil when it is out of date."""

import math
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFontMetricsF, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from core.frame.results import Answer
from gui.base import theme
from gui.base.folding import Lines, Unfolded, line_button
from gui.base.widgets import AlertPanel, Notice, Offer, button, column, main_action, row
from gui.figures.cards.board import Board
from gui.frame.caveat_line import CaveatLine
from gui.frame.headline import Headline

# These sizes count heights of a line of text, so that they follow the font.
_WIDE_LINES = 60
_TALL_LINES = 34
_NARROW_LINES = 32
_WIDEST_NOTICE_LINES = 44
_LOWEST_NOTICE_LINES = 3

_HEADLINE_SLACK_PX = 2
_VEIL_OPACITY = 0.68


class ResultView(QWidget):
    """The picture gets the room: above it go a headline, one line of detail and one line of caveats."""

    resized = Signal()

    def __init__(self, board: Board) -> None:
        super().__init__()
        self._board = board
        self._answer = Answer(lead="", detail="", small_print="")
        self._remedy: list[Offer] = []
        self._above_figures: QWidget | None = None
        self._build_words()
        self.alerts = AlertPanel()
        self.caveats = CaveatLine()
        self._lay_out()
        board.enlarged_changed.connect(self.share_room)
        # These come last, so that they lie on top.
        self._veil = _Veil(self)
        self.stale = Notice(parent=self)
        self.stale.label.setFont(theme.font(theme.LARGE))

    def _build_words(self) -> None:
        self.lead = Headline()
        self.detail = Lines(most=1)
        for text in (self.lead, self.detail):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.remedy_button = main_action(button("", "Put this right", self._apply_remedy))
        self.notes_button = line_button("Notes", "The whole answer, with notes on its method", self.unfold)
        self.notes_button.setAutoRaise(True)

    def _lay_out(self) -> None:
        self._detail_line = QWidget()
        self._words = QWidget()
        self._detail_line.setLayout(row((self.detail, 1), self.notes_button, gap=2))
        headline = row((self.lead, 1), self.remedy_button)
        # Unless it is aligned, the button would hold the whole line to its own height.
        headline.setAlignment(self.remedy_button, Qt.AlignmentFlag.AlignVCenter)
        self._words.setLayout(column((headline, 1), self._detail_line, gap=0))
        self._column = column(self._words, self.alerts, self.caveats, (self._board, 1), gap=3)
        self.setLayout(self._column)

    @property
    def is_tall(self) -> bool:
        """True when there is room for a widget above the figures as well as for the line of detail."""
        return self.height() >= self._pixels(_TALL_LINES)

    def add_above_figures(self, widget: QWidget) -> None:
        """Put a widget between the caveats and the figures.

        On a small screen it takes the place of the line of detail while it is shown.
        """
        self._above_figures = widget
        self._column.insertWidget(self._column.indexOf(self._board), widget)
        for cover in (self._veil, self.stale):
            cover.raise_()

    def show_answer(self, answer: Answer, remedy: Sequence[Offer] = ()) -> None:
        """Show the headline and the detail, with a button for the first offer in `remedy` if there is one."""
        self._answer = answer
        self._remedy = list(remedy)
        self.remedy_button.setText(remedy[0][0] if remedy else "")
        self.remedy_button.setVisible(bool(remedy))
        self.lead.say(answer.lead)
        self.detail.say(answer.detail)

    def show_caveats(self, caveats: Sequence[tuple[str, Sequence[Offer]]], *, is_minor: bool) -> None:
        """Show the line of caveats, or hide it if there are none."""
        self.caveats.show_caveats(caveats, is_minor=is_minor)
        self._fix_height_of_words()

    def _fix_height_of_words(self) -> None:
        """The words and the caveats together keep one height whatever they say, so that the figures stay put."""
        height = self._headline_height()
        if not self._detail_line.isHidden():
            height += self._detail_line.sizeHint().height()
        spare = 0
        if self.caveats.isHidden() and not self._board.enlarged:
            spare = self.caveats.sizeHint().height() + self._column.spacing()
        self._words.setContentsMargins(2, 0, 0, spare // 2)
        self._words.setFixedHeight(height + spare)

    def _headline_height(self) -> int:
        """Room for two lines, or three in a narrow view. A low view keeps them in the smallest type."""
        lines = 3 if self.width() < self._pixels(_NARROW_LINES) else 2
        scale = theme.HEADLINE_SCALES[1] if self.is_tall else theme.HEADLINE_SCALES[-1]
        line_height = math.ceil(QFontMetricsF(theme.font(scale)).lineSpacing())
        return lines * line_height + _HEADLINE_SLACK_PX

    def _apply_remedy(self) -> None:
        _text, carry_out = self._remedy[0]
        carry_out()

    def unfold(self) -> Unfolded:
        """Open a pop-up with the detail and the small print, and with the headline too if that is cut short."""
        paragraphs = [self._answer.detail, self._answer.small_print]
        if self.lead.is_cut:
            paragraphs.insert(0, self._answer.lead)
        text = "\n\n".join(paragraph for paragraph in paragraphs if paragraph)
        return Unfolded(self._words, notes=[(text, ())])

    def mark_stale(self, why: str, offers: Sequence[Offer] = (), *, is_blank: bool = False) -> None:
        """Veil the result and say why. With no reason, unveil it.

        `is_blank` hides the result wholly until the next one comes, since it is about another patient.
        """
        if not why:
            self._veil.is_opaque = False
        elif is_blank:
            self._veil.is_opaque = True
        shows_through = bool(why) and not self._veil.is_opaque
        self.stale.fill = "note_fill" if is_blank else "warning_fill"
        self.stale.say(f"Out of date. {why}" if shows_through else why, offers)
        self._veil.setVisible(bool(why))
        self._veil.update()
        for covered in (self._words, self.alerts, self.caveats, self._board):
            covered.setDisabled(self._veil.is_opaque)
        if why:
            self._place_stale()

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_wide = self.width() > self._pixels(_WIDE_LINES)
        self.detail.setFont(theme.font(theme.LARGE if is_wide else 1))
        self.resized.emit()
        self.share_room()
        self._veil.setGeometry(self.rect())
        self._place_stale()

    def share_room(self) -> None:
        """Hide the line of detail if the figures need its height, and otherwise show it."""
        has_widget_above = self._above_figures is not None and not self._above_figures.isHidden()
        self._detail_line.setHidden(self._board.enlarged or (has_widget_above and not self.is_tall))
        self._fix_height_of_words()

    def _place_stale(self) -> None:
        """Centre the notice a little below the words, or higher if it would run off the bottom."""
        width = min(self.width() - 40, self._pixels(_WIDEST_NOTICE_LINES))
        height = max(self.stale.heightForWidth(width), self._pixels(_LOWEST_NOTICE_LINES))
        left = (self.width() - width) // 2
        lowest_top = max(self.height() - height, 0)
        top = min(self._words.height() + 60, lowest_top)
        self.stale.setGeometry(left, top, width, height)

    def _pixels(self, lines: int) -> int:
        return lines * self.fontMetrics().height()


class _Veil(QWidget):
    """Fades what lies under it, or hides that wholly. Clicks pass through."""

    is_opaque = False

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = self.palette().window().color()
        colour.setAlphaF(1 if self.is_opaque else _VEIL_OPACITY)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour)
