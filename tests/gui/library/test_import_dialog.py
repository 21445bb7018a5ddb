"""The preview can answer each of the reader's questions, and lets the user point at the cells."""

import re

import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel

from core.mortality.reading.ranges import Cells
from gui.library.import_dialog import ImportDialog
from tests.conftest import ROOT
from tests.core.mortality.made_up import AGES, ex, lines, m, q
from tests.gui.conftest import count_colour, lay_out, pick, pixels

OPENS_ON = "tables"
FILES = ROOT / "tests" / "fixtures" / "tables"


@pytest.mark.parametrize(
    ("name", "steps", "risk"),
    [
        (
            "central_place_mort_rate.csv",
            [("3 tables", "choice", "Northland"), ("or death rates", "values", "Death rates (m)")],
            0.026035087,
        ),
        ("label_names_one_sex.csv", [("2 tables", "choice", "AA_83")], 0.02184),
        ("total_row_as_header.csv", [("2 tables", "choice", "000-999 · 1999")], 0.038779),
    ],
)
def test_the_lists_answer_the_questions(qtbot, window, name, steps, risk):
    kept = []
    dialog = ImportDialog.of_file(window, window.workspace.library.pool, FILES / name, kept.append)
    for question, option, answer in steps:
        qtbot.waitUntil(lambda question=question: question in dialog.problem.label.text())
        assert "--" not in dialog.problem.label.text()
        pick({"choice": dialog.choice, **dialog.lists}[option], answer)
    qtbot.waitUntil(dialog.accept_button.isEnabled)
    assert "Place or group" in dialog.account.toPlainText()
    dialog.accept()
    assert kept[0].sexes["male"].risks_at(70) == pytest.approx(risk, rel=1e-3)


@pytest.fixture
def opened(window, settle):
    """Opens the dialog on a file. What is imported goes into the dialog's `kept`."""

    def open_dialog(path):
        kept = []
        dialog = ImportDialog.of_file(window, window.workspace.library.pool, path, kept.append)
        dialog.kept = kept
        settle(window)
        lay_out()
        return dialog

    return open_dialog


def select(dialog, text):
    model = dialog.cells.model()
    ((top, left, bottom, right),) = Cells.parse(text).ranges
    dialog.cells.setCurrentIndex(model.index(top, left))
    block = QItemSelection(model.index(top, left), model.index(bottom, right))
    dialog.cells.selectionModel().select(block, QItemSelectionModel.SelectionFlag.ClearAndSelect)


@pytest.fixture
def point(window, settle):
    def press(dialog, cells, text):
        select(dialog, cells)
        more = {action.text(): action.trigger for action in dialog.pane.more_menu.actions()}
        (more.get(text) or dialog.pane.buttons[text].click)()
        settle(window)

    return press


def test_what_was_found_is_tinted_and_named(opened):
    dialog = opened(FILES / "second_age_column.csv")
    marks = dialog.cells.marks
    assert [marks[place][1] for place in ((1, 0), (1, 5), (2, 5))] == ["Age", "Men", "Women"]
    assert (0, 5) not in marks
    assert 'Men: F2:F202 where B is "male".' in dialog.pane.summary.whole
    shown = pixels(dialog.cells.viewport())
    men, women, plain = (dialog.cells.visualRect(dialog.cells.model().index(*at)) for at in ((1, 5), (2, 5), (1, 3)))
    blueness = [shown[box.top() + 2, box.right() - 2] @ (-1, 0, 1) for box in (men, women, plain)]
    assert blueness[1] < blueness[2] < blueness[0]


def test_a_refused_file_is_read_by_pointing_and_the_curve_follows(opened, point, tmp_path):
    rows = [f"x,{age},{m(age) * 1000},{m(age, 'female') * 1000},{m(age) * 300}" for age in AGES]
    (tmp_path / "cancer.csv").write_text(lines("note,Age,Lung cancer,Skin cancer,Suicide", rows))
    dialog = opened(tmp_path / "cancer.csv")
    assert "point at the cells" in dialog.problem.label.text()
    assert (dialog.accept_button.isEnabled(), dialog.chart.isVisible()) == (False, False)
    lay_out()
    cells_top = dialog.cells.mapTo(dialog, dialog.cells.rect().topLeft())
    point(dialog, "B2:B102", "Ages")
    assert dialog.problem.label.text().startswith("Select the ages")
    assert dialog.cells.marks[1, 1][1] == "Age"
    pick(dialog.lists["values"], "Death rates (m)")
    point(dialog, "C1:C102", "Men")
    shown = re.fullmatch(r"Life expectancy at 0: men (.*) years\.", dialog.expectancy.whole)
    assert float(shown[1]) == pytest.approx(ex(0), abs=0.1)
    point(dialog, "D2:D102", "Women")
    lay_out()
    assert min(count_colour(dialog.chart, colour) for colour in ("blue", "orange")) > 50
    assert dialog.cells.mapTo(dialog, dialog.cells.rect().topLeft()) == cells_top
    dialog.accept()
    assert dialog.kept[0].sexes["female"].risks_at(70) == pytest.approx(q(70, "female"))


def test_pointing_starts_from_what_was_found_and_can_go_back_to_it(opened, point, tmp_path):
    rows = [f"{age},{q(age)},{q(age, 'female')},{q(age) / 3}" for age in AGES]
    (tmp_path / "swapped.csv").write_text(lines("age,Women qx,Men qx,x", rows))
    dialog = opened(tmp_path / "swapped.csv")
    point(dialog, "B2:B102", "Men")
    assert list(dialog.attempt.reading.table.sexes) == ["male"]
    point(dialog, "C2:C102", "Women")
    point(dialog, "D2:D102", "Cardiovascular values for men")
    assert "no cardiovascular figures for women" in dialog.problem.label.text()
    point(dialog, "A1", "Go back to what was found")
    assert dialog.attempt.reading.table.sexes["female"].risks_at(70) == pytest.approx(q(70))


def test_the_rows_of_a_long_file_are_kept_by_their_values(opened, point, tmp_path):
    cases = [(year, code, sex) for year in (2018, 2019) for code, sex in ((1, "male"), (2, "female"))]
    rows = [f"{year},{code},{age},{q(age, sex) * (2020 - year)}" for age in AGES for year, code, sex in cases]
    (tmp_path / "long.csv").write_text(lines("y,g,age,v", rows))
    dialog = opened(tmp_path / "long.csv")
    for cells, text in [("C2:C405", "Ages"), ("D2:D405", "Men"), ("D2:D405", "Women")]:
        point(dialog, cells, text)
    assert "pointed at twice" in dialog.problem.label.text()
    point(dialog, "B2", "Keep only such rows for men")
    point(dialog, "B3", "Keep only such rows for women")
    point(dialog, "A2", "Keep only the rows with this cell's value")
    point(dialog, "A4", "Keep only the rows with this cell's value")
    table = dialog.attempt.reading.table
    assert [table.sexes[sex].risks_at(70) for sex in ("male", "female")] == pytest.approx([q(70), q(70, "female")])


def test_no_more_than_a_screenful_is_offered_and_a_word_finds_the_rest(qtbot, window, opened, settle, tmp_path):
    rows = [
        f"Town {chr(65 + number // 26)}{chr(97 + number % 26)},{age},{q(age)}" for number in range(40) for age in AGES
    ]
    (tmp_path / "towns.csv").write_text(lines("place,age,qx", rows))
    dialog = opened(tmp_path / "towns.csv")
    assert (dialog.choice.count(), "more than 20 tables" in dialog.problem.label.text()) == (20, True)
    qtbot.keyClicks(dialog.search, "town bm")
    settle(window)
    assert '"Town Bm"' in dialog.account.toPlainText()


def test_the_dialog_fits_a_small_screen(window, opened):
    window.resize(910, 490)
    dialog = opened(FILES / "second_age_column.csv")
    assert (dialog.width() <= 910, dialog.height() <= 490, dialog.cells.height() > 150) == (True, True, True)
