"""The sheets of a result's workbook."""

import io
import shutil
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from core import models
from core.mortality.bundled import country_table
from gui.export.workbook import workbook_of
from gui.figures.figure import Figure, Sheet
from tests.conftest import ROOT, write_csv
from tests.gui.export.exhibits import pdf_pages, run
from tests.release.replay import TRIAL

SAVED = ROOT / "tests" / "release" / "70a2a0f" / "saved"


def sheets_in(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def sheets_of(exhibit):
    return sheets_in(workbook_of(exhibit).content())


def test_it_opens_on_the_answer_and_holds_every_input():
    result, exhibit = run("screening --discount 0.03 --years 2")
    sheets = sheets_of(exhibit)
    first_name, *other_names = sheets
    first_column = [row[0] for row in sheets["overview"]]
    assert first_name == "overview"
    assert {result.answer.lead, *(f"• {caveat.text}" for caveat in result.caveats)} <= set(first_column)
    assert first_column[-len(other_names) :] == other_names
    assert ["Discount a year", "3%", "discount", 0.03] in sheets["inputs"]
    for name in ("rates", "population", "risk_groups", "parameters"):
        spec = models.load("screening").inputs.specs()[name]
        header, *rows = sheets[f"input-{name}".replace("_", "-")]
        assert (header, len(rows)) == (list(spec.columns), len(spec.published({})))


def test_a_tracing_is_among_the_inputs():
    curves = f"--curve-treated '{SAVED}/treated.csv' --curve-control '{SAVED}/control.csv'"
    files = f"{curves} --at-risk '{SAVED}/at-risk.csv'"
    result, exhibit = run(f"projection {files} --time-unit months --everyone-age 80 --everyone-sex mixed --years 0")
    sheets = sheets_of(exhibit)
    assert sheets["input-curve-control"] == [["time_months", "traced"], *map(list, result.inputs.trial.control)]
    assert len(sheets["input-at-risk"]) == len(result.inputs.trial.at_risk) + 1


def test_respondents_are_not_among_the_inputs(tmp_path):
    (tmp_path / "answers.csv").write_text("chance_percent,choice,age\n10,chance,61\n")
    result, exhibit = run(f"preferences --responses '{tmp_path / 'answers.csv'}'")
    assert len(result.inputs.responses) == 1
    assert [name for name in sheets_of(exhibit) if name.startswith("input-")] == []


@pytest.mark.parametrize("text", ["=1+1", "{=1+1}", "<r>a & b</r>", "https://example.invalid", "007"])
def test_the_overview_keeps_text_as_text_and_numbers_as_numbers(text):
    sheet = Sheet([text] * 5, [["12", text, "−1,234.50", "93.3%", "7.0 months"]])
    exhibit = replace(
        run("preferences")[1],
        answer=[text],
        figures=[Figure("by-chance", text, sheet)],
        numbers={"names": {text: np.array([text])}},
    )
    content = workbook_of(exhibit).content()
    sheets = sheets_in(content)
    assert ["12", text, -1234.5, 0.933, "7.0 months"] in [row[:5] for row in sheets["overview"]]
    assert [row[0] for row in sheets["overview"]].count(text) == 3
    assert sheets["names"] == [[text], [text]]
    assert b"<f" not in zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")


def test_no_export_of_a_run_names_a_folder_and_its_participants_come_with_a_warning(lifegain, tmp_path):
    folder = tmp_path / "Jane Doe"
    folder.mkdir()
    shutil.copy(TRIAL, folder / "trial.csv")
    write_csv(folder / "rates.csv", country_table("jpn-2030").as_columns())
    inputs = ["--trial", folder / "trial.csv", "--table", folder / "rates.csv", "--years", 1, "--simulations", 2]
    outputs = ["--report", folder / "r.pdf", "--workbook", folder / "w.xlsx", "--out", folder / "o", "--format", "svg"]
    done = lifegain("run", "projection", *inputs, *outputs)
    assert "The sheet named lives shows real participants" in done.stderr
    sheets = sheets_in((folder / "w.xlsx").read_bytes())
    assert ("lives" in sheets, "input-table" in sheets) == (True, True)
    texts = [str(sheets), *(path.read_text("utf-8") for path in (folder / "o").iterdir())]
    texts += pdf_pages((folder / "r.pdf").read_bytes())
    assert sum("--trial trial.csv" in text for text in texts) == 2
    assert [text for text in texts if "Jane" in text or tmp_path.name in text] == []
