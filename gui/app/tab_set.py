"""The window's tabs. Each is built when it is first needed, so that the launch pays for only one."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from core import models
from gui.base import theme
from gui.base.folding import Lines
from gui.base.widgets import column
from gui.frame.model_tab import ModelTab
from gui.frame.workspace import Page, Workspace
from gui.tabs import tab_class

if TYPE_CHECKING:
    from gui.tabs.mortality.tab import MortalityTab

MORTALITY = "tables"
_TITLES = {**models.TITLES, MORTALITY: "Mortality tables"}


class TabSet(QTabWidget):
    """A tab for each model, and one for the mortality tables."""

    inputs_changed = Signal(bool)
    """Sent when an input changes in any tab. It carries True if the change is a step of a slider's drag."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(documentMode=True)
        self._workspace = workspace
        self.tabBar().setObjectName("models")
        self.tabBar().setExpanding(False)
        self.built: dict[str, ModelTab] = {}
        """The models' tabs that have been built so far, by the model's name."""
        self._mortality_tab: MortalityTab | None = None
        self._holders = {name: QWidget() for name in _TITLES}
        for name, holder in self._holders.items():
            self.addTab(holder, _TITLES[name])
        self.currentChanged.connect(lambda: self.current)  # Asking for a tab builds it.
        workspace.library.open_wanted.connect(self.show_table)

    @property
    def current_name(self) -> str:
        """The name of the model in view, or `MORTALITY`."""
        return list(_TITLES)[self.currentIndex()]

    @property
    def current(self) -> Page:
        """The tab in view, which is built if need be."""
        if self.current_name == MORTALITY:
            return self.mortality_tab
        return self.model_tab(self.current_name)

    def model_tab(self, name: str) -> ModelTab:
        """Return a model's tab, which is built if need be, without bringing it into view."""
        if name not in self.built:
            tab = tab_class(name)(self._workspace)
            self.built[name] = tab
            tab.form.changed.connect(lambda: self.inputs_changed.emit(tab.form.is_sliding))
            self._hold(name, tab)
        return self.built[name]

    @property
    def mortality_tab(self) -> MortalityTab:
        """The Mortality tables tab, which is built if need be."""
        if self._mortality_tab is None:
            from gui.tabs.mortality.tab import MortalityTab

            self._mortality_tab = MortalityTab(self._workspace)
            self._hold(MORTALITY, self._mortality_tab)
        return self._mortality_tab

    def _hold(self, name: str, page: Page) -> None:
        """Put a tab in its place, under the question that it answers."""
        question = Lines(colour="faint")
        question.setContentsMargins(theme.GAP + 2, 4, theme.GAP, 0)
        question.say(page.question)
        self._holders[name].setLayout(column(question, (page, 1), gap=0))

    def show_named(self, name: str) -> None:
        """Bring the tab of this name into view. An unknown name is ignored."""
        if name in self._holders:
            self.setCurrentWidget(self._holders[name])

    def show_model(self, name: str) -> ModelTab:
        """Bring a model's tab into view, and return it."""
        self.setCurrentWidget(self._holders[name])
        return self.model_tab(name)

    def show_table(self, key: str) -> MortalityTab:
        """Open a table of the library in the editor, at the sex that is chosen in the tab that was in view."""
        tab = self.current
        sex = tab.form.values.get("sex") if isinstance(tab, ModelTab) else None
        self.setCurrentWidget(self._holders[MORTALITY])
        self.mortality_tab.show_table(key, sex)
        self.mortality_tab.editor.setFocus()
        return self.mortality_tab

    def commit(self) -> bool:
        """Take in whatever is being typed in any tab. If a cell is refused, show it and return False."""
        pages: dict[str, Page | None] = {MORTALITY: self._mortality_tab, **self.built}
        refused = [name for name, page in pages.items() if page and not page.commit()]
        if refused:
            self.setCurrentWidget(self._holders[refused[0]])
        return not refused
