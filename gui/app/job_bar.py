"""Progress and Cancel beside the menus, for any job that lasts long enough to notice."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from gui.base.folding import line_button
from gui.base.jobs import Job, JobPool
from gui.base.widgets import Text, row

_NOTICEABLE_SECONDS = 0.25


class JobBar(QWidget):
    """The progress of the newest job that has run long enough to notice. It is hidden when there is none."""

    def __init__(self, pool: JobPool) -> None:
        super().__init__()
        self._pool = pool
        self._shown: Job | None = None
        self.label = Text()
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedWidth(120)
        self.bar.setAccessibleName("Progress")
        self.cancel_button = line_button("Cancel", "Stop this job (Esc)", self.cancel)
        self.setLayout(row(self.label, self.bar, self.cancel_button))
        self.hide()
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._refresh)
        pool.changed.connect(self._refresh)

    def _refresh(self) -> None:
        jobs = [job for job in self._pool.running if not job.cancelled]
        if not jobs:
            self._timer.stop()
        elif not self._timer.isActive():
            self._timer.start()
        noticeable = [job for job in jobs if time.monotonic() - job.started > _NOTICEABLE_SECONDS]
        self._shown = noticeable[-1] if noticeable else None
        if self._shown:
            self.label.setText(self._shown.label)
            self.bar.setValue(int(self._shown.share_done * 100))
        self.setVisible(self._shown is not None)

    def cancel(self) -> None:
        """Cancel the job that is shown, if there is one."""
        if self._shown:
            self._shown.cancel()
        self._refresh()
