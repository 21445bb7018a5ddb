"""Running the trial projection."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from core.base.arrays import Columns, Floats
from core.base.errors import InputError
from core.base.work import Mapper, Progress, no_progress, stage
from core.frame.model import Model
from core.frame.results import row_count
from core.models.projection import (
    background,
    experiment,
    numbers,
    people,
    simulation,
    suitability,
    well_followed,
    wording,
)
from core.models.projection.cox import Cox
from core.models.projection.findings import Findings
from core.models.projection.fitted import projecting
from core.models.projection.fitted.parameters import parameter_rows
from core.models.projection.fitted.resampling import Resampler
from core.models.projection.inputs import FAMILIES, SCENARIOS, ProjectionInputs
from core.models.projection.lives import Lives
from core.models.projection.method import METHOD, particulars
from core.models.projection.result import ProjectionResult
from core.models.projection.simulation import CONTROL, Effect, Simulated
from core.models.projection.survival import kaplan_meier
from core.models.projection.trial import flags, rebuilding
from core.models.projection.trial.participants import Trial
from core.models.projection.trial.reading import participants_in, trial_of

USUAL_RESAMPLES = 1000

# So many simulated lives take about a second on a modest computer.
_MOST_LIVES_IN_QUICK_RUN = 25_000_000
# These are what one resample costs, in simulations.
_RESAMPLE_COST = 3
_FITTED_RESAMPLE_COST = 9
# A difference in years or in expected deaths that may be no more than rounding.
_ROUNDING_TOLERANCE = 1e-9


class _Costs(NamedTuple):
    """What each stage of a projection costs, in simulations. The stages run in this order."""

    simulations: int
    resamples: int
    other_families: int
    experiment: int


@dataclass(frozen=True)
class _Projected:
    """What projecting adds to the trial's own analysis. The defaults stand for a run that projects nothing."""

    numbers: dict[str, Columns] = field(default_factory=dict)
    simulated: Simulated | None = None
    share_outliving_table: float = 0
    fits: projecting.Fits | None = None


def run(inputs: ProjectionInputs, progress: Progress = no_progress, map_chunks: Mapper = map) -> ProjectionResult:
    """Analyse the trial and, unless `inputs.years` is 0, project it beyond its end."""
    trial_as_read = _read_trial(inputs, progress)
    trial = people.completed(inputs, trial_as_read)
    effect = simulation.effect_of(inputs, trial)
    horizon = _horizon(inputs, trial)
    times = numbers.curve_times(trial, horizon)

    curves = [kaplan_meier(arm.years, arm.died) for arm in trial.arms]
    horizon_in_trial = min(horizon, trial.longest_horizon(0)) if inputs.years else horizon
    all_numbers = {"arms": numbers.arms(trial), "trial-alone": numbers.trial_alone(curves, horizon_in_trial)}
    while_well_followed = well_followed.comparison(trial, curves)
    if while_well_followed:
        all_numbers["well-followed"] = while_well_followed
    observed_over_expected = _observed_over_expected(inputs, trial)

    projected = _project(inputs, trial, effect, times, progress, map_chunks) if inputs.years else _Projected()
    all_numbers |= projected.numbers
    summary = numbers.headline(all_numbers)
    summary["horizon_years"] = horizon
    summary["observed_over_expected"] = observed_over_expected
    all_numbers["summary"] = {name: np.array([value], dtype=float) for name, value in summary.items()}
    all_numbers["survival"] = numbers.survival(trial, curves, projected.simulated, times)
    all_numbers["lives"] = numbers.lives(trial, projected.simulated)
    if projected.fits:
        all_numbers["families"] = projecting.curves(projected.fits, all_numbers["survival"])
        all_numbers["parameters"] = parameter_rows(projected.fits.by_arm)
    if trial.is_rebuilt:
        all_numbers["records"] = rebuilding.records(trial)

    is_loaded = not trial.is_synthetic
    departure = suitability.departure(curves, all_numbers["survival"]) if is_loaded and inputs.years else None
    gains_in_trial = None
    if departure:
        gains_in_trial = suitability.gains_in_trial(curves, all_numbers["survival"], well_followed.horizon_years(trial))
    has_horizon_in_trial = inputs.horizon is not None and horizon == horizon_in_trial
    findings = Findings(
        cox=Cox(trial).ratio() if is_loaded else None,
        is_unsuited=suitability.is_unsuited(inputs, trial, observed_over_expected),
        departure=departure,
        family=projected.fits.chosen.family if projected.fits else "",
        fits=all_numbers.get("fits"),
        trial_alone=all_numbers["trial-alone"],
        assumed=tuple(name for name in trial_as_read.lacks if name not in trial.lacks),
        well_followed=while_well_followed,
        leads_well_followed=while_well_followed is not None and not has_horizon_in_trial,
        gains_in_trial=gains_in_trial,
    )
    answer = wording.answer(inputs, trial, effect, summary, findings)
    caveats = wording.caveats(inputs, trial, effect, observed_over_expected, projected.share_outliving_table, findings)
    labelled_numbers = {name: _labelled(columns, inputs, trial) for name, columns in all_numbers.items()}
    return ProjectionResult(inputs, trial, effect, summary, answer, caveats, labelled_numbers, findings)


def run_with_interval(
    inputs: ProjectionInputs, progress: Progress = no_progress, map_chunks: Mapper = map
) -> ProjectionResult:
    """Run as the window does: a loaded trial's projection is resampled unasked, if its gain is going to be shown."""
    if inputs.trial and inputs.years and not inputs.resamples:
        trial = people.completed(inputs, _read_trial(inputs, progress))
        if not suitability.is_unsuited(inputs, trial, _observed_over_expected(inputs, trial)):
            with_resamples = inputs.model_copy(update={"resamples": USUAL_RESAMPLES})
            return replace(run(with_resamples, progress, map_chunks), inputs=inputs)
    return run(inputs, progress, map_chunks)


def _read_trial(inputs: ProjectionInputs, progress: Progress) -> Trial:
    # Reading does not move the progress bar, but it reports so that it can be cancelled.
    return trial_of(inputs.trial, lambda _: progress(0))


def _horizon(inputs: ProjectionInputs, trial: Trial) -> float:
    """Return the horizon in years. Raise InputError if the one that was asked for is past the end of either curve."""
    longest = trial.known_until(inputs.years)
    if inputs.horizon and inputs.horizon > longest + _ROUNDING_TOLERANCE:
        rounded_down = np.floor(longest * 1000) / 1000
        raise InputError(
            f"a horizon of {inputs.horizon:g} years is past the data. With {inputs.years} years projected, "
            f"both arms reach at most {rounded_down:g}.",
            "horizon",
            "years",
        )
    return min(inputs.horizon or trial.longest_horizon(inputs.years), longest)


def _observed_over_expected(inputs: ProjectionInputs, trial: Trial) -> float | None:
    """Return the control arm's deaths over those that the background predicts, or None if it predicts none."""
    if trial.lacks:
        return None
    control = trial.arms[CONTROL]
    expected = background.expected_deaths(inputs, control)
    return control.deaths / expected if expected > _ROUNDING_TOLERANCE else None


def _project(
    inputs: ProjectionInputs, trial: Trial, effect: Effect, times: Floats, progress: Progress, map_chunks: Mapper
) -> _Projected:
    """Run the simulations, and then whichever of the resamples, the other families and the experiment apply."""
    background.check_ages(inputs, trial)
    horizon = float(times[-1])
    costs = _costs(inputs)

    def progress_of(stage_name: str) -> Progress:
        return stage(progress, costs, costs._fields.index(stage_name))

    fits = projecting.fit_all(inputs, trial, progress) if inputs.background == "fitted" else None
    treated_fit = fits.treated(fits.chosen.family) if fits else None
    if fits:
        lives = projecting.lives_under(inputs, trial, effect, fits.chosen, map_chunks, treated_fit)
    else:
        lives = list(map_chunks(lambda arm: Lives(inputs, arm), trial.arms))
    share_outliving = background.share_outliving_table(inputs, trial.arms[CONTROL], lives[CONTROL].cumulative_hazards)
    simulated = simulation.simulate(inputs, trial, lives, times, progress_of("simulations"), map_chunks)
    by_simulation = numbers.simulations(simulated.means, horizon)
    new_numbers = {"simulations": by_simulation, "spread": numbers.spread(by_simulation)}

    if inputs.resamples:
        if fits:
            resampler = Resampler(inputs, trial, effect, fits.chosen, horizon, treated_fit)
            gains = resampler.gains(progress_of("resamples"), map_chunks)
        else:
            gains = simulation.resample(inputs, trial, lives, horizon, progress_of("resamples"), map_chunks)
        new_numbers["resamples"] = {"resample": np.arange(1, len(gains) + 1), "gain_days": gains}
    lives.clear()  # What follows needs the memory.

    if fits:
        new_numbers["fits"] = projecting.compare(
            inputs, trial, effect, fits, simulated.means, horizon, progress_of("other_families"), map_chunks
        )
    if inputs.experiment:
        means = experiment.run_all(inputs, trial, horizon, progress_of("experiment"), map_chunks)
        new_numbers |= experiment.analyse(means, horizon, interactions=inputs.interactions)
    return _Projected(new_numbers, simulated, share_outliving, fits)


def _labelled(columns: Columns, inputs: ProjectionInputs, trial: Trial) -> Columns:
    """Add the trial's name and any endpoint to each row, so that an exported file says what its numbers are."""
    labelled = {**columns, "cohort": np.broadcast_to(trial.name, row_count(columns))}
    if inputs.endpoint:
        labelled["endpoint"] = np.broadcast_to(inputs.endpoint, row_count(columns))
    return labelled


def _costs(inputs: ProjectionInputs) -> _Costs:
    is_fitted = inputs.background == "fitted"
    resample_cost = _FITTED_RESAMPLE_COST if is_fitted else _RESAMPLE_COST
    other_families = len(FAMILIES) - 1 if is_fitted else 0
    experiment_runs = len(experiment.SETTINGS) * len(SCENARIOS) if inputs.experiment else 0
    return _Costs(
        simulations=inputs.simulations,
        resamples=resample_cost * inputs.resamples,
        other_families=other_families * inputs.simulations,
        experiment=experiment_runs * inputs.simulations,
    )


def _is_slow(inputs: ProjectionInputs) -> bool:
    if not inputs.years:
        return False
    simulated_lives = participants_in(inputs.trial) * sum(_costs(inputs))
    return simulated_lives > _MOST_LIVES_IN_QUICK_RUN


def _own_method(result: ProjectionResult) -> list[str]:
    inputs = result.inputs
    return particulars(
        inputs.trial,
        result.trial,
        is_fitted=bool(result.findings.family),
        has_separate_arms=inputs.has_separate_arms,
        endpoint=inputs.endpoint_words,
    )


MODEL = Model(
    name="projection",
    source='Yuan et al., "Projecting effectiveness after ending a randomized controlled trial: a two-state Markov '
    'microsimulation model", Int J Technol Assess Health Care 2020;36(4)',
    method=METHOD,
    own_method=_own_method,
    inputs=ProjectionInputs,
    run=run,
    is_slow=_is_slow,
    add_flags=flags.add_flags,
    read_flags=flags.read_flags,
    main_numbers=("survival", "resamples", "well-followed", "arms", "families", "fits", "gains"),
)
