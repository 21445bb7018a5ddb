"""The bootstrap under the fitted background, which gives the gain its confidence interval."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.work import Mapper, Progress
from core.models.projection import background, simulation
from core.models.projection.cox import Cox
from core.models.projection.endings import restricted_means_days
from core.models.projection.fitted.families import FAMILY_BY_NAME
from core.models.projection.fitted.fitting import Fit, Fitter
from core.models.projection.fitted.lives import CERTAIN_DEATH_HAZARD
from core.models.projection.fitted.thinning import Survivors, cycles_survived
from core.models.projection.inputs import CYCLES_A_YEAR, ProjectionInputs
from core.models.projection.lives import Clock, event_ratios
from core.models.projection.simulation import CONTROL, TREATED, Effect
from core.models.projection.trial.participants import Arm, Trial

# Each batch has its own random stream, so changing these changes what a seed gives.
_MOST_RESAMPLES_A_BATCH = 20
_LIVES_A_BATCH = 40_000


@dataclass(frozen=True)
class _PreparedArm:
    """An arm, with what all of its resamples have in common."""

    arm: Arm
    table: background.TableCycles
    clock: Clock
    event_ratios: Floats


def _prepare(inputs: ProjectionInputs, arm: Arm) -> _PreparedArm:
    cycles = inputs.years * CYCLES_A_YEAR[inputs.cycle]
    ratios = np.ones(len(arm)) if inputs.scenario == "A" else event_ratios(inputs, arm).astype(float)
    return _PreparedArm(arm, background.table_cycles(inputs, arm, cycles), Clock(inputs, arm), ratios)


@dataclass(frozen=True)
class _Hazards:
    """What sets one arm's hazard in a batch. Each field has one value a resample."""

    control_fits: list[Fit]
    treatment_ratios: Floats
    treated_fits: list[Fit] | None = None
    """Only the treated arm has these, and only with separate arms."""


def _parameters(fits: list[Fit], resample: NDArray[np.intp]) -> tuple[Floats, Floats]:
    """Return a and b for people who are in these resamples."""
    a = np.array([fit.a for fit in fits])
    b = np.array([fit.b for fit in fits])
    return a[resample], b[resample]


class Resampler:
    """Resamples each arm with replacement. A resample has its own fitted curve and Cox ratio, and is simulated once.

    `fit` is the control arm's. With a `treated_fit`, each resample fits the treated arm too, in place of the ratio.
    """

    def __init__(
        self,
        inputs: ProjectionInputs,
        trial: Trial,
        effect: Effect,
        fit: Fit,
        horizon: float,
        treated_fit: Fit | None = None,
    ) -> None:
        self._inputs = inputs
        self._trial = trial
        self._effect = effect
        self._fit = fit
        self._horizon = horizon
        self._fitter = Fitter(trial.arms[CONTROL])
        self._treated_fit = treated_fit
        self._treated_fitter = Fitter(trial.arms[TREATED]) if treated_fit else None
        self._cox = Cox(trial)
        everyone = [np.arange(len(arm)) for arm in trial.arms]
        self._whole_trial_ratio = self._hazard_ratio_among(everyone)
        self._arms = [_prepare(inputs, arm) for arm in trial.arms]

    def gains(self, progress: Progress, map_chunks: Mapper) -> Floats:
        """Return the gain in days in each resample."""
        resamples = self._inputs.resamples
        participants = sum(len(arm) for arm in self._trial.arms)
        batch_size = min(max(_LIVES_A_BATCH // participants, 1), _MOST_RESAMPLES_A_BATCH)

        def run_batch(first: int) -> Floats:
            progress(first / resamples)
            random = simulation.resampling_stream(self._inputs, first)
            return self._batch_gains(random, min(batch_size, resamples - first))

        by_batch = list(map_chunks(run_batch, range(0, resamples, batch_size)))
        return np.concatenate(by_batch)

    def _batch_gains(self, random: np.random.Generator, size: int) -> Floats:
        # Each is by resample and participant. Sorting keeps the participants in order of follow-up.
        treated, control = (np.sort(random.integers(len(arm), size=(size, len(arm)))) for arm in self._trial.arms)
        if self._treated_fitter:
            treated_hazards = self._separate_hazards(self._treated_fitter, treated, control)
        else:
            fits = [self._refit(people) for people in control]
            treated_hazards = _Hazards(fits, self._treatment_ratios(treated, control, random))
        control_hazards = _Hazards(treated_hazards.control_fits, np.ones(size))
        treated_days = self._restricted_means_days(self._arms[TREATED], treated, treated_hazards, random)
        control_days = self._restricted_means_days(self._arms[CONTROL], control, control_hazards, random)
        return treated_days - control_days

    def _separate_hazards(
        self, treated_fitter: Fitter, treated: NDArray[np.intp], control: NDArray[np.intp]
    ) -> _Hazards:
        """Fit both arms of each resample. They share a family, so if either fit fails, both get constant rates."""
        treated_fits = []
        control_fits = []
        for treated_people, controls in zip(treated, control, strict=True):
            treated_fit = treated_fitter.fit(self._fit.family, treated_people, near=self._treated_fit)
            control_fit = self._fitter.fit(self._fit.family, controls, near=self._fit)
            if treated_fit is None or control_fit is None:
                treated_fit = treated_fitter.constant_rate(treated_people)
                control_fit = self._fitter.constant_rate(controls)
            treated_fits.append(treated_fit)
            control_fits.append(control_fit)
        return _Hazards(control_fits, np.ones(len(treated)), treated_fits)

    def _refit(self, controls: NDArray[np.intp]) -> Fit:
        """Fit the chosen family to these controls. If that fails, give them a constant death rate."""
        fit = self._fitter.fit(self._fit.family, controls, near=self._fit)
        return fit or self._fitter.constant_rate(controls)

    def _treatment_ratios(
        self, treated: NDArray[np.intp], control: NDArray[np.intp], random: np.random.Generator
    ) -> Floats:
        """Return what multiplies the treated arm's hazard in each resample."""
        ratios = np.ones(len(treated))
        if self._inputs.scenario != "C":
            return ratios
        for resample in range(len(treated)):
            if self._inputs.hazard_ratio_low:
                ratio = simulation.drawn_ratio(self._effect, random)
            else:
                # The ratio comes from these same deaths, so it must move with them.
                resampled_ratio = self._hazard_ratio_among([treated[resample], control[resample]])
                ratio = self._effect.ratio * resampled_ratio / self._whole_trial_ratio
            ratios[resample] = simulation.treated_ratio(self._inputs, ratio)
        return ratios

    def _hazard_ratio_among(self, people: list[NDArray[np.intp]]) -> float:
        """Return Cox's ratio among these of each arm or, where that is 0 or infinite, their ratio of death rates."""
        ratio, _, _ = self._cox.ratio(people)
        if math.isnan(ratio):
            return simulation.rate_ratio_among(self._trial, people)
        return ratio

    def _restricted_means_days(
        self,
        prepared: _PreparedArm,
        people: NDArray[np.intp],
        hazards: _Hazards,
        random: np.random.Generator,
    ) -> Floats:
        """Simulate each resample of one arm once, and return its restricted mean."""
        survived = self._cycles_survived(prepared, people, hazards, random)
        endings = prepared.clock.endings(survived, people)
        means = []
        for resample_endings, resample_people in zip(endings, people, strict=True):
            if_censored = prepared.clock.if_censored[resample_people]
            means.append(restricted_means_days(resample_endings[None], if_censored, self._horizon))
        return np.concatenate(means)

    def _cycles_survived(
        self,
        prepared: _PreparedArm,
        people: NDArray[np.intp],
        hazards: _Hazards,
        random: np.random.Generator,
    ) -> NDArray[np.int32]:
        """Draw the whole cycles lived after the trial, by resample and participant."""
        families = np.array([fit.family for fit in hazards.control_fits])
        floors = np.minimum(prepared.table.hazards, CERTAIN_DEATH_HAZARD)
        survived = np.zeros(people.shape, np.int32)
        # A resample whose fit failed is exponential, so a batch can have two families.
        for family in np.unique(families).tolist():
            is_drawn = ~prepared.arm.died[people] & (families == family)[:, None]
            resample = np.nonzero(is_drawn)[0]
            person = people[is_drawn]
            a, b = _parameters(hazards.control_fits, resample)
            survivors = Survivors(
                follow_up_years=prepared.arm.years[person],
                first_cycle=prepared.table.first_cycles[person],
                a=a,
                b=b,
                event_ratio=prepared.event_ratios[person],
                treatment_ratio=hazards.treatment_ratios[resample],
            )
            if hazards.treated_fits:
                treated_a, treated_b = _parameters(hazards.treated_fits, resample)
                survivors = survivors._replace(treated_a=treated_a, treated_b=treated_b)
            survived[is_drawn] = cycles_survived(self._inputs, FAMILY_BY_NAME[family], survivors, floors, random)
        return survived
