"""The one pool of worker threads."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic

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
        """Return the error that the user must put right, if any. Any other error is a bug, and is raised here."""
        if self.error is None or isinstance(self.error, UserError):
            return self.error
        raise self.error

    def progress(self, share: float) -> None:
        """Record the share of the work that is done, from 0 to 1. Raise Cancelled if the job has been cancelled."""
        if self.cancelled:
            raise Cancelled
        self.share_done = max(self.share_done, share)


class _ChunkQueue(Generic[Chunk, Outcome]):
    """The chunks of one job, which several threads may work through at once."""

    def __init__(self, function: Callable[[Chunk], Outcome], chunks: Sequence[Chunk]) -> None:
        self._function = function
        self._chunks = chunks
        # The threads share this one iterator, so each chunk is taken only once.
        self._waiting = iter(range(len(chunks)))
        self._outcomes: dict[int, Outcome] = {}
        self._errors: list[Exception] = []

    def work(self) -> None:
        """Take one chunk after another, until none is left or any thread has met an error."""
        try:
            for index in self._waiting:
                if self._errors:
                    return
                self._outcomes[index] = self._function(self._chunks[index])
        except Exception as error:
            self._errors.append(error)

    def outcomes(self) -> list[Outcome]:
        """Return the outcomes in the order of the chunks, or raise the first error."""
        if self._errors:
            raise self._errors[0]
        return [self._outcomes[index] for index in range(len(self._chunks))]


class JobPool(QObject):
    """Runs jobs on worker threads, and reports the end of each on the GUI thread."""

    changed = Signal()
    """A job has started or ended."""
    _ended = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.running: dict[Job, Callable[[Job], None]] = {}
        """Each job that has not been reported yet, with the function to call when it ends."""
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
        """Run `work` on a worker. `ended` is called on the GUI thread, whatever became of the job."""
        job = Job(label, writes=writes)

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
        ended = self.running.pop(job, None)
        if ended:
            self.changed.emit()
            ended(job)

    def _map(self, function: Callable[[Chunk], Outcome], chunks: Sequence[Chunk], /) -> list[Outcome]:
        """Apply `function` to each chunk, and return the outcomes in order.

        The job's own thread works through the chunks, and free cores join in. So a job never waits for a thread.
        """
        queue = _ChunkQueue(function, chunks)
        finished = threading.Semaphore(0)

        def assist() -> None:
            queue.work()
            self._free_cores.release()
            finished.release()

        assistants = self._start_on_free_cores(assist, most=len(chunks) - 1)
        queue.work()
        for _ in range(assistants):
            finished.acquire()
        return queue.outcomes()

    def _start_on_free_cores(self, assist: Callable[[], None], most: int) -> int:
        """Start `assist` on up to `most` free cores, and return how many. Each must release its core when it ends."""
        started = 0
        while started < most and self._free_cores.acquire(blocking=False):
            if not self._threads.tryStart(assist):
                self._free_cores.release()
                break
            started += 1
        return started
