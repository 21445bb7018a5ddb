"""The patient view and the handout in the patient's language."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from core.frame.languages import language_called, language_codes
from core.frame.story import MACHINE_TRANSLATION
from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.story import story
from gui.patient import handout
from tests.conftest import ROOT
from tests.core.models.consultation.cases import STOPPING, WORDIEST, plan
from tests.gui.conftest import lay_out
from tests.gui.patient.conftest import assert_unclipped, words_on

OPENS_ON = "consultation"
TRANSLATED = language_codes()[1:]


@pytest.fixture
def tab(window):
    tab = window.tabs.show_model("consultation")
    tab.form.set_values({"country": "GBR"})
    return tab


def choose(button, text):
    button.click()
    (action,) = (action for action in button.languages.actions() if action.text() == text)
    button.languages.close()
    action.trigger()


@pytest.mark.parametrize("code", TRANSLATED)
def test_the_wordiest_handout_is_one_page_and_says_that_it_is_a_machine_translation(print_handout, monkeypatch, code):
    language = language_called(code)
    fit = handout._fit

    def fit_without_breaking_a_word(text, *room):
        height, wrapping = fit(text, *room)
        assert wrapping == Qt.TextFlag.TextWordWrap, text
        return height, wrapping

    monkeypatch.setattr(handout, "_fit", fit_without_breaking_a_word)
    for values in (*WORDIEST, STOPPING):
        told = story(plan(**values))
        text, bottom = print_handout(told, language)
        assert bottom <= 1.001
        assert text.endswith(f"{language.say(MACHINE_TRANSLATION)} / {MACHINE_TRANSLATION}")
        assert all(language.say(alert) in text and alert not in text for alert in told.alerts)


def test_an_english_handout_has_no_such_notice(print_handout):
    assert MACHINE_TRANSLATION not in print_handout(story(plan()))[0]


def test_the_wordiest_patient_view_is_unclipped_at_150_per_cent_in_each_language(window, tab):
    window.resize(910, 490)
    for code in TRANSLATED:
        for values in WORDIEST:
            tab.set_values({**ConsultationInputs.defaults(), **values})
            tab.language_choice.choose(code)
            tab.show_patient_view()
            lay_out()
            assert_unclipped(window.stage.page)
            assert MACHINE_TRANSLATION in words_on(window.stage.page)
            assert not window.stage.page.options.is_cut
            window.stage.leave()


def test_the_view_changes_language_at_once_and_one_key_shows_the_english(qtbot, window, tab):
    tab.show_patient_view()
    choose(window.stage.page.language_button, "Polski")
    polish = "Przykład: Statyna i rzucenie palenia"
    assert (window.stage.page.options.whole, tab.language_button.text()) == (polish, "PL ▾")
    for shown in ("Example: A statin and stopping smoking", polish):
        lay_out()
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        qtbot.keyClick(window, Qt.Key.Key_F2)
        assert (window.stage.page.options.whole, tab.language.code) == (shown, "pl")


def test_the_handout_follows_the_chooser_and_the_summary_stays_in_english(window, tab, user, tmp_path, monkeypatch):
    languages = []
    monkeypatch.setattr(handout, "pdf_bytes", lambda story, language: languages.append(language.code) or b"")
    monkeypatch.setattr("gui.export.printing.print_pages", lambda tab, name, paint, instead: paint(None))
    monkeypatch.setattr(handout, "paint_handout", lambda story, device, language: languages.append(language.code))
    choose(tab.language_button, "Español")
    user.path = tmp_path / "handout.pdf"
    tab.save_handout()
    tab.print_handout()
    tab.copy_summary()
    assert (languages, window.stage.page) == (["es", "es"], None)
    assert "Person: Female, aged 58, smoker" in QGuiApplication.clipboard().text()


def test_the_clinics_language_is_remembered_and_one_patients_goes(open_window, window, tab, home):
    choose(tab.language_button, "Español")
    choose(tab.language_button, "Start every patient in Español")
    choose(tab.language_button, "Polski")
    assert "=pl" not in (home / "settings.ini").read_text()
    assert open_window().tabs.model_tab("consultation").language.code == "es"
    window.new_patient()
    assert (tab.language.code, tab.language_button.text()) == ("es", "ES ▾")


def test_the_command_takes_a_language_and_english_does_not_load_babel(lifegain, tmp_path):
    def handout_in(code):
        flags = ("run", "consultation", "--handout", f"{code}.pdf", "--language", code)
        return lifegain(*flags, PYTHONPROFILEIMPORTTIME="1")

    english, polish, unknown = map(handout_in, ("en", "pl", "xx"))
    assert (english.returncode, polish.returncode, polish.stdout) == (0, 0, english.stdout)
    assert ("babel" in english.stderr, "babel" in polish.stderr) == (False, True)
    assert "czego można".encode("utf-16-be") in (tmp_path / "pl.pdf").read_bytes()
    assert (unknown.returncode, "--language" in unknown.stderr) == (2, True)


def test_one_patients_language_does_not_pass_to_a_study_that_is_opened(window):
    tab = window.tabs.show_model("consultation")
    tab.language_choice.choose("de")
    window.study.open(ROOT / "tests" / "release" / "70a2a0f" / "saved" / "study.lifegain")
    assert (tab.form.values["age"], tab.language.code) == (63, "en")
