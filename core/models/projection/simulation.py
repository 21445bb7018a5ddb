"""One setting's simulations, and the resampling that gives its confidence interval."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.errors import InputError
from core.base.work import Mapper, Progress
from core.models.projection.cox import Cox
from core.models.projection.inputs import ALL_BACKGROUNDS, COMPASS_RATIOS, CYCLES_A_YEAR, SCENARIOS, ProjectionInputs
from core.models.projection.lives import Lives
from core.models.projection.survival import Endings, restricted_means_days, summed_curves
from core.models.projection.trial.participants import Z_95, Trial

# Each batch has its own random stream, so changing these changes what a seed gives.
_MOST_IN_BATCH, _ENDINGS_A_BATCH, _RESAMPLES_A_BATCH = 100, 10_000_000, 20
_SIMULATING, _RESAMPLING = range(2)


class Effect(NamedTuple):
    """The treatment's hazard ratio, its 95% limits (NaN if unknown), and where it comes from."""

    ratio: float
    low: float
    high: float
    origin: str


class Batch(NamedTuple):
    arm: int
    first: int
    size: int


@dataclass(frozen=True)
class Simulated:
    means: Floats
    """Restricted means in days, by arm and simulation."""
    survival: Floats
    """By arm and time, averaged over the simulations."""
    at_risk: Floats
    first_endings: list[Endings]
    """Each arm's participants in the first simulation."""


def effect_of(inputs: ProjectionInputs, trial: Trial) -> Effect:
    if inputs.hazard_ratio:
        effect = Effect(
            inputs.hazard_ratio, inputs.hazard_ratio_low or math.nan, inputs.hazard_ratio_high or math.nan, "given"
        )
    elif trial.is_synthetic:
        effect = Effect(*COMPASS_RATIOS[inputs.compass_ratio], f"COMPASS {inputs.compass_ratio}")
    elif inputs.background == "fitted":
        effect = Effect(*Cox(trial).ratio(), "cox")
    else:
        effect = Effect(*trial.death_rate_ratio(), "trial")
    if math.isnan(effect.ratio) and inputs.years and (inputs.scenario == "C" or inputs.experiment):
        raise InputError(
            "the trial gives no hazard ratio, since one arm has no deaths while both are followed. Enter a ratio, "
            "or choose scenario A or B.",
            "hazard_ratio",
            "scenario",
        )
    if with_compliance(inputs, effect.ratio) <= 0:
        raise InputError(
            f"with a hazard ratio of {effect.ratio:.3g}, that compliance would leave no risk at all.", "compliance"
        )
    return effect


def with_compliance(inputs: ProjectionInputs, ratio: float) -> float:
    return 1 - inputs.compliance * (1 - ratio)


def treated_ratio(inputs: ProjectionInputs, ratio: float) -> float:
    """What multiplies the treated arm's hazard after the trial."""
    return max(with_compliance(inputs, ratio), 1e-9) if inputs.scenario == "C" else 1


def drawn_ratio(effect: Effect, random: np.random.Generator) -> float:
    return random.lognormal(math.log(effect.ratio), math.log(effect.high / effect.low) / (2 * Z_95))


def rate_ratio_among(trial: Trial, people: list[NDArray[np.intp]]) -> float:
    """The ratio of death rates among these of each arm. Half a death stands in for none."""
    treated, control = (
        max(arm.died[own].sum(), 0.5) / max(arm.years[own].sum(), 1e-9)
        for arm, own in zip(trial.arms, people, strict=True)
    )
    return float(treated / control)


def resampling_stream(inputs: ProjectionInputs, first: int) -> np.random.Generator:
    return _random(inputs, _RESAMPLING, first)


def _random(inputs: ProjectionInputs, *key: int) -> np.random.Generator:
    """Each setting has streams of its own, and the same ones in the experiment as when it is run alone."""
    setting = (
        list(ALL_BACKGROUNDS).index(inputs.background),
        list(CYCLES_A_YEAR).index(inputs.cycle),
        inputs.age_correction == "on",
        list(SCENARIOS).index(inputs.scenario),
    )
    return np.random.Generator(np.random.SFC64([inputs.seed, *setting, *key]))


def batches(inputs: ProjectionInputs, trial: Trial) -> list[Batch]:
    size = max(min(_MOST_IN_BATCH, _ENDINGS_A_BATCH // max(map(len, trial.arms))), 1)
    firsts = range(0, inputs.simulations, size)
    return [Batch(arm, first, min(size, inputs.simulations - first)) for arm in range(2) for first in firsts]


def simulate_batch(inputs: ProjectionInputs, lives: Lives, effect: Effect, batch: Batch) -> Endings:
    ratio = treated_ratio(inputs, effect.ratio) if batch.arm == 0 else 1
    return lives.simulate(_random(inputs, _SIMULATING, batch.arm, batch.first), batch.size, inputs.scenario, ratio)


def simulate(
    inputs: ProjectionInputs, trial: Trial, lives: list[Lives], times: Floats, progress: Progress, map_chunks: Mapper
) -> Simulated:
    """`times` are those of the curves, and end at the horizon."""
    effect, work = effect_of(inputs, trial), batches(inputs, trial)

    def run(index: int) -> tuple[Floats, Floats, Endings]:
        progress(index / len(work))
        endings = simulate_batch(inputs, lives[work[index].arm], effect, work[index])
        first = endings[0].copy() if work[index].first == 0 else endings[0, :0].copy()
        means = restricted_means_days(endings, lives[work[index].arm].if_censored, times[-1])
        return means, np.array(summed_curves(endings, times)), first

    means, curves, firsts = zip(*map_chunks(run, range(len(work))), strict=True)
    survival, at_risk = np.reshape(curves, (2, -1, 2, len(times))).sum(axis=1).transpose(1, 0, 2) / inputs.simulations
    return Simulated(np.concatenate(means).reshape(2, -1), survival, at_risk, [firsts[0], firsts[len(work) // 2]])


def resample(
    inputs: ProjectionInputs, trial: Trial, lives: list[Lives], horizon: float, progress: Progress, map_chunks: Mapper
) -> Floats:
    """The gain in days in each resample of the participants, simulated once."""
    effect = effect_of(inputs, trial)
    trial_ratio = rate_ratio_among(trial, [np.arange(len(arm)) for arm in trial.arms])

    def one(random: np.random.Generator) -> float:
        people = [np.sort(random.integers(len(arm), size=len(arm))) for arm in trial.arms]
        if inputs.hazard_ratio_low:
            ratio = drawn_ratio(effect, random)
        else:
            # The ratio comes from these same deaths, so it must move with them.
            ratio = effect.ratio * rate_ratio_among(trial, people) / trial_ratio
        ratios = (treated_ratio(inputs, ratio), 1)
        means = []
        for arm, own, each in zip(lives, people, ratios, strict=True):
            endings = arm.endings(random.random((1, len(own)), np.float32), own, inputs.scenario, each)
            means.append(restricted_means_days(endings, arm.if_censored[own], horizon)[0])
        return float(means[0] - means[1])

    def run(first: int) -> list[float]:
        random, gains = resampling_stream(inputs, first), []
        for index in range(first, min(first + _RESAMPLES_A_BATCH, inputs.resamples)):
            progress(index / inputs.resamples)
            gains.append(one(random))
        return gains

    return np.array(
        [gain for gains in map_chunks(run, range(0, inputs.resamples, _RESAMPLES_A_BATCH)) for gain in gains]
    )
