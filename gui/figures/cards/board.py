"""Arranges a tab's figures: all at once where they fit, otherwise one at a time."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLayout, QSizePolicy, QTabBar, QWidget

from gui.base.widgets import add_action, column, row
from gui.figures.cards.card import Card
from gui.figures.figure import Figure, Sheet

_GAP = 6
# In lines of text, so that a larger font also calls for a larger window.
_ROOM_FOR_ALL = (60, 35)


class Board(QWidget):
    export_wanted = Signal(object, str)
    """With the card and the kind of export."""
    enlarged_changed = Signal(bool)

    def __init__(self, figures: Sequence[Figure], *, opengl: bool, together: bool) -> None:
        """With `together`, all show at once if there is room: the first large, sheets under it, the rest beside."""
        super().__init__()
        self._together = together
        self.cards = {name: Card(views, opengl=opengl) for name, views in _by_card(figures).items()}
        self.enlarged = False
        self.chooser = QTabBar(drawBase=False, expanding=False)
        self.chooser.setAccessibleName("Figures")
        lead, *others = self.cards.values()
        self._lead_column, self._side_column = column((lead, 1), gap=_GAP), column(gap=_GAP)
        for card in others:
            if isinstance(card.figure.content, Sheet):
                self._lead_column.addWidget(card)
            else:
                self._side_column.addWidget(card, 1)
        for name, card in self.cards.items():
            self.chooser.addTab(name)
            card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            card.enlarge_toggled.connect(partial(self._toggle, card))
            card.export_wanted.connect(partial(self.export_wanted.emit, card))
        self._columns = row(self._lead_column, self._side_column, gap=_GAP)
        layout = column(self.chooser, (self._columns, 1), gap=0)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setLayout(layout)
        self.chooser.currentChanged.connect(self._arrange)
        self._back = add_action(self, "Back", self.put_back, "Esc")
        self._back.setShortcutContext(Qt.ShortcutContext.WindowShortcut)
        self.show_figures(figures)

    def show_figures(self, figures: Sequence[Figure], *, dragging: bool = False) -> None:
        for name, views in _by_card(figures).items():
            self.cards[name].show_figures(views, dragging=dragging)

    def minimumSizeHint(self) -> QSize:
        return QSize(400, 130)

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def put_back(self) -> None:
        if self.enlarged:
            self._toggle(self._chosen())

    def _chosen(self) -> Card:
        return list(self.cards.values())[self.chooser.currentIndex()]

    def _toggle(self, card: Card) -> None:
        self.enlarged = not self.enlarged
        self.chooser.setCurrentIndex(list(self.cards.values()).index(card))
        self._arrange()
        self.enlarged_changed.emit(self.enlarged)

    def _arrange(self) -> None:
        line = self.fontMetrics().height()
        roomy = self.width() >= _ROOM_FOR_ALL[0] * line and self.height() >= _ROOM_FOR_ALL[1] * line
        together = roomy and self._together and not self.enlarged
        self.chooser.setVisible(not together)
        self._back.setEnabled(self.enlarged)
        for card in self.cards.values():
            card.setVisible(together or card is self._chosen())
            card.show_enlarged(self.enlarged)
        beside = self._side_column.indexOf(self._chosen()) >= 0
        self._columns.setStretch(0, 62 if together else int(not beside))
        self._columns.setStretch(1, 38 if together else int(beside))


def _by_card(figures: Sequence[Figure]) -> dict[str, list[Figure]]:
    cards: dict[str, list[Figure]] = {}
    for figure in figures:
        cards.setdefault(figure.card, []).append(figure)
    return cards
