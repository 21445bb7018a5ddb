"""Measurements and named treatments in the Lifespan gain tab, which shows them only for a study that holds them."""

import pytest
from PySide6.QtCore import QPoint, Qt

from core.models.gain import treatments
from core.models.gain.inputs import GainInputs


def tick(qtbot, tab, index):
    box = tab.form.fields["treatment"].list
    qtbot.mouseClick(box.viewport(), Qt.MouseButton.LeftButton, pos=box.visualItemRect(box.item(index)).center())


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


def test_nothing_is_shown_or_saved_from_a_bad_input(window, brought, tab, type_in, user, tmp_path):
    type_in(tab, "systolic", "250")
    user.path = tmp_path / "h.pdf"
    for use in (tab.show_patient_view, tab.save_handout, tab.copy_summary, tab.pin):
        use()
    assert (len(user.told), window.stage.page, tab.pinned, user.path.exists()) == (4, None, None, False)
