"""A cell far from the rest is left out and named, or the workbook is refused by a limit, in every format."""

import json
import random
import re
import subprocess
import sys
from struct import pack, pack_into, unpack_from

import pytest

from core.base.errors import Cancelled, UserError
from core.frame.rows_file import read_rows
from core.models.expectancy.groups import GROUPS
from core.storage.cells import survey as survey_module
from core.storage.cells import xlsx as xlsx_module
from core.storage.cells.compound_file import CompoundFile, holding
from core.storage.cells.load import load_sheets, sheets_of
from core.storage.cells.survey import MOST_STRAYS, SMALL_SHEET_CELLS, Survey
from tests.conftest import ROOT
from tests.core.mortality.made_up import q
from tests.core.storage.workbook_files import cells_of, ods, ods_cell, ods_row, xls, xls_record, xlsb, xlsx

FILES = ROOT / "tests" / "fixtures" / "cells"
FAULTS = ["stray-90M.ods", "corner6.xls", "stray-corner.ods", "stray-staledim.xlsx"]
TABLE = cells_of([["age", "qx"], *([age, q(age)] for age in range(60, 101))], top=5, left=3)
every_format = pytest.mark.parametrize("write", [xlsx, xlsb, xls, ods])


def corner_of(write):
    """The last row and the last column."""
    return (65_535, 255) if write is xls else (1_048_575, 16_383)


def filled(sheet):
    return {place: value for place, value in cells_of(sheet.rows).items() if value != ""}


@pytest.mark.parametrize("name", FAULTS)
def test_the_command_gives_the_table_and_names_the_stray(command, name):
    sheet = load_sheets(FILES / name)[0]
    status, output, errors = command("table", FILES / name, "--sheet", sheet.name)
    assert status == 0, errors
    assert "both,100,0.4032," in output
    assert "lies far from the rest, and was left out" in errors


@every_format
@pytest.mark.parametrize("where", ["corner", "far row", "far row and far column", "several", "first column"])
def test_strays_are_left_out_and_the_rest_keep_their_addresses(write, where):
    row, column = corner_of(write)
    places = {
        "corner": [(row, column)],
        "far row": [(row, 4)],
        "far row and far column": [(row, 0), (row - 1, column)],
        "several": [(row // 3, column // 2), (row // 2, 9), (row, column - 1), (row, column)],
        "first column": [(row, 0)],
    }[where]
    (sheet,) = sheets_of(write({"Données & 表": TABLE | dict.fromkeys(places, "note")}))
    assert filled(sheet) == TABLE
    (caveat,) = sheet.caveats
    assert 'sheet "Données & 表"' in caveat


@every_format
def test_a_stray_beside_a_long_sheet_is_left_out(write):
    long = cells_of([[number] for number in range(1500)])
    (sheet,) = sheets_of(write({"S": long | {(2, 255): 1}}))
    assert filled(sheet) == long
    assert sheet.caveats == ('The cell IV3 of sheet "S" lies far from the rest, and was left out.',)


@every_format
def test_each_sheet_answers_for_its_own_strays(write):
    stray = {corner_of(write): 1}
    first, second = sheets_of(write({"First": TABLE, "Only a stray": stray, "Second": TABLE | stray}))
    assert filled(first) == filled(second) == TABLE
    assert (len(first.caveats), len(second.caveats)) == (0, 1)
    with pytest.raises(UserError, match=r"it is empty\. The cell \w+ of"):
        sheets_of(write({"Only a stray": stray}))


@every_format
def test_what_is_cheap_to_keep_is_kept(write):
    near = TABLE | {(3000, 40): "note"}
    (sheet,) = sheets_of(write({"S": near | {corner_of(write): 1}}))
    assert filled(sheet) == near


@every_format
def test_a_far_table_is_never_left_out(write):
    far_table = cells_of([[age, 0.5] for age in range(19)], top=60_000)
    (sheet,) = sheets_of(write({"S": TABLE | far_table}))
    assert (sheet.rows[60_018][:2], sheet.caveats) == ([18, 0.5], ())

    row, column = corner_of(write)
    in_corner = cells_of([[age, 0.5] for age in range(19)], top=row - 18, left=column - 1)
    with pytest.raises(UserError, match=rf'limit of [\d,]+ cells.* "S" reaches (XFD|IV){row + 1}\. Copy'):
        sheets_of(write({"S": TABLE | in_corner}))


@every_format
def test_the_limit_counts_every_sheet(write):
    diagonal = {(100 * step, step): 1 for step in range(100)}
    with pytest.raises(UserError, match=r'limit of 2,500,000 cells for a mostly blank workbook\. The sheet "C"'):
        sheets_of(write(dict.fromkeys("ABCD", diagonal)))


REWRITTEN_XLSX = {
    "stale extent": lambda xml: xml.replace("<sheetData>", '<dimension ref="A1:E47"/><sheetData>'),
    "true extent": lambda xml: xml.replace("<sheetData>", '<dimension ref="A1:XFD1048576"/><sheetData>'),
    "prefixes": lambda xml: re.sub("<(/?)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
    "address last": lambda xml: re.sub(r'<c (r="\w+") (t="\w+")', r"<c \2 \1", xml),
    "single quotes": lambda xml: xml.replace('"', "'"),
    "indented": lambda xml: re.sub("(<c |<v>|<is>|</c>)", r"\n  \1", xml),
    "implied addresses": lambda xml: re.sub(r' r="(E\d+|7|8)"', "", xml),
    "formatted blanks": lambda xml: xml.replace("</row>", '<c r="ZZ9000" s="0"/><c r="ZZ9001"></c></row>'),
}


@pytest.mark.parametrize("style", REWRITTEN_XLSX)
def test_an_xlsx_is_measured_however_it_is_written(monkeypatch, style):
    monkeypatch.setattr(xlsx_module, "_BYTES_AT_ONCE", 500)
    (sheet,) = sheets_of(xlsx({"S": TABLE | {corner_of(xlsx): "note"}}, REWRITTEN_XLSX[style]))
    assert filled(sheet) == TABLE
    assert sheet.caveats == ('The cell XFD1048576 of sheet "S" lies far from the rest, and was left out.',)


def test_repeated_cells_in_an_ods_count_as_often_as_they_stand():
    gap = ods_row(ods_cell(), 900_000)
    (sheet,) = sheets_of(ods({"S": TABLE}, ods_row(ods_cell(7, 2), 2) + gap + ods_row(ods_cell("x", 3), 2)))
    assert filled(sheet) == TABLE | cells_of([[7, 7], [7, 7]], top=47)
    assert "A900050, B900050, C900050 and 3 more" in sheet.caveats[0]
    with pytest.raises(UserError, match="limit of 200 MB"):
        sheets_of(ods({"S": TABLE}, ods_row(ods_cell(0, 1024), 1_048_000)))
    with pytest.raises(UserError, match="mostly blank"):
        sheets_of(ods({"S": TABLE}, ods_row(ods_cell(repeats=49) + ods_cell(0), 60_000)))


@every_format
def test_a_trial_and_rows_of_inputs_are_read_too(command, tmp_path, write):
    stray = {corner_of(write): "note"}
    people = zip(["treated", "control"] * 3, [3, 1, 4, 2, 4, 4], [1, 1, 0, 1, 0, 0], strict=True)
    path = tmp_path / f"book.{write.__name__}"
    path.write_bytes(write({"S": cells_of([["arm", "time_years", "died"], *people]) | stray}))
    status, output, errors = command("run", "projection", "--trial", path, "--years", 0, "--horizon", 4)
    assert (status, "was left out" in errors) == (0, True), errors
    assert round(json.loads(output)["gain_days"]) == 487

    groups = [["group", "share", "treated", "group_hr", "treatment_hr"], ["All", 1, 0, 1, 0.8]]
    path.write_bytes(write({"S": cells_of(groups) | stray}))
    warnings = []
    assert [row["group"] for row in read_rows(path, GROUPS, warnings.append)] == ["All"]
    assert "was left out" in warnings[0]


@pytest.mark.parametrize("seed", range(40))
def test_only_a_few_cells_outside_the_others_are_ever_strays(seed):
    draw = random.Random(seed)
    table = set(cells_of([[1] * draw.randint(2, 20)] * draw.randint(20, 400)))
    scattered = {(int(2 ** draw.uniform(0, 20)), int(2 ** draw.uniform(0, 14))) for _ in range(draw.randint(1, 4))}
    cells = table | scattered
    strays = Survey().strays("S", *zip(*cells, strict=True))
    last_row, last_column = map(max, zip(*(cells - strays), strict=True))
    assert strays <= scattered - table
    assert len(strays) <= MOST_STRAYS
    assert all(row > last_row or column > last_column for row, column in strays)
    assert (last_row + 1) * (last_column + 1) <= SMALL_SHEET_CELLS


def test_too_little_memory_is_a_refusal(monkeypatch):
    monkeypatch.setattr(survey_module, "_BYTES_FOR_EACH_CELL", 10**15)
    with pytest.raises(UserError, match="more memory"):
        sheets_of(ods({"S": TABLE}))


@every_format
def test_the_survey_can_be_cancelled(write):
    def cancel(share):
        raise Cancelled

    with pytest.raises(Cancelled):
        sheets_of(write({"S": TABLE | {corner_of(write): 1}}), cancel)


def test_a_protected_workbook_says_so():
    for content in (xls({"S": TABLE}, xls_record(0x002F, bytes(6))), holding("EncryptedPackage", b"secret")):
        with pytest.raises(UserError, match="password"):
            sheets_of(content)


def test_a_long_stream_comes_back_from_its_container():
    stream = random.Random(0).randbytes(4096 * 1030)
    assert CompoundFile(holding("Book", stream)).stream("BOOK") == stream


def damaged_workbooks():
    """An xls whose sectors run in a circle, and one that declares two thousand million strings."""
    circular = bytearray(xls({"S": TABLE}))
    (table_sector,) = unpack_from("<I", circular, 76)
    pack_into("<I", circular, 4096 * (table_sector + 1), 0)
    return [circular, xls({"S": TABLE}, xls_record(0x00FC, pack("<II", 0, 2_000_000_000)))]


@pytest.mark.skipif(sys.platform != "linux", reason="It uses Linux's limit on memory.")
def test_no_file_aborts_a_process_that_has_little_memory(tmp_path):
    paths = [FILES / name for name in FAULTS]
    for number, content in enumerate(damaged_workbooks()):
        paths.append(tmp_path / f"{number}.xls")
        paths[-1].write_bytes(content)
    script = """
import contextlib, os, pathlib, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_AS, (500_000_000, 500_000_000))
from core.base.errors import UserError
from core.storage.cells.load import load_sheets
for path in sys.argv[1:]:
    with contextlib.suppress(UserError):
        print(len(load_sheets(pathlib.Path(path))[0].rows))
"""
    done = subprocess.run([sys.executable, "-c", script, *paths], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()[: len(FAULTS)]) == (0, ["42"] * len(FAULTS)), done.stderr
