"""Running the lifespan-gain model."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from core.gain import daily, exact, fast, tables, wording
from core.gain.cohort import Cohort
from core.gain.inputs import GainInputs
from core.gain.lives import two_lives
from core.models import Model
from core.results import Answer, Caveat, Columns
from core.work import Mapper, Progress, no_progress


@dataclass(frozen=True)
class GainResult:
    inputs: GainInputs
    exact: exact.Exact
    cohort: Cohort
    summary: dict[str, dict[str, float | None]]
    """The headline numbers, under "exact" and "simulated"."""
    answer: Answer
    caveats: tuple[Caveat, ...]
    tables: Mapping[str, Columns]

    def to_json(self) -> dict[str, Any]:
        return dict(self.summary)


def run(inputs: GainInputs, progress: Progress = no_progress, map_chunks: Mapper = map) -> GainResult:
    untreated, treated = two_lives(inputs)
    distribution = (exact.evenly if inputs.assumption == "even" else exact.by_chance)(untreated, treated)
    simulate = fast.simulate if inputs.method == "fast" else daily.simulate
    cohort = simulate(inputs, untreated, treated, progress, map_chunks)
    summary = {
        "exact": {
            **_headline(distribution),
            "mean_age_untreated_years": untreated.mean_age_years,
            "mean_age_treated_years": treated.mean_age_years,
        },
        "simulated": {
            **_headline(cohort),
            "patients": cohort.patients,
            "mean_gain_se_days": cohort.mean_gain_se_days,
        },
    }
    lives = {"untreated": untreated, "treated": treated}
    return GainResult(
        inputs,
        distribution,
        cohort,
        summary,
        wording.answer(inputs, distribution),
        wording.caveats(inputs, treated),
        {
            "grid": tables.grid(cohort),
            "mortality": tables.mortality(inputs, lives),
            "survival": tables.survival(inputs, lives),
            "histogram": tables.histogram(cohort, distribution),
            "ranks": tables.ranks(cohort),
            "summary": tables.summary(summary),
            "patients": tables.Patients(cohort),
        },
    )


def _headline(gains: exact.Exact | Cohort) -> dict[str, float | None]:
    return {
        "mean_gain_days": gains.mean_gain_days,
        "share_gaining": gains.share_gaining,
        "mean_gain_if_any_days": gains.mean_gain_if_any_days,
    }


def _is_slow(inputs: GainInputs) -> bool:
    return inputs.patients > (2_000_000 if inputs.method == "fast" else 1_000)


MODEL = Model(
    name="gain",
    source='Finegold et al., "Distribution of lifespan gain from primary prevention intervention", '
    "Open Heart 2016;3:e000343",
    inputs=GainInputs,
    run=run,
    is_slow=_is_slow,
)
