"""A curve for each arm, and the advice that leads to it."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from core.base.errors import InputError
from core.base.work import map_on_threads
from core.models.projection import background
from core.models.projection.fitted.families import FAMILY_BY_NAME
from core.models.projection.fitted.fitting import Fit, Fitter
from core.models.projection.fitted.lives import SeparateLives
from core.models.projection.fitted.thinning import Survivors, cycles_survived
from core.models.projection.inputs import FAMILIES, ProjectionInputs
from core.models.projection.model import run
from core.models.projection.survival import kaplan_meier
from core.models.projection.trial.reading import TrialFile, trial_of
from core.models.projection.trial.source import Mapping
from tests.core.models.projection import naive
from tests.core.models.projection.cases import FITTING, MADE_UP, arm_of, late_effect


def test_one_ratio_is_said_to_understate_a_late_effect_and_separate_arms_are_offered():
    result = run(late_effect())
    assert result.answer.lead.endswith("The gain is probably understated.")
    assert (result.to_json()["gain_bias"], result.caveats[0].remedy) == ("understated", "arms")
    assert "--arms separate" in result.caveats[0].text


def test_with_the_arms_swapped_the_gain_is_not_said_to_be_understated():
    mapping = Mapping(codes={"treated": ("control",), "control": ("treated",)})
    swapped = TrialFile.open(FITTING / "late-effect.csv").read(mapping)[0]
    assert run(late_effect(trial=swapped)).to_json()["gain_bias"] == "overstated"


def test_separate_arms_follow_a_late_effect():
    result = run(late_effect(arms="separate"))
    found = result.to_json()
    assert (found["family"], found["gain_days"]) == ("gompertz", pytest.approx(85, abs=3))
    assert (found["gain_bias"], found["hazard_ratio"], found["hazard_ratio_origin"]) == (None, None, "separate")
    for family in FAMILIES:
        fits = [Fitter(arm).fit(family) for arm in result.trial.arms]
        assert found["fits"][family]["aic"] == pytest.approx(fits[0].aic + fits[1].aic)
    parameters = found["fits"]["exponential"]["parameters"]
    for name, arm in zip(("treated", "control"), result.trial.arms, strict=True):
        assert parameters[name] == {"rate": pytest.approx(arm.deaths / arm.years.sum())}


def test_an_effect_that_lasts_no_time_is_one_hazard_for_both_arms():
    ended = run(late_effect(arms="separate", family="weibull", treatment_years=0, simulations=20))
    shared = run(late_effect(family="weibull", hazard_ratio=1, simulations=20))
    assert ended.summary["gain_days"] == pytest.approx(shared.summary["gain_days"], abs=1e-3)


@pytest.mark.parametrize(("scenario", "effect_years", "own_years"), [("C", None, 99), ("C", 2, 2), ("B", None, 0)])
@pytest.mark.parametrize("family", FAMILIES)
def test_the_treated_have_their_own_hazard_and_then_the_controls(family, scenario, effect_years, own_years):
    inputs = ProjectionInputs(background="fitted", cycle="yearly", scenario=scenario, treatment_years=effect_years)
    arm = trial_of(MADE_UP).arms[0]
    fits = [Fitter(each).fit(family) for each in trial_of(MADE_UP).arms]
    treated, control = (naive.fitted_chances(inputs, arm, fit.cumulative_hazard, 1) for fit in fits)
    alive = np.cumprod(1 - np.where(np.arange(15) < own_years, treated, control), axis=1)
    found = np.exp(-SeparateLives(inputs, arm, *fits).cumulative_hazards)
    assert abs(found - alive)[~arm.died].max() < 1e-5


@pytest.mark.parametrize("effect_years", [None, 0, 12.5])
@pytest.mark.parametrize(
    ("family", "treated", "control"),
    [("weibull", (-3, 0.8), (-3.5, 1.6)), ("gompertz", (-1.5, -0.9), (-3, 0.1)), ("gompertz", (-3, 0), (-9, 6))],
)
def test_thinning_has_the_same_distribution(family, treated, control, effect_years):
    inputs = ProjectionInputs(background="fitted", years=25, cycle="yearly", treatment_years=effect_years)
    man = replace(arm_of(np.array([1.3]), np.array([False])), age=np.array([75.0]))
    size = 30_000
    floors, first_cycles = background.table_cycles(inputs, man, 25)
    people = Survivors(*(np.full(size, value) for value in (1.3, first_cycles[0], *control, 1.0, 1.0, *treated)))
    survived = cycles_survived(inputs, FAMILY_BY_NAME[family], people, floors, np.random.default_rng(1))
    lives = SeparateLives(inputs, man, Fit(family, *treated, 0), Fit(family, *control, 0))
    alive = np.exp(-lives.cumulative_hazards[0].astype(float))
    assert abs((survived[:, None] > np.arange(25)).mean(axis=0) - alive).max() < 2 / math.sqrt(size)


def test_resamples_refit_both_arms_as_a_plain_loop_does():
    inputs = late_effect(trial=MADE_UP, arms="separate", family="exponential", cycle="yearly", years=10, horizon=10)
    inputs = inputs.model_copy(update={"resamples": 300, "simulations": 1})
    random = np.random.default_rng(1)
    plain = []
    for _ in range(150):
        means = []
        for whole in trial_of(MADE_UP).arms:
            arm = whole.among(random.integers(len(whole), size=len(whole)))
            rate = arm.deaths / arm.years.sum()
            each_cycle = naive.fitted_chances(inputs, arm, lambda years, rate=rate: rate * years, 1)
            means.append(kaplan_meier(*naive.simulate(inputs, arm, each_cycle, random)).restricted_mean(10)[0])
        plain.append((means[0] - means[1]) * 365.25)
    gains = run(inputs, map_chunks=map_on_threads).numbers["resamples"]["gain_days"]
    assert stats.ks_2samp(gains, plain).pvalue > 0.01


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"background": "table"}, "need the fitted background"),
        ({"hazard_ratio": 0.8}, "no hazard ratio"),
        ({"compliance": 0.5}, "compliance"),
    ],
)
def test_what_separate_arms_cannot_use_is_refused(values, words):
    with pytest.raises(InputError, match=words):
        late_effect(arms="separate", **values)


def test_a_treated_arm_with_few_deaths_is_warned_of_and_one_with_none_is_refused(tmp_path):
    def run_with(treated_died):
        rows = [f"treated,1,{treated_died}", "treated,4,0", "control,1,0", "control,2,1", "control,3,1"]
        path = tmp_path / f"{treated_died}.csv"
        path.write_text("\n".join(["arm,time_years,died", *rows]))
        return run(late_effect(trial=TrialFile.open(path).read(Mapping())[0], arms="separate", resamples=40))

    result = run_with(1)
    assert any("fewer than ten in the treated arm" in caveat.text for caveat in result.caveats)
    assert np.isfinite(result.numbers["resamples"]["gain_days"]).all()
    with pytest.raises(InputError, match="treated arm has no deaths"):
        run_with(0)
