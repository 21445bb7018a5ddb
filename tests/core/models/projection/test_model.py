"""Whole runs of the projection with the two published backgrounds."""

import json
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

from core.base.errors import Cancelled, InputError
from core.base.work import map_on_threads
from core.models.projection.inputs import ProjectionInputs
from core.models.projection.model import run
from core.models.projection.trial.reading import trial_of
from core.models.projection.trial.synthetic import synthetic_trial
from core.mortality import edits
from core.mortality.bundled import bundled_tables
from tests.conftest import SAMPLES, expected
from tests.core.models.projection.cases import MADE_UP, PBC, needs_pbc

US = bundled_tables()["us-2013"]


@needs_pbc
def test_the_pbc_trial_matches_survrm2(command):
    status, output, errors = command(
        "run", "projection", "--trial", SAMPLES / "trial-pbc.csv", *PBC, "--years", "0", "--horizon", "10"
    )
    found = json.loads(output)
    paper = expected("projection")["published_rmst"]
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


@pytest.mark.parametrize("case", expected("projection")["computed_expectations"]["cases"], ids=range(5))
def test_many_simulations_tend_to_the_computed_expectations(case):
    result = run(ProjectionInputs(trial=MADE_UP, horizon=15, simulations=10_000, **case["inputs"]))
    for key in ("rmst_treated_days", "rmst_control_days"):
        assert abs(result.summary[key] - case[key]) < 4 * stats.sem(result.numbers["simulations"][key])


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
        name: list(term) for name, term in expected("projection")["computed_anova"]["main_effects"].items()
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
    in_scenario_c = [setting for setting in found["settings"] if setting["scenario"] == "C"]
    by_background = []
    for background in ("table", "reach"):
        gains = [setting["gain_days"] for setting in in_scenario_c if setting["background"] == background]
        by_background.append(np.mean(gains))
    assert found["effects_days"]["background"] == pytest.approx(np.ptp(by_background))


def test_resampling_moves_the_hazard_ratio_with_the_deaths():
    def width(**values):
        summary = run(ProjectionInputs(trial=MADE_UP, simulations=20, resamples=600, **values)).summary
        assert summary["gain_low_days"] < summary["gain_days"] < summary["gain_high_days"]
        return summary["gain_high_days"] - summary["gain_low_days"]

    ratio, low, high = trial_of(MADE_UP).death_rate_ratio()
    independent = width(hazard_ratio=ratio, hazard_ratio_low=low, hazard_ratio_high=high)
    assert width() > 1.05 * independent > 1.3 * width(scenario="B")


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
