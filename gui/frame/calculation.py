"""Keeps one tab's result in step with its inputs."""

import time
from functools import partial

from PySide6.QtCore import QObject, Signal

from core.frame.inputs import Inputs
from core.frame.model import Model
from core.frame.results import Result
from gui.base.jobs import Job, JobPool

_QUICK_SECONDS = 0.04
"""How long the GUI thread waits for a result, if the last one came in less than twice this time."""


class Calculation(QObject):
    """Runs a model on the pool whenever its inputs change. The newest inputs win.

    `result` is the last good one, and `is_current` says whether it still matches the inputs.
    """

    result_changed = Signal()
    state_changed = Signal()
    """`is_current`, `is_running` or `failure` may have changed."""
    cancelled = Signal()
    """The job for the newest inputs was cancelled. A job that newer inputs have replaced does not count."""

    def __init__(self, model: Model, pool: JobPool, first: Result, parent: QObject) -> None:
        super().__init__(parent)
        self._model = model
        self._pool = pool
        self._job: Job | None = None
        self._started_with: Inputs | None = None
        self._last_was_quick = True
        self.result = first
        self.wanted: Inputs | None = first.inputs
        """The newest inputs, or None while the form holds a bad value."""
        self.failure: Exception | None = None
        """The error that the newest inputs led to, if any."""

    @property
    def is_current(self) -> bool:
        return self.result.inputs == self.wanted

    @property
    def is_running(self) -> bool:
        return self._job is not None

    def request(self, inputs: Inputs | None, *, dragging: bool = False) -> None:
        """Follow new inputs. Slow ones wait for `run`."""
        self.wanted = inputs
        self.failure = None
        is_live = inputs is not None and not self._model.is_slow(inputs)
        # A drag sends inputs faster than they are worked out. If each cancelled the last, none would be
        # shown until the hand stopped, so the job under way finishes and the newest inputs go next.
        lets_job_finish = dragging and is_live
        if self._job and self._started_with != inputs and not lets_job_finish:
            self._job.cancel()
            self._job = None
        if is_live and not self._job:
            self.run()
            # Each repaint of the window is slow under software OpenGL. A quick result shares one with its input.
            if self._job and self._last_was_quick:
                self._pool.wait_briefly(self._job, _QUICK_SECONDS)
        self.state_changed.emit()

    def run(self) -> None:
        """Start a job for the newest inputs, unless they are bad, their result is in, or a job is under way."""
        if self.wanted is None or self.is_current or self._job:
            return
        self._started_with = self.wanted
        self.failure = None
        self._job = self._pool.start("Calculating", partial(self._model.run, self.wanted), self._ended)
        self.state_changed.emit()

    def forget(self, first: Result) -> None:
        """Replace the last result with `first`, and drop any that is on its way."""
        if self._job:
            self._job.cancel()
        self._job = None
        self.result = first
        self.result_changed.emit()
        self.request(self.wanted)

    def _ended(self, job: Job) -> None:
        if job is not self._job:
            return
        self._job = None
        elapsed_seconds = time.monotonic() - job.started
        self._last_was_quick = elapsed_seconds < 2 * _QUICK_SECONDS
        superseded = self._started_with != self.wanted
        if superseded:
            self.run()
        else:
            self.failure = job.error
        if job.error is None and not job.cancelled:
            self.result = job.outcome
            self.result_changed.emit()
        self.state_changed.emit()
        if job.cancelled and not superseded:
            self.cancelled.emit()
        job.refusal()  # The tab shows a refusal, as `failure`. This raises anything else.
