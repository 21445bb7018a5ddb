import sys

import pytest
from PySide6.QtCore import QEvent, QObject, Qt

from core.models.gain.inputs import GainInputs
from core.models.gain.model import run
from gui.app.errors import catch_unexpected, log_path
from tests.gui.conftest import count_colour, export_all, lay_out


def test_it_opens_on_the_published_example(tab):
    assert tab.view.lead.text() == "Men aged 50 at this risk gain 7 months of life on average."
    assert all(card.isVisible() for card in tab.board.cards.values())
    numbers = tab.board.cards["Numbers"].view
    assert [numbers.item(0, column).text() for column in (1, 2, 3)] == ["7.0 months", "93.3%", "8.7 years"]
    assert "±" in numbers.item(1, 1).text()
    for card, colour in [
        ("By age", "blue"),
        ("By age", "orange"),
        ("Size of gain", "green"),
        ("Least to most", "green"),
    ]:
        assert count_colour(tab.board.cards[card].view, colour) > 50


def test_a_drag_is_followed_while_the_layout_and_axes_hold_still(qtbot, window, tab, settle):
    slider, grid, seen = tab.form.fields["reduction"].slider, tab.board.cards["Who gains"].view, []
    charts = [tab.board.cards[name].view for name in ("By age", "Size of gain", "Least to most")]

    def stillness():
        ranges = [chart.viewRange() for chart in charts]
        return grid.geometry(), grid.camera, grid.scene.axis, ranges, tab.view.stale.isVisible()

    before = stillness()
    tab.calculation.result_changed.connect(lambda: seen.append(stillness()))
    slider.setSliderDown(True)
    for value in range(30, 9, -1):
        slider.setValue(value)
        qtbot.wait(10)
    settle(window)
    assert len(seen) > 1
    assert all(state == before for state in seen)
    assert tab.calculation.result.summary == run(GainInputs(reduction=0.1)).summary
    assert "2 months" in tab.view.lead.text()


def test_an_axis_settles_when_the_slider_is_let_go(window, tab, settle):
    tab.form.set_values({"assumption": "even"})
    settle(window)
    slider, grid = tab.form.fields["reduction"].slider, tab.board.cards["Who gains"].view
    slider.setSliderDown(True)
    slider.setValue(2)
    settle(window)
    assert grid.scene.axis.high == 10
    slider.setSliderDown(False)
    assert grid.scene.axis.high < 1


@pytest.mark.parametrize(
    ("field", "text", "words"),
    [
        ("reduction", "130", "from 0 to 100"),
        ("risk", "nan", "not a number"),
        ("risk", "<b>2</b>", "<b>2</b>"),
        ("max_age", "40", "start age (50) must be below"),
        ("patients", "20000000", "10,000,000"),
    ],
)
def test_bad_input_is_named_where_typed_and_the_old_result_is_marked(window, tab, type_in, user, field, text, words):
    good, place = tab.calculation.result, tab.form.fields[field]
    original = place.box.text()
    type_in(tab, field, text)
    assert place.box.text() == text
    assert place.problem.isVisible()
    assert words in place.problem.text()
    assert place.problem.textFormat() == Qt.TextFormat.PlainText
    assert tab.calculation.result is good
    assert tab.view.stale.isVisible()
    export_all(tab.window())
    assert "out of date" in user.told[0]
    type_in(tab, field, original)
    assert not place.problem.isVisible()
    assert not tab.view.stale.isVisible()


def test_typing_is_taken_in_after_a_pause_with_either_decimal_mark(qtbot, tab):
    box = tab.form.fields["risk"].box
    box.selectAll()
    qtbot.keyClicks(box, "2,5")
    qtbot.waitUntil(lambda: tab.calculation.result.inputs.risk == 2.5)
    assert tab.form.fields["risk"].slider.value() == 25


def test_slow_inputs_wait_for_run_and_can_be_cancelled(qtbot, window, tab, settle):
    tab.form.set_values({"method": "daily", "patients": 1_000_000})
    assert not window.workspace.pool.running
    assert tab.form.advanced_button.text() == "Advanced (2 changed)"
    qtbot.mouseClick(tab.view.stale.buttons[0], Qt.MouseButton.LeftButton)
    qtbot.waitUntil(window.job_bar.isVisible)
    (job,) = window.workspace.pool.running
    qtbot.waitUntil(lambda: job.share_done > 0)
    qtbot.mouseClick(window.job_bar.cancel_button, Qt.MouseButton.LeftButton)
    settle(window)
    assert job.share_done < 0.1
    assert tab.calculation.result.inputs.method == "fast"
    assert tab.view.stale.buttons[0].isVisible()


def test_the_newest_inputs_win(window, tab, settle, monkeypatch):
    # The window would otherwise wait a moment for the first result, and show it if it came in time.
    monkeypatch.setattr("gui.base.jobs.JobPool.wait_briefly", lambda pool, job, seconds: None)
    shown = []
    tab.calculation.result_changed.connect(lambda: shown.append(tab.calculation.result.inputs.seed))
    tab.form.set_values({"seed": 2, "patients": 2_000_000})
    tab.form.set_values({"seed": 3, "patients": 100})
    settle(window)
    assert shown == [3]


def test_closing_during_a_long_run_is_clean(qtbot, window, tab, user):
    user.choices = ["Don't save"]
    tab.form.set_values({"method": "daily-lcg", "patients": 10_000_000})
    tab.run()
    (job,) = window.workspace.pool.running
    assert window.close()
    qtbot.wait(50)
    assert (job.cancelled, job.outcome, job.error) == (True, None, None)


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_logged_and_the_window_carries_on(window, tab, settle, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    catch_unexpected(window.show_error)
    with monkeypatch.context() as broken:
        broken.setattr("core.models.gain.outlook.DailyRisks", lambda inputs: 1 / 0)
        tab.form.set_values({"risk": 2})
        settle(window)
    assert window.error_notice.isVisible()
    assert "ZeroDivisionError" in log_path().read_text()
    assert tab.view.stale.isVisible()
    tab.form.set_values({"risk": 2})
    settle(window)
    assert "12 months" in tab.view.lead.text()
    assert not tab.view.stale.isVisible()


def test_enlarging_gives_a_figure_the_window(qtbot, window, tab):
    card = tab.board.cards["Least to most"]
    card.enlarge_button.click()
    qtbot.waitUntil(lambda: card.width() > 0.95 * window.width())
    qtbot.keyClick(window, Qt.Key.Key_Escape)
    qtbot.waitUntil(lambda: card.width() < 0.4 * window.width())
    assert tab.form.isVisible()


def test_a_small_window_shows_one_figure_at_a_time(qtbot, window, tab):
    window.resize(900, 480)
    qtbot.waitUntil(tab.board.chooser.isVisible)
    assert (window.width(), window.height()) == (900, 480)
    assert sum(card.isVisible() for card in tab.board.cards.values()) == 1


@pytest.mark.parametrize(
    "values",
    [
        {"reduction": 0},
        {"patients": 1},
        {"start_age": 149},
        {"risk": 1000, "reduction": 1},
        {"risk": 0, "other_risk": 0},
    ],
)
def test_extreme_inputs_draw_within_their_axes(window, tab, settle, values):
    tab.form.set_values(values)
    settle(window)
    assert tab.calculation.is_current
    assert count_colour(tab.board.cards["Who gains"].view, "orange") > 100
    for figure in tab.figures(tab.calculation.result):
        for mark in getattr(figure.content, "marks", []):
            assert not (mark.y > figure.content.y.high).any()


@pytest.mark.parametrize("is_pinned", [False, True])
def test_the_figures_stay_put_when_a_sentence_gets_shorter(qtbot, window, tab, settle, is_pinned):
    if is_pinned:
        tab.pin()
    heights = []
    for reduction in (0.31, 0):
        tab.form.set_values({"reduction": reduction})
        settle(window)
        qtbot.wait(30)
        lay_out()
        heights.append(tab.board.y())
    assert heights[0] == heights[1]


def test_a_sliders_step_repaints_the_window_once_and_waits_to_be_kept_safe(qtbot, window, tab, home, monkeypatch):
    monkeypatch.setattr("gui.frame.calculation._QUICK_SECONDS", 30)  # However busy the machine is.
    slider, repaints = tab.form.fields["reduction"].slider, []

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            repaints.extend([event.type()] * (event.type() == QEvent.Type.UpdateRequest))
            return False

    slider.setValue(31)
    lay_out()
    window.installEventFilter(Watcher(window))
    slider.setValue(30)
    slider.setValue(31)
    assert tab.calculation.is_current
    lay_out()
    assert len(repaints) == 1
    qtbot.waitUntil(lambda: any((home / "recovery").glob("*.json")))


def test_a_ten_year_risk_typed_as_a_multiple_is_led_to_the_consultation(window, tab, type_in, settle):
    type_in(tab, "risk", "14")
    settle(window)
    assert "not 14%" in tab.view.caveats.label.whole
    tab.view.caveats.remedy_button.click()
    assert window.tabs.current_name == "consultation"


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
