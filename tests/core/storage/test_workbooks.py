"""Hidden sheets, error cells and formatted cells, in every reader."""

import zipfile

import pytest

from core.base.errors import UserError
from core.frame.rows_file import read_rows
from core.models.expectancy.groups import GROUPS
from core.models.projection.trial.reading import TrialFile
from core.models.projection.trial.source import Mapping
from core.mortality.reading.options import ReadOptions
from core.mortality.reading.reader import TableFile
from core.storage.cells.load import load_sheets
from tests.conftest import ROOT
from tests.core.mortality.made_up import AGES, q, write_xlsx

FILES = ROOT / "tests" / "fixtures" / "cells"
GROUP_HEADER = "group,share,treated,group_hr,treatment_hr"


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
