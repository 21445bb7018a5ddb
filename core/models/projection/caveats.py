"""The caveats of a projection. `suitability.py` says what `observed_over_expected` is."""

import math
from collections.abc import Iterator

from core.base.words import count, listed
from core.frame.results import Caveat, Gravity
from core.models.projection import well_followed
from core.models.projection.findings import Findings
from core.models.projection.inputs import FAMILIES, ProjectionInputs
from core.models.projection.lengths import days, duration
from core.models.projection.simulation import CONTROL, TREATED
from core.models.projection.suitability import (
    LARGEST_LIFELONG_RATIO,
    SUITED_RANGE,
    Departure,
    GainsInTrial,
    is_outside_suited_range,
)
from core.models.projection.trial.participants import ARMS, EVENTS, Trial
from core.models.projection.trial.reach import TERMS

_NOTABLE_AGE_DIFFERENCE_YEARS = 1
_FEWEST_DEATHS_FOR_FIT = 10
# A horizon that passes the well-followed time by less than this share of it gives much the same result.
_NEGLIGIBLE_TAIL_SHARE = 0.05
_LARGEST_MULTIPLE_OF_FOLLOW_UP = 10
# A suggested ratio must be one that the input accepts.
_SMALLEST_SUGGESTED_RATIO = 0.001
_LARGEST_SUGGESTED_RATIO = 1000
_USE_FITTED = "Use the fitted background, which follows the trial's own {event}s."
_SEXES = {"male": "all men", "female": "all women", "mixed": "half men and half women"}


def suggested_ratio(inputs: ProjectionInputs, observed_over_expected: float) -> float:
    """Return the background ratio that would make the expected deaths equal those observed, to three figures."""
    exact = observed_over_expected * inputs.background_ratio
    rounded = float(f"{exact:.3g}")
    return min(max(rounded, _SMALLEST_SUGGESTED_RATIO), _LARGEST_SUGGESTED_RATIO)


def multiple_text(multiple: float) -> str:
    """Return the number in "13.6 times as fast": to three figures, or from 100 to the nearest whole one."""
    return f"{multiple:,.0f}" if multiple >= 100 else f"{multiple:.3g}"


def ratio_text(estimate: tuple[float, float, float]) -> str:
    """Return a ratio with its limits, as in "0.82 (0.71 to 0.96)", or "undefined"."""
    ratio, low, high = estimate
    if math.isnan(ratio):
        return "undefined"
    return f"{ratio:.2f} ({low:.2f} to {high:.2f})"


def remedy_for(inputs: ProjectionInputs, trial: Trial, observed_over_expected: float | None) -> str | None:
    """Return the name of the input that mends an unsuited background, or None if no deaths were seen or expected.

    A fitted background cannot help people who outlive the life table, since that is its floor. So the background ratio
    is offered unless it would have to be large.
    """
    if not observed_over_expected:
        return None
    _, highest_suited = SUITED_RANGE
    largest_offered = LARGEST_LIFELONG_RATIO if trial.is_synthetic else highest_suited
    if suggested_ratio(inputs, observed_over_expected) <= largest_offered:
        return "background_ratio"
    return "background"


def about_background(
    inputs: ProjectionInputs, trial: Trial, observed_over_expected: float | None, findings: Findings
) -> Iterator[Caveat]:
    """Yield the caveats on how well the background matches the trial's own deaths."""
    lowest_suited, _ = SUITED_RANGE
    if inputs.background == "fitted":
        if observed_over_expected and observed_over_expected < lowest_suited:
            yield _table_overrules_fit(inputs, observed_over_expected)
    elif is_outside_suited_range(observed_over_expected):
        yield _background_does_not_fit(inputs, trial, observed_over_expected)
    if inputs.background_ratio > LARGEST_LIFELONG_RATIO:
        yield _ratio_too_large(inputs)
    if findings.departure:
        yield _projection_strays(inputs, trial, findings.departure, findings.gains_in_trial, observed_over_expected)


def _use_fitted(inputs: ProjectionInputs) -> str:
    return _USE_FITTED.format(event=inputs.endpoint_words.event)


def _advice_to_match(inputs: ProjectionInputs, observed_over_expected: float) -> str:
    return f"A background ratio of {suggested_ratio(inputs, observed_over_expected):g} would match them."


def _table_overrules_fit(inputs: ProjectionInputs, observed_over_expected: float) -> Caveat:
    multiple = multiple_text(observed_over_expected)
    advice = _advice_to_match(inputs, observed_over_expected)
    text = (
        f"The life table overrules the fitted curve. The control arm {inputs.endpoint_words.died} only {multiple} "
        f"times as fast as the table predicts, and no one is projected to do better than the table. {advice}"
    )
    return Caveat(text, "background_ratio", Gravity.GRAVE)


def _background_does_not_fit(inputs: ProjectionInputs, trial: Trial, observed_over_expected: float | None) -> Caveat:
    if observed_over_expected is None:
        reason = "The background predicts no deaths at all"
    else:
        multiple = multiple_text(observed_over_expected)
        reason = f"The control arm {inputs.endpoint_words.died} {multiple} times as fast as the background predicts"
    if inputs.background_ratio != 1:
        reason += f" with its ratio of {inputs.background_ratio:g}"
    sentences = [f"This projection does not fit these people. {reason}."]

    remedy = remedy_for(inputs, trial, observed_over_expected)
    if remedy == "background":
        sentences.append(_use_fitted(inputs))
    elif observed_over_expected:
        sentences.append(_advice_to_match(inputs, observed_over_expected))
    return Caveat(" ".join(sentences), remedy, Gravity.GRAVE)


def _ratio_too_large(inputs: ProjectionInputs) -> Caveat:
    text = (
        f"A background ratio of {inputs.background_ratio:g} is unlikely to hold for life. It multiplies a risk "
        "that goes on rising with age."
    )
    if inputs.background == "fitted":
        return Caveat(f"{text} Set it back to 1.", gravity=Gravity.GRAVE)
    return Caveat(f"{text} {_use_fitted(inputs)}", "background", Gravity.GRAVE)


def _projection_strays(
    inputs: ProjectionInputs,
    trial: Trial,
    departure: Departure,
    gains: GainsInTrial | None,
    observed_over_expected: float | None,
) -> Caveat:
    sentences = ["The projection strays from the trial's own curve."]
    if gains and gains.bias:
        sentences.append(f"The gain is probably {gains.bias}.")
    sentences.append(
        f"At {departure.years:.2g} years, {departure.projected:.1%} of the {departure.arm} arm are "
        f"{inputs.endpoint_words.alive} in it, against {departure.observed:.1%} observed, which is outside that "
        "curve's band."
    )
    if gains:
        sentences.append(
            f"Over {duration(gains.years)} it gains {days(gains.projected_days)} days, where the trial itself gains "
            f"{days(gains.observed_days)}."
        )
    remedy = _remedy_for_straying(inputs, trial, observed_over_expected)
    if remedy == "arms":
        sentences.append("One hazard ratio cannot follow an effect that changes. Fit separate arms (--arms separate).")
    elif inputs.background != "fitted":
        sentences.append("Those who left follow-up early are projected at the background's risk.")
    elif inputs.scenario != "C":
        sentences.append("In this scenario, treatment ends for each person when their follow-up does.")
    else:
        sentences.append("Compare the families.")
    return Caveat(" ".join(sentences), remedy, Gravity.GRAVE)


def _remedy_for_straying(inputs: ProjectionInputs, trial: Trial, observed_over_expected: float | None) -> str | None:
    if inputs.background != "fitted":
        has_excess_deaths = observed_over_expected is not None and observed_over_expected > 1
        return "background" if has_excess_deaths else None
    # Outside scenario C the treated are projected at the control arm's hazard, however the arms are fitted.
    would_help = inputs.scenario == "C" and not inputs.has_separate_arms and trial.arms[TREATED].deaths
    return "arms" if would_help else None


def about_endpoint(inputs: ProjectionInputs) -> Iterator[Caveat]:
    """Yield a caveat if an endpoint other than death is projected by a background that knows only deaths."""
    if not inputs.endpoint_words.is_death and inputs.background != "fitted":
        text = (
            f"This background counts only deaths. The endpoint is {inputs.endpoint}, whose events need not come at "
            f"that rate after the trial. {_use_fitted(inputs)}"
        )
        yield Caveat(text, "background", Gravity.GRAVE)


def about_thin_tail(findings: Findings) -> Iterator[Caveat]:
    """Yield a caveat if the horizon that was asked for lies where less than a tenth of an arm is at risk."""
    if findings.leads_well_followed or findings.well_followed is None or findings.trial_alone is None:
        return
    earlier = well_followed.summary(findings.well_followed)
    years = earlier["horizon_years"] or 0
    if findings.trial_alone["horizon_years"][0] > years * (1 + _NEGLIGIBLE_TAIL_SHARE):
        yield Caveat(
            f"Few people are followed to this horizon. A tenth of each arm is at risk only up to {duration(years)}, "
            f"where the gain is {days(earlier['gain_days'])} days (95% CI {days(earlier['gain_low_days'])} to "
            f"{days(earlier['gain_high_days'])})."
        )


def about_fits(inputs: ProjectionInputs, trial: Trial, findings: Findings) -> Iterator[Caveat]:
    """Yield the caveats on the fitted curves, or on a family that was named although nothing was fitted."""
    if findings.fits is None:
        if inputs.family != "best":
            yield Caveat("The family was not used. It applies only to the fitted background.", "background")
        return

    for arm in (CONTROL, TREATED) if inputs.has_separate_arms else (CONTROL,):
        deaths = trial.arms[arm].deaths
        if deaths < _FEWEST_DEATHS_FOR_FIT:
            text = (
                f"The fitted curve rests on only {count(deaths, inputs.endpoint_words.event)}. With fewer than ten in "
                f"the {ARMS[arm]} arm, its shape is largely chance."
            )
            yield Caveat(text, gravity=Gravity.GRAVE)
    if inputs.has_separate_arms:
        yield from _about_separate_arms(inputs, trial)

    control = trial.arms[CONTROL]
    projected_years = min(inputs.horizon or inputs.years, inputs.years)
    multiple_of_follow_up = projected_years / float(control.years.max())
    if multiple_of_follow_up > _LARGEST_MULTIPLE_OF_FOLLOW_UP:
        yield Caveat(
            f"The fitted curve is carried far past its data. The projection is {multiple_of_follow_up:,.0f} times as "
            "long as the control arm's follow-up, so compare the families."
        )

    has_failed = ~findings.fits["converged"]
    failed = [FAMILIES[name] for name in findings.fits["family"][has_failed]]
    if failed:
        yield Caveat(f"Some families did not converge. These are left out: {listed(failed)}.", gravity=Gravity.MINOR)


def _about_separate_arms(inputs: ProjectionInputs, trial: Trial) -> Iterator[Caveat]:
    is_past_trial = inputs.horizon is None or inputs.horizon > trial.longest_horizon(0)
    if inputs.scenario != "C":
        yield Caveat(
            f"The treated arm's own curve is not projected. In scenario {inputs.scenario} treatment ends with "
            "follow-up, so both arms go on at the control arm's hazard."
        )
    elif inputs.treatment_years is None and is_past_trial:
        yield Caveat(
            "The arms keep their own curves throughout. Their hazards may go on parting, or cross, long after the "
            "trial. Limit how long the effect lasts to see how much rests on that."
        )


def about_people(inputs: ProjectionInputs, trial: Trial, findings: Findings) -> Iterator[Caveat]:
    """Yield the caveats on the participants.

    Each arm is projected from its own survivors, so these hold whatever the scenario or the hazard ratio.
    """
    _, low, high = trial.death_rate_ratio()
    if low <= 1 <= high and not trial.is_synthetic:
        event = inputs.endpoint_words.event
        text = f"A gain or a loss may be chance. The 95% interval of the trial's ratio of {event} rates includes 1."
        if findings.cox:
            text += f" Cox's ratio is {ratio_text(findings.cox)}."
        yield Caveat(text)

    treated_age = float(trial.arms[TREATED].age.mean())
    control_age = float(trial.arms[CONTROL].age.mean())
    if abs(treated_age - control_age) >= _NOTABLE_AGE_DIFFERENCE_YEARS:
        text = (
            f"Part of the result is due to age. The treated were {treated_age:.1f} at entry on average, and the "
            f"controls {control_age:.1f}, and the projection does not adjust for that."
        )
        yield Caveat(text, gravity=Gravity.MINOR if inputs.background == "fitted" else Gravity.USUAL)

    given = _given_for_everyone(inputs)
    if findings.assumed:
        assumptions = ", and ".join(given[name] for name in findings.assumed)
        yield Caveat(f"They are assumed to be {assumptions}.", gravity=Gravity.MINOR)
    unused = [name for name in given if name not in findings.assumed]
    if unused:
        yield Caveat(f"Everyone's {listed(unused)} went unused. The trial gives each participant's own.")


def _given_for_everyone(inputs: ProjectionInputs) -> dict[str, str]:
    """Return the "age" and the "sex" that the inputs give everyone, in words. One that they do not give is left out."""
    given = {}
    if inputs.everyone_age is not None:
        given["age"] = f"all {inputs.everyone_age:g} at entry"
    if inputs.everyone_sex in _SEXES:
        given["sex"] = _SEXES[inputs.everyone_sex]
    return given


def about_columns(inputs: ProjectionInputs, trial: Trial) -> Iterator[Caveat]:
    """Yield the caveats on columns that this run would use, and that the trial lacks."""
    known = trial.arms[TREATED].terms
    source = "The rebuilt trial" if trial.is_rebuilt else "The file"

    missing_terms = [name for name in TERMS if name not in known]
    if missing_terms and (inputs.background == "reach" or inputs.experiment):
        yield Caveat(f"{source} lacks these REACH terms, which count as 0 (beds as 1): {listed(missing_terms)}.")

    missing_events = [label.lower() for name, label in EVENTS.items() if name not in known]
    if missing_events and (inputs.scenario != "A" or inputs.experiment):
        text = f"{source} lacks {listed(missing_events)}, so no one's risk is raised by those events."
        yield Caveat(text, gravity=Gravity.MINOR)
