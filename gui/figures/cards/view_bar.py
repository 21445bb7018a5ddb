"""The bar that chooses a view: a tab for each of the main ones, and a menu for the rest."""

from collections.abc import Collection, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QTabBar, QWidget

from gui.base.widgets import add_action, row, tool_button


class ViewBar(QWidget):
    """Every view has an index in `tabs`, but a folded view's tab is never shown. The menu's button stands for it."""

    def __init__(self, main_views: Sequence[str], folded_views: Sequence[str]) -> None:
        super().__init__()
        self._names = [*main_views, *folded_views]
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.tabs.setElideMode(Qt.TextElideMode.ElideRight)
        self.tabs.setAccessibleName("Views")
        self.menu = QMenu(self)
        self._folded_actions = {}
        for name in self._names:
            index = self.tabs.addTab(name)
            if name in folded_views:
                self.tabs.setTabVisible(index, False)
                self._folded_actions[name] = add_action(self.menu, name, partial(self.tabs.setCurrentIndex, index))
        self.more_button = tool_button("More views", "Choose another view", self.menu)
        self.more_button.setObjectName("moreViews")
        self.more_button.setCheckable(True)
        self.more_button.clicked.connect(self._show_choice)  # Opening the menu is not yet choosing from it.
        self.setLayout(row(self.tabs, self.more_button, None, gap=0))
        self.more_button.setVisible(bool(folded_views))
        self.tabs.currentChanged.connect(self._show_choice)

    @property
    def chosen(self) -> str:
        """The name of the view that is chosen."""
        return self._names[self.tabs.currentIndex()]

    def offer(self, names: Collection[str]) -> None:
        """Offer only these views. If the chosen one is not among them, go to the first."""
        if self.chosen not in names:
            self.tabs.setCurrentIndex(0)
        for index, name in enumerate(self._names):
            is_offered = name in names
            if name in self._folded_actions:
                self._folded_actions[name].setVisible(is_offered)
            elif self.tabs.isTabVisible(index) != is_offered:
                self.tabs.setTabVisible(index, is_offered)

    def _show_choice(self) -> None:
        is_folded = self.chosen in self._folded_actions
        self.more_button.setChecked(is_folded)
        self.more_button.setText(f"{self.chosen if is_folded else 'More views'} ▾")
