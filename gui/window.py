"""The main window: its tabs, menus and status bar."""

from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QTabWidget, QWidget

from core import models
from core.about import NAME
from gui import dialogs
from gui.about import about_text
from gui.export.exporter import Exporter
from gui.job_bar import JobBar
from gui.jobs import JobPool
from gui.model_tab import ModelTab, tab_class
from gui.opengl_probe import Renderer
from gui.widgets import Notice, add_action, column
from gui.workspace import Workspace

_SIZE = QSize(1366, 768)
_RESOLUTIONS = (150, 300, 600)


class MainWindow(QMainWindow):
    def __init__(self, renderer: Renderer) -> None:
        super().__init__()
        self.setWindowTitle(NAME)
        pool = JobPool(self)
        self.workspace = Workspace(pool, Exporter(pool, self), renderer)
        self.workspace.exporter.said.connect(self.say)
        self.job_bar = JobBar(pool)
        self.statusBar().addPermanentWidget(self.job_bar)
        self.error_notice = Notice("error_fill")

        self.tabs = QTabWidget(documentMode=True)
        self.tabs.tabBar().setExpanding(False)
        self.model_tabs: dict[str, ModelTab] = {}
        for name, title in models.TITLES.items():
            self.model_tabs[name] = tab_class(name)(self.workspace)
            self.tabs.addTab(self.model_tabs[name], title)
        centre = QWidget()
        centre.setLayout(column(self.error_notice, (self.tabs, 1), gap=0))
        self.setCentralWidget(centre)
        self._add_menus()
        self.resize(_SIZE)

    def open(self) -> None:
        """Show the window, filling a screen that has no room to spare."""
        room = self.screen().availableSize()
        self.resize(_SIZE.boundedTo(room))
        if room.width() <= _SIZE.width() or room.height() <= _SIZE.height() + 40:
            self.showMaximized()
        else:
            self.show()

    @property
    def tab(self) -> ModelTab:
        return list(self.model_tabs.values())[self.tabs.currentIndex()]

    def show_model(self, name: str) -> ModelTab:
        self.tabs.setCurrentWidget(self.model_tabs[name])
        return self.model_tabs[name]

    def say(self, text: str) -> None:
        self.statusBar().showMessage(text, 10_000)

    def show_error(self, text: str) -> None:
        self.error_notice.say(text, [("Dismiss", self.error_notice.hide)])

    def _add_menus(self) -> None:
        file = self.menuBar().addMenu("&File")
        add_action(file, "&Export all…", lambda: self.tab.export_all(), "Ctrl+E")
        self._table_actions: dict[QAction, ModelTab] = {
            add_action(file, text, partial(tab.export_table, name)): tab
            for tab in self.model_tabs.values()
            for name, text in tab.extra_tables
        }
        self._add_resolutions(file.addMenu("Picture &resolution"))
        file.addSeparator()
        add_action(file, "&Quit", self.close, "Ctrl+Q")
        view = self.menuBar().addMenu("&View")
        add_action(view, "&Run the calculation", lambda: self.tab.run(), QKeySequence.StandardKey.Refresh)
        help_menu = self.menuBar().addMenu("&Help")
        add_action(help_menu, f"&About {NAME}", lambda: dialogs.tell(self, about_text(self.workspace.renderer)))

    def _add_resolutions(self, menu: QMenu) -> None:
        exporter, group = self.workspace.exporter, QActionGroup(self)
        for dpi in _RESOLUTIONS:
            action = group.addAction(add_action(menu, f"{dpi} dpi", partial(setattr, exporter, "dpi", dpi)))
            action.setCheckable(True)
            action.setChecked(dpi == exporter.dpi)

    def closeEvent(self, event: QCloseEvent) -> None:
        if any(job.writes and not job.cancelled for job in self.workspace.pool.running):
            question = "A file is still being saved. If you close now, it will not be."
            if dialogs.ask(self, question, ["Close anyway", dialogs.CANCEL]) == dialogs.CANCEL:
                event.ignore()
                return
        self.workspace.pool.close()
        event.accept()
