"""The main window: its tabs, notices and status bar."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QMainWindow, QTabWidget, QWidget

from core import models
from core.studies.study import SUFFIX
from gui import dialogs
from gui.export.exporter import Exporter
from gui.job_bar import JobBar
from gui.jobs import JobPool
from gui.menus import add_menus
from gui.model_tab import ModelTab, tab_class
from gui.opengl_probe import Renderer
from gui.stage import Stage
from gui.study import OpenStudy
from gui.tables.importing import import_file
from gui.tables.shared_library import SharedLibrary
from gui.tables.storage_notice import StorageNotice
from gui.widgets import Notice, column
from gui.workspace import Page, Workspace

if TYPE_CHECKING:
    from gui.help import Manual
    from gui.tabs.tables import MortalityTab

_SIZE = QSize(1366, 768)
_TITLES = {**models.TITLES, "tables": "Mortality tables"}
_MANUAL_PAGES = {"gain": "lifespan-gain", "expectancy": "life-expectancy"}
"""For the tabs whose page has another name."""


class MainWindow(QMainWindow):
    """A tab is built when it is first needed, so that the launch pays for only one."""

    def __init__(self, renderer: Renderer) -> None:
        super().__init__()
        pool = JobPool(self)
        self.stage = Stage()
        self.workspace = Workspace(
            pool,
            Exporter(pool, self),
            renderer,
            SharedLibrary(pool, self),
            self.stage,
            self.new_patient,
            lambda name: self.model_tab(name).form.inputs,
        )
        self.workspace.exporter.said.connect(self.say)
        self.workspace.library.said.connect(self.say)
        self.workspace.library.open_wanted.connect(self.show_table)
        self.workspace.library.about_to_copy.connect(self._build_users_of)
        self.study = OpenStudy(self)
        self.job_bar = JobBar(pool)
        self.statusBar().addPermanentWidget(self.job_bar)
        self.error_notice, self.recovery_notice = Notice("error_fill"), Notice("note_fill")
        self.storage_notice = StorageNotice(self.workspace)

        self.tabs = QTabWidget(documentMode=True)
        self.tabs.tabBar().setExpanding(False)
        self.model_tabs: dict[str, ModelTab] = {}
        self._mortality_tab: MortalityTab | None = None
        self.manual: Manual | None = None
        self._holders = {name: QWidget() for name in _TITLES}
        for name, holder in self._holders.items():
            self.tabs.addTab(holder, _TITLES[name])
        self.tabs.currentChanged.connect(lambda: self.tab)
        clinicians_side, centre = QWidget(), QWidget()
        clinicians_side.setLayout(column(self.storage_notice, self.recovery_notice, (self.tabs, 1), gap=0))
        self.stage.addWidget(clinicians_side)
        self.stage.currentChanged.connect(self._follow_stage)
        centre.setLayout(column(self.error_notice, (self.stage, 1), gap=0))
        self.setCentralWidget(centre)
        self.model_tab(next(iter(_TITLES)))
        add_menus(self)
        self.setAcceptDrops(True)
        self.resize(_SIZE)
        self.storage_notice.refresh()
        self.study.follow()
        self.study.offer_recovery()

    def open(self) -> None:
        """Show the window, filling a screen that has no room to spare."""
        room = self.screen().availableSize()
        self.resize(_SIZE.boundedTo(room))
        if room.width() <= _SIZE.width() or room.height() <= _SIZE.height() + 40:
            self.showMaximized()
        else:
            self.show()

    @property
    def tab(self) -> Page:
        name = list(_TITLES)[self.tabs.currentIndex()]
        return self.model_tab(name) if name in models.TITLES else self.mortality_tab

    def model_tab(self, name: str) -> ModelTab:
        if name not in self.model_tabs:
            self.model_tabs[name] = tab = tab_class(name)(self.workspace)
            tab.form.changed.connect(self.study.follow)
            self._holders[name].setLayout(column(tab))
        return self.model_tabs[name]

    def _build_users_of(self, key: str) -> None:
        """A tab that opens on this bundled table must follow its edits, even if it has not been looked at yet."""
        for name in models.TITLES:
            if self.workspace.library.entries[key].table in models.load(name).inputs.defaults().values():
                self.model_tab(name)

    @property
    def mortality_tab(self) -> MortalityTab:
        if self._mortality_tab is None:
            from gui.tabs.tables import MortalityTab

            self._mortality_tab = MortalityTab(self.workspace)
            self._holders["tables"].setLayout(column(self._mortality_tab))
        return self._mortality_tab

    def show_model(self, name: str) -> ModelTab:
        self.tabs.setCurrentWidget(self._holders[name])
        return self.model_tab(name)

    def show_table(self, key: str) -> MortalityTab:
        sex = tab.form.values.get("sex") if isinstance(tab := self.tab, ModelTab) else None
        self.tabs.setCurrentWidget(self._holders["tables"])
        self.mortality_tab.show_table(key, sex)
        self.mortality_tab.editor.setFocus()
        return self.mortality_tab

    def commit(self) -> bool:
        """Take in whatever is being typed in any tab. If a cell is refused, show it and return False."""
        pages: dict[str, Page | None] = {"tables": self._mortality_tab, **self.model_tabs}
        refused = [name for name, page in pages.items() if page and not page.commit()]
        if refused:
            self.tabs.setCurrentWidget(self._holders[refused[0]])
        return not refused

    def show_manual(self, page: str = "") -> None:
        from gui.help import Manual

        self.manual = self.manual or Manual(self)
        name = list(_TITLES)[self.tabs.currentIndex()]
        self.manual.open_at(page or _MANUAL_PAGES.get(name, name))

    def _follow_stage(self) -> None:
        for bar in (self.menuBar(), self.statusBar()):
            bar.setHidden(self.stage.page is not None)
        self.setAcceptDrops(self.stage.page is None)

    def new_patient(self) -> None:
        """Clear everything about the last one, in every tab."""
        self.stage.leave()
        self.study.part_from_patient()
        for tab in self.model_tabs.values():
            tab.forget_patient()
        self.error_notice.say("")
        tab = self.show_model("gain")
        tab.board.put_back()
        tab.form.go_to("start_age")
        tab.form.verticalScrollBar().setValue(0)  # The sex has changed too, and must be seen.
        self.workspace.exporter.take_back_copy()
        self.say("Cleared the last patient, and put the published example back.")

    def say(self, text: str) -> None:
        self.statusBar().showMessage(text, 15_000)

    def show_error(self, text: str) -> None:
        self.error_notice.say(text, [("Dismiss", self.error_notice.hide)])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.job_bar.cancel()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.workspace.library.reload()
            for tab in self.model_tabs.values():
                tab.reload()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if len(urls := event.mimeData().urls()) == 1 and urls[0].isLocalFile():
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(event.mimeData().urls()[0].toLocalFile())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        # The program that the file was dragged from is kept waiting until this returns.
        is_study = path.suffix.lower() == SUFFIX
        QTimer.singleShot(
            0, self, lambda: self.study.open(path) if is_study else import_file(self, self.workspace.library, path)
        )

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self._may_close())
        if event.isAccepted():
            self.study.close()
            if self.manual:
                self.manual.close()
            self.workspace.pool.close()

    def _may_close(self) -> bool:
        losses = [] if self.commit() else ["What is typed in a cell was refused, and has not been corrected."]
        if self.storage_notice.trouble:
            self.workspace.library.store_again()
            losses += filter(None, [self.storage_notice.trouble])
        losses += filter(None, (tab.reload() for tab in self.model_tabs.values()))
        if any(job.writes and not job.cancelled for job in self.workspace.pool.running):
            losses.append("A file is still being saved.")
        question = "\n\n".join([*losses, "If you close now, that is lost."])
        if losses and dialogs.ask(self, question, ["Close anyway", dialogs.CANCEL]) == dialogs.CANCEL:
            return False
        return self.study.may_leave()
