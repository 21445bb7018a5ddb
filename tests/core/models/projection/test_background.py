"""The background hazard, from the life table and from the REACH score."""

import math
from dataclasses import replace

import numpy as np
import pytest

from core.models.projection.background import expected_deaths
from core.models.projection.inputs import ProjectionInputs
from core.models.projection.trial import reach
from core.models.projection.trial.participants import Arm
from core.models.projection.trial.synthetic import synthetic_trial
from tests.conftest import expected
from tests.core.models.projection import naive


def test_the_published_reach_example():
    ones = (
        "diabetes",
        "vascular_beds",
        "recent_event",
        "heart_failure",
        "statin",
        "aspirin",
        "eastern_europe_middle_east",
    )
    man = Arm(
        np.ones(1), np.array([62.0]), np.array([True]), np.ones(1), np.array([False]), dict.fromkeys(ones, np.ones(1))
    )
    risk = 1 - math.exp(-reach.hazard_at_entry(man)[0] * 20 / 12)
    assert round(risk, 4) == expected("projection")["published_reach"]["cvd_death_risk_20_months"]


def test_expected_deaths_are_the_background_hazard_summed_over_follow_up():
    for background in ("table", "reach"):
        inputs = ProjectionInputs(background=background, years=2, scenario="A")
        arm = synthetic_trial().arms[1]
        at_entry = replace(arm, years=np.zeros(len(arm)))
        by_cycle = -np.log(1 - naive.chances(inputs, at_entry, 1)).sum()
        assert expected_deaths(inputs, replace(arm, years=np.full(len(arm), 2.0))) == pytest.approx(by_cycle, rel=1e-3)
