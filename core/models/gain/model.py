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

# A larger cohort waits for the Run button.
_MOST_LIVE_PATIENTS_FAST = 2_000_000
_MOST_LIVE_PATIENTS_DAILY = 1_000

_Summary = dict[str, dict[str, float | None]]


@dataclass(frozen=True, repr=False)
class GainResult(HasNumbers):
    """The exact gain, a simulated cohort, and the words and numbers that are drawn from them."""

    outlook: Outlook
    cohort: Cohort
    period: Period
    summary: _Summary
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
    """Work out the exact gain, then simulate a cohort to show how it is shared."""
    outlook = Outlook.of(inputs)
    period = outlook.period()
    simulate = fast.simulate if inputs.method == "fast" else daily.simulate
    cohort = simulate(inputs, outlook.untreated, outlook.treated, progress, map_chunks)
    summary = _summary(outlook, cohort)
    return GainResult(
        outlook=outlook,
        cohort=cohort,
        period=period,
        summary=summary,
        answer=wording.answer(outlook),
        caveats=_caveats(outlook),
        numbers=_numbers(outlook, cohort, period, summary),
    )


def _summary(outlook: Outlook, cohort: Cohort) -> _Summary:
    low_days, high_days = outlook.limits_days or (None, None)
    return {
        "exact": {
            **_headline(outlook.exact),
            "mean_age_untreated_years": outlook.untreated.mean_age_years,
            "mean_age_treated_years": outlook.treated.mean_age_years,
            "mean_gain_low_days": low_days,
            "mean_gain_high_days": high_days,
        },
        "simulated": {
            **_headline(cohort),
            "patients": cohort.patients,
            "mean_gain_se_days": cohort.mean_gain_se_days,
        },
    }


def _headline(gains: Exact | Cohort) -> dict[str, float | None]:
    return {
        "mean_gain_days": gains.mean_gain_days,
        "share_gaining": gains.share_gaining,
        "mean_gain_if_any_days": gains.mean_gain_if_any_days,
    }


def _caveats(outlook: Outlook) -> tuple[Caveat, ...]:
    caveats = wording.caveats(outlook)
    if outlook.inputs.patients < numbers.GRID_SIDE**2:
        return (*caveats, _FEW_PATIENTS)
    return caveats


def _numbers(outlook: Outlook, cohort: Cohort, period: Period, summary: _Summary) -> dict[str, Columns]:
    lives = {"untreated": outlook.untreated, "treated": outlook.treated}
    return {
        "grid": numbers.grid(cohort),
        "mortality": numbers.mortality(outlook.inputs, lives),
        "survival": numbers.survival(outlook.inputs, lives),
        "histogram": numbers.histogram(cohort, outlook.exact),
        "ranks": numbers.ranks(cohort),
        "summary": numbers.summary(summary),
        "period": numbers.period(period),
        "patients": numbers.Patients(cohort),
    }


def _is_slow(inputs: GainInputs) -> bool:
    most_patients = _MOST_LIVE_PATIENTS_FAST if inputs.method == "fast" else _MOST_LIVE_PATIENTS_DAILY
    return inputs.patients > most_patients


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
    main_numbers=("summary", "grid", "survival", "histogram"),
)
