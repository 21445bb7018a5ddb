"""The result in sentences, and the caveats that go with it."""

import math

import numpy as np

from core.base.words import count, signed
from core.frame.results import Answer, Caveat, Gravity
from core.frame.table_caveats import table_caveats
from core.models.projection.caveats import (
    about_background,
    about_columns,
    about_fits,
    about_people,
    multiple_text,
    ratio_text,
    remedy_for,
)
from core.models.projection.findings import Findings
from core.models.projection.inputs import FAMILIES, ProjectionInputs
from core.models.projection.numbers import row_for
from core.models.projection.simulation import Effect, with_compliance
from core.models.projection.suitability import is_outside_suited_range
from core.models.projection.trial.participants import DAYS_A_CALENDAR_YEAR, Trial

Summary = dict[str, float | None]
"""The headline numbers, by their names in the JSON. One that does not apply is None."""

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
_NO_FINDINGS = Findings()
_MOST_REASONS_LISTED = 8


def days(value: float | None) -> str:
    """Return a number of days as text, without its unit. It has a decimal place only if it is below 10."""
    if value is None:
        return "–"
    places = 0 if abs(value) >= 9.95 else 1
    return signed(value, places)


def answer(
    inputs: ProjectionInputs, trial: Trial, effect: Effect, summary: Summary, findings: Findings = _NO_FINDINGS
) -> Answer:
    """Return the result in words. If the background does not suit the trial, that takes the gain's place."""
    small_print = _small_print(trial, findings)
    if findings.is_unsuited:
        observed_over_expected = summary["observed_over_expected"]
        lead = _unsuited_lead(inputs, trial, observed_over_expected)
        detail = f"{_trial_alone(findings)} No gain is projected from this background.".strip()
        return Answer(lead, detail, small_print, remedy_for(inputs, trial, observed_over_expected))

    lead, *details = _gain_sentences(inputs, trial, effect, summary)
    details += _method_sentences(inputs, effect, summary, findings)
    return Answer(lead, " ".join(details), small_print)


def _gain_sentences(inputs: ProjectionInputs, trial: Trial, effect: Effect, summary: Summary) -> list[str]:
    """Return the headline and, if that says that the trial cannot tell, a sentence with the best estimate."""
    gain = summary["gain_days"] or 0
    low = summary["gain_low_days"]
    high = summary["gain_high_days"]
    verb = "gain" if gain >= 0 else "lose"
    estimate = f"treated people {verb} {days(abs(gain))} days"
    horizon = _duration(summary["horizon_years"] or 0)
    condition = _condition(inputs)
    subject = _subject(trial)
    is_own_records = not (trial.is_synthetic or trial.is_rebuilt)

    if low is None or high is None:
        if effect.origin in ("trial", "cox") and effect.low <= 1 <= effect.high:
            return [
                f"{subject} cannot tell whether treatment adds life: its hazard ratio's 95% interval includes 1.",
                f"At the best estimate, {estimate} over {horizon}, {condition}.",
            ]
        name = trial.name if is_own_records else f"the {trial.name}"
        return [f"In {name}, {estimate} of life over {horizon}, {condition}."]

    if low <= 0 <= high:
        lead = (
            f"{subject} cannot tell whether treatment adds life: from {days(-low)} days lost to {days(high)} gained "
            f"over {horizon} (95% CI)."
        )
        return [lead, f"At the best estimate, {estimate}, {condition}."]

    # A loss is given as a positive number of days, and so are its limits.
    least, most = sorted([low, high] if gain >= 0 else [-low, -high])
    opening = estimate.capitalize() if is_own_records else f"In {subject.lower()}, {estimate}"
    return [f"{opening} (95% CI {days(least)} to {days(most)}) over {horizon}, {condition}."]


def _method_sentences(inputs: ProjectionInputs, effect: Effect, summary: Summary, findings: Findings) -> list[str]:
    """Return the sentences that say what the gain rests on: the family, the hazard ratio and the interval."""
    sentences = []
    if findings.fits is not None:
        gains = findings.fits["gain_days"]
        sentences.append(
            f"{FAMILIES[findings.family]} background; the families give gains of {days(np.nanmin(gains))} to "
            f"{days(np.nanmax(gains))} days."
        )
    if inputs.years and inputs.scenario == "C":
        sentences += _effect_sentences(inputs, effect, findings)
    elif findings.cox:
        sentences.append(f"Cox's hazard ratio is {ratio_text(findings.cox)}.")
    if summary["gain_low_days"] is not None and inputs.years:
        sentences.append(f"The 95% confidence interval (CI) is from {inputs.resamples:,} resamples.")
    elif summary["p"] is not None:
        sentences.append(f"For the gain and its 95% confidence interval (CI), p = {summary['p']:.3g}.")
    return sentences


def _effect_sentences(inputs: ProjectionInputs, effect: Effect, findings: Findings) -> list[str]:
    ratio = f"{effect.ratio:g}" if effect.origin == "given" else f"{effect.ratio:.2f}"
    if not math.isnan(effect.low):
        ratio += f" ({effect.low:.2f} to {effect.high:.2f})"
    origin = _ORIGINS[effect.origin]
    if inputs.compliance == 1:
        sentences = [f"Hazard ratio {ratio}, {origin}."]
    else:
        adjusted = with_compliance(inputs, effect.ratio)
        sentences = [f"Hazard ratio {ratio}, {origin}; with that compliance, {adjusted:.2f}."]
    if findings.cox and effect.origin == "trial":
        sentences.append(f"Cox's is {ratio_text(findings.cox)}.")
    if inputs.resamples and not inputs.hazard_ratio_low:
        sentences.append("Each resample moves it with its own deaths.")
    return sentences


def _subject(trial: Trial) -> str:
    if trial.is_synthetic:
        return "The synthetic cohort"
    if trial.is_rebuilt:
        return "The rebuilt trial"
    return "This trial"


def _duration(years: float) -> str:
    """Return a length of time with its unit, which is days if it is under half a year."""
    if years >= 0.5:
        return count(round(years, 1), "year")
    return count(round(years * DAYS_A_CALENDAR_YEAR), "day")


def _condition(inputs: ProjectionInputs) -> str:
    """Return the words that end the headline, as in "if treatment continues (scenario C)"."""
    if not inputs.years:
        return "in the trial alone"
    scenario = _SCENARIOS[inputs.scenario]
    if inputs.scenario == "C" and inputs.treatment_years is not None:
        scenario += f" for {count(inputs.treatment_years or 0, 'year')}"
    return f"if {scenario} (scenario {inputs.scenario})"


def _unsuited_lead(inputs: ProjectionInputs, trial: Trial, observed_over_expected: float | None) -> str:
    background = "The REACH score" if inputs.background == "reach" else "The life table"
    which_trial = "the rebuilt trial" if trial.is_rebuilt else "this trial"
    if observed_over_expected is None:
        reason = "it predicts no deaths"
    elif observed_over_expected == 0:
        reason = "no control died"
    elif is_outside_suited_range(observed_over_expected):
        reason = f"controls died {multiple_text(observed_over_expected)} times as fast"
    else:
        reason = f"it needs a ratio of {inputs.background_ratio:g}"
    return f"{background} does not fit {which_trial}: {reason}."


def _trial_alone(findings: Findings) -> str:
    """Return a sentence on the gain within the trial, which needs no background."""
    if findings.trial_alone is None:
        return ""
    difference = row_for(findings.trial_alone, "difference_years")
    gain = days(difference["estimate"] * DAYS_A_CALENDAR_YEAR)
    low = days(difference["low"] * DAYS_A_CALENDAR_YEAR)
    high = days(difference["high"] * DAYS_A_CALENDAR_YEAR)
    horizon = _duration(difference["horizon_years"])
    if difference["low"] <= 0 <= difference["high"]:
        return f"The trial alone cannot tell: {low} to {high} days over {horizon} (95% CI)."
    return f"The trial alone shows a gain of {gain} days, {low} to {high} days over {horizon} (95% CI)."


def _small_print(trial: Trial, findings: Findings) -> str:
    sentences = ["The gain is the difference in restricted mean survival, and depends on that horizon."]
    if trial.is_synthetic:
        sentences.append("The participants are synthetic: random numbers with COMPASS's published totals.")
        return " ".join(sentences)

    if trial.is_rebuilt:
        sentences.append("The records are rebuilt from published curves, and are not the trial's own.")
    treated, control = (f"{len(arm):,} ({count(arm.deaths, 'death')})" for arm in trial.arms)
    ratios = f"ratio of death rates {ratio_text(trial.death_rate_ratio())}"
    if findings.cox:
        ratios += f"; Cox's ratio {ratio_text(findings.cox)}"
    sentences.append(f"Treated: {treated}; control: {control}; {ratios}.")
    return " ".join(sentences)


def caveats(
    inputs: ProjectionInputs,
    trial: Trial,
    effect: Effect,
    observed_over_expected: float | None,
    share_outliving_table: float,
    findings: Findings = _NO_FINDINGS,
) -> tuple[Caveat, ...]:
    """Return all of a run's caveats, starting with those from reading the trial."""
    found = [Caveat(text, gravity=Gravity.GRAVE) for text in trial.caveats]
    if inputs.years:
        found += about_background(inputs, trial, observed_over_expected, findings)
        found += about_fits(inputs, trial, findings)
        found += about_people(inputs, trial, findings)
    if inputs.compass_ratio != "death" and not effect.origin.startswith("COMPASS"):
        found.append(Caveat(f"COMPASS's ratio was not used. The hazard ratio is {_ORIGINS[effect.origin]}."))
    reading_notes = left_out(trial)
    if reading_notes:
        found.append(Caveat(reading_notes))
    if trial.is_rebuilt:
        found.append(Caveat("These records are rebuilt from published curves.", gravity=Gravity.MINOR))
    if inputs.years:
        found += about_columns(inputs, trial)
        found += table_caveats(inputs.table, "male", share_outliving_table)
    return tuple(found)


def left_out(trial: Trial) -> str:
    """Return sentences on which of a file's rows were not used, and on whatever else was decided in reading it."""
    if not trial.left_out:
        return " ".join(trial.notes)
    reasons = []
    for reason, rows in trial.left_out.items():
        preposition = "from" if len(rows) > 1 else "in"
        reasons.append(f"{reason}: {len(rows):,}, {preposition} row {rows[0]}")
    if len(reasons) > _MOST_REASONS_LISTED:
        reasons = [*reasons[:_MOST_REASONS_LISTED], "and more"]
    total = sum(len(rows) for rows in trial.left_out.values())
    sentence = f"{count(total, 'row')} left out ({'; '.join(reasons)})."
    return " ".join([sentence, *trial.notes])
