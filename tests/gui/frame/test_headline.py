"""The headline, and the question above it."""

import pytest

from core.frame.results import Answer
from gui.base.folding import Lines
from gui.frame.headline import key_numbers
from tests.gui.conftest import count_colour, lay_out, pixels

SCREENS = [(910, 490), (1366, 700)]


@pytest.mark.parametrize(
    ("headline", "numbers"),
    [
        ("Men aged 50 at this risk gain 7 months of life on average.", ["7 months"]),
        ("Ten-year risk 8%, or 3.7% with these options. Life gained: 3.9 years.", ["8%", "3.7%", "3.9 years"]),
        ("Treated people gain 247 days of life over 18.9 years (95% CI).", ["247 days"]),
        ("Strategy 2 (China-PAR 40-74) gains most: 1,683 QALYs among 6,221 people.", ["1,683 QALYs"]),
        ("Statins add 1.2 years (0.9 to 1.5) with QRISK2 10-19%, or QRISK2 20% or more.", ["1.2 years"]),
        ("Of 120 respondents, 53 chose the certain year and 67 the chance.", ["53", "67"]),
        ("The trial cannot tell: from 5 days lost to 50 days gained over 3 years.", []),
    ],
)
def test_only_the_numbers_that_answer_the_question_are_picked_out(headline, numbers):
    assert [number.group() for number in key_numbers(headline)] == numbers


def test_a_name_in_the_headline_stays_text(tab):
    def ink(lead):
        tab.view.show_answer(Answer(lead, "", ""))
        return (pixels(tab.view.lead).max(axis=2) < 150).sum()

    lay_out()
    assert ink("<!-- a name that markup would hide --> gains 3 days.") > 3 * ink("gains 3 days.")
    assert count_colour(tab.view.lead, "accent_ink") > 100


@pytest.mark.parametrize("size", SCREENS)
def test_the_figures_stay_put_whatever_the_words_say(window, tab, size):
    window.resize(*size)
    places = set()
    for lead in ("Short.", "A headline that is long enough to need a second line. " * 3):
        for caveats in ([], [("A caveat.", [])], [("A caveat with a button.", [("Mend it", print)])]):
            tab.view.show_answer(Answer(lead, "Detail.", ""), [("Remedy", print)] if caveats else [])
            tab.view.show_caveats(caveats, is_minor=False)
            lay_out()
            places.add(tab.board.geometry().getRect())
            assert tab.view.lead.height() > 2 * tab.fontMetrics().height()
    assert len(places) == 1


def test_every_tab_asks_its_question_in_one_line_on_a_small_screen(window):
    window.resize(*SCREENS[0])
    for index in range(window.tabs.count()):
        window.tabs.setCurrentIndex(index)
        lay_out()
        question = window.tabs.currentWidget().findChild(Lines)
        assert (question.text(), question.isVisible()) == (window.tabs.current.question, True)
        assert "?" in question.text()


def test_a_message_is_shown_beside_the_menus_and_moves_nothing(window, tab):
    lay_out()
    place = tab.mapTo(window, tab.rect().topLeft())
    window.say("Saved the figure.")
    window.job_bar.show()
    lay_out()
    assert count_colour(window.status.message, "white") > 20
    assert window.status.x() > window.menuBar().actionGeometry(window.menuBar().actions()[-1]).right()
    assert tab.mapTo(window, tab.rect().topLeft()) == place
