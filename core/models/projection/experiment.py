"""The experiment: every background, cycle and age correction in every scenario, and its analysis."""

from itertools import count, product

import numpy as np

from core.base.arrays import Columns, Floats
from core.base.work import Mapper, Progress
from core.frame.results import from_records
from core.models.projection import simulation
from core.models.projection.endings import restricted_means_days
from core.models.projection.inputs import BACKGROUNDS, CYCLES_A_YEAR, SCENARIOS, ProjectionInputs
from core.models.projection.lives import Lives
from core.models.projection.numbers import spread_of
from core.models.projection.trial.participants import Trial

FACTORS = {"background": list(BACKGROUNDS), "cycle": list(CYCLES_A_YEAR), "correction": ["off", "on"]}
SETTINGS = list(product(*FACTORS.values()))


def run_all(inputs: ProjectionInputs, trial: Trial, horizon: float, progress: Progress, map_chunks: Mapper) -> Floats:
    """Restricted means in days, by setting, scenario, arm and simulation."""
    inputs = inputs.model_copy(update={"background": "table"})  # A fitted background would bring Cox's ratio.
    effect, batches, done = simulation.effect_of(inputs, trial), simulation.batches(inputs, trial), count()

    def run(job: tuple[tuple[str, ...], int]) -> list[Floats]:
        """One arm in one setting, whose cumulative hazards serve all three scenarios."""
        setting, arm = job
        changes = dict(zip(("background", "cycle", "age_correction"), setting, strict=True))
        progress(0)
        lives, found = Lives(inputs.model_copy(update=changes), trial.arms[arm]), []
        for scenario, batch in product(SCENARIOS, (batch for batch in batches if batch.arm == arm)):
            progress(next(done) / (len(SETTINGS) * len(SCENARIOS) * len(batches)))
            there = inputs.model_copy(update={**changes, "scenario": scenario})
            endings = simulation.simulate_batch(there, lives, effect, batch)
            found.append(restricted_means_days(endings, lives.if_censored, horizon))
        return found

    means = np.array([np.concatenate(found) for found in map_chunks(run, list(product(SETTINGS, range(2))))])
    return means.reshape(len(SETTINGS), 2, len(SCENARIOS), -1).transpose(0, 2, 1, 3)


def analyse(means: Floats, horizon: float, *, interactions: bool) -> dict[str, Columns]:
    """The experiment's numbers. The analysis of variance is of days gained in scenario C."""
    from scipy import special

    from core.models.projection import anova

    settings = []
    for (index, setting), (number, scenario) in product(enumerate(SETTINGS), enumerate(SCENARIOS)):
        treated, control = means[index, number]
        spread = spread_of(treated - control)
        settings.append(
            {
                **dict(zip(("background", "cycle", "age_correction"), setting, strict=True)),
                "scenario": scenario,
                "rmst_treated_days": treated.mean(),
                "rmst_control_days": control.mean(),
                "gain_days": spread["mean"],
                "gain_sd_days": spread["sd"],
                "spread_low_days": spread["spread_low"],
                "spread_high_days": spread["spread_high"],
                "horizon_years": horizon,
            }
        )
    shape = (*map(len, FACTORS.values()), -1)
    treated, control = (means[:, -1, arm].reshape(shape) for arm in range(2))
    fit = anova.analyse(treated - control, list(FACTORS), interactions=interactions)
    residuals = (fit.observed - fit.fitted).ravel()
    levels, contrasts = [], []
    for axis, (factor, names) in enumerate(FACTORS.items()):
        for number, name in enumerate(names):
            arms = {
                f"rmst_{arm}_days": days.take(number, axis).mean()
                for arm, days in (("treated", treated), ("control", control))
            }
            levels.append({"factor": factor, "level": name, **arms, "gain_days": fit.level_means(axis)[number]})
        for first, second, *days, p in fit.tukey(axis):
            limits = dict(zip(("difference_days", "low_days", "high_days"), days, strict=True))
            contrasts.append({"factor": factor, "level": names[second], "minus": names[first], **limits, "p": p})
    sizes = {factor: np.ptp(fit.level_means(axis)) for axis, factor in enumerate(FACTORS)}
    each = dict(
        zip(("background", "cycle", "age_correction"), np.repeat(SETTINGS, means.shape[-1], axis=0).T, strict=True)
    )
    return {
        "settings": from_records(settings),
        "gains": {**each, "gain_days": fit.observed.ravel()},
        "factors": from_records(levels),
        "anova": from_records(
            [
                {"term": name, "largest_effect_days": sizes.get(name, np.nan), **term._asdict()}
                for name, term in fit.terms.items()
            ]
        ),
        "tukey": from_records(contrasts),
        "residuals": {**each, "fitted_days": fit.fitted.ravel(), "residual_days": residuals},
        "qq": {
            "normal_quantile": special.ndtri((np.arange(len(residuals)) + 0.5) / len(residuals)),
            "residual_days": np.sort(residuals),
        },
    }
