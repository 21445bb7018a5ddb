"""Fitting all five families, and projecting with each."""

import math
from dataclasses import dataclass

import numpy as np

from core.base.arrays import Columns, Floats
from core.base.errors import InputError
from core.base.work import Mapper, Progress
from core.frame.results import from_records
from core.models.projection import simulation
from core.models.projection.endings import restricted_means_days
from core.models.projection.fitted.fitting import Fit, Fitter
from core.models.projection.fitted.lives import FittedLives
from core.models.projection.inputs import FAMILIES, ProjectionInputs
from core.models.projection.lives import Lives
from core.models.projection.simulation import CONTROL, TREATED, Effect
from core.models.projection.trial.participants import Trial


@dataclass(frozen=True)
class Fits:
    """Every family's fit to the control arm, and the one that the projection uses."""

    by_family: dict[str, Fit | None]
    """A family that did not converge has None."""
    chosen: Fit


def fit_all(inputs: ProjectionInputs, trial: Trial, progress: Progress) -> Fits:
    """Fit every family to the control arm. Choose the one that the inputs name, or else that with the lowest AIC."""
    control = trial.arms[CONTROL]
    if not control.deaths:
        raise InputError("the control arm has no deaths, so no curve can be fitted to it.", "background")
    fitter = Fitter(control)
    by_family = {}
    for family in FAMILIES:
        progress(0)
        by_family[family] = fitter.fit(family)

    converged = [fit for fit in by_family.values() if fit is not None]
    best = min(converged, key=lambda fit: fit.aic)
    chosen = by_family.get(inputs.family, best)
    if chosen is None:
        raise InputError(
            f"the {FAMILIES[inputs.family]} fit does not converge on the control arm's deaths. Choose another.",
            "family",
        )
    return Fits(by_family, chosen)


def lives_under(inputs: ProjectionInputs, trial: Trial, effect: Effect, fit: Fit, map_chunks: Mapper) -> list[Lives]:
    """Return the treated arm's lives and the control arm's, ready to simulate under this fitted curve."""
    ratios = {TREATED: simulation.treated_ratio(inputs, effect.ratio), CONTROL: 1}

    def lives_of(arm: int) -> Lives:
        return FittedLives(inputs, trial.arms[arm], fit, ratios[arm])

    return list(map_chunks(lives_of, (TREATED, CONTROL)))


def compare(
    inputs: ProjectionInputs,
    trial: Trial,
    effect: Effect,
    fits: Fits,
    means: Floats,
    horizon: float,
    progress: Progress,
    map_chunks: Mapper,
) -> Columns:
    """Return a row for each family, with how well it fits and the restricted means that it projects.

    `means` are the chosen family's, in days, by arm and simulation. The others are simulated here, with the same
    random numbers.
    """
    batches = simulation.batches(inputs, trial)

    def simulate_means(fit: Fit, families_done: int) -> Floats:
        lives = lives_under(inputs, trial, effect, fit, map_chunks)

        def run_batch(index: int) -> Floats:
            progress((families_done + index / len(batches)) / len(FAMILIES))
            batch = batches[index]
            endings = simulation.simulate_batch(inputs, lives[batch.arm], effect, batch)
            return restricted_means_days(endings, lives[batch.arm].if_censored, horizon)

        by_batch = list(map_chunks(run_batch, range(len(batches))))
        return np.concatenate(by_batch).reshape(2, -1)

    rows = []
    for families_done, (family, fit) in enumerate(fits.by_family.items()):
        if fit is None:
            treated_days = control_days = math.nan
        elif fit is fits.chosen:
            treated_days, control_days = means.mean(axis=1)
        else:
            treated_days, control_days = simulate_means(fit, families_done).mean(axis=1)
        rows.append(
            {
                "family": family,
                "converged": fit is not None,
                "log_likelihood": fit.log_likelihood if fit else math.nan,
                "aic": fit.aic if fit else math.nan,
                "rmst_treated_days": treated_days,
                "rmst_control_days": control_days,
                "gain_days": treated_days - control_days,
            }
        )
    return from_records(rows)


def curves(fits: Fits, survival: Columns) -> Columns:
    """Return each family's survival exp(−H), without the life table's floor, beside the control arm's own."""
    years = survival["years"]
    columns = {
        "years": years,
        "control_in_trial": survival["control_in_trial"],
        "control_at_risk_in_trial": survival["control_at_risk_in_trial"],
    }
    for family, fit in fits.by_family.items():
        if fit is None:
            columns[family] = np.full(len(years), np.nan)
        else:
            columns[family] = np.exp(-fit.cumulative_hazard(years))
    return columns
