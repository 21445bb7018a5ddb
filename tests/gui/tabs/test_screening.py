import pytest
from PySide6.QtCore import QLocale, Qt

from core.models.screening.inputs import ScreeningInputs
from core.models.screening.model import run
from gui.tabs.screening.baseline_field import SWITCHED
from tests.core.models.screening.test_model import COSTS, fixed
from tests.gui.conftest import answer, count_colour, lay_out, pick

OPENS_ON = "screening"


@pytest.fixture
def tab(window):
    return window.tabs.show_model("screening")


@pytest.fixture
def card(qtbot, tab):
    def show(name, view=0):
        tab.board.chooser.setCurrentIndex(list(tab.board.cards).index(name))
        tab.board.cards[name].chooser.setCurrentIndex(view)
        qtbot.wait(20)
        lay_out()
        return tab.board.cards[name]

    return show


def texts(sheet, row):
    return [sheet.item(row, column).text() for column in range(sheet.columnCount())]


def test_it_opens_on_the_published_comparison_and_offers_calibration(window, tab, card, settle):
    assert tab.view.lead.text().startswith("In the published example of CVD screening, Strategy 2 (China-PAR 40-74)")
    assert tab.view.detail.text().startswith("Calibrated, Strategy 2 gains 815 QALYs.")
    assert "artefact" not in tab.view.caveats.label.whole
    assert "264 QALYs" in tab.view.caveats.label.whole
    assert min(count_colour(card("Health gained").view, colour) for colour in ("green", "pale")) > 5000
    assert texts(card("Numbers").view, 0) == ["QALYs", "496", "683", "585"]
    pick(card("Numbers").choices.lists["Show"], "Per 1,000 people")
    assert texts(card("Numbers").view, 0) == ["QALYs", "79.8", "110", "94.1"]
    tab.view.caveats.remedy_button.click()
    settle(window)
    assert ("815 QALYs" in tab.view.lead.text(), tab.view.caveats.isVisible()) == (True, False)


def test_any_cohorts_matrix_can_be_read(card):
    matrices = card("Yearly transitions")
    for name, text in {"Arm": "No screening", "Band": "Women 65-69", "Cycle": "6"}.items():
        pick(matrices.choices.lists[name], text)
    assert texts(matrices.view, 0)[-1] == "0.014796441"
    assert "At age 70" in matrices.note.text()


def test_costs_are_asked_for_and_then_give_icers_a_plane_and_curves(qapp, window, tab, card, settle):
    assert "invents none" in card("Value for money").note.text()
    assert not card("Cost against gain").export_button.isEnabled()
    card("Cost against gain").offer_button.click()
    qapp.clipboard().setText("20\n30\n400\n9000\n1200")
    tab.editor.paste()
    tab.form.fields["baseline"].buttons["population"].click()
    settle(window)
    assert texts(card("Value for money").view, 3)[:3:2] == ["     calibrated", "815"]
    assert texts(card("Value for money").view, 2) == [
        "2: China-PAR 40-74",
        "2,985,184",
        "683",
        "4,368",
        "Efficient, over No screening",
    ]
    card("Cost against gain", 1).offer_button.click()
    settle(window)
    tab.rows_pane.put_away()
    assert "10,000 draws" in tab.view.detail.whole
    assert all(count_colour(card("Cost against gain", view).view, "orange") > 200 for view in (0, 1))
    assert count_colour(card("What matters most").view, "yellow") > 3000


def test_many_draws_wait_for_run_and_can_be_cancelled(qtbot, window, tab, settle):
    tab.form.set_values({"draws": 200_000, "years": 100})
    tab.view.stale.buttons[0].click()
    qtbot.waitUntil(lambda: window.job_bar.isVisible() and any(job.share_done for job in window.workspace.pool.running))
    qtbot.keyClick(window, Qt.Key.Key_Escape)
    settle(window)
    assert (tab.calculation.result.inputs.draws, tab.view.stale.isVisible()) == (0, True)


def test_a_strategy_is_added_edited_saved_and_undone(window, tab, settle, type_cell, user, tmp_path):
    tab.open_rows("parameters")
    tables = tab.rows_pane
    tables.commands["Add a strategy…"].trigger()
    answer(tab, name="=Mine", like="2")
    assert tables.editor.currentIndex().data() == "Strategy =Mine, low risk: incidence ratio"
    type_cell(tables.editor, (11, 1), "2.2")
    tables.commands["Add an age band…"].trigger()
    answer(tab)
    settle(window)
    assert tab.view.lead.text().startswith("=Mine gains most")
    mine = tab.form.inputs
    user.path = tmp_path / "s.lifegain"
    assert window.study.save()
    for _ in range(3):
        tables.editor.undo()
    assert tab.form.inputs == ScreeningInputs()
    user.choices = ["Don't save"]
    window.study.open(user.path)
    assert tab.form.inputs == mine


@pytest.mark.parametrize(
    ("table", "position", "text", "words"),
    [
        ("risk_groups", (0, 6), "900", "only 229 people"),
        ("rates", (1, 5), "6", "Men 45-49 (No screening, unscreened) in cycle 1"),
    ],
)
def test_a_bad_edit_is_kept_and_its_place_named(window, tab, settle, type_cell, table, position, text, words):
    tab.open_rows(table)
    type_cell(tab.editor, position, text)
    settle(window)
    assert tab.editor.cells.rows[position[0]][position[1]] == float(text)
    assert words in tab.rows_pane.problem.label.text()
    assert tab.view.stale.isVisible()


def test_on_a_small_screen_a_table_takes_the_forms_place_and_the_figure_stays(qtbot, window, tab):
    window.resize(910, 490)
    qtbot.wait(50)
    lay_out()
    tab.open_rows("rates")
    qtbot.wait(50)
    lay_out()
    figure = tab.board.cards["Health gained"].view
    assert (tab.form.isVisible(), window.width(), tab.view.lead.is_cut) == (False, 910, False)
    assert min(figure.height(), tab.rows_pane.editor.height() / 2) > 150
    assert count_colour(figure, "green") > 2000
    tab.form.go_to("years")
    assert (tab.form.isVisible(), tab.rows_pane.isVisible()) == (True, False)


def test_every_table_exports_and_imports_unchanged(window, tab, user, settle, tmp_path):
    for name in tab.rows_pane.editors:
        tab.open_rows(name)
        user.path = tmp_path / f"{name}.csv"
        for command in ("Export as CSV…", "Import…"):
            tab.rows_pane.commands[command].trigger()
            settle(window)
    assert (tab.form.inputs, user.told, len(list(tmp_path.glob("*.csv")))) == (ScreeningInputs(), [], 4)


def test_people_who_outlive_the_rates_get_older_bands_in_one_step(window, tab, settle):
    tab.form.set_values({"years": 60})
    settle(window)
    assert "they end at 74" in tab.view.lead.text()
    tab.view.remedy_button.click()
    answer(tab, table="us-2013")
    settle(window)
    assert ("gains most" in tab.view.lead.text(), tab.form.inputs.rates[-1]["age_to"] >= 100) == (True, True)
    tab.editor.undo()
    assert tab.form.inputs.rates is None


def test_groups_that_look_like_shares_are_queried(window, tab, settle):
    rows = tuple({**row, "low": 60.0, "medium": 20.0, "high": 20.0} for row in ScreeningInputs().rows("risk_groups"))
    tab.form.set_values({"risk_groups": rows})
    assert "look like shares" in tab.view.stale.label.text()
    tab.view.stale.buttons[0].click()
    settle(window)
    assert tab.calculation.result.numbers["reach"]["people_screened"] == pytest.approx([6221] * 3)


def test_a_strategy_gets_its_own_screening_cost(window, tab, settle):
    tab.open_rows("parameters")
    tab.rows_pane.commands["Set a strategy's own screening cost…"].trigger()
    answer(tab, strategy="2", cost=10)
    settle(window)
    assert [each["cost"]["change"] for each in tab.calculation.result.to_json()["strategies"]] == [0, 62_210, 0]


@pytest.mark.parametrize(
    ("locale", "key", "text", "value"),
    [
        ("en_US", "cost.event", "5,000", 5000),
        ("en_US", "cost.event", "5.000", 5),
        ("de_DE", "cost.event", "5.000", 5000),
        ("de_DE", "cost.event", "5,000", 5),
        ("de_DE", "cost.event", "2.5", 2.5),
        ("fr_FR", "cost.event", "5 000", 5000),
        ("en_US", "cost.event", "0,125", 0.125),
        ("de_DE", "cvd_history.incidence", "1.375", 1.375),
        ("de_DE", "cvd_history.incidence", "1,375", 1.375),
        ("en_US", "cvd_history.incidence", "1,375", 1.37),  # Refused, so it stays as it was.
    ],
)
def test_thousands_are_typed_as_the_locale_has_them_but_never_into_a_ratio(tab, type_cell, locale, key, text, value):
    tab.open_rows("parameters")
    row = [cells[0] for cells in tab.editor.cells.rows].index(key)
    usual = QLocale()
    try:
        QLocale.setDefault(QLocale(locale))
        type_cell(tab.editor, (row, 1), text)
    finally:
        QLocale.setDefault(usual)
    assert (tab.editor.cells.rows[row][1], tab.editor.box is not None) == (value, value == 1.37)


@pytest.mark.parametrize(
    ("locale", "text", "value"), [("en_US", "50,000", 50_000), ("de_DE", "50.000", 50_000), ("de_DE", "1,250", 1.25)]
)
def test_a_cost_in_a_form_is_read_as_one_in_a_cell_is(tab, type_in, locale, text, value):
    usual = QLocale()
    try:
        QLocale.setDefault(QLocale(locale))
        type_in(tab, "most_per_qaly", text)
        type_in(tab, "seed", "20,000")
        assert (tab.form.values["most_per_qaly"], tab.form.values["seed"]) == (value, 20_000)
        tab.form.set_values({"most_per_qaly": 1.234})
        assert tab.form.values["most_per_qaly"] == 1.234
    finally:
        QLocale.setDefault(usual)


@pytest.mark.parametrize(
    ("key", "text", "value"), [("cost.event", "5,000", 5000), ("cvd_history.incidence", "1,375", 1.37)]
)
def test_a_paste_never_makes_thousands_of_a_ratio_either(qapp, tab, key, text, value):
    tab.open_rows("parameters")
    row = [cells[0] for cells in tab.editor.cells.rows].index(key)
    tab.editor.go_to((row, 1))
    qapp.clipboard().setText(text)
    tab.editor.paste()
    assert (tab.editor.cells.rows[row][1], "thousands" in tab.editor.refusal.label.text()) == (value, value == 1.37)


def row_of(tab, key):
    tab.open_rows("parameters")
    return [cells[0] for cells in tab.editor.cells.rows].index(key)


def test_own_costs_take_the_calibrated_baseline_until_the_user_or_a_study_says_otherwise(
    window, tab, settle, type_cell
):
    field = tab.form.fields["baseline"]
    row = row_of(tab, "cost.event")
    type_cell(tab.editor, (row, 1), "9000")
    settle(window)
    assert (tab.calculation.result.inputs.baseline, field.note.text()) == ("calibrated", SWITCHED)
    assert tab.view.detail.text().startswith("Now calibrated.")
    tab.editor.undo()
    assert tab.form.inputs == ScreeningInputs()

    type_cell(tab.editor, (row, 1), "9000")
    field.buttons["population"].click()
    type_cell(tab.editor, (row, 1), "8000")
    saved = dict(tab.form.values)
    assert saved["baseline"] == "population"
    tab.set_values(ScreeningInputs.defaults())
    tab.set_values(saved)
    assert tab.form.values == saved


@pytest.mark.parametrize(
    ("key", "texts", "distribution"),
    [
        ("cost.event", ("9000", "6000", "14000"), "lognormal"),
        ("cost.screening", ("20", "0", "40"), "uniform"),
        ("utility.cvd", ("0.9", "0.8", "1"), "uniform"),
    ],
)
def test_typed_limits_make_a_parameter_vary(tab, type_cell, key, texts, distribution):
    row = row_of(tab, key)
    for column, text in enumerate(texts, 1):
        type_cell(tab.editor, (row, column), text)
    assert tab.form.inputs.used_parameters[key]["distribution"] == distribution
    tab.editor.undo()
    assert tab.editor.cells.rows[row][3:] == [None, "fixed"]


def test_a_strategy_is_made_by_ages_and_uptake(window, tab, settle):
    tab.add_strategy_button.click()
    question = answer(tab, like="3", age_from=40, uptake=0.5)
    assert "under 50" in question.fields["age_from"].problem.text()
    answer(tab, like="2", age_from=50)
    settle(window)
    assert tab.calculation.result.numbers["reach"]["people_screened"][3] == 4194 / 2


@pytest.mark.parametrize("threshold", [0, 20_000])
def test_the_threshold_and_the_calibrated_verdict_are_on_every_figure_of_costs(tab, threshold):
    result = run(ScreeningInputs(**fixed(COSTS), threshold=threshold, currency="£", draws=20))
    figures = {figure.name: figure.content for figure in tab.figures(result)}
    label = f"Threshold: £{threshold:,} a QALY"
    plane, curves = ({mark.key.label: mark for mark in figures[name].marks} for name in ("plane", "acceptability"))
    assert plane[label].y == pytest.approx(threshold * plane[label].x)
    assert plane["Shift once calibrated"].x[1::3] == pytest.approx([564, 815, 782], abs=0.5)
    assert (curves[label].x[0], "Once calibrated" in curves) == (threshold, True)
    assert (figures["plane"].y.label, figures["icers"].headers[4]) == ("Cost added (£, millions)", "Net benefit")


def test_calibrated_totals_on_the_screen_differ_by_the_icers_changes(tab):
    result = run(ScreeningInputs(**fixed(COSTS), baseline="calibrated"))
    sheets = {figure.name: figure.content for figure in tab.figures(result)}
    totals = {row[0]: float(row[-1].replace(",", "")) for row in sheets["totals"].rows}
    for label, cost, *_ in sheets["icers"].rows:
        assert totals[label] - totals["No screening"] == pytest.approx(float(cost.replace(",", "")), abs=1)
