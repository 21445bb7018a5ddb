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


class Resampler:
    """Resamples each arm with replacement. A resample has its own fitted curve and Cox ratio, and is simulated once."""

    def __init__(self, inputs: ProjectionInputs, trial: Trial, effect: Effect, fit: Fit, horizon: float) -> None:
        self._inputs = inputs
        self._trial = trial
        self._effect = effect
        self._fit = fit
        self._horizon = horizon
        self._fitter = Fitter(trial.arms[CONTROL])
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
        fits = [self._refit(people) for people in control]
        treatment_ratios = self._treatment_ratios(treated, control, random)
        treated_days = self._restricted_means_days(self._arms[TREATED], treated, fits, treatment_ratios, random)
        control_days = self._restricted_means_days(self._arms[CONTROL], control, fits, np.ones(size), random)
        return treated_days - control_days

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
        fits: list[Fit],
        treatment_ratios: Floats,
        random: np.random.Generator,
    ) -> Floats:
        """Simulate each resample of one arm once, and return its restricted mean."""
        survived = self._cycles_survived(prepared, people, fits, treatment_ratios, random)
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
        fits: list[Fit],
        treatment_ratios: Floats,
        random: np.random.Generator,
    ) -> NDArray[np.int32]:
        """Draw the whole cycles lived after the trial, by resample and participant."""
        families = np.array([fit.family for fit in fits])
        a = np.array([fit.a for fit in fits])
        b = np.array([fit.b for fit in fits])
        floors = np.minimum(prepared.table.hazards, CERTAIN_DEATH_HAZARD)
        survived = np.zeros(people.shape, np.int32)
        # A resample whose fit failed is exponential, so a batch can have two families.
        for family in np.unique(families).tolist():
            is_drawn = ~prepared.arm.died[people] & (families == family)[:, None]
            resample = np.nonzero(is_drawn)[0]
            person = people[is_drawn]
            survivors = Survivors(
                follow_up_years=prepared.arm.years[person],
                first_cycle=prepared.table.first_cycles[person],
                a=a[resample],
                b=b[resample],
                event_ratio=prepared.event_ratios[person],
                treatment_ratio=treatment_ratios[resample],
            )
            survived[is_drawn] = cycles_survived(self._inputs, FAMILY_BY_NAME[family], survivors, floors, random)
        return survived
