"""Running the lifespan-gain model."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from core.base.arrays import Columns
from core.base.work import Mapper, Progress, no_progress
from core.frame.model import Model
from core.frame.results import Answer, Caveat, HasNumbers
from core.models.gain import daily, fast, flags, numbers, record, story, wording
from core.models.gain.cohort import Cohort
from core.models.gain.exact import Exact
from core.models.gain.inputs import GainInputs
from core.models.gain.outlook import Outlook
from core.models.gain.period import Period

_FEW_PATIENTS = Caveat("With fewer than 1,024 people simulated, the grid shows some more than once.")


@dataclass(frozen=True, repr=False)
class GainResult(HasNumbers):
    outlook: Outlook
    cohort: Cohort
    period: Period
    summary: dict[str, dict[str, float | None]]
    """The headline numbers, under "exact" and "simulated"."""
    answer: Answer
    caveats: tuple[Caveat, ...]
    numbers: Mapping[str, Columns]

    @property
    def inputs(self) -> GainInputs:
        return self.outlook.inputs

    @property
    def exact(self) -> Exact:
        return self.outlook.exact

    def to_json(self) -> dict[str, Any]:
        period = self.period
        return {
            **self.summary,
            "risk": self.inputs.risk_used,
            "reduction": self.inputs.reduction_used,
            "period": {
                "years": period.years,
                "untreated": period.untreated._asdict(),
                "treated": period.treated._asdict(),
            },
        }


def run(inputs: GainInputs, progress: Progress = no_progress, map_chunks: Mapper = map) -> GainResult:
    outlook = Outlook.of(inputs)
    untreated, treated, distribution, period = outlook.untreated, outlook.treated, outlook.exact, outlook.period()
    low, high = outlook.limits_days or (None, None)
    simulate = fast.simulate if inputs.method == "fast" else daily.simulate
    cohort = simulate(inputs, untreated, treated, progress, map_chunks)
    summary = {
        "exact": {
            **_headline(distribution),
            "mean_age_untreated_years": untreated.mean_age_years,
            "mean_age_treated_years": treated.mean_age_years,
            "mean_gain_low_days": low,
            "mean_gain_high_days": high,
        },
        "simulated": {
            **_headline(cohort),
            "patients": cohort.patients,
            "mean_gain_se_days": cohort.mean_gain_se_days,
        },
    }
    lives = {"untreated": untreated, "treated": treated}
    return GainResult(
        outlook,
        cohort,
        period,
        summary,
        wording.answer(outlook),
        (*wording.caveats(outlook), *[_FEW_PATIENTS] * (inputs.patients < numbers.GRID_SIDE**2)),
        {
            "grid": numbers.grid(cohort),
            "mortality": numbers.mortality(inputs, lives),
            "survival": numbers.survival(inputs, lives),
            "histogram": numbers.histogram(cohort, distribution),
            "ranks": numbers.ranks(cohort),
            "summary": numbers.summary(summary),
            "period": numbers.period(period),
            "patients": numbers.Patients(cohort),
        },
    )


def _headline(gains: Exact | Cohort) -> dict[str, float | None]:
    return {
        "mean_gain_days": gains.mean_gain_days,
        "share_gaining": gains.share_gaining,
        "mean_gain_if_any_days": gains.mean_gain_if_any_days,
    }


def _is_slow(inputs: GainInputs) -> bool:
    return inputs.patients > (2_000_000 if inputs.method == "fast" else 1_000)


MODEL = Model(
    name="gain",
    source=record.SOURCE,
    story=lambda result: story.story(result.outlook),
    method="Each day of life has the mortality table's risks of cardiovascular and other death. The first is "
    "multiplied by the person's risk, and cut by treatment. The mean gain is the area between the two survival "
    "curves, and is exact. Who gains is simulated: each person lives twice with the same luck, treated and "
    "untreated.",
    inputs=GainInputs,
    run=run,
    is_slow=_is_slow,
    read_flags=flags.read_flags,
)
