import csv
import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate

from core.base.errors import UserError
from core.models.gain.inputs import GainInputs
from core.models.gain.model import run
from core.mortality import edits
from core.mortality.bundled import bundled_tables, country_table
from core.mortality.cardiovascular import split_by_share
from core.mortality.table import Mortality, MortalityTable, hazard, probability

UK, US = bundled_tables()["uk-2012"], bundled_tables()["us-2013"]
ALL = "all_causes"
GOMPERTZ = Mortality.of(40, {ALL: probability(0.001 * 1.12 ** np.arange(46))})
risks = st.lists(st.floats(0, 1), min_size=1, max_size=20)


def test_interpolating_mends_a_slip_on_a_gompertz_curve():
    slipped = edits.with_values(GOMPERTZ, {(60, ALL): 0.5, (61, ALL): 0})
    np.testing.assert_allclose(edits.interpolated(slipped, {(60, ALL), (61, ALL)}).risks(), GOMPERTZ.risks())


def test_scaling_past_one_is_refused_by_age():
    with pytest.raises(UserError, match="age 85"):
        edits.scaled(GOMPERTZ, {(40, ALL), (85, ALL)}, 10)


def test_ages_can_be_removed_only_from_the_ends():
    assert edits.without_ages(GOMPERTZ, {40, 41, 85}).ages[[0, -1]].tolist() == [42, 84]
    with pytest.raises(UserError, match="follow one another"):
        edits.without_ages(GOMPERTZ, {60})


@pytest.mark.parametrize(("fitted", "growth"), [(False, 1.1), (True, 1.12)])
def test_extending_multiplies_the_hazard(fitted, growth):
    table = MortalityTable(name="t", sexes={"both": edits.with_values(GOMPERTZ, {(70, ALL): 0.9})})
    hazards = hazard(edits.extended_table(table, 100, fitted=fitted).sexes["both"].risks())
    np.testing.assert_allclose(hazards[46:] / hazards[45:-1], growth)


def test_extending_a_short_table_mends_its_overstated_gain():
    short = edits.with_rows(UK, "male", edits.with_ages(UK.sexes["male"], 0, 85))
    full, cut, mended = (run(GainInputs(table=t)) for t in (UK, short, edits.extended_table(short, 130, fitted=False)))
    assert cut.exact.mean_gain_days > 1.1 * full.exact.mean_gain_days
    assert full.exact.mean_gain_days < mended.exact.mean_gain_days < cut.exact.mean_gain_days
    assert mended.caveats == ()


@given(risks)
def test_splitting_by_cause_keeps_the_total(values):
    table = MortalityTable(name="t", sexes={"both": Mortality.of(100, {ALL: values})})
    np.testing.assert_allclose(split_by_share(table, UK, print).sexes["both"].risks(), values, atol=1e-12)


@given(risks, st.sets(st.integers(0, 19), min_size=1), st.floats(0, 1))
def test_edits_touch_only_the_selection_and_restore_undoes_them(values, ages, factor):
    rows = Mortality.of(0, {ALL: values})
    places = {(age % len(values), ALL) for age in ages}
    changed = edits.scaled(rows, places, factor)
    assert {(age, ALL) for age in np.flatnonzero(changed.risks() != rows.risks())} <= places
    assert edits.restored(changed, rows, places) == rows
    assert edits.extended(rows, 150, 1.1).columns[ALL][: len(values)] == rows.columns[ALL]


def test_life_expectancy_is_the_area_under_the_survival_curve():
    rows = US.sexes["female"]
    hazards = hazard(rows.risks_at(np.arange(65, 150)))
    area = sum(
        integrate.quad(lambda t, n=n: math.exp(-hazards[:n].sum() - hazards[n] * t), 0, 1)[0]
        for n in range(len(hazards))
    )
    assert rows.life_expectancy(65) == pytest.approx(area)


def test_the_table_command_borrows_a_share_and_extends(command):
    status, output, errors = command(
        "table", "us-2013", "--cardiovascular", "uk-2012", "--extend-to", "120", "--sex", "male"
    )
    rows = list(csv.DictReader(output.splitlines()))
    assert (status, list(rows[0]), len(rows)) == (0, ["sex", "age", ALL, "cardiovascular", "other"], 121), errors
    share = math.log(1 - 0.00455) / math.log((1 - 0.00455) * (1 - 0.01635))
    assert float(rows[70]["cardiovascular"]) == pytest.approx(1 - (1 - US.sexes["male"].risks()[70]) ** share)


def test_a_run_takes_a_file_with_the_same_options(command, tmp_path):
    (tmp_path / "men.txt").write_text("".join(f"{age};{1000 * q}\n" for age, q in enumerate(US.sexes["male"].risks())))
    split = ["--cardiovascular", "uk-2012", "--sex", "male"]
    from_file, bundled = (
        json.loads(command("run", "gain", *table, *split)[1])
        for table in (["--table", "men.txt", "--per", "1000"], ["--table", "us-2013"])
    )
    assert from_file["exact"] == pytest.approx(bundled["exact"])
    assert "--per" in command("run", "gain", "--per", "1000")[2]


@pytest.mark.parametrize("start", [np.nan, 0, 0.3], ids=["blank", "zeros of the first release", "other values"])
def test_interpolating_fills_the_gaps_between_typed_values(start):
    line = probability(1e-3 * 1.1 ** np.arange(46))
    original = Mortality.of(0, {ALL: np.full(101, start)})
    rows = edits.with_values(original, {(age, ALL): line[age - 42] for age in range(42, 88, 5)})
    gaps = edits.gaps_among(rows, original, {(age, ALL) for age in range(42, 88)})
    filled = edits.interpolated(rows, gaps)
    np.testing.assert_allclose(filled.risks()[42:88], line)
    assert filled.columns[ALL][:42] == original.columns[ALL][:42]


@given(st.floats(0, 0.999))
def test_a_typed_total_keeps_the_causes_shares(total):
    rows = edits.with_values(country_table("gbr-2030").sexes["male"], {(70, ALL): total})
    assert rows.risks()[70] == pytest.approx(total, rel=1e-9, abs=1e-15)
    assert hazard(rows.risks("cardiovascular")[70]) == pytest.approx(0.23 * hazard(total), rel=1e-9, abs=1e-15)


@given(st.floats(0.05, 0.9), st.integers(86, 150), st.floats(1.01, 1.3))
def test_extending_keeps_an_open_groups_life_expectancy(risk, last, growth):
    rows = Mortality.of(84, {"cardiovascular": [0.01, risk / 2], "other": [0.02, risk / 2]}, True)
    longer = edits.extended(rows, last, growth)
    assert (longer.last_age, longer.ends_open, longer.risks()[0]) == (last, False, rows.risks()[0])
    assert longer.life_expectancy(85) == pytest.approx(rows.life_expectancy(85), rel=1e-9)
