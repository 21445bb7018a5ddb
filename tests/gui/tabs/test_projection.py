import pytest
from PySide6.QtCore import Qt

from core.models.projection.trial import reading
from gui.tabs.projection.mapping_dialog import MappingDialog
from tests.core.models.projection.test_model import MADE_UP
from tests.core.models.projection.test_reading import CODED, GOOD
from tests.gui.conftest import count_colour, pick


@pytest.fixture
def tab(window):
    return window.tabs.show_model("projection")


@pytest.fixture
def dialog(window, settle):
    def find():
        settle(window)
        return window.findChildren(MappingDialog)[-1]

    return find


def test_it_opens_on_the_synthetic_cohort_and_says_so_on_every_figure(tab):
    assert all(words in tab.view.lead.text() for words in ("synthetic", "days", "18.9 years", "scenario C"))
    assert all("synthetic" in figure.title for figure in tab.figures(tab.calculation.result))
    card = tab.board.cards["Survival"]
    assert min(count_colour(card.view, colour) for colour in ("blue", "orange")) > 300
    assert [mark.labels[0] for mark in card.figure.content.beneath] == ["9,152", "9,126"]


def test_a_coded_file_is_mapped_with_counts_by_arm_and_nothing_is_guessed(window, tab, user, dialog, settle, tmp_path):
    user.path = tmp_path / "coded.csv"
    user.path.write_text(CODED)
    tab.form.fields["trial"].load_button.click()

    def choose(**choices):
        for name, text in choices.items():
            pick(dialog().form.lists[name], text)
        return dialog()

    assert "Arm" in dialog().to_do.label.text()
    choose(arm="Group", sex="Gender", died="Status", time="Months", unit="months")
    assert ('"1" is not a known code' in dialog().problem.label.text(), dialog().accept_button.isEnabled()) == (
        True,
        False,
    )
    choose(
        treated="1 (3)", control="2 (2)", male="1 (5)", female="2 (2)", dead="2 (2)", where="Site", **{"is": "n (6)"}
    )
    assert [dialog().counts.item(row, 1).text() for row in (0, 1)] == ["2", "2"]
    assert "4 rows left out" in dialog().left_out.label.text()
    dialog().accept_button.click()
    settle(window)
    assert tab.view.lead.text().startswith("In coded.csv")
    assert "times as fast" in tab.view.caveats.label.whole
    tab.view.caveats.remedy_button.click()
    settle(window)
    assert tab.calculation.result.summary["observed_over_expected"] == pytest.approx(1, abs=0.01)


def test_a_study_whose_file_has_moved_offers_to_find_it(window, tab, user, dialog, settle, tmp_path, monkeypatch):
    user.path = path = tmp_path / "mine.csv"
    path.write_text(GOOD)
    tab.form.fields["trial"].load_button.click()
    dialog().accept()
    settle(window)
    gain, user.path = tab.calculation.result.summary, tmp_path / "s.lifegain"
    window.study.save()
    window.study.new()
    settle(window)
    monkeypatch.setattr(reading, "_last_read", {})
    moved = path.rename(tmp_path / "moved.csv")
    window.study.open(user.path)
    settle(window)
    assert "has moved" in tab.view.stale.label.text()
    user.path = moved
    tab.view.stale.buttons[0].click()
    dialog().accept()
    settle(window)
    assert (tab.calculation.is_current, tab.calculation.result.summary) == (True, gain)


def test_resamples_and_the_experiment_fill_their_figures_and_export(qtbot, window, tab, user, settle, tmp_path):
    tab.form.set_values({"trial": MADE_UP, "simulations": 30})
    for remedy in ("resamples", "experiment"):
        settle(window)
        tab.offer(remedy)[1]()
    settle(window)
    assert all(words in tab.view.detail.whole for words in ("95% confidence interval", "not a confidence interval"))
    assert not any(figure.is_empty for figure in tab.figures(tab.calculation.result))
    tab.board.chooser.setCurrentIndex(list(tab.board.cards).index("ANOVA"))
    assert tab.board.cards["ANOVA"].view.horizontalHeaderItem(1).text() == "Largest difference (days)"
    user.path = tmp_path / "all"
    tab.export_all()
    settle(window)
    assert len(list(user.path.glob("*.png"))) == 9


def test_the_experiment_waits_for_run_and_can_be_cancelled(qtbot, window, tab, settle):
    tab.form.set_values({"experiment": True, "simulations": 2000})
    assert not window.workspace.pool.running
    tab.view.stale.buttons[0].click()
    qtbot.waitUntil(window.job_bar.isVisible)
    qtbot.keyClick(window, Qt.Key.Key_Escape)
    settle(window)
    assert not tab.calculation.result.inputs.experiment


def test_cancelling_what_a_button_started_brings_back_the_last_result(qtbot, window, tab, settle):
    tab.offer("experiment")[1]()
    next(iter(window.workspace.pool.running)).cancel()
    settle(window)
    assert (tab.calculation.is_current, tab.form.inputs.experiment) == (True, False)


def test_the_trial_alone_and_a_horizon_past_its_data(window, tab, type_in, settle):
    type_in(tab, "years", "0")
    settle(window)
    assert ("in the trial alone" in tab.view.lead.text(), tab.form.fields["scenario"].isVisible()) == (True, False)
    type_in(tab, "horizon", "10")
    settle(window)
    assert "past the data" in tab.form.fields["horizon"].problem.text()
