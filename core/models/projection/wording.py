"""The result in sentences, and the caveats that go with it."""

import numpy as np

from core.base.words import count, signed
from core.frame.results import Answer, Caveat, Gravity, record
from core.frame.table_caveats import table_caveats
from core.models.projection.caveats import (
    about_background,
    about_columns,
    about_fits,
    about_people,
    ratio_text,
    remedy_for,
    times,
)
from core.models.projection.findings import Findings
from core.models.projection.inputs import FAMILIES, ProjectionInputs
from core.models.projection.simulation import Effect, with_compliance
from core.models.projection.suitability import is_off
from core.models.projection.trial.participants import DAYS_A_CALENDAR_YEAR, Trial

Summary = dict[str, float | None]


_SCENARIOS = {
    "A": "both arms go on at background risk",
    "B": "events in the trial raise later risk",
    "C": "treatment continues",
}
_ORIGINS = {
    "given": "as given",
    "trial": "the trial's own ratio of death rates",
    "cox": "the trial's own by Cox's method",
    "COMPASS death": "COMPASS's for death from any cause",
    "COMPASS primary": "COMPASS's for CVD death, stroke or infarction",
}
_NOTHING_MORE = Findings()


def days(value: float | None) -> str:
    return "–" if value is None else signed(value, 0 if abs(value) >= 9.95 else 1)


def _span(years: float) -> str:
    return count(round(years, 1), "year") if years >= 0.5 else count(round(years * DAYS_A_CALENDAR_YEAR), "day")


def answer(
    inputs: ProjectionInputs, trial: Trial, effect: Effect, summary: Summary, findings: Findings = _NOTHING_MORE
) -> Answer:
    small_print = _small_print(trial, findings)
    if findings.is_unsuited:
        fit = summary["observed_over_expected"]
        detail = f"{_trial_alone(findings)} No gain is projected from this background.".strip()
        return Answer(_unsuited(inputs, trial, fit), detail, small_print, remedy_for(inputs, trial, fit))

    gain, low, high = summary["gain_days"] or 0, summary["gain_low_days"], summary["gain_high_days"]
    over, when = f"over {_span(summary['horizon_years'] or 0)}", _when(inputs)
    subject = "The rebuilt trial" if trial.is_rebuilt else "This trial"
    subject = "The synthetic cohort" if trial.is_synthetic else subject
    moves = f"treated people {'gain' if gain >= 0 else 'lose'} {days(abs(gain))} days"
    details = []
    if low is not None and high is not None and low <= 0 <= high:
        lead = (
            f"{subject} cannot tell whether treatment adds life: from {days(-low)} days lost to {days(high)} gained "
            f"{over} (95% CI)."
        )
        details.append(f"At the best estimate, {moves}, {when}.")
    elif low is not None and high is not None:
        least, most = sorted([low, high] if gain >= 0 else [-low, -high])
        where = f"In {subject.lower()}, {moves}" if subject != "This trial" else moves.capitalize()
        lead = f"{where} (95% CI {days(least)} to {days(most)}) {over}, {when}."
    elif effect.origin in ("trial", "cox") and effect.low <= 1 <= effect.high:
        lead = f"{subject} cannot tell whether treatment adds life: its hazard ratio's 95% interval includes 1."
        details.append(f"At the best estimate, {moves} {over}, {when}.")
    else:
        lead = f"In {'the ' * (subject != 'This trial')}{trial.name}, {moves} of life {over}, {when}."

    if findings.fits is not None:
        gains = findings.fits["gain_days"]
        details.append(
            f"{FAMILIES[findings.family]} background; the families give gains of {days(np.nanmin(gains))} to "
            f"{days(np.nanmax(gains))} days."
        )
    if inputs.years and inputs.scenario == "C":
        details.append(_effect(inputs, effect, findings))
    elif findings.cox:
        details.append(f"Cox's hazard ratio is {ratio_text(findings.cox)}.")
    if low is not None and inputs.years:
        details.append(f"The 95% confidence interval (CI) is from {inputs.resamples:,} resamples.")
    elif summary["p"] is not None:
        details.append(f"For the gain and its 95% confidence interval (CI), p = {summary['p']:.3g}.")
    return Answer(lead, " ".join(details), small_print)


def _when(inputs: ProjectionInputs) -> str:
    if not inputs.years:
        return "in the trial alone"
    is_limited = inputs.scenario == "C" and inputs.treatment_years is not None
    lasts = f" for {count(inputs.treatment_years or 0, 'year')}" * is_limited
    return f"if {_SCENARIOS[inputs.scenario]}{lasts} (scenario {inputs.scenario})"


def _unsuited(inputs: ProjectionInputs, trial: Trial, fit: float | None) -> str:
    name = "The REACH score" if inputs.background == "reach" else "The life table"
    if fit is None:
        why = "it predicts no deaths"
    elif not fit:
        why = "no control died"
    elif is_off(fit):
        why = f"controls died {times(fit)} times as fast"
    else:
        why = f"it needs a ratio of {inputs.background_ratio:g}"
    return f"{name} does not fit {'the rebuilt' if trial.is_rebuilt else 'this'} trial: {why}."


def _trial_alone(findings: Findings) -> str:
    if findings.trial_alone is None:
        return ""
    row = record(findings.trial_alone, 2)
    gain, low, high = (days(row[key] * DAYS_A_CALENDAR_YEAR) for key in ("estimate", "low", "high"))
    verdict = "cannot tell:" if row["low"] <= 0 <= row["high"] else f"shows a gain of {gain} days,"
    return f"The trial alone {verdict} {low} to {high} days over {_span(row['horizon_years'])} (95% CI)."


def _small_print(trial: Trial, findings: Findings) -> str:
    text = "The gain is the difference in restricted mean survival, and depends on that horizon."
    if trial.is_synthetic:
        return f"{text} The participants are synthetic: random numbers with COMPASS's published totals."
    treated, control = (f"{len(arm):,} ({count(arm.deaths, 'death')})" for arm in trial.arms)
    cox = f"; Cox's ratio {ratio_text(findings.cox)}" if findings.cox else ""
    whose = "The records are rebuilt from published curves, and are not the trial's own. " * trial.is_rebuilt
    return (
        f"{text} {whose}Treated: {treated}; control: {control}; ratio of death rates "
        f"{ratio_text(trial.death_rate_ratio())}{cox}."
    )


def _effect(inputs: ProjectionInputs, effect: Effect, findings: Findings) -> str:
    limits = f" ({effect.low:.2f} to {effect.high:.2f})" if effect.low == effect.low else ""
    complied = f"; with that compliance, {with_compliance(inputs, effect.ratio):.2f}" * (inputs.compliance != 1)
    cox = f" Cox's is {ratio_text(findings.cox)}." if findings.cox and effect.origin == "trial" else ""
    moves = " Each resample moves it with its own deaths." * bool(inputs.resamples and not inputs.hazard_ratio_low)
    ratio = f"{effect.ratio:g}" if effect.origin == "given" else f"{effect.ratio:.2f}"
    return f"Hazard ratio {ratio}{limits}, {_ORIGINS[effect.origin]}{complied}.{cox}{moves}"


def caveats(
    inputs: ProjectionInputs,
    trial: Trial,
    effect: Effect,
    fit: float | None,
    outliving: float,
    findings: Findings = _NOTHING_MORE,
) -> tuple[Caveat, ...]:
    found = [Caveat(caveat, None, Gravity.GRAVE) for caveat in trial.caveats]
    if inputs.years:
        found += about_background(inputs, trial, fit, findings)
        found += about_fits(inputs, trial, findings)
        found += about_people(inputs, trial, findings)
    if inputs.compass_ratio != "death" and not effect.origin.startswith("COMPASS"):
        found.append(Caveat(f"COMPASS's ratio was not used. The hazard ratio is {_ORIGINS[effect.origin]}."))
    if said := left_out(trial):
        found.append(Caveat(said))
    if trial.is_rebuilt:
        found.append(Caveat("These records are rebuilt from published curves.", None, Gravity.MINOR))
    if inputs.years:
        found += about_columns(inputs, trial)
        found += table_caveats(inputs.table, "male", outliving)
    return tuple(found)


def left_out(trial: Trial) -> str:
    """Which of a file's rows were not used, and whatever else was decided in reading it."""
    reasons = [
        f"{reason}: {len(rows):,}, {'from' if len(rows) > 1 else 'in'} row {rows[0]}"
        for reason, rows in trial.left_out.items()
    ]
    total = (
        f"{count(sum(map(len, trial.left_out.values())), 'row')} left out ("
        f"{'; '.join(reasons[:8])}{'; and more' * (len(reasons) > 8)})."
    )
    return " ".join([total, *trial.notes] if reasons else trial.notes)
