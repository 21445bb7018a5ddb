"""The person's details and the sources, as the handout and the summary give them."""

from core.base.phrases import in_a_row, number, percentage, with_a_capital
from core.frame.measure import Measure
from core.frame.specs import Number
from core.models.consultation import patient_words as words
from core.models.consultation.inputs import DIABETES_VALUES, MEASUREMENTS, ConsultationInputs
from core.models.consultation.options import smoking
from core.models.consultation.plan import Plan
from core.models.consultation.scores import score2
from core.models.consultation.statins import STATIN_NAMES
from core.models.gain import record


def per_cent(risk: float) -> str:
    """A ten-year risk to one decimal, which is never rounded to all or none."""
    if risk < 0.0005:
        return words.UNDER.format(share=percentage(0.001, places=1))
    if risk > 0.99:
        return words.OVER.format(share=percentage(0.99))
    return percentage(risk, places=1)


def about(plan: Plan) -> dict[str, str]:
    """The inputs under their labels, with what was assumed marked as such."""
    chosen = [option.name for option in plan.chosen]
    return {
        words.PERSON: _person(plan.inputs),
        words.MEASUREMENTS: _measurements(plan.inputs),
        words.TAKES_NOW: _tablets_now(plan.inputs),
        words.RISK_SCORE: _risk(plan),
        words.OPTIONS: in_a_row(chosen, "; ") if chosen else words.NONE_CHOSEN,
    }


def sources(plan: Plan) -> list[str]:
    """A citation for the score, the death rates, and each option whose effect or harms are shown."""
    inputs = plan.inputs
    lines = []
    estimate = inputs.scoring.estimate
    if inputs.ten_year_risk:
        lines.append(f"Risk: {plan.score_name}, as entered.")
    elif estimate and plan.score_name:
        lines.append(f"Risk: {estimate.name}, {estimate.source}.")
    if plan.untreated:
        model = next(iter(score2.equations_for(inputs.patient)))
        lines.append(f"Life gained: {score2.NAMES[model]}, {score2.SOURCES[model]}; {record.SOURCE}.")
        lines.append(inputs.table_used.credit)
    elif estimate and inputs.ten_year_risk:
        lines.append(f"Time free of an event: {estimate.name}, {estimate.source}.")
    for option in plan.chosen:
        lines.append(f"{option.source}.")
        harm_sources = dict.fromkeys(harm.source for harm in option.harms if harm.source)
        if harm_sources:
            lines.append(f"Harms: {'; '.join(harm_sources)}.")
    if inputs.smoker == "yes" and not inputs.stop_smoking:
        lines.append(f"{smoking.SOURCE}.")
    return lines


def _person(inputs: ConsultationInputs) -> str:
    person = inputs.patient
    facts = [words.SEX_AND_AGE[person.sex].format(age=person.age)]
    facts.append(words.SMOKER if person.smokes else words.NON_SMOKER)
    facts += [words.DISEASES[kind] for kind in person.diseases] or [words.NO_DISEASE]
    if person.has_heart_failure:
        facts.append(words.HEART_FAILURE)
    if person.has_atrial_fibrillation:
        facts.append(words.HAS_ATRIAL_FIBRILLATION)
    facts.append(words.DIABETES if person.has_diabetes else words.NO_DIABETES)
    if inputs.other_risk > 1:
        facts.append(words.OTHER_RISK.format(multiple=number(inputs.other_risk, places=2)))
    return in_a_row(facts, ", ")


def _measurements(inputs: ConsultationInputs) -> str:
    """Every value that was typed or is used."""
    used = inputs.values_used
    facts = []
    for name in (*MEASUREMENTS, "ldl", *DIABETES_VALUES):
        is_typed = getattr(inputs, name) is not None
        if name == "ldl":
            sentence = words.VALUE if is_typed else words.ESTIMATED_VALUE
        elif name in used:
            sentence = words.VALUE if is_typed else words.ASSUMED_VALUE
        elif is_typed:
            # An eGFR decides an alert even where no score reads it, and a caution then says so.
            sentence = words.VALUE if name == "egfr" else words.UNUSED_VALUE
        else:
            continue
        facts.append(sentence.format(name=words.VALUE_NAMES[name], value=_value(inputs, name)))
    return with_a_capital(in_a_row(facts, "; "))


def _value(inputs: ConsultationInputs, name: str) -> str:
    value = round(inputs.ldl_used, 2) if name == "ldl" else getattr(inputs.patient, name)
    spec = inputs.specs()[name]
    assert isinstance(spec, Number)
    if isinstance(spec, Measure):
        first, second = (_with_unit(*reading) for reading in spec.in_both_units(value, inputs.typed_unit(spec)))
        return words.IN_TWO_UNITS.format(first=first, second=second)
    return _with_unit(value, spec.unit) if spec.unit in words.UNITS else number(value)


def _with_unit(value: float, unit: str) -> str:
    return words.UNITS[unit].format(number=number(value, places=2))


def _tablets_now(inputs: ConsultationInputs) -> str:
    tablets = []
    if inputs.taking_statin:
        tablets.append(STATIN_NAMES[inputs.taking_statin])
    if inputs.taking_ezetimibe:
        tablets.append(words.EZETIMIBE)
    if inputs.taking_pressure_drugs:
        tablets.append(words.PRESSURE_TABLETS.format(inputs.taking_pressure_drugs))
    return with_a_capital(in_a_row(tablets, "; ")) if tablets else words.NO_TABLETS


def _risk(plan: Plan) -> str:
    if plan.ten_year_risk is None:
        return words.NO_SCORE
    inputs = plan.inputs
    is_borrowed = inputs.scoring.is_borrowed and not inputs.ten_year_risk
    sentence = words.RISK_BY_BORROWED_SCORE if is_borrowed else words.RISK_BY_SCORE
    by_score = sentence.format(risk=per_cent(plan.stated_risk or plan.ten_year_risk), score=plan.score_name)
    if plan.allows_for_other_illness:
        return words.RISK_WITH_OTHER_ILLNESS.format(by_score=by_score, risk=per_cent(plan.ten_year_risk))
    return by_score
