"""A figure on the screen: its title, its buttons, its legend and its view."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QMenu, QPushButton, QScrollArea, QWidget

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
_HEIGHT_FOR_A_NOTE_LINES = 26
"""A card that is shorter than this many lines of text folds its note away."""


def _short_title(figure: Figure) -> str:
    """The title without the part that says what was chosen, which the card shows in its lists."""
    return figure.title.partition(" · ")[0]


def _scrolling(view: QWidget) -> QScrollArea:
    frame = QScrollArea(widgetResizable=True)
    frame.setFrameShape(QFrame.Shape.NoFrame)
    frame.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    frame.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
    frame.setWidget(view)
    return frame


class Card(Panel):
    """Shows one of several alternative figures, which all have the same kind of content."""

    enlarge_toggled = Signal()
    export_wanted = Signal(str)
    """Carries the kind of export: "copy", "png", "picture" or "csv"."""
    remedy_wanted = Signal(str)
    """Carries the name of the remedy that the figure offered."""

    def __init__(self, figures: Sequence[Figure], *, opengl: bool) -> None:
        super().__init__()
        self._figures = figures
        self._needs_drawing = True
        content = figures[0].content
        self.view: Any = GridView(opengl) if isinstance(content, BarGrid) else _VIEWS[type(content)]()
        self.frame = _scrolling(self.view) if isinstance(self.view, ChartView) else self.view
        """The widget that holds the view's place. A chart of many rows scrolls in it."""
        self.legend = Legend()
        self.note = Lines(3, colour="ink")
        self.choices = ChoiceBar()
        self.choices.changed.connect(lambda: self._draw(dragging=False))
        self._title = Lines(bold=True, colour="ink")
        self.chooser = self._make_chooser()
        """The list of alternative figures. It stands in place of the title if there are several."""
        self.menu = self._make_export_menu(has_picture=not isinstance(content, Sheet))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(lambda point: self.menu.popup(self.mapToGlobal(point)))

        header = row(self.chooser, (self._title, 1), gap=0)
        if isinstance(content, BarGrid):
            self._add_grid_buttons(header, content)
        self._add_buttons(header)
        layout = column(header, self.choices, self.note, self.legend, (self.frame, 1), gap=1)
        layout.setContentsMargins(theme.GAP, 2, 4, 3)
        self.setLayout(layout)
        self.chooser.setVisible(len(figures) > 1)

    def _make_chooser(self) -> QComboBox:
        chooser = wheel_needs_focus(QComboBox(frame=False))
        chooser.setFont(theme.font(bold=True))
        chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        chooser.setAccessibleName("Which view")
        chooser.addItems([figure.title for figure in self._figures])
        chooser.currentIndexChanged.connect(lambda: self.show_figures(self._figures))
        return chooser

    def _make_export_menu(self, *, has_picture: bool) -> QMenu:
        menu = QMenu(self)
        add_action(menu, "&Copy", lambda: self.export_wanted.emit("copy"))
        if has_picture:
            add_action(menu, "Save as &PNG…", lambda: self.export_wanted.emit("png"))
            add_action(menu, "Save for a &journal or slide…", lambda: self.export_wanted.emit("picture"))
        add_action(menu, "Save the &numbers…", lambda: self.export_wanted.emit("csv"))
        return menu

    def _add_grid_buttons(self, header: QHBoxLayout, grid: BarGrid) -> None:
        self.scatter_button = tool_button("Scatter", "Stand the people at random, or in order of gain", self._scatter)
        self.scatter_button.setCheckable(True)
        self.scatter_button.setChecked(grid.is_scattered)
        header.addWidget(self.scatter_button)
        header.addWidget(tool_button("Reset", "Undo rotating and zooming", self.view.reset))

    def _add_buttons(self, header: QHBoxLayout) -> None:
        self.offer_button = QPushButton()
        self.offer_button.clicked.connect(self._ask_for_remedy)
        self.note_button = tool_button("Note", "What to know about this figure", self._unfold_note)
        enlarge_hint = "Give this figure all the room, or go back"
        self.enlarge_button = tool_button("Enlarge", enlarge_hint, self.enlarge_toggled.emit)
        self.export_button = tool_button("Export", "Copy or save this figure", self.menu)
        for button in (self.offer_button, self.note_button, self.enlarge_button, self.export_button):
            header.addWidget(button)

    def _scatter(self) -> None:
        self.view.scatter(self.scatter_button.isChecked())

    def _ask_for_remedy(self) -> None:
        _, remedy = self.figure.offer or ("", "")
        self.remedy_wanted.emit(remedy)

    @property
    def figure(self) -> Figure:
        """The figure that the user has chosen. Reading it also brings the card's lists into step with it."""
        figure = self._figures[self.chooser.currentIndex()]
        self.choices.follow(figure.choices, figure.chosen)
        return self.as_chosen(figure)

    def as_chosen(self, figure: Figure) -> Figure:
        """One of the card's figures, redrawn with what the user has picked in the card's lists."""
        chosen = self.choices.picked(figure.choices, figure.chosen)
        if figure.redrawn and chosen != figure.chosen:
            return figure.redrawn(*chosen)
        return figure

    def show_enlarged(self, enlarged: bool) -> None:
        self.enlarge_button.setText("Back (Esc)" if enlarged else "Enlarge")

    def show_figures(self, figures: Sequence[Figure], *, dragging: bool = False) -> None:
        """Take new figures. A card that is out of sight puts off drawing until it is shown."""
        self._figures = figures
        self._needs_drawing = not self.isVisible()
        if self.isVisible():
            self._draw(dragging)

    def showEvent(self, event: QShowEvent) -> None:
        if self._needs_drawing:
            self._needs_drawing = False
            self._draw(dragging=False)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_note()

    def _place_note(self) -> None:
        """A small card folds its note away, unless the note is all that it has."""
        has_note = bool(self.note.whole)
        has_content = self.export_button.isEnabled()
        is_small = self.height() < _HEIGHT_FOR_A_NOTE_LINES * self.fontMetrics().height()
        is_folded = is_small and has_content
        self.note.setVisible(has_note and not is_folded)
        self.note_button.setVisible(has_note and is_folded)

    def _unfold_note(self) -> None:
        Unfolded(self.legend, [(self.note.whole, ())])

    def _draw(self, dragging: bool) -> None:
        figure = self.figure
        self._show_titles(figure)
        self.note.say(figure.note)
        self.offer_button.setText(figure.offer[0] if figure.offer else "")
        self.offer_button.setVisible(bool(figure.offer))
        self.export_button.setEnabled(not figure.is_empty)
        self.menu.setEnabled(not figure.is_empty)
        self._place_note()
        self.legend.show_keys(figure.content.legend, dragging=dragging)
        self.view.setAccessibleName(figure.title)
        self.view.show_content(figure.content, dragging=dragging)

    def _show_titles(self, shown: Figure) -> None:
        for index, figure in enumerate(self._figures):
            title = _short_title(figure)
            if self.chooser.itemText(index) != title:
                self.chooser.setItemText(index, title)
        self._title.say(_short_title(shown) if len(self._figures) == 1 else "")
