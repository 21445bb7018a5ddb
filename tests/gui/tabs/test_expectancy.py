import numpy as np
import pytest
from PySide6.QtCore import Qt

from core.models.expectancy.inputs import ExpectancyInputs
from core.mortality.bundled import bundled_tables
from core.studies.study import write_study
from tests.gui.conftest import count_colour, lay_out, pick, pixels

OPENS_ON = "expectancy"


@pytest.fixture
def tab(window):
    return window.tabs.show_model("expectancy")


@pytest.fixture
def groups(tab):
    tab.form.fields["groups"].edit_button.click()
    return tab.rows_pane


def test_it_opens_on_the_papers_example_and_the_user_picks_whose_answer_leads(window, tab, settle):
    assert "statins add about 1.2 years (0.9 to 1.5) for a woman of 70 in this risk group" in tab.view.lead.text()
    assert count_colour(tab.board.cards["By risk group"].view, "green") > 200
    pick(tab.form.fields["lead"].list, "Cardiovascular disease")
    tab.form.set_values({"sex": "male"})
    tab.form.fields["age"].slider.triggerAction(tab.form.fields["age"].slider.SliderAction.SliderSingleStepAdd)
    settle(window)
    assert "1.4 years (1.1 to 1.6) for a man of 75" in tab.view.lead.text()
    assert tab.view.detail.whole.startswith("Cardiovascular disease")


def test_one_typed_number_gives_an_answer(window, tab, type_in, settle):
    type_in(tab, "hazard_ratio", "0,8")
    settle(window)
    assert "this treatment adds about 1.5 years for a woman of 70." in tab.view.lead.text()
    assert [tab.form.fields[name].isVisible() for name in ("groups", "hazard_ratio_low")] == [False, True]


def test_tab_reaches_the_limits_and_clearing_the_ratio_clears_them(qapp, qtbot, tab):
    fields = tab.form.fields
    fields["hazard_ratio"].box.setFocus()
    for text in ("0.8", "0.7", "0.9"):
        qtbot.keyClicks(qapp.focusWidget(), text)
        qtbot.keyClick(qapp.focusWidget(), Qt.Key.Key_Tab)
    assert (tab.form.inputs.hazard_ratio_low, tab.form.inputs.hazard_ratio_high) == (0.7, 0.9)
    for ratio in (None, 0.75):
        tab.form.set_values({"hazard_ratio": ratio})
    assert tab.form.inputs.hazard_ratio_low is None


def test_a_table_allows_any_age_and_shows_the_fit_over_its_points(window, tab, settle, type_in):
    pick(tab.form.fields["table"].list, "us-2013")
    pick(tab.form.fields["law"].list, "Gompertz fit")
    tab.form.fields["age"].slider.setValue(65)
    tab.board.chooser.setCurrentIndex(list(tab.board.cards).index("Fit to the death rates"))
    settle(window)
    assert "a woman of 65" in tab.view.lead.text()
    assert (
        min(count_colour(tab.board.cards["Fit to the death rates"].view, colour) for colour in ("blue", "orange")) > 200
    )
    type_in(tab, "fit_to", "61")
    settle(window)
    assert "0 to 109" in tab.form.fields["fit_to"].problem.text()
    assert (tab.form.fields["fit_to"].box.text(), tab.view.stale.isVisible()) == ("61", True)
    pick(tab.form.fields["law"].list, "The table itself")
    settle(window)
    assert tab.calculation.is_current


def test_groups_are_added_renamed_pasted_removed_and_undone(qapp, window, tab, groups, settle, type_cell):
    pick(tab.form.fields["lead"].list, "QRISK2 20% or more")
    type_cell(groups.editor, (1, 0), "<i>High</i>")
    groups.commands["Add a row"].trigger()
    qapp.clipboard().setText("Diabetes\t0,1\t0,5\t2\t\t\t0,7\t\t\nKidney\t0,1\t0,5\t3\t\t\t0,9\t\t\n")
    groups.editor.paste()
    groups.editor.go_to((0, 0))
    groups.commands["Remove the selected rows"].trigger()
    settle(window)
    assert tab.calculation.result.numbers["groups"]["group"].tolist()[:4] == [
        "<i>High</i>",
        "Cardiovascular disease",
        "Diabetes",
        "Kidney",
    ]
    assert "this treatment adds" in tab.view.lead.text()
    assert tab.view.detail.whole.startswith("<i>High</i>: ")
    assert tab.view.detail.textFormat() == Qt.TextFormat.PlainText
    for _ in range(4):
        groups.editor.undo()
    assert tab.form.inputs.groups is None


def test_a_bad_group_names_its_cell_and_keeps_what_was_typed(tab, groups, type_cell):
    type_cell(groups.editor, (2, 6), "0.9")
    assert groups.editor.cells.rows[2][6] == 0.9
    assert groups.editor.cells.marks[2, 8].wrong
    assert "row 3, Treatment high" in groups.problem.label.text()
    assert tab.view.stale.isVisible()
    type_cell(groups.editor, (0, 3), "0")
    assert (groups.editor.box.text(), groups.editor.refusal.isVisible()) == ("0", True)


def test_groups_are_exported_reset_imported_and_saved_in_the_study(
    window, tab, groups, type_cell, user, settle, tmp_path
):
    type_cell(groups.editor, (0, 1), "0.5")
    mine, user.path = tab.form.inputs, tmp_path / "groups.csv"
    for text, inputs in (
        ("Export as CSV…", mine),
        ("Reset to the published table", ExpectancyInputs()),
        ("Import…", mine),
    ):
        groups.commands[text].trigger()
        settle(window)
        assert tab.form.inputs == inputs
    assert window.study.has_work
    user.path = tmp_path / "s.lifegain"
    window.study.save()
    window.study.new()
    assert (tab.form.inputs, groups.history.canUndo()) == (ExpectancyInputs(), False)
    window.study.open(user.path)
    assert tab.form.inputs == mine


@pytest.mark.parametrize(
    "values",
    [
        {"hazard_ratio": 1},
        {"hazard_ratio": 1000, "at_age": 150},
        {"table": "uk-2012", "age": 0, "law": "weibull", "hazard_ratio": 0.001},
        {"table": "us-2013", "age": 150, "law": "table"},
    ],
    ids=range(4),
)
def test_extreme_inputs_are_drawn(qtbot, window, tab, settle, values):
    tables = {key: entry.table for key, entry in window.workspace.library.entries.items()}
    tab.form.set_values({**values, "table": tables.get(values.get("table"))})
    settle(window)
    assert tab.calculation.is_current
    for index, card in enumerate(tab.board.cards.values()):
        tab.board.chooser.setCurrentIndex(index)
        for view in range(card.chooser.count()):
            card.chooser.setCurrentIndex(view)
            qtbot.wait(10)
            lay_out()
            assert len(np.unique(pixels(card.view)[..., 0])) > 10


def test_an_age_that_was_not_published_offers_a_table(window, type_in, settle):
    tab = window.tabs.show_model("expectancy")
    type_in(tab, "age", "62")
    tab.view.stale.buttons[0].click()
    settle(window)
    assert ("woman of 62" in tab.view.lead.text(), tab.view.stale.isVisible()) == (True, False)


def test_a_chosen_table_is_used_as_it_is_and_the_command_says_so(window, tab, settle):
    tab.form.fields["table"].choose(window.workspace.library.bring("jpn-2030"))
    assert not window.study.has_work
    tab.form.set_values({"hazard_ratio": 0.8})
    settle(window)
    assert "21.1 more years untreated" in tab.view.detail.whole
    assert tab.exhibit().how_to_repeat == ["lifegain run expectancy --hazard-ratio 0.8 --table jpn-2030 --law table"]
    pick(tab.form.fields["law"].list, "Gompertz fit")
    settle(window)
    assert "21.8 more years untreated" in tab.view.detail.whole
    assert any("the table gives 21.1" in caveat.text for caveat in tab.calculation.result.caveats)


def test_deprivation_is_out_of_sight_and_has_no_effect_with_a_table(tab):
    deprivation = tab.form.fields["quintile"]
    deprivation.slider.setValue(5)
    pick(tab.form.fields["table"].list, "uk-2012")
    assert not deprivation.isVisible()
    assert tab.form.inputs.quintile == 1
    pick(tab.form.fields["table"].list, "Published strata")
    assert deprivation.isVisible()
    assert tab.form.inputs.quintile == 5


def test_a_study_keeps_its_law_and_its_quintile_but_one_without_a_table_asks_for_no_law(window, tab, tmp_path):
    path = tmp_path / "s.lifegain"
    values = {"table": bundled_tables()["uk-2012"], "quintile": 5}
    write_study(path, {"expectancy": values})
    window.study.open(path)
    assert tab.form.inputs == ExpectancyInputs(**values)
    assert not tab.form.fields["quintile"].isVisible()
    write_study(path, {})
    window.study.open(path)
    assert not window.study.has_work
    pick(tab.form.fields["table"].list, "uk-2012")
    assert tab.form.inputs.law == "table"
