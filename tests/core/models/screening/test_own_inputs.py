"""Screening on a user's own inputs: older bands, groups given as shares, utilities, and edited strategies."""

import json

import pytest

from core.base.errors import InputError, UserError
from core.frame.results import rows_where
from core.models.screening import edits
from core.models.screening.inputs import ScreeningInputs
from core.models.screening.model import run
from core.models.screening.old_age import with_older_bands
from core.mortality.bundled import bundled_tables
from core.mortality.table import hazard
from tests.conftest import ROOT

FAULTS = ROOT / "tests" / "fixtures" / "screening"
FILES = {"--rates": "rates", "--population": "population", "--risk-groups": "groups"}
PUBLISHED = {name: ScreeningInputs().rows(name) for name in ("rates", "population", "risk_groups", "parameters")}


@pytest.fixture
def screen(command):
    def run_it(*flags):
        files = [word for flag, name in FILES.items() for word in (flag, FAULTS / f"{name}.csv")]
        status, output, errors = command("run", "screening", *files, "--baseline", "calibrated", *flags)
        return None if status else json.loads(output)["strategies"][0]["change"]["qalys"], errors

    return run_it


def test_outliving_the_last_band_by_ten_years_is_pointed_out(screen):
    assert ["outlive the last age band" in screen("--years", years)[1] for years in (15, 16, 40)] == [False, True, True]
    answer = run(ScreeningInputs(years=60)).answer
    assert (answer.remedy, "fewer deaths" in answer.detail, "QALYs" in answer.lead) == ("rates", False, False)


@pytest.mark.parametrize("name", ["us-2013", "uk-2012"])
def test_older_bands_have_the_tables_deaths_and_end_the_warning(name):
    table = bundled_tables()[name]
    rates = with_older_bands(PUBLISHED["rates"], table)
    band = next(row for row in rates if (row["sex"], row["age_from"]) == ("female", 85))
    deaths = hazard(table.sexes["female"].risks_at(range(85, 90))).mean()
    assert (band["cvd_death"] + band["other_death"], band["incidence"]) == (pytest.approx(deaths, abs=2e-6), 0.033907)
    result = run(ScreeningInputs(rates=rates, years=60, draws=200))
    assert not any("outlive" in caveat.text for caveat in result.caveats)
    assert result.to_json()["no_screening"]["all_deaths"] > 0.98 * 6221
    with pytest.raises(UserError, match="adds no ages"):
        with_older_bands(rates, table)


def test_shares_are_queried_and_then_give_what_counts_give(screen, tmp_path):
    (per_cents := tmp_path / "p.csv").write_text(
        (FAULTS / "groups-as-shares.csv").read_text().replace("0.6,0.2,0.2", "60,20,20")
    )
    counted = screen()[0]
    assert counted == pytest.approx(183.3, abs=0.05)
    for path in (FAULTS / "groups-as-shares.csv", per_cents):
        gain, errors = screen("--risk-groups", path)
        assert (gain, "shares" in errors, "--groups-hold" in errors) == (None, True, True)
        assert screen("--risk-groups", path, "--groups-hold", "shares")[0] == pytest.approx(counted)
    assert screen("--risk-groups", per_cents, "--groups-hold", "people")[0] < counted / 4
    assert "more than the whole band" in screen("--groups-hold", "shares")[1]


def test_bands_of_a_hundred_people_are_not_queried():
    population = tuple({**row, "people": 100} for row in PUBLISHED["population"])
    groups = tuple({**row, "low": 60, "medium": 20, "high": 20} for row in PUBLISHED["risk_groups"])
    assert (
        run(ScreeningInputs(population=population, risk_groups=groups)).numbers["reach"]["people_screened"][0] == 1400
    )


def test_a_utility_cannot_pass_one(screen):
    gain, errors = screen("--parameters", FAULTS / "utility-over-1.csv")
    assert (gain, "row 20" in errors, "worth 1.99" in errors) == (None, True, True)
    limits = {"low": -0.02, "high": 0.02, "distribution": "uniform"}
    rows = tuple(
        {**row, **limits} if row["parameter"] == "utility.medication" else row for row in PUBLISHED["parameters"]
    )
    with pytest.raises(InputError, match=r"High.*worth 1\.02"):
        ScreeningInputs(parameters=rows)


def test_a_published_strategy_says_what_it_is_only_while_it_is_the_published_one():
    result = run(ScreeningInputs())
    assert "Strategy 2 (China-PAR 40-74)" in result.answer.lead
    assert result.numbers["reach"]["strategy"].tolist() == ["Strategy 1", "Strategy 2", "Strategy 3"]
    groups = tuple({**row, "low": 0} if row["strategy"] == "2" else row for row in PUBLISHED["risk_groups"])
    design = run(ScreeningInputs(risk_groups=groups)).design
    assert list(map(design.label, design.arms[1:4])) == ["1: risk factors 40-74", "Strategy 2", "3: China-PAR 50-74"]


def test_a_strategys_own_screening_cost_replaces_the_common_one_and_follows_its_name():
    common = tuple(
        {**row, "value": 20} if row["parameter"] == "cost.screening" else row for row in PUBLISHED["parameters"]
    )
    rows = PUBLISHED | {"parameters": common}
    rows |= edits.set_own_cost(rows, "2", 50)
    rows |= edits.rename_strategy(rows, "2", "Score")
    rows |= edits.add_strategy(rows, "Copy", "Score")
    result = run(ScreeningInputs(**rows))
    costs = rows_where(result.numbers["outcomes"], outcome="cost")["change"]
    assert costs / result.numbers["reach"]["people_screened"] == pytest.approx([20, 50, 20, 50])
    assert not any("Score" in row["parameter"] for row in edits.remove_strategy(rows, "Score")["parameters"])
    alone = run(ScreeningInputs(**edits.set_own_cost(PUBLISHED, "2", 50)))
    assert any("screening one person under Strategy 1 and Strategy 3" in caveat.text for caveat in alone.caveats)
