import re
import sys

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QAbstractButton, QAbstractSlider, QLabel, QLineEdit

from core.models.gain import treatments
from core.models.gain.inputs import GainInputs
from gui.app.errors import catch_unexpected, log_path
from gui.base import theme
from gui.export import printing
from tests.gui.conftest import lay_out

PATIENT = {"start_age": 67, "systolic": 163.0, "cholesterol": 7.13, "smoker": "yes", "sex": "female"}


def tick(qtbot, tab, index):
    box = tab.form.fields["treatment"].list
    qtbot.mouseClick(box.viewport(), Qt.MouseButton.LeftButton, pos=box.visualItemRect(box.item(index)).center())


def on_disk(home):
    return "".join(path.read_text(encoding="utf-8") for path in home.rglob("*") if path.is_file())


@pytest.fixture
def brought(tab):
    """Lifespan gain, with the fields that only a study brings, and all of them emptied since."""
    tab.set_values({"systolic": 150, "treatment": treatments.published()[:1]})
    tab.form.set_values({"systolic": None, "treatment": ()})
    return tab


def test_measurements_and_named_treatments_show_only_for_a_study_that_holds_them(window, tab, user, tmp_path):
    def shown():
        names = ("systolic", "cholesterol", "smoker", "treatment")
        return [name for name in names if tab.form.fields[name].isVisible()], tab.pointer.isVisible()

    assert shown() == ([], False)
    tab.form.set_values({"smoker": "no"})
    user.path = tmp_path / "measured.lifegain"
    window.study.save()
    for leave in (window.new_patient, window.study.new):
        window.study.open(user.path)
        assert shown() == (["systolic", "cholesterol", "smoker"], True)
        leave()
        assert shown() == ([], False)
    tab.set_values({"treatment": treatments.published()[1:]})
    assert shown() == (["treatment"], True)
    tab.pointer.buttons[0].click()
    assert window.tabs.current_name == "consultation"


def test_a_ten_year_risk_typed_as_a_multiple_is_led_to_the_consultation(window, tab, type_in, settle):
    type_in(tab, "risk", "14")
    settle(window)
    assert "not 14%" in tab.view.caveats.label.whole
    tab.view.caveats.remedy_button.click()
    assert window.tabs.current_name == "consultation"


def test_measurements_and_treatments_take_the_place_of_typed_values(qtbot, window, brought, tab, type_in, settle):
    type_in(tab, "systolic", "160")
    tick(qtbot, tab, 1)
    settle(window)
    fields = tab.form.fields
    assert (fields["risk"].isVisible(), fields["reduction"].isVisible()) == (False, False)
    assert "1.6× the average (135 mmHg" in tab.risk_note.text()
    assert "Coronary death: 0.81 (0.76 to 0.85). Cholesterol Treatment" in fields["treatment"].evidence.text()
    assert tab.view.lead.text().endswith("6 months of life on average (plausibly 5 to 8 months).")
    fields["systolic"].box.clear()
    qtbot.keyClick(fields["treatment"].list, Qt.Key.Key_Space)
    assert (tab.form.inputs, fields["risk"].isVisible()) == (GainInputs(), True)


def test_cholesterol_takes_either_unit(open_window, brought, tab, type_in):
    field = tab.form.fields["cholesterol"]
    type_in(tab, "cholesterol", "232")
    assert "looks like mg/dL" in field.problem.text()
    field.units["mg/dL"].trigger()
    assert (field.box.text(), tab.form.inputs.cholesterol) == ("232", pytest.approx(232 / 38.67))
    field.units["mmol/L"].trigger()
    assert (field.box.text(), tab.form.inputs.cholesterol) == ("6", pytest.approx(232 / 38.67))
    field.units["mg/dL"].trigger()
    assert "mg/dL" in open_window().tabs.current.form.fields["cholesterol"].unit.text()


def test_a_clinic_adds_its_own_treatment(qtbot, window, brought, tab, type_cell):
    field = tab.form.fields["treatment"]
    field.edit_button.click()
    tab.rows_pane.problem.buttons[0].click()
    tick(qtbot, tab, 3)
    for column, text in enumerate(["<b>Polypill", "0,8", "0.7"]):
        type_cell(tab.editor, (0, column), text)
    assert (tab.form.inputs, tab.editor.cells.marks[0, 3].wrong) == (None, True)
    type_cell(tab.editor, (0, 3), "1.05")
    assert (tab.form.inputs.reduction_limits, field.list.item(3).text()) == ((-0.05, 0.3), "<b>Polypill")
    assert treatments.own_treatments().rows == tab.form.inputs.treatment
    assert not window.study.has_work
    assert window.tabs.model_tab("consultation").form.fields["treatment"].offered == list(tab.form.inputs.treatment)
    tab.rows_pane.commands["Remove the selected rows"].trigger()
    assert tab.form.inputs.treatment == ()


def test_a_pinned_scenario_stands_beside_the_current_one(qtbot, window, tab, type_in, settle):
    qtbot.keyClick(window, Qt.Key.Key_F7)
    type_in(tab, "treat_from", "60")
    settle(window)
    view = tab.comparison
    assert [view.pinned.gain.text(), view.current.gain.text()] == ["Pinned: 7.0 months", "Current: 6.1 months"]
    assert view.pinned.geometry().right() < view.current.x()
    for end_it in (view.unpin_button.click, window.study.new):
        tab.pin()
        end_it()
        assert not view.isVisible()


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


def test_radio_buttons_follow_the_keys_and_not_the_last_patient(qtbot, window, brought, tab):
    sex, smoker = (tab.form.fields[name].buttons for name in ("sex", "smoker"))
    for button in (sex["female"], smoker["yes"]):
        button.setFocus()
        qtbot.mouseClick(button, Qt.MouseButton.LeftButton, pos=QPoint(6, button.height() // 2))
    assert (tab.form.inputs.sex, tab.form.inputs.smoker) == ("female", "yes")
    qtbot.keyClick(window, Qt.Key.Key_F9)
    qtbot.keyClick(window.focusWidget(), Qt.Key.Key_Backtab)
    assert window.focusWidget() is sex["male"]
    for key, chosen in ((Qt.Key.Key_Right, "female"), (Qt.Key.Key_Right, "male"), (Qt.Key.Key_F, "female")):
        qtbot.keyClick(window.focusWidget(), key)
        assert (tab.form.inputs.sex, window.focusWidget()) == (chosen, sex[chosen])
        assert [value for value, button in sex.items() if button.isChecked()] == [chosen]
    qtbot.keyClick(window.focusWidget(), Qt.Key.Key_Space)
    assert sex["female"].isChecked()


def test_the_next_patient_is_not_saved_over_the_last(window, tab, user, tmp_path):
    tab.form.set_values({**PATIENT, "seed": 9})
    user.path = tmp_path / "Patient one.lifegain"
    window.study.save()
    QGuiApplication.clipboard().setText("not ours")
    window.new_patient()
    assert (window.study.path, window.study.has_work, "Patient" in window.windowTitle()) == (None, False, False)
    assert QGuiApplication.clipboard().text() == "not ours"


def test_the_recovery_file_stops_naming_the_last_patients_study(window, tab, user, home, tmp_path):
    tab.form.set_values(PATIENT)
    user.path = tmp_path / "Patient one.lifegain"
    window.study.save()
    tab.form.set_values({"seed": 9})
    assert "Patient one" in on_disk(home / "recovery")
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


def test_nothing_is_shown_or_saved_from_a_bad_input(window, brought, tab, type_in, user, tmp_path):
    type_in(tab, "systolic", "250")
    user.path = tmp_path / "h.pdf"
    for use in (tab.show_patient_view, tab.save_handout, tab.copy_summary, tab.pin):
        use()
    assert (len(user.told), window.stage.page, tab.pinned, user.path.exists()) == (4, None, None, False)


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
