"""Typing a table from a report, pasting by age, comparing, and the end of a table."""

import csv

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from core.mortality import edits
from core.mortality.bundled import bundled_tables
from core.mortality.library import Library
from core.mortality.reading.typed import USUAL_BANDS
from core.mortality.table import hazard
from gui.base.folding import Unfolded
from gui.library.import_dialog import ImportDialog
from gui.tabs.mortality.bands_dialog import BandsDialog
from tests.core.mortality.test_bands import US, printed_rates
from tests.gui.conftest import answer, count_colour, export_all, lay_out, pick, preview

OPENS_ON = "tables"
UK = bundled_tables()["uk-2012"]


@pytest.fixture
def new(window):
    page = window.tabs.show_table("uk-2012")
    page.library_list.buttons["New…"].click()
    answer(page, name="Report")
    return page


def paste(editor, text):
    QApplication.clipboard().setText(text)
    editor.paste()


def expectancies(page):
    lay_out()
    return [page.expectancy.view.item(0, column).text() for column in range(1, page.expectancy.view.columnCount())]


def test_a_new_table_is_kept_and_looks_unfinished_and_no_model_runs_on_it(window, new, type_cell):
    assert (expectancies(new), new.editor.cells.rows[50]) == (["–"] * 4, [None] * 3)
    assert new.pane.caveats.label.text().startswith("Unfinished")
    type_cell(new.editor, (42, 1), "0.002")
    stored = Library().entries[new.pane.key].table
    assert (stored.sexes["male"].columns["other"][41:43], stored.is_finished) == ((None, 0.002), False)
    tab = window.tabs.show_model("gain")
    pick(tab.form.fields["table"].list, "Report (unfinished)")
    assert ("unfinished" in tab.view.stale.label.text(), tab.calculation.is_current) == (True, False)


def test_bands_are_typed_as_printed(qtbot, window, new):
    new.pane.caveats.buttons[0].click()
    dialog = window.findChild(BandsDialog)
    qtbot.waitUntil(dialog.editor.hasFocus)
    for rate in printed_rates():
        for letter in f"{1e5 * rate:.1f}":
            qtbot.keyClick(QApplication.focusWidget(), letter)
        qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    assert (dialog.isVisible(), count_colour(dialog.chart, "blue") > 200) == (True, True)
    pick(dialog.fields["per"].list, "Per 1,000")
    assert ("Check the unit" in dialog.problem.label.text(), dialog.accept_button.isEnabled()) == (True, False)
    pick(dialog.fields["per"].list, "Per 100,000")
    dialog.reject()
    new.pane.type_bands().accept()
    assert float(expectancies(new)[0]) == pytest.approx(US.life_expectancy(0), abs=0.01)
    assert (new.editor.cells.row_names[-1], "202 for women" in new.pane.caveats.label.text()) == ("Age 85+", True)


def test_pasted_bands_open_the_same_dialog(window, new):
    lines = (
        f"{band}\t{6e4 * rate:.1f}\t{1e5 * rate:,.1f}" for band, rate in zip(USUAL_BANDS, printed_rates(), strict=True)
    )
    paste(new.editor, "Age group\tFemales\tMales\n" + "\n".join(lines))
    window.findChild(BandsDialog).accept()
    table = Library().entries[new.pane.key].table
    assert (table.is_finished, table.sexes["male"].life_expectancy(0)) == (
        True,
        pytest.approx(US.life_expectancy(0), abs=0.01),
    )
    assert "85 and over" in new.end_notice.label.whole
    before = expectancies(new)
    new.end_notice.remedy_button.click()
    answer(new)
    assert (expectancies(new), new.pane.rows.last_age, new.end_notice.isVisible()) == (before, 120, False)


def bands_under(header, *factors, gap="\t"):
    rows = (
        [band, *(f"{factor * rate:.6f}" for factor in factors)]
        for band, rate in zip(USUAL_BANDS, printed_rates(), strict=True)
    )
    return "\n".join([header, *map(gap.join, rows)])


@pytest.mark.parametrize(
    ("header", "factors", "columns", "choices"),
    [
        ("Age\tFemale rate", [1e5], [None, 1e5, None, None], ("rate", "100000")),
        ("Alter\tFrauen", [1e5], [None, 1e5, None, None], ("rate", "100000")),
        ("Age\tCardiovascular", [3e4], [None, None, 3e4, None], ("rate", "100000")),
        ("Age\tTotal\tMale\tFemale", [8e4, 1e5, 6e4], [1e5, 6e4, None, None], ("rate", "100000")),
        ("Age\tF\tM", [6e4, 1e5], [1e5, 6e4, None, None], ("rate", "100000")),
        ("Age\tDeaths per 1,000\nAll ages\t8.2", [1e3], [1e3, None, None, None], ("rate", "1000")),
        ("Age\tnqx", [4], [4, None, None, None], ("probability", "1")),
        ("Age group Women Men", [6e4, 1e5], [1e5, 6e4, None, None], ("rate", "100000")),
    ],
)
def test_pasted_bands_go_where_their_headers_say(window, new, header, factors, columns, choices):
    paste(new.editor, bands_under(header, *factors, gap="\t" if "\t" in header else " "))
    dialog = window.findChild(BandsDialog)
    wanted = [factor and pytest.approx(factor * printed_rates()[-1], rel=1e-5) for factor in columns]
    assert list(dialog.editor.cells.rows[len(USUAL_BANDS) - 1]) == ["85+", *wanted]
    assert (dialog.fields["kind"].value(), dialog.fields["per"].value()) == choices
    assert ("left out" in dialog.hint.text()) == ("Total" in header)


@pytest.mark.parametrize("header", ["Age\tNorth\tSouth", "Age\tDeaths\tPopulation", "Age\tMen\tCancer", "Age\tmx\tqx"])
def test_bands_whose_headers_do_not_settle_their_place_are_never_placed_by_position(window, new, settle, header):
    paste(new.editor, bands_under(header, 1, 2))
    settle(window)
    assert (window.findChild(BandsDialog), window.findChild(ImportDialog).isVisible()) == (None, True)
    window.findChild(ImportDialog).reject()
    dialog = new.pane.type_bands()
    dialog.editor.paste()
    assert ("From the clipboard" in dialog.editor.refusal.label.text(), dialog.editor.cells.rows[0][1]) == (True, None)


@pytest.mark.parametrize("header", ["Women", "Deaths per 100,000", "Cancer"])
def test_a_column_is_not_pasted_where_its_header_says_it_does_not_belong(window, header):
    page = window.tabs.show_table("uk-2012")
    page.editor.go_to((60, 0))
    paste(page.editor, f"{header}\n0.01\n0.011")
    assert (page.pane.rows, header in page.editor.refusal.label.text()) == (UK.sexes["male"], True)


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("Cardiovascular\tOther\n0.002\t0.008\n0.003\t0.009", (60, 0)),
        ("other\tCVD\n0.008\t0.002\n0.009\t0.003", (60, 1)),
        ("60\t0.002\t0.008\n61\t0.003\t0.009", (5, 0)),
        ("Other\tAge\tCardiovascular\n0.009\t61\t0.003\n0.008\t60\t0.002", (5, 2)),
        ("\tCardiovascular\tOther\tAll causes\nAge 60\t0.002\t0.008\t0.5\nAge 61\t0.003\t0.009\t0.5", (5, 1)),
    ],
)
def test_a_paste_may_bring_its_header_and_its_ages(window, text, start):
    page = window.tabs.show_table("uk-2012")
    page.editor.go_to(start)
    paste(page.editor, text)
    values = {(60, "cardiovascular"): 0.002, (60, "other"): 0.008, (61, "cardiovascular"): 0.003, (61, "other"): 0.009}
    assert page.pane.rows == edits.with_values(UK.sexes["male"], values)


def test_whole_numbers_per_100000_are_not_taken_for_ages(window):
    page = window.tabs.show_table("uk-2012")
    pick(page.pane.units, "Per 100,000")
    page.editor.go_to((45, 0))
    paste(page.editor, "45\t190\n49\t200\n56\t215")
    assert page.pane.rows.columns["cardiovascular"][45:48] == (0.00045, 0.00049, 0.00056)


def test_a_header_that_changes_the_meaning_goes_through_the_reader(qtbot, window, settle):
    page = window.tabs.show_table("us-2013")
    rates = "\n".join(f"{age}\t{1200 * hazard(US.risks()[age]):.4f}" for age in range(50, 90))
    paste(page.editor, f"Age\tDeath rate per 1,000, men\n{rates}")
    settle(window)
    window.findChild(ImportDialog).accept()
    assert hazard(page.pane.rows.risks()[[49, 70]]) / hazard(US.risks()[[49, 70]]) == pytest.approx([1, 1.2], rel=1e-4)


def test_typing_in_all_causes_takes_the_value_where_it_is_typed(qtbot, window):
    page = window.tabs.show_table("uk-2012")
    page.editor.go_to((70, 2))
    for key in (*"0.03", Qt.Key.Key_Return):
        qtbot.keyClick(QApplication.focusWidget(), key)
    assert (page.pane.rows.risks()[70], set(page.editor.cells.marks)) == (pytest.approx(0.03), {(70, 0), (70, 1)})


def test_interpolate_keeps_what_was_typed(new, type_cell):
    for age, text in ((42, "0.001"), (47, "0.002"), (52, "0.004")):
        type_cell(new.editor, (age, 0), text)
    new.editor.select((42, 0), (52, 0))
    preview(new, "Interpolate").accept()
    column = new.pane.rows.columns["cardiovascular"]
    assert (column[42:53:5], column[41], column[44]) == ((0.001, 0.002, 0.004), None, pytest.approx(0.00132, abs=1e-6))


def test_a_table_that_stops_early_says_so_beside_its_life_expectancies(window):
    page = window.tabs.show_table("us-2013")
    assert not page.end_notice.isVisible()
    page.pane.commands["Add or remove ages…"].trigger()
    answer(page, first=0, last=84)
    assert (expectancies(page)[-1][:6], "stops at 84" in page.end_notice.label.whole) == ("under ", True)
    page.end_notice.remedy_button.click()
    answer(page)
    assert float(expectancies(page)[-1]) == pytest.approx(US.life_expectancy(80), abs=0.25)


def test_the_curve_has_half_of_a_small_tab_and_the_source_folds_away(window):
    page = window.tabs.show_table("us-2013")
    page.pane.commands["Add or remove ages…"].trigger()
    answer(page, first=0, last=84)
    window.resize(910, 490)
    lay_out()
    assert (page.curve.frame.height() >= page.height() / 2, page.end_notice.label.text()[-3:]) == (True, "84.")
    page.source_button.click()
    assert "survexp.us" in page.findChild(Unfolded).notices[0].label.text()
    page.findChild(Unfolded).close()


def test_tables_are_compared_and_exported(window, user, settle, tmp_path):
    page = window.tabs.show_table("us-2013")
    page.library_list.commands["Compare"].trigger()
    compare = page.compare_page
    for chooser, key in zip(compare.choosers[1:], ("uk-2012", "jpn-2030", "nga-2030"), strict=True):
        chooser.choose(window.workspace.library.bring(key))
    lay_out()
    assert all(count_colour(compare.board.cards[name].view, "sky") > 100 for name in ("Mortality", "Ratio"))
    assert compare.board.cards["Life expectancy"].view.item(1, 1).text() == "79.14"
    user.path = tmp_path
    export_all(page.window())
    settle(window)
    ratios = {
        (r["table"], r["age"]): r["hazard_ratio"] for r in csv.DictReader((tmp_path / "compared-ratio.csv").open())
    }
    assert float(ratios["uk-2012", "70"]) == pytest.approx(
        hazard(UK.sexes["male"].risks()[70]) / hazard(US.risks()[70])
    )
    assert (tmp_path / "compared.png").exists()
    pick(compare.cause.list, "Cardiovascular")
    assert "us-2013" in compare.notice.label.text()


def test_a_header_above_nothing_but_blanks_changes_nothing(new):
    before = new.editor.cells
    paste(new.editor, "foo\tbar\n\t")
    assert new.editor.cells == before
