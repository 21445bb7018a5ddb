"""The one pool of worker threads."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QObject, Qt, QThreadPool, Signal

from core.base.errors import Cancelled, UserError
from core.base.work import CORES, Chunk, Mapper, Outcome, Progress

# Threads beyond the cores, so that a live update starts at once however many long jobs are running.
_SPARE_THREADS = 32


@dataclass(eq=False)
class Job:
    """A piece of work and how it ended. It owns no QObject, so any thread may drop the last reference."""

    label: str
    writes: bool
    """Whether stopping it would leave a file unwritten."""
    started: float = field(default_factory=time.monotonic)
    share_done: float = 0
    cancelled: bool = False
    outcome: Any = None
    error: Exception | None = None
    done: threading.Event = field(default_factory=threading.Event)

    def cancel(self) -> None:
        self.cancelled = True

    def refusal(self) -> UserError | None:
        """What the user must put right, if anything. Any other error is a bug, and is raised here."""
        if self.error is None or isinstance(self.error, UserError):
            return self.error
        raise self.error

    def progress(self, share: float) -> None:
        if self.cancelled:
            raise Cancelled
        self.share_done = max(self.share_done, share)


class JobPool(QObject):
    changed = Signal()
    _ended = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.running: dict[Job, Callable[[Job], None]] = {}
        self._threads = QThreadPool(self)
        self._threads.setMaxThreadCount(CORES + _SPARE_THREADS)
        self._free_cores = threading.Semaphore(CORES - 1)
        self._ended.connect(self._report, Qt.ConnectionType.QueuedConnection)

    def start(
        self,
        label: str,
        work: Callable[[Progress, Mapper], object],
        ended: Callable[[Job], None],
        *,
        writes: bool = False,
    ) -> Job:
        """Run `work` on a worker. `ended` is called on the GUI thread, whatever became of it."""
        job = Job(label, writes)

        def run() -> None:
            try:
                job.outcome = work(job.progress, self._map)
            except Cancelled:
                pass
            except Exception as error:
                job.error = error
            job.done.set()
            self._ended.emit(job)

        self.running[job] = ended
        self._threads.start(run)
        self.changed.emit()
        return job

    def wait_briefly(self, job: Job, seconds: float) -> None:
        """Report the job now if it ends in that time, and not on a later turn of the event loop."""
        if job.done.wait(seconds):
            self._report(job)

    def close(self) -> None:
        """Cancel everything and wait, after which nothing more is reported."""
        for job in self.running:
            job.cancel()
        self.running.clear()
        self._threads.waitForDone()

    def _report(self, job: Job) -> None:
        if ended := self.running.pop(job, None):
            self.changed.emit()
            ended(job)

    def _map(self, function: Callable[[Chunk], Outcome], chunks: Sequence[Chunk], /) -> list[Outcome]:
        """The job's own thread works through the chunks, and free cores join in. So it never waits on a queue."""
        waiting = iter(range(len(chunks)))
        outcomes: dict[int, Outcome] = {}
        errors: list[Exception] = []
        finished = threading.Semaphore(0)

        def work() -> None:
            try:
                for index in waiting:
                    if errors:
                        return
                    outcomes[index] = function(chunks[index])
            except Exception as error:
                errors.append(error)

        def assist() -> None:
            work()
            self._free_cores.release()
            finished.release()

        assistants = 0
        while assistants < len(chunks) - 1 and self._free_cores.acquire(blocking=False):
            if not self._threads.tryStart(assist):
                self._free_cores.release()
                break
            assistants += 1
        work()
        for _ in range(assistants):
            finished.acquire()
        if errors:
            raise errors[0]
        return [outcomes[index] for index in range(len(chunks))]
