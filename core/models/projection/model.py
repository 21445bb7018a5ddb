"""Running the trial projection."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.base.arrays import Columns
from core.base.errors import InputError
from core.base.work import Mapper, Progress, no_progress, stage
from core.frame.model import Model
from core.frame.results import Answer, Caveat, HasNumbers, record, records, row_count
from core.models.projection import background, experiment, numbers, simulation, wording
from core.models.projection.inputs import ProjectionInputs
from core.models.projection.lives import Lives
from core.models.projection.simulation import Effect
from core.models.projection.survival import kaplan_meier
from core.models.projection.trial import flags
from core.models.projection.trial.participants import DAYS_A_YEAR, Trial
from core.models.projection.trial.reading import participants_in, trial_of
from core.models.projection.wording import Summary

# Simulated lives that take about a second on a modest computer.
_SLOW = 25_000_000
# What a resample costs, in simulations.
_RESAMPLE_COST = 3


@dataclass(frozen=True)
class ProjectionResult(HasNumbers):
    inputs: ProjectionInputs
    trial: Trial
    effect: Effect
    summary: Summary
    answer: Answer
    caveats: tuple[Caveat, ...]
    numbers: Mapping[str, Columns]

    def to_json(self) -> dict[str, Any]:
        def keyed(columns: str, key: str) -> dict[str, Any]:
            return {row.pop(key): row for row in self._rows(columns)}

        effect = {name: None if value != value else value for name, value in self.effect._asdict().items()}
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
    trial = trial_of(inputs.trial, lambda _: progress(0))
    effect, horizon = simulation.effect_of(inputs, trial), _horizon(inputs, trial)
    curves, times = [kaplan_meier(arm.years, arm.died) for arm in trial.arms], numbers.curve_times(trial, horizon)
    found = {
        "arms": numbers.arms(trial),
        "trial-alone": numbers.trial_alone(curves, min(horizon, trial.longest_horizon(0))),
    }
    expected = background.expected_deaths(inputs, trial.arms[1])
    fit = trial.arms[1].deaths / expected if expected > 1e-9 else None

    simulated, outliving = None, 0.0
    if inputs.years:
        background.check_ages(inputs, trial)
        costs = [inputs.simulations, _RESAMPLE_COST * inputs.resamples, 48 * inputs.simulations * inputs.experiment]
        lives = list(map_chunks(lambda arm: Lives(inputs, arm), trial.arms))
        outliving = background.outliving(inputs, trial.arms[1], lives[1].cumulative)
        simulated = simulation.simulate(inputs, trial, lives, times, stage(progress, costs, 0), map_chunks)
        found["simulations"] = numbers.simulations(simulated.means, horizon)
        found["spread"] = numbers.spread(found["simulations"])
        if inputs.resamples:
            gains = simulation.resample(inputs, trial, lives, horizon, stage(progress, costs, 1), map_chunks)
            found["resamples"] = {"resample": np.arange(1, len(gains) + 1), "gain_days": gains}
        del lives  # The experiment needs the memory.
        if inputs.experiment:
            means = experiment.run_all(inputs, trial, horizon, stage(progress, costs, 2), map_chunks)
            found |= experiment.analyse(means, horizon, interactions=inputs.interactions)

    summary = {**_headline(found), "horizon_years": horizon, "observed_over_expected": fit}
    found["summary"] = {name: np.array([value], dtype=float) for name, value in summary.items()}
    found |= {"survival": numbers.survival(trial, curves, simulated, times), "lives": numbers.lives(trial, simulated)}
    # Every file then says whose numbers it holds, which matters most when they are synthetic.
    labelled = {
        name: {**columns, "cohort": np.broadcast_to(trial.name, row_count(columns))} for name, columns in found.items()
    }
    answer, caveats = (
        wording.answer(inputs, trial, effect, summary),
        wording.caveats(inputs, trial, effect, fit, outliving),
    )
    return ProjectionResult(inputs, trial, effect, summary, answer, caveats, labelled)


def _horizon(inputs: ProjectionInputs, trial: Trial) -> float:
    longest = trial.longest_horizon(inputs.years)
    if inputs.horizon and inputs.horizon > longest + 1e-9:
        raise InputError(
            f"a horizon of {inputs.horizon:g} years is past the data. With {inputs.years} years projected, "
            f"both arms reach at most {np.floor(longest * 1000) / 1000:g}.",
            "horizon",
            "years",
        )
    return min(inputs.horizon or longest, longest)


def _headline(found: Mapping[str, Columns]) -> Summary:
    if "spread" in found:
        treated, control, gain = (record(found["spread"], row) for row in range(3))
        means, sd, p = [row["mean"] for row in (treated, control, gain)], gain["sd"], None
        limits = (
            np.percentile(found["resamples"]["gain_days"], [2.5, 97.5]).tolist() if "resamples" in found else [None] * 2
        )
    else:
        treated, control, gain = (record(found["trial-alone"], row) for row in range(3))
        means, sd, p = [row["estimate"] * DAYS_A_YEAR for row in (treated, control, gain)], None, gain["p"]
        limits = [gain[end] * DAYS_A_YEAR for end in ("low", "high")]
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
    runs = inputs.simulations * (1 + 48 * inputs.experiment) + _RESAMPLE_COST * inputs.resamples
    return bool(inputs.years) and participants_in(inputs.trial) * runs > _SLOW


MODEL = Model(
    name="projection",
    source='Yuan et al., "Projecting effectiveness after ending a randomized controlled trial: a two-state Markov '
    'microsimulation model", Int J Technol Assess Health Care 2020;36(4)',
    inputs=ProjectionInputs,
    run=run,
    is_slow=_is_slow,
    add_flags=flags.add_flags,
    read_flags=flags.read_flags,
)
