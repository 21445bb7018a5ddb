"""The main window: its tabs, notices and status bar."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QMainWindow, QWidget

from core.frame.inputs import Inputs
from core.studies.study import SUFFIX
from gui.app.job_bar import JobBar
from gui.app.menus import add_menus
from gui.app.open_study import OpenStudy
from gui.app.storage_notice import StorageNotice
from gui.app.tab_set import TabSet
from gui.base import dialogs
from gui.base.display import Renderer
from gui.base.jobs import JobPool
from gui.base.settings import settings
from gui.base.widgets import Notice, column
from gui.export.exporter import Exporter
from gui.frame.patient_tab import PatientTab
from gui.frame.workspace import Workspace
from gui.library.importing import import_file
from gui.library.shared_library import SharedLibrary
from gui.patient.stage import Stage

if TYPE_CHECKING:
    from gui.app.help import Manual

_SIZE = QSize(1366, 768)
_MANUAL_PAGES = {"gain": "lifespan-gain", "expectancy": "life-expectancy"}
"""For the tabs whose page has another name."""


class MainWindow(QMainWindow):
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
            self._patients_plan,
            lambda name: self.tabs.show_model(name),
            lambda: self.study.path.name if self.study.path else "",
        )
        self.workspace.exporter.said.connect(self.say)
        self.workspace.library.said.connect(self.say)
        self.tabs = TabSet(self.workspace)
        self.study = OpenStudy(self, self.tabs, self.workspace.library)
        self.study.said.connect(self.say)
        self.study.failed.connect(self.show_error)
        self.job_bar = JobBar(pool)
        self.statusBar().addPermanentWidget(self.job_bar)
        self.error_notice = Notice("error_fill")
        self.storage_notice = StorageNotice(self.workspace)

        self.manual: Manual | None = None
        clinicians_side, centre = QWidget(), QWidget()
        clinicians_side.setLayout(column(self.storage_notice, self.study.recovery_notice, (self.tabs, 1), gap=0))
        self.stage.addWidget(clinicians_side)
        self.stage.currentChanged.connect(self._follow_stage)
        centre.setLayout(column(self.error_notice, (self.stage, 1), gap=0))
        self.setCentralWidget(centre)
        # The first tab is built whichever is shown: an OpenGL view that came later would make the window anew.
        self.tabs.model_tab(self.tabs.current_name)
        self.tabs.show_named(str(settings().value("window/tab", "")))
        add_menus(self, self.tabs, self.study, self.workspace, self.show_manual)
        self.setAcceptDrops(True)
        self.resize(_SIZE)
        self.storage_notice.refresh()
        self.study.follow()
        self.study.offer_recovery()

    def open(self) -> None:
        """Show the window as it was last closed, or else filling a screen that has no room to spare."""
        geometry = settings().value("window/geometry")
        if isinstance(geometry, QByteArray) and self.restoreGeometry(geometry):
            self.show()
            return
        room = self.screen().availableSize()
        self.resize(_SIZE.boundedTo(room))
        if room.width() <= _SIZE.width() or room.height() <= _SIZE.height() + 40:
            self.showMaximized()
        else:
            self.show()

    def show_manual(self, page: str = "") -> None:
        from gui.app.help import Manual

        self.manual = self.manual or Manual(self)
        name = self.tabs.current_name
        self.manual.open_at(page or _MANUAL_PAGES.get(name, name))

    def _follow_stage(self) -> None:
        for bar in (self.menuBar(), self.statusBar()):
            bar.setHidden(self.stage.page is not None)
        self.setAcceptDrops(self.stage.page is None)

    def new_patient(self) -> None:
        """Clear everything about the last one, in every tab."""
        self.stage.leave()
        self.study.part_from_patient()
        tab = self.tabs.current if isinstance(self.tabs.current, PatientTab) else self.tabs.show_model("consultation")
        assert isinstance(tab, PatientTab)
        for built in self.tabs.built.values():
            built.forget_patient()
        self.error_notice.say("")
        tab.board.put_back()
        tab.form.go_to(tab.first_field)
        tab.form.verticalScrollBar().setValue(0)  # The sex has changed too, and must be seen.
        self.workspace.exporter.take_back_copy()
        self.say("Cleared the last patient.")

    def _patients_plan(self) -> Inputs | None:
        tabs = map(self.tabs.built.get, ("consultation", "gain"))
        return next(filter(None, (tab.plan_inputs for tab in tabs if isinstance(tab, PatientTab))), None)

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
            for tab in self.tabs.built.values():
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
            settings().setValue("window/geometry", self.saveGeometry())
            settings().setValue("window/tab", self.tabs.current_name)
            self.study.close()
            if self.manual:
                self.manual.close()
            self.workspace.pool.close()

    def _may_close(self) -> bool:
        losses = [] if self.tabs.commit() else ["What is typed in a cell was refused, and has not been corrected."]
        if self.storage_notice.trouble:
            self.workspace.library.store_again()
            losses += filter(None, [self.storage_notice.trouble])
        losses += filter(None, (tab.reload() for tab in self.tabs.built.values()))
        if any(job.writes and not job.cancelled for job in self.workspace.pool.running):
            losses.append("A file is still being saved.")
        question = "\n\n".join([*losses, "If you close now, that is lost."])
        if losses and dialogs.ask(self, question, ["Close anyway", dialogs.CANCEL]) == dialogs.CANCEL:
            return False
        return self.study.may_leave()
