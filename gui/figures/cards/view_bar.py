"""The bar that chooses a view: a tab for each of the main ones, and a menu for the rest."""

from collections.abc import Collection, Sequence
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QTabBar, QWidget

from gui.base.widgets import add_action, row, tool_button

_MORE = "More views"
_PADDING_PX = 18
"""How much wider a tab or the menu's button is than its text."""


class ViewBar(QWidget):
    """Every view has an index in `tabs`, but a folded view's tab is hidden, and the menu's button stands for it.

    Main views are folded too, from the last, where the bar is too narrow for them.
    """

    def __init__(self, main_views: Sequence[str], folded_views: Sequence[str]) -> None:
        super().__init__()
        self._main_views = main_views
        self._names = [*main_views, *folded_views]
        self._offered = set(self._names)
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.tabs.setElideMode(Qt.TextElideMode.ElideRight)
        self.tabs.setAccessibleName("Views")
        self.menu = QMenu(self)
        for name in self._names:
            index = self.tabs.addTab(name)
            add_action(self.menu, name, partial(self.tabs.setCurrentIndex, index))
        self.more_button = tool_button(_MORE, "Choose another view", self.menu)
        self.more_button.setObjectName("moreViews")
        self.more_button.setCheckable(True)
        self.more_button.clicked.connect(self._show_choice)  # Opening the menu is not yet choosing from it.
        self.setLayout(row(self.tabs, self.more_button, None, gap=0))
        self.tabs.currentChanged.connect(self._show_choice)
        self._fold(in_view=main_views)

    @property
    def chosen(self) -> str:
        """The name of the view that is chosen."""
        return self._names[self.tabs.currentIndex()]

    def offer(self, names: Collection[str]) -> None:
        """Offer only these views. If the chosen one is not among them, go to the first."""
        if set(names) == self._offered:
            return
        self._offered = set(names)
        if self.chosen not in names:
            self.tabs.setCurrentIndex(0)
        self._fold(in_view=self._views_that_fit())

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fold(in_view=self._views_that_fit())

    def _views_that_fit(self) -> list[str]:
        in_view = [name for name in self._main_views if name in self._offered]
        while len(in_view) > 1 and self._width_needed(in_view) > self.width():
            in_view.pop()
        return in_view

    def _width_needed(self, in_view: Sequence[str]) -> int:
        """The width of these tabs, and of the menu's button with the longest text that it could then have."""
        metrics = self.fontMetrics()
        needed = sum(metrics.horizontalAdvance(name) + _PADDING_PX for name in in_view)
        folded = self._offered.difference(in_view)
        if folded:
            needed += max(metrics.horizontalAdvance(f"{name} ▾") for name in (_MORE, *folded)) + _PADDING_PX
        return needed

    def _fold(self, in_view: Sequence[str]) -> None:
        chosen_index = self.tabs.currentIndex()
        for index, (name, action) in enumerate(zip(self._names, self.menu.actions(), strict=True)):
            action.setVisible(name in self._offered and name not in in_view)
            if self.tabs.isTabVisible(index) != (name in in_view):
                self.tabs.setTabVisible(index, name in in_view)
        self.tabs.setCurrentIndex(chosen_index)  # Qt moves on from a tab that it has just hidden.
        self.tabs.updateGeometry()  # Qt does not ask for more room for a tab that it shows again.
        self.more_button.setVisible(len(in_view) < len(self._offered))
        self._show_choice()

    def _show_choice(self) -> None:
        is_folded = not self.tabs.isTabVisible(self.tabs.currentIndex())
        self.more_button.setChecked(is_folded)
        self.more_button.setText(f"{self.chosen if is_folded else _MORE} ▾")
