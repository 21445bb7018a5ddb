import threading

import pytest
from PySide6.QtCore import QObject

from core.base.work import CORES
from gui.base.jobs import JobPool


@pytest.fixture
def pool(qapp):
    owner = QObject()
    pool = JobPool(owner)
    yield pool
    pool.close()


def test_a_live_job_does_not_queue_behind_long_ones(qtbot, pool):
    release, ended = threading.Event(), []
    for _ in range(2 * CORES):
        pool.start("long", lambda _, mapper: mapper(lambda _: release.wait(30), range(9)), ended.append)
    live = pool.start("live", lambda _, mapper: mapper(lambda n: n * n, range(5)), ended.append)
    try:
        qtbot.waitUntil(lambda: ended == [live])
    finally:
        release.set()
    assert live.outcome == [0, 1, 4, 9, 16]


def test_chunks_use_every_core_and_report_on_the_gui_thread(qtbot, pool):
    together, threads = threading.Barrier(CORES, timeout=30), []
    job = pool.start(
        "chunks",
        lambda _, mapper: mapper(lambda _: together.wait(), range(CORES)),
        lambda job: threads.append(threading.current_thread()),
    )
    qtbot.waitUntil(lambda: threads == [threading.main_thread()])
    assert sorted(job.outcome) == list(range(CORES))


def test_an_error_in_a_chunk_ends_the_job(qtbot, pool):
    job = pool.start("broken", lambda _, mapper: mapper(lambda n: 1 / (n - 5), range(9)), lambda job: None)
    qtbot.waitUntil(lambda: not pool.running)
    assert isinstance(job.error, ZeroDivisionError)
