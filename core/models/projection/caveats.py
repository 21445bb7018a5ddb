"""The caveats of a projection."""

from collections.abc import Iterator

from core.base.words import count, listed
from core.frame.results import Caveat, Gravity
from core.models.projection.findings import Findings
from core.models.projection.inputs import FAMILIES, ProjectionInputs
from core.models.projection.suitability import FITS, LARGEST_LIFELONG_RATIO, is_off
from core.models.projection.trial.participants import EVENTS, Trial
from core.models.projection.trial.reach import TERMS

_UNEVEN_YEARS = 1
_FEW_DEATHS = 10
_FAR_BEYOND = 10
_USE_FITTED = "Use the fitted background, which follows the trial's own deaths."
_SEXES = {"male": "all men", "female": "all women", "mixed": "half men and half women"}


def suggested_ratio(inputs: ProjectionInputs, fit: float) -> float:
    return min(max(float(f"{fit * inputs.background_ratio:.3g}"), 0.001), 1000)


def times(fit: float) -> str:
    return f"{fit:,.0f}" if fit >= 100 else f"{fit:.3g}"


def remedy_for(inputs: ProjectionInputs, trial: Trial, fit: float | None) -> str | None:
    """The input that mends a background that does not fit. A fitted one cannot help people who outlive its floor."""
    if not fit:
        return None
    needed = suggested_ratio(inputs, fit)
    is_matchable = needed <= (LARGEST_LIFELONG_RATIO if trial.is_synthetic else FITS[1])
    return "background_ratio" if is_matchable else "background"


def about_background(inputs: ProjectionInputs, trial: Trial, fit: float | None, findings: Findings) -> Iterator[Caveat]:
    is_fitted, remedy = inputs.background == "fitted", remedy_for(inputs, trial, fit)
    match = f"A background ratio of {suggested_ratio(inputs, fit or 1):g} would match them."
    if is_fitted and fit and fit < FITS[0]:
        text = (
            f"The life table overrules the fitted curve. The control arm died only {times(fit)} times as fast as the "
            f"table predicts, and no one is projected to do better than the table. {match}"
        )
        yield Caveat(text, "background_ratio", Gravity.GRAVE)
    elif not is_fitted and is_off(fit):
        said = (
            "The background predicts no deaths at all"
            if fit is None
            else f"The control arm died {times(fit)} times as fast as the background predicts"
        )
        said += f" with its ratio of {inputs.background_ratio:g}" * (inputs.background_ratio != 1)
        advice = {"background": _USE_FITTED, "background_ratio": match}.get(remedy or "", "")
        yield Caveat(f"This projection does not fit these people. {said}. {advice}".strip(), remedy, Gravity.GRAVE)
    if inputs.background_ratio > LARGEST_LIFELONG_RATIO:
        text = (
            f"A background ratio of {inputs.background_ratio:g} is unlikely to hold for life. It multiplies a risk "
            f"that goes on rising with age. {'Set it back to 1.' if is_fitted else _USE_FITTED}"
        )
        yield Caveat(text, None if is_fitted else "background", Gravity.GRAVE)
    if gap := findings.departure:
        text = (
            f"The projection strays from the trial's own curve. At {gap.years:.2g} years, {gap.projected:.1%} of the "
            f"{gap.arm} arm are alive in it, against {gap.observed:.1%} observed, which is outside that curve's band. "
            "Those who left follow-up early are projected at the background's risk, and that alone can make a gain."
        )
        yield Caveat(text, "background" if not is_fitted and fit and fit > 1 else None, Gravity.GRAVE)


def about_fits(inputs: ProjectionInputs, trial: Trial, findings: Findings) -> Iterator[Caveat]:
    if findings.fits is None:
        if inputs.family != "best":
            yield Caveat("The family was not used. It applies only to the fitted background.", "background")
        return
    control = trial.arms[1]
    if control.deaths < _FEW_DEATHS:
        text = (
            f"The fitted curve rests on only {count(control.deaths, 'death')}. With fewer than ten in the control arm, "
            "its shape is largely chance."
        )
        yield Caveat(text, None, Gravity.GRAVE)
    followed = float(control.years.max())
    if (reach := min(inputs.horizon or inputs.years, inputs.years) / followed) > _FAR_BEYOND:
        text = (
            f"The fitted curve is carried far past its data. The projection is {reach:,.0f} times as long as the "
            "control arm's follow-up, so compare the families."
        )
        yield Caveat(text)
    if failed := [FAMILIES[name] for name in findings.fits["family"][~findings.fits["converged"]]]:
        yield Caveat(f"Some families did not converge. These are left out: {listed(failed)}.", None, Gravity.MINOR)


def about_people(inputs: ProjectionInputs, trial: Trial, findings: Findings) -> Iterator[Caveat]:
    """Each arm is projected from its own survivors, so these hold whatever the scenario or the hazard ratio."""
    _, low, high = trial.death_rate_ratio()
    if low <= 1 <= high and not trial.is_synthetic:
        cox = f" Cox's ratio is {ratio_text(findings.cox)}." if findings.cox else ""
        text = "A gain or a loss may be chance. The 95% interval of the trial's ratio of death rates includes 1."
        yield Caveat(text + cox)
    treated, control = (float(arm.age.mean()) for arm in trial.arms)
    if abs(treated - control) >= _UNEVEN_YEARS:
        text = (
            f"Part of the result is due to age. The treated were {treated:.1f} at entry on average, and the controls "
            f"{control:.1f}, and the projection does not adjust for that."
        )
        yield Caveat(text, None, Gravity.MINOR if inputs.background == "fitted" else Gravity.USUAL)
    age = None if inputs.everyone_age is None else f"all {inputs.everyone_age:g} at entry"
    given = {"age": age, "sex": _SEXES.get(inputs.everyone_sex)}
    if findings.assumed:
        said = ", and ".join(str(given[name]) for name in findings.assumed)
        yield Caveat(f"They are assumed to be {said}.", None, Gravity.MINOR)
    if unused := [name for name, text in given.items() if text and name not in findings.assumed]:
        yield Caveat(f"Everyone's {listed(unused)} went unused. The trial gives each participant's own.")


def about_columns(inputs: ProjectionInputs, trial: Trial) -> Iterator[Caveat]:
    known = trial.arms[0].terms
    whose = "The rebuilt trial" if trial.is_rebuilt else "The file"
    if (inputs.background == "reach" or inputs.experiment) and (missing := [n for n in TERMS if n not in known]):
        yield Caveat(f"{whose} lacks these REACH terms, which count as 0 (beds as 1): {listed(missing)}.")
    if (inputs.scenario != "A" or inputs.experiment) and (absent := [name for name in EVENTS if name not in known]):
        events = listed([EVENTS[name].lower() for name in absent])
        text = f"{whose} lacks {events}, so no one's risk is raised by those events."
        yield Caveat(text, None, Gravity.MINOR)


def ratio_text(estimate: tuple[float, float, float]) -> str:
    ratio, low, high = estimate
    return f"{ratio:.2f} ({low:.2f} to {high:.2f})" if ratio == ratio else "undefined"
