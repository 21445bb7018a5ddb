"""The ten-year scores, and which of them a person gets."""

import csv

import pytest

from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.model import run
from tests.conftest import ROOT
from tests.core.models.consultation.cases import MEASURED, plan


def rows_of(name):
    return list(csv.DictReader((ROOT / "tests" / "expected" / name).read_text().splitlines()))


def inputs_in(row):
    return {name: value for name, value in row.items() if value and name in ConsultationInputs.model_fields}


@pytest.mark.parametrize("row", rows_of("score2.csv"))
def test_score2_matches_the_published_and_computed_values(row):
    found = plan(**inputs_in(row))
    assert found.model == row["model"]
    assert 100 * found.ten_year_risk == pytest.approx(float(row["computed_percent"]), rel=1e-6)
    if printed := row["published_percent"]:
        assert f"{100 * found.ten_year_risk:.{len(printed.partition('.')[2])}f}" == printed


@pytest.mark.parametrize("row", rows_of("scores.csv"))
def test_the_other_scores_match_their_published_values(row):
    given = inputs_in(row)
    published = float(given.pop("ten_year_risk"))
    assert plan(**given).ten_year_risk == pytest.approx(published, abs=float(row["within"]))


@pytest.mark.parametrize(
    ("values", "name"),
    [
        ({"country": "USA"}, "PREVENT"),
        ({"country": "IND"}, "SCORE2 Asia-Pacific"),
        ({"country": "CHN"}, "SCORE2 Asia-Pacific"),
        ({"country": "BRA", "region": "high"}, "SCORE2"),
        ({"country": "USA", "region": "low"}, "SCORE2"),
        ({"diabetes": "yes"}, "SCORE2-Diabetes"),
        ({"age": 85, "diabetes": "yes"}, "SCORE2-OP"),
        ({"country": "CAN", "disease": "stroke"}, "SMART-REACH, adapted"),
    ],
)
def test_the_score_follows_from_the_country_and_the_person(values, name):
    assert plan(**values).score_name == name


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({"country": "BRA"}, "No score here covers Brazil"),
        ({"country": "USA", "age": 80}, "only ages under 80"),
        ({"country": "IND", "age": 70}, "only ages under 70"),
        ({"country": "IND", "diabetes": "yes"}, "does not cover diabetes"),
        ({"country": "POL", "disease": "coronary"}, "No score for existing disease covers Poland"),
        ({"age": 44, "disease": "coronary"}, "only ages from 45"),
        ({"egfr": 24}, "ignores kidney function"),
        ({"egfr": 29, "disease": "coronary"}, "an eGFR under 30"),
    ],
)
def test_without_a_score_the_answer_says_why(values, reason):
    result = run(ConsultationInputs(**values))
    assert result.to_json()["ten_year_risk"] is None
    assert reason in result.answer.detail


def test_a_borrowed_score_is_labelled_as_that():
    result = run(ConsultationInputs(**MEASURED, egfr=90, country="BRA", score="prevent"))
    assert "PREVENT, borrowed" in result.answer.detail
    assert result.caveats[0].text.startswith("The score is borrowed")


@pytest.mark.parametrize("sex", ["male", "female"])
def test_a_diabetics_risk_does_not_fall_on_the_70th_birthday(sex):
    person = {**MEASURED, "sex": sex, "diabetes": "yes", "hba1c": 85, "egfr": 35, "diagnosis_age": 50}
    assert plan(**person, age=70).ten_year_risk >= plan(**person, age=69).ten_year_risk


def test_successful_treatment_never_raises_the_risk_with_disease():
    before = plan(disease="coronary", systolic=145, cholesterol=5.2)
    after = plan(disease="coronary", systolic=115, cholesterol=3.2)
    assert after.ten_year_risk == before.ten_year_risk
