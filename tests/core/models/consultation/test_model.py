import csv
import json
import math
import re
from datetime import date

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from core.base.errors import InputError
from core.frame.story import EVENT, crowd
from core.models.consultation import wording
from core.models.consultation.evidence import STATINS
from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.model import run
from core.models.consultation.plan import Plan
from core.models.consultation.story import story
from core.mortality.countries import countries
from tests.conftest import ROOT, expected

SMOKER = {"sex": "female", "age": 58, "smoker": "yes", "systolic": 152, "cholesterol": 6.4, "hdl": 1.1}
ALL = {"statin": "atorvastatin-20", "pressure_drugs": 1, "stop_smoking": True}


def plan(**values):
    return Plan(ConsultationInputs(**values))


def assert_close(found, wanted):
    if isinstance(wanted, dict):
        for key, value in wanted.items():
            assert_close(found[key], value)
    else:
        assert found == (None if wanted is None else pytest.approx(wanted, rel=1e-6, abs=1e-9))


@pytest.mark.parametrize(
    "row", list(csv.DictReader((ROOT / "tests" / "expected" / "score2.csv").read_text().splitlines()))
)
def test_the_scores_match_the_published_and_computed_values(row):
    given = {name: value for name, value in row.items() if value and name in ConsultationInputs.model_fields}
    found = plan(**given)
    assert (found.model, 100 * found.ten_year_risk) == (
        row["model"],
        pytest.approx(float(row["computed_percent"]), rel=1e-6),
    )
    if printed := row["published_percent"]:
        assert f"{100 * found.ten_year_risk:.{len(printed.partition('.')[2])}f}" == printed


@pytest.mark.parametrize("case", expected("consultation"))
def test_the_command_matches_the_computed_values(command, case):
    flags = [
        word
        for name, value in case["inputs"].items()
        for word in (f"--{name.replace('_', '-')}", value)
        if word is not True
    ]
    found = json.loads(command("run", "consultation", *flags)[1])
    assert set(found["options"]) == set(case["computed"]["options"])
    assert_close(found, case["computed"])


def test_stopping_matches_a_plain_loop_over_the_days():
    found, rows = plan(**SMOKER, stop_smoking=True), ConsultationInputs(**SMOKER).mortality

    def predictor(systolic, total, hdl, smokes):
        age, s, t, h = (58 - 60) / 5, (systolic - 120) / 20, total - 6, (hdl - 1.3) / 0.5
        main = 0.4648 * age + 0.7744 * smokes + 0.3131 * s + 0.1002 * t - 0.2606 * h
        return main + age * (-0.1088 * smokes - 0.0277 * s - 0.0226 * t + 0.0613 * h)

    average = math.log(0.8 * math.exp(predictor(135, 5.5, 1.6, 0)) + 0.2 * math.exp(predictor(135, 5.5, 1.6, 1)))

    def days_lived(stops):
        alive, total = 1, 0
        for day in range(58 * 365 + 1, 150 * 365 + 1):
            age = day // 365
            c, o = (1 - (1 - column[min(age, 100)]) ** (1 / 365) for column in rows.columns.values())
            fade, k = max(0, (100 - age) / 42), math.exp(max(0, 0.7806 - 0.0154 * (age - 60) / 5))
            m0, m1 = (math.exp(fade * (predictor(152, 6.4, 1.1, smokes) - average)) for smokes in (0, 1))
            x, y = (2 ** (-(age - 57.5) / half) if stops else 1 for half in (4.4, 9.93))
            total += alive
            alive *= 1 - c * (m0 + (m1 - m0) * x) - o * (1 + (k - 1) * y) / (1 + 0.2 * (k - 1))
        return total

    assert found.together.mean_gain_days == pytest.approx(days_lived(True) - days_lived(False), rel=1e-8)


@st.composite
def people(draw):
    def maybe(low, high):
        return draw(st.none() | st.floats(low, high))

    age, smoker, diabetes = draw(st.integers(40, 89)), draw(st.booleans()), draw(st.booleans())
    values = {
        "country": draw(st.sampled_from([country.iso3 for country in countries().values()])),
        "sex": draw(st.sampled_from(["male", "female"])),
        "age": age,
        "smoker": "yes" if smoker else "no",
        "stop_smoking": smoker and draw(st.booleans()),
        "systolic": maybe(90, 200),
        "cholesterol": maybe(2, 10),
        "hdl": maybe(0.4, 3.5),
        "ten_year_risk": maybe(1e-6, 0.999999),
        "statin": draw(st.none() | st.sampled_from(list(STATINS))),
        "pressure_drugs": draw(st.integers(0, 2)),
    }
    if diabetes:
        values |= {
            "diabetes": "yes",
            "hba1c": maybe(20, 200),
            "egfr": maybe(15, 150),
            "diagnosis_age": draw(st.integers(1, age)),
        }
    assume((values["hdl"] or 1.6) < (values["cholesterol"] or 5.5))
    return values


@given(people())
def test_anyone_anywhere_gets_a_finite_answer(values):
    result = run(ConsultationInputs(**values))
    json.dumps(result.to_json(), allow_nan=False)
    for effect in (*result.plan.alone.values(), result.plan.together):
        assert -1e-9 <= effect.mean_gain_low_days <= effect.mean_gain_days <= effect.mean_gain_high_days < 365 * 40
    assert not re.search(r"\bnan\b|None%", wording.summary(result.plan, date(2030, 1, 1)) + repr(story(result.plan)))


@given(people(), st.sampled_from(["statin", "ezetimibe", "pressure_drugs", "stop_smoking"]))
def test_more_treatment_never_gains_less_and_stopping_never_loses(values, name):
    more = {"statin": "atorvastatin-80", "pressure_drugs": values["pressure_drugs"] + 1}.get(name, True)
    values |= {"smoker": "yes"} if name == "stop_smoking" else {}
    before, after = plan(**values).together, plan(**values | {name: more}).together
    assert after.mean_gain_days >= before.mean_gain_days - 1e-9
    assert (after.ten_year_risk or 0) <= (before.ten_year_risk or 0) + 1e-15


@given(st.floats(0, 1), st.floats(0, 1))
def test_the_icons_agree_with_the_words_and_with_the_risks(untreated, ratio):
    groups, shares = (
        crowd(untreated, untreated * ratio, EVENT),
        (untreated * ratio, untreated * (1 - ratio), 1 - untreated),
    )
    assert sum(group.people for group in groups) == 100
    for group, share in zip(groups, shares, strict=True):
        assert abs(group.people - 100 * share) <= 1 + 1e-9
        start = f"{group.people} " if group.people else "Fewer than 1 " if share > 1e-11 else ("No one ", "Fewer")
        assert group.words.startswith(start)
        assert group.people or share < 1e-11 or re.search(r"\d in 10?,000\)", group.words)


def test_the_story_names_the_options_and_counts_their_harms():
    told = story(plan(**SMOKER, **ALL))
    assert told.options == "A statin, a blood pressure tablet and stopping smoking"
    assert [group.words for group in told.crowd] == [
        "3 have a heart attack or stroke either way",
        "5 are spared that",
        "92 would not have one anyway",
    ]
    assert (told.gain, [part.words for part in told.parts]) == (
        "4 years more life, on average.",
        ["6 months", "2 months", "3.2 years"],
    )
    statin, pressure = told.harms.values()
    assert (statin[2][1], pressure[0]) == ("under 1 (5 in 10,000)", ("Kidney injury", "2 in 100"))
    assert "New diabetes" not in repr(story(plan(age=78, diabetes="yes", statin="simvastatin-20")).harms)


def test_nothing_is_promised_when_nothing_is_chosen():
    result = run(ConsultationInputs(**SMOKER, ten_year_risk="14%", score_name="QRISK3"))
    told = story(result.plan)
    assert (result.answer.lead, told.gain, told.harms) == ("Ten-year risk 14%.", "", {})
    assert [group.words for group in told.crowd] == ["14 have a heart attack or stroke", "", "86 do not"]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"country": "India"}, "does not cover India"),
        ({"diabetes": "yes", "hba1c": 60}, "Give eGFR and age at diagnosis"),
    ],
)
def test_without_a_score_it_says_what_would_give_one_and_counts_deaths(values, words):
    result = run(ConsultationInputs(**values, statin="atorvastatin-20"))
    assert (result.to_json()["score"], words in result.answer.detail) == (None, True)
    assert "of heart disease or stroke" in story(result.plan).crowd.anyway.words


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"systolic": 140}, "the average person's: cholesterol 5.5 mmol/L"),
        ({"ten_year_risk": 0.14}, "does not change the life gained"),
        ({"ten_year_risk": 0.0014}, "0.14 in 100"),
        ({"age": 76}, "uncertain over 75"),
        ({"systolic": 130, "pressure_drugs": 2}, "under 120, to 117"),
        ({"diabetes": "yes"}, "raises other deaths"),
    ],
)
def test_what_users_must_be_told_is_said_only_when_it_applies(values, words):
    def said(**changes):
        return " ".join(caveat.text for caveat in wording.caveats(plan(**changes)))

    assert (words in said(**values), words in said(**SMOKER)) == (True, False)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--hdl 52", '--hdl: "52" looks like mg/dL, which would be 1.34 mmol/L'),
        ("--diabetes yes --hba1c 7.5", '--hba1c: "7.5" looks like %, which would be 58.5 mmol/mol'),
        ("--ten-year-risk 14", "Write 0.14, or 14%"),
        ("--ten-year-risk 0", "above 0"),
        ("--stop-smoking", "--stop-smoking and --smoker"),
        ("--hba1c 60", "only with diabetes"),
        ("--cholesterol 3 --hdl 3.2", "--hdl and --cholesterol"),
        ("--diabetes yes --diagnosis-age 61", "--diagnosis-age and --age"),
        ("--age 39", "from 40 to 89"),
        ("--country Englnd", "--country"),
        ("--table us-2013", "cardiovascular column"),
        ("--treatment statin", "no treatment"),
    ],
)
def test_bad_input_is_refused_with_the_likely_cause(command, flags, words):
    status, _, errors = command("run", "consultation", *flags.split())
    assert (status, words in errors) == (2, True), errors


def test_there_is_no_answer_until_sex_age_and_smoking_are_given():
    with pytest.raises(InputError, match="still to be given: age and smoking"):
        ConsultationInputs(age=None, smoker=None)


def test_a_clinics_own_treatment_counts_for_deaths_alone():
    own = {"name": "Polypill", "hazard_ratio": 0.8, "low": 0.7, "high": 1.05}
    found = plan(treatment=[own])
    assert (found.together.event_ratio, found.together.ten_year_risk) == (1, found.ten_year_risk)
    assert found.together.mean_gain_low_days < 0 < found.together.mean_gain_days
    assert "of heart disease or stroke" in story(found).crowd.anyway.words
    assert any(line.startswith("Only deaths") for line in story(found).limits)


@pytest.mark.parametrize(("high", "is_unsure"), [(1.2, True), (1, True), (0.95, False)])
def test_no_gain_is_promised_when_its_range_includes_none(high, is_unsure):
    found = plan(treatment=[{"name": "Polypill", "hazard_ratio": 0.8, "low": 0.6, "high": high}])
    lead = wording.answer(found).lead
    assert ("may not add life" in lead, "Life gained" in lead) == (is_unsure, not is_unsure)
    assert story(found).gain.startswith("It may not add life") == is_unsure


def test_a_study_keeps_the_countrys_table_and_a_flag_overrides_it(command, tmp_path):
    command("run", "consultation", "--country", "poland", "--save", "s.lifegain")
    assert "pol-2030" in json.loads((tmp_path / "s.lifegain").read_text(encoding="utf-8"))["tables"]
    found = json.loads(command("run", "consultation", "--study", "s.lifegain", "--country", "FR")[1])
    assert (found["inputs"]["country"], found["inputs"]["table"]) == ("FRA", "fra-2030")


def test_the_summary_has_the_score_the_inputs_the_options_and_the_numbers():
    text = wording.summary(plan(**SMOKER, **ALL, ten_year_risk=0.14, score_name="QRISK3"), date(2030, 1, 1))
    wanted = (
        "14% in ten years (QRISK3)",
        "152 mmHg",
        "Atorvastatin 20 mg; 1 pressure tablet",
        "or 5.4% with",
        "fainting 6",
    )
    assert ([words for words in wanted if words not in text], text.isascii()) == ([], True)


@pytest.mark.parametrize(
    ("age", "egfr", "unused"), [(78, 48, "HbA1c, eGFR and age"), (60, None, "HbA1c and age"), (60, 48, None)]
)
def test_diabetes_values_that_the_score_cannot_use_are_said_to_be_unused(age, egfr, unused):
    plan = Plan(ConsultationInputs(age=age, diabetes="yes", hba1c=66, egfr=egfr, diagnosis_age=50))
    said = [caveat.text for caveat in wording.caveats(plan) if caveat.text.startswith("The answer does not use")]
    assert [unused in text for text in said] == [True] * bool(unused)
    assert ("(not used)" in story(plan).about["Person"]) == bool(unused)
