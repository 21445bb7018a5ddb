"""The caveats of a projection. `suitability.py` says what `observed_over_expected` is."""

import math
from collections.abc import Iterator

from core.base.words import count, listed
from core.frame.results import Caveat, Gravity
from core.models.projection.findings import Findings
from core.models.projection.inputs import FAMILIES, ProjectionInputs
from core.models.projection.simulation import CONTROL, TREATED
from core.models.projection.suitability import (
    LARGEST_LIFELONG_RATIO,
    SUITED_RANGE,
    Departure,
    is_outside_suited_range,
)
from core.models.projection.trial.participants import EVENTS, Trial
from core.models.projection.trial.reach import TERMS

_NOTABLE_AGE_DIFFERENCE_YEARS = 1
_FEWEST_DEATHS_FOR_FIT = 10
_LARGEST_MULTIPLE_OF_FOLLOW_UP = 10
# A suggested ratio must be one that the input accepts.
_SMALLEST_SUGGESTED_RATIO = 0.001
_LARGEST_SUGGESTED_RATIO = 1000
_USE_FITTED = "Use the fitted background, which follows the trial's own deaths."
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
        yield _projection_strays(inputs, findings.departure, observed_over_expected)


def _advice_to_match(inputs: ProjectionInputs, observed_over_expected: float) -> str:
    return f"A background ratio of {suggested_ratio(inputs, observed_over_expected):g} would match them."


def _table_overrules_fit(inputs: ProjectionInputs, observed_over_expected: float) -> Caveat:
    multiple = multiple_text(observed_over_expected)
    advice = _advice_to_match(inputs, observed_over_expected)
    text = (
        f"The life table overrules the fitted curve. The control arm died only {multiple} times as fast as the "
        f"table predicts, and no one is projected to do better than the table. {advice}"
    )
    return Caveat(text, "background_ratio", Gravity.GRAVE)


def _background_does_not_fit(inputs: ProjectionInputs, trial: Trial, observed_over_expected: float | None) -> Caveat:
    if observed_over_expected is None:
        reason = "The background predicts no deaths at all"
    else:
        multiple = multiple_text(observed_over_expected)
        reason = f"The control arm died {multiple} times as fast as the background predicts"
    if inputs.background_ratio != 1:
        reason += f" with its ratio of {inputs.background_ratio:g}"
    sentences = [f"This projection does not fit these people. {reason}."]

    remedy = remedy_for(inputs, trial, observed_over_expected)
    if remedy == "background":
        sentences.append(_USE_FITTED)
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
    return Caveat(f"{text} {_USE_FITTED}", "background", Gravity.GRAVE)


def _projection_strays(inputs: ProjectionInputs, departure: Departure, observed_over_expected: float | None) -> Caveat:
    text = (
        f"The projection strays from the trial's own curve. At {departure.years:.2g} years, "
        f"{departure.projected:.1%} of the {departure.arm} arm are alive in it, against {departure.observed:.1%} "
        "observed, which is outside that curve's band. Those who left follow-up early are projected at the "
        "background's risk, and that alone can make a gain."
    )
    has_excess_deaths = observed_over_expected is not None and observed_over_expected > 1
    remedy = "background" if has_excess_deaths and inputs.background != "fitted" else None
    return Caveat(text, remedy, Gravity.GRAVE)


def about_fits(inputs: ProjectionInputs, trial: Trial, findings: Findings) -> Iterator[Caveat]:
    """Yield the caveats on the fitted curves, or on a family that was named although nothing was fitted."""
    if findings.fits is None:
        if inputs.family != "best":
            yield Caveat("The family was not used. It applies only to the fitted background.", "background")
        return

    control = trial.arms[CONTROL]
    if control.deaths < _FEWEST_DEATHS_FOR_FIT:
        text = (
            f"The fitted curve rests on only {count(control.deaths, 'death')}. With fewer than ten in the control arm, "
            "its shape is largely chance."
        )
        yield Caveat(text, gravity=Gravity.GRAVE)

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


def about_people(inputs: ProjectionInputs, trial: Trial, findings: Findings) -> Iterator[Caveat]:
    """Yield the caveats on the participants.

    Each arm is projected from its own survivors, so these hold whatever the scenario or the hazard ratio.
    """
    _, low, high = trial.death_rate_ratio()
    if low <= 1 <= high and not trial.is_synthetic:
        text = "A gain or a loss may be chance. The 95% interval of the trial's ratio of death rates includes 1."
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
