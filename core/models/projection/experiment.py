"""The experiment: every background, cycle and age correction in every scenario, and its analysis."""

from itertools import count, product
from typing import TYPE_CHECKING

import numpy as np

from core.base.arrays import Columns, Floats
from core.base.work import Mapper, Progress
from core.frame.results import from_records
from core.models.projection import simulation
from core.models.projection.endings import restricted_means_days
from core.models.projection.inputs import BACKGROUNDS, CYCLES_A_YEAR, SCENARIOS, ProjectionInputs
from core.models.projection.lives import Lives
from core.models.projection.numbers import spread_of
from core.models.projection.simulation import CONTROL, TREATED
from core.models.projection.trial.participants import ARMS, Trial

if TYPE_CHECKING:
    from core.models.projection.anova import Anova

FACTORS = {"background": list(BACKGROUNDS), "cycle": list(CYCLES_A_YEAR), "correction": ["off", "on"]}
"""These are the levels of each factor, under its name in the analysis of variance."""
SETTINGS = list(product(*FACTORS.values()))
"""These are the 16 combinations of the factors' levels. Each is run in all three scenarios."""

# These are the inputs that the factors set, in the same order.
_FACTOR_INPUTS = ("background", "cycle", "age_correction")


def run_all(inputs: ProjectionInputs, trial: Trial, horizon: float, progress: Progress, map_chunks: Mapper) -> Floats:
    """Return the restricted means in days, by setting, scenario, arm and simulation."""
    inputs = inputs.model_copy(update={"background": "table"})  # A fitted background would bring Cox's ratio.
    effect = simulation.effect_of(inputs, trial)
    batches = simulation.batches(inputs, trial)
    total_batches = len(SETTINGS) * len(SCENARIOS) * len(batches)
    batches_started = count()

    def run_arm(job: tuple[tuple[str, ...], int]) -> Floats:
        """Run one arm in one setting. Its cumulative hazards serve all three scenarios."""
        setting, arm = job
        progress(0)
        setting_inputs = inputs.model_copy(update=_input_values(setting))
        lives = Lives(setting_inputs, trial.arms[arm])
        arm_batches = [batch for batch in batches if batch.arm == arm]
        means_by_batch = []
        for scenario in SCENARIOS:
            scenario_inputs = setting_inputs.model_copy(update={"scenario": scenario})
            for batch in arm_batches:
                progress(next(batches_started) / total_batches)
                endings = simulation.simulate_batch(scenario_inputs, lives, effect, batch)
                means_by_batch.append(restricted_means_days(endings, lives.if_censored, horizon))
        return np.concatenate(means_by_batch)

    jobs = list(product(SETTINGS, (TREATED, CONTROL)))
    means = np.array(list(map_chunks(run_arm, jobs)))
    by_arm_then_scenario = means.reshape(len(SETTINGS), len(ARMS), len(SCENARIOS), inputs.simulations)
    return by_arm_then_scenario.swapaxes(1, 2)


def analyse(means: Floats, horizon: float, *, interactions: bool) -> dict[str, Columns]:
    """Return the experiment's numbers, from the means of `run_all`. The ANOVA is of days gained in scenario C."""
    from core.models.projection import anova  # It needs scipy, which is slow to import.

    simulations = means.shape[-1]
    level_counts = [len(levels) for levels in FACTORS.values()]
    in_scenario_c = means[:, list(SCENARIOS).index("C")]
    treated_days = in_scenario_c[:, TREATED].reshape(*level_counts, simulations)
    control_days = in_scenario_c[:, CONTROL].reshape(*level_counts, simulations)
    analysis = anova.analyse(treated_days - control_days, list(FACTORS), interactions=interactions)
    residuals = (analysis.observed - analysis.fitted).ravel()

    setting_by_simulation = np.repeat(SETTINGS, simulations, axis=0)
    setting_columns = dict(zip(_FACTOR_INPUTS, setting_by_simulation.T, strict=True))
    return {
        "settings": _settings(means, horizon),
        "gains": {**setting_columns, "gain_days": analysis.observed.ravel()},
        "factors": _level_means(analysis, treated_days, control_days),
        "anova": _terms(analysis),
        "tukey": _contrasts(analysis),
        "residuals": {**setting_columns, "fitted_days": analysis.fitted.ravel(), "residual_days": residuals},
        "qq": _normal_qq(residuals),
    }


def _input_values(setting: tuple[str, ...]) -> dict[str, str]:
    return dict(zip(_FACTOR_INPUTS, setting, strict=True))


def _settings(means: Floats, horizon: float) -> Columns:
    """Return a row for each setting in each scenario."""
    rows = []
    for setting, by_scenario in zip(SETTINGS, means, strict=True):
        for scenario, (treated_days, control_days) in zip(SCENARIOS, by_scenario, strict=True):
            gain = spread_of(treated_days - control_days)
            rows.append(
                {
                    **_input_values(setting),
                    "scenario": scenario,
                    "rmst_treated_days": treated_days.mean(),
                    "rmst_control_days": control_days.mean(),
                    "gain_days": gain["mean"],
                    "gain_sd_days": gain["sd"],
                    "spread_low_days": gain["spread_low"],
                    "spread_high_days": gain["spread_high"],
                    "horizon_years": horizon,
                }
            )
    return from_records(rows)


def _level_means(analysis: "Anova", treated_days: Floats, control_days: Floats) -> Columns:
    """Return a row for each level of each factor, averaged over the other factors."""
    rows = []
    for axis, (factor, levels) in enumerate(FACTORS.items()):
        gains = analysis.level_means(axis)
        for index, level in enumerate(levels):
            rows.append(
                {
                    "factor": factor,
                    "level": level,
                    "rmst_treated_days": treated_days.take(index, axis).mean(),
                    "rmst_control_days": control_days.take(index, axis).mean(),
                    "gain_days": gains[index],
                }
            )
    return from_records(rows)


def _terms(analysis: "Anova") -> Columns:
    """Return the ANOVA's rows. A main effect's also has the largest difference between the factor's levels."""
    largest_effects = {factor: np.ptp(analysis.level_means(axis)) for axis, factor in enumerate(FACTORS)}
    rows = []
    for name, term in analysis.terms.items():
        rows.append({"term": name, "largest_effect_days": largest_effects.get(name, np.nan), **term._asdict()})
    return from_records(rows)


def _contrasts(analysis: "Anova") -> Columns:
    """Return a row of Tukey's test for each pair of levels of each factor."""
    rows = []
    for axis, (factor, levels) in enumerate(FACTORS.items()):
        for contrast in analysis.tukey(axis):
            rows.append(
                {
                    "factor": factor,
                    "level": levels[contrast.second],
                    "minus": levels[contrast.first],
                    "difference_days": contrast.difference,
                    "low_days": contrast.low,
                    "high_days": contrast.high,
                    "p": contrast.p,
                }
            )
    return from_records(rows)


def _normal_qq(residuals: Floats) -> Columns:
    """Return the n residuals in order, the i-th (from 0) beside the standard normal quantile of (i + ½) / n."""
    from scipy import special

    probabilities = (np.arange(len(residuals)) + 0.5) / len(residuals)
    return {"normal_quantile": special.ndtri(probabilities), "residual_days": np.sort(residuals)}
