"""The loading dialog's questions about tracings, and its reading of longitudinal exports."""

import pytest

from gui.tabs.projection.loading.dialog import TrialDialog
from tests.core.models.projection.trial.test_untidy_files import TRIAL_FILES
from tests.gui.conftest import count_colour, pick

OPENS_ON = "projection"


def reply(dialog, answer):
    pick(dialog.question.answers, answer)
    dialog.question.continue_button.click()


@pytest.fixture
def field(window):
    return window.tabs.show_model("projection").form.fields["trial"]


@pytest.fixture
def dialog(window, settle):
    def find():
        settle(window)
        return window.findChildren(TrialDialog)[-1]

    return find


@pytest.fixture
def form(field, dialog):
    field.curves_button.click()
    pick(dialog().tracing_form.unit, "months")
    return dialog().tracing_form


@pytest.fixture
def give(form, user, dialog):
    def give_file(part, name, *answers):
        user.path = TRIAL_FILES / name
        form.file_wanted.emit(part)
        for answer in answers:
            assert not dialog().accept_button.isEnabled()
            reply(dialog(), answer)
        return dialog()

    return give_file


def test_a_sheet_is_chosen_by_its_name_or_asked_for(give):
    give("at_risk", "one-workbook.xlsx")
    give("control", "one-workbook.xlsx")
    shown = give("treated", "two-endpoints-treated.xlsx", "Overall survival")
    assert (shown.accept_button.isEnabled(), shown.question.isVisible()) == (True, False)
    assert shown.attempt.loaded[0].origins == {
        "treated": 'the sheet "Overall survival"',
        "control": 'the sheet "Control"',
        "at_risk": 'the sheet "At risk"',
    }


def test_incidence_and_each_arms_numbers_are_loaded_and_shown_again(give, field, dialog):
    give("treated", "wide-treated.csv")
    give("control", "incidence-control.csv")
    give("at_risk", "wide-treated.csv", "The treated arm's")
    assert "the control arm's numbers at risk" in dialog().to_do.label.text()
    shown = give("at_risk_control", "wide-control.csv")
    assert min(count_colour(shown.chart, colour) for colour in ("blue", "orange")) > 30
    shown.accept()
    tracing = field.value()
    assert (tracing.incidence, tracing.at_risk[1]) == ({"control": "share"}, (12, 3946, 3925))
    field.curves_button.click()
    assert dialog().attempt.loaded[0].model_copy(update={"origins": tracing.origins}) == tracing


def test_pasted_columns_and_their_scale_are_asked_about(form, dialog):
    form.boxes["treated"].setPlainText("time,death,stroke\n0,0,0\n12,0.2,0.1\n24,0.4,0.3")
    form.boxes["control"].setPlainText("0,0\n12,0.3\n24,0.5")
    form.boxes["at_risk"].setPlainText("0,9000,9000\n24,4000,3900")
    form.settled.emit()
    for answer in ("A: time", "B: death", "Per cent"):
        assert "--" not in dialog().question.label.text()
        reply(dialog(), answer)
    assert dialog().counts.item(0, 2).text().endswith("(0%)")
    pick(form.incidence, "in shares of 1")
    assert dialog().attempt.loaded[1].arms[0].deaths > 2000
    form.boxes["control"].setPlainText("0,0\n12,0.3\n24,0.55")
    form.settled.emit()
    assert (dialog().question.isVisible(), dialog().accept_button.isEnabled()) == (True, False)


def test_a_redcap_export_needs_only_its_arms_named(field, user, dialog):
    user.path = TRIAL_FILES / "events-in-rows.csv"
    field.load_button.click()
    arms = dialog().form.lists["treated"]
    pick(arms, arms.itemText(2))
    assert "were merged" in dialog().caveats.label.whole
    assert dialog().attempt.loaded[0].mapping.merges_rows
