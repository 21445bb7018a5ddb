"""Files of input rows, with risk groups as the example."""

import json

import pytest

from core.base.errors import UserError
from core.frame.rows_file import read_rows
from core.models.expectancy.groups import GROUPS, published_groups
from tests.conftest import write_csv
from tests.core.mortality.made_up import write_xlsx

HEADER = "group,share,treated,group_hr,treatment_hr"
ROW = {
    **dict.fromkeys(GROUPS.columns),
    "group": "Zoë",
    "share": 1.0,
    "treated": 0.25,
    "group_hr": 1.125,
    "treatment_hr": 0.8,
}


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "groups.csv").write_text(text, encoding=encoding)
    return read_rows(tmp_path / "groups.csv", GROUPS, print)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (f"{HEADER}\nZoë,1,0.25,1.125,0.8\n", "utf-8-sig"),
        ("My groups\n\nRisk group;Treatment HR;Share;Treated now;Group HR\nZoë;0,8;1;25%;1,125\n;;;;\n", "cp1252"),
    ],
)
def test_reads_by_header(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding) == (ROW,)


def test_reads_a_workbook_and_warns_of_a_column_it_does_not_use(tmp_path):
    write_xlsx(
        tmp_path / "g.xlsx",
        {"Notes": [["Hello"]], "Groups": [[*HEADER.split(","), "treatment_lo"], ["Zoë", 1, 0.25, 1.125, 0.8, 0.7]]},
    )
    warnings = []
    assert read_rows(tmp_path / "g.xlsx", GROUPS, warnings.append) == (ROW,)
    assert ["treatment_lo" in text for text in warnings] == [True]


def test_an_export_reads_back_unchanged(tmp_path):
    rows = (*published_groups("male", 3, 75), {**ROW, "group": "=SUM(1)"})
    write_csv(tmp_path / "g.csv", GROUPS.as_columns(rows))
    assert read_rows(tmp_path / "g.csv", GROUPS, print) == rows


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("group,share\nA,1\n", 'no column "treated"'),
        (f"{HEADER}\n", "1 to 20 rows"),
        (f"{HEADER}\nA,1,0,1,0.8\nB,1,0,1,-2\n", r'row 3, column E \(treatment_hr\): "-2"'),
        (f"{HEADER}\nA,1,0,1,0.8\nB,1,0,1,0,8\n", "row 3 has more cells"),
        (f"{HEADER}\nA,1,0,1,0.8\nTotal,1,0,1,0.8\n", "row 3.*sum the others"),
        (f"{HEADER},share\nA,1,0,1,0.8,2\n", "two columns"),
    ],
)
def test_refusals_name_the_place(tmp_path, text, words):
    with pytest.raises(UserError, match=f"groups.csv: .*{words}"):
        read(tmp_path, text)


def test_the_command_line_takes_groups_and_a_study_keeps_them(command, tmp_path):
    (tmp_path / "g.csv").write_text(f"{HEADER}\nA,1,0,1,0.8\n")
    first = command("run", "expectancy", "--groups", "g.csv", "--save", "s.lifegain")
    assert json.loads(first[1])["groups"][0]["name"] == "A"
    assert command("run", "expectancy", "--study", "s.lifegain") == first
    one_ratio = json.loads(command("run", "expectancy", "--study", "s.lifegain", "--hazard-ratio", "0.8")[1])
    assert one_ratio["population"] == json.loads(first[1])["population"]
    command("run", "expectancy", "--hazard-ratio", "0.5", "--save", "one.lifegain")
    assert command("run", "expectancy", "--study", "one.lifegain", "--groups", "g.csv") == first
    status, _, errors = command("run", "expectancy", "--groups", "g.csv", "--hazard-ratio", "0.8")
    assert (status, "--groups and --hazard-ratio" in errors) == (2, True)
