"""A figure on the screen: its title, its buttons, its legend and its view."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QFrame, QMenu, QPushButton, QScrollArea, QWidget

from gui.base import theme
from gui.base.folding import Lines, Unfolded
from gui.base.widgets import Panel, add_action, column, row, tool_button, wheel_needs_focus
from gui.figures.cards.choice_bar import ChoiceBar
from gui.figures.chart_view import ChartView
from gui.figures.figure import BarGrid, Chart, Figure, Scoreboard, Sheet
from gui.figures.grid.view import GridView
from gui.figures.legend import Legend
from gui.figures.scoreboard import ScoreboardView
from gui.figures.sheet_view import SheetView

_VIEWS: dict[type, type[QWidget]] = {Chart: ChartView, Scoreboard: ScoreboardView, Sheet: SheetView}
_ROOM_FOR_A_NOTE = 26
"""In lines of text."""


def _scrolling(view: QWidget) -> QScrollArea:
    frame = QScrollArea(widgetResizable=True)
    frame.setFrameShape(QFrame.Shape.NoFrame)
    frame.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    frame.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
    frame.setWidget(view)
    return frame


class Card(Panel):
    enlarge_toggled = Signal()
    export_wanted = Signal(str)
    """With "copy", "png", "picture" or "csv"."""
    remedy_wanted = Signal(str)

    def __init__(self, figures: Sequence[Figure], *, opengl: bool) -> None:
        super().__init__()
        self._figures, self._is_behind = figures, True
        content = figures[0].content
        self.view: Any = GridView(opengl) if isinstance(content, BarGrid) else _VIEWS[type(content)]()
        self.legend = Legend()
        self.note = Lines(3, colour="ink")
        self.note_button = tool_button("Note", "What to know about this figure", self._unfold_note)
        self.frame = _scrolling(self.view) if isinstance(self.view, ChartView) else self.view
        """What holds the view's place. A chart of many rows scrolls in it."""
        self.offer_button = QPushButton()
        self.offer_button.clicked.connect(lambda: self.remedy_wanted.emit((self.figure.offer or ("", ""))[1]))
        self.choices = ChoiceBar()
        self.choices.changed.connect(lambda: self._draw(dragging=False))
        self._title = Lines(bold=True, colour="ink")
        self.chooser = wheel_needs_focus(QComboBox(frame=False))
        self.chooser.setFont(theme.font(bold=True))
        self.chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.chooser.setAccessibleName("Which view")
        self.chooser.addItems([figure.title for figure in figures])
        self.chooser.currentIndexChanged.connect(lambda: self.show_figures(self._figures))

        self.menu = QMenu(self)
        add_action(self.menu, "&Copy", lambda: self.export_wanted.emit("copy"))
        if not isinstance(content, Sheet):
            add_action(self.menu, "Save as &PNG…", lambda: self.export_wanted.emit("png"))
            add_action(self.menu, "Save for a &journal or slide…", lambda: self.export_wanted.emit("picture"))
        add_action(self.menu, "Save the &numbers…", lambda: self.export_wanted.emit("csv"))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(lambda point: self.menu.popup(self.mapToGlobal(point)))
        self.enlarge_button = tool_button(
            "Enlarge", "Give this figure all the room, or go back", self.enlarge_toggled.emit
        )
        self.export_button = tool_button("Export", "Copy or save this figure", self.menu)

        header = row(self.chooser, (self._title, 1), gap=0)
        if isinstance(self.view, GridView):
            hint = "Stand the people at random, or in order of gain"
            self.scatter_button = tool_button(
                "Scatter", hint, lambda: self.view.scatter(self.scatter_button.isChecked())
            )
            self.scatter_button.setCheckable(True)
            self.scatter_button.setChecked(isinstance(content, BarGrid) and content.is_scattered)
            header.addWidget(self.scatter_button)
            header.addWidget(tool_button("Reset", "Undo rotating and zooming", self.view.reset))
        header.addWidget(self.offer_button)
        header.addWidget(self.note_button)
        header.addWidget(self.enlarge_button)
        header.addWidget(self.export_button)
        layout = column(header, self.choices, self.note, self.legend, (self.frame, 1), gap=1)
        layout.setContentsMargins(theme.GAP, 2, 4, 3)
        self.setLayout(layout)
        self.chooser.setVisible(len(figures) > 1)

    @property
    def figure(self) -> Figure:
        figure = self._figures[self.chooser.currentIndex()]
        self.choices.follow(figure.choices, figure.chosen)
        return self.as_chosen(figure)

    def as_chosen(self, figure: Figure) -> Figure:
        """Any of its views, with what the user has picked in the card's lists."""
        chosen = self.choices.picked(figure.choices, figure.chosen)
        return figure.redrawn(*chosen) if figure.redrawn and chosen != figure.chosen else figure

    def show_enlarged(self, enlarged: bool) -> None:
        self.enlarge_button.setText("Back (Esc)" if enlarged else "Enlarge")

    def show_figures(self, figures: Sequence[Figure], *, dragging: bool = False) -> None:
        """A card that is out of sight puts off drawing until it is shown."""
        self._figures, self._is_behind = figures, not self.isVisible()
        if self.isVisible():
            self._draw(dragging)

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_behind:
            self._is_behind = False
            self._draw(dragging=False)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_note()

    def _place_note(self) -> None:
        """A small card folds its note away, unless the note is all that it has."""
        is_small = self.height() < _ROOM_FOR_A_NOTE * self.fontMetrics().height()
        is_folded = is_small and self.export_button.isEnabled()
        self.note.setVisible(bool(self.note.whole) and not is_folded)
        self.note_button.setVisible(bool(self.note.whole) and is_folded)

    def _unfold_note(self) -> None:
        Unfolded(self.legend, [(self.note.whole, ())])

    def _draw(self, dragging: bool) -> None:
        figure, figures = self.figure, self._figures
        for index, view in enumerate(figures):
            if self.chooser.itemText(index) != (title := view.title.partition(" · ")[0]):
                self.chooser.setItemText(index, title)
        self._title.say(figure.title.partition(" · ")[0] if len(figures) == 1 else "")
        self.note.say(figure.note)
        self.offer_button.setText(figure.offer[0] if figure.offer else "")
        self.offer_button.setVisible(bool(figure.offer))
        self.export_button.setEnabled(not figure.is_empty)
        self.menu.setEnabled(not figure.is_empty)
        self._place_note()
        self.legend.show_keys(figure.content.legend, dragging=dragging)
        self.view.setAccessibleName(figure.title)
        self.view.show_content(figure.content, dragging=dragging)
