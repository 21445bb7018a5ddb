"""The threshold, the currency, and the calibrated result that stands beside the published one."""

import json

import numpy as np
import pytest

from core.frame.results import rows_where
from core.models.screening.calibrated import counterparts
from core.models.screening.inputs import ScreeningInputs
from core.models.screening.model import run
from core.models.screening.money import amount
from core.models.screening.parameters import PARAMETERS, empty_row
from tests.core.models.screening import naive
from tests.core.models.screening.test_model import COSTS, TABLES, fixed

ORDINARY = fixed({**COSTS, "cost.medication_year": 120})


@pytest.mark.parametrize("baseline", ["population", "calibrated"])
def test_net_benefit_is_that_of_the_plain_loop(baseline):
    inputs = ScreeningInputs(**ORDINARY, baseline=baseline, threshold=20_000, discount=0.015, cost_discount=0.04)
    *_, qalys, costs = naive.changes(inputs, {key: row["value"] for key, row in inputs.used_parameters.items()}).T
    result = run(inputs)
    assert [each["net_benefit"] for each in result.to_json()["strategies"]] == pytest.approx(20_000 * qalys - costs)
    assert "1.5% a year, and costs by 4%" in result.answer.small_print


def test_what_stands_beside_the_published_result_is_the_calibrated_run():
    values = {**ORDINARY, "threshold": 500, "draws": 60, "most_per_qaly": 3000}
    published = run(ScreeningInputs(**values))
    calibrated = run(ScreeningInputs(**values, baseline="calibrated"))
    for ours, theirs in zip(published.to_json()["strategies"], calibrated.to_json()["strategies"], strict=True):
        for key in ("change", "net_benefit", "share_cost_effective"):
            assert ours["calibrated"][key] == pytest.approx(theirs[key])
    for name, column in [("plane", "cost_change"), ("acceptability", "share_cost_effective")]:
        assert counterparts(published.numbers[name])[column] == pytest.approx(calibrated.numbers[name][column])
    for row in calibrated.to_json()["cost_effectiveness"]:
        beside = rows_where(counterparts(published.numbers["icers"]), choice=row["choice"])
        assert (beside["status"].item(), beside["against"].item()) == (row["status"], row["against"])


def test_a_cost_that_calibration_turns_into_a_saving_is_the_first_warning():
    result = run(ScreeningInputs(**ORDINARY, currency="£"))
    third = result.to_json()["strategies"][2]
    cost = third["cost"]["change"]
    saving = -third["calibrated"]["cost"]["change"]
    assert f"3 costs £{cost:,.0f} as published, and saves £{saving:,.0f} once calibrated" in result.caveats[0].text


def test_there_is_no_verdict_on_cost_if_calibration_fails():
    rates = tuple({**row, "incidence": 0.5, "other_death": 0.5} for row in TABLES["rates"])
    ratios = {row["parameter"]: 0.1 for row in TABLES["parameters"][:9]} | {"strategy1.high.incidence": 0.5}
    result = run(ScreeningInputs(**fixed(COSTS | ratios), rates=rates, threshold=100, years=2))
    assert result.to_json()["strategies"][0]["calibrated"] is None
    assert ("best buy" in result.answer.detail, "no verdict" in result.caveats[0].text) == (False, True)


def test_calibrated_totals_differ_by_the_changes():
    result = run(ScreeningInputs(**ORDINARY, baseline="calibrated"))
    for name in ("qalys", "cost"):
        totals = result.numbers["totals"][f"comparable_{name}"]
        changes = rows_where(result.numbers["outcomes"], outcome=name)["change"]
        assert totals - totals[0] == pytest.approx([0, *changes, 0, 0, 0])


@pytest.mark.parametrize(("threshold", "most"), [(0, None), (777, None), (1e6, None), (30_000, 8000), (0.3, 1)])
def test_the_curves_pass_through_the_threshold(threshold, most):
    result = run(ScreeningInputs(**ORDINARY, draws=50, threshold=threshold, most_per_qaly=most))
    benefits = np.vstack([np.zeros(50), threshold * result.drawn["qalys"] - result.drawn["cost"]])
    shares = np.bincount(benefits.argmax(axis=0), minlength=4) / 50
    assert [each["share_cost_effective"] for each in result.to_json()["strategies"]] == pytest.approx(shares[1:])


def test_a_threshold_without_costs_gives_no_net_benefit(command):
    status, output, errors = command("run", "screening", "--threshold", "20000", "--cost-discount", "0.03")
    assert (status, json.loads(output)["strategies"][0]["net_benefit"], "needs costs" in errors) == (0, None, True)


@pytest.mark.parametrize(
    ("value", "currency", "text"), [(-350, "£", "−£350"), (2e4, "US$", "US$20,000"), (2e4, "yuan", "20,000 yuan")]
)
def test_an_amount_has_its_sign_before_it_and_its_name_after(value, currency, text):
    assert amount(value, currency) == text


def test_limits_leave_a_chosen_distribution_alone_and_clearing_them_fixes_it():
    row = {**empty_row("cost.event"), "value": 5}
    assert PARAMETERS.with_typed_cells(row, {"low": 1, "high": 9, "distribution": "fixed"})["distribution"] == "fixed"
    uniform = {**row, "low": 1, "high": 9, "distribution": "uniform"}
    assert PARAMETERS.with_typed_cells(uniform, {"low": 2})["distribution"] == "uniform"
    assert PARAMETERS.with_typed_cells(uniform, {"low": None, "high": None}) == row
