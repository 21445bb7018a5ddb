"""Trial projection, beside a numpy simulation that draws one number a person a cycle."""

import tempfile
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

from core.models.projection.experiment import SETTINGS
from core.models.projection.inputs import ProjectionInputs
from core.models.projection.survival import kaplan_meier
from core.models.projection.trial.synthetic import synthetic_trial
from tests.benchmarks.timing import Target, child, in_window, medians, seconds
from tests.conftest import write_csv
from tests.core.models.projection import naive

SMALL, LARGE = 18_278, 200_000


def simulate_once(inputs, arm, chances, random):
    return kaplan_meier(*naive.simulate(inputs, arm, chances, random)).restricted_mean(18.9)


def cycle_by_cycle():
    """The seconds for all 48 settings: each one's chances once, and one simulation scaled to 200."""
    trial, random, total = synthetic_trial(), np.random.default_rng(1), 0
    for (background, cycle, correction), scenario in product(SETTINGS, "ABC"):
        inputs = ProjectionInputs(background=background, cycle=cycle, age_correction=correction, scenario=scenario)
        for arm, ratio in zip(trial.arms, (0.82, 1), strict=True):
            total += 200 * seconds(partial(simulate_once, inputs, arm, naive.chances(inputs, arm, ratio), random))
    return total


def write_trial(path, participants):
    arms, random = synthetic_trial().arms, np.random.default_rng(1)
    picks = [random.integers(len(arm), size=participants // 2) for arm in arms]

    def both(values_of):
        return np.concatenate([values_of(arm)[own] for arm, own in zip(arms, picks, strict=True)])

    columns = {
        "arm": np.repeat(["treated", "control"], participants // 2),
        "age": both(lambda arm: arm.age.round(2)),
        "sex": np.where(both(lambda arm: arm.is_male), "male", "female"),
        "time_years": both(lambda arm: arm.years.round(4)),
        "died": both(lambda arm: arm.died.astype(int)),
    }
    write_csv(path, columns | {name: both(lambda arm, name=name: arm.terms[name]) for name in arms[0].terms})


def targets():
    plain, ours = medians(
        cycle_by_cycle, lambda: seconds(lambda: child("main.py", "run", "projection", "--experiment")), repeats=3
    )
    yield Target(
        "the experiment, times faster than cycle by cycle",
        plain / ours,
        20,
        True,
        f"{ours:.1f} s against {plain:.0f} s",
    )
    with tempfile.TemporaryDirectory() as folder:
        measured = []
        for participants in (SMALL, LARGE):
            write_trial(path := Path(folder) / "trial.csv", participants)
            measured.append(in_window("command", "run", "projection", "--experiment", "--trial", str(path)))
    (small, _), (large, megabytes) = measured
    growth = large / LARGE / (small / SMALL)
    yield Target(
        "time a participant at 200,000, over that at 18,278", growth, 1.2, False, f"{large:.0f} s against {small:.1f} s"
    )
    yield Target("MB for the experiment on 200,000 participants", megabytes, 1000, False, "peak")
