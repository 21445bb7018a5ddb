"""Pointing at the cells overrules every word in the file. The numbers are invented."""

import csv
import os
import shlex
from pathlib import Path

import pytest

from core.base.errors import UserError
from core.mortality.reading.options import Caveats, ReadOptions
from core.mortality.reading.pointing.found import pointing_at
from core.mortality.reading.pointing.series import pointed_series
from core.mortality.reading.ranges import Cells
from core.mortality.reading.reader import TableFile
from tests.core.mortality.made_up import AGES, FIVES, band, lines, lx, m, nq, q, write_xlsx
from tests.core.mortality.reading.helpers import FEMALE, FILES

BOTH = {"male": q(72), FEMALE: q(72, FEMALE)}
SIDE_BY_SIDE = lines(
    "Cancer deaths per 1000 in 2150",
    "Code,Women ex,Men lx,Age",
    [f"{a},{q(a)},{q(a, FEMALE)},{q(a) / 4}" for a in AGES],
)
SEXES_AND_CODES = ((1, "male"), (2, FEMALE))
CASES = {
    "words that are all wrong": (SIDE_BY_SIDE, "--male-cells B3:B103 --female-cells C3:C103 --age-cells A3:A103", BOTH),
    "whole columns": (SIDE_BY_SIDE, "--age-cells A:A --male-cells b:b --female-cells $C:$C", BOTH),
    "rows": (
        lines(f"x,{','.join(map(str, AGES))}", *(f"{sex},{','.join(str(m(a, sex)) for a in AGES)}" for sex in BOTH)),
        "--age-cells B1:CX1 --male-cells B2:CX2 --female-cells 3:3 --values rate",
        BOTH,
    ),
    "one sex beneath the other": (
        lines([f"{a},{q(a)}" for a in AGES], "", [f"{a},{q(a, FEMALE)}" for a in AGES]),
        "--age-cells A1:A101 --male-cells B1:B101 --female-cells B103:B203",
        BOTH,
    ),
    "a folded table": (
        lines([f"{a},{q(a)},{a + 50},{q(a + 50)}" for a in range(50)]),
        "--age-cells A1:A50,C1:C50 --both-cells B1:B50,D1:D50",
        {"both": q(72)},
    ),
    "a long file": (
        lines(
            [f"{y},{n},{a},{q(a, sex) * (2020 - y)}" for a in AGES for y in (2018, 2019) for n, sex in SEXES_AND_CODES]
        ),
        "--age-cells C:C --male-cells D:D --female-cells D:D --keep-rows A=2019 --male-rows B=1 --female-rows b=2",
        BOTH,
    ),
    "a label that is written once": (
        lines([f"{sex if a == 0 else ''},{a},{q(a, sex)}" for sex in BOTH for a in AGES]),
        "--age-cells B:B --female-cells C:C --keep-rows A=Female",
        {FEMALE: q(72, FEMALE)},
    ),
    "survivors": (lines([f"{a},{lx(a)}" for a in AGES]), "--age-cells A:A --both-cells B:B", {"both": q(72)}),
    "the header says rates": (
        lines("age,mx", [f"{a},{m(a)}" for a in AGES]),
        "--age-cells A2:A102 --both-cells B2:B102",
        {"both": q(72)},
    ),
    "the user says otherwise": (
        lines("age,mx per 100", [f"{a},{1000 * q(a)}" for a in AGES]),
        "--age-cells A2:A102 --both-cells B2:B102 --values probability --per 1000",
        {"both": q(72)},
    ),
    "chances of surviving": (
        lines("age,px", [f"{a},{1 - q(a)}" for a in AGES]),
        "--age-cells A:A --both-cells B:B",
        {"both": q(72)},
    ),
    "bands": (
        lines([f"{band(a)},{nq(a)}" for a in FIVES]),
        "--age-cells A:A --both-cells B:B --values probability",
        {"both": 1 - (1 - nq(70)) ** 0.2},
    ),
}


@pytest.fixture
def table(command, tmp_path):
    """Returns the status, the rows at age 72 by sex, and the messages."""

    def run(content, flags):
        path = tmp_path / ("table.xlsx" if isinstance(content, dict) else "table.csv")
        if isinstance(content, dict):
            write_xlsx(path, content)
        else:
            path.write_text(content)
        status, output, errors = command("table", path, *shlex.split(flags))
        return status, {row["sex"]: row for row in csv.DictReader(output.splitlines()) if row["age"] == "72"}, errors

    return run


@pytest.mark.parametrize("name", CASES)
def test_the_cells_that_are_pointed_at_are_read(table, name):
    content, flags, risks = CASES[name]
    status, rows, errors = table(content, flags)
    assert status == 0, errors
    assert {sex: float(row["all_causes"]) for sex, row in rows.items()} == pytest.approx(risks, rel=1e-5)


def test_cardiovascular_values_split_the_table(table):
    _, rows, errors = table(SIDE_BY_SIDE, "--age-cells A:A --male-cells B:B --male-cardiovascular-cells D:D")
    found = [float(rows["male"][cause]) for cause in ("all_causes", "cardiovascular")]
    assert found == pytest.approx([q(72), q(72) / 4]), errors


def test_each_sex_may_have_a_sheet_of_its_own(table):
    book = {name: [[a, q(a, sex)] for a in AGES] for name, sex in (("One", "male"), ("Two!", FEMALE))}
    _, rows, _ = table(book, "--sheet one --age-cells A1:A101 --male-cells B1:B101 --female-cells Two!!B1:B101")
    assert {sex: float(row["all_causes"]) for sex, row in rows.items()} == pytest.approx(BOTH)
    assert '(--sheet). It has: "One", "Two!"' in table(book, "--age-cells A:A --male-cells B:B")[2]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--male-cells B3:B103", "point at the ages too (--age-cells)"),
        ("--age-cells A3:A103", "point at the values"),
        ("--age-cells A3-A103 --male-cells B:B", '--age-cells: "A3-A103" is not a range'),
        ("--age-cells A3:A --male-cells B:B", "is not a range"),
        ("--age-cells A3:A103 --male-cells B3:C103", "is a block of cells"),
        ("--age-cells A3:A60 --male-cells B4:B61", "row 61, column B is among the values, but has no age beside it"),
        ("--age-cells A3:A20 --male-cells B30:B40", "18 ages were pointed at, but 11 values"),
        ("--age-cells A:A --male-cells Z:Z", "Z:Z lies beyond the last cell"),
        ("--age-cells B:B --male-cells C:C", "has no number that has an age"),
        ("--age-cells A:A --male-cells B:B --female-cells B:B", "pointed at twice"),
        ("--age-cells A:A --male-cells B:B --keep-rows C=2019", 'has "C=2019"'),
        ("--age-cells A:A --male-cells B:B --keep-rows year", "--keep-rows"),
        ("--age-cells A:A --male-cells B:B --select men", "--age-cells and --select"),
    ],
)
def test_a_slip_in_pointing_is_refused_with_its_cause(table, flags, words):
    status, _, errors = table(SIDE_BY_SIDE, flags)
    assert (status, words in errors) == (2, True), errors


def test_a_bad_cell_is_named_by_its_place_in_the_file(table):
    content = lines("x," + ",".join(map(str, AGES)), "q," + ",".join("abc" if a == 30 else str(q(a)) for a in AGES))
    assert 'row 2, column AF (age 30): "abc"' in table(content, "--age-cells 1:1 --both-cells 2:2")[2]


def test_a_model_takes_the_same_flags(command, tmp_path):
    (tmp_path / "t.csv").write_text(SIDE_BY_SIDE)
    flags = ["--age-cells", "A:A", "--male-cells", "B:B", "--male-cardiovascular-cells", "D:D"]
    assert command("run", "gain", "--table", tmp_path / "t.csv", *flags)[0] == 0
    assert "needs a table that is read from a file" in command("run", "gain", *flags)[2]


def test_ranges_are_written_as_they_are_read():
    assert str(Cells.parse("'Men 2019'!b47:B7; D7")) == "Men 2019!B7:B47,D7:D7"


def readable_files():
    samples = os.environ.get("LIFEGAIN_SAMPLES")
    return sorted(FILES.iterdir()) + (sorted(Path(samples).iterdir()) if samples else [])


def test_pointing_at_what_was_found_reads_the_same_cells_again():
    compared = 0
    for path in readable_files():
        try:
            file = TableFile.open(path)
            found = file.read(ReadOptions())
        except UserError:
            continue
        if any(series.measure == "deaths" for series in found.series.values()):
            continue  # A population cannot be pointed at.
        pointing = pointing_at(found.series, file.sheets)
        for part, series in pointed_series(file.sheets, None, pointing, Caveats()).items():
            cells = [[entry[:2] for entry in one.entries() if entry.cell != ""] for one in (series, found.series[part])]
            assert cells[0] == cells[1][: len(cells[0])], path.name
            assert len(cells[0]) >= len(cells[1]) - 1, path.name
        compared += 1
    assert compared > 10


def test_a_range_that_is_off_by_a_row_gets_a_warning(table):
    status, _, errors = table(SIDE_BY_SIDE, "--age-cells A3:A103 --male-cells B2:B102")
    assert (status, "warning: B2:B102 is out of line with the ages" in errors) == (0, True)
