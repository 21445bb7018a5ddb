"""Lifespan gain, beside the published procedure written plainly in numpy."""

import tempfile
import time
from functools import partial

import numpy as np

from core.models.gain.inputs import GainInputs
from core.models.gain.lives import DailyRisks
from tests.benchmarks.timing import Target, child, in_window, medians, seconds


def published_procedure(patients):
    """One number a day for each patient."""
    untreated, treated = (DailyRisks(GainInputs()).life(reduction).risk for reduction in (0, 0.3))
    random = np.random.RandomState(1)
    gains = []
    for _ in range(patients):
        numbers = random.random_sample(len(untreated))
        gains.append(np.argmax(numbers < treated) - np.argmax(numbers < untreated))
    return np.mean(gains)


def to_first_frame(scene, home=None):
    start = time.time()
    return in_window(scene, home=home)[0] - start


def targets():
    plain, command, live, painted, patient, consultation = medians(
        lambda: seconds(lambda: published_procedure(10_000)),
        lambda: seconds(lambda: child("main.py", "run", "gain", "--patients", "10000000")),
        lambda: in_window("live", "gain", "reduction", "opengl")[0],
        lambda: in_window("live", "gain", "reduction", "painted")[0],
        lambda: in_window("patient_view")[0],
        lambda: in_window("consultation")[0],
        repeats=3,
    )
    yield Target(
        "10,000,000 patients on the command line, times the plain rate",
        1000 * plain / command,
        2000,
        True,
        f"{command:.2f} s, against {plain:.2f} s for 10,000",
    )
    for renderer, taken in (("with OpenGL", live), ("without OpenGL", painted)):
        detail = f"{taken * 1000:.0f} ms each"
        yield Target(f"live updates {renderer} in the plain time for 10,000", plain / taken, 70, True, detail)
    detail = f"{patient * 1000:.0f} ms against {live * 1000:.0f} ms"
    yield Target("the patient view's live update, times the tab's", patient / live, 1, False, detail)
    detail = f"{consultation * 1000:.0f} ms against {live * 1000:.0f} ms"
    yield Target("the consultation's live update, times Lifespan gain's", consultation / live, 1, False, detail)
    with tempfile.TemporaryDirectory() as home:
        to_first_frame("launch", home)  # The driver passes its probe, as at a computer's first launch.
        scenes = (partial(to_first_frame, *scene) for scene in (["bare"], ["launch", home], ["launch"]))
        bare, launch, first = medians(*scenes, repeats=11)
    detail = f"{launch:.2f} s against {bare:.2f} s; a first launch, with the probe, takes {first / bare:.2f} times"
    yield Target("launch, times a bare window", launch / bare, 1.6, False, detail)
    megabytes, stall = in_window("ten_million")
    yield Target("MB for 10,000,000 patients in the window", megabytes, 500, False, "peak over three runs")
    yield Target("longest stall meanwhile, times a live update", stall / live, 4, False, f"{stall * 1000:.0f} ms")
