import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from core.base.errors import Cancelled, InputError
from core.base.work import map_on_threads
from core.frame.results import record, rows_where
from core.models.screening import edits, markov
from core.models.screening.bands import Band
from core.models.screening.inputs import ScreeningInputs
from core.models.screening.model import run
from core.models.screening.outcomes import OUTCOMES
from core.models.screening.transitions import STATES
from tests.conftest import ROOT, expected
from tests.core.models.screening import naive

EXPECTED = expected("screening")
TABLES = {name: ScreeningInputs().table(name) for name in ("rates", "population", "risk_groups", "parameters")}
COSTS = {
    "cost.screening": 20,
    "cost.lifestyle_year": 30,
    "cost.medication_year": 400,
    "cost.event": 9000,
    "cost.cvd_year": 1200,
}


def edited(name, index, **cells):
    return {name: tuple({**row, **cells} if n == index else row for n, row in enumerate(TABLES[name]))}


def fixed(values):
    return {
        "parameters": tuple(
            {**row, "value": values[key], "low": None, "high": None, "distribution": "fixed"}
            if (key := row["parameter"]) in values
            else row
            for row in TABLES["parameters"]
        )
    }


@st.composite
def any_inputs(draw):
    ratios = {row["parameter"]: draw(st.floats(0.3, 2)) for row in TABLES["parameters"][:20:3]}
    return ScreeningInputs(
        **fixed({**ratios, **COSTS, "utility.medication": -0.01, "utility.well": 0.95}),
        years=draw(st.integers(1, 40)),
        discount=draw(st.sampled_from([0, 0.05])),
        cost_discount=draw(st.sampled_from([None, 0, 0.03])),
        counting=draw(st.sampled_from(["start", "end", "half-cycle"])),
        hazard_scale=draw(st.sampled_from(["rate", "odds"])),
        baseline=draw(st.sampled_from(["population", "calibrated"])),
        unscreened=draw(st.sampled_from(["population", "low"])),
        case_fatality=draw(st.none() | st.floats(0, 1)),
    )


@pytest.mark.parametrize("case", EXPECTED["computed"], ids=lambda case: json.dumps(case["inputs"]))
def test_the_computed_references(case):
    found = run(ScreeningInputs(**case["inputs"])).to_json()
    assert found["no_screening"] == pytest.approx(case["no_screening"], rel=1e-8)
    for ours, theirs in zip(found["strategies"], case["strategies"], strict=True):
        assert all(ours[key] == pytest.approx(theirs[key], rel=1e-8) for key in theirs)


def test_the_published_results_are_within_four_per_cent_under_our_readings():
    for index, strategy in enumerate(run(ScreeningInputs(unscreened="low")).to_json()["strategies"]):
        change = strategy["change"]
        ours = {
            "qalys_gained": change["qalys"],
            "life_years_gained": change["life_years"],
            "events_prevented": -change["first_events"] - change["cvd_deaths"],
            "cvd_deaths_prevented": -change["cvd_deaths"],
            "all_deaths_prevented": -change["all_deaths"],
        }
        assert ours == pytest.approx({key: EXPECTED["published"][key][index][0] for key in ours}, rel=0.04)


def test_the_engine_gives_the_published_trace():
    case = EXPECTED["published_trace"]
    first, second = (
        {(i, j): p for (i, j), p in np.ndenumerate(case[key]) if p} for key in ("cycles_1_to_5", "cycles_6_to_10")
    )
    assert markov.trace([1, 0, 0, 0], [first] * 5 + [second] * 5)[-1] == pytest.approx(
        case["after_10_cycles"], abs=1e-6
    )


@given(st.integers(0, 10_000))
def test_the_engine_is_matrix_multiplication_over_any_cohorts(seed):
    full = np.random.default_rng(seed).dirichlet(np.ones(3), size=(2, 5, 3))
    full[..., 0, :], full[..., 2, :] = [0, 0.4, 0.6], [0, 0, 1]
    matrix = {(0, 1): 0.4, (0, 2): 0.6, **{(1, j): full[..., 1, j] for j in range(3)}}
    found = markov.trace([0.5, 0.5, 0], [matrix] * 4)[-1]
    np.testing.assert_allclose(np.moveaxis(found, 0, -1), [0.5, 0.5, 0] @ np.linalg.matrix_power(full, 4))


@pytest.mark.parametrize(
    ("name", "scale", "arm", "group"),
    [
        ("unscreened_rate_scale", "rate", "No screening", "unscreened"),
        ("strategy1_low_odds_scale", "odds", "Strategy 1", "low"),
    ],
)
def test_the_published_entries(name, scale, arm, group):
    case = EXPECTED["published_entries"]
    matrices = run(ScreeningInputs(case_fatality=case["case_fatality"], hazard_scale=scale)).numbers["matrices"]
    row = record(rows_where(matrices, arm=arm, group=group, sex="male", age_from=40), 0)
    assert {key: row[key] for key in case[name]} == pytest.approx(case[name], abs=1e-9)


def test_the_replication_reports_faults_are_not_repeated():
    result = run(ScreeningInputs())
    oldest = rows_where(result.numbers["matrices"], arm="No screening", sex="female", age_from=65)
    assert oldest["cycle"].tolist() == list(range(1, 11))
    i, d = -np.expm1(-np.array([[0.023744, 0.033907], [0.006996, 0.013398]])).repeat(5, axis=1)
    np.testing.assert_allclose(oldest["well_to_cvd_death"], d + 0.06 * i)
    used = result.inputs.used_parameters
    assert [used[key]["value"] for key in ("high_risk.cvd_death", "strategy3.low.incidence")] == [1.17, 0.45]


@settings(max_examples=25)
@given(any_inputs())
def test_it_matches_a_plain_loop_and_every_total_leads_back_to_its_matrices(inputs):
    result = run(inputs)
    plain = naive.changes(inputs, {key: row["value"] for key, row in inputs.used_parameters.items()})
    np.testing.assert_allclose(result.numbers["outcomes"]["change"], plain.ravel(), rtol=1e-7, atol=1e-7)
    matrices, trace = result.numbers["matrices"], result.numbers["trace"]
    for state in ("well", "cvd"):
        entries = [column for name, column in matrices.items() if name.startswith(f"{state}_to_")]
        np.testing.assert_allclose(sum(entries), 1)
        assert np.min(entries) >= 0
    np.testing.assert_allclose(sum(trace[state] for state in STATES), 6221)
    for index, arm in enumerate(result.design.arms):
        rows = rows_where(matrices, arm=arm)
        assert [rows[name].sum() for name in OUTCOMES] == pytest.approx(
            [result.numbers["totals"][name][index] for name in OUTCOMES]
        )


@settings(max_examples=25)
@given(any_inputs())
def test_ratios_of_one_change_nothing(inputs):
    ones = fixed({row["parameter"]: 1 for row in TABLES["parameters"][:20] if "history" not in row["parameter"]})
    result = run(ScreeningInputs(**{**dict(inputs), **ones, "draws": 8}))
    assert not result.numbers["outcomes"]["change"].any()
    assert not result.numbers["outcomes"]["grouping_alone"].any()
    assert result.numbers["best"]["share_most_qalys"].tolist() == [0.25] * 4
    assert result.answer.lead.startswith("The rates do not" if result.answer.remedy else "No strategy gains")
    assert result.to_json()["strategies"][0]["number_to_screen"] is None


@pytest.mark.parametrize("baseline", ["population", "calibrated"])
def test_each_draw_is_a_run_of_the_plain_loop(baseline):
    inputs = ScreeningInputs(**fixed(COSTS), draws=700, baseline=baseline)
    draws = run(inputs, map_chunks=map_on_threads).numbers["draws"]
    for index in (0, 699):
        row = record(draws, index)
        found = [row[f"strategy{name}.change.{key}"] for name in "123" for key in naive.KEYS]
        np.testing.assert_allclose(found, naive.changes(inputs, row).ravel(), rtol=1e-8)


def test_the_draws_follow_their_distributions_whatever_the_threads():
    inputs = ScreeningInputs(draws=50_000)
    result = run(inputs, map_chunks=map_on_threads)
    found, draws = result.to_json(), result.numbers["draws"]
    assert found == run(inputs).to_json()
    sigma = math.log(1.12 / 0.44) / 3.92
    assert stats.kstest(draws["medication.incidence"], stats.lognorm(sigma, scale=0.7).cdf).pvalue > 0.01
    assert stats.kstest(draws["case_fatality"], stats.uniform(0.02, 0.08).cdf).pvalue > 0.01
    assert abs(np.corrcoef(draws["medication.incidence"], draws["medication.cvd_death"])[0, 1]) < 0.04
    second, gains = found["strategies"][1], np.array([draws[f"strategy{name}.change.qalys"] for name in "123"])
    assert list(second["uncertainty"]["qalys"].values()) == pytest.approx(
        [gains[1].mean(), *np.percentile(gains[1], [2.5, 97.5])]
    )
    assert second["share_best"] == np.mean((gains.argmax(axis=0) == 1) & (gains[1] > 0))
    assert second["change"] == run(ScreeningInputs()).to_json()["strategies"][1]["change"]
    assert set(run(ScreeningInputs(draws=5, case_fatality=0.03)).numbers["draws"]["case_fatality"]) == {0.03}


def test_the_acceptability_curves_count_net_benefit():
    result = run(ScreeningInputs(**fixed(COSTS), draws=400, most_per_qaly=8000))
    benefits = np.vstack([np.zeros(400), 4000 * result.drawn["qalys"] - result.drawn["cost"]])
    shares = rows_where(result.numbers["acceptability"], willingness_to_pay=4000)["share_cost_effective"]
    assert shares.tolist() == (np.bincount(benefits.argmax(axis=0), minlength=4) / 400).tolist()


def test_the_tornado_moves_one_parameter_to_its_limits():
    row = record(
        rows_where(run(ScreeningInputs()).numbers["tornado"], strategy="Strategy 2", parameter="medication.incidence"),
        0,
    )
    for end in ("low", "high"):
        moved = run(ScreeningInputs(**fixed({"medication.incidence": row[end]}))).to_json()
        assert row[f"qalys_at_{end}"] == pytest.approx(moved["strategies"][1]["change"]["qalys"])


def test_a_limit_that_breaks_a_matrix_costs_only_its_own_bar():
    result = run(ScreeningInputs(**edited("parameters", 2, high=900)))
    assert "Strategy 1, high risk" in result.caveats[-1].text
    assert len(set(result.numbers["tornado"]["parameter"])) == 20


@pytest.mark.parametrize(
    ("index", "cells", "words"),
    [
        (22, {"low": 0.7, "high": 1, "distribution": "lognormal"}, "outside its range"),
        (20, {"value": 0.02}, "centre on 0.06"),
    ],
)
def test_draws_that_do_not_fit_their_parameter_are_a_caveat(index, cells, words):
    assert words in run(ScreeningInputs(**edited("parameters", index, **cells), draws=200)).caveats[-1].text


def test_a_later_fault_in_a_file_is_named_by_the_files_own_row(command, tmp_path):
    text = (ROOT / "resources" / "screening" / "rates.csv").read_text().replace("male,45,49", "male,46,49", 1)
    (tmp_path / "r.csv").write_text(f"My rates\n{text}")
    assert "--rates: r.csv: row 4, From age" in command("run", "screening", "--rates", "r.csv")[2]


def test_progress_can_cancel_the_draws():
    def progress(share):
        if share > 0.01:
            raise Cancelled

    with pytest.raises(Cancelled):
        run(ScreeningInputs(draws=200_000), progress)


def test_the_words_and_the_reach():
    result = run(ScreeningInputs())
    assert result.answer.lead == (
        "In the published example of CVD screening, "
        "Strategy 2 (China-PAR 40-74) gains most: 683 QALYs among 6,221 people over 10 years."
    )
    assert result.answer.detail.startswith("Calibrated, Strategy 2 gains 815 QALYs. Strategy 2 treats 3,625 people")
    assert "high risk get medication" in result.answer.small_print
    assert "example" not in run(ScreeningInputs(years=11)).answer.lead
    (caveat,) = result.caveats
    assert ("lowers Strategy 2's figure by 264 QALYs" in caveat.text, caveat.remedy) == (True, "calibrate")
    assert run(ScreeningInputs(baseline="calibrated")).caveats == ()
    third = result.to_json()["strategies"][2]
    assert (third["people_screened"], third["people_treated"]) == (4194, 3185)
    assert third["number_to_screen"] == pytest.approx(4194 / 105.867761)
    assert "cost_effectiveness" not in result.to_json()
    assert "a year with CVD" in run(ScreeningInputs(**fixed({"cost.event": 5}))).caveats[-1].text


def test_strategies_and_bands_change_across_the_tables():
    tables = {**TABLES, **edits.add_strategy(TABLES, "Score v2.1", "2")}
    assert run(ScreeningInputs(**tables)).answer.lead.startswith("Strategy 2 and Score v2.1 gain most: 683")
    for edit, arguments in [
        (edits.remove_strategy, ["2"]),
        (edits.rename_strategy, ["Score v2.1", "Score"]),
        (edits.add_band, [Band("male", 75, 79)]),
        (edits.change_band, [Band("male", 75, 79), Band("male", 75, 84)]),
    ]:
        tables |= edit(tables, *arguments)
    assert run(ScreeningInputs(**tables)).answer.lead.startswith("Score gains most: 683")
    tables |= edits.remove_band(tables, Band("female", 70, 74))
    assert run(ScreeningInputs(**tables)).to_json()["people"] == 6221 - 187
    assert any(Band.of(row) == ("female", 70, 74) for row in tables["rates"])


@pytest.mark.parametrize(
    ("values", "field", "cell", "words"),
    [
        (edited("risk_groups", 1, high=300), "risk_groups", (1, "high"), "Strategy 1, Men 45-49 has 537 .* only 444"),
        (edited("rates", 2, age_from=51), "rates", (2, "age_from"), "gap between Men 45-49 and Men 51-54"),
        (edited("population", 2, age_from=49), "population", (2, "age_from"), "overlap"),
        (edited("rates", 3, incidence=-0.1), "rates", None, "row 4, incidence"),
        ({"rates": TABLES["rates"][1:]}, "population", (0, "age_from"), "do not cover Men 40-44"),
        ({"risk_groups": TABLES["risk_groups"][1:]}, "risk_groups", None, "Strategy 1 has no row for Men 40-44"),
        ({"parameters": TABLES["parameters"][1:]}, "parameters", None, r"strategy1.low.incidence\) is missing"),
        (edited("parameters", 0, parameter="strategy1.lo.incidence"), "parameters", None, "not one of"),
        (edited("parameters", 1, parameter="strategy1.low.incidence"), "parameters", (1, "parameter"), "two rows"),
        (edited("parameters", 0, value=0.9), "parameters", (0, "high"), "must contain"),
        (edited("parameters", 0, low=0), "parameters", (0, "low"), "lognormal"),
        (edited("parameters", 23, value=0.038), "parameters", (23, "value"), "-1 to 0"),
        (edited("rates", 1, other_death=6), "rates", None, r"more than 1, for Men 45-49 \(No screening.* cycle 1\."),
        ({**edited("parameters", 18, high=60), "draws": 9000}, "rates", None, r"high risk\) in cycle \d+ of draw"),
        ({"draws": 200_001}, "draws", None, "200,000"),
    ],
    ids=range(15),
)
def test_bad_input_names_its_place(values, field, cell, words):
    with pytest.raises(InputError, match=words) as caught:
        run(ScreeningInputs(**values))
    assert (caught.value.fields[0], caught.value.cell) == (field, cell)
