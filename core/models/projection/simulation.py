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
from core.models.projection.endings import Endings, restricted_means_days, summed_curves
from core.models.projection.inputs import ALL_BACKGROUNDS, COMPASS_RATIOS, CYCLES_A_YEAR, SCENARIOS, ProjectionInputs
from core.models.projection.lives import Lives
from core.models.projection.trial.participants import Z_95, Arm, Trial

# Each arm's index in `Trial.arms`, and in everything else that goes by arm.
TREATED = 0
CONTROL = 1

# Each batch has its own random stream, so changing these changes what a seed gives.
_MOST_SIMULATIONS_A_BATCH = 100
_ENDINGS_A_BATCH = 10_000_000
_RESAMPLES_A_BATCH = 20
_SIMULATING_STREAM = 0
_RESAMPLING_STREAM = 1

# These keep a ratio above 0 and finite.
_SMALLEST_RATIO = 1e-9
_FEWEST_DEATHS = 0.5
_FEWEST_PERSON_YEARS = 1e-9


class Effect(NamedTuple):
    """The treatment's hazard ratio, its 95% limits (NaN if unknown), and where it comes from."""

    ratio: float
    low: float
    high: float
    origin: str
    """This is "given", "COMPASS death", "COMPASS primary", "cox", or "trial" for the ratio of death rates.

    It is "separate" if each arm has its own fitted curve. There is then no ratio, and all three numbers are NaN.
    """


class Batch(NamedTuple):
    """Consecutive simulations of one arm that share a random stream: `size` of them, from number `first`."""

    arm: int
    first: int
    size: int


@dataclass(frozen=True)
class Simulated:
    """What one setting's simulations gave."""

    means: Floats
    """These are restricted means in days, by arm and simulation."""
    survival: Floats
    """This and `at_risk` are by arm and time, averaged over the simulations."""
    at_risk: Floats
    first_endings: list[Endings]
    """These are each arm's endings in the first simulation."""


@dataclass(frozen=True)
class _BatchOutcome:
    means_days: Floats
    summed_survival: Floats
    summed_at_risk: Floats
    first_endings: Endings | None
    """Only an arm's first batch keeps these."""


def effect_of(inputs: ProjectionInputs, trial: Trial) -> Effect:
    """Return the hazard ratio to project with. Raise InputError if the run needs one and it is not usable."""
    if inputs.has_separate_arms:
        return Effect(math.nan, math.nan, math.nan, origin="separate")
    effect = _chosen_effect(inputs, trial)
    is_needed = inputs.years and (inputs.scenario == "C" or inputs.experiment)
    if is_needed and math.isnan(effect.ratio):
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


def _chosen_effect(inputs: ProjectionInputs, trial: Trial) -> Effect:
    if inputs.hazard_ratio:
        low = inputs.hazard_ratio_low or math.nan
        high = inputs.hazard_ratio_high or math.nan
        return Effect(inputs.hazard_ratio, low, high, origin="given")
    if trial.is_synthetic:
        return Effect(*COMPASS_RATIOS[inputs.compass_ratio], origin=f"COMPASS {inputs.compass_ratio}")
    if inputs.background == "fitted":
        return Effect(*Cox(trial).ratio(), origin="cox")
    return Effect(*trial.death_rate_ratio(), origin="trial")


def with_compliance(inputs: ProjectionInputs, ratio: float) -> float:
    """Return the hazard ratio at the inputs' compliance, which is 1 − compliance × (1 − ratio)."""
    return 1 - inputs.compliance * (1 - ratio)


def treated_ratio(inputs: ProjectionInputs, ratio: float) -> float:
    """Return what multiplies the treated arm's hazard after the trial. Treatment continues only in scenario C."""
    if inputs.scenario != "C":
        return 1
    return max(with_compliance(inputs, ratio), _SMALLEST_RATIO)


def drawn_ratio(effect: Effect, random: np.random.Generator) -> float:
    """Draw a lognormal hazard ratio. Its median is the effect's, and its log has SD = log(high / low) / (2 × 1.96)."""
    log_sd = math.log(effect.high / effect.low) / (2 * Z_95)
    return random.lognormal(math.log(effect.ratio), log_sd)


def rate_ratio_among(trial: Trial, people: list[NDArray[np.intp]]) -> float:
    """Return the ratio of death rates, treated over control, among these of each arm."""
    treated_rate = _death_rate(trial.arms[TREATED], people[TREATED])
    control_rate = _death_rate(trial.arms[CONTROL], people[CONTROL])
    return float(treated_rate / control_rate)


def _death_rate(arm: Arm, people: NDArray[np.intp]) -> float:
    """Return these people's deaths a person-year. If none of them dies, half a death is counted."""
    deaths: float = max(arm.died[people].sum(), _FEWEST_DEATHS)
    person_years: float = max(arm.years[people].sum(), _FEWEST_PERSON_YEARS)
    return deaths / person_years


def resampling_stream(inputs: ProjectionInputs, first: int) -> np.random.Generator:
    """Return the random stream for the batch of resamples that starts at number `first`."""
    return _stream(inputs, _RESAMPLING_STREAM, first)


def _stream(inputs: ProjectionInputs, *key: int) -> np.random.Generator:
    """Each setting has streams of its own, and the same ones in the experiment as when it is run alone."""
    setting = (
        list(ALL_BACKGROUNDS).index(inputs.background),
        list(CYCLES_A_YEAR).index(inputs.cycle),
        inputs.age_correction == "on",
        list(SCENARIOS).index(inputs.scenario),
    )
    return np.random.Generator(np.random.SFC64([inputs.seed, *setting, *key]))


def batches(inputs: ProjectionInputs, trial: Trial) -> list[Batch]:
    """Divide the simulations into batches: first the treated arm's, and then as many for the control arm."""
    larger_arm = max(len(arm) for arm in trial.arms)
    full_size = max(min(_MOST_SIMULATIONS_A_BATCH, _ENDINGS_A_BATCH // larger_arm), 1)
    found = []
    for arm in (TREATED, CONTROL):
        for first in range(0, inputs.simulations, full_size):
            found.append(Batch(arm, first, size=min(full_size, inputs.simulations - first)))
    return found


def simulate_batch(inputs: ProjectionInputs, lives: Lives, effect: Effect, batch: Batch) -> Endings:
    """Return the endings in a batch's simulations. `lives` are those of the batch's arm."""
    has_ratio = batch.arm == TREATED and not inputs.has_separate_arms
    ratio = treated_ratio(inputs, effect.ratio) if has_ratio else 1
    random = _stream(inputs, _SIMULATING_STREAM, batch.arm, batch.first)
    return lives.simulate(random, batch.size, inputs.scenario, ratio)


def simulate(
    inputs: ProjectionInputs, trial: Trial, lives: list[Lives], times: Floats, progress: Progress, map_chunks: Mapper
) -> Simulated:
    """Run all the simulations of both arms. `times` are the curves' years, and the last of them is the horizon."""
    effect = effect_of(inputs, trial)
    all_batches = batches(inputs, trial)

    def run_batch(index: int) -> _BatchOutcome:
        progress(index / len(all_batches))
        batch = all_batches[index]
        endings = simulate_batch(inputs, lives[batch.arm], effect, batch)
        means_days = restricted_means_days(endings, lives[batch.arm].if_censored, horizon=times[-1])
        survival, at_risk = summed_curves(endings, times)
        # A view would keep the whole batch in memory.
        first_endings = endings[0].copy() if batch.first == 0 else None
        return _BatchOutcome(means_days, survival, at_risk, first_endings)

    def mean_by_arm(sums_by_batch: list[Floats]) -> Floats:
        means: Floats = np.reshape(sums_by_batch, (2, -1, len(times))).sum(axis=1) / inputs.simulations
        return means

    outcomes = list(map_chunks(run_batch, range(len(all_batches))))
    return Simulated(
        means=np.concatenate([outcome.means_days for outcome in outcomes]).reshape(2, -1),
        survival=mean_by_arm([outcome.summed_survival for outcome in outcomes]),
        at_risk=mean_by_arm([outcome.summed_at_risk for outcome in outcomes]),
        first_endings=[outcome.first_endings for outcome in outcomes if outcome.first_endings is not None],
    )


def resample(
    inputs: ProjectionInputs, trial: Trial, lives: list[Lives], horizon: float, progress: Progress, map_chunks: Mapper
) -> Floats:
    """Return the gain in days in each bootstrap resample. Each arm is drawn with replacement, and simulated once."""
    effect = effect_of(inputs, trial)
    everyone = [np.arange(len(arm)) for arm in trial.arms]
    whole_trial_ratio = rate_ratio_among(trial, everyone)

    def mean_days(arm: Lives, people: NDArray[np.intp], ratio: float, random: np.random.Generator) -> float:
        uniform = random.random((1, len(people)), np.float32)
        endings = arm.endings(uniform, people, inputs.scenario, ratio)
        return float(restricted_means_days(endings, arm.if_censored[people], horizon)[0])

    def gain_days(random: np.random.Generator) -> float:
        # Sorting keeps the participants in order of follow-up.
        people = [np.sort(random.integers(len(arm), size=len(arm))) for arm in trial.arms]
        if inputs.hazard_ratio_low:
            ratio = drawn_ratio(effect, random)
        else:
            # The ratio comes from these same deaths, so it must move with them.
            ratio = effect.ratio * rate_ratio_among(trial, people) / whole_trial_ratio
        treated_days = mean_days(lives[TREATED], people[TREATED], treated_ratio(inputs, ratio), random)
        control_days = mean_days(lives[CONTROL], people[CONTROL], 1, random)
        return treated_days - control_days

    def run_batch(first: int) -> list[float]:
        random = resampling_stream(inputs, first)
        batch_gains = []
        for index in range(first, min(first + _RESAMPLES_A_BATCH, inputs.resamples)):
            progress(index / inputs.resamples)
            batch_gains.append(gain_days(random))
        return batch_gains

    gains = []
    for batch_gains in map_chunks(run_batch, range(0, inputs.resamples, _RESAMPLES_A_BATCH)):
        gains += batch_gains
    return np.array(gains)
