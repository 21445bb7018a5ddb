"""Trial projection, beside a numpy simulation that draws one number a person a cycle."""

import tempfile
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
from scipy import optimize

from core.base.work import map_on_threads
from core.models.projection.experiment import SETTINGS
from core.models.projection.inputs import ProjectionInputs
from core.models.projection.model import run
from core.models.projection.survival import kaplan_meier
from core.models.projection.trial.reading import TrialFile, remember
from core.models.projection.trial.source import Mapping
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


def sick_trial(folder, participants):
    """Weibull lives, of which about two fifths end within follow-up."""
    random, is_treated = np.random.default_rng(1), np.arange(participants) % 2 == 0
    lives, seen = random.weibull(1.2, participants) * (7 + is_treated), random.uniform(2, 6, participants)
    columns = {
        "arm": np.where(is_treated, "treated", "control"),
        "age": random.uniform(45, 80, participants).round(1),
        "sex": random.choice(["male", "female"], participants),
        "time_years": np.minimum(lives, seen).round(5) + 1e-5,
        "died": (lives < seen).astype(int),
    }
    write_csv(path := Path(folder) / f"{participants}.csv", columns)
    return TrialFile.open(path).read(Mapping())


def resample_plainly(inputs, trial, floors, random):
    """Both fits by scipy's optimiser, and a draw a cycle. The life table's hazards are worked out beforehand."""
    people = [random.integers(len(arm), size=len(arm)) for arm in trial.arms]
    arms = [replace(a, years=a.years[own], died=a.died[own]) for a, own in zip(trial.arms, people, strict=True)]
    parameters = naive.fit(inputs.family, arms[1].years, arms[1].died, "BFGS")[0]
    years, died = (np.concatenate([getattr(arm, name) for arm in arms]) for name in ("years", "died"))
    order = np.argsort(-years)
    died, is_treated = died[order], order < len(arms[0])
    treated, control = is_treated.cumsum()[died], (~is_treated).cumsum()[died]
    beta = optimize.minimize_scalar(
        lambda b: np.log(treated * np.exp(b) + control).sum() - b * is_treated[died].sum()
    ).x
    for arm, floor, own, ratio in zip(arms, floors, people, (np.exp(beta), 1), strict=True):
        ends = arm.years[:, None] + np.arange(floor.shape[1] + 1) / 12
        cumulative = (ends / np.exp(parameters[0])) ** np.exp(parameters[1])
        simulate_once(inputs, arm, 1 - np.exp(-np.maximum(ratio * np.diff(cumulative), floor[own])), random)


def timed(loaded, **values):
    def measure():
        remember(*loaded)
        return seconds(lambda: run(ProjectionInputs(trial=loaded[0], **values), map_chunks=map_on_threads))

    return measure


def fitted_targets(folder):
    small, large = (sick_trial(folder, participants) for participants in (2000, 20_000))
    table, fitted = medians(timed(small), timed(small, background="fitted"), repeats=9)
    detail = f"{1000 * fitted:.0f} ms against {1000 * table:.0f} ms"
    yield Target("five fitted families, over the table background", fitted / table, 10, False, detail)

    resampled = {"background": "fitted", "family": "weibull", "resamples": 1000}
    inputs, trial, random = ProjectionInputs(**resampled), small[1], np.random.default_rng(1)
    alone = ProjectionInputs(scenario="A")
    floors = [-np.log1p(-naive.chances(alone, arm, 1)) for arm in trial.arms]
    plain, ours, tenfold = medians(
        lambda: 10 * seconds(lambda: [resample_plainly(inputs, trial, floors, random) for _ in range(100)]),
        timed(small, **resampled),
        timed(large, **resampled),
        repeats=3,
    )
    detail = f"{ours:.1f} s against {plain:.0f} s"
    yield Target("1,000 resamples with refitting, times faster than a plain loop", plain / ours, 5, True, detail)
    detail = f"{tenfold:.1f} s against {ours:.1f} s"
    yield Target("fitted time a participant at 20,000, over that at 2,000", tenfold / ours / 10, 1.2, False, detail)
    yield from separate_targets(small)


def separate_targets(loaded):
    """An effect that ends is the slower case, since it needs both arms' curves."""
    for name, resamples in (("separate arms", 0), ("separate arms with 1,000 resamples", 1000)):
        values = {"background": "fitted", "treatment_years": 5, "resamples": resamples}
        one, separate = medians(timed(loaded, **values), timed(loaded, **values, arms="separate"), repeats=5)
        detail = f"{1000 * separate:.0f} ms against {1000 * one:.0f} ms"
        yield Target(f"{name}, over one fit", separate / one, 3, False, detail)


def targets():
    with tempfile.TemporaryDirectory() as folder:
        yield from fitted_targets(folder)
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
