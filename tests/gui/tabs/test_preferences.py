import errno
import os
import subprocess
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from core.models.preferences.responses import stored_responses
from tests.conftest import ROOT
from tests.core.models.preferences.test_model import HEADER
from tests.core.storage.test_files import fail_with
from tests.gui.conftest import answer, count_colour, pick

KILLED = """
import os, signal
from gui.app.start import open_window

OPENS_ON = "preferences"
window = open_window(opengl=False)
window.tabs.show_model("preferences").start_survey()
for option in window.stage.page.options:
    option.click()
os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
"""


@pytest.fixture
def tab(window):
    return window.tabs.show_model("preferences")


@pytest.fixture
def bring_in(window, tab, user, settle, tmp_path):
    def import_rows(rows):
        user.path = tmp_path / "responses.csv"
        user.path.write_text(HEADER + rows)
        tab.responses.edit_button.click()
        tab.rows_pane.commands["Import…"].trigger()
        settle(window)

    return import_rows


def test_an_interview_from_start_to_finish(qtbot, window, tab, settle):
    chart = tab.board.cards["Everyone"].view
    assert min(count_colour(chart, "orange"), count_colour(chart, "sky")) > 2000
    assert len(tab.board.cards["Everyone"].legend.keys) == 2
    pick(tab.chance, "5%")
    tab.survey_button.click()
    page = window.stage.page
    page.options[0].click()
    assert "chance of 5 in 100" in page.options[1].label.text()
    assert not any(option.hasFocus() for option in page.options)
    page.options[1].click()
    for text in ("soon", "2,5", "61"):
        assert page.problem.isVisible() == (text == "2,5")
        page.box.setText(text)
        qtbot.keyClick(page.box, Qt.Key.Key_Return)
    page.options[0].click()
    page.decline_button.click()
    assert "People aged 51 to 88: 45% chose A" in page.details.text()
    page.close_button.click()
    settle(window)
    assert [list(row.values()) for row in stored_responses().rows] == [[5, "chance", 2.5, 61, "female", None]]
    assert tab.view.lead.text() == "Of 1 respondent, 0 chose the certain year and 1 the chance."
    assert tab.board.cards["Everyone"].figure.content.marks[-1].labels[1] == "100% (1 of 1)"
    assert not window.study.has_work


def test_a_double_click_answers_one_question(qtbot, window, tab):
    tab.start_survey()
    page = window.stage.page
    qtbot.mouseClick(page.options[0], Qt.MouseButton.LeftButton)
    qtbot.mouseDClick(page.options[0], Qt.MouseButton.LeftButton)
    qtbot.mouseRelease(page.options[0], Qt.MouseButton.LeftButton)
    assert page.interview.step.name == "choice"


def test_a_response_survives_a_kill_straight_after_it_is_given():
    assert subprocess.run([sys.executable, "-c", KILLED], cwd=ROOT, timeout=120).returncode not in (0, 1)
    assert [row["choice"] for row in stored_responses().rows] == ["chance"]


def test_own_numbers_follow_the_other_tab_and_store_nothing(window, tab, home):
    window.tabs.model_tab("gain").form.set_values({"risk": 2})
    tab.own_button.click()
    page = window.stage.page
    page.options[0].click()
    assert "12 months" in page.options[0].label.text()
    page.options[0].click()
    assert ("both give the same" in page.details.text(), home.exists()) == (True, False)


def test_responses_are_corrected_deleted_exported_and_imported(window, tab, user, bring_in, type_cell, settle):
    bring_in("2,certain,,30,male,no\n50,chance,4,,,\n")
    type_cell(tab.editor, (0, 1), "Chance")
    tab.editor.go_to((1, 0))
    tab.rows_pane.commands["Remove the selected rows"].trigger()
    assert [row["choice"] for row in stored_responses().rows] == ["chance"]
    tab.editor.undo()
    tab.rows_pane.commands["Export as CSV…"].trigger()
    settle(window)
    assert user.path.read_text() == f"{HEADER}2,chance,,30,male,no\n50,chance,4,,,\n"
    for choice, total in (("Add them", 3), ("Cancel", 3), ("Replace the table", 1)):
        user.choices = [choice]
        bring_in("5,certain,,,,\n")
        assert len(stored_responses().rows) == total
    window.study.new()
    assert len(tab.form.inputs.responses) == 1


def test_a_new_row_invents_no_answer(tab):
    tab.responses.edit_button.click()
    QGuiApplication.clipboard().setText("10")
    tab.editor.paste()
    tab.rows_pane.commands["Add a row"].trigger()
    assert ("Choice" in tab.editor.refusal.label.text(), stored_responses().rows) == (True, ())
    answer(tab, chance_percent=50, choice="chance")
    assert [list(row.values())[:2] for row in stored_responses().rows] == [[50, "chance"]]


def test_a_file_with_a_bad_row_imports_nothing(tab, user, bring_in):
    bring_in("2,certain,,30,male,no\n5,perhaps,,,,\n")
    assert ("row 3" in user.told[0], stored_responses().rows) == (True, ())


def test_an_answer_that_cannot_be_stored_is_kept_and_closing_warns(window, tab, user, monkeypatch):
    tab.start_survey()
    page = window.stage.page
    with monkeypatch.context() as full:
        full.setattr(os, "fsync", fail_with(errno.ENOSPC))
        for _ in range(2):
            page.options[0].click()
        assert "disk is full" in page.trouble.label.text()
        assert (window.close(), "not stored yet" in user.told[0]) == (False, True)
    assert (window.close(), len(stored_responses().rows)) == (True, 1)
