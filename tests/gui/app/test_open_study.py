import errno
import json
import subprocess
import sys

import pytest

from core.mortality.bundled import bundled_tables
from core.studies.study import read_study, without_patient, write_study
from tests.conftest import ROOT
from tests.core.storage.test_files import break_call
from tests.core.storage.test_newer_files import leave_newer_work
from tests.core.studies.test_study import FIRST
from tests.gui.tabs.test_mortality import change, names

KILLED = """
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from gui.app.start import open_window

window = open_window(opengl=False)
window.tabs.current.form.set_values({"seed": 4242, "start_age": 87, "risk": 3.71})
editor = window.tabs.show_table("uk-2012").editor
editor.go_to((70, 0))
editor.edit(editor.currentIndex())
editor.box.setText("0.00777")
editor.commit()
print("edited", flush=True)
QApplication.exec()
"""


@pytest.fixture
def study(tmp_path):
    path = tmp_path / "first.lifegain"
    path.write_text(FIRST, encoding="utf-8")
    return path


def test_save_new_and_recent(window, tab, user, settle, tmp_path):
    change(window, "uk-2012", 0.006)
    tab.form.set_values({"risk": 2, "seed": 5})
    settle(window)
    result = tab.calculation.result
    user.path = tmp_path / "v1.2"
    assert window.isWindowModified()
    assert window.study.save()
    assert not window.isWindowModified()
    window.study.new()
    assert (tab.form.inputs, user.told) == (tab.model.inputs(table=result.inputs.table), [])
    (recent,) = window.study.recent()
    window.study.open(recent)
    settle(window)
    assert (recent.name, tab.calculation.result.summary) == ("v1.2.lifegain", result.summary)
    assert names() == ["uk-2012 (edited)"]


def test_opening_never_overwrites_a_table_of_the_same_name(window, tab, study):
    window.study.open(study)
    assert (tab.form.inputs.table.name, tab.form.inputs.start_age) == ("us-2013 (from a study)", 61)
    assert window.workspace.library.entries["us-2013"].table == bundled_tables()["us-2013"]
    assert not window.study.has_work


def test_a_table_is_named_after_its_study_if_that_holds_no_patient(window, tab, study):
    write_study(study, without_patient(read_study(study)))
    window.study.open(study)
    assert tab.form.inputs.table.name == "us-2013 (from first)"


def test_a_newer_study_changes_nothing(window, tab, user, study):
    study.write_text(json.dumps({"format_version": 99}))
    tab.form.set_values({"seed": 5})
    window.study.open(study)
    assert ["newer" in text for text in user.told] == [True]
    assert (tab.form.inputs.seed, window.study.path) == (5, None)


def test_a_patients_sliders_are_not_work_and_are_not_stored(window, tab, user, home):
    tab.form.set_values({"sex": "female", "start_age": 63, "risk": 2.2, "other_risk": 1.5})
    assert window.close()
    assert (user.told, [path.name for path in home.iterdir()]) == ([], ["settings.ini"])


def test_closing_asks_about_work_and_a_failed_save_keeps_the_window_open(window, tab, user, study, home, monkeypatch):
    window.study.open(study)
    change(window, tab.form.fields["table"].key, 0.006)
    assert not window.close()
    with monkeypatch.context() as locked:
        break_call(locked, "replace", errno.EACCES)
        user.choices = ["Save"]
        assert not window.close()
    assert ("Excel" in user.told[-1], study.read_text(encoding="utf-8")) == (True, FIRST)
    user.choices = ["Save"]
    assert window.close()
    assert " 0.006," in study.read_text(encoding="utf-8")
    assert not list((home / "recovery").glob("*.json"))


def test_saving_asks_before_replacing_another_windows_changes(window, user, study):
    window.study.open(study)
    study.write_text(theirs := FIRST.replace('"seed": 7', '"seed": 8'), encoding="utf-8")
    assert not window.study.save()
    assert study.read_text(encoding="utf-8") == theirs


def test_a_study_is_not_saved_with_an_unreadable_input(window, tab, type_in, user, tmp_path):
    user.path = tmp_path / "s.lifegain"
    type_in(tab, "seed", "x")
    assert (window.study.save(), user.path.exists()) == (False, False)


def test_the_program_opens_a_study_and_leaves_nothing_of_qt_when_it_closes(study):
    script = """
import sys, main
from gui.app import start
open_window = start.open_window
def watched(**options):
    from PySide6.QtCore import QTimer
    window = open_window(**options)
    def finish():
        window.tabs.show_table("uk-2012")
        print(window.windowTitle().split()[0], len(window.tabs.built), flush=True)
        window.close()
    QTimer.singleShot(0, finish)
    return window
start.open_window = watched
status = main.main()
from PySide6.QtWidgets import QApplication
print(QApplication.instance(), QApplication.allWidgets())
sys.exit(status)
"""
    done = subprocess.run([sys.executable, "-c", script, study], cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout, "Error" in done.stderr) == (0, "first[*] 4\nNone []\n", False)


def test_after_a_real_kill_the_edit_is_there_and_the_work_is_offered_back(open_window, home):
    with subprocess.Popen([sys.executable, "-c", KILLED], cwd=ROOT, stdout=subprocess.PIPE, text=True) as victim:
        try:
            assert victim.stdout.readline() == "edited\n"
            assert not open_window().study.recovery_notice.isVisible(), "a running copy's work is its own"
        finally:
            victim.kill()
    stored = "".join(path.read_text(encoding="utf-8") for path in home.rglob("*") if path.is_file())
    assert not any(secret in stored for secret in ("start_age", "3.71"))
    window = open_window()
    assert names(window.workspace.library) == ["uk-2012 (edited)"]
    window.study.recovery_notice.buttons[0].click()
    inputs = window.tabs.current.form.inputs
    assert (inputs.seed, inputs.start_age, inputs.mortality.risks("cardiovascular")[70]) == (4242, 50, 0.00777)
    assert (window.study.has_work, window.study.recovery_notice.isVisible()) == (True, False)
    assert len(list((home / "recovery").glob("*.json"))) == 1


def test_the_window_says_that_a_newer_version_left_work(open_window):
    leave_newer_work()
    notice = open_window().study.recovery_notice
    assert notice.isVisible()
    assert "newer version" in notice.label.text()
