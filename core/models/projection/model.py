"""Running the trial projection."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from core.base.arrays import Columns, Floats
from core.base.errors import InputError
from core.base.work import Mapper, Progress, no_progress, stage
from core.frame.model import Model
from core.frame.results import Answer, Caveat, HasNumbers, record, records, row_count
from core.models.projection import background, experiment, numbers, people, simulation, suitability, wording
from core.models.projection.cox import Cox
from core.models.projection.findings import Findings
from core.models.projection.fitted import projecting
from core.models.projection.fitted.resampling import Resampler
from core.models.projection.inputs import FAMILIES, ProjectionInputs
from core.models.projection.lives import Lives
from core.models.projection.method import METHOD, particulars
from core.models.projection.simulation import Effect, Simulated
from core.models.projection.survival import kaplan_meier
from core.models.projection.trial import flags, rebuilding
from core.models.projection.trial.participants import DAYS_A_CALENDAR_YEAR, Trial
from core.models.projection.trial.reading import participants_in, trial_of
from core.models.projection.wording import Summary

USUAL_RESAMPLES = 1000

# Simulated lives that take about a second on a modest computer.
_SLOW = 25_000_000
# What a resample costs, in simulations.
_RESAMPLE_COST = 3


@dataclass(frozen=True, repr=False)
class ProjectionResult(HasNumbers):
    inputs: ProjectionInputs
    trial: Trial
    effect: Effect
    summary: Summary
    answer: Answer
    caveats: tuple[Caveat, ...]
    numbers: Mapping[str, Columns]
    findings: Findings = field(default_factory=Findings)

    def to_json(self) -> dict[str, Any]:
        def keyed(columns: str, key: str) -> dict[str, Any]:
            return {row.pop(key): row for row in self._rows(columns)}

        def defined(values: Iterable[tuple[str, Any]]) -> dict[str, Any]:
            return {name: None if value != value else value for name, value in values}

        effect, cox = defined(self.effect._asdict().items()), self.findings.cox
        found = {
            **self.summary,
            "cohort": self.trial.name,
            "synthetic": self.trial.is_synthetic,
            "hazard_ratio": effect.pop("ratio"),
            **{f"hazard_ratio_{name}": value for name, value in effect.items()},
            "arms": keyed("arms", "arm"),
            "rows_left_out": {reason: len(rows) for reason, rows in self.trial.left_out.items()},
            "trial_alone": keyed("trial-alone", "measure"),
            "spread": keyed("spread", "measure") if self.inputs.years else None,
            "rebuilt": self.trial.is_rebuilt,
            "cox": cox and defined(zip(("hazard_ratio", "low", "high"), cox, strict=True)),
            "background_fits": not self.findings.is_unsuited if self.inputs.years else None,
            "family": self.findings.family or None,
            "fits": keyed("fits", "family") if "fits" in self.numbers else None,
        }
        if self.inputs.experiment:
            terms = keyed("anova", "term")
            found["effects_days"] = {
                name: size for name, term in terms.items() if (size := term.pop("largest_effect_days")) is not None
            }
            found |= {"settings": self._rows("settings"), "anova": terms, "tukey": self._rows("tukey")}
        return found

    def _rows(self, columns: str) -> list[dict[str, Any]]:
        return records({name: column for name, column in self.numbers[columns].items() if name != "cohort"})


def run(inputs: ProjectionInputs, progress: Progress = no_progress, map_chunks: Mapper = map) -> ProjectionResult:
    as_read = trial_of(inputs.trial, lambda _: progress(0))
    trial = people.completed(inputs, as_read)
    effect, horizon = simulation.effect_of(inputs, trial), _horizon(inputs, trial)
    curves, times = [kaplan_meier(arm.years, arm.died) for arm in trial.arms], numbers.curve_times(trial, horizon)
    in_trial = min(horizon, trial.longest_horizon(0)) if inputs.years else horizon
    found = {"arms": numbers.arms(trial), "trial-alone": numbers.trial_alone(curves, in_trial)}
    fit = _observed_over_expected(inputs, trial)

    projected = _project(inputs, trial, effect, times, progress, map_chunks) if inputs.years else _Projected({})
    found |= projected.numbers
    summary = {**_headline(found), "horizon_years": horizon, "observed_over_expected": fit}
    found["summary"] = {name: np.array([value], dtype=float) for name, value in summary.items()}
    found["survival"] = numbers.survival(trial, curves, projected.simulated, times)
    found["lives"] = numbers.lives(trial, projected.simulated)
    if projected.fits:
        found["families"] = projecting.curves(projected.fits, found["survival"])
    if trial.is_rebuilt:
        found["records"] = rebuilding.records(trial)
    is_loaded = not trial.is_synthetic
    findings = Findings(
        cox=Cox(trial).ratio() if is_loaded else None,
        is_unsuited=suitability.is_unsuited(inputs, trial, fit),
        departure=suitability.departure(curves, found["survival"]) if is_loaded and inputs.years else None,
        family=projected.fits.chosen.family if projected.fits else "",
        fits=found.get("fits"),
        trial_alone=found["trial-alone"],
        assumed=tuple(name for name in as_read.lacks if name not in trial.lacks),
    )
    # Every file then says whose numbers it holds, which matters most when they are synthetic or rebuilt.
    labelled = {
        name: {**columns, "cohort": np.broadcast_to(trial.name, row_count(columns))} for name, columns in found.items()
    }
    answer = wording.answer(inputs, trial, effect, summary, findings)
    caveats = wording.caveats(inputs, trial, effect, fit, projected.outliving, findings)
    return ProjectionResult(inputs, trial, effect, summary, answer, caveats, labelled, findings)


def run_with_interval(
    inputs: ProjectionInputs, progress: Progress = no_progress, map_chunks: Mapper = map
) -> ProjectionResult:
    """As the window runs it: a loaded trial's projection is resampled unasked, if its gain is going to be shown."""
    if inputs.trial and inputs.years and not inputs.resamples:
        trial = people.completed(inputs, trial_of(inputs.trial, lambda _: progress(0)))
        if not suitability.is_unsuited(inputs, trial, _observed_over_expected(inputs, trial)):
            resampled = inputs.model_copy(update={"resamples": USUAL_RESAMPLES})
            return replace(run(resampled, progress, map_chunks), inputs=inputs)
    return run(inputs, progress, map_chunks)


@dataclass(frozen=True)
class _Projected:
    numbers: dict[str, Columns]
    simulated: Simulated | None = None
    outliving: float = 0
    fits: projecting.Fits | None = None


def _project(
    inputs: ProjectionInputs, trial: Trial, effect: Effect, times: Floats, progress: Progress, map_chunks: Mapper
) -> _Projected:
    background.check_ages(inputs, trial)
    horizon, stages = float(times[-1]), [stage(progress, _costs(inputs), index) for index in range(4)]
    fits = projecting.fit_all(inputs, trial, progress) if inputs.background == "fitted" else None
    if fits:
        lives = projecting.lives_under(inputs, trial, effect, fits.chosen, map_chunks)
    else:
        lives = list(map_chunks(lambda arm: Lives(inputs, arm), trial.arms))
    outliving = background.share_outliving_table(inputs, trial.arms[1], lives[1].cumulative_hazards)
    simulated = simulation.simulate(inputs, trial, lives, times, stages[0], map_chunks)
    found = {"simulations": numbers.simulations(simulated.means, horizon)}
    found["spread"] = numbers.spread(found["simulations"])
    if inputs.resamples:
        if fits:
            gains = Resampler(inputs, trial, effect, fits.chosen, horizon).gains(stages[1], map_chunks)
        else:
            gains = simulation.resample(inputs, trial, lives, horizon, stages[1], map_chunks)
        found["resamples"] = {"resample": np.arange(1, len(gains) + 1), "gain_days": gains}
    lives.clear()  # What follows needs the memory.
    if fits:
        found["fits"] = projecting.compare(inputs, trial, effect, fits, simulated.means, horizon, stages[2], map_chunks)
    if inputs.experiment:
        means = experiment.run_all(inputs, trial, horizon, stages[3], map_chunks)
        found |= experiment.analyse(means, horizon, interactions=inputs.interactions)
    return _Projected(found, simulated, outliving, fits)


def _costs(inputs: ProjectionInputs) -> list[int]:
    """In simulations: of the projection, its resamples, the other families and the experiment."""
    is_fitted = inputs.background == "fitted"
    return [
        inputs.simulations,
        _RESAMPLE_COST * (1 + 2 * is_fitted) * inputs.resamples,
        (len(FAMILIES) - 1) * inputs.simulations * is_fitted,
        48 * inputs.simulations * inputs.experiment,
    ]


def _observed_over_expected(inputs: ProjectionInputs, trial: Trial) -> float | None:
    expected = 0 if trial.lacks else background.expected_deaths(inputs, trial.arms[1])
    return trial.arms[1].deaths / expected if expected > 1e-9 else None


def _horizon(inputs: ProjectionInputs, trial: Trial) -> float:
    longest = trial.known_until(inputs.years)
    if inputs.horizon and inputs.horizon > longest + 1e-9:
        raise InputError(
            f"a horizon of {inputs.horizon:g} years is past the data. With {inputs.years} years projected, "
            f"both arms reach at most {np.floor(longest * 1000) / 1000:g}.",
            "horizon",
            "years",
        )
    return min(inputs.horizon or trial.longest_horizon(inputs.years), longest)


def _headline(found: Mapping[str, Columns]) -> Summary:
    if "spread" in found:
        treated, control, gain = (record(found["spread"], row) for row in range(3))
        means, sd, p = [row["mean"] for row in (treated, control, gain)], gain["sd"], None
        limits = (
            np.percentile(found["resamples"]["gain_days"], [2.5, 97.5]).tolist() if "resamples" in found else [None] * 2
        )
    else:
        treated, control, gain = (record(found["trial-alone"], row) for row in range(3))
        means, sd, p = [row["estimate"] * DAYS_A_CALENDAR_YEAR for row in (treated, control, gain)], None, gain["p"]
        limits = [gain[end] * DAYS_A_CALENDAR_YEAR for end in ("low", "high")]
    keys = (
        "rmst_treated_days",
        "rmst_control_days",
        "gain_days",
        "gain_sd_days",
        "gain_low_days",
        "gain_high_days",
        "p",
    )
    return dict(zip(keys, [*means, sd, *limits, p], strict=True))


def _is_slow(inputs: ProjectionInputs) -> bool:
    return bool(inputs.years) and participants_in(inputs.trial) * sum(_costs(inputs)) > _SLOW


MODEL = Model(
    name="projection",
    source='Yuan et al., "Projecting effectiveness after ending a randomized controlled trial: a two-state Markov '
    'microsimulation model", Int J Technol Assess Health Care 2020;36(4)',
    method=METHOD,
    own_method=lambda result: particulars(result.inputs.trial, result.trial, is_fitted=bool(result.findings.family)),
    inputs=ProjectionInputs,
    run=run,
    is_slow=_is_slow,
    add_flags=flags.add_flags,
    read_flags=flags.read_flags,
)
