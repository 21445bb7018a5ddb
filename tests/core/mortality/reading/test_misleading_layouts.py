"""Habits of publishers and programs that could mislead the reader. Each table is checked at every age."""

import math

import pytest

from core.base.errors import Cancelled, UserError
from core.mortality.reading.options import ReadOptions
from core.mortality.reading.reader import TableFile
from tests.conftest import ROOT
from tests.core.mortality.made_up import AGES, FIVES, band, ex, lines, lx, m, nm, nq, q
from tests.core.mortality.reading.helpers import FEMALE, decimal_comma, read

SEXES = ("male", FEMALE)
YEARS = (2019, 2020)


def banded(age, sex):
    return 1 - math.exp(-nm(max(start for start in FIVES if start <= age), sex))


def assert_risks(reading, sexes, risk=q):
    assert set(reading.table.sexes) == set(sexes)
    for sex, rows in reading.table.sexes.items():
        wanted = [risk(age, FEMALE if sex == FEMALE else "male") for age in range(85)]
        assert rows.first_age == 0
        assert rows.risks()[:85] == pytest.approx(wanted, rel=1e-3, abs=1e-6)
    assert not reading.caveats.warnings


def table(header, row, ages=AGES):
    return lines(header, [row(age) for age in ages])


def long_table(header, row):
    return lines(header, [row(age, sex) for sex in SEXES for age in AGES])


def joined(*cells):
    return ",".join(map(str, cells))


ONE_COLUMN = {
    "a row that numbers the columns": table(["Age,qx,lx", "1,2,3"], lambda a: joined(a, q(a), lx(a))),
    "R's row names without a header": table("age\tmx\tqx", lambda a: f"{a + 1}\t{a}\t{m(a)}\t{q(a)}"),
    "R's printed frame": table("    age        qx", lambda a: f"{a + 1:<3} {a:3} {q(a):.7f}"),
    "dots that lead from the age": table("Age qx lx", lambda a: f"{a}–{a + 1} . . . . . {q(a):.6f} {lx(a):,.0f}"),
    "a header line that mentions age": table(
        [",Probability,Number", ",of dying,dying at", ",,ages x to x+1", "Age,q(x),d(x)"],
        lambda a: f"{a},{q(a)},{lx(a) * q(a):.0f}",
    ),
    "a raised footnote on an age": table("Age,qx", lambda a: f"{a}{'¹' if a == 5 else ''},{q(a)}"),
    "numpy's exponents": lines([f"{a:.18e} {q(a):.18e}" for a in AGES]),
    "full-width digits": table("年齢,qx", lambda a: joined(a, q(a)).replace("0", "０")),
    "points in thousands beside decimal points": table(
        "Age;Deaths;Population;Years", lambda a: f"{a};{m(a) * 4e6:,.0f};4000000;0.5".replace(",", ".")
    ),
    "counts that look like bands": table(
        "Age;Deaths;Population", lambda a: f"{a};{a + 1} 150;{(1000 * a + 1150) / m(a):.0f}"
    ),
    "birth for age 0": table("Age,qx", lambda a: f"{a or 'At birth'},{q(a)}"),
    "one in words": table("Age,qx", lambda a: f"{a or 'Under one year'},{q(a)}"),
    "a code before each label": table("age,qx", lambda a: f"Y{a}:{a} years,{q(a)}"),
    "decimals in groups": table("Age;qx", lambda a: f"{a};{decimal_comma(q(a))[:5]} {decimal_comma(q(a))[5:]}"),
    "a year of birth beside each age": table("Year of birth,Age,qx", lambda a: joined(2020 - a, a, q(a))),
    "a symbol in a footnote": table("Age,value", lambda a: joined(a, m(a))) + "Note: the values are mx.\n",
    "the chance of surviving from birth": table(
        "Age,Probability of surviving to age x", lambda a: joined(a, lx(a) / 1e5)
    ),
    "a population in thousands": table("Age,Deaths,Population (thousands)", lambda a: joined(a, m(a) * 1e6, 1000)),
    "a title cut at its commas": table(
        ["Central death rates (mx) per 1,000 population", "Age,value"], lambda a: joined(a, 1000 * m(a))
    ),
    "a provisional newest year": lines(
        "Year,Age,qx",
        [joined(f"{y} (provisional)" if y == 2020 else y, a, q(a, year=y)) for y in YEARS for a in AGES],
    ),
    "ages inside long headers": lines(
        joined("Year", *(f"Death rate - Age: {a} - Variant: estimate" for a in AGES)),
        [joined(y, *(m(a, year=y) for a in AGES)) for y in YEARS],
    ),
    "ages across, with an index": lines(
        joined("Index", "Year", *AGES), [joined(n, y, *(q(a, year=y) for a in AGES)) for n, y in enumerate(YEARS)]
    ),
}
TWO_SEXES = {
    "headers that slid left": table(
        ["Age\tMale\tFemale", "qx\tlx\tqx\tlx"], lambda a: f"{a}\t{q(a)}\t{lx(a)}\t{q(a, FEMALE)}\t{lx(a, FEMALE)}"
    ),
    "a sex in capitals once": long_table("sex,age,qx", lambda a, s: joined(s.upper() if a == 9 else s, a, q(a, s))),
    "a symbol in the corner": table("mx,Male,Female", lambda a: joined(a, m(a), m(a, FEMALE))),
    "a letter joined to the symbol": table("age,mxm,mxf", lambda a: joined(a, m(a), m(a, FEMALE))),
    "a key to the codes": long_table(
        "Sex (1=men 2=women),Age,qx", lambda a, s: joined(2 if s == FEMALE else 1, a, q(a, s))
    ),
    "a short name for the measure": long_table("age,sex,measure,value", lambda a, s: joined(a, s, "MX", m(a, s))),
    "decimal commas and no other numbers": long_table(
        "Edad;Sexo;qx", lambda a, s: f"{a} años;{s};{decimal_comma(q(a, s))}"
    ),
    "deaths and population on two sheets": {
        "Deaths": [["Age", "Males", "Females"], *([a, m(a) * 1e6, m(a, FEMALE) * 2e6] for a in AGES)],
        "Population": [["Age", "Males", "Females"], *([a, 1e6, 2e6] for a in AGES)],
    },
}
DAY_NUMBERS = {1: 45295, 5: 45421, 10: 41913}
BANDS = {
    "dates that lost their format": table(
        "Age,mx", lambda a: joined(DAY_NUMBERS.get(a, band(a)), nm(a, FEMALE)), FIVES
    ),
    "codes for ages": table("AGE,mx", lambda a: joined(f"AGE{band(a) if a else 'LT1'}", nm(a, FEMALE)), FIVES),
    "a row for all ages": table("Age,mx", lambda a: joined(band(a), nm(a, FEMALE)), FIVES)
    + "All ages,0.01\n15-49,0.001\n",
    "certain death at the end": table("Age,qx", lambda a: joined(band(a), nq(a, FEMALE)), FIVES[:-1]) + "85+,1\n",
    "only life expectancy beside it": table(
        "Age,qx,ex", lambda a: joined(band(a), nq(a, FEMALE), ex(a, FEMALE)), FIVES
    ),
}


@pytest.mark.parametrize("name", ONE_COLUMN)
def test_one_column(tmp_path, name):
    assert_risks(read(tmp_path, ONE_COLUMN[name]), ["both"])


@pytest.mark.parametrize("name", TWO_SEXES)
def test_two_sexes(tmp_path, name):
    assert_risks(read(tmp_path, TWO_SEXES[name]), SEXES)


@pytest.mark.parametrize("name", BANDS)
def test_bands(tmp_path, name):
    assert_risks(read(tmp_path, BANDS[name], sex=FEMALE), [FEMALE], banded)


@pytest.mark.parametrize("name", ["rates.xls", "rates.ods"])
def test_older_and_open_workbooks_with_dates_for_bands(name):
    reading = TableFile.open(ROOT / "tests" / "fixtures" / "reader" / name).read(ReadOptions())
    assert_risks(reading, SEXES, banded)


def test_a_closed_last_band_is_spread_over_its_years(tmp_path):
    rows = read(tmp_path, table("age,nqx", lambda a: joined(a, nq(a)), FIVES)).table.sexes["both"]
    assert rows.last_age == 89
    assert rows.risks()[85:] == pytest.approx(banded(85, "male"))


def test_an_open_bands_probability_is_never_taken_as_yearly(tmp_path):
    content = table("age,nqx", lambda a: joined(band(a) if a < 85 else "85+", nq(a)), FIVES)
    assert read(tmp_path, content).table.sexes["both"].last_age == 84


def test_a_sheet_of_totals_joins_those_of_the_sexes(tmp_path):
    sheets = {"Total": "male", "Males": "male", "Females": FEMALE}
    book = {name: [["Life table"], ["Age", "qx"], *([a, q(a, sex)] for a in AGES)] for name, sex in sheets.items()}
    assert_risks(read(tmp_path, book), [*SEXES, "both"])


def test_the_ultimate_table_can_be_chosen_from_beneath_a_select_one(tmp_path):
    content = lines(
        "Table Description:,Select",
        "",
        joined("Row\\Column", *range(1, 16)),
        [joined(a, *(q(a + year) * 0.6 for year in range(15))) for a in range(80)],
        "",
        "Table Description:,Ultimate",
        "",
        "Row\\Column,1",
        [joined(a, q(a)) for a in AGES],
    )
    with pytest.raises(UserError, match="Ultimate"):
        read(tmp_path, content)
    assert_risks(read(tmp_path, content, select=("ultimate",)), ["both"])


@pytest.mark.parametrize(
    ("header", "name"), [("sex,age,all_causes", "Mx of cancer deaths.csv"), ("sex,age,value", "life expectancy.csv")]
)
def test_a_files_name_gives_way_to_its_content(tmp_path, header, name):
    assert_risks(read(tmp_path, long_table(header, lambda a, s: joined(s, a, q(a, s))), name), SEXES)


def test_a_long_file_can_be_cancelled_while_it_is_split_and_while_it_is_read(tmp_path):
    path = tmp_path / "long.csv"
    path.write_text(lines("year,age,qx", [joined(y, a, q(a)) for y in range(1600, 2020) for a in AGES]))

    def cancel_at_third_call():
        calls = []

        def progress(share):
            calls.append(share)
            if len(calls) == 3:
                raise Cancelled

        return progress

    with pytest.raises(Cancelled):
        TableFile.open(path, progress=cancel_at_third_call())
    with pytest.raises(Cancelled):
        TableFile.open(path).read(ReadOptions(), cancel_at_third_call())
