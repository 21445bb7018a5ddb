"""The result in the clinician's words, its caveats, and a note for the record."""

from datetime import date

from core.base.about import NAME, VERSION
from core.base.words import DAYS_A_YEAR, duration, listed, long_date
from core.frame.results import Answer, Caveat, Gravity
from core.frame.table_caveats import table_caveats
from core.models.consultation import evidence, score
from core.models.consultation.inputs import DIABETES_VALUES, MEASUREMENTS, ConsultationInputs
from core.models.consultation.plan import Effect, Plan
from core.models.gain import record, treatments
from core.models.gain.wording import range_in_words

NOT_FOR = "Not for people with cardiovascular disease."
_SHORT_NAMES = {"systolic": "systolic", "cholesterol": "cholesterol", "hdl": "HDL"}
_DIABETES_NAMES = {"hba1c": "HbA1c", "egfr": "eGFR", "diagnosis_age": "age at diagnosis"}
UNCERTAIN_OVER, LOW_PRESSURE = 75, 120


def per_cent(risk: float) -> str:
    return "under 0.1%" if risk < 0.0005 else "over 99%" if risk > 0.99 else f"{risk:.1%}".replace(".0%", "%")


def gain_range(effect: Effect) -> str:
    is_narrow = duration(effect.mean_gain_low_days) == duration(effect.mean_gain_high_days)
    return "" if is_narrow else range_in_words(effect.mean_gain_low_days, effect.mean_gain_high_days)


def is_unsure(effect: Effect) -> bool:
    """Whether its range runs from no gain, or a loss, to a gain."""
    return effect.mean_gain_low_days <= 0 < effect.mean_gain_high_days


def answer(plan: Plan) -> Answer:
    inputs, together = plan.inputs, plan.together
    what = "these options" if len(plan.chosen) > 1 else "this option"
    gain = duration(together.mean_gain_days) if together.mean_gain_days > 0 else "none"
    gained = f" Life gained: {gain} on average." * bool(plan.chosen)
    if is_unsure(together):
        gained = f" It may not add life: from {gain_range(together)}."
    if plan.ten_year_risk is None or together.ten_year_risk is None:
        lead, (detail, remedy) = f"No ten-year risk yet.{gained}", _what_would_give_one(plan)
    else:
        treated = f", or {per_cent(together.ten_year_risk)} with {what}" * (together.event_ratio < 1)
        lead, remedy = f"Ten-year risk {per_cent(plan.ten_year_risk)}{treated}.{gained}", None
        region = "" if inputs.ten_year_risk else f", {inputs.region_used.replace('-', ' ')}-risk region"
        detail = f"Of a heart attack or stroke, fatal or not ({plan.score_name}{region})."
    if not plan.chosen:
        detail += " No option is chosen."
    elif is_unsure(together):
        detail += f" At the best estimate, the life gained is {gain}."
    elif limits := gain_range(together):
        detail += f" The gain is plausibly {limits}."
    small_print = (
        "SCORE2 counts heart attacks, strokes and all cardiovascular deaths. The life gained joins it to the "
        "lifespan-gain model. That joining is ours, and has not been clinically validated. Ranges come from the limits "
        f"of the ratios for death alone. {NOT_FOR}"
    )
    return Answer(lead, detail, small_print, remedy)


def _what_would_give_one(plan: Plan) -> tuple[str, str]:
    """In words, and the input to go to."""
    if not plan.inputs.region_used:
        return (
            f"SCORE2 does not cover {plan.inputs.place.name}: type your own score, or choose a region.",
            "ten_year_risk",
        )
    return f"Give {listed([_DIABETES_NAMES[name] for name in plan.lacking])}, or type your own score.", plan.lacking[0]


def measurement(inputs: ConsultationInputs, name: str) -> str:
    return f"{_SHORT_NAMES[name]} {inputs.specs()[name].describe(inputs.measured[name])}"


def _unused(plan: Plan) -> list[str]:
    return [name for name in DIABETES_VALUES if getattr(plan.inputs, name) and plan.model != "score2_diabetes"]


def caveats(plan: Plan) -> tuple[Caveat, ...]:
    inputs, (sex, age), found = plan.inputs, plan.inputs.person, []
    if inputs.ten_year_risk and inputs.ten_year_risk < 0.01:
        text = f"The typed score is {100 * inputs.ten_year_risk:g} in 100. Was it meant to be 100 times that?"
        found.append(Caveat(text, gravity=Gravity.GRAVE))
    if inputs.assumed:
        text = f"Assumed, as the average person's: {listed([measurement(inputs, name) for name in inputs.assumed])}."
        found.append(Caveat(text, gravity=Gravity.GRAVE))
    if unused := _unused(plan):
        text = f"The answer does not use {listed([_DIABETES_NAMES[name] for name in unused])}."
        why = f"{score.NAMES['score2_op']} counts only the diabetes itself."
        why = why if age >= score.OLDER_FROM else "SCORE2-Diabetes needs all three values."
        found.append(Caveat(f"{text} {why}", gravity=Gravity.GRAVE))
    if inputs.ten_year_risk:
        found.append(Caveat("The typed score does not change the life gained. That follows from the measurements."))
    if age > UNCERTAIN_OVER:
        gravity = Gravity.USUAL if inputs.statin else Gravity.MINOR
        found.append(Caveat(f"A statin's benefit is uncertain over {UNCERTAIN_OVER}.", gravity=gravity))
    if (pressure := pressure_treated(inputs)) < LOW_PRESSURE:
        text = f"Pressure would fall under {LOW_PRESSURE}, to {pressure:.0f} mmHg. The benefit there is uncertain."
        if not inputs.pressure_drugs:
            text = f"With a tablet, {text[0].lower()}{text[1:]}"
        found.append(Caveat(text, gravity=Gravity.GRAVE if inputs.pressure_drugs else Gravity.USUAL))
    if inputs.diabetes == "yes":
        found.append(Caveat("Diabetes also raises other deaths. That is left out, so the life gained is overstated."))
    if inputs.treatment:
        found.append(Caveat("Your own treatment's effect on events is unknown. It counts as none."))
    day = DAYS_A_YEAR * (inputs.mortality.last_age + 1)
    outliving = float(plan.together.life.survival[day]) if day < len(plan.untreated.risk) else 0
    return (
        *found,
        Caveat("The gains assume that tablets are taken for life.", gravity=Gravity.MINOR),
        Caveat("The death rates include people who already have cardiovascular disease.", gravity=Gravity.MINOR),
        *table_caveats(inputs.table_used, sex, outliving, by_cause=True),
    )


def pressure_treated(inputs: ConsultationInputs) -> float:
    return evidence.pressure_after(inputs.measured["systolic"], inputs.pressure_drugs or 1)


def about(plan: Plan) -> dict[str, str]:
    """The inputs, with what was assumed marked as such."""
    inputs, specs = plan.inputs, plan.inputs.specs()
    diabetes = [
        f"{_DIABETES_NAMES[name]} {specs[name].describe(value)}{' (not used)' * (name in _unused(plan))}"
        for name in DIABETES_VALUES
        if (value := getattr(inputs, name))
    ]
    person = [
        f"{specs['sex'].describe(inputs.sex)}, aged {inputs.age}",
        "smoker" if inputs.smoker == "yes" else "non-smoker",
        "type 2 diabetes" if inputs.diabetes == "yes" else "no diabetes",
        *diabetes,
    ]
    measured = [measurement(inputs, name) + ", assumed" * (name in inputs.assumed) for name in MEASUREMENTS]
    ldl = f"LDL {specs['ldl'].describe(round(inputs.ldl_used, 2))}{', estimated' * (inputs.ldl is None)}"
    risk = "None" if plan.ten_year_risk is None else f"{per_cent(plan.ten_year_risk)} in ten years ({plan.score_name})"
    return {
        "Person": ", ".join(person),
        "Measurements": "; ".join([*measured, ldl]).replace("systolic", "Systolic pressure"),
        "Risk score": risk,
        "Options": "; ".join(option.name for option in plan.chosen) or "None chosen",
    }


def sources(plan: Plan) -> list[str]:
    inputs = plan.inputs
    keys = {option.key for option in plan.chosen} | ({"smoking"} if inputs.smoker == "yes" else set())
    scored = f"{score.NAMES[plan.model]}, {evidence.SCORE_SOURCES[plan.model]}"
    return [
        f"Risk: {plan.score_name}, as entered. Life gained: {scored}; {record.SOURCE}."
        if inputs.ten_year_risk
        else f"Risk: {scored}. Life gained: {record.SOURCE}.",
        inputs.table_used.credit,
        *(f"{text}." for key, text in evidence.SOURCES.items() if key in keys),
        *(f"{row['name']}. {treatments.evidence(row)}" for row in inputs.treatment),
    ]


def summary(plan: Plan, day: date) -> str:
    """A few lines of plain text for the patient's record."""
    said = answer(plan)

    def alone(key: str) -> str:
        effect = plan.alone[key]
        risk = "" if effect.ten_year_risk is None or key == "treatment" else f"risk {per_cent(effect.ten_year_risk)}, "
        return f"{risk}life gained {duration(effect.mean_gain_days)}"

    harms = [f"{harm.short_name} {harm.more_per_1000:g}" for option in plan.chosen for harm in option.harms]
    return record.plain_text(
        [
            f"{NAME} {VERSION} estimate, {long_date(day)}, from the table {plan.inputs.table_used.label}. "
            "Not a validated medical device.",
            *(f"{label}: {text}." for label, text in about(plan).items()),
            f"{said.lead} {said.detail}",
            "Each option alone: " + "; ".join(f"{option.name}: {alone(option.key)}" for option in plan.options) + ".",
            *[f"Harms, more per 1,000 in 3 to 5 years: {', '.join(harms)}."] * bool(harms),
            " ".join(caveat.text for caveat in caveats(plan) if caveat.gravity > Gravity.MINOR),
        ]
    ).strip()
