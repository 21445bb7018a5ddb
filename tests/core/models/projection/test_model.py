import csv
import json
import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import stats

from core.base.errors import Cancelled, InputError
from core.base.work import map_on_threads
from core.models.projection import anova
from core.models.projection.background import expected_deaths
from core.models.projection.endings import TICKS_A_YEAR, restricted_means_days, summed_curves
from core.models.projection.inputs import ProjectionInputs
from core.models.projection.lives import Lives
from core.models.projection.model import run
from core.models.projection.survival import kaplan_meier
from core.models.projection.trial import reach
from core.models.projection.trial.participants import Arm
from core.models.projection.trial.reading import TrialFile, trial_of
from core.models.projection.trial.source import Mapping
from core.models.projection.trial.synthetic import synthetic_trial
from core.mortality import edits
from core.mortality.bundled import bundled_tables
from tests.conftest import ROOT, SAMPLES, expected
from tests.core.models.projection import naive

EXPECTED = expected("projection")
MADE_UP = TrialFile.open(ROOT / "tests" / "fixtures" / "trial-made-up.csv").read(Mapping())[0]
PBC = [f"--map={pair}" for pair in ("arm=trt", "treated=1", "control=2", "time_days=time", "died=status", "dead=2")]
US = bundled_tables()["us-2013"]

needs_pbc = pytest.mark.skipif(SAMPLES is None, reason="the PBC trial's file is not here")


@st.composite
def any_setting(draw):
    return ProjectionInputs(
        years=draw(st.integers(1, 45)),
        table=draw(st.sampled_from(list(bundled_tables().values()))),
        cycle=draw(st.sampled_from(list(naive.LENGTHS))),
        age_correction=draw(st.sampled_from(["on", "off"])),
        background=draw(st.sampled_from(["table", "reach"])),
        scenario=draw(st.sampled_from("ABC")),
        treatment_years=draw(st.none() | st.floats(0, 20)),
        compliance=draw(st.floats(0, 1.2)),
        background_ratio=draw(st.floats(0.2, 3)),
        stroke_ratio=draw(st.floats(0.5, 3)),
    )


@needs_pbc
def test_the_pbc_trial_matches_survrm2(command):
    status, output, errors = command(
        "run", "projection", "--trial", SAMPLES / "trial-pbc.csv", *PBC, "--years", "0", "--horizon", "10"
    )
    found, paper = json.loads(output), EXPECTED["published_rmst"]
    assert (status, found["rows_left_out"], "106 rows left out" in errors) == (0, {"no arm": 106}, True)
    for name, row in found["trial_alone"].items():
        assert [round(row[key], 3) for key in ("estimate", "low", "high")] == paper[name]
    assert [
        round(found["trial_alone"][f"{arm}_years"]["standard_error"], 3) for arm in ("treated", "control")
    ] == paper["standard_errors"]
    assert [round(found[f"gain{end}_days"] / 365.25, 3) for end in ("", "_low", "_high")] == paper["difference_years"]
    assert (round(found["p"], 3), found["gain_sd_days"]) == (paper["p"], None)


@needs_pbc
def test_the_pbc_trial_does_not_fit_the_us_table(command):
    _, output, errors = command("run", "projection", "--trial", SAMPLES / "trial-pbc.csv", *PBC)
    # Both arms together die about 13 times as fast as the table says, and the control arm a little faster.
    assert 13 < json.loads(output)["observed_over_expected"] < 15
    assert all(words in errors for words in ("times as fast", "includes 1"))


def test_the_published_reach_example():
    ones = (
        "diabetes",
        "vascular_beds",
        "recent_event",
        "heart_failure",
        "statin",
        "aspirin",
        "eastern_europe_middle_east",
    )
    man = Arm(
        np.ones(1), np.array([62.0]), np.array([True]), np.ones(1), np.array([False]), dict.fromkeys(ones, np.ones(1))
    )
    risk = 1 - math.exp(-reach.hazard_at_entry(man)[0] * 20 / 12)
    assert round(risk, 4) == EXPECTED["published_reach"]["cvd_death_risk_20_months"]


@pytest.mark.parametrize("case", EXPECTED["computed_expectations"]["cases"], ids=range(5))
def test_many_simulations_tend_to_the_computed_expectations(case):
    result = run(ProjectionInputs(trial=MADE_UP, horizon=15, simulations=10_000, **case["inputs"]))
    for key in ("rmst_treated_days", "rmst_control_days"):
        assert abs(result.summary[key] - case[key]) < 4 * stats.sem(result.numbers["simulations"][key])


@pytest.mark.parametrize("name", ["main_effects", "with_interactions"])
def test_the_anova_matches_r(name):
    rows = sorted(csv.reader((ROOT / "tests" / "expected" / "anova-input.csv").read_text().splitlines()[1:]))
    observed = np.array([float(row[3]) for row in rows]).reshape(2, 4, 2, -1)
    fit, case = (
        anova.analyse(observed, ["background", "cycle", "correction"], interactions=name != "main_effects"),
        EXPECTED["computed_anova"],
    )
    assert list(fit.terms) == list(case[name])
    for term, values in case[name].items():
        assert list(fit.terms[term]) == pytest.approx(
            [math.nan if v is None else v for v in values.values()], rel=1e-8, nan_ok=True
        )
    if name == "main_effects":
        assert {f"{c.second}-{c.first}": c.p for c in fit.tukey(1)} == pytest.approx(case["tukey_cycle_p"], rel=1e-6)


@pytest.mark.parametrize(("levels", "df"), [(2, 16), (4, 16), (4, 3194), (2, 80_000)])
def test_the_studentised_range_matches_scipy(levels, df):
    for q in (0.3, 3, 6):
        assert anova.range_tail(q, levels, df) == pytest.approx(
            stats.studentized_range.sf(q, levels, df), rel=1e-5, abs=1e-9
        )


@settings(max_examples=40)
@given(any_setting())
def test_one_number_ends_a_life_where_the_chances_of_each_cycle_add_up_to_it(inputs):
    arm = trial_of(MADE_UP).arms[0]
    dead_by = 1 - np.cumprod(1 - naive.chances(inputs, arm, 0.7), axis=1)
    uniform = np.random.default_rng(1).random((40, len(arm)), np.float32)
    survived = (uniform[..., None] >= dead_by).sum(axis=-1)
    died = (survived < dead_by.shape[1]) | arm.died
    added = np.minimum(
        (survived + (0.5 if inputs.age_correction == "on" else 1)) * naive.LENGTHS[inputs.cycle], inputs.years
    )
    ratio = 1 - inputs.compliance * 0.3 if inputs.scenario == "C" else 1
    endings = Lives(inputs, arm).endings(uniform.copy(), np.s_[:], inputs.scenario, ratio)
    agrees = (abs(endings // 2 / TICKS_A_YEAR - arm.years - added * ~arm.died) < 1e-5) & ((endings % 2 == 0) == died)
    # Single precision may put a number that is within a millionth of a boundary on its other side.
    assert (agrees | (abs(uniform[..., None] - dead_by).min(axis=-1) < 2e-6)).all()


def test_inversion_has_the_distribution_of_a_cycle_by_cycle_simulation():
    inputs = ProjectionInputs(
        trial=MADE_UP, hazard_ratio=0.6, treatment_years=4, cycle="quarterly", background="reach", simulations=1500
    )
    result, arm, random = run(inputs), trial_of(MADE_UP).arms[0], np.random.default_rng(2)
    each_cycle, horizon = naive.chances(inputs, arm, 0.6), result.summary["horizon_years"]
    plain = [
        kaplan_meier(*naive.simulate(inputs, arm, each_cycle, random)).restricted_mean(horizon)[0] * 365.25
        for _ in range(1500)
    ]
    assert stats.ks_2samp(result.numbers["simulations"]["rmst_treated_days"], plain).pvalue > 0.01


@settings(max_examples=300)
@given(st.lists(st.tuples(st.integers(0, 6), st.booleans()), min_size=1, max_size=12), st.integers(1, 16))
@example([(1, False), (2, True), (2, True), (2, False), (3, True)], 10)
@example([(1, True), (1, True)], 4)
def test_restricted_means_match_a_plain_kaplan_meier_with_ties_and_an_emptied_risk_set(people, halves):
    times, died, horizon = *map(np.array, zip(*people, strict=True)), halves / 2
    plain, curve = naive.restricted_mean(times, died, horizon), kaplan_meier(times.astype(float), died)
    mean, variance = curve.restricted_mean(horizon)
    assert (mean, math.isfinite(variance)) == (pytest.approx(plain), True)
    # In a second simulation, those who died in the first die at once.
    order = np.argsort(times, kind="stable")
    if_censored = (2 * times[order] * TICKS_A_YEAR + 1).astype(np.int32)
    endings = np.array([if_censored - died[order], if_censored * ~died[order]], np.int32)
    second = naive.restricted_mean(times * ~died, died, horizon)
    assert restricted_means_days(endings, if_censored, horizon) / 365.25 == pytest.approx([plain, second])
    grid = np.arange(0, 7, 0.5)
    assert summed_curves(endings[:1], grid)[0] == pytest.approx(curve.at(grid))


@settings(max_examples=15)
@given(any_setting())
def test_a_simulated_arms_restricted_means_are_those_of_its_own_curves(inputs):
    lives = Lives(inputs, trial_of(MADE_UP).arms[1])
    endings, horizon = lives.simulate(np.random.default_rng(3), 5, "B", 1), inputs.years + 3
    plain = [kaplan_meier(row // 2 / TICKS_A_YEAR, row % 2 == 0).restricted_mean(horizon)[0] for row in endings]
    assert restricted_means_days(endings, lives.if_censored, horizon) / 365.25 == pytest.approx(plain, rel=1e-9)


def test_a_seed_gives_the_same_result_whatever_the_threads():
    def on_seven(function, chunks):
        with ThreadPoolExecutor(7) as threads:
            return list(threads.map(function, chunks))

    inputs = ProjectionInputs(trial=MADE_UP, simulations=250, resamples=60, experiment=True)
    alone = run(inputs).to_json()
    assert alone == run(inputs, map_chunks=on_seven).to_json()
    assert alone["gain_days"] != run(inputs.model_copy(update={"seed": 2, "experiment": False})).summary["gain_days"]


def test_the_experiment_has_48_independent_settings_that_match_single_runs(command):
    found = json.loads(command("run", "projection", "--trial", MADE_UP.path, "--experiment", "--simulations", "30")[1])
    assert len({row["rmst_control_days"] for row in found["settings"]}) == 48
    assert {name: list(term) for name, term in found["anova"].items()} == {
        name: list(term) for name, term in EXPECTED["computed_anova"]["main_effects"].items()
    }
    row = found["settings"][31]
    alone = run(
        ProjectionInputs(
            trial=MADE_UP,
            simulations=30,
            **{key: row[key] for key in ("background", "cycle", "age_correction", "scenario")},
        )
    )
    assert alone.summary["gain_days"] == pytest.approx(row["gain_days"])
    by_background = [
        np.mean([r["gain_days"] for r in found["settings"] if (r["background"], r["scenario"]) == (b, "C")])
        for b in ("table", "reach")
    ]
    assert found["effects_days"]["background"] == pytest.approx(np.ptp(by_background))


def test_resampling_moves_the_hazard_ratio_with_the_deaths():
    def width(**values):
        summary = run(ProjectionInputs(trial=MADE_UP, simulations=20, resamples=600, **values)).summary
        assert summary["gain_low_days"] < summary["gain_days"] < summary["gain_high_days"]
        return summary["gain_high_days"] - summary["gain_low_days"]

    ratio, low, high = trial_of(MADE_UP).death_rate_ratio()
    independent = width(hazard_ratio=ratio, hazard_ratio_low=low, hazard_ratio_high=high)
    assert width() > 1.05 * independent > 1.3 * width(scenario="B")


def test_expected_deaths_are_the_background_hazard_summed_over_follow_up():
    for background in ("table", "reach"):
        inputs, arm = ProjectionInputs(background=background, years=2, scenario="A"), synthetic_trial().arms[1]
        at_entry = replace(arm, years=np.zeros(len(arm)))
        by_cycle = -np.log(1 - naive.chances(inputs, at_entry, 1)).sum()
        assert expected_deaths(inputs, replace(arm, years=np.full(len(arm), 2.0))) == pytest.approx(by_cycle, rel=1e-3)


def test_a_limited_effect_is_in_the_headline():
    assert "continues for 2 years" in run(ProjectionInputs(simulations=2, treatment_years=2)).answer.lead


def test_the_synthetic_cohort_has_compass_totals_and_says_what_it_is_everywhere():
    treated, control = synthetic_trial().arms
    assert [(len(arm), arm.deaths, round(arm.years.mean(), 2)) for arm in (treated, control)] == [
        (9152, 313, 1.95),
        (9126, 378, 1.94),
    ]
    assert [treated.terms[event].sum() for event in ("mi", "stroke", "bleed")] == [178, 68, 288]
    assert np.percentile(treated.age, [5, 50, 95]) == pytest.approx(np.percentile(control.age, [5, 50, 95]), abs=0.01)
    result = run(ProjectionInputs(), map_chunks=map_on_threads)
    assert result.answer.lead.startswith("In the synthetic")
    assert all(
        words in result.answer.lead for words in (f"{result.summary['gain_days']:.0f} days", "18.9 years", "scenario C")
    )
    assert all("synthetic" in table["cohort"][0] for table in result.numbers.values())
    curves = result.numbers["survival"]
    assert np.trapezoid(curves["treated_projected"], curves["years"]) * 365.25 == pytest.approx(
        result.summary["rmst_treated_days"], abs=0.5
    )


@pytest.mark.parametrize("values", [{"experiment": True}, {"resamples": 100_000}])
def test_progress_can_cancel(values):
    shares = []

    def progress(share):
        shares.append(share)
        if len(shares) > 12:
            raise Cancelled

    with pytest.raises(Cancelled):
        run(ProjectionInputs(**values), progress)
    assert max(shares) < 0.2


@pytest.mark.parametrize(
    ("values", "field", "words"),
    [
        ({"horizon": 19}, "horizon", "past the data.*18.916"),
        ({"horizon": 5, "years": 0}, "horizon", "past the data"),
        (
            {"trial": MADE_UP, "table": edits.with_rows(US, "male", edits.with_ages(US.sexes["male"], 65, 100))},
            "table",
            r"row \d+ .* outside",
        ),
        ({"hazard_ratio": 0.3, "compliance": 2}, "compliance", "no risk"),
        ({"hazard_ratio": 0.8, "hazard_ratio_low": 0.7}, "hazard_ratio_high", "both"),
        ({"experiment": True, "years": 0}, "experiment", "one year"),
        ({"simulations": "many"}, "simulations", "not a number"),
    ],
    ids=range(7),
)
def test_bad_input_names_its_field(values, field, words):
    with pytest.raises(InputError, match=words) as caught:
        run(ProjectionInputs(**values))
    assert caught.value.fields[0] == field
