"""The previewed commands, kept age bands, the curve as an editor, and the life table."""

import csv

import numpy as np
import pytest
from PySide6.QtCore import QItemSelectionModel, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.mortality import edits
from core.mortality.bundled import bundled_tables
from core.mortality.library import Library
from core.mortality.table import hazard
from gui.tabs.mortality.bands_dialog import BandsDialog
from tests.core.mortality.test_bands import printed_rates
from tests.gui.conftest import answer, count_colour, fill_in, lay_out, pick, preview

OPENS_ON = "tables"
UK = bundled_tables()["uk-2012"]
MEN = UK.sexes["male"]
CVD = "cardiovascular"
LEFT = Qt.MouseButton.LeftButton
TYPED = {42: 0.0003, 47: 0.0005, 52: 0.0009, 57: 0.0013, 62: 0.0021}


@pytest.fixture
def page(window):
    page = window.tabs.show_table("uk-2012")
    lay_out()
    return page


def table_of(page):
    return Library().entries[page.pane.key].table


def ticked(dialog):
    items = [dialog.numbers.item(row, 0) for row in range(dialog.numbers.rowCount())]
    return [int(item.text()) for item in items if item.checkState() == Qt.CheckState.Checked]


def line_of(view, row):
    return [view.item(row, column).text() for column in range(view.columnCount())]


def steps(page):
    return page.editor.history.activeStack().count()


def use_bands(page):
    dialog = page.pane.type_bands()
    QApplication.clipboard().setText("\n".join(f"{1e5 * rate:.1f}" for rate in printed_rates()))
    dialog.editor.paste()
    dialog.accept()


def test_the_tab_opens_on_adult_ages_and_the_curve_widens_to_the_current_cell(page):
    view = page.curve.view
    assert page.editor.rowAt(1) == 40
    assert (view.x_axis.shown.low, view.x_axis.shown.high) == (30, 110)
    page.editor.go_to((5, 1))
    assert (view.x_axis.shown.low, view.x_axis.shown.high) == (0, 110)
    page.show_table("us-2013")
    assert (page.editor.rowAt(1), view.x_axis.shown.low) == (40, 30)
    page.show_table("uk-2012")
    pick(page.curve.chooser, "Mortality at every age")
    assert view.x_axis.shown.high == 140


@pytest.mark.parametrize("start", ["scaled", "bands"])
def test_interpolate_shows_and_keeps_the_typed_values(page, type_cell, start):
    if start == "bands":
        use_bands(page)
    else:
        page.editor.selectColumn(0)
        preview(page, "Scale", factor=0.9).accept()
    for age, risk in TYPED.items():
        type_cell(page.editor, (age, 0), str(risk))
    before = page.pane.rows
    page.editor.select((42, 0), (62, 0))
    dialog = preview(page, "Interpolate")
    assert ticked(dialog) == list(TYPED)
    assert count_colour(dialog.chart, "green") > 100
    assert table_of(page).sexes["male"] == before
    dialog.accept()
    after = page.pane.rows
    assert edits.changed_places(after, before) == {(age, CVD) for age in range(42, 63) if age not in TYPED}
    assert hazard(after.risks(CVD)[44]) == pytest.approx(hazard(0.0003) ** 0.6 * hazard(0.0005) ** 0.4)
    page.editor.undo()
    assert ticked(preview(page, "Interpolate")) == list(TYPED)


def test_the_kept_ages_are_the_users_to_choose(qtbot, page, type_cell):
    type_cell(page.editor, (47, 0), "0.0005")
    page.editor.select((42, 0), (52, 0))
    dialog = preview(page, "Interpolate")
    numbers = dialog.numbers
    qtbot.mouseClick(numbers.viewport(), LEFT, pos=numbers.visualItemRect(numbers.item(5, 0)).topLeft() + QPoint(9, 9))
    assert ticked(dialog) == [42, 52]
    assert dialog.problem.label.text() == "This replaces what you typed at 47."
    qtbot.keyClick(numbers, Qt.Key.Key_Down)
    qtbot.keyClick(numbers, Qt.Key.Key_Space)
    assert ticked(dialog) == [42, 48, 52]
    shown = line_of(numbers, 5)
    dialog.accept()
    assert shown == ["47", "0.000500", f"{page.pane.rows.risks(CVD)[47]:.6f}"]
    assert page.pane.rows.risks(CVD)[48] == MEN.risks(CVD)[48]
    assert ticked(preview(page, "Interpolate", keep="fifth")) == [42, 47, 52]


def test_interpolating_one_cell_mends_a_slip_from_its_neighbours(page, type_cell):
    type_cell(page.editor, (61, 0), "0.2")
    page.editor.go_to((61, 0))
    preview(page, "Interpolate").accept()
    assert edits.changed_places(page.pane.rows, MEN) == {(61, CVD)}
    assert 0.00197 < page.pane.rows.risks(CVD)[61] < 0.00203


def test_105_per_cent_of_a_column_for_both_sexes_is_one_step(page):
    page.editor.selectColumn(0)
    dialog = preview(page, "Scale", factor=1.05, measure="probability")
    dialog.accept()
    assert "age 134" in dialog.problem.label.text()
    assert "Scale the hazard instead" in dialog.problem.label.text()
    assert "below the first (90)" in fill_in(dialog, first=90, last=80).fields["last"].problem.text()
    fill_in(dialog, measure="hazard", sexes="every", first=0, last=139).accept()
    for sex, rows in table_of(page).sexes.items():
        np.testing.assert_allclose(rows.risks(CVD), 1 - (1 - UK.sexes[sex].risks(CVD)) ** 1.05, rtol=1e-9)
        assert rows.columns["other"] == UK.sexes[sex].columns["other"]
    page.editor.undo()
    assert (table_of(page).sexes, table_of(page).note) == (UK.sexes, UK.note)


def test_scattered_cells_are_the_only_ones_that_change(page):
    page.editor.go_to((50, 0))
    page.editor.selectionModel().select(page.editor.model().index(60, 1), QItemSelectionModel.SelectionFlag.Select)
    preview(page, "Scale", factor=1.5).accept()
    assert edits.changed_places(page.pane.rows, MEN) == {(50, CVD), (60, "other")}
    dialog = preview(page, "Interpolate")
    assert ticked(dialog) == [49, *range(51, 60), 61]
    assert "replaces 2 changed values" in dialog.problem.label.text()


def test_sexes_with_different_ages_are_each_changed_where_they_have_any(window, page):
    uneven = edits.with_rows(UK, "male", edits.with_ages(MEN, 120, 139))
    page.show_table(window.workspace.library.add(uneven))
    dialog = preview(page, "Scale", factor=0.9, sexes="male")
    assert (dialog.numbers.rowCount(), dialog.chart.x_axis.shown.low) == (20, 120)
    assert "no such cells for men" in fill_in(dialog, last=100).problem.label.text()


def test_smoothing_follows_its_slider_and_shows_the_change_in_life_expectancy(page):
    page.editor.select((40, 2), (90, 2))
    dialog = preview(page, "Smooth")
    gentle = line_of(dialog.numbers, 10)
    dialog.fields["span"].slider.setValue(60)
    assert line_of(dialog.numbers, 10) != gentle
    assert count_colour(dialog.chart, "pale") > 100
    change = dialog.made.sexes["male"].life_expectancy(65) - MEN.life_expectancy(65)
    assert line_of(dialog.expectancies, 1)[3] == f"{change:+.2f}".replace("-", "−")
    dialog.reject()
    assert page.pane.key == "uk-2012"
    preview(page, "Smooth").accept()
    assert (np.diff(page.pane.rows.risks()[40:91]) > 0).all()
    assert table_of(page).sexes["female"] == UK.sexes["female"]


def test_an_improved_table_says_what_was_done_to_it(page):
    dialog = preview(page, "Improve", fall=0.015, years=13)
    assert dialog.fields["cohort_age"].isHidden()
    fill_in(dialog, basis="cohort", cohort_age=60)
    assert dialog.expectancies.horizontalHeaderItem(1).text() == "At 60"
    dialog.accept()
    ratios = hazard(table_of(page).sexes["female"].risks()) / hazard(UK.sexes["female"].risks())
    assert ratios[[50, 60, 70]] == pytest.approx([0.985**13, 0.985**13, 0.985**23])
    said = (
        "Adjusted: hazard lowered by 1.5% a year for 13 years, and after that for a cohort then aged 60 "
        "(men and women, all causes, ages 0 to 139)."
    )
    for text in (page.details.toPlainText(), page.exhibit().caption, table_of(page).credit):
        assert said in text


def test_bands_become_the_original_and_are_kept_for_the_copy_and_the_next_launch(page, open_window, type_cell):
    use_bands(page)
    assert page.editor.cells.marks == {}
    assert table_of(page).is_edited
    type_cell(page.editor, (70, 0), "0.005")
    assert set(page.editor.cells.marks) == {(70, 0)}
    later = open_window(on="tables").tabs.show_table(page.pane.key)
    later.library_list.commands["Duplicate"].trigger()
    dialog = later.pane.type_bands()
    assert dialog.editor.cells.rows[18][:2] == ("85+", round(1e5 * printed_rates()[18], 1))
    assert "replace 1 value that you changed" in dialog.problem.label.text()
    dialog.reject()
    later.show_table("uk-2012")
    assert later.pane.type_bands().editor.cells.rows[18][1] is None


def test_a_new_table_from_bands_has_no_marks_and_a_slip_in_them_can_be_mended(window, page, type_cell):
    page.library_list.buttons["New…"].click()
    answer(page, name="Report", sexes="together", columns="all")
    use_bands(page)
    before = page.pane.rows
    dialog = page.pane.type_bands()
    type_cell(dialog.editor, (18, 1), "16000")
    assert dialog.problem.label.text() == ""
    dialog.accept()
    assert edits.changed_places(page.pane.rows, before) == {(85, "all_causes")}
    assert page.editor.cells.marks == {}


def test_bands_leave_an_imported_original_unless_asked(window, page):
    imported = edits.with_rows(UK, "male", edits.with_ages(MEN, 0, 100)).model_copy(update={"name": "Imported"})
    page.show_table(window.workspace.library.add(imported))
    use_bands(page)
    assert Library().entries[page.pane.key].original == imported
    assert not window.findChildren(BandsDialog)[-1].as_original.value()
    page.pane.commands["Make this the original"].trigger()
    assert (page.editor.cells.marks, table_of(page).is_edited) == ({}, True)


@pytest.mark.parametrize("event", ["deleted", "changed"])
def test_a_half_typed_cell_is_dropped_when_another_window_takes_its_place_away(qtbot, window, page, event):
    page.library_list.commands["Duplicate"].trigger()
    key = page.pane.key
    page.editor.setFocus()
    qtbot.keyClick(page.editor, "0")
    qtbot.keyClicks(page.editor.box, ".00")
    other = Library()
    if event == "deleted":
        other.delete(key)
    else:
        entry = other.entries[key]
        shifted = edits.with_rows(entry.table, "male", edits.with_ages(MEN, 1, 140))
        other.put(key, entry.model_copy(update={"table": shifted}))
    window.workspace.library.reload()
    reason = page.editor.refusal.label.text()
    assert page.editor.refusal.isVisible()
    assert event in reason
    assert '"0.00", which you were typing in Age 40, Cardiovascular, was dropped' in reason
    for stroke in ("1", Qt.Key.Key_Return):
        qtbot.keyClick(QApplication.focusWidget(), stroke)
    assert page.commit()
    assert Library().entries == other.entries


def on_curve(page, age, cause):
    return page.beside.dragging.pixel_of(age, page.pane.rows.risks(cause)[age]).toPoint()


def drag(page, start, *points, release=True):
    chart = page.curve.view.viewport()
    QTest.mousePress(chart, LEFT, pos=start)
    for point in points:
        QTest.mouseMove(chart, point)
    if release:
        QTest.mouseRelease(chart, LEFT, pos=(start, *points)[-1])


def test_a_click_goes_to_an_age_and_a_sweep_selects_without_changing_anything(page):
    start = on_curve(page, 85, CVD)
    drag(page, start, start + QPoint(1, 2))
    assert page.pane.selected == {(85, CVD)}
    assert page.editor.viewport().rect().contains(page.editor.visualRect(page.editor.currentIndex()))
    assert page.editor.hasFocus()
    drag(page, on_curve(page, 60, CVD), on_curve(page, 60, CVD) + QPoint(-9, 0), on_curve(page, 50, "other"))
    assert page.pane.selected == {(age, CVD) for age in range(50, 61)}
    assert page.pane.key == "uk-2012"


@pytest.mark.parametrize("view", ["Mortality, log scale", "Mortality, linear scale"])
def test_a_dragged_point_follows_the_pointer_and_is_one_step(page, view):
    pick(page.curve.chooser, view)
    lay_out()
    start = on_curve(page, 100, CVD)
    drag(page, start, start + QPoint(0, 10), start + QPoint(0, 20), release=False)
    lay_out()
    assert abs(on_curve(page, 100, CVD).y() - start.y() - 20) <= 1
    shown = page.editor.cells.rows[100][0]
    assert shown < MEN.risks(CVD)[100]
    assert page.pane.key == "uk-2012"
    QTest.mouseRelease(page.curve.view.viewport(), LEFT, pos=start + QPoint(0, 20))
    assert table_of(page).sexes["male"] == edits.with_values(MEN, {(100, CVD): shown})
    assert steps(page) == 1


def test_a_dragged_range_keeps_its_shape_and_escape_gives_it_up(qtbot, page):
    page.editor.select((60, 2), (80, 2))
    start = on_curve(page, 70, "all_causes")
    drag(page, start, start - QPoint(0, 30), QPoint(start.x(), -500), release=False)
    assert float(page.expectancy.view.item(0, 1).text()) < 70
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Escape)
    QTest.mouseRelease(page.curve.view.viewport(), LEFT, pos=start)
    assert (page.pane.key, page.pane.rows, page.editor.cells.marks) == ("uk-2012", MEN, {})
    drag(page, start, start - QPoint(0, 10), start - QPoint(0, 20))
    ratios = hazard(page.pane.rows.risks()) / hazard(MEN.risks())
    assert ratios[70] > 1.2
    np.testing.assert_allclose(ratios[59:82], [1, *[ratios[70]] * 21, 1])
    page.editor.undo()
    assert page.pane.rows == MEN


def test_the_life_table_follows_each_edit_fits_a_small_window_and_is_exported(
    window, page, type_cell, user, settle, tmp_path
):
    window.resize(910, 490)
    page.expectancy.offer_button.click()
    lay_out()
    view = page.life_table.view
    headers = [view.horizontalHeaderItem(column).text() for column in range(8)]
    assert headers == ["Age", "qx", "mx", "lx", "dx", "Lx", "Tx", "ex"]
    years_left = f"{1e5 * MEN.life_expectancy(0):,.0f}"
    assert line_of(view, 0) == ["0", "0.004740", "0.004751", "100,000", "474", "99,763", years_left, "79.14"]
    assert (view.rowAt(1), view.horizontalScrollBar().maximum(), window.width()) == (40, 0, 910)
    type_cell(page.editor, (0, 1), "0.01")
    assert line_of(view, 1)[3] == "99,000"
    user.path = tmp_path / "life.csv"
    page.life_table.export_wanted.emit("csv")
    settle(window)
    lines = list(csv.DictReader(user.path.read_text("utf-8-sig").splitlines()))
    assert (len(lines), lines[1]["sex"], float(lines[1]["lx"])) == (280, "male", 99_000)
    page.expectancy.offer_button.click()
    assert (page.curve.isVisible(), page.library_list.isVisible(), view.isVisible()) == (True, True, False)
