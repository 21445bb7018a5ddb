"""Whether the mark in a number such as 1.520 is for decimals or thousands, in every reader."""

import pytest

from core.base.errors import UserError
from core.frame.rows_file import pasted_rows
from core.models.projection.trial.reading import TrialFile
from core.models.projection.trial.source import Mapping
from core.models.screening.bands import POPULATION
from core.mortality.reading.options import ReadOptions
from core.mortality.reading.reader import TableFile
from core.storage.cells.marks import column_mark
from tests.core.mortality.made_up import AGES, lines, m, q


@pytest.mark.parametrize(
    ("column", "hints", "mark"),
    [
        ("400 1.520 1.200", {}, ","),
        ("400 1,520 1,200", {}, "."),
        ("400 1.520 99.999", {"highest": 50_000}, ","),
        ("2.096 1.520 3", {"highest": 150}, "."),
        ("2,096 1,520", {"highest": 150}, ","),
        ("0.125 1.250 400", {}, "."),
        ("12.500 1.234.567", {}, ","),
        ("12.500 13.250", {"around": ["0,25"]}, ","),
        ("12.500 13.250", {"around": ["0.25"]}, "."),
        ("12.500", {"whole": True}, ","),
        ("1.125", {"otherwise": "."}, "."),
        ("400 900", {}, None),
    ],
)
def test_a_column_settles_its_own_mark(column, hints, mark):
    assert column_mark(column.split(), **hints) == mark


@pytest.mark.parametrize(("column", "around"), [("12.500 13.250", []), ("400 1.520", ["0.5"]), ("1.520 1,520", [])])
def test_a_column_that_cannot_settle_it_asks_about_thousands(column, around):
    with pytest.raises(UserError, match="thousands"):
        column_mark(column.split(), around)


def people(*counts, warn=print):
    rows = [f"male;{40 + 5 * n};{44 + 5 * n};{count}" for n, count in enumerate(counts)]
    return [row["people"] for row in pasted_rows(lines("sex;age_from;age_to;people", rows), POPULATION, warn)]


def test_people_with_points_for_thousands():
    warnings = []
    assert people("12.500", "800", warn=warnings.append) == [12_500, 800]
    assert ["thousands" in text for text in warnings] == [True]
    with pytest.raises(UserError, match=r"column D \(people\).*thousands.*\(12500\).*\(12\.5000\)"):
        people("12.500", "13.250")
    assert people("12500", "13250") == [12_500, 13_250]
    assert people("12.5000", "13.250") == [12.5, 13.25]


def test_rates_with_points_for_thousands():
    rows = [f"{age};" + f"{m(age) * 1e5:,.0f}".replace(",", ".") for age in AGES]
    reading = TableFile.of_text("rates", lines("age;mx per 100000", rows)).read(ReadOptions())
    assert reading.table.sexes["both"].risks()[70] == pytest.approx(q(70), rel=1e-3)


def test_years_of_follow_up_keep_their_three_decimals(tmp_path):
    rows = [f"{arm},60,m,{years},1" for arm in ("treated", "control") for years in ("2.096", "1.520", "3")]
    (tmp_path / "trial.csv").write_text(lines("arm,age,sex,time_years,died", rows))
    assert sorted(TrialFile.open(tmp_path / "trial.csv").read(Mapping())[1].arms[0].years) == [1.52, 2.096, 3]
