"""What the dialogs that preview a file share: reading on the pool, where the newest attempt wins."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLayout, QWidget

from core.base.work import Mapper, Progress
from gui.base.dialogs import closing_buttons
from gui.base.jobs import Job, JobPool
from gui.base.widgets import Notice, column


class PreviewDialog(QDialog):
    def __init__(self, parent: QWidget, pool: JobPool, title: str, verb: str) -> None:
        super().__init__(parent.window())
        self._pool, self._room = pool, parent.window().size() * 0.85
        self._job: Job | None = None
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.problem = Notice("error_fill")
        self._buttons, self.accept_button = closing_buttons(self, verb)

    def open_with(self, content: QLayout) -> None:
        self.setLayout(column((content, 1), self._buttons, margin=12))
        self.resize(self._room.boundedTo(self.screen().availableSize()).expandedTo(self.minimumSizeHint()))
        self.open()

    def read(self, work: Callable[[Progress, Mapper], object], show: Callable[[Any], None]) -> None:
        """Nothing can be accepted until `show` has had the outcome, and has enabled the button."""

        def ended(job: Job) -> None:
            if job is self._job:
                self._job = None
                if job.error or job.cancelled:
                    self.problem.say("The file was not read.")
                    if job.error:
                        raise job.error
                else:
                    show(job.outcome)

        self._stop()
        self.accept_button.setEnabled(False)
        self._job = self._pool.start("Reading", work, ended)

    def _stop(self) -> None:
        if self._job:
            self._job.cancel()
            self._job = None

    def done(self, result: int) -> None:
        self._stop()
        super().done(result)
