"""What the clinician and the patient are told."""

import re
from datetime import date

import pytest
from hypothesis import given

from core.frame.results import Gravity
from core.frame.story import CHOICE
from core.models.consultation import wording
from core.models.consultation.alerts import alert_keys, alerts
from core.models.consultation.changes import change_in_life
from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.story import story
from core.models.consultation.summary import summary
from tests.core.models.consultation.cases import (
    AFTER_A_HEART_ATTACK,
    ALL,
    MEASURED,
    MIXED,
    SMOKER,
    STOPPING,
    people_with_plans,
    plan,
)

DAY = date(2030, 1, 1)


def test_the_story_names_the_options_and_gives_both_gains():
    told = story(plan(**SMOKER, **ALL))
    assert told.options == "A statin, a blood pressure tablet and stopping smoking"
    assert [group.words for group in told.crowd] == [
        "3 have a heart attack or stroke either way",
        "5 are spared that",
        "92 would not have one anyway",
    ]
    assert told.event_free == "5 years longer without a heart attack or stroke, on average."
    assert told.gain == "4 years more life, on average."
    assert told.part_rows[1:] == [
        ("A statin", "6 months more", "19 months more"),
        ("A blood pressure tablet", "2 months more", "8 months more"),
        ("Stopping smoking", "3.2 years more", "3.3 years more"),
    ]


def test_nothing_is_promised_when_nothing_is_chosen():
    found = plan(**MEASURED, ten_year_risk="14%", score_name="QRISK3")
    told = story(found)
    assert (wording.answer(found).lead, told.gain, told.event_free, told.harms) == ("Ten-year risk 14%.", "", "", {})
    assert [group.words for group in told.crowd] == ["14 have a heart attack or stroke", "", "86 do not"]


def test_losses_read_as_losses():
    found = plan(**STOPPING)
    told = story(found)
    assert wording.answer(found).lead.endswith("with fewer tablets. Stopping costs about 3 months of life.")
    assert told.gain == "This costs about 3 months of life, on average."
    assert (told.has_extra_cases, told.crowd.spared.words) == (True, "7 more have one because of the change")
    assert list(told.harms) == ["Stopping your statin: people in 100 who are spared these"]
    assert "costs 8 weeks of life" in summary(found, DAY)


def test_a_mixed_plan_can_raise_the_risk_and_add_life():
    told = story(plan(**MIXED))
    assert (told.has_extra_cases, told.gain) == (True, "21 months more life, on average.")
    assert [part.words.split()[-1] for part in told.parts] == ["less", "more"]


def test_with_disease_time_free_of_another_event_leads_and_no_life_is_promised():
    found = plan(**AFTER_A_HEART_ATTACK)
    told = story(found)
    assert wording.answer(found).lead.startswith("Time free of another event:")
    assert (told.gain, "disease like yours" in told.title) == ("", True)


def test_with_disease_and_no_score_the_answer_is_the_relative_cut():
    found = plan(**AFTER_A_HEART_ATTACK, country="PAK")
    told = story(found)
    assert wording.answer(found).lead.startswith("Further events with this option: 33% fewer.")
    assert (told.crowd, "about 33% lower" in told.in_place_of_crowd[0]) == (None, True)


def test_without_a_score_the_people_count_deaths():
    told = story(plan(country="BRA", statin="atorvastatin-20"))
    assert "of heart disease or stroke" in told.crowd.anyway.words
    assert told.cautions[-1].startswith("Only deaths")


@pytest.mark.parametrize(
    ("values", "harms", "note"),
    [
        ({"age": 52, "systolic": 168}, 0, "are uncommon"),
        ({"age": 64, "systolic": 135}, 0, "are uncommon"),
        ({"age": 65, "systolic": 135}, 3, "are uncommon"),
        ({"age": 65, "systolic": 150}, 0, "are uncommon"),
        ({"age": 52, "systolic": 124}, 0, "become likelier"),
        ({"age": 80, "systolic": 150}, 0, "old or frail"),
        ({"age": 60, "systolic": 150, "other_risk": 2}, 0, "old or frail"),
    ],
)
def test_sprints_counts_go_only_to_people_like_its_own(values, harms, note):
    told = story(plan(**values, pressure_drugs=1))
    assert sum(map(len, told.harms.values())) == harms
    assert note in " ".join(told.harm_notes)


def test_a_statins_harms_are_counted_only_when_it_starts_or_stops():
    (started,) = story(plan(statin="atorvastatin-20")).harms.values()
    assert started[2] == ("Serious muscle damage, over 5 years", "under 1 (5 in 10,000)")
    assert "New diabetes" not in repr(story(plan(diabetes="yes", statin="simvastatin-20")).harms)
    raised = story(plan(taking_statin="atorvastatin-20", statin="atorvastatin-80"))
    assert (raised.harms, "commoner at high doses" in raised.harm_notes[0]) == ({}, True)


@pytest.mark.parametrize(
    ("values", "keys"),
    [
        ({}, []),
        ({"cholesterol": 7.6, "hdl": 2.5}, ["cholesterol"]),
        ({"cholesterol": 7.0, "ldl": 4.9}, ["cholesterol"]),
        ({"cholesterol": 7.0, "ldl": 4.8}, []),
        ({"taking_statin": "atorvastatin-80", "ldl": 2.3}, ["cholesterol"]),
        ({"taking_statin": "atorvastatin-80", "cholesterol": None}, []),
        ({"systolic": 160}, ["pressure"]),
        ({"systolic": 159}, []),
        ({"egfr": 59}, ["kidney"]),
        ({"diabetes": "yes", "age": 75}, ["diabetes"]),
        ({"diabetes": "yes", "age": 76}, []),
        ({"disease": "stroke", "atrial_fibrillation": True}, ["disease", "atrial-fibrillation"]),
    ],
)
def test_each_alert_has_its_threshold(values, keys):
    assert alert_keys(ConsultationInputs(**MEASURED | values)) == keys


def test_several_alerts_about_a_statin_make_one_sentence():
    (alert,) = alerts(ConsultationInputs(**MEASURED, diabetes="yes", egfr=50))
    assert alert.for_clinician == "With an eGFR under 60 and diabetes, guidelines offer a statin whatever the score."


def test_with_frailty_judgement_takes_the_place_of_advice_to_treat():
    said = [alert.for_clinician for alert in alerts(ConsultationInputs(systolic=185, egfr=50, other_risk=2))]
    assert said[0] == "Pressure 185 mmHg: assess promptly."
    assert "calls for judgement" in said[1]
    assert "whatever the score" not in " ".join(said)


@given(people_with_plans())
def test_what_holds_for_every_story(values):
    found = plan(**values)
    told = story(found)
    for_the_record = summary(found, DAY)
    on_screen = [caveat.text for caveat in wording.caveats(found) if caveat.gravity == Gravity.ALERT]
    assert bool(told.alerts) == bool(alert_keys(found.inputs))
    assert len(told.alerts) == len(on_screen)
    assert all(f"Alert: {text}" in for_the_record for text in on_screen)
    assert not (told.alerts and told.choice)
    assert not re.search(r"\bnan\b|None%|-\d+ (day|week|month|year)|[{}]", for_the_record + " ".join(told.gain_details))
    assert not re.search(r"Type your|borrow one|No option is chosen|\?", for_the_record)
    if values["smoker"] == "yes":
        assert told.choice != CHOICE
        assert "stopping smoking" in told.options.lower() or "smoking" in told.smoking
    if found.ten_year_risk is not None:
        at_risk = told.crowd.anyway.people + (0 if told.has_extra_cases else told.crowd.spared.people)
        assert abs(at_risk - 100 * found.ten_year_risk) <= 0.5
    change = change_in_life(found.together)
    if change and change.limits:
        assert change.limits.low < change.size < change.limits.high


def test_a_smoker_sees_what_stopping_would_give_though_it_is_not_chosen():
    told = story(plan(**SMOKER, statin="atorvastatin-20"))
    assert told.smoking.startswith("Stopping smoking would give you 3.2 years more life, and 3.3 years longer")
    assert story(plan(**SMOKER, stop_smoking=True)).choice == ""


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"systolic": 140}, "the average person's: cholesterol 5.5 mmol/L"),
        ({"systolic": 140}, "guidelines differ"),
        ({"ten_year_risk": 0.14}, "as QRISK3 does, raises the gains"),
        ({"ten_year_risk": 0.0014}, "0.14 in 100"),
        ({"age": 76, "statin": "atorvastatin-20"}, "uncertain over 75"),
        ({"systolic": 130, "pressure_drugs": 2}, "under 120, to 117"),
        ({"other_risk": 4}, "what-if"),
        ({"disease": "coronary"}, "U-Prevent"),
    ],
)
def test_what_users_must_be_told_is_said_only_when_it_applies(values, words):
    def said(**changes):
        return " ".join(caveat.text for caveat in wording.caveats(plan(**changes)))

    assert (words in said(**values), words in said(**MEASURED)) == (True, False)


def test_a_clinics_own_treatment_counts_for_deaths_alone():
    own = {"name": "Polypill", "hazard_ratio": 0.8, "low": 0.7, "high": 1.05}
    found = plan(treatment=[own])
    assert (found.together.event_ratio, found.together.ten_year_risk) == (1, found.ten_year_risk)
    assert found.together.mean_gain_low_days < 0 < found.together.mean_gain_days
    assert "of heart disease or stroke" in story(found).crowd.anyway.words
    assert any(line.startswith("Only deaths") for line in story(found).cautions)


@pytest.mark.parametrize(("high", "is_unsure"), [(1.2, True), (1, True), (0.95, False)])
def test_no_gain_is_promised_when_its_range_includes_none(high, is_unsure):
    found = plan(treatment=[{"name": "Polypill", "hazard_ratio": 0.8, "low": 0.6, "high": high}])
    lead = wording.answer(found).lead
    assert ("may not add life" in lead, "Life gained" in lead) == (is_unsure, not is_unsure)
    assert story(found).gain.startswith("It may not add life") == is_unsure


def test_the_summary_has_the_score_the_inputs_the_options_and_the_numbers():
    text = summary(plan(**SMOKER, **ALL, ten_year_risk=0.14, score_name="QRISK3"), DAY)
    wanted = (
        "14% in ten years (QRISK3)",
        "152 mmHg",
        "Atorvastatin 20 mg; 1 pressure tablet",
        "or 5.4% with",
        "muscle pain 5 over 4 years",
    )
    assert ([words for words in wanted if words not in text], text.isascii()) == ([], True)


def test_a_value_that_the_answer_does_not_use_is_marked():
    about = story(plan(**AFTER_A_HEART_ATTACK, diabetes="yes", hba1c=66)).about
    assert "HbA1c 66 mmol/mol (8.2%), not used" in about["Measurements"]


def test_with_severe_kidney_disease_figures_that_ignore_it_are_withheld():
    person = {**MEASURED, "age": 72, "egfr": 24, "statin": "atorvastatin-20"}
    found = plan(**person)
    assert (found.ten_year_risk, found.score_name, found.together.mean_gain_days) == (None, None, None)
    assert wording.answer(found).lead == "Events with this option: 27% fewer. The ten-year risk cannot be estimated."
    assert story(found).crowd is None
    for way_in in ({"ten_year_risk": 0.3}, {"score": "prevent"}, {"diabetes": "yes"}):
        assert plan(**person, **way_in).together.event_free_gain_days > 0


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"egfr": 45}, "does not count your kidney function"),
        ({"egfr": 45, "statin": "rosuvastatin-40"}, "may not be safe for your kidneys"),
        ({"sex": "female", "age": 41, "statin": "atorvastatin-20"}, "pregnancy"),
        ({"diabetes": "yes", "taking_pressure_drugs": 2, "pressure_drugs": -2}, "protect your heart or kidneys"),
        ({"disease": "coronary", "heart_failure": True, "other_risk": 2}, "not apply to your tablets for heart"),
        ({"statin": "atorvastatin-80"}, "commoner at high doses"),
    ],
)
def test_the_patient_is_warned_only_when_it_applies(values, words):
    def said(**changes):
        told = story(plan(**MEASURED | changes))
        return " ".join([*told.alerts, *told.cautions, *told.harm_notes])

    assert (words in said(**values), words in said(statin="atorvastatin-20")) == (True, False)


def test_a_score_is_never_credited_with_a_risk_that_it_did_not_give():
    about = story(plan(age=85, other_risk=4, ten_year_risk=0.42, score_name="QRISK3")).about
    assert about["Risk score"] == "42% in ten years (QRISK3); 20.7% after allowing for other illness"


def test_the_headline_leads_with_a_cholesterol_that_is_needed():
    stopping = {"taking_statin": "atorvastatin-80", "stop_statin": True}
    answer = wording.answer(plan(**stopping))
    assert (answer.lead[:33], answer.remedy) == ("Overstated without a cholesterol.", "cholesterol")
    assert wording.answer(plan(**stopping, ldl=1.8)).remedy is None
