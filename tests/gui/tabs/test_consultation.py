"""The Consultation tab."""

import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QComboBox

from core.models.consultation.inputs import ConsultationInputs
from core.mortality.countries import country_called
from core.studies.study import read_study
from tests.core.models.consultation.cases import AFTER_A_HEART_ATTACK, MEASURED, SMOKER, STOPPING, WORDIEST
from tests.gui.conftest import count_colour, lay_out, pick
from tests.gui.tabs.test_mortality import change

OPENS_ON = "consultation"
Key = Qt.Key


@pytest.fixture
def tab(window):
    tab = window.tabs.show_model("consultation")
    tab.form.set_values({"country": "GBR"})
    return tab


@pytest.fixture
def keys(qtbot):
    """Words are typed, each followed by Tab. A space is the space bar, and a dash passes a field by."""

    def press(*words):
        for word in words:
            qtbot.keyClicks(QApplication.focusWidget(), word.strip("-"))
            qtbot.keyClick(QApplication.focusWidget(), Key.Key_Tab)

    return press


def test_it_is_the_second_tab_and_opens_on_a_marked_example_in_a_form_that_fits(window, tab, settle):
    window.resize(1366, 700)
    tab.form.set_values({"ten_year_risk": 0.14})
    settle(window)
    lay_out()
    assert (window.tabs.currentIndex(), tab.view.lead.text()[:8]) == (1, "Example:")
    assert (tab.form.verticalScrollBar().maximum(), tab.form.fields["hba1c"].isVisible()) == (0, False)
    assert min(count_colour(tab.board.cards["Compare options"].view, colour) for colour in ("green", "sky")) > 3000


def test_new_patient_leaves_no_answer_until_the_four_questions_are_answered(qtbot, window, tab, keys, user, settle):
    window.tabs.show_model("screening")
    qtbot.keyClick(window, Key.Key_F9)
    steps = [
        ("m", "sex, age, smoking and cardiovascular disease"),
        ("70", "age, smoking and cardiovascular disease"),
        ("n", "smoking and cardiovascular disease"),
        ("n", "cardiovascular disease"),
    ]
    for word, missing in steps:
        lay_out()
        assert tab.view.stale.label.text() == f"Still to be given: {missing}."
        assert (count_colour(tab.view, "green"), count_colour(tab.form, "error")) == (0, 0)
        tab.copy_summary()
        assert missing in user.told.pop()
        keys(word)
    settle(window)
    assert re.fullmatch(r"Ten-year risk [\d.]+%\.", tab.view.lead.text())
    assert tab.view.caveats.label.text().startswith(
        "Assumed, as the average person's: systolic pressure 135 mmHg, cholesterol 5.5"
    )


def test_two_patients_by_keyboard_alone(qtbot, window, tab, keys, settle, home):
    qtbot.keyClick(window, Key.Key_F9)
    keys("f", "58", "y", "n", *"---", "152", "6.4", "1.1", *"--", "14", "QRISK3", *"---")
    for _ in range(2):
        qtbot.keyClick(QApplication.focusWidget(), Key.Key_Down)
    keys("-", "-", "-", " ")
    settle(window)
    given = {"ten_year_risk": 0.14, "score_name": "QRISK3", "statin": "atorvastatin-20", "stop_smoking": True}
    assert dict(tab.form.inputs) == dict(ConsultationInputs(**SMOKER, **given))
    assert tab.view.lead.text() == "Ten-year risk 14%, or 6.5% with these options. Life gained: 4 years on average."
    qtbot.keyClick(window, Key.Key_C, Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier)
    assert "14% in ten years (QRISK3)" in QGuiApplication.clipboard().text()
    assert not window.study.has_work
    assert not any(re.search("QRISK|152", path.read_text()) for path in home.rglob("*") if path.is_file())
    qtbot.keyClick(window, Key.Key_F9)
    keys("m", "78", "n", "y", " ", *"---", "y", *"----", "144", "4.8", "1", *"-----", "1", *"--", "2")
    settle(window)
    wanted = {"age": 78, "diabetes": "yes", "systolic": 144, "cholesterol": 4.8, "hdl": 1, "pressure_drugs": 2}
    wanted |= {"disease": "coronary", "taking_pressure_drugs": 1}
    assert (tab.form.inputs, QGuiApplication.clipboard().text()) == (ConsultationInputs(**wanted), "")


def test_a_value_in_the_wrong_unit_is_refused_and_the_units_change_together(tab, type_in):
    fields = tab.form.fields
    tab.form.set_values({"diabetes": "yes"})
    for name, text, unit in (("hdl", "52", "mg/dL"), ("hba1c", "7.5", "%")):
        type_in(tab, name, text)
        assert f"looks like {unit}" in fields[name].problem.text()
        fields[name].units[unit].trigger()
    inputs = tab.form.inputs
    assert (inputs.hdl, inputs.hba1c) == (pytest.approx(52 / 38.67), pytest.approx(10.929 * (7.5 - 2.15)))
    assert (fields["cholesterol"].box.text(), inputs.cholesterol) == ("247.5", 6.4)
    measurements = tab.story(inputs).about["Measurements"]
    assert "HDL 52 mg/dL (1.34 mmol/L)" in measurements
    assert "HbA1c 7.5% (58.5 mmol/mol)" in measurements


def test_the_country_starts_from_the_region_is_set_once_and_takes_its_table(
    open_window, user, tmp_path, settle, monkeypatch
):
    monkeypatch.setattr("gui.library.shared_library.local_territory", lambda: "PL")
    first = open_window()
    form = first.tabs.show_model("consultation").form
    assert (form.inputs.table_used.name, form.inputs.region_used) == ("pol-2030", "high")
    form.set_values({"region": "low", "table": first.workspace.library.entries["uk-2012"].table})
    form.fields["country"].choose(country_called("Germany"))
    assert (form.inputs.table_used.name, form.inputs.region_used, first.study.has_work) == (
        "deu-2030",
        "moderate",
        False,
    )
    second = open_window()
    user.path = tmp_path / "s.lifegain"
    second.study.save()
    assert read_study(user.path)["consultation"]["table"].name == "deu-2030"
    second.study.open(user.path)
    form = second.tabs.show_model("consultation").form
    assert (form.inputs.country, form.advanced_button.text(), second.study.has_work) == ("DEU", "Advanced", False)
    change(second, second.workspace.library.bring("deu-2030"), 0.004)
    assert (
        form.inputs.table_used.name
        == open_window().tabs.model_tab("consultation").form.inputs.table.name
        == "Germany 2030 (edited)"
    )


def choose_remedy(tab, *texts):
    """Press the headline's button, and follow its menu through the entries that start with these texts."""
    tab.view.remedy_button.click()
    menu = opened = QApplication.activePopupWidget()
    for text in texts:
        action = next(action for action in menu.actions() if action.text().startswith(text))
        menu = action.menu()
    opened.close()
    action.trigger()


def test_with_no_score_the_headline_leads_to_a_typed_one(qtbot, window, tab, settle):
    tab.form.set_values({"country": "BRA"})
    settle(window)
    assert "risk cannot be estimated" in tab.view.lead.text()
    assert tab.board.cards["Compare options"].figure.content.columns[0].heading.startswith("CVD deaths")
    choose_remedy(tab, "Type a score")
    qtbot.waitUntil(tab.form.fields["ten_year_risk"].box.hasFocus)


def test_a_country_with_no_score_keeps_the_one_that_it_borrows(open_window, window, tab, settle):
    tab.form.fields["country"].choose(country_called("Brazil"))
    settle(window)
    choose_remedy(tab, "Borrow SCORE2,", "High risk")
    settle(window)
    assert "SCORE2, high-risk region, borrowed" in tab.view.detail.whole
    pick(tab.form.fields["region"].list, "Low risk")
    window.new_patient()
    for form in (tab.form, open_window().tabs.model_tab("consultation").form):
        assert (form.values["country"], form.values["score"], form.values["region"]) == ("BRA", "score2", "high")


def test_a_region_or_a_score_that_was_changed_for_one_patient_does_not_pass_to_the_next(window, tab, settle):
    pick(tab.form.fields["region"].list, "High risk")
    window.new_patient()
    assert tab.form.values["region"] is None
    tab.set_values({**ConsultationInputs.defaults(), "country": "IND", "diabetes": "yes"})
    settle(window)
    choose_remedy(tab, "Borrow PREVENT")
    assert tab.form.inputs.score == "prevent"
    window.new_patient()
    assert tab.form.values["score"] is None


def test_disease_needs_its_kind_and_heart_failure_alone_is_refused(window, tab, settle):
    disease = tab.form.fields["disease"]
    heart_failure = tab.form.fields["heart_failure"].box
    assert not heart_failure.isVisible()
    disease.question.buttons["yes"].click()
    assert tab.view.stale.label.text() == "Still to be given: cardiovascular disease."
    heart_failure.click()
    assert disease.problem.text().startswith("No score here covers heart failure")
    disease.boxes["stroke"].click()
    settle(window)
    assert (tab.form.inputs.disease, tab.form.inputs.heart_failure) == ("stroke", True)
    assert tab.view.alerts.label.text() == "With cardiovascular disease, a statin is standard."
    disease.question.buttons["no"].click()
    settle(window)
    assert (tab.form.inputs.disease, tab.form.inputs.heart_failure) == ("none", False)
    assert not tab.view.alerts.isVisible()


def test_the_proposed_tablets_say_how_many_there_will_be(tab):
    fields = tab.form.fields
    pick(fields["pressure_drugs"].list, "2 BP tablets")
    pick(fields["taking_pressure_drugs"].list, "2 BP tablets")
    assert fields["pressure_drugs"].list.currentText() == "2 more: 4 in all"
    pick(fields["pressure_drugs"].list, "Stop 2: none left")
    assert tab.form.inputs.pressure_drugs == -2
    pick(fields["taking_pressure_drugs"].list, "1 BP tablet")
    problem = fields["taking_pressure_drugs"].problem
    assert (tab.form.inputs, problem.isVisible(), problem.text()[:22]) == (None, True, "No more can be stopped")


def test_one_list_changes_or_stops_the_statin(tab):
    fields = tab.form.fields
    pick(fields["taking_statin"].list, "Simvastatin 40 mg")
    pick(fields["statin"].list, "Stop the statin")
    assert (tab.form.inputs.statin, tab.form.inputs.stop_statin) == (None, True)
    pick(fields["statin"].list, "Atorvastatin 80 mg")
    assert (tab.form.inputs.statin, tab.form.inputs.stop_statin) == ("atorvastatin-80", False)
    pick(fields["statin"].list, "Stop the statin")
    pick(fields["taking_statin"].list, "No statin")
    assert (fields["statin"].list.currentText(), tab.form.inputs.stop_statin) == ("No statin", False)


def test_at_150_per_cent_every_option_is_in_sight_and_none_is_cut_short(window, tab, settle):
    window.resize(910, 490)
    tab.form.set_values({**WORDIEST[0], "taking_statin": "rosuvastatin-10", "taking_pressure_drugs": 1})
    settle(window)
    lay_out()
    assert window.width() == 910
    for name in ("taking_statin", "taking_pressure_drugs", "statin", "ezetimibe", "pressure_drugs", "stop_smoking"):
        control = tab.form.fields[name].control
        assert control.visibleRegion().boundingRect() == control.rect()
        if isinstance(control, QComboBox):
            assert control.fontMetrics().horizontalAdvance(control.currentText()) + 24 <= control.width()
    alert = tab.view.alerts.label
    assert alert.heightForWidth(alert.width()) <= alert.height()


def test_losses_are_drawn_and_labelled_as_losses(window, tab, settle):
    tab.set_values({**ConsultationInputs.defaults(), **STOPPING})
    settle(window)
    lay_out()
    options = tab.board.cards["Compare options"]
    together = [column.labels[-1] for column in options.figure.content.columns]
    assert together == ["causes 66", "costs 5 months", "costs 3 months (1 to 5)"]
    assert (count_colour(options.view, "orange") > 3000, count_colour(options.view, "green")) == (True, 0)
    grid = tab.board.cards["Who gains"].figure.content
    assert (grid.axis.label, grid.mean_label[:9]) == ("Life lost (months)", "Mean loss")
    assert grid.hints[0].startswith("This person loses")


def test_with_disease_the_figures_show_event_free_time_or_else_go(window, tab, settle):
    tab.set_values({**ConsultationInputs.defaults(), **AFTER_A_HEART_ATTACK})
    settle(window)
    assert tab.board.cards["Survival"].figure.content.y.label == "Alive and event-free (%)"
    assert tab.board.cards["Who gains"].figure.content.axis.label == "Event-free time gained (months)"
    tab.board.chooser.setCurrentIndex(2)
    tab.form.set_values({"country": "PAK"})
    settle(window)
    assert [card.isVisible() for card in tab.board.cards.values()] == [True, False, False]
    assert [figure.name for figure in tab.exhibit().figures] == ["options"]
    tab.form.set_values({"disease": "none", **MEASURED})
    settle(window)
    assert all(map(tab.board.chooser.isTabVisible, range(3)))


def test_own_numbers_take_this_plan_when_there_is_one(window, tab, user):
    def asked():
        window.tabs.show_model("preferences").start_own()
        window.stage.page.options[0].click()
        return " ".join(option.text() + option.accessibleName() for option in window.stage.page.options)

    assert "7 " in asked()
    window.stage.leave()
    tab.form.set_values({"systolic": 150, "cholesterol": 6.3, "hdl": 1.2})
    assert re.search(r"3\.\d", asked())
    window.stage.leave()
    tab.form.set_values({"statin": None, "stop_smoking": False})
    window.tabs.show_model("preferences").start_own()
    assert (window.stage.page, user.told) == (None, ["Choose an option in the Consultation tab first."])


def test_it_stays_an_example_until_every_measurement_is_the_patients(window, tab, type_in, settle):
    type_in(tab, "systolic", "140")
    settle(window)
    assert tab.story(tab.form.inputs).options.startswith("Example:")
    assert tab.view.detail.whole.startswith("Still the example's: Total cholesterol and HDL cholesterol.")
    type_in(tab, "cholesterol", "5")
    type_in(tab, "hdl", "1.1")
    settle(window)
    assert tab.view.lead.text().startswith("Ten-year risk")


def test_typing_finds_the_country_and_enter_alone_chooses_none(qtbot, window, tab):
    tab.form.fields["country"].change_button.click()
    dialog = QApplication.activeModalWidget()
    qtbot.keyClick(dialog.focusWidget(), Key.Key_Return)
    assert (dialog.isVisible(), tab.form.inputs.country) == (True, "GBR")
    qtbot.keyClicks(dialog.focusWidget(), "Irel")
    qtbot.keyClick(dialog.focusWidget(), Key.Key_Return)
    assert tab.form.inputs.country == "IRL"
