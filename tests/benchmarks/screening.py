"""Screening, beside a plain loop over draws, cohorts and cycles."""

from core.base.work import map_on_threads
from core.frame.results import record
from core.models.screening.inputs import ScreeningInputs
from core.models.screening.model import run
from tests.benchmarks.timing import Target, in_window, medians, seconds
from tests.core.models.screening import naive

PLAIN_DRAWS = 20


def targets():
    inputs = ScreeningInputs(draws=PLAIN_DRAWS)
    draws = [record(run(inputs).numbers["draws"], index) for index in range(PLAIN_DRAWS)]
    plain, usual, many = medians(
        lambda: seconds(lambda: [naive.changes(inputs, values) for values in draws]) / PLAIN_DRAWS * 10_000,
        lambda: seconds(lambda: run(ScreeningInputs(draws=10_000), map_chunks=map_on_threads)),
        lambda: seconds(lambda: run(ScreeningInputs(draws=100_000), map_chunks=map_on_threads)),
    )
    yield Target(
        "10,000 draws, times faster than a plain loop", plain / usual, 300, True, f"{usual:.2f} s against {plain:.0f} s"
    )
    yield Target("100,000 draws, times 10,000", many / usual, 12, False, f"{many:.2f} s")
    yield Target("MB for 100,000 draws in the window", in_window("many_draws")[0], 500, False, "peak")
