"""Arranges a tab's figures: all at once where they fit, otherwise one at a time."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLayout, QSizePolicy, QWidget

from gui.base import theme
from gui.base.widgets import add_action, column, row
from gui.figures.cards.card import Card
from gui.figures.cards.view_bar import ViewBar
from gui.figures.figure import Figure, Sheet

# The room that showing all the cards needs. It is in lines of text, so that a larger font calls for a larger window.
_WIDTH_FOR_ALL_LINES = 60
_HEIGHT_FOR_ALL_LINES = 32
_LEAD_COLUMN_PERCENT = 62


class Board(QWidget):
    """A tab's cards, with a bar of tabs for choosing one when they are not all shown."""

    export_wanted = Signal(object, str)
    """Carries the card and the kind of export."""
    enlarged_changed = Signal(bool)

    def __init__(
        self, figures: Sequence[Figure], *, opengl: bool, together: bool, main_views: Sequence[str] = ()
    ) -> None:
        """Make a card for each view. Those not among `main_views`, if any are named, are folded into a menu.

        With `together`, all show at once if there is room: the first large, sheets under it, the rest beside.
        """
        super().__init__()
        self._together = together
        by_card = _by_card(figures)
        main_views = main_views or list(by_card)
        folded_views = [name for name in by_card if name not in main_views]
        self.cards = {name: Card(by_card[name], opengl=opengl) for name in [*main_views, *folded_views]}
        self.enlarged = False
        """Whether the user has given the chosen card all the room."""
        self.view_bar = ViewBar(main_views, folded_views)
        self.chooser = self.view_bar.tabs
        for card in self.cards.values():
            self._add_card(card)
        self._lay_out()
        self.chooser.currentChanged.connect(self._arrange)
        self._back_action = add_action(self, "Back", self.put_back, "Esc")
        self._back_action.setShortcutContext(Qt.ShortcutContext.WindowShortcut)
        self.show_figures(figures)

    def _add_card(self, card: Card) -> None:
        card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        card.enlarge_toggled.connect(partial(self._toggle_enlarged, card))
        card.export_wanted.connect(partial(self.export_wanted.emit, card))

    def _lay_out(self) -> None:
        lead, *others = self.cards.values()
        lead_column = column((lead, 1), gap=theme.GAP)
        self._side_column = column(gap=theme.GAP)
        for card in others:
            if isinstance(card.figure.content, Sheet):
                lead_column.addWidget(card)
            else:
                self._side_column.addWidget(card, 1)
        self._columns = row(lead_column, self._side_column, gap=theme.GAP)
        layout = column(self.view_bar, (self._columns, 1), gap=0)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setLayout(layout)

    def show_figures(self, figures: Sequence[Figure], *, dragging: bool = False) -> None:
        """Hand each figure to the card that it names. A card that gets none loses its tab until it has one again."""
        by_card = _by_card(figures)
        for name, views in by_card.items():
            self.cards[name].show_figures(views, dragging=dragging)
        self.view_bar.offer(by_card)

    def minimumSizeHint(self) -> QSize:
        return QSize(400, 130)

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def put_back(self) -> None:
        """Return an enlarged card to its usual size."""
        if self.enlarged:
            self._toggle_enlarged(self._chosen_card())

    def _chosen_card(self) -> Card:
        return list(self.cards.values())[self.chooser.currentIndex()]

    def _toggle_enlarged(self, card: Card) -> None:
        self.enlarged = not self.enlarged
        self.chooser.setCurrentIndex(list(self.cards.values()).index(card))
        self._arrange()
        self.enlarged_changed.emit(self.enlarged)

    def _arrange(self) -> None:
        shows_all = self._together and self._has_room_for_all() and not self.enlarged
        self.view_bar.setVisible(not shows_all)
        self._back_action.setEnabled(self.enlarged)
        for card in self.cards.values():
            card.setVisible(shows_all or card is self._chosen_card())
            card.show_enlarged(self.enlarged)
        for index, stretch in enumerate(self._column_stretches(shows_all)):
            self._columns.setStretch(index, stretch)

    def _has_room_for_all(self) -> bool:
        line_height = self.fontMetrics().height()
        is_wide = self.width() >= _WIDTH_FOR_ALL_LINES * line_height
        is_tall = self.height() >= _HEIGHT_FOR_ALL_LINES * line_height
        return is_wide and is_tall

    def _column_stretches(self, shows_all: bool) -> tuple[int, int]:
        """How the lead column and the side column share the width. A lone card's column has it all."""
        if shows_all:
            return _LEAD_COLUMN_PERCENT, 100 - _LEAD_COLUMN_PERCENT
        is_in_side_column = self._side_column.indexOf(self._chosen_card()) >= 0
        return (0, 1) if is_in_side_column else (1, 0)


def _by_card(figures: Sequence[Figure]) -> dict[str, list[Figure]]:
    cards: dict[str, list[Figure]] = {}
    for figure in figures:
        cards.setdefault(figure.card, []).append(figure)
    return cards
