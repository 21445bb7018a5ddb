"""Going from one patient to the next in Lifespan gain: nothing of the last remains, and the next is typed by keys."""

import re
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLabel, QLineEdit

from core.models.gain import treatments
from core.models.gain.inputs import GainInputs
from gui.app.errors import catch_unexpected, log_path

PATIENT = {"start_age": 67, "systolic": 163.0, "cholesterol": 7.13, "smoker": "yes", "sex": "female"}


def on_disk(home):
    return "".join(path.read_text(encoding="utf-8") for path in home.rglob("*") if path.is_file())


def test_new_patient_leaves_no_trace(qtbot, window, tab, type_in, settle, home):
    window.tabs.show_model("expectancy").form.set_values({"age": 75})
    window.tabs.show_model("gain").form.set_values({**PATIENT, "treatment": treatments.published()[1:], "seed": 9})
    settle(window)
    tab.pin()
    tab.copy_summary()
    assert "163 mmHg" in QGuiApplication.clipboard().text()
    tab.form.set_values({"patients": 5_000_000})  # The next result waits for Run, so the last one would linger.
    tab.show_patient_view()
    assert not re.search(r'"(start_age|systolic|cholesterol|smoker|treatment)"|Statin', on_disk(home))
    qtbot.keyClick(window, Qt.Key.Key_F9)
    settle(window)
    qtbot.wait(20)
    assert (tab.form.inputs, tab.pinned) == (GainInputs(seed=9, patients=5_000_000), None)
    assert window.tabs.model_tab("expectancy").form.inputs.age == 70
    shown = " ".join(widget.text() for kind in (QLabel, QLineEdit) for widget in window.findChildren(kind))
    assert not re.search("aged 67|163|7.13|aged 75|of 75", shown + QGuiApplication.clipboard().text())
    assert tab.form.fields["start_age"].box.hasFocus()


def test_a_patient_is_typed_with_tab(qtbot, window, tab):
    window.new_patient()
    for text in ("57", "2"):
        qtbot.keyClicks(window.focusWidget(), text)
        qtbot.keyClick(window.focusWidget(), Qt.Key.Key_Tab)
    qtbot.keyClick(tab.form.fields["start_age"].box, Qt.Key.Key_Up)
    assert tab.form.inputs == GainInputs(start_age=58, risk=2)


def test_the_next_patient_is_not_saved_over_the_last(window, tab, user, tmp_path):
    tab.form.set_values({**PATIENT, "seed": 9})
    user.path = tmp_path / "Patient one.lifegain"
    window.study.save()
    QGuiApplication.clipboard().setText("not ours")
    window.new_patient()
    assert (window.study.path, window.study.has_work, "Patient" in window.windowTitle()) == (None, False, False)
    assert QGuiApplication.clipboard().text() == "not ours"


def test_the_recovery_file_never_names_a_patients_study(window, tab, user, home, tmp_path):
    tab.form.set_values(PATIENT)
    user.path = tmp_path / "Patient one.lifegain"
    window.study.save()
    tab.form.set_values({"seed": 9})
    assert "Patient one" not in on_disk(home / "recovery")
    window.new_patient()
    assert ("Patient one" in on_disk(home / "recovery"), '"seed": 9' in on_disk(home / "recovery")) == (False, True)


@pytest.mark.qt_no_exception_capture
def test_the_log_holds_no_inputs(window, tab, settle, monkeypatch):
    def fail(inputs):
        try:
            raise KeyError(inputs.cholesterol)
        except KeyError as error:
            raise ValueError(repr(inputs)) from error

    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    catch_unexpected(window.show_error)
    monkeypatch.setattr("core.models.gain.outlook.DailyRisks", fail)
    tab.form.set_values(PATIENT)
    settle(window)
    log = log_path().read_text(encoding="utf-8")
    assert ("KeyError" in log, "ValueError" in log, "7.13" in log) == (True, True, False)


@pytest.mark.parametrize(
    ("model", "values"),
    [
        ("expectancy", {"hazard_ratio": 0.8, "hazard_ratio_low": 0.7, "hazard_ratio_high": 0.9}),
        ("gain", {"reduction": 0.2, "reduction_low": 0.1, "reduction_high": 0.3, "assumption": "even", "period": 5}),
    ],
)
def test_a_papers_numbers_outlast_the_patient_and_are_asked_about(window, user, home, model, values):
    form = window.tabs.show_model(model).form
    form.set_values(values)
    window.new_patient()
    assert values.items() <= form.values.items()
    assert all(f'"{name}"' in on_disk(home / "recovery") for name in values)
    assert (window.close(), user.told) == (False, ["Save these settings as a study?"])
