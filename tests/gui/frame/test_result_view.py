"""The picture gets the room, whatever there is to say."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from core import models
from core.models.expectancy.groups import published_groups
from core.models.gain import treatments
from core.models.preferences.responses import CHANCES
from core.models.screening import edits
from core.models.screening.inputs import ScreeningInputs
from core.mortality.table import Mortality, MortalityTable
from gui.base.folding import Lines, Unfolded
from tests.core.models.consultation.cases import WORDIEST
from tests.core.models.projection.trial.test_rebuilding import known_trial, traced
from tests.gui.conftest import lay_out

# The window inside 1366x768 at 150% with its title bar, and at 100%.
SCREENS = [(910, 490), (1366, 700)]
LONG = "The very long name that somebody gave to this one, with a date"[:60]


def odd_table(window):
    """For both sexes, ending early, with a slip and too few deaths."""
    risks = 2e-4 * 1.05 ** np.arange(61)
    risks[30] *= 20
    rows = Mortality.of(30, {"cardiovascular": risks, "other": risks})
    return window.workspace.library.adopt(MortalityTable(name=LONG, sexes={"both": rows}), "")


def gain(window, tab):
    own = {"hazard_ratio": 0.9, "low": None, "high": None, "outcome": "", "source": ""}
    named = (*treatments.published(), *({"name": f"{number} {LONG}", **own} for number in range(3)))
    tab.form.set_values({"treatment": named[1:], "systolic": 150, "other_risk": 0.9})
    tab.pin()
    person = {"sex": "female", "start_age": 75, "smoker": "yes", "cholesterol": 7, "treat_from": 76, "treat_until": 90}
    return {**person, "table": odd_table(window), "max_age": 100, "period": 40, "patients": 9, "treatment": named}


def consultation(window, tab):
    """Alerts are never folded away, so they may take the figure's room. The tab's own tests have them."""
    no_alerts = {"age": 78, "systolic": None, "cholesterol": None, "egfr": None, "atrial_fibrillation": False}
    return {**WORDIEST[0], **no_alerts, "table": odd_table(window)}


def expectancy(window, tab):
    groups = [{**published_groups("male", 1, 70)[n % 3], "group": f"{n} {LONG}"[:60]} for n in range(20)]
    return {"table": odd_table(window), "groups": tuple(groups), "law": "table", "age": 40}


def screening(window, tab):
    rows = {name: ScreeningInputs().rows(name) for name in ("rates", "population", "risk_groups", "parameters")}
    for number in range(2):
        rows |= edits.add_strategy(rows, f"{number} a long name for it", "2")
    costed = [{**row, "value": 50.0} if row["parameter"] == "cost.event" else row for row in rows["parameters"]]
    return {**rows, "parameters": tuple(costed), "draws": 200, "unscreened": "low", "discount": 0.03, "years": 18}


def projection(window, tab):
    choices = {"background": "fitted", "compass_ratio": "primary", "treatment_years": 5, "compliance": 0.8}
    people = {"trial": traced(known_trial(1), 1), "everyone_age": 62, "everyone_sex": "mixed"}
    return {**choices, **people, "table": odd_table(window), "background_ratio": 11, "resamples": 100}


def preferences(window, tab):
    blank = {"age": 50, "sex": "male", "prior_event": None, "equivalent_years": 0.5}
    rows = ({**blank, "chance_percent": c, "choice": choice} for c in CHANCES for choice in ("certain", "chance"))
    tab.responses.store.change((), tuple(rows))
    tab.responses.refresh()
    return {}


@pytest.mark.parametrize("name", models.TITLES)
def test_every_figure_has_half_of_the_tab_in_its_wordiest_case(window, settle, name):
    tab = window.tabs.show_model(name)
    tab.form.set_values(globals()[name](window, tab))
    tab.run()
    settle(window)
    assert tab.calculation.is_current, tab.form.error
    assert len(tab.calculation.result.caveats) > 1
    cramped = []
    for size in SCREENS:
        window.resize(*size)
        lay_out()
        # The consultation has some of its inputs above the result.
        room = tab.height() - (tab.plan_strip.height() if name == "consultation" else 0)
        for index, (title, card) in enumerate(tab.board.cards.items()):
            tab.board.chooser.setCurrentIndex(index)
            for view in range(card.chooser.count()):
                card.chooser.setCurrentIndex(view)
                lay_out()
                shown = min(card.frame.height(), tab.height() - card.frame.mapTo(tab, QPoint()).y())
                if shown < room / 2 and tab.board.chooser.isVisible():
                    cramped.append((size, title, view, shown, tab.height()))
        assert (window.width(), window.height()) == size
        assert tab.board.height() > 0.65 * room or name == "gain"
        assert not tab.view.lead.is_cut
    assert not cramped, "\n".join(map(str, cramped))


@pytest.mark.parametrize("name", models.TITLES)
def test_a_small_screen_cuts_no_sentence_of_a_worked_example(window, name):
    tab = window.tabs.show_model(name)
    window.resize(*SCREENS[0])
    lay_out()
    assert [line.text() for line in tab.view.findChildren(Lines) if line.isVisible() and "…" in line.text()] == []


def test_the_gravest_caveat_shows_and_a_click_opens_them_all(qtbot, window, tab, settle):
    tab.form.set_values({"smoker": "yes", "start_age": 75, "patients": 100})
    settle(window)
    line, caveats = tab.view.caveats, tab.calculation.result.caveats
    assert (line.label.text()[:23], line.more_button.text()) == ("This gain is overstated", "2 more")
    assert not caveats[0].text.startswith("This gain")
    qtbot.mouseClick(line.more_button, Qt.MouseButton.LeftButton)
    opened = line.findChild(Unfolded)
    assert {notice.label.text() for notice in opened.notices} == {caveat.text for caveat in caveats}
    opened.notices[0].buttons[0].click()
    assert (opened.isVisible(), tab.form.fields["other_risk"].isVisible()) == (False, True)


def test_notes_hold_the_small_print(tab):
    answer = tab.calculation.result.answer
    opened = tab.view.unfold()
    assert opened.notices[0].label.text() == f"{answer.detail}\n\n{answer.small_print}"
    opened.close()


def test_a_chart_of_many_rows_scrolls_on_a_small_screen(window, settle):
    tab = window.tabs.show_model("expectancy")
    tab.form.set_values(expectancy(window, tab))
    window.resize(*SCREENS[0])
    settle(window)
    lay_out()
    card = tab.board.cards["By risk group"]
    assert card.view.plotItem.vb.height() / len(card.figure.content.y.names) >= 0.8 * card.fontMetrics().height()
    assert card.frame.verticalScrollBar().isVisible()


@pytest.mark.parametrize("way", ["click", "Esc"])
def test_what_is_unfolded_closes_again(qtbot, tab, way):
    opened = tab.view.unfold()
    if way == "click":
        qtbot.mouseClick(opened, Qt.MouseButton.LeftButton, pos=QPoint(-20, -20))
    else:
        qtbot.keyClick(opened.focusWidget(), Qt.Key.Key_Escape)
    assert QApplication.activePopupWidget() is None


def test_the_rarer_views_are_folded_into_a_menu(window):
    board = window.tabs.show_model("screening").board
    lay_out()
    bar = board.view_bar
    shown = [bar.tabs.tabText(index) for index in range(bar.tabs.count()) if bar.tabs.isTabVisible(index)]
    assert shown == ["Health gained", "Value for money", "Cost against gain", "Numbers"]
    folded = [action for action in bar.menu.actions() if action.isVisible()]
    assert len(folded) == 5

    folded[0].trigger()
    assert board.cards["What matters most"].isVisible()
    assert (bar.more_button.text(), bar.more_button.isChecked()) == ("What matters most ▾", True)

    bar.tabs.setCurrentIndex(0)
    assert (bar.more_button.text(), bar.more_button.isChecked()) == ("More views ▾", False)


def test_the_tab_that_the_window_opens_on_shows_its_views_whole(open_window):
    bar = open_window(on="screening").tabs.current.board.view_bar
    lay_out()
    assert bar.tabs.width() >= sum(bar.fontMetrics().horizontalAdvance(bar.tabs.tabText(index)) for index in range(4))
