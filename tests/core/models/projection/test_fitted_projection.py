"""Whole runs of the projection with the fitted background."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from core.base.errors import Cancelled, InputError
from core.base.work import map_on_threads
from core.models.projection.cox import Cox
from core.models.projection.inputs import FAMILIES, ProjectionInputs
from core.models.projection.model import run
from core.models.projection.survival import kaplan_meier
from core.models.projection.trial.reading import TrialFile, trial_of
from core.models.projection.trial.source import Mapping
from tests.conftest import SAMPLES, expected
from tests.core.models.projection import naive
from tests.core.models.projection.cases import MADE_UP, PBC, needs_pbc

FITTED = ProjectionInputs(trial=MADE_UP, background="fitted")


@needs_pbc
def test_the_pbc_trial_matches_r_and_the_computed_expectations(command):
    flags = "--years 20 --horizon 20 --hazard-ratio 0.8 --background fitted --simulations 3000"
    found = json.loads(command("run", "projection", "--trial", SAMPLES / "trial-pbc.csv", *PBC, *flags.split())[1])
    computed = expected("projection")["computed_pbc"]
    assert (found["cox"], found["family"]) == (pytest.approx(computed["cox"], abs=6e-7), "exponential")
    assert found["fits"]["exponential"]["gain_days"] == pytest.approx(found["gain_days"])
    for family, values in computed["fits"].items():
        fit = found["fits"][family]
        assert fit["log_likelihood"] == pytest.approx(values["log_likelihood"], abs=6e-5)
        parameter_count = 1 if family == "exponential" else 2
        assert fit["aic"] == pytest.approx(2 * parameter_count - 2 * fit["log_likelihood"])
        for key in ("rmst_treated_days", "rmst_control_days"):
            assert abs(fit[key] - values[key]) < 4 * found["spread"][key]["sd"] / math.sqrt(3000)


@needs_pbc
def test_the_pbc_trials_headline_gives_no_gain_that_it_cannot_support():
    columns = {"arm": "trt", "time_days": "time", "died": "status"}
    codes = {"treated": ("1",), "control": ("2",), "dead": ("2",)}
    source = TrialFile.open(SAMPLES / "trial-pbc.csv").read(Mapping(columns=columns, codes=codes))[0]
    result = run(ProjectionInputs(trial=source))
    assert ("does not fit" in result.answer.lead, result.answer.remedy) == (True, "background")
    assert result.to_json()["gain_days"] == pytest.approx(-331, abs=1)
    for resamples in (0, 200):
        answer = run(ProjectionInputs(trial=source, background="fitted", resamples=resamples)).answer
        assert answer.lead.startswith("This trial cannot tell")
        assert "1.06 (0.75 to 1.50)" in answer.detail


def test_resamples_have_the_distribution_of_a_plain_loop():
    inputs = FITTED.model_copy(update={"family": "exponential", "resamples": 1000, "cycle": "yearly", "horizon": 15})
    trial = trial_of(MADE_UP)
    random = np.random.default_rng(1)
    plain = []
    for _ in range(300):
        arms = tuple(arm.among(random.integers(len(arm), size=len(arm))) for arm in trial.arms)
        rate = arms[1].deaths / arms[1].years.sum()
        ratio = Cox(replace(trial, arms=arms)).ratio()[0]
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


def test_refitting_shows_progress_and_can_be_cancelled():
    shares = []

    def progress(share):
        shares.append(share)
        if share > 0.01:
            raise Cancelled

    with pytest.raises(Cancelled):
        run(FITTED.model_copy(update={"resamples": 10_000}), progress)
    assert max(shares) < 0.02
