"""The window's tabs. Each is built when it is first needed, so that the launch pays for only one."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from core import models
from gui.base.widgets import column
from gui.frame.model_tab import ModelTab
from gui.frame.workspace import Page, Workspace
from gui.tabs import tab_class

if TYPE_CHECKING:
    from gui.tabs.mortality.tab import MortalityTab

MORTALITY = "tables"
_TITLES = {**models.TITLES, MORTALITY: "Mortality tables"}


class TabSet(QTabWidget):
    inputs_changed = Signal(bool)
    """With whether it was by a step of a slider."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(documentMode=True)
        self._workspace = workspace
        self.tabBar().setExpanding(False)
        self.built: dict[str, ModelTab] = {}
        self._mortality_tab: MortalityTab | None = None
        self._holders = {name: QWidget() for name in _TITLES}
        for name, holder in self._holders.items():
            self.addTab(holder, _TITLES[name])
        self.currentChanged.connect(lambda: self.current)
        workspace.library.open_wanted.connect(self.show_table)

    @property
    def current_name(self) -> str:
        return list(_TITLES)[self.currentIndex()]

    @property
    def current(self) -> Page:
        return self.mortality_tab if self.current_name == MORTALITY else self.model_tab(self.current_name)

    def model_tab(self, name: str) -> ModelTab:
        if name not in self.built:
            self.built[name] = tab = tab_class(name)(self._workspace)
            tab.form.changed.connect(lambda: self.inputs_changed.emit(tab.form.is_sliding))
            self._holders[name].setLayout(column(tab))
        return self.built[name]

    @property
    def mortality_tab(self) -> MortalityTab:
        if self._mortality_tab is None:
            from gui.tabs.mortality.tab import MortalityTab

            self._mortality_tab = MortalityTab(self._workspace)
            self._holders[MORTALITY].setLayout(column(self._mortality_tab))
        return self._mortality_tab

    def show_named(self, name: str) -> None:
        if name in self._holders:
            self.setCurrentWidget(self._holders[name])

    def show_model(self, name: str) -> ModelTab:
        self.setCurrentWidget(self._holders[name])
        return self.model_tab(name)

    def show_table(self, key: str) -> MortalityTab:
        sex = tab.form.values.get("sex") if isinstance(tab := self.current, ModelTab) else None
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
