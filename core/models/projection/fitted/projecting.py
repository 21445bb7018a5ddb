"""Projecting with each family, and resampling with the chosen one."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Columns, Floats
from core.base.errors import InputError
from core.base.work import Mapper, Progress
from core.frame.results import from_records
from core.models.projection import background, simulation
from core.models.projection.cox import Cox
from core.models.projection.fitted.families import SHAPES
from core.models.projection.fitted.fitting import Fit, Fitter
from core.models.projection.fitted.lives import CERTAIN, FittedLives
from core.models.projection.fitted.thinning import Survivors, cycles_survived
from core.models.projection.inputs import CYCLES_A_YEAR, FAMILIES, ProjectionInputs
from core.models.projection.lives import Clock, Lives, event_ratios
from core.models.projection.simulation import Effect
from core.models.projection.survival import restricted_means_days
from core.models.projection.trial.participants import Trial

# Each batch has its own random stream, so changing these changes what a seed gives.
_MOST_IN_BATCH, _LIVES_A_BATCH = 20, 40_000


@dataclass(frozen=True)
class Fits:
    by_family: dict[str, Fit | None]
    """None for one that did not converge."""
    chosen: Fit


def fit_all(inputs: ProjectionInputs, trial: Trial, progress: Progress) -> Fits:
    if not trial.arms[1].deaths:
        raise InputError("the control arm has no deaths, so no curve can be fitted to it.", "background")
    fitter, fits = Fitter(trial.arms[1]), {}
    for family in FAMILIES:
        progress(0)
        fits[family] = fitter.fit(family)
    best = min(filter(None, fits.values()), key=lambda fit: fit.aic)
    if (chosen := fits.get(inputs.family, best)) is None:
        raise InputError(
            f"the {FAMILIES[inputs.family]} fit does not converge on the control arm's deaths. Choose another.",
            "family",
        )
    return Fits(fits, chosen)


def lives_under(inputs: ProjectionInputs, trial: Trial, effect: Effect, fit: Fit, map_chunks: Mapper) -> list[Lives]:
    ratios = (simulation.treated_ratio(inputs, effect.ratio), 1)
    return list(map_chunks(lambda arm: FittedLives(inputs, trial.arms[arm], fit, ratios[arm]), range(2)))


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
    """A row a family. `means` are the chosen one's, and the others get the same random numbers."""
    work, rows = simulation.batches(inputs, trial), list[dict[str, object]]()

    def project(fit: Fit) -> Floats:
        lives = lives_under(inputs, trial, effect, fit, map_chunks)

        def run(index: int) -> Floats:
            progress((len(rows) + index / len(work)) / len(FAMILIES))
            own = lives[work[index].arm]
            endings = simulation.simulate_batch(inputs, own, effect, work[index])
            return restricted_means_days(endings, own.if_censored, horizon)

        return np.concatenate(list(map_chunks(run, range(len(work))))).reshape(2, -1)

    for family, fit in fits.by_family.items():
        treated, control = (means if fit is fits.chosen else project(fit)).mean(axis=1) if fit else (math.nan,) * 2
        rows.append(
            {
                "family": family,
                "converged": fit is not None,
                "log_likelihood": fit.log_likelihood if fit else math.nan,
                "aic": fit.aic if fit else math.nan,
                "rmst_treated_days": treated,
                "rmst_control_days": control,
                "gain_days": treated - control,
            }
        )
    return from_records(rows)


def curves(fits: Fits, survival: Columns) -> Columns:
    """Each family's survival, without the life table's floor, beside the control arm's own."""
    years = survival["years"]
    return {
        **{name: survival[name] for name in ("years", "control_in_trial", "control_at_risk_in_trial")},
        **{family: np.exp(-fit.cumulative(years)) if fit else years * np.nan for family, fit in fits.by_family.items()},
    }


class Resampler:
    """Each resample fits the family and Cox's ratio again, and is simulated once."""

    def __init__(self, inputs: ProjectionInputs, trial: Trial, effect: Effect, fit: Fit, horizon: float) -> None:
        self._inputs, self._trial, self._effect, self._fit, self._horizon = inputs, trial, effect, fit, horizon
        self._fitter, self._cox = Fitter(trial.arms[1]), Cox(trial)
        self._trial_ratio = self._ratio_among([np.arange(len(arm)) for arm in trial.arms])
        cycles = inputs.years * CYCLES_A_YEAR[inputs.cycle]
        self._tables = [background.table_cycles(inputs, arm, cycles) for arm in trial.arms]
        self._clocks = [Clock(inputs, arm) for arm in trial.arms]
        self._events = [
            np.ones(len(arm)) if inputs.scenario == "A" else event_ratios(inputs, arm).astype(float)
            for arm in trial.arms
        ]

    def gains(self, progress: Progress, map_chunks: Mapper) -> Floats:
        """In days."""
        total = self._inputs.resamples
        size = min(max(_LIVES_A_BATCH // sum(map(len, self._trial.arms)), 1), _MOST_IN_BATCH)

        def run(first: int) -> Floats:
            progress(first / total)
            return self._batch(simulation.resampling_stream(self._inputs, first), min(size, total - first))

        return np.concatenate(list(map_chunks(run, range(0, total, size))))

    def _ratio_among(self, people: list[NDArray[np.intp]]) -> float:
        """Cox's, or where that is 0 or infinite, the ratio of death rates."""
        ratio = self._cox.ratio(people)[0]
        return ratio if ratio == ratio else simulation.rate_ratio_among(self._trial, people)

    def _batch(self, random: np.random.Generator, size: int) -> Floats:
        inputs, effect = self._inputs, self._effect
        people = [np.sort(random.integers(len(arm), size=(size, len(arm)))) for arm in self._trial.arms]
        fits = [
            self._fitter.fit(self._fit.family, own, self._fit) or self._fitter.constant_rate(own) for own in people[1]
        ]
        ratios = np.ones((2, size))
        for index in range(size if inputs.scenario == "C" else 0):
            if inputs.hazard_ratio_low:
                ratio = simulation.drawn_ratio(effect, random)
            else:
                ratio = effect.ratio * self._ratio_among([own[index] for own in people]) / self._trial_ratio
            ratios[0, index] = simulation.treated_ratio(inputs, ratio)
        return self._means(0, people[0], fits, ratios[0], random) - self._means(1, people[1], fits, ratios[1], random)

    def _means(
        self, index: int, people: NDArray[np.intp], fits: list[Fit], ratios: Floats, random: np.random.Generator
    ) -> Floats:
        """One arm's restricted mean in each resample."""
        arm, clock, (floors, firsts) = self._trial.arms[index], self._clocks[index], self._tables[index]
        families, a, b, _ = map(np.array, zip(*fits, strict=True))
        survived = np.zeros(people.shape, np.int32)
        for family in np.unique(families).tolist():
            is_drawn = ~arm.died[people] & (families == family)[:, None]
            resample, own = np.nonzero(is_drawn)[0], people[is_drawn]
            survivors = Survivors(
                arm.years[own], firsts[own], a[resample], b[resample], self._events[index][own], ratios[resample]
            )
            survived[is_drawn] = cycles_survived(
                self._inputs, SHAPES[family], survivors, np.minimum(floors, CERTAIN), random
            )
        endings = clock.endings(survived, people)
        return np.concatenate(
            [
                restricted_means_days(row[None], clock.if_censored[own], self._horizon)
                for row, own in zip(endings, people, strict=True)
            ]
        )
