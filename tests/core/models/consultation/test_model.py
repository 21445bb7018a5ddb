"""The consultation's numbers: against computed values, against plain loops, and by their properties."""

import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.model import run
from core.models.consultation.risks import incidence
from tests.conftest import expected
from tests.core.models.consultation.cases import (
    AFTER_A_HEART_ATTACK,
    MEASURED,
    MIXED,
    SMOKER,
    STOPPING,
    people,
    people_with_plans,
    plan,
)

NOTHING = 1e-7


def assert_close(found, wanted):
    if isinstance(wanted, dict):
        for key, value in wanted.items():
            assert_close(found[key], value)
    elif isinstance(wanted, float):
        assert found == pytest.approx(wanted, rel=1e-6, abs=1e-9)
    else:
        assert found == wanted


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


def test_a_mixed_plans_shares_and_event_free_time_match_a_plain_loop_over_the_days():
    found = plan(**MIXED)
    both_alive = 1
    gaining = losing = 0
    for untreated, treated in zip(found.untreated.risk[:-1], found.together.life.risk, strict=False):
        gaining += both_alive * max(untreated - treated, 0)
        losing += both_alive * max(treated - untreated, 0)
        both_alive *= 1 - max(untreated, treated)
    assert (found.together.share_gaining, found.together.share_losing) == pytest.approx((gaining, losing))
    assert min(gaining, losing) > 0.0001

    def days_free(daily, ratio):
        free = 1
        total = 0
        for event, other_death in zip(daily.event, daily.other_death, strict=True):
            total += free
            free *= max(1 - event * ratio - other_death, 0)
        return total

    statin_ratio = found.alone["cholesterol"].event_ratio
    gain_days = days_free(found.risks.after_stopping_smoking, statin_ratio) - days_free(found.risks.as_now, 1)
    assert found.together.event_free_gain_days == pytest.approx(gain_days, rel=1e-8)


def test_a_stronger_dose_is_credited_only_with_the_step():
    on_20 = {"cholesterol": 4.1, "hdl": 1.2, "taking_statin": "atorvastatin-20"}
    assert 1 - plan(**on_20, statin="atorvastatin-80").together.event_ratio == pytest.approx(0.10, abs=0.005)


def test_a_higher_typed_score_gives_more_life():
    low, high = (plan(**MEASURED, ten_year_risk=risk, statin="atorvastatin-20").together for risk in (0.05, 0.24))
    assert high.mean_gain_days > 1.5 * low.mean_gain_days


def test_the_cholesterol_option_is_the_next_step():
    def step(**taken):
        return [option.name for option in plan(**taken).options if option.key == "cholesterol"]

    assert step() == ["Atorvastatin 20 mg"]
    assert step(taking_statin="simvastatin-40") == ["Add ezetimibe"]
    assert step(taking_statin="simvastatin-40", taking_ezetimibe=True) == []


@pytest.mark.parametrize("values", [STOPPING, MIXED, AFTER_A_HEART_ATTACK], ids=["loss", "mixed", "disease"])
def test_the_grid_agrees_with_the_exact_gain_and_shares(values):
    result = run(ConsultationInputs(**values))
    together = result.plan.together
    grid = result.numbers["grid"]
    exact_days = together.mean_gain_days or together.event_free_gain_days
    assert grid["gain_days"].mean() == pytest.approx(exact_days, rel=0.15)
    assert (grid["gain_days"] < 0).mean() == pytest.approx(together.share_losing or 0, abs=0.01)
    shades_gains = "yellow" in grid["colour"]
    assert shades_gains == (grid["gain_days"] >= 0).all()
    assert set(grid["measure"]) == {"event-free time" if "disease" in values else "life"}


@given(people_with_plans())
def test_every_allowed_person_gets_finite_numbers_or_a_stated_reason(values):
    result = run(ConsultationInputs(**values))
    found = result.to_json()
    json.dumps(found, allow_nan=False)
    if found["ten_year_risk"] is None:
        assert result.plan.why_no_risk in result.answer.detail
        assert result.plan.why_no_risk
    for effect in (*found["options"].values(), found["together"]):
        assert (effect["mean_gain_days"] is None) == ("disease" in values or result.inputs.kidneys_rule_out_the_score)
        if effect["mean_gain_days"] is not None:
            assert effect["mean_gain_low_days"] <= effect["mean_gain_days"] <= effect["mean_gain_high_days"] < 365 * 40
            assert effect["share_gaining"] + effect["share_losing"] <= 1 + NOTHING


def gains(effect):
    """Every measure that this person has, each signed so that more is better."""
    measures = (effect.mean_gain_days, effect.event_free_gain_days, 1 - effect.event_ratio)
    return np.array([measure for measure in measures if measure is not None])


@given(people(), st.sampled_from([{"ezetimibe": True}, {"pressure_drugs": 1}, {"statin": "atorvastatin-80"}]))
def test_adding_a_tablet_never_loses(values, more):
    assert gains(plan(**values | more).together).min() >= -NOTHING


@given(people(), st.sampled_from([{"stop_statin": True}, {"pressure_drugs": -1}]))
def test_stopping_a_tablet_never_gains(values, fewer):
    taken = {"taking_statin": "simvastatin-40", "taking_pressure_drugs": 2}
    assert gains(plan(**values | taken | fewer).together).max() <= NOTHING


@given(people())
def test_stopping_smoking_never_loses_life(values):
    together = plan(**values | {"smoker": "yes", "stop_smoking": True}).together
    assert gains(together).min() >= -NOTHING


@given(people(), st.floats(0.001, 0.6), st.floats(0.001, 0.6))
def test_a_higher_typed_score_never_lowers_the_events_that_a_tablet_avoids(values, one, other):
    values |= {"taking_statin": None, "statin": "atorvastatin-20", "ldl": None}
    lower, higher = (plan(**values | {"ten_year_risk": risk}) for risk in sorted([one, other]))
    assert higher.avoided(higher.together) >= lower.avoided(lower.together) - NOTHING


@given(people(with_disease=False))
def test_diabetes_with_its_assumed_values_never_lengthens_life(values):
    values |= {"diabetes": "no", "hba1c": None, "diagnosis_age": None, "egfr": None, "ten_year_risk": None}
    with_diabetes = plan(**values | {"diabetes": "yes"})
    assert with_diabetes.untreated.mean_age_years <= plan(**values).untreated.mean_age_years


@given(people(with_disease=False))
def test_deaths_never_outnumber_events(values):
    found = plan(**values)
    daily = found.risks.as_now
    if daily and daily.event is not None:
        assert (daily.cardiovascular_death <= daily.event * (1 + NOTHING)).all()
        assert found.ten_year_deaths <= found.ten_year_risk + NOTHING
        assert incidence(daily.event, daily.other_death, values["age"]) == pytest.approx(found.ten_year_risk, rel=1e-6)
