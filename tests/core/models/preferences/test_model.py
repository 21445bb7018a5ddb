import json
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binomtest

from core.base.errors import UserError
from core.models.consultation.inputs import ConsultationInputs
from core.models.gain.inputs import GainInputs
from core.models.preferences import published
from core.models.preferences.blocks import Blocks
from core.models.preferences.interview import Survey, others_chose
from core.models.preferences.model import PreferencesInputs, run
from core.models.preferences.own_numbers import OwnNumbers
from core.models.preferences.responses import CHANCES, stored_responses
from tests.core.models.consultation.cases import AFTER_A_HEART_ATTACK, MIXED, STOPPING

HEADER = "chance_percent,choice,equivalent_years,age,sex,prior_event\n"
RESPONSE = st.fixed_dictionaries(
    {
        "chance_percent": st.sampled_from(CHANCES),
        "choice": st.sampled_from(["certain", "chance"]),
        "equivalent_years": st.none() | st.floats(0, 10),
        "age": st.none() | st.integers(0, 120) | st.just(50),
        "sex": st.sampled_from([None, "female", "male"]),
        "prior_event": st.none(),
    }
)


def answered(interview, *answers):
    for answer in answers:
        interview.answer(answer)
    return interview


@given(st.lists(RESPONSE, max_size=40), st.sampled_from(["published", "quartiles"]))
def test_tables_match_plain_counting_and_leave_no_one_out(rows, age_groups):
    found = json.loads(
        json.dumps(run(PreferencesInputs(responses=rows, age_groups=age_groups)).to_json(), allow_nan=False)
    )
    for cell in found["by_chance"]:
        choices = [row["choice"] for row in rows if row["chance_percent"] == cell["chance_percent"]]
        limits = (None, None)
        if choices:
            limits = pytest.approx(
                tuple(binomtest(choices.count("chance"), len(choices)).proportion_ci(method="wilson"))
            )
        assert (cell["respondents"], cell["chose_chance"]) == (len(choices), choices.count("chance"))
        assert (cell["share_low"], cell["share_high"]) == limits
    for name in ("by_sex", "by_age"):
        assert sum(cell["respondents"] for cell in found[name]) == found["respondents"] == len(rows)
    for cell in found["by_age"]:
        if cell["group"].startswith("age "):
            first, last = map(int, cell["group"][4:].split("-"))
            members = [row for row in rows if row["age"] is not None and first <= row["age"] <= last]
            assert cell["respondents"] == sum(row["chance_percent"] == cell["chance_percent"] for row in members)


def test_quartiles_split_the_respondents_in_four():
    rows = [{"chance_percent": 2, "choice": "chance", "age": age} for age in range(41, 49)]
    table = run(PreferencesInputs(responses=rows, age_groups="quartiles")).numbers["by-age"]
    assert list(table["group"][::5]) == ["age 41-42", "age 43-44", "age 45-46", "age 47-48"]


def test_the_published_survey_is_there_without_responses():
    tables = run(PreferencesInputs()).numbers
    assert list(tables["by-chance"]["published_male_percent"]) == [36, 51, 53, 60, 78]
    assert list(tables["by-age"]["published_chance_percent"][-5:]) == [41, 55, 50, 68, 75]
    assert sorted({split.certain_percent + split.chance_percent for split in published.splits().values()}) == [100, 101]


def test_the_command_reads_a_file_or_the_stored_responses(command, tmp_path):
    (tmp_path / "r.csv").write_text(f"{HEADER}10,chance,2.5,61,F,0\n10%,Certain,,,,\n")
    status, output, errors = command("run", "preferences", "--responses", "r.csv", "--save", "s.lifegain")
    found = json.loads(output)
    assert (status, found["respondents"], found["by_chance"][2]["chose_chance"]) == (0, 2, 1)
    assert "does not keep" in errors
    assert "chance_percent" not in (tmp_path / "s.lifegain").read_text(encoding="utf-8")
    answered(Survey(stored_responses(), Blocks()), "start", "certain")
    assert json.loads(command("run", "preferences")[1])["respondents"] == 1


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("7,chance,,,,", "2, 5, 10, 20, 50"),
        ("5,maybe,,,,", "certain, chance"),
        ("5,,,,,", "choice"),
        ("5,chance,-1,,,", "equivalent_years"),
        ("5,chance,,200,,", "0 to 120"),
        ("5,chance,,,1,", "female, male"),
    ],
)
def test_a_bad_row_is_named(command, tmp_path, row, words):
    (tmp_path / "r.csv").write_text(f"{HEADER}10,chance,,,,\n{row}\n")
    status, output, errors = command("run", "preferences", "--responses", "r.csv")
    assert (status, output) == (2, "")
    assert all(part in errors for part in ("--responses", "r.csv", "row 3", words)), errors


def test_each_answer_is_stored_as_it_is_given_and_can_be_taken_back():
    survey, seen = Survey(stored_responses(), Blocks(), 20), []
    assert "saved" in " ".join(survey.step.details)
    for answer in ("start", "chance", 3.0, None, "male", "yes"):
        survey.answer(answer)
        seen.append([list(row.values()) for row in stored_responses().rows])
    assert seen[:2] == [[], [[20, "chance", None, None, None, None]]]
    assert seen[-1] == [[20, "chance", 3, None, "male", "yes"]]
    assert "A gives 1 year and B gives 2 years" in survey.step.details[0]
    for _ in range(5):
        survey.back()
    assert stored_responses().rows[0]["equivalent_years"] == 3
    assert answered(survey, "certain").step.name == "age"
    assert [list(row.values()) for row in stored_responses().rows] == [[20, "certain", None, None, "male", "yes"]]
    survey.withdraw()
    assert (stored_responses().rows, survey.step.text) == ((), "Your answers have been deleted.")


def test_the_survey_asks_in_years_as_it_stores():
    survey = answered(Survey(stored_responses(), Blocks(), 2), "start")
    assert [words.split("\n")[1][:8] for words in survey.step.options.values()] == ["1 year m", "10 years"]
    assert answered(survey, "chance").step.number.allowed() == "a number from 1 to 10 years"


def test_blocks_stay_balanced_across_launches_walk_outs_and_set_chances():
    randomness, offered = random.Random(1), []
    for _ in range(20):
        Survey(stored_responses(), Blocks(randomness)).answer("start")
        answered(Survey(stored_responses(), Blocks(randomness)), "start", "chance").withdraw()
        answered(Survey(stored_responses(), Blocks(randomness), 50), "start", "chance")
        offered.append(answered(Survey(stored_responses(), Blocks(randomness)), "start", "certain").chance)
    blocks = [tuple(offered[start : start + 5]) for start in range(0, 20, 5)]
    assert all(sorted(block) == list(CHANCES) for block in blocks)
    assert len(set(blocks)) > 1


def test_others_are_shown_by_age_and_separately_by_sex():
    assert others_chose(5, 95, "female") == [
        "People aged 51 to 88 (the nearest to your age): 45% chose A and 55% chose B.",
        "Women of all ages: 67% chose A and 33% chose B.",
    ]
    assert [line.split()[0] for line in others_chose(5, None, None)] == ["Women", "Men"]


def test_own_numbers_come_from_the_gain_by_chance_and_are_never_stored(home):
    interview = answered(OwnNumbers(GainInputs(assumption="even")), "start")
    certain, chance = interview.step.options.values()
    assert ("7 months" in certain, "9 years more of life, with a chance of 7 in 100" in chance) == (True, True)
    assert answered(interview, "chance").step.number.allowed() == "a number from 7 to 105 months"
    assert "as good as 10 months" in answered(interview, 10).step.details[0]
    assert not home.exists()
    with pytest.raises(UserError, match="nothing to choose"):
        OwnNumbers(GainInputs(reduction=0))


def test_own_numbers_put_a_loss_as_a_loss():
    interview = answered(OwnNumbers(ConsultationInputs(**STOPPING)), "start")
    certain, chance = interview.step.options.values()
    assert certain == "Option A\n3 months less of life, for certain."
    assert " less of life, with a chance of 5 in 100." in chance
    answered(interview, "chance")
    assert (interview.step.number.low, interview.step.number.high) == (0, 3)
    ending = " ".join(answered(interview, 2).step.details)
    assert "both cost the same: about 3 months. To you, B is as bad as losing 2 months" in ending
    assert "survey" not in ending


def test_own_numbers_give_both_sides_of_a_mixed_plan():
    certain, chance = answered(OwnNumbers(ConsultationInputs(**MIXED)), "start").step.options.values()
    assert "21 months more of life" in certain
    assert chance.index("more of life") < chance.index("less of life")


def test_own_numbers_with_disease_are_about_time_free_of_an_event():
    certain, _ = answered(OwnNumbers(ConsultationInputs(**AFTER_A_HEART_ATTACK)), "start").step.options.values()
    assert "more of time without a heart attack or stroke" in certain
    with pytest.raises(UserError, match="can estimate no gain"):
        OwnNumbers(ConsultationInputs(**AFTER_A_HEART_ATTACK, country="PAK"))
