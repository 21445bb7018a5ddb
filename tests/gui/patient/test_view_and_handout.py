"""The patient view and the handout, opened from Lifespan gain."""

import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QAbstractButton, QAbstractSlider, QLabel, QLineEdit

from gui.base import theme
from gui.export import printing
from tests.gui.conftest import lay_out

PATIENT = {"start_age": 67, "systolic": 163.0, "cholesterol": 7.13, "smoker": "yes", "sex": "female"}


def test_the_patient_view_has_only_the_period_and_the_way_back(qtbot, window, tab):
    tab.buttons["Patient view"].click()
    view = window.stage.page
    controls = [c for kind in (QAbstractButton, QAbstractSlider, QLineEdit) for c in window.findChildren(kind)]
    assert {control for control in controls if control.isVisible()} == {view.slider, view.back_button}
    assert not window.menuBar().isVisible()
    qtbot.keyClick(window.focusWidget(), Qt.Key.Key_PageUp)
    assert view.title.text() == "100 people like you, over the next 15 years"
    qtbot.keyClick(window, Qt.Key.Key_Escape)
    assert (window.stage.page, window.menuBar().isVisible(), window.study.has_work) == (None, True, False)
    for period in ("in 15 years", "in 10 years"):
        tab.copy_summary()
        assert period in QGuiApplication.clipboard().text()
        window.new_patient()


@pytest.mark.parametrize("size", [(1366, 768), (910, 490)])
def test_the_wordiest_patient_view_fits(qtbot, window, tab, size):
    window.resize(*size)
    tab.form.set_values({**PATIENT, "start_age": 75, "treat_from": 76, "treat_until": 90, "max_age": 95})
    tab.show_patient_view()
    qtbot.wait(50)
    lay_out()
    view = window.stage.page
    assert (window.width(), window.height()) == size
    assert view.gain.font().pointSizeF() > theme.font().pointSizeF() * (1.7 if size[0] > 1000 else 1)
    for label in (label for label in view.findChildren(QLabel) if label.wordWrap()):
        assert label.heightForWidth(label.width()) <= label.height(), label.text()


@pytest.mark.parametrize(("locale", "points"), [("en_GB.UTF-8", "595"), ("en_US.UTF-8", "612")])
def test_the_command_writes_the_handout_without_a_display(lifegain, tmp_path, home, locale, points):
    done = lifegain("run", "gain", "--systolic", "150", "--handout", "h.pdf", LC_ALL=locale)
    assert done.returncode == 0, done.stderr
    assert re.search(rb"/MediaBox \[0 0 (\d+)", (tmp_path / "h.pdf").read_bytes())[1].decode() == points
    assert not home.exists()


def test_with_no_printer_the_pdf_is_offered(window, tab, user, settle, tmp_path, monkeypatch):
    monkeypatch.setattr(printing, "has_printer", lambda: False)
    user.path, user.choices = tmp_path / "instead.pdf", ["Save as PDF…"]
    tab.print_handout()
    settle(window)
    assert (user.told[0][:10], user.path.read_bytes()[:4]) == ("No printer", b"%PDF")


def test_the_handout_is_saved_and_printed(window, tab, user, settle, tmp_path, monkeypatch):
    user.path = tmp_path / "saved.pdf"
    tab.save_handout()
    settle(window)
    monkeypatch.setattr(printing, "has_printer", lambda: True)
    monkeypatch.setattr(
        QPrintDialog, "exec", lambda d: d.printer().setOutputFileName(str(tmp_path / "printed.pdf")) or 1
    )
    tab.print_handout()
    assert [path.read_bytes().count(b"/Type /Page\n") for path in tmp_path.glob("*.pdf")] == [1, 1]
