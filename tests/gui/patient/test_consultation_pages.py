"""The consultation's patient view and handout, and every output of a newly declared option."""

from datetime import date

import numpy as np
import pytest
from PySide6.QtCore import QSizeF

from core.models.consultation import options
from core.models.consultation.alerts import alert_keys, alerts
from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.model import run
from core.models.consultation.options.option import Caution, Harm, Option, Ratios
from core.models.consultation.story import story
from core.models.consultation.summary import summary
from gui.patient import icons
from gui.patient.patient_view import PatientView
from gui.tabs.consultation.figures import figures
from tests.core.models.consultation.cases import AFTER_A_HEART_ATTACK, ALL, MEASURED, SMOKER, STOPPING, WORDIEST, plan
from tests.gui.conftest import count_colour, lay_out, pixels
from tests.gui.patient.conftest import assert_unclipped, words_on

OPENS_ON = "consultation"


@pytest.fixture
def tab(window):
    tab = window.tabs.show_model("consultation")
    tab.form.set_values({"country": "GBR"})
    return tab


def test_the_icons_can_be_counted_in_grey(window, tab):
    tab.show_patient_view()
    lay_out()
    view = window.stage.page
    grey, squares = pixels(view.icons).mean(axis=2), icons.places(view.icons.crowd, QSizeF(view.icons.size()))
    corners, sides = (
        np.array([grey[int(s.top() + y * s.height()), int(s.left() + x * s.width())] for _, s in squares])
        for x, y in ((0.12, 0.12), (0.055, 0.5))
    )
    anyway = corners < 60
    drawn = [anyway.sum(), ((sides < 200) & ~anyway).sum(), (sides > 230).sum()]
    assert drawn == [int(line.text().split()[0]) for line in view.lines] == [4, 4, 92]


def test_those_who_are_harmed_by_stopping_have_an_icon_of_their_own(window, tab):
    tab.set_values({**ConsultationInputs.defaults(), **STOPPING})
    tab.show_patient_view()
    lay_out()
    people = window.stage.page.icons
    assert (count_colour(people, "orange") > 2000, count_colour(people, "green")) == (True, 0)


@pytest.mark.parametrize("size", [(1366, 700), (910, 490)])
def test_the_wordiest_patient_view_fits(window, tab, size):
    window.resize(*size)
    for values in WORDIEST:
        tab.set_values({**ConsultationInputs.defaults(), **values})
        tab.show_patient_view()
        lay_out()
        assert_unclipped(window.stage.page)


@pytest.mark.parametrize(
    "values",
    [{}, SMOKER | ALL, STOPPING, *WORDIEST, AFTER_A_HEART_ATTACK, AFTER_A_HEART_ATTACK | {"country": "PAK"}],
    ids=range(8),
)
def test_the_handout_has_the_patient_views_words_on_one_page(print_handout, values):
    told = story(plan(**values))
    text, bottom = print_handout(told)
    people = [group.words for group in told.crowd] if told.crowd else told.in_place_of_crowd
    harms = [name for group in told.harms.values() for name, _ in group]
    wanted = (told.title, *people, told.event_free, told.gain, *harms, *told.harm_notes, *told.cautions, *told.limits)
    shown = words_on(PatientView(told))
    assert [words for words in wanted if words not in text or words not in shown] == []
    assert [words for words in (told.options, *told.about.values(), *told.sources) if words not in text] == []
    assert 0.95 < bottom <= 1.001


@pytest.mark.parametrize(
    ("values", "key"),
    [
        ({"cholesterol": 8.4}, "cholesterol"),
        ({"systolic": 168}, "pressure"),
        ({"systolic": 185, "other_risk": 2}, "pressure"),
        ({"egfr": 50}, "kidney"),
        ({"diabetes": "yes"}, "diabetes"),
        ({"disease": "coronary"}, "disease"),
        ({"disease": "coronary", "country": "PAK"}, "disease"),
        ({"atrial_fibrillation": True}, "atrial-fibrillation"),
    ],
)
def test_every_alert_reaches_all_three_of_the_patients_outputs(print_handout, values, key):
    found = plan(**MEASURED | values)
    told = story(found)
    view = PatientView(told)
    printed, _ = print_handout(told)
    assert alert_keys(found.inputs) == [key]
    assert alerts(found.inputs)
    for alert in alerts(found.inputs):
        assert alert.for_patient in view.alerts.label.text()
        assert printed.index(alert.for_patient) < printed.index(told.title)
        assert alert.for_clinician in summary(found, date(2030, 1, 1))
    assert "both real options" not in printed + words_on(view)


def test_a_newly_declared_option_is_complete_on_every_output(monkeypatch, print_handout):
    def declare(inputs, smoking_event_ratio):
        return Option(
            "aspirin",
            "Aspirin 75 mg",
            "a daily aspirin",
            chosen=True,
            ratios=Ratios(event=0.88, death=0.95, death_weak=0.99, death_strong=0.9),
            harms=(Harm("Serious bleeding", "bleeding", 21, 7, "A trial of bleeding, 2009"),),
            source="Aspirin: a review, 2019",
            cautions=(Caution("Ask about ulcers.", "Tell us if you have had an ulcer."),),
        )

    monkeypatch.setattr(options, "DECLARATIONS", [*options.DECLARATIONS, declare])
    result = run(ConsultationInputs(**SMOKER, statin="atorvastatin-20"))
    reported = result.to_json()["options"]["aspirin"]
    assert (reported["event_ratio"], None in reported.values()) == (0.88, False)
    assert "aspirin" in result.numbers["options"]["option"]
    harm = [column[-1] for column in result.numbers["harms"].values()]
    assert harm == ["aspirin", "Serious bleeding", 21, 7, "A trial of bleeding, 2009"]
    board = figures(result)[0].content
    assert board.remarks[board.names.index("Aspirin 75 mg")] == "Harms added per 1,000: bleeding 21 over 7 years."
    assert "Ask about ulcers." in [caveat.text for caveat in result.caveats]

    for_the_record = summary(result.plan, date(2030, 1, 1))
    assert all(words in for_the_record for words in ("Aspirin 75 mg: risk", "bleeding 21 over 7 years", "ulcers"))
    told = story(result.plan)
    printed, _ = print_handout(told)
    for page in (printed, words_on(PatientView(told))):
        for words in ("A daily aspirin: extra people", "Serious bleeding, over 7 years", "had an ulcer"):
            assert words in page
    assert "Aspirin: a review, 2019. Harms: A trial of bleeding, 2009." in printed
