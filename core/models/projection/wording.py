"""The result in sentences, and the caveats that go with it."""

from core.base.words import count, listed, signed
from core.frame.results import Answer, Caveat, Gravity
from core.frame.table_caveats import table_caveats
from core.models.projection.inputs import ProjectionInputs
from core.models.projection.simulation import Effect, with_compliance
from core.models.projection.trial.participants import EVENTS, Trial
from core.models.projection.trial.reach import TERMS

Summary = dict[str, float | None]

_SCENARIOS = {
    "A": "both arms go on at background risk",
    "B": "events in the trial raise later risk",
    "C": "treatment continues",
}
_ORIGINS = {
    "given": "as given",
    "trial": "the trial's own ratio of death rates",
    "COMPASS death": "COMPASS's for death from any cause",
    "COMPASS primary": "COMPASS's for CVD death, stroke or infarction",
}
_FITS = (0.5, 2)
_UNEVEN_YEARS = 1


def days(value: float | None) -> str:
    return "–" if value is None else signed(value, 0 if abs(value) >= 9.95 else 1)


def answer(inputs: ProjectionInputs, trial: Trial, effect: Effect, summary: Summary) -> Answer:
    gain, horizon = (
        summary["gain_days"] or 0,
        count(round(summary["horizon_years"] or 0, 1) or summary["horizon_years"] or 0, "year"),
    )
    where = f"In the {trial.name}" if trial.is_synthetic else f"In {trial.name}"
    is_limited = inputs.scenario == "C" and inputs.treatment_years is not None
    lasts = f" for {count(inputs.treatment_years or 0, 'year')}" * is_limited
    when = (
        f"if {_SCENARIOS[inputs.scenario]}{lasts} (scenario {inputs.scenario})"
        if inputs.years
        else "in the trial alone"
    )
    lead = (
        f"{where}, treated people {'gain' if gain >= 0 else 'lose'} {days(abs(gain))} days of life "
        f"over {horizon}, {when}."
    )

    details = []
    if summary["gain_low_days"] is not None:
        how = (
            f"from {inputs.resamples:,} resamples"
            if inputs.years
            else f"p = {summary['p']:.3g}"
            if summary["p"] is not None
            else "no deaths"
        )
        details.append(
            f"95% confidence interval: {days(summary['gain_low_days'])} to "
            f"{days(summary['gain_high_days'])} days ({how})."
        )
    if (sd := summary["gain_sd_days"]) is not None:
        details.append(
            f"Simulations spread from {days(gain - 1.96 * sd)} to {days(gain + 1.96 * sd)} days, which is not a "
            "confidence interval."
        )
    if inputs.years and inputs.scenario == "C":
        details.append(_effect(inputs, effect))
    small_print = "The gain is the difference in restricted mean survival, and depends on that horizon."
    if trial.is_synthetic:
        small_print += " The participants are synthetic: random numbers with COMPASS's published totals."
    else:
        treated, control = (f"{len(arm):,} ({count(arm.deaths, 'death')})" for arm in trial.arms)
        ratio, low, high = trial.death_rate_ratio()
        small_print += (
            f" Treated: {treated}; control: {control}; ratio of death rates {ratio:.2f} ({low:.2f} to {high:.2f})."
        )
    return Answer(lead, " ".join(details), small_print)


def _effect(inputs: ProjectionInputs, effect: Effect) -> str:
    limits = f" ({effect.low:.2f} to {effect.high:.2f})" if effect.low == effect.low else ""
    complied = f"; with that compliance, {with_compliance(inputs, effect.ratio):.2f}" * (inputs.compliance != 1)
    moves = " Each resample moves it with its own death rates." * bool(inputs.resamples and not inputs.hazard_ratio_low)
    ratio = f"{effect.ratio:g}" if effect.origin == "given" else f"{effect.ratio:.2f}"
    return f"Hazard ratio {ratio}{limits}, {_ORIGINS[effect.origin]}{complied}.{moves}"


def caveats(
    inputs: ProjectionInputs, trial: Trial, effect: Effect, fit: float | None, outliving: float
) -> tuple[Caveat, ...]:
    found = []
    if inputs.years and (fit is None or not _FITS[0] <= fit <= _FITS[1]):
        said = (
            "The background predicts no deaths at all"
            if fit is None
            else f"The control arm died {fit:.3g} times as fast as the background predicts"
        )
        said += f" with its ratio of {inputs.background_ratio:g}" * (inputs.background_ratio != 1)
        offer = "" if fit is None else f" A background ratio of {suggested_ratio(inputs, fit):g} would match them."
        text = f"This projection does not fit these people. {said}.{offer}"
        found.append(Caveat(text, "background" if offer else None, Gravity.GRAVE))
    if inputs.years and not trial.is_synthetic:
        found += _doubts_about(trial)
    if inputs.compass_ratio != "death" and not effect.origin.startswith("COMPASS"):
        found.append(Caveat(f"COMPASS's ratio was not used. The hazard ratio is {_ORIGINS[effect.origin]}."))
    if said := left_out(trial):
        found.append(Caveat(said))
    if inputs.years:
        known = trial.arms[0].terms
        if (inputs.background == "reach" or inputs.experiment) and (
            missing := [name for name in TERMS if name not in known]
        ):
            found.append(Caveat(f"The file lacks these REACH terms, which count as 0 (beds as 1): {listed(missing)}."))
        if (inputs.scenario != "A" or inputs.experiment) and (absent := [name for name in EVENTS if name not in known]):
            found.append(Caveat(f"The file lacks {listed(absent)}, so no one's risk is raised by those events."))
        found += table_caveats(inputs.table, "male", outliving)
    return tuple(found)


def _doubts_about(trial: Trial) -> list[Caveat]:
    """Each arm is projected from its own survivors, so these hold whatever the scenario or the hazard ratio."""
    found = []
    _, low, high = trial.death_rate_ratio()
    if low <= 1 <= high:
        text = "A gain or a loss may be chance. The 95% interval of the trial's ratio of death rates includes 1."
        found.append(Caveat(text))
    treated, control = (float(arm.age.mean()) for arm in trial.arms)
    if abs(treated - control) >= _UNEVEN_YEARS:
        text = (
            f"Part of the result is due to age. The treated were {treated:.1f} at entry on average, and the controls "
            f"{control:.1f}, and the projection does not adjust for that."
        )
        found.append(Caveat(text))
    return found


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


def suggested_ratio(inputs: ProjectionInputs, fit: float) -> float:
    return min(max(float(f"{fit * inputs.background_ratio:.3g}"), 0.001), 1000)
