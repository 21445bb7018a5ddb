"""What guidelines say of the people for whom a score is the wrong tool. Assumed values alone raise no alert."""

from core.base.phrases import all_of, in_a_row
from core.base.words import listed
from core.frame.results import Gravity
from core.models.consultation import patient_words as words
from core.models.consultation.inputs import LOW_EGFR, ConsultationInputs
from core.models.consultation.options.option import Caution
from core.models.consultation.options.pressure import HIGH_PRESSURE
from core.models.consultation.statins import ldl_left

HIGH_LDL = 4.9
HIGH_CHOLESTEROL = 7.5
VERY_HIGH_PRESSURE = 180
DIABETES_UP_TO_AGE = 75

_Reason = tuple[str, str]
"""Why guidelines treat, for the clinician and for the patient."""


def alert_keys(inputs: ConsultationInputs) -> list[str]:
    """The keys of the alerts that apply, as the JSON lists them."""
    keys = []
    if _has_high_ldl(inputs) or _has_high_total(inputs):
        keys.append("cholesterol")
    if inputs.systolic and inputs.systolic >= HIGH_PRESSURE:
        keys.append("pressure")
    if inputs.egfr and inputs.egfr < LOW_EGFR:
        keys.append("kidney")
    if inputs.diabetes == "yes" and inputs.person[1] <= DIABETES_UP_TO_AGE:
        keys.append("diabetes")
    if inputs.diseases:
        keys.append("disease")
    if inputs.atrial_fibrillation:
        keys.append("atrial-fibrillation")
    return keys


def alerts(inputs: ConsultationInputs) -> list[Caution]:
    """The alerts in words, with the most urgent first. Those about a statin make one sentence."""
    keys = alert_keys(inputs)
    is_frail = inputs.other_risk > 1
    found = []
    if "pressure" in keys:
        found += _about_pressure(inputs, is_frail)
    if is_frail:
        found += _about_judgement(inputs, keys)
    else:
        found += _about_a_statin(inputs, keys)
    if "cholesterol" in keys:
        text = "Look for an inherited cause of the cholesterol, whose risk these numbers understate."
        found.append(_alert(text, words.INHERITED_CHOLESTEROL))
    if "atrial-fibrillation" in keys:
        text = "Atrial fibrillation: assess anticoagulation, which is not counted here."
        found.append(_alert(text, words.ATRIAL_FIBRILLATION))
    return found


def _alert(for_clinician: str, for_patient: str) -> Caution:
    return Caution(for_clinician, for_patient, Gravity.ALERT)


def _untreated_ldl(inputs: ConsultationInputs) -> float:
    # Rounded, so that 7 − 1.3 − 0.8 counts as the 4.9 that it is.
    return round(inputs.ldl_used / ldl_left(inputs.taking_statin, inputs.taking_ezetimibe), 9)


def _has_high_ldl(inputs: ConsultationInputs) -> bool:
    is_measured = inputs.ldl is not None or inputs.cholesterol is not None
    return is_measured and _untreated_ldl(inputs) >= HIGH_LDL


def _has_high_total(inputs: ConsultationInputs) -> bool:
    return inputs.cholesterol is not None and inputs.cholesterol > HIGH_CHOLESTEROL


def _about_pressure(inputs: ConsultationInputs, is_frail: bool) -> list[Caution]:
    """For someone who is frail, only the advice to assess remains."""
    systolic = inputs.patient.systolic
    pressure = f"Pressure {systolic:.0f} mmHg"
    advice = "guidelines treat whatever the score, once it is confirmed"
    if systolic < VERY_HIGH_PRESSURE:
        return [] if is_frail else [_alert(f"{pressure}: {advice}.", words.PRESSURE_IS_HIGH)]
    if is_frail:
        return [_alert(f"{pressure}: assess promptly.", words.PRESSURE_IS_VERY_HIGH)]
    for_patient = in_a_row([words.PRESSURE_IS_VERY_HIGH, words.PRESSURE_IS_TREATED], " ")
    return [_alert(f"{pressure}: assess promptly; {advice}.", for_patient)]


def _reasons_for_a_statin(inputs: ConsultationInputs, keys: list[str]) -> list[_Reason]:
    reasons: list[_Reason] = []
    if "disease" in keys:
        reasons.append(("cardiovascular disease", words.REASON_DISEASE))
    if _has_high_ldl(inputs):
        ldl = inputs.describe_in_typed_unit("ldl", _untreated_ldl(inputs))
        if inputs.taking_statin or inputs.taking_ezetimibe:
            reasons.append((f"an untreated LDL of about {ldl}", words.REASON_CHOLESTEROL_UNTREATED))
        elif inputs.ldl is None:
            reasons.append((f"an LDL of about {ldl}", words.REASON_CHOLESTEROL))
        else:
            reasons.append((f"an LDL of {ldl}", words.REASON_CHOLESTEROL))
    if "kidney" in keys:
        reasons.append((f"an eGFR under {LOW_EGFR}", words.REASON_KIDNEY))
    if "diabetes" in keys:
        reasons.append(("diabetes", words.REASON_DIABETES))
    return reasons


def _in_words(reasons: list[_Reason]) -> _Reason:
    return listed([reason for reason, _ in reasons]), all_of([reason for _, reason in reasons])


def _about_a_statin(inputs: ConsultationInputs, keys: list[str]) -> list[Caution]:
    """One sentence, as strong as the strongest of its reasons."""
    reasons = _reasons_for_a_statin(inputs, keys)
    if not reasons:
        return []
    if "disease" in keys:
        advice = "a statin is standard"
        sentence = words.STATIN_IS_STANDARD
    elif "kidney" in keys or _has_high_ldl(inputs):
        advice = "guidelines offer a statin whatever the score"
        sentence = words.STATIN_IS_ADVISED
    else:
        advice = "many guidelines offer a statin whatever the score"
        sentence = words.STATIN_IS_OFTEN_ADVISED
    for_clinician, for_patient = _in_words(reasons)
    return [_alert(f"With {for_clinician}, {advice}.", sentence.format(reasons=for_patient))]


def _about_judgement(inputs: ConsultationInputs, keys: list[str]) -> list[Caution]:
    """It takes the place of all advice to treat, for someone who is frail or has other serious illness."""
    reasons = _reasons_for_a_statin(inputs, keys)
    if "pressure" in keys:
        reasons.append((f"a pressure of {inputs.patient.systolic:.0f} mmHg", words.REASON_PRESSURE))
    if not reasons:
        return []
    for_clinician, for_patient = _in_words(reasons)
    text = (
        f"With other serious illness or frailty, treatment for {for_clinician} calls for judgement. "
        "Stopping tablets can be reasonable."
    )
    found = [_alert(text, words.JUDGEMENT.format(reasons=for_patient))]
    if inputs.heart_failure:
        found.append(_alert("That does not apply to tablets for heart failure.", words.KEEP_HEART_FAILURE_TABLETS))
    return found
