"""The result in sentences, and the caveats that go with it."""

import math

import numpy as np

from core.base.words import count
from core.frame.results import Answer, Caveat, Gravity
from core.frame.table_caveats import table_caveats
from core.models.projection import well_followed
from core.models.projection.caveats import (
    about_background,
    about_columns,
    about_endpoint,
    about_fits,
    about_people,
    about_thin_tail,
    multiple_text,
    ratio_text,
    remedy_for,
)
from core.models.projection.findings import Findings
from core.models.projection.inputs import FAMILIES, ProjectionInputs
from core.models.projection.lengths import days, duration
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
    "trial": "the trial's own ratio of {event} rates",
    "cox": "the trial's own by Cox's method",
    "COMPASS death": "COMPASS's for death from any cause",
    "COMPASS primary": "COMPASS's for CVD death, stroke or infarction",
    "separate": "replaced by each arm's own curve",
}
_NO_FINDINGS = Findings()
_MOST_REASONS_LISTED = 8


def answer(
    inputs: ProjectionInputs, trial: Trial, effect: Effect, summary: Summary, findings: Findings = _NO_FINDINGS
) -> Answer:
    """Return the result in words. If the background does not suit the trial, that takes the gain's place."""
    small_print = _small_print(inputs, trial, findings)
    if findings.is_unsuited:
        observed_over_expected = summary["observed_over_expected"]
        lead = _unsuited_lead(inputs, trial, observed_over_expected)
        detail = f"{_trial_alone(inputs, findings)} No gain is projected from this background.".strip()
        return Answer(lead, detail, small_print, remedy_for(inputs, trial, observed_over_expected))

    leads_well_followed = findings.leads_well_followed and not inputs.years
    if leads_well_followed and findings.well_followed:
        summary = well_followed.summary(findings.well_followed)
    lead, *details = _gain_sentences(inputs, trial, effect, summary, findings)
    if findings.bias:
        lead += f" The gain is probably {findings.bias}."
    if leads_well_followed:
        details.append("After that, less than a tenth of an arm is at risk.")
    details += _method_sentences(inputs, effect, summary, findings)
    return Answer(lead, " ".join(details), small_print)


def _gain_sentences(
    inputs: ProjectionInputs, trial: Trial, effect: Effect, summary: Summary, findings: Findings
) -> list[str]:
    """Return the headline and, if that says that the trial cannot tell, a sentence with the best estimate."""
    gain = summary["gain_days"] or 0
    low = summary["gain_low_days"]
    high = summary["gain_high_days"]
    verb = "gain" if gain >= 0 else "lose"
    endpoint = inputs.endpoint_words
    amount = f"{verb} {days(abs(gain))} days"
    estimate = f"treated people {amount}"
    horizon = duration(summary["horizon_years"] or 0)
    condition = _condition(inputs)
    subject = _subject(trial)
    cannot_tell = f"{subject} cannot tell whether treatment adds {endpoint.time}"
    is_own_records = not (trial.is_synthetic or trial.is_rebuilt)

    if low is None or high is None:
        if _may_have_no_effect(effect, findings):
            return [
                f"{cannot_tell}: its hazard ratio's 95% interval includes 1.",
                f"At the best estimate, {estimate} over {horizon}, {condition}.",
            ]
        name = trial.name if is_own_records else f"the {trial.name}"
        return [f"In {name}, {estimate} {endpoint.after_days} over {horizon}, {condition}."]

    if low <= 0 <= high:
        lead = f"{cannot_tell}: from {days(-low)} days lost to {days(high)} gained over {horizon} (95% CI)."
        return [lead, f"At the best estimate, {estimate}, {condition}."]

    # A loss is given as a positive number of days, and so are its limits.
    least, most = sorted([low, high] if gain >= 0 else [-low, -high])
    if endpoint.name:
        amount += f" {endpoint.after_days}"
    opening = "Treated people" if is_own_records else f"In {subject.lower()}, treated people"
    return [f"{opening} {amount} (95% CI {days(least)} to {days(most)}) over {horizon}, {condition}."]


def _may_have_no_effect(effect: Effect, findings: Findings) -> bool:
    """Return True if the projection rests on the trial's own effect, and that may be none.

    Separate arms are for effects that one ratio can miss, so there the trial's own gain must be in doubt too.
    """
    if effect.origin != "separate":
        return effect.origin in ("trial", "cox") and effect.low <= 1 <= effect.high
    if findings.cox is None or findings.well_followed is None:
        return False
    _, low, high = findings.cox
    difference = row_for(findings.well_followed, "difference_years")
    return bool(low <= 1 <= high and difference["low"] <= 0 <= difference["high"])


def _method_sentences(inputs: ProjectionInputs, effect: Effect, summary: Summary, findings: Findings) -> list[str]:
    """Return the sentences that say what the gain rests on: the family, the hazard ratio and the interval."""
    sentences = []
    if findings.fits is not None:
        gains = findings.fits["gain_days"]
        fitted = "curve for each arm" if inputs.has_separate_arms else "background"
        sentences.append(
            f"{FAMILIES[findings.family]} {fitted}; the families give gains of {days(np.nanmin(gains))} to "
            f"{days(np.nanmax(gains))} days."
        )
    if inputs.years and inputs.scenario == "C" and not inputs.has_separate_arms:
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
    origin = _origin(inputs, effect)
    if inputs.compliance == 1:
        sentences = [f"Hazard ratio {ratio}, {origin}."]
    else:
        adjusted = with_compliance(inputs, effect.ratio)
        sentences = [f"Hazard ratio {ratio}, {origin}; with that compliance, {adjusted:.2f}."]
    if findings.cox and effect.origin == "trial":
        sentences.append(f"Cox's is {ratio_text(findings.cox)}.")
    if inputs.resamples and not inputs.hazard_ratio_low:
        sentences.append(f"Each resample moves it with its own {inputs.endpoint_words.event}s.")
    return sentences


def _origin(inputs: ProjectionInputs, effect: Effect) -> str:
    return _ORIGINS[effect.origin].format(event=inputs.endpoint_words.event)


def _subject(trial: Trial) -> str:
    if trial.is_synthetic:
        return "The synthetic cohort"
    if trial.is_rebuilt:
        return "The rebuilt trial"
    return "This trial"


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
    endpoint = inputs.endpoint_words
    if endpoint.name:
        which_trial = f"{endpoint.name} in {which_trial}"
    if observed_over_expected is None:
        reason = "it predicts no deaths"
    elif observed_over_expected == 0:
        reason = f"no control {endpoint.died}"
    elif is_outside_suited_range(observed_over_expected):
        reason = f"controls {endpoint.died} {multiple_text(observed_over_expected)} times as fast"
    else:
        reason = f"it needs a ratio of {inputs.background_ratio:g}"
    return f"{background} does not fit {which_trial}: {reason}."


def _trial_alone(inputs: ProjectionInputs, findings: Findings) -> str:
    """Return a sentence on the gain within the trial, which needs no background."""
    if findings.own_result is None:
        return ""
    difference = row_for(findings.own_result, "difference_years")
    gain = days(difference["estimate"] * DAYS_A_CALENDAR_YEAR)
    low = days(difference["low"] * DAYS_A_CALENDAR_YEAR)
    high = days(difference["high"] * DAYS_A_CALENDAR_YEAR)
    horizon = duration(difference["horizon_years"])
    if difference["low"] <= 0 <= difference["high"]:
        return f"The trial alone cannot tell: {low} to {high} days over {horizon} (95% CI)."
    unit = f"days {inputs.endpoint_words.after_days}" if inputs.endpoint else "days"
    return f"The trial alone shows a gain of {gain} {unit}, {low} to {high} days over {horizon} (95% CI)."


def _small_print(inputs: ProjectionInputs, trial: Trial, findings: Findings) -> str:
    sentences = ["The gain is the difference in restricted mean survival, and depends on that horizon."]
    if trial.is_synthetic:
        sentences.append("The participants are synthetic: random numbers with COMPASS's published totals.")
        return " ".join(sentences)

    if trial.is_rebuilt:
        sentences.append("The records are rebuilt from published curves, and are not the trial's own.")
    event = inputs.endpoint_words.event
    treated, control = (f"{len(arm):,} ({count(arm.deaths, event)})" for arm in trial.arms)
    ratios = f"ratio of {event} rates {ratio_text(trial.death_rate_ratio())}"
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
        found += about_endpoint(inputs)
        found += about_background(inputs, trial, observed_over_expected, findings)
        found += about_fits(inputs, trial, findings)
        found += about_people(inputs, trial, findings)
    else:
        found += about_thin_tail(findings)
    if inputs.compass_ratio != "death" and not effect.origin.startswith("COMPASS"):
        found.append(Caveat(f"COMPASS's ratio was not used. The hazard ratio is {_origin(inputs, effect)}."))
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
