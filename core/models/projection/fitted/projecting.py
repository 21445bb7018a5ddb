"""Fitting all five families, and projecting with each."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from core.base.arrays import Columns, Floats
from core.base.errors import InputError
from core.base.work import Mapper, Progress
from core.frame.results import from_records
from core.models.projection import simulation
from core.models.projection.endings import restricted_means_days
from core.models.projection.fitted.fitting import Fit, Fitter
from core.models.projection.fitted.lives import FittedLives, SeparateLives
from core.models.projection.inputs import FAMILIES, ProjectionInputs
from core.models.projection.lives import Lives
from core.models.projection.simulation import CONTROL, TREATED, Effect
from core.models.projection.trial.participants import ARMS, Trial


@dataclass(frozen=True)
class Fits:
    """Every family's fit to the control arm, and the one that the projection uses."""

    by_family: dict[str, Fit | None]
    """A family that did not converge, in every arm that was fitted, has None."""
    chosen: Fit
    treated_by_family: dict[str, Fit | None] = field(default_factory=dict)
    """These are the treated arm's own fits. It has them only with separate arms."""

    @property
    def by_arm(self) -> dict[str, dict[str, Fit | None]]:
        """These are the fits of each arm that has any, by the arm's name."""
        if self.treated_by_family:
            return {"treated": self.treated_by_family, "control": self.by_family}
        return {"control": self.by_family}

    def treated(self, family: str) -> Fit | None:
        """Return the treated arm's own fit, if it has one."""
        return self.treated_by_family.get(family)

    def log_likelihood(self, family: str) -> float:
        """Return the sum over the arms that were fitted, or NaN if the family did not converge."""
        return sum(fit.log_likelihood if fit else math.nan for fit in self._in_each_arm(family))

    def aic(self, family: str) -> float:
        """Return the sum over the arms that were fitted, or NaN if the family did not converge."""
        return sum(fit.aic if fit else math.nan for fit in self._in_each_arm(family))

    def _in_each_arm(self, family: str) -> list[Fit | None]:
        return [by_family[family] for by_family in self.by_arm.values()]


def fit_all(inputs: ProjectionInputs, trial: Trial, progress: Progress) -> Fits:
    """Fit every family to the control arm and, with separate arms, to the treated arm too.

    Choose the family that the inputs name, or else that with the lowest AIC, summed over the arms that were fitted.
    """
    by_family = _fit_arm(trial, CONTROL, "background", progress)
    treated_by_family = _fit_arm(trial, TREATED, "arms", progress) if inputs.has_separate_arms else {}
    for family, treated_fit in treated_by_family.items():
        if treated_fit is None or by_family[family] is None:
            by_family[family] = None
            treated_by_family[family] = None

    converged = [fit for fit in by_family.values() if fit is not None]
    if not converged:
        raise InputError("no family converges, since an arm has too little follow-up.", "background")
    fits = Fits(by_family, converged[0], treated_by_family)
    best = min(converged, key=lambda fit: fits.aic(fit.family))
    chosen = by_family.get(inputs.family, best)
    if chosen is None:
        where = "both arms'" if treated_by_family else "the control arm's"
        raise InputError(
            f"the {FAMILIES[inputs.family]} fit does not converge on {where} deaths. Choose another.", "family"
        )
    return replace(fits, chosen=chosen)


def _fit_arm(trial: Trial, arm: int, input_to_blame: str, progress: Progress) -> dict[str, Fit | None]:
    if not trial.arms[arm].deaths:
        raise InputError(f"the {ARMS[arm]} arm has no deaths, so no curve can be fitted to it.", input_to_blame)
    fitter = Fitter(trial.arms[arm])
    by_family = {}
    for family in FAMILIES:
        progress(0)
        by_family[family] = fitter.fit(family)
    return by_family


def lives_under(
    inputs: ProjectionInputs, trial: Trial, effect: Effect, fit: Fit, map_chunks: Mapper, treated_fit: Fit | None = None
) -> list[Lives]:
    """Return the treated arm's lives and the control arm's, ready to simulate under the control arm's fitted curve.

    With a `treated_fit`, the treated follow that while treatment lasts, and the effect's ratio is not used.
    """

    def lives_of(arm: int) -> Lives:
        if arm == CONTROL:
            return FittedLives(inputs, trial.arms[arm], fit, ratio=1)
        if treated_fit:
            return SeparateLives(inputs, trial.arms[arm], treated_fit, fit)
        return FittedLives(inputs, trial.arms[arm], fit, simulation.treated_ratio(inputs, effect.ratio))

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
        lives = lives_under(inputs, trial, effect, fit, map_chunks, fits.treated(fit.family))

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
                "log_likelihood": fits.log_likelihood(family),
                "aic": fits.aic(family),
                "rmst_treated_days": treated_days,
                "rmst_control_days": control_days,
                "gain_days": treated_days - control_days,
            }
        )
    return from_records(rows)


def curves(fits: Fits, survival: Columns) -> Columns:
    """Return each family's survival exp(−H), without the life table's floor, beside the control arm's own.

    With separate arms the same follow for the treated arm, with "treated_" before each family's name.
    """
    columns = {"years": survival["years"]}
    columns |= _arm_curves("control", fits.by_family, survival, prefix="")
    if fits.treated_by_family:
        columns |= _arm_curves("treated", fits.treated_by_family, survival, prefix="treated_")
    return columns


def _arm_curves(arm: str, by_family: dict[str, Fit | None], survival: Columns, prefix: str) -> Columns:
    years = survival["years"]
    columns = {name: survival[name] for name in (f"{arm}_in_trial", f"{arm}_at_risk_in_trial")}
    for family, fit in by_family.items():
        if fit is None:
            columns[prefix + family] = np.full(len(years), np.nan)
        else:
            columns[prefix + family] = np.exp(-fit.cumulative_hazard(years))
    return columns
