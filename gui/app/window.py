"""The main window: its tabs, notices and status line."""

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
from gui.app.status_line import StatusLine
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
_TITLE_BAR_PIXELS = 40
_MANUAL_PAGES = {"gain": "lifespan-gain", "expectancy": "life-expectancy"}
"""The page of the manual for each tab whose page is not named after it."""


class MainWindow(QMainWindow):
    """The program's one window. It makes the workspace that the tabs share."""

    def __init__(self, renderer: Renderer) -> None:
        super().__init__()
        self.stage = Stage()
        self.workspace = self._make_workspace(renderer)
        self.workspace.exporter.said.connect(self.say)
        self.workspace.library.said.connect(self.say)
        self.tabs: TabSet = TabSet(self.workspace)
        self.study: OpenStudy = OpenStudy(self, self.tabs, self.workspace.library)
        self.study.said.connect(self.say)
        self.study.failed.connect(self.show_error)
        self.job_bar = JobBar(self.workspace.pool)
        self.status = StatusLine(self.menuBar(), self.job_bar)
        self.error_notice = Notice("error_fill")
        self.storage_notice = StorageNotice(self.workspace)
        self.manual: Manual | None = None
        self._lay_out()

        # The first tab is built whichever is shown: an OpenGL view that came later would make the window anew.
        self.tabs.model_tab(self.tabs.current_name)
        self.tabs.show_named(str(settings().value("window/tab", "")))
        add_menus(self, self.tabs, self.study, self.workspace, self.show_manual)
        self.setAcceptDrops(True)
        self.resize(_SIZE)
        self.storage_notice.refresh()
        self.study.follow()
        self.study.offer_recovery()

    def _make_workspace(self, renderer: Renderer) -> Workspace:
        pool = JobPool(self)
        return Workspace(
            pool=pool,
            exporter=Exporter(pool, self),
            renderer=renderer,
            library=SharedLibrary(pool, self),
            stage=self.stage,
            new_patient=self.new_patient,
            patients_plan=self._patients_plan,
            # The tabs and the study do not exist yet, so these two look them up when they are called.
            show_model=lambda name: self.tabs.show_model(name),
            saved_study=lambda: self.study.name_for_exports,
        )

    def _lay_out(self) -> None:
        clinicians_side = QWidget()
        notices = (self.storage_notice, self.study.recovery_notice, self.study.reopening_notice)
        clinicians_side.setLayout(column(*notices, (self.tabs, 1), gap=0))
        self.stage.addWidget(clinicians_side)
        self.stage.currentChanged.connect(self._follow_stage)
        centre = QWidget()
        centre.setLayout(column(self.error_notice, (self.stage, 1), gap=0))
        self.setCentralWidget(centre)

    def open(self) -> None:
        """Show the window as it was last closed, or else filling a screen that has no room to spare."""
        geometry = settings().value("window/geometry")
        if isinstance(geometry, QByteArray) and self.restoreGeometry(geometry):
            self.show()
            return
        room = self.screen().availableSize()
        self.resize(_SIZE.boundedTo(room))
        if room.width() <= _SIZE.width() or room.height() <= _SIZE.height() + _TITLE_BAR_PIXELS:
            self.showMaximized()
        else:
            self.show()

    def show_manual(self, page: str = "") -> None:
        """Open the manual at this page, or else at the page for the tab in view."""
        from gui.app.help import Manual

        self.manual = self.manual or Manual(self)
        name = self.tabs.current_name
        self.manual.open_at(page or _MANUAL_PAGES.get(name, name))

    def _follow_stage(self) -> None:
        """Hide the menus and the status line, and refuse dropped files, while a page for the patient is shown."""
        is_patients_page = self.stage.page is not None
        self.menuBar().setHidden(is_patients_page)
        self.setAcceptDrops(not is_patients_page)

    def new_patient(self) -> None:
        """Clear everything about the last patient, in every tab, and go to the first field for the next."""
        self.stage.leave()
        self.study.part_from_patient()
        tab = self.tabs.current
        if not isinstance(tab, PatientTab):
            tab = self.tabs.show_model("consultation")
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
        for name in ("consultation", "gain"):
            tab = self.tabs.built.get(name)
            if isinstance(tab, PatientTab) and (inputs := tab.plan_inputs):
                return inputs
        return None

    def say(self, text: str) -> None:
        """Show a passing message beside the menus."""
        self.status.say(text)

    def show_error(self, text: str) -> None:
        """Show an error at the top of the window, until it is dismissed."""
        self.error_notice.say(text, [("Dismiss", self.error_notice.hide)])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.job_bar.cancel()

    def changeEvent(self, event: QEvent) -> None:
        """Reload the data folder on coming to the front, since another window may have changed it."""
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.workspace.library.reload()
            for tab in self.tabs.built.values():
                tab.reload()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        if len(urls) == 1 and urls[0].isLocalFile():
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(event.mimeData().urls()[0].toLocalFile())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        # The program that the file was dragged from is kept waiting until this returns.
        QTimer.singleShot(0, self, lambda: self._open_dropped(path))

    def _open_dropped(self, path: Path) -> None:
        if path.suffix.lower() == SUFFIX:
            self.study.open(path)
        else:
            import_file(self, self.workspace.library, path)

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
        if losses := self._losses_on_closing():
            question = "\n\n".join([*losses, "If you close now, that is lost."])
            if dialogs.ask(self, question, ["Close anyway", dialogs.CANCEL]) == dialogs.CANCEL:
                return False
        return self.study.may_leave()

    def _losses_on_closing(self) -> list[str]:
        """Try once more to store everything but the study, and return a sentence for each thing that would be lost."""
        losses = []
        if not self.tabs.commit():
            losses.append("What is typed in a cell was refused, and has not been corrected.")
        if self.storage_notice.trouble:
            self.workspace.library.store_again()
        if self.storage_notice.trouble:
            losses.append(self.storage_notice.trouble)
        for tab in self.tabs.built.values():
            if unstored := tab.reload():
                losses.append(unstored)
        if any(job.writes and not job.cancelled for job in self.workspace.pool.running):
            losses.append("A file is still being saved.")
        return losses
