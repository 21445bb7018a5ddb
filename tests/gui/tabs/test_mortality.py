import errno
import os
import threading
from itertools import pairwise

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from core.models.gain import record
from core.mortality import edits
from core.mortality.library import Library
from core.mortality.reading.reader import TableFile
from gui.library.country_dialog import CountryDialog
from gui.library.import_dialog import ImportDialog
from gui.library.importing import import_clipboard, import_file
from tests.core.mortality.made_up import AGES, lines, m, q
from tests.core.storage.test_files import fail_with
from tests.gui.conftest import answer, count_colour, lay_out, pick

OPENS_ON = "tables"


def names(library=None):
    return [entry.table.name for entry in (library or Library()).entries.values()][2:]


def change(window, key, risk):
    library = window.workspace.library
    table = library.entries[key].table
    rows = edits.with_values(table.sexes["male"], {(70, "cardiovascular"): risk})
    library.edit(key, "typing", edits.with_rows(table, "male", rows))


@pytest.fixture
def preview(qtbot, window, settle):
    def find():
        qtbot.waitUntil(lambda: any(dialog.isVisible() for dialog in window.findChildren(ImportDialog)))
        settle(window)
        return window.findChildren(ImportDialog)[-1]

    return find


def test_new_duplicate_rename_delete_and_restore(window):
    page = window.tabs.show_table("us-2013")
    buttons = page.library_list.buttons
    assert not page.library_list.commands["Delete"].isEnabled()
    buttons["New…"].click()
    assert answer(page, name="US-2013").fields["name"].problem.isVisible()
    answer(page, name="<b>Mine</b>", first=30, last=90)
    assert (page.pane.rows.first_age, page.library_list.list.currentItem().text()) == (30, "<b>Mine</b> (unfinished)")
    page.library_list.commands["Duplicate"].trigger()
    page.library_list.commands["Rename…"].trigger()
    answer(page, name="Second")
    assert sorted(names()) == ["<b>Mine</b>", "Second"]
    page.library_list.commands["Delete"].trigger()
    assert names() == ["<b>Mine</b>"]
    page.library_list.commands["Deleted…"].trigger()
    answer(page)
    assert sorted(names()) == ["<b>Mine</b>", "Second"]


def test_a_model_never_switches_table_in_silence(window, tab):
    change(window, "uk-2012", 0.005)
    tab.form.set_values({"sex": "female"})
    tab.form.fields["table"].open_button.click()
    page = window.tabs.current
    assert (page.library_list.list.currentItem().text(), page.pane.sex) == ("uk-2012 (edited)", "female")
    page.library_list.commands["Delete"].trigger()
    assert "deleted" in tab.form.fields["table"].problem.text()
    assert not tab.calculation.is_current
    page.library_list.undelete.buttons[0].click()
    assert tab.form.inputs.table.name == "uk-2012 (edited)"


def test_a_tab_that_has_not_been_opened_follows_an_edit_too(window, type_cell, settle):
    type_cell(window.tabs.show_table("us-2013").editor, (70, 0), "0.03")
    tab = window.tabs.show_model("projection")
    settle(window)
    assert tab.calculation.result.inputs.table.sexes["male"].risks()[70] == 0.03


def test_an_all_cause_table_offers_the_cardiovascular_column_and_a_short_one_an_extension(window, tab, settle):
    pick(tab.form.fields["table"].list, "us-2013")
    tab.view.stale.buttons[0].click()
    answer(tab)
    settle(window)
    table = tab.calculation.result.inputs.table
    assert (table.name, tab.view.stale.isVisible()) == ("us-2013 (edited)", False)
    short = edits.with_rows(table, "male", edits.with_ages(table.sexes["male"], 0, 85))
    window.workspace.library.edit(tab.form.fields["table"].key, "ages", short)
    settle(window)
    tab.view.caveats.remedy_button.click()
    answer(tab)
    settle(window)
    assert (tab.calculation.result.inputs.mortality.last_age, tab.view.caveats.isVisible()) == (120, False)


def test_a_dropped_file_is_previewed_off_the_gui_thread_and_can_be_corrected(
    window, preview, settle, tmp_path, monkeypatch
):
    path = tmp_path / "places.csv"
    threads = []
    read = TableFile.read
    path.write_text(
        lines(
            "place,age,value", [f"{place},{a},{m(a) * k}" for place, k in (("North", 1), ("South", 1.1)) for a in AGES]
        )
    )
    monkeypatch.setattr(TableFile, "read", lambda *given: threads.append(threading.current_thread()) or read(*given))
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    window.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    )
    dialog = preview()
    assert not dialog.accept_button.isEnabled()
    assert "2 tables" in dialog.problem.label.text()
    assert "--" not in dialog.problem.label.text()
    for box, text in [
        (dialog.choice, "North"),
        (dialog.lists["values"], "Death rates (m)"),
        (dialog.lists["sex"], "Men"),
    ]:
        pick(box, text)
    settle(window)
    assert "death rates" in dialog.account.toPlainText()
    assert count_colour(dialog.chart, "blue") > 200
    assert dialog.accept_button.isDefault()
    dialog.accept_button.click()
    assert (names(), window.tabs.current.pane.sex) == (["places"], "male")
    assert window.tabs.current.pane.rows.risks()[70] == pytest.approx(q(70))
    assert threading.main_thread() not in threads


def test_importing_the_clipboard_then_cardiovascular_rates_from_a_file(qapp, window, preview, user, tmp_path):
    qapp.clipboard().setText(lines("Age\tqx", [f"{a}\t{q(a)}" for a in AGES]))
    import_clipboard(window, window.workspace.library)
    preview().accept()
    user.path = tmp_path / "rates.csv"
    user.path.write_text(lines("age,cause,mx", [f"{a},Cardiovascular diseases,{m(a) / 4}" for a in AGES]))
    window.tabs.current.pane.commands["Add a cardiovascular column…"].trigger()
    answer(window, source="a file")
    preview().accept()
    assert window.tabs.current.pane.rows.risks("cardiovascular")[70] == pytest.approx(1 - (1 - q(70)) ** 0.25)
    assert window.tabs.current.editor.cells.marks == {}


def test_a_refused_file_says_why_and_adds_nothing(window, preview, tmp_path):
    (tmp_path / "nothing.csv").touch()
    import_file(window, window.workspace.library, tmp_path / "nothing.csv")
    dialog = preview()
    dialog.accept()
    assert ("nothing.csv: it is empty" in dialog.problem.label.text(), names()) == (True, [])


def test_a_full_disk_costs_no_edit(window, user, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(os, "fsync", fail_with(errno.ENOSPC))
        change(window, "uk-2012", 0.005)
        assert "the disk is full" in window.storage_notice.label.text()
        assert not window.close()
        assert "uk-2012 (edited)" in user.told[0]
    window.storage_notice.buttons[0].click()
    assert (names(), window.storage_notice.isVisible()) == (["uk-2012 (edited)"], False)


def test_a_second_window_takes_in_the_firsts_edits(qtbot, open_window):
    first = open_window()
    second = open_window()
    change(first, "uk-2012", 0.005)
    first.activateWindow()
    qtbot.waitUntil(first.isActiveWindow)
    second.activateWindow()
    qtbot.waitUntil(lambda: second.tabs.current.form.fields["table"].list.findText("uk-2012 (edited)") > 0)


def test_captions_and_handouts_say_when_an_imported_table_was_edited(window, tab):
    library = window.workspace.library
    key = library.add(library.entries["uk-2012"].table.model_copy(update={"name": "National"}))
    tab.form.set_values({"table": library.entries[key].table})
    change(window, key, 0.006)
    assert "Table: National (edited);" in tab.form.inputs.describe()
    assert "some values have been edited" in record.sources(tab.form.inputs)[1]
    library.history(key).undo()
    assert "edited" not in tab.form.inputs.describe() + record.sources(tab.form.inputs)[1]


def test_a_country_is_found_by_typing_remembered_and_edited_like_any_bundled_table(
    qtbot, open_window, settle, type_cell
):
    window = open_window()
    chooser = window.tabs.current.form.fields["table"].list
    assert chooser.count() == 3
    chooser.setCurrentIndex(2)
    chooser.activated.emit(2)
    search = window.findChild(CountryDialog).search
    qtbot.keyClicks(search, "united")
    qtbot.keyClick(search, Qt.Key.Key_Down)
    qtbot.keyClick(search, Qt.Key.Key_Return)
    assert (chooser.currentText(), chooser.count()) == ("United Kingdom 2030 (UN projection)", 4)
    again = open_window()
    tab = again.tabs.current
    assert "Table: United Kingdom 2030 (UN projection);" in tab.calculation.result.inputs.describe()
    type_cell(again.tabs.show_table("gbr-2030").editor, (70, 0), "0.004")
    settle(again)
    assert (tab.form.inputs.table.name, names()) == ("United Kingdom 2030 (edited)", ["United Kingdom 2030 (edited)"])


def test_the_library_gives_every_name_the_room_that_it_was_laid_out_with(window):
    for code in ("irl", "fra", "jpn", "cod"):
        listed = window.tabs.show_table(window.workspace.library.bring(f"{code}-2030")).library_list.list
    lay_out()
    for width in range(150, 200):  # At some width each of these names only just fits on a line.
        listed.setFixedWidth(width)
        lay_out()
        places = [listed.visualItemRect(listed.item(row)) for row in range(listed.count())]
        assert {below.top() - above.bottom() - 1 for above, below in pairwise(places)} == {2 * listed.spacing()}
