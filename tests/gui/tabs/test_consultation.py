"""The Consultation tab, with its patient view and handout."""

import re

import numpy as np
import pytest
from PySide6.QtCore import QLocale, QSizeF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QLabel, QStyle, QStyleOptionButton

from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.plan import Plan
from core.models.consultation.story import story
from core.mortality.countries import country_called
from core.studies.study import read_study
from gui.patient import handout, icons
from tests.core.models.consultation.test_model import ALL, SMOKER
from tests.gui.conftest import count_colour, lay_out, pixels
from tests.gui.tabs.test_mortality import change

OPENS_ON = "consultation"
Key = Qt.Key
WORDIEST = {
    **{"age": 78, "smoker": "yes", "diabetes": "yes", "systolic": None, "hdl": None, "ten_year_risk": 0.31},
    **{"score_name": "A score with a long name", "statin": "rosuvastatin-20", "ezetimibe": True, "pressure_drugs": 3},
    "stop_smoking": True,
    "treatment": (
        {
            "name": "The clinic's own treatment",
            "hazard_ratio": 0.8,
            "low": 0.7,
            "high": 1.1,
            "outcome": "",
            "source": "",
        },
    ),
}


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
    assert min(count_colour(tab.board.cards["Options"].view, colour) for colour in ("green", "sky")) > 3000


def test_new_patient_leaves_no_answer_until_sex_age_and_smoking_are_given(qtbot, window, tab, keys, user, settle):
    window.tabs.show_model("screening")
    qtbot.keyClick(window, Key.Key_F9)
    for word, missing in (("m", "sex, age and smoking"), ("70", "age and smoking"), ("n", "smoking")):
        lay_out()
        assert tab.view.stale.label.text() == f"Still to be given: {missing}."
        assert (count_colour(tab.view, "green"), count_colour(tab.form, "error")) == (0, 0)
        tab.copy_summary()
        assert missing in user.told.pop()
        keys(word)
    settle(window)
    assert re.fullmatch(r"Ten-year risk [\d.]+%\.", tab.view.lead.text())
    assert tab.view.caveats.label.text().startswith(
        "Assumed, as the average person's: systolic 135 mmHg, cholesterol 5.5"
    )


def test_two_patients_by_keyboard_alone(qtbot, window, tab, keys, settle, home):
    qtbot.keyClick(window, Key.Key_F9)
    keys("f", "58", "y", "-", "152", "6.4", "1.1", "14", "QRISK3")
    for _ in range(2):
        qtbot.keyClick(QApplication.focusWidget(), Key.Key_Down)
    keys("-", "-", "-", " ")
    settle(window)
    given = {"ten_year_risk": 0.14, "score_name": "QRISK3", "statin": "atorvastatin-20", "stop_smoking": True}
    assert dict(tab.form.inputs) == dict(ConsultationInputs(**SMOKER, **given))
    assert tab.view.lead.text() == "Ten-year risk 14%, or 6.5% with these options. Life gained: 3.9 years on average."
    qtbot.keyClick(window, Key.Key_C, Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier)
    assert "14% in ten years (QRISK3)" in QGuiApplication.clipboard().text()
    assert not window.study.has_work
    assert not any(re.search("QRISK|152", path.read_text()) for path in home.rglob("*") if path.is_file())
    qtbot.keyClick(window, Key.Key_F9)
    keys("m", "78", "n", "y", "-", "-", "-", "144", "4.8", "1", "-", "-", "-", "2")
    settle(window)
    wanted = {"age": 78, "diabetes": "yes", "systolic": 144, "cholesterol": 4.8, "hdl": 1, "pressure_drugs": 2}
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


def test_the_country_starts_from_the_locale_is_set_once_and_takes_its_table(open_window, user, tmp_path, settle):
    usual = QLocale()
    try:
        QLocale.setDefault(QLocale("pl_PL"))
        first = open_window()
        form = first.tabs.show_model("consultation").form
    finally:
        QLocale.setDefault(usual)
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


def test_with_no_score_the_headline_leads_to_what_would_give_one(window, tab, settle):
    tab.form.set_values({"diabetes": "yes", "hba1c": 60})
    settle(window)
    tab.view.remedy_button.click()
    assert ("No ten-year risk" in tab.view.lead.text(), tab.form.fields["egfr"].box.hasFocus()) == (True, True)
    assert tab.board.cards["Options"].figure.content.columns[0].heading.startswith("CVD deaths")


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


def test_the_icons_can_be_counted_in_grey(window, tab):
    tab.show_patient_view()
    lay_out()
    view = window.stage.page
    grey, squares = pixels(view.icons).mean(axis=2), icons.places(view.icons.crowd, QSizeF(view.icons.size()))
    corners, sides = (
        np.array([grey[int(s.top() + y * s.height()), int(s.left() + x * s.width())] for _, s in squares])
        for x, y in ((0.12, 0.12), (0.055, 0.5))
    )
    anyway = corners < 60
    drawn = [anyway.sum(), ((sides < 200) & ~anyway).sum(), (sides > 230).sum()]
    assert drawn == [int(line.text().split()[0]) for line in view.lines] == [4, 4, 92]


@pytest.mark.parametrize("size", [(1366, 700), (910, 490)])
def test_the_wordiest_patient_view_fits(window, tab, size):
    window.resize(*size)
    tab.form.set_values(WORDIEST)
    tab.show_patient_view()
    lay_out()
    view = window.stage.page
    assert view.fits()
    assert all(
        label.heightForWidth(label.width()) <= label.height() for label in view.findChildren(QLabel) if label.wordWrap()
    )


@pytest.mark.parametrize("values", [{}, SMOKER | ALL, WORDIEST, {"country": "IND", "pressure_drugs": 1}], ids=range(4))
def test_the_handout_has_the_patient_views_words_on_one_page(qapp, monkeypatch, values):
    told, written, bottoms, write = story(Plan(ConsultationInputs(**values))), [], [], handout._Page._text

    def watched(page, text, *arguments, **options):
        write(page, text, *arguments, **options)
        if painter := page._painter:
            written.append(text)
            bottoms.append(painter.transform().m22() * page._y / painter.device().height())

    monkeypatch.setattr(handout._Page, "_text", watched)
    assert handout.pdf_bytes(told).count(b"/Type /Page\n") == 1
    text = " ".join(written)
    harms = [name for group in told.harms.values() for name, _ in group]
    wanted = (told.options, *(group.words for group in told.crowd), told.gain, *harms, *told.limits, "United Nations")
    assert [words for words in wanted if words not in text] == []
    assert (", assumed" in text, 0.95 < max(bottoms) <= 1.001) == ("hdl" not in values or values is WORDIEST, True)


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


def test_a_button_that_is_not_chosen_can_be_seen_in_a_dark_theme(qapp, qtbot, tab):
    light, button = qapp.palette(), tab.form.fields["sex"].buttons["male"]
    assert not button.isChecked()
    try:
        qapp.setPalette(QPalette(QColor("#303030")))
        qtbot.wait(50)
        option = QStyleOptionButton()
        button.initStyleOption(option)
        circle = button.style().subElementRect(QStyle.SubElement.SE_RadioButtonIndicator, option, button)
        shown = pixels(tab.grab(circle.translated(button.mapTo(tab, button.rect().topLeft()))).toImage()).mean(axis=2)
        assert shown.max() - shown[0, 0] > 60
    finally:
        qapp.setPalette(light)
