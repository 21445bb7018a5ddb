"""The reader finds the table in each of the usual layouts."""

import math

import pytest

from tests.core.mortality.made_up import AGES, lines, m, q
from tests.core.mortality.reading.helpers import FEMALE, at_72, read
from tests.core.mortality.reading.layouts import BOTH, LAYOUTS, PAIR


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_gives_its_risks(tmp_path, name):
    content, risks = LAYOUTS[name]
    reading = read(tmp_path, content)
    assert at_72(reading) == pytest.approx(risks, rel=5e-4)
    assert all(rows.first_age == 0 and rows.last_age >= 84 for rows in reading.table.sexes.values())
    warning_count = 1 if name == "counts" else 0  # Its population stops at 85.
    assert len(reading.caveats.warnings) == warning_count


def test_sheets_by_period_give_the_newest_unless_one_is_selected(tmp_path):
    header = ["Âge x", "Quotient de mortalité pour 100 000"]
    book = {"Notes": [["Note", "Text"], [1, "These figures are invented, every one of them."]]}
    book |= {str(y): [[f"Table {y}"], header, *([a, 1e5 * q(a, year=y)] for a in AGES)] for y in (2020, 2018)}
    newest = read(tmp_path, book, "book.xlsx")
    assert at_72(newest) == pytest.approx(BOTH)
    assert any("newest, 2020" in note for note in newest.caveats.notes)
    selected = read(tmp_path, book, "book.xlsx", select=("2018",), sex="male")
    assert at_72(selected) == pytest.approx({"male": q(72, year=2018)})


def test_a_sheet_for_each_sex_makes_one_table(tmp_path):
    book = {
        f"Table {n}": [
            [f"Table {n}. Life table for {sex}s"],
            ["Age", "qx", "ex"],
            *([f"{a}–{a + 1}", q(a, sex), 9] for a in range(100)),
            ["100 and over", 1, 2],
        ]
        for n, sex in enumerate(PAIR, 2)
    }
    reading = read(tmp_path, book, "book.xlsx")
    assert at_72(reading) == pytest.approx(PAIR)
    assert reading.table.sexes[FEMALE].risks()[100] == pytest.approx(1 - math.exp(-1 / 2))


@pytest.mark.parametrize("row", ["{} {:.5f} {:.5f}", "[{},{:.5f},{:.5f}],"])
def test_the_published_listings(tmp_path, row):
    content = lines([row.format(a, q(a) / 4, q(a) * 0.75) for a in AGES])
    rows = read(tmp_path, content, "listing.txt").table.sexes["both"]
    assert rows.columns["cardiovascular"][72] == round(q(72) / 4, 5)
    assert rows.columns["other"][72] == round(q(72) * 0.75, 5)


def test_the_symbol_in_the_files_name_decides(tmp_path):
    assert at_72(read(tmp_path, lines("age,value", [f"{a},{m(a)}" for a in AGES]), "Mx_1x1.csv")) == pytest.approx(BOTH)


def test_pointing_at_columns(tmp_path):
    content = lines("a,b,c", [f"{1000 * m(a)},{a},{q(a, FEMALE)}" for a in sorted(AGES, key=lambda a: a * 37 % 101)])
    assert at_72(read(tmp_path, content, age_column=1, value_column=0, values="rate", per=1000)) == pytest.approx(BOTH)
