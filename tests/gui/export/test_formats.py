"""Pictures for a journal, the report and the workbook."""

import json
import re
import shlex
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QLocale
from PySide6.QtGui import QImage
from python_calamine import CalamineWorkbook

from core import models
from core.frame.picture_style import PictureStyle
from core.mortality.bundled import country_table
from core.mortality.reading.options import ReadOptions
from core.mortality.reading.reader import TableFile
from core.storage.workbook_export import MOST_ROWS, Workbook
from gui.editor.clipboard import copied_sheet
from gui.export import printing
from gui.export.files import pictured
from gui.export.picture import Picture
from gui.export.picture_dialog import PictureDialog
from gui.export.report import report_bytes
from gui.figures.figure import Scoreboard
from gui.tabs.mortality import life_table_sheet
from tests.gui.conftest import choose_style, count_colour, export_all, lay_out, pick
from tests.gui.export.exhibits import pdf_pages

CHANGES = {
    "gain": {"sex": "female", "reduction": 0.25, "systolic": 150.5},
    "consultation": {"ten_year_risk": 0.14, "score_name": "My score", "table": country_table("fra-2030")},
    "expectancy": {"hazard_ratio": 0.8, "age": 75},
    "screening": {"discount": 0.03, "baseline": "calibrated"},
    "projection": {"simulations": 3, "scenario": "B"},
    "preferences": {"age_groups": "quartiles"},
}


def has_hairlines(content):
    """Drawing programs differ over a line that keeps its width on the screen."""
    groups = ElementTree.fromstring(content).findall(".//{*}g")
    return any(
        shape.get("vector-effect") == "non-scaling-stroke" for g in groups if g.get("stroke") != "none" for shape in g
    )


def svg_words(content):
    return " ".join("".join(text.itertext()) for text in ElementTree.fromstring(content).findall(".//{*}text"))


@pytest.mark.parametrize("name", ["gain", "consultation", "screening"])
def test_a_vector_file_has_real_text_and_shapes(window, name):
    exhibit = window.tabs.show_model(name).exhibit()
    for figure in pictured(exhibit)[:3]:
        svg, pdf = (
            Picture(figure, "A caption", PictureStyle(kind, 85, has_caption=False)).content() for kind in ("svg", "pdf")
        )
        assert (figure.title.split()[0] in svg_words(svg), "A caption" in svg_words(svg)) == (True, False)
        assert (b'width="85mm"' in svg, b"<image" in svg, has_hairlines(svg)) == (True, False, False)
        assert (b"/FontFile" in pdf, b"/Subtype /Image" in pdf, b"/MediaBox [0 0 241" in pdf) == (True, False, True)


@pytest.mark.parametrize("width", [50, 85, 130, 190.5, 254])
def test_type_stays_legible_at_any_width(tab, width):
    picture = Picture(tab.exhibit().figures[1], "", PictureStyle(width_mm=width))
    assert (picture.type_points > 6.98, picture.image().width()) == (True, round(width / 25.4 * 300))


def test_the_dialog_previews_and_remembers_and_a_typed_suffix_wins(window, tab, user, settle, tmp_path):
    card = tab.board.cards["By age"]
    user.path = tmp_path / "pbc.svg"
    card.export_wanted.emit("picture")
    dialog = window.findChild(PictureDialog)
    pick(dialog.fits.list, "One column")
    lay_out()
    assert (count_colour(dialog.preview, "blue") > 100, dialog.size_note.text()[:6]) == (True, "85 by ")
    choose_style(window, width_mm=5)
    assert dialog.fields["width_mm"].problem.isVisible()
    choose_style(window, width_mm=85, has_caption=False)
    settle(window)
    assert [path.name for path in tmp_path.glob("pbc*")] == ["pbc.svg"]
    user.path = tmp_path / "all"
    export_all(window, format="pdf")
    settle(window)
    assert b"/MediaBox [0 0 241" in (user.path / "grid.pdf").read_bytes()
    user.path = tmp_path / "plain"
    card.export_wanted.emit("png")
    settle(window)
    assert QImage(str(tmp_path / "plain.png")).width() == 2250


def test_export_all_draws_the_views_that_were_chosen(window, user, settle, tmp_path):
    tab = window.tabs.show_model("screening")
    user.path = tmp_path
    lay_out()
    choices = tab.board.cards["Health gained"].choices.lists["Outcome"]
    pick(choices, choices.itemText(2))
    tab.board.chooser.setCurrentIndex(1)
    export_all(window, format="svg", has_caption=False)
    settle(window)
    assert choices.itemText(2).casefold() in svg_words((tmp_path / "outcomes.svg").read_bytes()).casefold()


@pytest.mark.parametrize("name", models.TITLES)
def test_a_report_has_everything_and_its_command_gives_the_same_result(window, user, settle, command, tmp_path, name):
    tab = window.tabs.show_model(name)
    tab.form.set_values(CHANGES[name])
    settle(window)
    exhibit = tab.exhibit()
    result = tab.calculation.result
    user.path = tmp_path / "report.odt"
    window.workspace.exporter.save_report(exhibit)
    settle(window)
    with zipfile.ZipFile(user.path) as odt:
        text = " ".join(" ".join(ElementTree.fromstring(odt.read("content.xml")).itertext()).split())
        assert b'fo:keep-with-next="always"' in odt.read("content.xml")
        assert sum(member.startswith("Pictures/") for member in odt.namelist()) == len(pictured(exhibit))
    wanted = [result.answer.lead, *(caveat.text for caveat in result.caveats), tab.model.method, tab.model.source]
    wanted += [figure.title for figure in exhibit.figures if isinstance(figure.content, Scoreboard)]
    assert [words for words in (*wanted, exhibit.inputs[-1][1]) if words not in text] == []
    assert exhibit.how_to_repeat[-1][:60] in text
    assert b"/Subtype /Image" not in report_bytes(exhibit, ".pdf")
    again = json.loads(command(*shlex.split(exhibit.how_to_repeat[-1])[1:])[1])
    assert json.loads(json.dumps(result.to_json())).items() <= again.items()


def test_inputs_that_no_flag_can_spell_are_listed_and_need_the_study(window, type_cell, settle, user, tmp_path):
    tab = window.tabs.show_model("expectancy")
    tab.open_rows("groups")
    type_cell(tab.editor, (0, 0), "<b>Mine</b>")
    settle(window)
    exhibit = tab.exhibit()
    assert exhibit.how_to_repeat[-1] == "lifegain run expectancy --study study.lifegain"
    assert exhibit.edited_rows["Risk groups"].rows[0][0] == "<b>Mine</b>"

    user.path = tmp_path / "Jane.lifegain"
    window.study.save()
    assert tab.exhibit().how_to_repeat[-1].endswith("--study Jane.lifegain")
    window.tabs.show_model("gain").form.set_values({"start_age": 61})
    settle(window)
    window.study.save()
    assert "Jane" not in " ".join(tab.exhibit().about)


def test_the_tables_tab_prints_its_report_too(window, user, settle, tmp_path, monkeypatch):
    monkeypatch.setattr(printing, "has_printer", lambda: False)
    user.path = tmp_path / "table.pdf"
    user.choices = ["Save as PDF…"]
    window.workspace.exporter.print_report(window.tabs.show_table("us-2013").exhibit())
    settle(window)
    lines = "".join(pdf_pages(user.path.read_bytes())).splitlines()
    for sex in ("male", "female"):
        life_table = life_table_sheet.sheet(window.workspace.library.entries["us-2013"].table.sexes[sex])
        assert [row for row in life_table.rows if " ".join(row) not in lines] == []


def test_the_flags_write_pictures_a_report_and_a_workbook(lifegain, tmp_path):
    flags = "--out o --format svg --width 85 --no-caption --report r.pdf --workbook w.xlsx"
    done = lifegain("run", "consultation", "--statin", "atorvastatin-20", *flags.split())
    assert done.returncode == 0, done.stderr
    assert "validated" not in svg_words((tmp_path / "o" / "options.svg").read_bytes())
    assert len(re.findall(rb"/Type /Page\n", (tmp_path / "r.pdf").read_bytes())) > 1
    book = CalamineWorkbook.from_path(tmp_path / "w.xlsx")
    header, first, *_ = book.get_sheet_by_name("options").to_python()
    assert first[header.index("mean_gain_days")] == json.loads(done.stdout)["together"]["mean_gain_days"]
    others = {"overview", "inputs", "input-table", "about"}
    assert set(book.sheet_names) == {path.stem for path in (tmp_path / "o").glob("*.csv")} | others


@pytest.mark.parametrize("flags", ["--report r.docx", "--workbook w.csv", "--width 5", "--format gif"])
def test_a_bad_export_flag_is_refused_by_name(lifegain, flags):
    done = lifegain("run", "gain", *flags.split())
    assert (done.returncode, flags.split()[0] in done.stderr) == (2, True)


def test_a_workbook_keeps_text_as_text_and_says_what_it_leaves_out(tmp_path):
    texts = ["=1+1", "https://example.invalid", "007"]
    book = Workbook(
        {"a/b": {"name": np.array(texts), "x": np.array([np.nan, 1, np.inf])}, "big": {"x": np.zeros(MOST_ROWS + 1)}}
    )
    (tmp_path / "w.xlsx").write_bytes(book.content())
    read = CalamineWorkbook.from_path(tmp_path / "w.xlsx")
    assert read.get_sheet_by_name("a-b").to_python()[1:] == [[texts[0], ""], [texts[1], 1], [texts[2], "inf"]]
    assert "leaves out big" in read.get_sheet_by_name("about").to_python()[0][0]
    assert b"<f>" not in zipfile.ZipFile(tmp_path / "w.xlsx").read("xl/worksheets/sheet1.xml")


def test_a_mortality_table_reads_back_unchanged_from_a_workbook(window, user, settle, tmp_path):
    page = window.tabs.show_table(window.workspace.library.bring("jpn-2030"))
    for user.path, save in (
        (tmp_path / "one.xlsx", page.library_list.commands["Export…"].trigger),
        (tmp_path / "all.xlsx", lambda: window.workspace.exporter.save_workbook(page.exhibit())),
    ):
        save()
        settle(window)
        assert TableFile.open(user.path).read(ReadOptions()).table.sexes == country_table("jpn-2030").sexes
    assert "life-table" in CalamineWorkbook.from_path(tmp_path / "all.xlsx").sheet_names


def test_copied_numbers_are_numbers_in_a_german_spreadsheet():
    usual = QLocale()
    try:
        QLocale.setDefault(QLocale("de_DE"))
        text = copied_sheet(
            ["", "1.5"], [["2.5", "6,221", "3.790", "−83.9", "93.3%", "1.2e-05", "–", "=x", "7.0 months"]]
        )
    finally:
        QLocale.setDefault(usual)
    assert text == "\t1.5\n2.5\t6221\t3,790\t-83,9\t93,3%\t1,2e-05\t\t'=x\t7,0 months"


def test_a_cancel_that_comes_after_the_files_are_saved_is_not_believed(qtbot, window, tmp_path):
    exporter = window.workspace.exporter
    path = tmp_path / "a.txt"
    exporter.write({path: b"saved"})
    (job,) = (job for job in window.workspace.pool.running if job.writes)
    assert job.done.wait(10)
    job.cancel()
    with qtbot.waitSignal(exporter.said) as said:
        pass
    assert said.args == [f"Saved {path}"]
