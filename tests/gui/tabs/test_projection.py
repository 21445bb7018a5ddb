import json
import shlex

import numpy as np
import pytest
from PySide6.QtCore import Qt

from core.models.projection.lengths import days
from core.models.projection.trial import reading
from gui.figures.chart_view import ChartView
from gui.tabs.projection.loading.dialog import CURVES, TrialDialog
from tests.core.models.projection.test_model import MADE_UP
from tests.core.models.projection.trial.test_reading import CODED, GOOD
from tests.core.models.projection.trial.test_rebuilding import known_trial, traced, write_tracing
from tests.core.models.projection.trial.test_untidy_files import TRIAL_FILES
from tests.gui.conftest import count_colour, export_all, lay_out, pick

OPENS_ON = "projection"


@pytest.fixture
def tab(window):
    return window.tabs.show_model("projection")


@pytest.fixture
def dialog(window, settle):
    def find():
        settle(window)
        return window.findChildren(TrialDialog)[-1]

    return find


def test_it_opens_on_the_synthetic_cohort_and_says_so_on_every_figure(tab):
    assert all(words in tab.view.lead.text() for words in ("synthetic", "days", "18.9 years", "scenario C"))
    assert all("synthetic" in figure.title for figure in tab.figures(tab.calculation.result))
    card = tab.board.cards["Survival"]
    assert min(count_colour(card.view, colour) for colour in ("blue", "orange")) > 300
    assert [mark.labels[0] for mark in card.figure.content.beneath] == ["9,152", "9,126"]


def test_a_coded_file_is_mapped_with_counts_by_arm_and_no_number_is_guessed(
    window, tab, user, dialog, settle, tmp_path
):
    user.path = tmp_path / "coded.csv"
    user.path.write_text(CODED)
    tab.form.fields["trial"].load_button.click()

    def choose(**choices):
        for name, text in choices.items():
            pick(dialog().form.lists[name], text)
        return dialog()

    assert (dialog().form.lists["time"].currentText(), dialog().form.lists["unit"].currentText()) == (
        "Months",
        "months",
    )
    assert ('under "Group" is the treated' in dialog().to_do.label.text(), dialog().accept_button.isEnabled()) == (
        True,
        False,
    )
    choose(treated="1 (3)", control="2 (2)", male="1 (5)", dead="2 (2)", where="Site", **{"is": "n (6)"})
    assert dialog().form.lists["female"].currentText() == "2 (2)"
    assert [dialog().counts.item(row, 1).text() for row in (0, 1)] == ["2", "2"]
    assert "4 rows left out" in dialog().caveats.label.whole
    dialog().accept_button.click()
    settle(window)
    assert "does not fit this trial" in tab.view.lead.text()
    assert "days" not in tab.view.lead.text()
    assert "does not fit" not in tab.view.caveats.label.whole
    assert tab.view.caveats.remedy_button.text() != tab.view.remedy_button.text()
    tab.view.remedy_button.click()
    settle(window)
    assert (tab.form.inputs.background, tab.view.remedy_button.isVisible()) == ("fitted", False)


@pytest.fixture
def load(tab, user, dialog):
    def open_file(path):
        user.path = path
        tab.form.fields["trial"].load_button.click()
        return dialog()

    return open_file


def deaths(dialog):
    return [dialog.counts.item(row, 2).text() for row in (0, 1)]


@pytest.mark.parametrize("name", ["cnsr", "two-endpoints", "dates", "blank-means-alive", "wide", "no-sex-no-age"])
def test_the_usual_columns_are_guessed_and_the_curves_shown(load, name):
    shown = load(TRIAL_FILES / f"{name}.csv")
    assert (shown.accept_button.isEnabled(), deaths(shown)) == (True, ["3 (38%)", "6 (75%)"])
    assert shown.counts.item(0, 3).text() == "2.3 years"
    assert min(count_colour(shown.chart, colour) for colour in ("blue", "orange")) > 300


def test_a_header_about_censoring_is_asked_about(load, dialog, tmp_path):
    (path := tmp_path / "t.csv").write_text((TRIAL_FILES / "cnsr.csv").read_text().replace("CNSR", "censored"))
    assert 'under "censored" means dead' in load(path).to_do.label.text()
    assert not dialog().accept_button.isEnabled()
    pick(dialog().form.lists["dead"], "0 (9)")
    assert deaths(dialog()) == ["3 (38%)", "6 (75%)"]


def test_a_doubtful_unit_must_be_changed_or_confirmed(load, dialog):
    pick(load(TRIAL_FILES / "months-as-days.csv").form.lists["unit"], "days")
    assert ("really in days" in dialog().problem.label.text(), dialog().accept_button.isEnabled()) == (True, False)
    dialog().problem.buttons[0].click()
    assert dialog().counts.item(0, 3).text() == "28 days"
    pick(dialog().form.lists["unit"], "months")
    assert (dialog().counts.item(0, 3).text(), dialog().attempt.mapping.is_unit_confirmed) == ("2.3 years", False)


def test_a_loaded_trials_interval_comes_unasked_and_leads(window, tab, settle):
    tab.form.set_values({"trial": MADE_UP})
    settle(window)
    result = tab.calculation.result
    assert (tab.calculation.is_current, tab.form.inputs.resamples) == (True, 0)
    assert tab.view.lead.text().startswith("This trial cannot tell")
    assert f"{result.summary['gain_high_days']:,.0f} gained" in tab.view.lead.text()
    assert len(result.numbers["resamples"]["gain_days"]) == 1000
    exhibit = tab.exhibit()
    assert ("Resamples", "1,000") in exhibit.inputs
    assert exhibit.how_to_repeat[-1].endswith(" --resamples 1000")


def test_the_five_families_are_drawn_with_their_gains(qtbot, window, tab, settle):
    tab.form.set_values({"trial": MADE_UP, "background": "fitted", "family": "weibull"})
    settle(window)
    tab.board.chooser.setCurrentIndex(list(tab.board.cards).index("Choice of curve"))
    qtbot.wait(20)
    lay_out()
    card, fits = tab.board.cards["Choice of curve"], tab.calculation.result.to_json()["fits"]
    assert card.legend.keys[1].label == f"Weibull (used): {days(fits['weibull']['gain_days'])} days"
    assert min(count_colour(card.view, colour) for colour in ("blue", "orange", "green", "purple", "brown")) > 100


def test_an_observed_curve_stops_where_few_are_left(tab):
    drawn = next(m for m in tab.board.cards["Survival"].figure.content.marks if m.key.label == "Control, in the trial")
    left = (tab.calculation.result.trial.arms[1].years >= drawn.x[-1]).mean()
    assert left == pytest.approx(0.1, abs=0.02)


def test_a_trial_is_rebuilt_from_pasted_and_opened_curves_and_kept_in_a_study(
    qapp, qtbot, window, tab, user, dialog, settle, type_in, tmp_path
):
    write_tracing(tmp_path, tracing := traced(known_trial(1), 1))
    field = tab.form.fields["trial"]
    field.curves_button.click()
    form = dialog().tracing_form
    assert (dialog().ways.currentIndex(), dialog().accept_button.isEnabled()) == (CURVES, False)
    for name in ("treated", "control"):
        user.path = tmp_path / f"{name}.csv"
        form.file_wanted.emit(name)
        settle(window)
    pick(form.unit, "months")
    qapp.clipboard().setText((tmp_path / "at-risk.csv").read_text().replace(",", "\t"))
    form.boxes["at_risk"].paste()
    qtbot.waitUntil(dialog().accept_button.isEnabled)
    assert min(count_colour(dialog().chart, colour) for colour in ("blue", "orange", "sky", "yellow")) > 30
    dialog().accept()
    settle(window)
    assert "age and sex" in tab.form.fields["everyone_age"].problem.text()
    tab.form.set_values({"everyone_sex": "mixed", "background": "fitted"})
    type_in(tab, "everyone_age", "62")
    settle(window)
    assert "rebuilt" in tab.view.lead.text()
    assert all("rebuilt" in figure.title for figure in tab.figures(tab.calculation.result))
    assert all(words in " ".join(tab.exhibit().method) for words in ("Guyot", "AIC"))
    user.path = tmp_path / "records.csv"
    field.save_records.trigger()
    settle(window)
    assert len(user.path.read_text().splitlines()) == 1 + 1200
    user.path = tmp_path / "s.lifegain"
    window.study.save()
    window.study.new()
    window.study.open(user.path)
    settle(window)
    assert (tab.form.inputs.trial, tab.calculation.is_current) == (tracing, True)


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
    tab.form.set_values({"trial": MADE_UP, "simulations": 30, "background": "fitted"})
    for remedy in ("resamples", "experiment"):
        settle(window)
        tab.offer(remedy)[1]()
    settle(window)
    assert ("95% CI" in tab.view.lead.text(), "spread" in tab.view.detail.whole) == (True, False)
    assert not any(figure.is_empty for figure in tab.figures(tab.calculation.result))
    tab.board.chooser.setCurrentIndex(list(tab.board.cards).index("Analysis of variance"))
    assert tab.board.cards["Analysis of variance"].view.horizontalHeaderItem(1).text() == "Largest difference (days)"
    user.path = tmp_path / "all"
    export_all(tab.window())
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


def test_a_cdisc_file_needs_only_its_treated_arm_chosen(window, tab, load, dialog, settle, command, tmp_path):
    lines = ["STUDYID,USUBJID,AGE,AGEGR1,SEX,TRTP,TRTA,PARAM,PARAMCD,AVAL,STARTDT,ADT,CNSR,EVNTDESC"]
    for number, line in enumerate((TRIAL_FILES / "cnsr.csv").read_text().splitlines()[1:]):
        arm, age, sex, time, flag = line.split(",")
        for person, name in enumerate(["Drug High Dose", "Drug Low Dose"] if arm == "treated" else ["Placebo"]):
            who = f"S1,01-{number}-{person},{age},<65,{sex.upper()},{name},{name}"
            lines.append(f"{who},Overall Survival,OS,{time},02JAN2014,03JAN2016,{flag},Study Completion Date")
            lines.append(f"{who},Time to First Event,TTDE,9,02JAN2014,11JAN2014,0,Event Occurred")
    (path := tmp_path / "adtte.csv").write_text("\n".join(lines))
    pick(load(path).form.lists["treated"], "drug high dose (16)")
    assert deaths(dialog()) == ["3 (38%)", "6 (75%)"]
    dialog().accept_button.click()
    settle(window)
    exhibit = tab.exhibit()
    assert "PARAMCD" in " ".join(exhibit.method)
    (repeat,) = exhibit.how_to_repeat
    again = json.loads(command(*shlex.split(repeat)[1:])[1])
    shown = tab.calculation.result.to_json()
    assert (again["arms"], again["gain_days"]) == (shown["arms"], shown["gain_days"])


def test_a_small_screen_shows_the_whole_headline_beside_its_remedy(window, tab, settle):
    people = {"trial": traced(known_trial(1), 1), "everyone_age": 20, "everyone_sex": "female"}
    tab.form.set_values({**people, "background": "reach", "background_ratio": 0.1})
    window.resize(910, 490)
    settle(window)
    lay_out()
    assert (tab.view.remedy_button.isVisible(), tab.view.lead.is_cut) == (True, False)
    assert tab.board.cards["Survival"].frame.height() >= tab.height() / 2


@pytest.mark.parametrize("width", [330, 900])
def test_the_numbers_at_risk_stand_under_their_ticks_at_any_width(qtbot, tab, width):
    chart, columns = tab.board.cards["Survival"].figure.content, tab.calculation.result.numbers["survival"]
    qtbot.addWidget(view := ChartView())
    view.resize(width, 300)
    view.show_content(chart)
    view.show()
    view.grab()
    years = [tick for tick in view.x_axis._labels if tick <= columns["years"][-1]]
    counts = columns["treated_at_risk_projected"][np.searchsorted(columns["years"], years)]
    assert len(years) > 1
    assert view.beneath_ticks(chart.beneath[0]) == {year: f"{n:,.0f}" for year, n in zip(years, counts, strict=True)}
