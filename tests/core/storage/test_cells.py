"""Opening a file as cells: its separator, the limits on its size, and the formats that are refused."""

import json

import pytest

from core.base.errors import UserError
from core.storage.cells.limits import MOST_COLUMNS, MOST_ROWS
from core.storage.cells.load import load_sheets, sheets_of
from tests.conftest import ROOT
from tests.core.mortality.made_up import write_xlsx

FILES = ROOT / "tests" / "fixtures" / "cells"


@pytest.mark.parametrize(
    ("name", "horizon", "days"), [("point-thousands.csv", 4, 412.875), ("hidden-sheet.xlsx", 2, 206.4375)]
)
def test_a_trials_gain(command, name, horizon, days):
    status, output, errors = command("run", "projection", "--trial", FILES / name, "--years", 0, "--horizon", horizon)
    assert status == 0, errors
    assert json.loads(output)["gain_days"] == pytest.approx(days)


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


def test_a_sheet_that_spans_too_many_cells_is_refused(tmp_path):
    write_xlsx(tmp_path / "t.xlsx", {"Data": [[1] * 4000, *[[1]] * 9000]})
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
