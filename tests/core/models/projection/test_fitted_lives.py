"""Lives under a fitted curve, with the life table as its floor."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.models.projection import background
from core.models.projection.fitted.families import FAMILY_BY_NAME
from core.models.projection.fitted.fitting import Fit, Fitter
from core.models.projection.fitted.lives import FittedLives
from core.models.projection.fitted.thinning import Survivors, cycles_survived
from core.models.projection.inputs import FAMILIES, ProjectionInputs
from core.models.projection.trial.reading import trial_of
from tests.core.models.projection import naive
from tests.core.models.projection.cases import MADE_UP, any_setting, arm_of


@settings(max_examples=30)
@given(any_setting(), st.sampled_from(list(FAMILIES)))
def test_each_cycle_takes_the_larger_of_the_fitted_hazard_and_the_tables(inputs, family):
    whole_years = inputs.treatment_years and float(round(inputs.treatment_years))
    inputs = inputs.model_copy(update={"background": "fitted", "treatment_years": whole_years})
    arm = trial_of(MADE_UP).arms[0]
    fit = Fitter(trial_of(MADE_UP).arms[1]).fit(family)
    ratio = 1 - inputs.compliance * 0.3 if inputs.scenario == "C" else 1
    alive = np.cumprod(1 - naive.fitted_chances(inputs, arm, fit.cumulative_hazard, 0.7), axis=1)[~arm.died]
    assert abs(np.exp(-FittedLives(inputs, arm, fit, ratio).cumulative_hazards[~arm.died]) - alive).max() < 1e-5


@pytest.mark.parametrize("effect_years", [None, 2.5])
@pytest.mark.parametrize(
    "fit",
    [
        Fit("exponential", -2.5, 1, 0),
        Fit("weibull", -3.5, 1.6, 0),
        Fit("gompertz", -1.5, -0.3, 0),
        Fit("log-logistic", -2, 1.2, 0),
        Fit("lognormal", -1.2, 0.7, 0),
    ],
    ids=lambda fit: fit.family,
)
def test_thinning_has_the_distribution_of_the_larger_hazard(fit, effect_years):
    """At 75, the table's hazard crosses each of these."""
    inputs = ProjectionInputs(background="fitted", years=25, cycle="yearly", treatment_years=effect_years)
    man = replace(arm_of(np.array([1.3]), np.array([False])), age=np.array([75.0]))
    size = 200_000
    floors, first_cycles = background.table_cycles(inputs, man, 25)
    people = Survivors(*(np.full(size, value) for value in (1.3, first_cycles[0], fit.a, fit.b, 1.0, 0.6)))
    survived = cycles_survived(inputs, FAMILY_BY_NAME[fit.family], people, floors, np.random.default_rng(1))
    alive = np.exp(-FittedLives(inputs, man, fit, 0.6).cumulative_hazards[0].astype(float))
    assert abs((survived[:, None] > np.arange(25)).mean(axis=0) - alive).max() < 2 / math.sqrt(size)
