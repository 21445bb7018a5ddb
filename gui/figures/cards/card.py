"""A figure on the screen: its title, its buttons, its legend and its view."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QMenu, QPushButton, QSizePolicy

from gui.base import theme
from gui.base.widgets import Panel, Text, add_action, column, row, tool_button, wheel_needs_focus
from gui.figures.cards.choice_bar import ChoiceBar
from gui.figures.chart_view import ChartView
from gui.figures.figure import BarGrid, Chart, Figure, Sheet
from gui.figures.grid.view import GridView
from gui.figures.legend import Legend
from gui.figures.sheet_view import SheetView


class Card(Panel):
    enlarge_toggled = Signal()
    export_wanted = Signal(str)
    """With "copy", "png" or "csv"."""
    remedy_wanted = Signal(str)

    def __init__(self, figures: Sequence[Figure], *, opengl: bool) -> None:
        super().__init__()
        self._figures, self._is_behind = figures, True
        content = figures[0].content
        self.view: Any = (
            ChartView()
            if isinstance(content, Chart)
            else GridView(opengl)
            if isinstance(content, BarGrid)
            else SheetView()
        )
        self.legend = Legend()
        self.note = Text(wrap=True, colour="ink")
        self.offer_button = QPushButton()
        self.offer_button.clicked.connect(lambda: self.remedy_wanted.emit((self.figure.offer or ("", ""))[1]))
        self.choices = ChoiceBar()
        self.choices.changed.connect(lambda: self._draw(dragging=False))
        self._title = Text(bold=True, colour="ink")
        self._title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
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
        add_action(self.menu, "Save numbers as CS&V…", lambda: self.export_wanted.emit("csv"))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(lambda point: self.menu.popup(self.mapToGlobal(point)))
        self.enlarge_button = tool_button(
            "Enlarge", "Give this figure all the room, or go back", self.enlarge_toggled.emit
        )
        self.export_button = tool_button("Export", "Copy or save this figure", self.menu)

        header = row(self.chooser, (self._title, 1), gap=0)
        if isinstance(self.view, GridView):
            header.addWidget(tool_button("Reset view", "Undo rotating and zooming", self.view.reset))
        header.addWidget(self.offer_button)
        header.addWidget(self.enlarge_button)
        header.addWidget(self.export_button)
        layout = column(header, self.choices, self.note, self.legend, (self.view, 1), gap=1)
        layout.setContentsMargins(theme.GAP, 3, 4, 4)
        self.setLayout(layout)
        self.chooser.setVisible(len(figures) > 1)

    @property
    def figure(self) -> Figure:
        figure = self._figures[self.chooser.currentIndex()]
        chosen = self.choices.follow(figure.choices, figure.chosen)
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

    def _draw(self, dragging: bool) -> None:
        figure, figures = self.figure, self._figures
        for index, view in enumerate(figures):
            if self.chooser.itemText(index) != (title := view.title.partition(" · ")[0]):
                self.chooser.setItemText(index, title)
        self._title.setText(figure.title.partition(" · ")[0] if len(figures) == 1 else "")
        self.note.setText(figure.note)
        self.note.setVisible(bool(figure.note))
        self.offer_button.setText(figure.offer[0] if figure.offer else "")
        self.offer_button.setVisible(bool(figure.offer))
        self.export_button.setEnabled(not figure.is_empty)
        self.menu.setEnabled(not figure.is_empty)
        self.legend.show_keys(figure.content.legend, dragging=dragging)
        self.view.setAccessibleName(figure.title)
        self.view.show_content(figure.content, dragging=dragging)
