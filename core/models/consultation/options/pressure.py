"""Adding or stopping blood pressure tablets."""

from core.base.phrases import Counted, message
from core.frame.results import Gravity
from core.models.consultation import patient_words as words
from core.models.consultation.inputs import LOW_EGFR, ConsultationInputs
from core.models.consultation.options.option import Caution, Harm, Option, Ratios

PER_5_MMHG = Ratios(event=0.90, death=0.95, death_weak=0.99, death_strong=0.92)
SOURCE = (
    "Blood pressure: BPLTTC, Lancet 2021;397:1625; Law et al., BMJ 2003;326:1427; Albasri et al., BMJ 2021;372:n189"
)
_FRAILTY_SOURCE = "Sheppard et al., PLoS Med 2023;20:e1004223"
LOW_PRESSURE = 120
"""No trial shows a benefit from a fall below this."""
HIGH_PRESSURE = 160
"""From this, guidelines treat whatever the score."""

_SPRINT = "SPRINT, N Engl J Med 2015;373:2103"
PRESSURE_HARMS = (
    Harm(message("Kidney injury"), "kidney injury", 41 - 25, 3.3, _SPRINT),
    Harm(message("Very low blood pressure"), "low pressure", 24 - 14, 3.3, _SPRINT),
    Harm(message("Fainting"), "fainting", 23 - 17, 3.3, _SPRINT),
)
# SPRINT treated older people to a low target, so its counts are given only to people like them.
_SPRINT_FROM_AGE = 65
_SPRINT_UNDER_PRESSURE = 130
_FRAIL_FROM_AGE = 80

_RELATIVE_HARMS = "On tablets, fainting is 1.3, low pressure 2.0 and kidney injury 1.2 times as likely."
_HEART_FAILURE = "Heart failure prevented is not counted."

_MORE_TABLETS = Counted(
    "{count} more pressure tablet ({total} in all)", "{count} more pressure tablets ({total} in all)"
)
_FEWER_TABLETS = Counted("Stop {count} pressure tablet ({total} left)", "Stop {count} pressure tablets ({total} left)")
_PLAIN_NAMES_FIRST = {
    1: message("a blood pressure tablet"),
    2: message("two blood pressure tablets"),
    3: message("three blood pressure tablets"),
}
_PLAIN_NAMES_CHANGED = {
    1: message("one more blood pressure tablet"),
    2: message("two more blood pressure tablets"),
    3: message("three more blood pressure tablets"),
    -1: message("stopping one blood pressure tablet"),
    -2: message("stopping two blood pressure tablets"),
    -3: message("stopping three blood pressure tablets"),
}


def pressure_after(systolic: float, tablets: int) -> float:
    """The pressure with this many more tablets, or fewer if it is negative.

    Each in turn lowers it by 9.1 + 0.1 × (pressure − 154) mmHg (Law et al.), which is a tenth of its excess over 63.
    """
    return 63 + (systolic - 63) * 0.9**tablets


def declare(inputs: ConsultationInputs, smoking_event_ratio: float) -> Option:
    """The change that was chosen, or else one more tablet."""
    tablets = inputs.pressure_drugs or 1
    before = inputs.measured["systolic"]
    after = pressure_after(before, tablets)
    fall = max(before, LOW_PRESSURE) - max(after, LOW_PRESSURE)
    is_like_sprint = inputs.person[1] >= _SPRINT_FROM_AGE and tablets > 0 and after < _SPRINT_UNDER_PRESSURE
    is_frail = inputs.person[1] >= _FRAIL_FROM_AGE or inputs.other_risk > 1
    plain_names = _PLAIN_NAMES_CHANGED if inputs.taking_pressure_drugs else _PLAIN_NAMES_FIRST
    return Option(
        "pressure",
        _name(tablets, inputs.taking_pressure_drugs),
        plain_names[tablets],
        inputs.pressure_drugs != 0,
        PER_5_MMHG.to_the(fall / 5),
        PRESSURE_HARMS if is_like_sprint else (),
        source=f"{SOURCE}; {_FRAILTY_SOURCE}" if is_frail else SOURCE,
        change=f"{before:.0f} to {after:.0f} mmHg",
        harm_notes=(_RELATIVE_HARMS, _HEART_FAILURE),
        plain_harm_notes=_plain_harm_notes(tablets, after, is_frail),
        cautions=(*_about_other_uses(inputs, tablets), *_about_the_new_pressure(before, after)),
        stops_tablets=tablets < 0,
    )


def _name(tablets: int, taken: int) -> str:
    if not taken:
        return words.PRESSURE_TABLETS.format(tablets)
    sentence = _MORE_TABLETS if tablets > 0 else _FEWER_TABLETS
    return sentence.format(abs(tablets), total=taken + tablets)


def _plain_harm_notes(tablets: int, after: float, is_frail: bool) -> tuple[str, ...]:
    notes = [words.DIZZINESS]
    if tablets > 0 and after < LOW_PRESSURE:
        notes.append(words.FALLS_ARE_LIKELIER)
    else:
        notes.append(words.FALLS_ARE_UNCOMMON)
    if is_frail:
        notes.append(words.FALLS_WHEN_FRAIL)
    if tablets < 0:
        notes.append(words.FEWER_TABLETS)
    return tuple(notes)


def _about_other_uses(inputs: ConsultationInputs, tablets: int) -> tuple[Caution, ...]:
    person = inputs.patient
    if tablets < 0 and (person.diseases or person.has_diabetes or person.egfr < LOW_EGFR):
        text = "These tablets may also protect the heart or kidneys, which is not counted."
        return (Caution(text, words.TABLETS_PROTECT, Gravity.GRAVE),)
    return ()


def _about_the_new_pressure(before: float, after: float) -> tuple[Caution, ...]:
    pressure = round(after)
    if after < before and after < LOW_PRESSURE:
        text = f"Pressure would fall under {LOW_PRESSURE}, to {pressure} mmHg. No benefit is counted below that."
        return (Caution(text, words.PRESSURE_FALLS_LOW.format(pressure=pressure), Gravity.GRAVE),)
    if after > before and after >= HIGH_PRESSURE:
        text = f"Pressure would rise to {pressure} mmHg. From {HIGH_PRESSURE}, guidelines treat whatever the score."
        return (Caution(text, words.PRESSURE_RISES_HIGH.format(pressure=pressure), Gravity.GRAVE),)
    if after > before:
        text = f"Pressure would rise to about {pressure} mmHg."
        return (Caution(text, words.PRESSURE_RISES.format(pressure=pressure)),)
    return ()
