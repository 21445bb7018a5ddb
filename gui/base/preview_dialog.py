"""What the dialogs that preview a file share: reading on the pool, where the newest attempt wins."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLayout, QWidget

from core.base.work import Mapper, Progress
from gui.base.dialogs import closing_buttons
from gui.base.jobs import Job, JobPool
from gui.base.widgets import Notice, column

_SHARE_OF_WINDOW = 0.85


class PreviewDialog(QDialog):
    """The base of dialogs that show how a file would be read. `verb` is the text of the button that accepts."""

    def __init__(self, parent: QWidget, pool: JobPool, title: str, verb: str) -> None:
        super().__init__(parent.window())
        self._pool = pool
        self._preferred_size = parent.window().size() * _SHARE_OF_WINDOW
        self._job: Job | None = None
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.problem = Notice("error_fill")
        self._buttons, self.accept_button = closing_buttons(self, verb)

    def open_with(self, content: QLayout) -> None:
        """Put `content` above the buttons, and open the dialog."""
        self.setLayout(column((content, 1), self._buttons, margin=12))
        size = self._preferred_size.boundedTo(self.screen().availableSize())
        self.resize(size.expandedTo(self.minimumSizeHint()))
        self.open()

    def read(self, work: Callable[[Progress, Mapper], object], show: Callable[[Any], None]) -> None:
        """Run `work` on the pool in place of any earlier attempt, and pass its outcome to `show`.

        Nothing can be accepted until `show` has enabled `accept_button` again.
        """

        def ended(job: Job) -> None:
            if job is not self._job:
                return
            self._job = None
            if job.error or job.cancelled:
                self.problem.say("The file was not read.")
            else:
                show(job.outcome)
            if job.error:
                raise job.error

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
