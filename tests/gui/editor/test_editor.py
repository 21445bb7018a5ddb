"""The table editor, as it is used in the Mortality tables tab."""

import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QLocale, Qt
from PySide6.QtWidgets import QApplication, QLineEdit

from core.mortality.bundled import bundled_tables
from core.mortality.library import Library
from tests.gui.conftest import answer, count_colour, fill_in, lay_out, pick, preview

OPENS_ON = "tables"
Key = Qt.Key
CONTROL = Qt.KeyboardModifier.ControlModifier
UK = bundled_tables()["uk-2012"]


@pytest.fixture
def page(window):
    page = window.tabs.show_table("uk-2012")
    page.editor.go_to((60, 0))
    return page


@pytest.fixture
def press(qtbot):
    def press_keys(*keys, modifier=Qt.KeyboardModifier.NoModifier):
        for key in keys:
            for one in key if isinstance(key, str) else [key]:
                qtbot.keyClick(QApplication.focusWidget(), one, modifier)

    return press_keys


def value(page, age, cause="cardiovascular"):
    return page.pane.rows.columns[cause][age - page.pane.rows.first_age]


def where(page):
    return page.editor.currentIndex().row(), page.editor.currentIndex().column()


def select(page, first, last):
    model = page.editor.model()
    block = QItemSelection(model.index(*first), model.index(*last))
    page.editor.selectionModel().select(block, QItemSelectionModel.SelectionFlag.ClearAndSelect)


def test_typing_with_a_spreadsheets_keys_goes_to_a_stored_copy(window, page, press):
    press("0.002", Key.Key_Tab, "0,008", Key.Key_Tab, "0.0021", Key.Key_Return, "0.0022", Key.Key_Right)
    typed = [value(page, 60), value(page, 60, "other"), value(page, 61), value(page, 62)]
    assert typed == [0.002, 0.008, 0.0021, 0.0022]
    assert where(page) == (62, 1)
    later = Library()
    assert later.entries["uk-2012"].table == UK
    assert later.entries[later.key_named("uk-2012 (edited)")].table.sexes["male"] == page.pane.rows
    assert set(page.editor.cells.marks) == {(60, 0), (60, 1), (61, 0), (62, 0)}
    press(*[Key.Key_Z] * 4, modifier=CONTROL)
    assert page.pane.rows == UK.sexes["male"]
    page.editor.redo()
    assert (value(page, 60), value(page, 61)) == (0.002, 0.00203)


@pytest.mark.parametrize("text", ["1.3", "-0.1", "nan", "abc"])
def test_a_bad_value_stays_in_its_cell_with_the_reason(qtbot, window, page, press, text):
    press(text, Key.Key_Return)
    qtbot.mouseClick(page.editor.viewport(), Qt.MouseButton.LeftButton)
    page.pane.sexes.setCurrentIndex(1)
    page.library_list.list.setCurrentRow(1)
    assert (page.editor.box.text(), where(page), page.pane.sex, page.pane.key) == (text, (60, 0), "male", "uk-2012")
    assert "probability from 0 to 1" in page.editor.refusal.label.text()
    assert page.editor.refusal.isVisible()
    assert not window.close()
    page.editor.box.setFocus()
    press(*[Key.Key_Backspace] * 4, "0.003", Key.Key_Return)
    assert (value(page, 60), page.editor.box, page.editor.refusal.isVisible()) == (0.003, None, False)


def test_escape_brings_back_the_old_value(page, press):
    press("7", Key.Key_Return, Key.Key_Escape)
    assert (page.editor.box, page.pane.key) == (None, "uk-2012")


@pytest.mark.parametrize(("unit", "typed"), [(0, "0.0007"), (1, "0.07"), (2, "0.7"), (3, "70")])
def test_units_lose_no_precision(page, press, unit, typed):
    press("0.0012345678901234567", Key.Key_Return)
    page.pane.units.setCurrentIndex(unit)
    page.pane.units.activated.emit(unit)
    before = page.pane.rows
    steps = page.editor.history.activeStack().count()
    press(Key.Key_Up, Key.Key_F2, Key.Key_Return)
    page.editor.selectAll()
    press(Key.Key_C, Key.Key_V, modifier=CONTROL)
    assert (page.pane.rows, page.editor.history.activeStack().count()) == (before, steps)
    page.editor.go_to((50, 0))
    press(typed, Key.Key_Return)
    assert value(page, 50) == 0.0007


@pytest.mark.parametrize(
    "text", ["0.002\t0.008\r\n0.003\t0.009\r\n", "0,002\t0,008\n0,003\t9E-03", "0.2%\t0.8%\n0.3%\t0.9%"]
)
def test_a_paste_is_one_step(qapp, page, press, text):
    qapp.clipboard().setText(text)
    press(Key.Key_V, modifier=CONTROL)
    pasted = [value(page, age, cause) for age in (60, 61) for cause in page.pane.rows.columns]
    assert pasted == [0.002, 0.008, 0.003, 0.009]
    page.editor.undo()
    assert page.pane.rows == UK.sexes["male"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0.1\t0.1\n0.1\tx", 'Age 61, Other (row 2, column 2 of the clipboard): "x"'),
        ("n/a\n0.1\n0.1", "Age 60, Cardiovascular"),
        ("0\t0\t0\t0", "1 too many"),
        ("Age\tOther\n60\t0.1\nsixty-one\t0.1", "is not an age"),
        ("0.1\n" * 100, "150"),
        ("", "no cells"),
    ],
    ids=range(6),
)
def test_a_bad_paste_changes_nothing_and_names_the_cell(qapp, page, text, words):
    qapp.clipboard().setText(text)
    page.editor.paste()
    assert words in page.editor.refusal.label.text()
    assert page.pane.key == "uk-2012"


def test_copying_uses_the_local_decimal_mark(qapp, page):
    select(page, (60, 0), (61, 1))
    usual = QLocale()
    try:
        QLocale.setDefault(QLocale("de_DE"))
        page.editor.copy()
    finally:
        QLocale.setDefault(usual)
    assert qapp.clipboard().text() == "0,00197\t0,00767\n0,00203\t0,00791\n"


def test_commands_on_a_selection(page, press):
    select(page, (60, 0), (62, 0))
    press(Key.Key_D, modifier=CONTROL)
    assert [value(page, age) for age in (60, 61, 62, 63)] == [0.00197, 0.00197, 0.00197, 0.00198]
    dialog = preview(page, "Scale", factor=1000, measure="probability")
    assert "at most 1" in dialog.problem.label.text()
    fill_in(dialog, factor=2).accept()
    assert value(page, 62) == 0.00394
    preview(page, "Interpolate", first=59, last=63, keep="ends").accept()
    assert 0.0013 < value(page, 60) < value(page, 61) < value(page, 62) < 0.00198
    page.pane.commands["Restore the original"].trigger()
    assert (page.pane.rows, page.editor.cells.marks) == (UK.sexes["male"], {})
    assert "Adjusted" not in page.details.toPlainText()


def test_adding_and_removing_ages(qapp, page):
    page.pane.commands["Add or remove ages…"].trigger()
    answer(page, first=40, last=90)
    select(page, (49, 0), (50, 0))
    page.pane.commands["Remove these ages"].trigger()
    page.editor.go_to((48, 0))
    qapp.clipboard().setText("0.03\t0.1\n0.04\t0.12\n0.05\t0.14")
    page.editor.paste()
    row_names = page.editor.cells.row_names
    assert (row_names[0], row_names[-1]) == ("Age 40", "Age 90")
    assert value(page, 90) == 0.05
    for _ in range(3):
        page.editor.undo()
    assert page.pane.rows == UK.sexes["male"]


def test_a_slip_is_flagged_but_allowed_and_the_figures_follow(window, page, press, settle):
    gain = window.tabs.model_tab("gain")
    expectancy = page.expectancy.view
    assert count_colour(page.curve.view, "green") > 10
    press("0.02", Key.Key_Return)
    settle(window)
    assert page.editor.cells.marks[60, 0].doubtful
    assert "age 60" in page.pane.caveats.label.text()
    assert count_colour(page.editor, "warning_fill") > 500
    assert page.curve.legend.keys[0].label == "Original"
    assert float(expectancy.item(0, 2).text()) < float(expectancy.item(1, 2).text()) == 31.17
    assert gain.calculation.result.inputs.mortality == page.pane.rows
    assert "age 60" in gain.view.caveats.label.whole


def test_saving_takes_in_the_cell_being_typed(window, page, press, user, tmp_path):
    user.path = tmp_path / "s.lifegain"
    press("0.0054321")
    assert window.study.save()
    assert "0.0054321" in user.path.read_text()
    assert not any(box.isVisible() for box in page.editor.findChildren(QLineEdit))


def test_switching_units_stores_and_closes_the_open_cell(page, press):
    press("0.003")
    pick(page.pane.units, "Per cent")
    assert not any(box.isVisible() for box in page.editor.findChildren(QLineEdit))
    assert value(page, 60) == 0.003
    press(Key.Key_F2, "5", Key.Key_Return)
    assert value(page, 60) == 0.0035
    press(Key.Key_Z, Key.Key_Y, modifier=CONTROL)
    assert value(page, 60) == 0.0035


def test_typing_in_a_question_replaces_its_suggestion(qtbot, window, page, press):
    page.pane.commands["Scale…"].trigger()
    qtbot.waitUntil(lambda: isinstance(QApplication.focusWidget(), QLineEdit))
    press("2", Key.Key_Return)
    assert value(page, 60) == pytest.approx(1 - (1 - 0.00197) ** 2)


def test_the_tab_fits_a_small_screen(qtbot, window, page):
    window.resize(910, 490)
    qtbot.wait(50)
    lay_out()
    assert (window.width(), window.height()) == (910, 490)
