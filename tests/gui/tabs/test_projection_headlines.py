"""The thin tail, separate arms, the endpoint and real participants, as the window shows and exports them."""

import zipfile

import pytest

from gui.export.report_text import report_of
from gui.figures.figure import Chart
from tests.core.models.projection.cases import FITTING, late_effect, source_of

OPENS_ON = "projection"


@pytest.fixture
def tab(window):
    return window.tabs.show_model("projection")


def test_the_figures_agree_with_a_headline_that_stops_before_the_tail(window, tab, settle):
    tab.form.set_values({"trial": source_of("thin-tail"), "years": 0})
    settle(window)
    assert "gain 28 days" in tab.view.lead.text()
    bands = [mark for mark in tab.board.cards["Survival"].figure.content.marks if mark.key.style == "band"]
    assert max(band.x[-1] for band in bands) == pytest.approx(2.994, abs=0.02)
    assert tab.board.cards["Numbers"].figure.content.rows[2][:2] == ["Difference (years)", "0.076"]


def test_the_offer_fits_separate_arms_and_every_figure_names_the_endpoint(window, tab, settle):
    tab.form.set_values(dict(late_effect(endpoint="PFS", hazard_ratio=0.8, resamples=40, simulations=20)))
    settle(window)
    _text, fit_separately = tab.offer(tab.calculation.result.caveats[0].remedy)
    fit_separately()
    settle(window)
    assert "PFS" in tab.view.lead.text()
    assert "Gompertz curve for each arm" in tab.view.detail.whole
    assert tab.form.fields["hazard_ratio"].isHidden()

    figures = {figure.name: figure for figure in tab.figures(tab.calculation.result)}
    assert all(figure.title.count("PFS") == 1 for figure in figures.values())
    charts = [figure.content for figure in figures.values() if isinstance(figure.content, Chart)]
    labels = " ".join(key.label for chart in charts for key in chart.legend)
    assert [word for word in ("Life", "Death", "Alive") if word in labels] == []
    assert figures["survival"].content.y.label == "Event-free (%)"
    assert [figures["families"].redrawn(arm).content.legend[-1].label for arm in (0, 1)] == [
        "Treated arm",
        "Control arm",
    ]
    assert figures["parameters"].content.rows[3][:4] == ["Gompertz (used)", "shape", "-2.72252", "0.00611753"]
    assert "--endpoint PFS" in tab.exhibit().how_to_repeat[-1]


def test_real_participants_are_exported_only_when_asked_for(window, tab, user, settle, tmp_path):
    def is_exported():
        exhibit = tab.exhibit()
        return {"lives" in exhibit.numbers, "each kind of event" in repr(report_of(exhibit))}

    assert "lives" in tab.exhibit().numbers
    tab.form.set_values({"trial": source_of("late-effect"), "years": 0})
    settle(window)
    assert is_exported() == {False}

    user.path = tmp_path / "lives.csv"
    tab.export_card(tab.board.cards["Example lives"], "csv")
    settle(window)
    assert user.path.read_text("utf-8-sig").startswith("arm,row,age,sex")

    tab.form.fields["export_participants"].box.click()
    settle(window)
    assert is_exported() == {True}
    tab.form.fields["trial"].edited.emit()
    assert not tab.form.inputs.export_participants


def test_a_commands_report_leaves_them_out_too(lifegain, tmp_path):
    report = tmp_path / "report.odt"
    lifegain("run", "projection", "--trial", FITTING / "late-effect.csv", "--years", "0", "--report", report)
    with zipfile.ZipFile(report) as odt:
        text = odt.read("content.xml").decode()
    assert ("A curve is dashed" in text, "each kind of event" in text) == (True, False)
