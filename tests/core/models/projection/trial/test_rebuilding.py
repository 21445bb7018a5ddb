"""Rebuilding a known trial from a noisy tracing of its curves."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.base.errors import UserError
from core.models.projection.cox import Cox
from core.models.projection.survival import compare, kaplan_meier
from core.models.projection.trial.participants import ARMS, Arm, Trial
from core.models.projection.trial.rebuilding import rebuilt
from core.models.projection.trial.tracing import Tracing

FLAGS = [
    "--curve-treated",
    "treated.csv",
    "--curve-control",
    "control.csv",
    "--at-risk",
    "at-risk.csv",
    "--time-unit",
    "months",
]


def known_trial(seed, size=600):
    random = np.random.default_rng(seed)
    arms = []
    for scale in (7, 5):
        lives = random.weibull(1.1, size) * scale
        seen = np.minimum(random.uniform(2, 6.5, size), random.exponential(30, size))
        everyone = Arm(
            np.arange(size), np.full(size, 60.0), np.ones(size, bool), np.minimum(lives, seen), lives < seen, {}
        )
        arms.append(everyone.among(np.arange(size)))
    return Trial("known", False, tuple(arms), {})


def traced(trial, seed, *, by_corners=False):
    """The trial's tracing, in months and per cent and out of order, with a pixel's noise in a 500 by 400 figure."""
    random = np.random.default_rng(seed)
    curves = []
    for arm in trial.arms:
        curve = kaplan_meier(arm.years, arm.died)
        if by_corners:
            years = np.array([0, *curve.years.repeat(2), arm.years.max()])
            survival = np.append(1, curve.survival).repeat(2)
        else:
            years = np.linspace(0, arm.years.max(), 150)
            survival = curve.at(years)
        points = np.column_stack([12 * years, 100 * survival]) + random.normal(0, [0.15, 0.25], (len(years), 2))
        curves.append(tuple(map(tuple, random.permutation(points.round(3)).tolist())))
    at_risk = tuple((12 * year, *(int((arm.years >= year).sum()) for arm in trial.arms)) for year in range(7))
    return Tracing(treated=curves[0], control=curves[1], at_risk=at_risk, time_unit="months")


def write_tracing(folder, tracing):
    for name, rows in {"treated": tracing.treated, "control": tracing.control, "at-risk": tracing.at_risk}.items():
        header = ["time,treated,control"] if name == "at-risk" else []
        (folder / f"{name}.csv").write_text("\n".join([*header, *(",".join(map(str, row)) for row in rows)]))


def five_years(trial):
    gain, _, low, high, _ = compare(*(kaplan_meier(arm.years, arm.died) for arm in trial.arms), 5)["difference_years"]
    return gain * 365.25, high - low, Cox(trial).ratio()[0]


@pytest.mark.parametrize("by_corners", [False, True])
@pytest.mark.parametrize("size", [100, 600, 5000])
def test_a_known_trial_is_recovered(size, by_corners):
    for seed in range(6):
        trial = known_trial(seed, size)
        tracing = traced(trial, seed, by_corners=by_corners)
        again = rebuilt(tracing)
        gain, width, ratio = five_years(trial)
        assert five_years(again) == (
            pytest.approx(gain, abs=10),
            pytest.approx(width, rel=0.1),
            pytest.approx(ratio, rel=0.05),
        )
        assert again.caveats == ()
        for time, *numbers in tracing.at_risk:
            assert [(arm.years >= time / 12).sum() for arm in again.arms] == pytest.approx(numbers, abs=size / 100)


def test_exact_steps_give_the_exact_records():
    """The controls lose 1 of 4, then one is censored, and then 1 of 2 dies."""
    tracing = Tracing(
        treated=((0, 1), (3, 0.5), (4, 0.5)),
        control=((0, 1), (0.5, 0.75), (3, 0.375), (4, 0.375)),
        at_risk=((0, 2, 4), (2, 2, 2), (4, 1, 1)),
        time_unit="years",
    )
    control = rebuilt(tracing).arms[1]
    assert (control.years.tolist(), control.died.tolist()) == ([0.5, 1, 3, 4], [True, False, True, False])


def test_the_command_labels_saves_and_keeps_a_rebuilt_trial(command, lifegain, tmp_path):
    trial = known_trial(1)
    write_tracing(tmp_path, traced(trial, 1))
    alone = ["--years", "0", "--horizon", "5"]
    done = lifegain("run", "projection", *FLAGS, *alone, "--save", "s.lifegain", "--out", "out", "--dpi", "72")
    first = done.returncode, done.stdout, done.stderr
    found = json.loads(first[1])
    assert (found["gain_days"], found["rebuilt"]) == (pytest.approx(five_years(trial)[0], abs=10), True)
    assert all("rebuilt" in path.read_text("utf-8-sig") for path in (tmp_path / "out").glob("*.csv"))
    (tmp_path / "treated.csv").unlink()
    assert command("run", "projection", "--study", "s.lifegain") == first
    again = json.loads(command("run", "projection", "--trial", "out/records.csv", *alone)[1])
    assert (again["gain_days"], again["rebuilt"]) == (pytest.approx(found["gain_days"]), True)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (FLAGS[:-2], "--time-unit: "),
        (FLAGS[2:], "--curve-treated: "),
        (FLAGS, "--everyone-age and --everyone-sex: "),
        ([*FLAGS, "--trial", "treated.csv"], "not both"),
        ([*FLAGS, "--curve-control", "at-risk.csv"], "--curve-control: at-risk.csv: it has 3 columns"),
        ([*FLAGS, "--curve-control", "treated.csv"], "the same tracing"),
    ],
)
def test_bad_flags_are_named(command, tmp_path, flags, words):
    write_tracing(tmp_path, traced(known_trial(1), 1))
    status, _, errors = command("run", "projection", *flags)
    assert status == 2
    assert words in errors


def changed(**changes):
    tracing = traced(known_trial(1), 1)
    parts = dict(tracing)
    for name, change in changes.items():
        parts[name] = change(parts[name])
    return Tracing(**parts)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"treated": lambda points: [(t, 100 - s) for t, s in points]}, "cumulative incidence"),
        ({"treated": lambda points: [(t, (100 - s) / 2000) for t, s in points]}, "cumulative incidence"),
        ({"treated": lambda points: [*points, (30, 130)]}, "not from 0 to 100"),
        ({"treated": lambda points: [*points, *((t, s / 2) for t, s in points)]}, "more than one curve"),
        ({"treated": lambda points: [(t / 12, s) for t, s in points]}, "same unit"),
        ({"at_risk": lambda rows: rows[1:]}, "start at time 0"),
        ({"at_risk": lambda rows: [*rows, (99, 500, 0)]}, "treated arm's number at risk goes from"),
    ],
)
def test_what_is_no_tracing_is_refused(changes, words):
    with pytest.raises(UserError, match=words):
        rebuilt(changed(**changes))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"at_risk": lambda rows: rows[:1]}, "Censoring is unknown"),
        ({"at_risk": lambda rows: [(t, control, treated) for t, treated, control in rows]}, "arms swapped"),
        ({"at_risk": lambda rows: [(t / 12, *numbers) for t, *numbers in rows]}, "same unit"),
        ({"control": lambda points: [*points, (20, 3)]}, "stray points"),
        ({"control": lambda points: [point for point in points if point[0] < 50]}, "stops early"),
    ],
)
def test_a_faulty_tracing_gets_a_caveat(changes, words):
    assert words in " ".join(rebuilt(changed(**changes)).caveats)


@given(
    st.lists(st.tuples(st.floats(0, 10), st.floats(0, 1)), min_size=1, max_size=12),
    st.lists(st.integers(0, 40), min_size=1, max_size=6),
)
def test_any_falling_curve_gives_everyone_a_record_or_a_clear_error(points, numbers):
    times, shares = zip(*points, strict=True)
    curve = [(0, 1), *zip(sorted(times), sorted(shares, reverse=True), strict=True)]
    at_risk = [(2 * index, number, number) for index, number in enumerate(sorted(numbers, reverse=True))]
    try:
        trial = rebuilt(Tracing(treated=curve, control=[*curve, (0, 1)], at_risk=at_risk, time_unit="years"))
    except UserError as error:
        assert str(error).endswith((".", "?"))
    else:
        assert all(len(arm) == max(numbers) and (np.diff(arm.years) >= 0).all() for arm in trial.arms)


@pytest.mark.parametrize(("points", "caveats"), [(7, 2), (73, 0)])
def test_a_coarse_tracing_gets_a_caveat(points, caveats):
    curve = tuple((month, float(np.exp(-month / 80))) for month in np.linspace(0, 36, points).tolist())
    tracing = Tracing(
        treated=curve,
        control=tuple((t, s**1.01) for t, s in curve),
        at_risk=((0, 500, 500), (24, 370, 370)),
        time_unit="months",
    )
    assert sum("tracing is coarse" in text for text in rebuilt(tracing).caveats) == caveats


@pytest.mark.parametrize(("unit", "is_queried"), [("days", True), ("months", False)])
def test_a_tracings_unit_is_queried_when_people_die_implausibly_fast(unit, is_queried):
    tracing = traced(known_trial(1), 1)
    if is_queried:  # Years, called days.
        parts = {name: [(time / 12, *rest) for time, *rest in getattr(tracing, name)] for name in (*ARMS, "at_risk")}
        tracing = Tracing(**parts, time_unit=unit)
    assert any(f"really in {unit}" in caveat for caveat in rebuilt(tracing).caveats) == is_queried
