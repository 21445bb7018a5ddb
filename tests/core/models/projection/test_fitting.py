"""Fitting the five families and Cox's model, against scipy's optimiser."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.models.projection.cox import Cox
from core.models.projection.fitted.families import FAMILY_BY_NAME
from core.models.projection.fitted.fitting import Fitter
from core.models.projection.inputs import FAMILIES
from core.models.projection.trial.participants import Trial
from core.models.projection.trial.reading import trial_of
from tests.core.models.projection import naive
from tests.core.models.projection.cases import MADE_UP, arm_of


@settings(max_examples=40)
@given(st.sampled_from(list(FAMILIES)), st.floats(0.4, 4), st.floats(0.02, 20), st.integers(0, 1000))
def test_each_fit_is_the_maximum_that_scipy_finds(family, shape, scale, seed):
    random = np.random.default_rng(seed)
    death_years = random.weibull(shape, 80) * scale
    censoring_years = random.uniform(0.2, 2, 80) * scale
    arm = arm_of(np.minimum(death_years, censoring_years) + 0.002, death_years < censoring_years)
    with np.errstate(all="ignore"):
        parameters, best = naive.fit(family, arm.years, arm.died)
    fit = Fitter(arm).fit(family)
    assert fit.log_likelihood == pytest.approx(best, abs=1e-3)
    cumulative = naive.log_hazard_and_cumulative(family, parameters, arm.years)[1]
    assert fit.cumulative_hazard(arm.years) == pytest.approx(cumulative, rel=0.02, abs=1e-4)
    assert FAMILY_BY_NAME[family].years_at(fit.a, fit.b, fit.cumulative_hazard(arm.years)) == pytest.approx(arm.years)


def test_fitting_a_resample_is_fitting_its_people():
    trial = trial_of(MADE_UP)
    random = np.random.default_rng(1)
    people = [np.sort(random.integers(len(arm), size=len(arm))) for arm in trial.arms]
    drawn = replace(trial, arms=tuple(arm.among(own) for arm, own in zip(trial.arms, people, strict=True)))
    assert Cox(trial).ratio(people) == pytest.approx(Cox(drawn).ratio())
    for family in FAMILIES:
        assert Fitter(trial.arms[1]).fit(family, people[1])[1:] == pytest.approx(Fitter(drawn.arms[1]).fit(family)[1:])


@given(st.lists(st.tuples(st.integers(0, 5), st.booleans()), min_size=6, max_size=30))
def test_cox_is_efrons_with_many_ties(people):
    years, died = map(np.array, zip(*people, strict=True))
    is_treated = np.arange(len(years)) % 2 == 0
    arms = tuple(arm_of(years[own].astype(float), died[own]) for own in (is_treated, ~is_treated))
    ratio = Cox(Trial("", False, arms, {})).ratio()[0]
    meets = [(arm.died & (arm.years <= other.years.max())).any() for arm, other in (arms, arms[::-1])]
    assert ratio == pytest.approx(naive.cox(years, died, is_treated) if all(meets) else math.nan, rel=1e-5, nan_ok=True)


def test_a_death_on_the_day_of_entry_does_not_stop_a_fit():
    arm = arm_of(np.array([0, 0, 0.5, 1, 2, 3]), np.array([1, 0, 1, 1, 0, 0], bool))
    assert all(math.isfinite(Fitter(arm).fit(family).log_likelihood) for family in FAMILIES)
