"""Fitting deaths that lie between two traced points, and the parameters that each fit reports."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from core.models.projection.fitted.fitting import Fitter
from core.models.projection.fitted.parameters import usual_parameters
from core.models.projection.inputs import FAMILIES
from core.models.projection.trial.reading import trial_of
from core.models.projection.trial.rebuilding import rebuilt
from core.models.projection.trial.tracing import Tracing
from tests.core.models.projection import naive
from tests.core.models.projection.cases import FITTING, MADE_UP, arm_of


def grouped_arm(shape, seed):
    """Return an arm that is seen only every half year."""
    random = np.random.default_rng(seed)
    seen_years = np.ceil(random.weibull(shape, 100) * 4) / 2
    censoring_years = random.integers(2, 9, 100) / 2
    arm = arm_of(np.minimum(seen_years, censoring_years), seen_years <= censoring_years)
    return replace(arm, last_alive_years=arm.years - arm.died / 2)


@settings(max_examples=20)
@given(st.sampled_from(list(FAMILIES)), st.floats(0.4, 3), st.integers(0, 1000))
def test_each_fit_is_the_maximum_that_scipy_finds(family, shape, seed):
    arm = grouped_arm(shape, seed)

    def loss(parameters):
        return -naive.interval_log_likelihood(family, parameters, arm.last_alive_years, arm.years, arm.died)

    best = optimize.minimize(loss, [1] if family == "exponential" else [1, 0.1], method="Nelder-Mead")
    assert Fitter(arm).fit(family).log_likelihood == pytest.approx(-best.fun, abs=1e-3)


@pytest.mark.parametrize("family", FAMILIES)
def test_fitting_a_resample_is_fitting_its_people(family):
    arm = grouped_arm(1.5, 1)
    people = np.sort(np.random.default_rng(1).integers(len(arm), size=len(arm)))
    assert Fitter(arm).fit(family, people)[1:] == pytest.approx(Fitter(arm.among(people)).fit(family)[1:])


def test_deaths_in_one_interval_give_only_a_constant_rate():
    arm = arm_of(np.full(30, 2.0), np.arange(30) < 3)
    arm = replace(arm, last_alive_years=arm.years - arm.died)
    assert [family for family in FAMILIES if Fitter(arm).fit(family)] == ["exponential"]


def test_sparse_exponential_curves_are_fitted_as_exponential(command):
    files = {"--curve-treated": "treated", "--curve-control": "control", "--at-risk": "at-risk"}
    tracing = [f"{flag}={FITTING}/sparse-{name}.csv" for flag, name in files.items()]
    flags = "--time-unit months --everyone-age 60 --everyone-sex mixed --background fitted --years 1 --simulations 1"
    found = json.loads(command("run", "projection", *tracing, *flags.split())[1])
    assert found["family"] == "exponential"
    assert found["fits"]["exponential"]["parameters"] == {
        "form": "S(t) = exp(-rate * t)",
        "time_unit": "years",
        "treated": None,
        "control": {"rate": pytest.approx(0.09, rel=0.002)},
    }
    assert found["well_followed"]["gain_days"] == pytest.approx(24.705, abs=0.001)


def test_heavy_censoring_between_few_points_does_not_bias_the_rate():
    treated, control = (tuple((year, math.exp(-rate * year)) for year in range(7)) for rate in (0.1, 0.2))
    at_risk = tuple((year, *[round(5000 * math.exp(-0.6 * year))] * 2) for year in (0, 2, 4, 6))
    arm = rebuilt(Tracing(treated=treated, control=control, at_risk=at_risk, time_unit="years")).arms[1]
    assert usual_parameters(Fitter(arm).fit("exponential")) == {"rate": pytest.approx(0.2, rel=0.005)}


@pytest.mark.parametrize(
    ("family", "survival"),
    [
        ("exponential", lambda t, rate: stats.expon.sf(t, scale=1 / rate)),
        ("weibull", lambda t, shape, scale: stats.weibull_min.sf(t, shape, scale=scale)),
        ("gompertz", lambda t, shape, rate: np.exp(-rate / shape * np.expm1(shape * t))),
        ("log-logistic", lambda t, shape, scale: stats.fisk.sf(t, shape, scale=scale)),
        ("lognormal", lambda t, meanlog, sdlog: stats.lognorm.sf(t, sdlog, scale=math.exp(meanlog))),
    ],
)
def test_the_parameters_give_the_fitted_curve_in_their_usual_form(family, survival):
    fit = Fitter(trial_of(MADE_UP).arms[1]).fit(family)
    years = np.array([0.1, 1, 5, 20])
    assert survival(years, **usual_parameters(fit)) == pytest.approx(np.exp(-fit.cumulative_hazard(years)))
