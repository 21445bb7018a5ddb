"""What the reader refuses, asks about or warns of."""

import zipfile

import numpy as np
import pytest

from core.base.errors import UserError
from core.mortality.reading.reader import TableFile
from tests.core.mortality.made_up import AGES, FIVES, band, ex, lines, lx, m, nm, nq, q
from tests.core.mortality.reading.helpers import at_72, read


def with_row(age, row):
    return lines("age,qx", [row if a == age else f"{a},{q(a)}" for a in AGES])


PLACES = lines(
    "place,age,qx", [f"{place},{a},{q(a) * k}" for place, k in (("North", 1), ("Northeast", 1.1)) for a in AGES]
)
REFUSALS = {
    "empty": (" \n,,\n", ["empty"]),
    "gap": (with_row(70, ""), ["age 70 is missing"]),
    "repeat": (with_row(70, f"69,{q(70)}"), ["age 69 is repeated", "row 71", "row 72"]),
    "mistyped age": (with_row(70, f"7O,{q(70)}"), ['"7O"', "age 70 is missing"]),
    "text": (with_row(70, "70,abc"), ["row 72", '"abc" is not a number']),
    "nan": (with_row(70, "70,nan"), ["row 72", '"nan"']),
    "blank": (with_row(70, "70,"), ["row 72", "blank"]),
    "above one": (with_row(70, "70,1.7"), ["row 72", '"1.7"', "probability"]),
    "negative": (with_row(70, "70,-0.02"), ["row 72", '"-0.02"']),
    "split by a decimal comma": (with_row(70, "70,0,0234"), ["row 72", "more cells"]),
    "too old": (lines("age,qx", [f"{a},{q(a)}" for a in range(160)]), ["150"]),
    "every fifth year": (lines("age,qx", [f"{a},{q(a)}" for a in range(30, 100, 5)]), ["ages 31 to 34 are missing"]),
    "life expectancy": (lines("age,Life expectancy", [f"{a},{ex(a)}" for a in AGES]), ["life expectancy"]),
    "unlabelled life expectancy": (lines("age,value", [f"{a},{ex(a)}" for a in AGES]), ["units"]),
    "deaths alone": (lines("age,deaths", [f"{a},{lx(a) * q(a):.0f}" for a in AGES]), ["population"]),
    "one cause": (lines("age,cause,rate", [f"{a},Neoplasms,{m(a) / 3}" for a in AGES]), ["one cause", "Neoplasms"]),
    "one cause in the footer": (
        lines("age,mx", [f"{a},{m(a) / 3}" for a in AGES], "ICD-10 Codes: J09-J18"),
        ["one cause"],
    ),
    "unclear unit": (lines("age,qx", [f"{a},{300 * q(a)}" for a in range(20, 31)]), ["units", "--per"]),
    "unclear bands": (lines("age,qx", [f"{band(a)},{nq(a)}" for a in FIVES[5:12]]), ["yearly"]),
    "rising survivors": (
        lines("age,lx", [f"{a},{2 * lx(a) if a == 70 else lx(a)}" for a in AGES]),
        ["row 72", "more survivors"],
    ),
    "several places": (PLACES, ['"North"', '"Northeast"']),
    "sex as a code": (lines("sex,age,qx", [f"{n},{a},{q(a) / n}" for n in (1, 2) for a in AGES]), ["sex 1", "sex 2"]),
    "two bare columns": (lines([f"{a} {q(a)} {q(a, 'female')}" for a in AGES]), ["column B", "column C"]),
    "causes that do not add up": (
        lines("age,all_causes,cardiovascular,other", [f"{a},{q(a)},{q(a) / 4},{q(a) / 2}" for a in AGES]),
        ["age 0"],
    ),
    "risks over five years": (
        lines("age,5-year risk of death", [f"{a},{1 - (1 - q(a)) ** 5}" for a in range(90)]),
        ['says "5-year risk"'],
    ),
    "a picture": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), ["not text"]),
    "a cut workbook": (b"PK\x03\x04" + bytes(50), ["damaged"]),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_a_refusal_names_the_file_and_the_fault(tmp_path, name):
    content, words = REFUSALS[name]
    with pytest.raises(UserError) as caught:
        read(tmp_path, content)
    assert all(word in str(caught.value) for word in ["table.csv", *words]), caught.value


def test_options_answer_the_questions(tmp_path):
    assert at_72(read(tmp_path, PLACES, select=("north",))) == pytest.approx({"both": q(72)})
    assert at_72(read(tmp_path, PLACES, select=("east",))) == pytest.approx({"both": 1.1 * q(72)})
    young = read(tmp_path, REFUSALS["unclear unit"][0], per=100).table.sexes["both"]
    assert young.risks()[0] == pytest.approx(3 * q(20))
    banded = read(tmp_path, REFUSALS["unclear bands"][0], values="probability").table.sexes["both"]
    assert banded.risks()[0] == pytest.approx(-np.expm1(-nm(20)))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (with_row(70, f"70,{10 * q(70)}"), "age 70"),
        (with_row(100, "100,."), "ends at 99"),
        (with_row(100, "1OO,0.3"), '"1OO"'),
        (lines(",qx", [f"{a + 1},{q(a)}" for a in AGES]), "only row numbers"),
    ],
    ids=["slip", "no last value", "mistyped last age", "row numbers"],
)
def test_a_doubtful_row_gets_a_warning(tmp_path, content, words):
    assert any(words in warning for warning in read(tmp_path, content).caveats.warnings)


def test_files_past_the_limits_are_refused_unread(tmp_path):
    with (tmp_path / "large.csv").open("wb") as stream:
        stream.truncate(50_000_001)
    with pytest.raises(UserError, match="50 MB"):
        TableFile.open(tmp_path / "large.csv")
    with zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/worksheets/sheet1.xml", bytes(200_000_001))
    with pytest.raises(UserError, match="200 MB"):
        TableFile.open(tmp_path / "packed.xlsx")
