"""The full life table: its numbers, and reading back what the command prints."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.mortality.life_table import life_table, life_table_columns
from core.mortality.reading.options import ReadOptions
from core.mortality.reading.reader import TableFile
from core.mortality.table import OLDEST_AGE, Mortality, MortalityTable
from core.storage.csv_export import csv_blocks
from tests.core.mortality.made_up import q

HEADERS = ["age", "qx", "mx", "lx", "dx", "Lx", "Tx", "ex"]


def rows_of(risks, first_age=60, ends_open=False):
    return Mortality.of(first_age, {"all_causes": risks}, ends_open)


def naive_life_table(rows):
    """A cohort followed to the oldest age, with each year's person-years summed over a thousand moments."""
    moments = (np.arange(1000) + 0.5) / 1000
    alive = 100_000.0
    years = []
    for age in range(rows.first_age, OLDEST_AGE):
        risk = float(rows.risks_at(age))
        lived = alive * np.mean((1 - risk) ** moments)
        years.append({"age": age, "qx": risk, "mx": alive * risk / lived, "lx": alive, "dx": alive * risk, "Lx": lived})
        alive *= 1 - risk
    for index, year in enumerate(years):
        year["Tx"] = sum(later["Lx"] for later in years[index:])
        year["ex"] = year["Tx"] / year["lx"]
    return {header: [year[header] for year in years[: len(rows.ages)]] for header in HEADERS}


@pytest.mark.parametrize(("first_age", "last_age"), [(0, 110), (40, 84), (70, 70)])
def test_it_agrees_with_a_cohort_followed_plainly(first_age, last_age):
    ages = range(first_age, last_age + 1)
    causes = {"cardiovascular": [q(age) / 3 for age in ages], "other": [q(age, "female") for age in ages]}
    rows = Mortality.of(first_age, causes)
    columns = life_table(rows)
    assert list(columns) == HEADERS
    for header, values in naive_life_table(rows).items():
        assert columns[header] == pytest.approx(values, rel=1e-6), header


@settings(max_examples=150, derandomize=True)
@given(
    st.lists(st.floats(0, 1) | st.sampled_from([0.0, 1.0]), min_size=1, max_size=8),
    st.sampled_from([7, 85, OLDEST_AGE - 1, OLDEST_AGE]),
    st.booleans(),
)
def test_ex_is_the_life_expectancy_at_every_age(risks, last_age, ends_open):
    rows = rows_of(risks, last_age - len(risks) + 1, ends_open)
    columns = life_table(rows)
    assert columns["ex"] == pytest.approx([rows.life_expectancy(age) for age in rows.ages], rel=1e-12)
    assert columns["lx"][0] == 100_000
    assert columns["lx"][1:] == pytest.approx((columns["lx"] - columns["dx"])[:-1], abs=1e-9)


def test_an_open_group_is_one_row_for_all_its_ages():
    columns = life_table(rows_of([0.1, 1 - math.exp(-0.25)], 84, ends_open=True))
    last_row = [columns[header][-1] for header in HEADERS]
    assert last_row == pytest.approx([85, 1, 0.25, 90_000, 90_000, 360_000, 360_000, 4])
    assert columns["Tx"][0] == pytest.approx(columns["Lx"].sum())


def test_no_one_outlives_a_certain_death():
    columns = life_table(rows_of([0, 1, 0.5]))
    assert columns["lx"].tolist() == [100_000, 100_000, 0]
    assert columns["Lx"].tolist() == [100_000, 0, 0]
    assert columns["mx"] == pytest.approx([0, math.nan, math.log(2)], nan_ok=True)
    assert columns["ex"] == pytest.approx([1, 0, 1 / math.log(2)])


def test_only_what_depends_on_a_blank_is_undefined():
    columns = life_table(rows_of([0.1, math.nan, 0.5]))
    assert np.isnan(columns["lx"]).tolist() == [False, False, True]
    assert np.isnan(columns["Lx"]).tolist() == [False, True, True]
    assert np.isnan(columns["ex"]).tolist() == [True, True, False]


def assert_same_probabilities(read, table):
    assert list(read.sexes) == list(table.sexes)
    for sex, rows in table.sexes.items():
        assert (read.sexes[sex].first_age, read.sexes[sex].ends_open) == (rows.first_age, rows.ends_open)
        assert read.sexes[sex].risks() == pytest.approx(rows.risks(), rel=1e-14)


@pytest.mark.parametrize("sexes", [["female"], ["male", "female"], ["both"], ["male", "female", "both"]])
@pytest.mark.parametrize(("first_age", "last_age"), [(0, 100), (40, 85)])
@pytest.mark.parametrize("ends_open", [False, True])
def test_it_reads_back_without_a_warning(sexes, first_age, last_age, ends_open):
    ages = range(first_age, last_age + 1)
    by_sex = {sex: rows_of([q(age, sex) for age in ages], first_age, ends_open) for sex in sexes}
    table = MortalityTable(name="invented", sexes=by_sex)
    text = "".join(csv_blocks(life_table_columns(table)))
    reading = TableFile.of_text("life.csv", text).read(ReadOptions())
    assert_same_probabilities(reading.table, table)
    assert not reading.caveats.warnings


@pytest.mark.parametrize("name", ["uk-2012", "us-2013", "gbr-2030"])
def test_what_the_command_prints_and_saves_reads_back(command, tmp_path, name):
    def probabilities(source):
        status, output, errors = command("table", source)
        assert status == 0, errors
        return [float(line.split(",")[2]) for line in output.splitlines()[1:]]

    status, output, _ = command("table", name, "--life-table", "--workbook", "life.xlsx")
    assert (status, output.partition("\n")[0]) == (0, "sex,age,qx,mx,lx,dx,Lx,Tx,ex")
    (tmp_path / "life.csv").write_text(output)
    assert probabilities("life.csv") == probabilities("life.xlsx") == pytest.approx(probabilities(name), rel=1e-14)
