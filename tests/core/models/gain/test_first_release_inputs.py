"""Measurements and named treatments, which Lifespan gain keeps from the first release."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.base.errors import InputError, UserError
from core.models.gain import treatments
from core.models.gain.first_release_inputs import convert
from core.models.gain.inputs import GainInputs
from core.models.gain.measurements import MG, MMOL
from core.models.gain.model import run
from tests.core.models.gain import naive

EXAMPLE, STATIN, PRESSURE = treatments.published()
CHOLESTEROL = GainInputs.specs()["cholesterol"]


@given(st.none() | st.floats(90, 200), st.none() | st.floats(2, 10), st.sampled_from([None, "yes", "no"]))
def test_risk_follows_the_formula(systolic, cholesterol, smoker):
    inputs = GainInputs(systolic=systolic, cholesterol=cholesterol, smoker=smoker)
    assert inputs.risk_used == pytest.approx(naive.risk_multiple(systolic, cholesterol, smoker))


def test_the_average_person_can_be_changed_and_has_the_tables_risk():
    average = {"average_systolic": 120, "average_cholesterol": 5, "average_smokers": 0.4}
    smoker, other = (GainInputs(systolic=120, cholesterol=5, smoker=s, **average).risk_used for s in ("yes", "no"))
    assert 0.4 * smoker + 0.6 * other == pytest.approx(1)


@pytest.mark.parametrize("timing", [{}, {"treat_from": 64, "treat_until": 70, "period": 17, "other_risk": 1.5}])
def test_measurements_and_named_treatments_match_the_day_by_day_calculation(timing):
    shared = {"sex": "female", "start_age": 58, **timing}
    found = run(
        GainInputs(systolic=150, cholesterol=6.2, smoker="yes", treatment=[STATIN, PRESSURE], **shared)
    ).to_json()
    risk = naive.risk_multiple(150, 6.2, "yes")
    assert (found["risk"], found["reduction"]) == pytest.approx((risk, 1 - 0.81 * 0.75))
    for key, ratio in [("", 0.81 * 0.75), ("_low", 0.85 * 0.98), ("_high", 0.76 * 0.57)]:
        plain = naive.exact(GainInputs(risk=risk, reduction=1 - ratio, **shared))
        assert found["exact"][f"mean_gain{key}_days"] == pytest.approx(plain["mean_gain_days"], rel=1e-8)
    typed = GainInputs(risk=risk, reduction=1 - 0.81 * 0.75, **shared)
    for treated, life in enumerate(("untreated", "treated")):
        assert found["period"][life] == pytest.approx(naive.period(typed, treated), rel=1e-8)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"systolic": 150, "start_age": 71}, "ages 40 to 70"),
        ({"smoker": "yes"}, "overstated"),
        ({"treatment": [EXAMPLE, STATIN]}, "range is too narrow"),
    ],
)
def test_the_clinician_is_warned(changes, words):
    (caveat,) = run(GainInputs(**changes)).caveats
    assert words in caveat.text


def test_cholesterol_in_the_other_unit_says_so_either_way():
    with pytest.raises(InputError, match=r"looks like mg/dL, which would be 5\.69 mmol/L.*from 2 to 10 mmol/L"):
        GainInputs(cholesterol="220")
    with pytest.raises(UserError, match=r"looks like mmol/L.*77\.4 to 386\.7 mg/dL"):
        CHOLESTEROL.in_unit(MG).check("5,5")
    assert [CHOLESTEROL.check(convert(end, MG, MMOL)) for end in (77.34, 386.7)] == [2, 10]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--systolic 89", ["--systolic", "90 to 200 mmHg"]),
        ("--cholesterol 11", ["--cholesterol", "2 to 10"]),
        ("--smoker maybe", ["--smoker", "yes"]),
        ("--risk 1 --smoker no", ["--risk and --smoker"]),
        ("--reduction 0.3 --treatment statin", ["--reduction and --treatment"]),
        ("--reduction-low 0.1", ["--reduction-high and --reduction-low", "both"]),
        ("--reduction-low 0.4 --reduction-high 0.5", ["--reduction-low and --reduction", "40% to 50%"]),
        ("--treatment aspirin", ["--treatment", "no treatment", "Statin"]),
        ("--treatment lower", ["--treatment", "more than one"]),
        ("--treatment statin --treatment LDL", ["--treatment", "twice"]),
        ("--average-systolic 120", ["--average-systolic", "measurement"]),
        ("--period 0", ["--period"]),
    ],
)
def test_bad_flags_are_named(command, arguments, words):
    status, output, errors = command("run", "gain", *arguments.split())
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert all(word in errors for word in words), errors


def test_a_study_carries_a_clinics_treatment_and_flags_override_it(command, home):
    treatments.own_treatments().swap(None, {**STATIN, "name": "Polypill", "hazard_ratio": 0.8})
    first = command("run", "gain", "--treatment", "poly", "--smoker", "yes", "--save", "s.lifegain")
    assert (json.loads(first[1])["reduction"], "--other-risk" in first[2]) == (0.2, True)
    for path in home.iterdir():
        path.unlink()
    assert command("run", "gain", "--study", "s.lifegain") == first
    typed = json.loads(command("run", "gain", "--study", "s.lifegain", "--risk", "2", "--reduction", "0.5")[1])
    assert (typed["risk"], typed["reduction"], typed["exact"]["mean_gain_low_days"]) == (2, 0.5, None)
