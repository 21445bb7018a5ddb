"""What the consultation refuses, what it assumes, and what a study keeps."""

import json

import pytest

from core.base.errors import InputError
from core.models.consultation.inputs import ConsultationInputs
from tests.core.models.consultation.cases import MEASURED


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
        ("--age 39", "For someone younger, use Lifespan gain"),
        ("--systolic 210", "guidelines assess it promptly"),
        ("--cholesterol 11", "look for an inherited cause"),
        ("--heart-failure", "no score here covers heart failure"),
        ("--disease angina", "coronary, stroke and peripheral"),
        ("--stop-statin", "only someone who takes a statin"),
        ("--taking-statin simvastatin-20 --stop-statin --statin simvastatin-40", "not both"),
        ("--taking-ezetimibe --ezetimibe", "already takes ezetimibe"),
        ("--taking-pressure-drugs 1 --pressure-drugs -2", "no more can be stopped than are taken"),
        ("--disease coronary --heart-failure --taking-pressure-drugs 2 --pressure-drugs -1", "more than pressure"),
        ("--cholesterol 5 --hdl 1.5 --ldl 3.9", "add up to more"),
        ("--country Brazil --score score2", "--region"),
        ("--other-risk 11", "from 1 to 10"),
        ("--country Englnd", "--country"),
        ("--table us-2013", "cardiovascular column"),
        ("--treatment statin", "no treatment"),
    ],
)
def test_bad_input_is_refused_with_the_likely_cause(command, flags, words):
    status, _, errors = command("run", "consultation", *flags.split())
    assert (status, words in errors) == (2, True), errors


def test_there_is_no_answer_until_sex_age_smoking_and_disease_are_given():
    with pytest.raises(InputError, match="still to be given: age, smoking and cardiovascular disease"):
        ConsultationInputs(age=None, smoker=None, disease=None)


@pytest.mark.parametrize(
    ("values", "assumed"),
    [
        ({}, []),
        ({"diabetes": "yes", "hba1c": 60}, ["egfr", "diagnosis_age"]),
        ({"country": "USA"}, ["egfr"]),
        ({"disease": "coronary", "diabetes": "yes"}, ["egfr"]),
        ({"disease": "coronary", "hdl": None, "ldl": 3, "egfr": 70}, []),
    ],
)
def test_a_value_is_listed_as_assumed_only_where_the_answer_uses_it(values, assumed):
    assert ConsultationInputs(**MEASURED | values).assumed == assumed


def test_a_measurement_is_given_first_in_the_unit_that_was_typed():
    inputs = ConsultationInputs(cholesterol=6.4)
    assert inputs.describe_used("cholesterol") == "6.4 mmol/L (247 mg/dL)"
    assert "Total cholesterol: 247 mg/dL (6.4 mmol/L)" in inputs.typed_in({"cholesterol": "mg/dL"}).describe()


def test_a_study_keeps_the_countrys_table_and_a_flag_overrides_it(command, tmp_path):
    command("run", "consultation", "--country", "poland", "--save", "s.lifegain")
    assert "pol-2030" in json.loads((tmp_path / "s.lifegain").read_text(encoding="utf-8"))["tables"]
    found = json.loads(command("run", "consultation", "--study", "s.lifegain", "--country", "FR")[1])
    assert (found["inputs"]["country"], found["inputs"]["table"]) == ("FRA", "fra-2030")
