import json
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from core.base.errors import Cancelled, InputError
from core.base.work import map_on_threads
from core.models.projection import background
from core.models.projection.cox import Cox
from core.models.projection.fitted.families import FAMILY_BY_NAME
from core.models.projection.fitted.fitting import Fit, Fitter
from core.models.projection.fitted.lives import FittedLives
from core.models.projection.fitted.thinning import Survivors, cycles_survived
from core.models.projection.inputs import FAMILIES, ProjectionInputs
from core.models.projection.model import run
from core.models.projection.survival import kaplan_meier
from core.models.projection.trial.participants import Arm, Trial
from core.models.projection.trial.reading import TrialFile, trial_of
from core.models.projection.trial.source import Mapping
from tests.conftest import SAMPLES, expected
from tests.core.models.projection import naive
from tests.core.models.projection.test_model import MADE_UP, PBC, any_setting, needs_pbc

EXPECTED = expected("projection")["computed_pbc"]
FITTED = ProjectionInputs(trial=MADE_UP, background="fitted")


def arm_of(years, died):
    size = len(years)
    return Arm(np.arange(size), np.full(size, 60.0), np.ones(size, bool), years, died, {}).among(np.arange(size))


@needs_pbc
def test_the_pbc_trial_matches_r_and_the_computed_expectations(command):
    flags = [
        "--years",
        "20",
        "--horizon",
        "20",
        "--hazard-ratio",
        "0.8",
        "--background",
        "fitted",
        "--simulations",
        "3000",
    ]
    found = json.loads(command("run", "projection", "--trial", SAMPLES / "trial-pbc.csv", *PBC, *flags)[1])
    assert (found["cox"], found["family"]) == (pytest.approx(EXPECTED["cox"], abs=6e-7), "exponential")
    assert found["fits"]["exponential"]["gain_days"] == pytest.approx(found["gain_days"])
    for family, values in EXPECTED["fits"].items():
        fit = found["fits"][family]
        assert fit["log_likelihood"] == pytest.approx(values["log_likelihood"], abs=6e-5)
        assert fit["aic"] == pytest.approx(2 * (1 + (family != "exponential")) - 2 * fit["log_likelihood"])
        for key in ("rmst_treated_days", "rmst_control_days"):
            assert abs(fit[key] - values[key]) < 4 * found["spread"][key]["sd"] / math.sqrt(3000)


@needs_pbc
def test_the_pbc_trials_headline_gives_no_gain_that_it_cannot_support():
    columns, codes = {"arm": "trt", "time_days": "time", "died": "status"}, {"treated": ("1",), "control": ("2",)}
    source = TrialFile.open(SAMPLES / "trial-pbc.csv").read(Mapping(columns=columns, codes={**codes, "dead": ("2",)}))[
        0
    ]
    result = run(ProjectionInputs(trial=source))
    assert ("does not fit" in result.answer.lead, result.answer.remedy) == (True, "background")
    assert result.to_json()["gain_days"] == pytest.approx(-331, abs=1)
    for resamples in (0, 200):
        answer = run(ProjectionInputs(trial=source, background="fitted", resamples=resamples)).answer
        assert answer.lead.startswith("This trial cannot tell")
        assert "1.06 (0.75 to 1.50)" in answer.detail


@settings(max_examples=40)
@given(st.sampled_from(list(FAMILIES)), st.floats(0.4, 4), st.floats(0.02, 20), st.integers(0, 1000))
def test_each_fit_is_the_maximum_that_scipy_finds(family, shape, scale, seed):
    random = np.random.default_rng(seed)
    lives, seen = random.weibull(shape, 80) * scale, random.uniform(0.2, 2, 80) * scale
    arm = arm_of(np.minimum(lives, seen) + 0.002, lives < seen)
    with np.errstate(all="ignore"):
        parameters, best = naive.fit(family, arm.years, arm.died)
    fit = Fitter(arm).fit(family)
    assert fit.log_likelihood == pytest.approx(best, abs=1e-3)
    cumulative = naive.log_hazard_and_cumulative(family, parameters, arm.years)[1]
    assert fit.cumulative_hazard(arm.years) == pytest.approx(cumulative, rel=0.02, abs=1e-4)
    assert FAMILY_BY_NAME[family].years_at(fit.a, fit.b, fit.cumulative_hazard(arm.years)) == pytest.approx(arm.years)


def test_fitting_a_resample_is_fitting_its_people():
    trial, random = trial_of(MADE_UP), np.random.default_rng(1)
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


@settings(max_examples=30)
@given(any_setting(), st.sampled_from(list(FAMILIES)))
def test_each_cycle_takes_the_larger_of_the_fitted_hazard_and_the_tables(inputs, family):
    whole_years = inputs.treatment_years and float(round(inputs.treatment_years))
    inputs = inputs.model_copy(update={"background": "fitted", "treatment_years": whole_years})
    arm, fit = trial_of(MADE_UP).arms[0], Fitter(trial_of(MADE_UP).arms[1]).fit(family)
    ratio = 1 - inputs.compliance * 0.3 if inputs.scenario == "C" else 1
    alive = np.cumprod(1 - naive.fitted_chances(inputs, arm, fit.cumulative_hazard, 0.7), axis=1)[~arm.died]
    assert abs(np.exp(-FittedLives(inputs, arm, fit, ratio).cumulative_hazards[~arm.died]) - alive).max() < 1e-5


@pytest.mark.parametrize("lasts", [None, 2.5])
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
def test_thinning_has_the_distribution_of_the_larger_hazard(fit, lasts):
    """At 75, the table's hazard crosses each of these."""
    inputs = ProjectionInputs(background="fitted", years=25, cycle="yearly", treatment_years=lasts)
    man, size = replace(arm_of(np.array([1.3]), np.array([False])), age=np.array([75.0])), 200_000
    floors, firsts = background.table_cycles(inputs, man, 25)
    people = Survivors(*(np.full(size, value) for value in (1.3, firsts[0], fit.a, fit.b, 1.0, 0.6)))
    survived = cycles_survived(inputs, FAMILY_BY_NAME[fit.family], people, floors, np.random.default_rng(1))
    alive = np.exp(-FittedLives(inputs, man, fit, 0.6).cumulative_hazards[0].astype(float))
    assert abs((survived[:, None] > np.arange(25)).mean(axis=0) - alive).max() < 2 / math.sqrt(size)


def test_resamples_have_the_distribution_of_a_plain_loop():
    inputs = FITTED.model_copy(update={"family": "exponential", "resamples": 1000, "cycle": "yearly", "horizon": 15})
    trial, random, plain = trial_of(MADE_UP), np.random.default_rng(1), []
    for _ in range(300):
        arms = tuple(arm.among(random.integers(len(arm), size=len(arm))) for arm in trial.arms)
        rate, ratio = arms[1].deaths / arms[1].years.sum(), Cox(replace(trial, arms=arms)).ratio()[0]
        means = []
        for arm, own in zip(arms, (ratio, 1), strict=True):
            each_cycle = naive.fitted_chances(inputs, arm, lambda years, rate=rate: rate * years, own)
            means.append(kaplan_meier(*naive.simulate(inputs, arm, each_cycle, random)).restricted_mean(15)[0])
        plain.append((means[0] - means[1]) * 365.25)
    assert stats.ks_2samp(run(inputs).numbers["resamples"]["gain_days"], plain).pvalue > 0.01


def test_each_familys_gain_is_the_one_it_gives_when_chosen_whatever_the_threads():
    inputs = FITTED.model_copy(update={"resamples": 60})
    found = run(inputs).to_json()
    assert found == run(inputs, map_chunks=map_on_threads).to_json()
    assert found["family"] == min(FAMILIES, key=lambda family: found["fits"][family]["aic"])
    assert (found["hazard_ratio"], found["hazard_ratio_origin"]) == (found["cox"]["hazard_ratio"], "cox")
    for family in FAMILIES:
        alone = run(FITTED.model_copy(update={"family": family}))
        assert alone.summary["gain_days"] == pytest.approx(found["fits"][family]["gain_days"])


def test_the_experiment_keeps_its_two_backgrounds():
    inputs = FITTED.model_copy(update={"experiment": True, "simulations": 3, "years": 3})
    assert (
        run(inputs).to_json()["settings"]
        == run(inputs.model_copy(update={"background": "table"})).to_json()["settings"]
    )


def test_a_family_that_does_not_converge_is_listed_and_cannot_be_chosen(tmp_path):
    rows = ["treated,60,m,1,1", "treated,60,m,4,0", "control,60,m,1,0", "control,60,m,2,1"]
    (tmp_path / "t.csv").write_text("\n".join(["arm,age,sex,time_years,died", *rows]))
    inputs = FITTED.model_copy(update={"trial": TrialFile.open(tmp_path / "t.csv").read(Mapping())[0], "resamples": 40})
    result = run(inputs)
    assert [name for name, fit in result.to_json()["fits"].items() if fit["converged"]] == ["exponential"]
    said = " ".join(caveat.text for caveat in result.caveats)
    assert ("only 1 death" in said, "did not converge" in said) == (True, True)
    with pytest.raises(InputError, match="Weibull fit does not converge"):
        run(inputs.model_copy(update={"family": "weibull"}))


def test_a_death_on_the_day_of_entry_does_not_stop_a_fit():
    arm = arm_of(np.array([0, 0, 0.5, 1, 2, 3]), np.array([1, 0, 1, 1, 0, 0], bool))
    assert all(math.isfinite(Fitter(arm).fit(family).log_likelihood) for family in FAMILIES)


def test_refitting_shows_progress_and_can_be_cancelled():
    shares = []

    def progress(share):
        shares.append(share)
        if share > 0.01:
            raise Cancelled

    with pytest.raises(Cancelled):
        run(FITTED.model_copy(update={"resamples": 10_000}), progress)
    assert max(shares) < 0.02
