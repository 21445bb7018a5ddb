"""What every reader shares: marks in numbers, hidden sheets, error cells, encodings and limits."""

import json
import zipfile

import pytest

from core.base.errors import UserError
from core.frame.rows_file import pasted_rows, read_rows
from core.models.expectancy.groups import GROUPS
from core.models.projection.trial.reading import TrialFile
from core.models.projection.trial.source import Mapping
from core.models.screening.bands import POPULATION
from core.mortality.reading.options import ReadOptions
from core.mortality.reading.reader import TableFile
from core.storage.cells.decoding import decode_with_caveats
from core.storage.cells.limits import MOST_COLUMNS, MOST_ROWS
from core.storage.cells.load import load_sheets, sheets_of
from core.storage.cells.marks import column_mark
from tests.conftest import ROOT
from tests.core.mortality.made_up import AGES, lines, m, q, write_xlsx

FILES = ROOT / "tests" / "fixtures" / "cells"
GROUP_HEADER = "group,share,treated,group_hr,treatment_hr"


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


@pytest.mark.parametrize(
    ("name", "horizon", "days"), [("point-thousands.csv", 4, 412.875), ("hidden-sheet.xlsx", 2, 206.4375)]
)
def test_a_trials_gain(command, name, horizon, days):
    status, output, errors = command("run", "projection", "--trial", FILES / name, "--years", 0, "--horizon", horizon)
    assert status == 0, errors
    assert json.loads(output)["gain_days"] == pytest.approx(days)


def test_a_hidden_trial_is_read_if_it_is_named_or_alone(tmp_path):
    file = TrialFile.open(FILES / "hidden-sheet.xlsx")
    assert file.columns("Raw").sheet.name == "Raw"
    write_xlsx(tmp_path / "t.xlsx", {"Cover": [["A trial"]] * 90, "Raw": file.sheets[0].rows}, hidden=["Raw"])
    assert (
        'Of its sheets, "Raw", which is hidden, was read.'
        in TrialFile.open(tmp_path / "t.xlsx").read(Mapping())[1].notes
    )


def test_a_hidden_table_is_read_if_it_is_named_or_alone(tmp_path):
    def at_70(hidden, **options):
        sheets = {name: [["age", "qx"], *([a, q(a) * k] for a in AGES)] for name, k in (("Old", 2), ("New", 1))}
        write_xlsx(tmp_path / "t.xlsx", sheets | {"Cover": [["Tables"]]}, hidden)
        return TableFile.open(tmp_path / "t.xlsx").read(ReadOptions(**options)).table.sexes["both"].risks()[70]

    assert at_70(["Old"]) == at_70(["Old", "New"], select=("new",)) == q(70)
    assert at_70(["Old"], sheet="Old") == at_70(["Old"], select=("old",)) == 2 * q(70)


def test_hidden_rows_of_inputs_give_way(tmp_path):
    sheets = {name: [GROUP_HEADER.split(","), [name, 1, 0, 1, 0.8]] for name in ("Old", "New")}
    write_xlsx(tmp_path / "g.xlsx", sheets, hidden=["Old"])
    assert read_rows(tmp_path / "g.xlsx", GROUPS, print)[0]["group"] == "New"


def test_an_error_cell_is_named_as_in_text():
    with pytest.raises(UserError, match=r'(?i)row 4, column A \(arm\): "#N/A"'):
        TrialFile.open(FILES / "error-cells.xlsx").read(Mapping())


def test_an_error_cell_in_an_ods_shows_its_text(tmp_path):
    cell = b'<table:table-cell office:value-type="string" office:value="qx"><text:p>qx'
    error = b'<table:table-cell office:value-type="string" office:string-value=""><text:p>#N/A'
    with (
        zipfile.ZipFile(FILES.parent / "tables" / "string_cells_with_value.ods") as source,
        zipfile.ZipFile(tmp_path / "t.ods", "w") as copy,
    ):
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(cell, error))
    assert load_sheets(tmp_path / "t.ods")[0].rows[0] == ["age", "#N/A"]


@pytest.mark.parametrize("name", ["formatted-blanks.xlsx", "percent-cells.xlsx"])
def test_formats_do_not_change_a_table(name):
    rows = TableFile.open(FILES / name).read(ReadOptions()).table.sexes["both"]
    assert rows.risks_at(70) == pytest.approx(0.022917)


@pytest.mark.parametrize(
    ("name", "encoding", "called"),
    [
        ("Курильщики", "cp1251", "1251"),
        ("Palący i otyłość", "cp1250", "1250"),
        ("高血压患者", "gbk", "GBK"),
        ("Zoë", "cp1252", "1252"),
        ("Statin-naïve", "cp1252", "1252"),
        ("Şeker hastaları", "cp1254", "Turkish"),
        ("Rūkantys žmonės", "cp1257", "Baltic"),
        ("Smēķētāji", "cp1257", "Baltic"),
        ("חולי סוכרת", "cp1255", "Hebrew"),
        ("مرضى السكري", "cp1256", "Arabic"),
        ("Καπνιστές", "cp1253", "Greek"),
        ("高血壓患者", "cp950", "Big5"),
        ("喫煙者", "cp932", "Shift JIS"),
        ("ผู้สูบบุหรี่", "cp874", "Thai"),
        ("흡연자", "cp949", "Korean"),
    ],
)
def test_a_guessed_encoding_is_named(tmp_path, name, encoding, called):
    (tmp_path / "g.csv").write_text(f"{GROUP_HEADER}\n{name},1,0,1,0.8\n", encoding=encoding)
    warnings = []
    assert read_rows(tmp_path / "g.csv", GROUPS, warnings.append)[0]["group"] == name
    assert [called in text for text in warnings] == [True]


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Yaş;Erkek;Kadın", "cp1254"),
        ("Amžius;Vyrai;Moterys", "cp1257"),
        ("年齢;男;女", "cp932"),
        ("Alter;Männer;Frauen", "mac_roman"),
        ("Edad en años;Hombres;Mujeres", "cp850"),
    ],
)
def test_a_familiar_word_settles_the_encoding(header, encoding):
    text = header + "".join(f"\n{age};0,01;0,02" for age in range(100))
    assert decode_with_caveats(text.encode(encoding)) == (text, ())


def test_the_detector_is_not_loaded_for_unicode(lifegain, tmp_path):
    (tmp_path / "g.csv").write_text(f"{GROUP_HEADER}\nZoë,1,0,1,0.8\n", encoding="utf-8")
    done = lifegain("run", "expectancy", "--groups", "g.csv", python_flags=["-X", "importtime"])
    assert (done.returncode, "numpy" in done.stderr, "chardet" in done.stderr) == (0, True, False)


@pytest.mark.parametrize(
    ("piece", "times", "words"),
    [
        (b"1,0.1\n", MOST_ROWS + 1, "more rows than the limit of 1,100,000"),
        *((b"1" + mark, MOST_COLUMNS + 1, "more columns than the limit of 16,384") for mark in (b",", b"\t", b" ")),
    ],
)
def test_text_past_a_limit_is_refused(piece, times, words):
    with pytest.raises(UserError, match=words):
        sheets_of(piece * times)


def test_a_far_cell_with_a_value_is_refused(tmp_path):
    write_xlsx(tmp_path / "t.xlsx", {"Data": [[1] * 4000, *[[]] * 9000, [1]]})
    with pytest.raises(UserError, match="30,000,000 cells"):
        load_sheets(tmp_path / "t.xlsx")


@pytest.mark.parametrize(
    ("start", "name"),
    [
        (bytes(12) + b"\xc2\xea\x81\x60\xb3\x14\x11\xcf", "SAS"),
        (b"HEADER RECORD*******LIBRARY HEADER RECORD!!!!!!!", "SAS"),
        (b"<stata_dta><header><release>118</release>", "Stata"),
        (b"\x72\x02\x01\x00\x05\x00", "Stata"),
        (b"$FL2@(#) IBM SPSS STATISTICS", "SPSS"),
    ],
)
def test_a_statistics_packages_own_file_is_refused_by_name(start, name):
    with pytest.raises(UserError, match=f"{name} data file. Save it as CSV"):
        sheets_of(start + bytes(100))


def test_spaces_in_dates_do_not_outvote_the_commas():
    (sheet,) = sheets_of(b"arm,entry,seen,died\n" + b"treated,6 Jan 2020,24 Jul 2020,1\n" * 3)
    assert sheet.rows[1] == ["treated", "6 Jan 2020", "24 Jul 2020", "1"]
