"""Where the trial's own result stops, and what its endpoint is called."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.base.errors import InputError
from core.models.projection import well_followed
from core.models.projection.endpoint import Endpoint
from core.models.projection.inputs import ProjectionInputs
from core.models.projection.model import run
from core.models.projection.trial.participants import Trial
from tests.core.models.projection.cases import arm_of, late_effect, source_of

FOLLOW_UP = st.lists(st.integers(0, 9), min_size=1, max_size=35)


def test_a_thin_tail_does_not_decide_the_headline():
    result = run(ProjectionInputs(trial=source_of("thin-tail"), years=0))
    assert result.answer.lead == "Treated people gain 28 days (95% CI 11 to 44) over 3 years, in the trial alone."
    found = result.to_json()
    keys = ("horizon_years", "gain_days", "gain_low_days", "gain_high_days")
    assert [found["well_followed"][key] for key in keys] == pytest.approx([2.994, 27.76, 11.22, 44.30], abs=0.005)
    assert found["gain_days"] == pytest.approx(-49.97, abs=0.005)


def test_a_horizon_that_is_asked_for_leads_with_a_warning_if_it_is_in_the_tail():
    early, late = (run(ProjectionInputs(trial=source_of("thin-tail"), years=0, horizon=years)) for years in (2, 3.5))
    assert ("over 2 years" in early.answer.lead, early.caveats) == (True, ())
    assert "over 3.5 years" in late.answer.lead
    assert "only up to 3 years, where the gain is 28 days" in late.caveats[0].text


def test_an_unsuited_background_falls_back_on_the_well_followed_result():
    inputs = ProjectionInputs(trial=source_of("thin-tail"), everyone_age=30, everyone_sex="male", simulations=1)
    assert "gain of 28 days, 11 to 44 days over 3 years" in run(inputs).answer.detail


@given(FOLLOW_UP, FOLLOW_UP)
def test_the_horizon_is_the_last_time_with_a_tenth_of_each_arm(treated, control):
    arms = tuple(arm_of(np.array(years, float), np.zeros(len(years), bool)) for years in (treated, control))
    times = [time for time in range(10) if all(10 * (arm.years >= time).sum() >= len(arm) for arm in arms)]
    assert well_followed.horizon_years(Trial("", False, arms, {})) == max(times)


@pytest.mark.parametrize(
    ("name", "words", "event"),
    [
        ("", "of life", "death"),
        ("All-cause mortality", "of life", "death"),
        ("Overall survival", "of Overall survival", "death"),
        ("progression-free survival", "of progression-free survival", "event"),
        ("iDFS", "of iDFS", "event"),
        ("MACE", "free of MACE", "event"),
        ("cardiovascular death", "free of cardiovascular death", "event"),
    ],
)
def test_an_endpoint_may_name_a_time_or_an_event(name, words, event):
    assert (Endpoint(name).after_days, Endpoint(name).event) == (words, event)


@pytest.mark.parametrize(
    "values",
    [{"years": 0}, {"years": 0, "horizon": None}, {}, {"arms": "separate", "resamples": 40}, {"background": "table"}],
)
def test_every_headline_names_the_endpoint_and_no_number_changes(values):
    named = run(late_effect(endpoint="PFS {0}", simulations=5, **values))
    assert "PFS {0}" in named.answer.lead
    said = f"{named.answer.lead} {named.answer.detail} {named.answer.small_print}"
    assert [word for word in ("of life", "adds life", "death", "died") if word in said] == []
    assert named.summary == run(late_effect(simulations=5, **values)).summary
    assert all(columns["endpoint"][0] == "PFS {0}" for columns in named.numbers.values())


def test_the_synthetic_cohort_cannot_be_given_another_endpoint():
    with pytest.raises(InputError, match="loaded or rebuilt trial"):
        ProjectionInputs(endpoint="stroke")
