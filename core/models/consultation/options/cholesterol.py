"""Starting, changing or stopping a statin, and adding ezetimibe."""

from dataclasses import dataclass

from core.base.phrases import message, with_a_capital
from core.frame.results import Gravity
from core.models.consultation import patient_words as words
from core.models.consultation.inputs import LOW_EGFR, SEVERE_EGFR, ConsultationInputs
from core.models.consultation.options.option import Caution, Harm, Option, Ratios
from core.models.consultation.statins import STATIN_FALLS, STATIN_NAMES, ldl_left

PER_MMOL_OF_LDL = Ratios(event=0.78, death=0.85, death_weak=0.95, death_strong=0.77)
SOURCE = "Cholesterol: CTT, Lancet 2010;376:1670 and 2012;380:581; Law et al., BMJ 2003;326:1423; PMID 17659159"
USUAL_STATIN = "atorvastatin-20"
UNCERTAIN_OVER = 75
_HIGH_DOSES = ("atorvastatin-40", "atorvastatin-80", "rosuvastatin-20", "rosuvastatin-40")

NEW_DIABETES = Harm(message("New diabetes"), "diabetes", 4, 4, "Sattar et al., Lancet 2010;375:735")
STATIN_HARMS = (
    Harm(message("Muscle pain or weakness"), "muscle pain", 271 - 266, 4.3, "CTT, Lancet 2022;400:832"),
    NEW_DIABETES,
    Harm(message("Serious muscle damage"), "muscle damage", 0.5, 5, "Collins et al., Lancet 2016;388:2532"),
)

# Each kind of step, with its name for the clinician and its name for the patient.
_NAMES = {
    "start": (message("{proposed}"), message("a statin")),
    "raise": (message("raise to {proposed}"), message("a stronger statin")),
    "lower": (message("lower to {proposed}"), message("a weaker statin")),
    "switch": (message("switch to {proposed}"), message("another statin of the same strength")),
    "stop": (message("stop {taken}"), message("stopping your statin")),
    "keep": (message("{proposed}, as now"), message("the same statin as now")),
}
_NAMES_WITH_EZETIMIBE = {
    "start": (message("{proposed} + ezetimibe"), message("a statin with ezetimibe")),
    "raise": (message("raise to {proposed} + ezetimibe"), message("a stronger statin with ezetimibe")),
    "lower": (message("lower to {proposed} + ezetimibe"), message("a weaker statin with ezetimibe")),
    "switch": (message("switch to {proposed} + ezetimibe"), message("another statin with ezetimibe")),
    "stop": (message("stop {taken}, add ezetimibe"), message("ezetimibe in place of your statin")),
    "keep": (message("add ezetimibe"), message("an extra cholesterol tablet (ezetimibe)")),
    "none": (words.EZETIMIBE, message("a cholesterol tablet (ezetimibe)")),
}


@dataclass(frozen=True)
class _Step:
    """From the statin that is taken to the one that is proposed."""

    taken: str | None
    proposed: str | None
    adds_ezetimibe: bool

    @property
    def kind(self) -> str:
        """Its key in `_NAMES`."""
        if self.taken is None:
            return "start" if self.proposed else "none"
        if self.proposed is None:
            return "stop"
        if self.proposed == self.taken:
            return "keep"
        if STATIN_FALLS[self.proposed] == STATIN_FALLS[self.taken]:
            return "switch"
        return "raise" if STATIN_FALLS[self.proposed] > STATIN_FALLS[self.taken] else "lower"


def declare(inputs: ConsultationInputs, smoking_event_ratio: float) -> Option | None:
    """The change that was chosen, or else the next step. There is none for someone who takes both tablets."""
    is_chosen = bool(inputs.statin or inputs.ezetimibe or inputs.stop_statin)
    step = _chosen_step(inputs) if is_chosen else _next_step(inputs)
    if step is None:
        return None
    left_now = ldl_left(step.taken, inputs.taking_ezetimibe)
    left_proposed = ldl_left(step.proposed, inputs.taking_ezetimibe or step.adds_ezetimibe)
    fall = inputs.ldl_used * (1 - left_proposed / left_now)
    name, plain_name = _names(step)
    ldl_now = inputs.describe_in_typed_unit("ldl", inputs.ldl_used)
    ldl_proposed = inputs.describe_in_typed_unit("ldl", inputs.ldl_used - fall)
    harm_notes, plain_harm_notes = _notes_on_harms(step, inputs)
    return Option(
        "cholesterol",
        name,
        plain_name,
        is_chosen,
        PER_MMOL_OF_LDL.to_the(fall),
        _harms(step, inputs),
        source=SOURCE,
        change=f"LDL {ldl_now.split()[0]} to {ldl_proposed}",
        harm_notes=harm_notes,
        plain_harm_notes=plain_harm_notes,
        has_unknown_harms=step.adds_ezetimibe,
        cautions=_cautions(step, inputs),
        stops_tablets=step.kind == "stop" and not step.adds_ezetimibe,
    )


def _chosen_step(inputs: ConsultationInputs) -> _Step:
    proposed = None if inputs.stop_statin else inputs.statin or inputs.taking_statin
    return _Step(inputs.taking_statin, proposed, inputs.ezetimibe)


def _next_step(inputs: ConsultationInputs) -> _Step | None:
    if inputs.taking_statin is None:
        return _Step(None, USUAL_STATIN, adds_ezetimibe=False)
    if not inputs.taking_ezetimibe:
        return _Step(inputs.taking_statin, inputs.taking_statin, adds_ezetimibe=True)
    return None


def _names(step: _Step) -> tuple[str, str]:
    """The step's name for the clinician, and its name for the patient."""
    names = _NAMES_WITH_EZETIMIBE if step.adds_ezetimibe else _NAMES
    name, plain_name = names[step.kind]
    taken = STATIN_NAMES.get(step.taken or "")
    proposed = STATIN_NAMES.get(step.proposed or "")
    return with_a_capital(name.format(taken=taken, proposed=proposed)), plain_name


def _harms(step: _Step, inputs: ConsultationInputs) -> tuple[Harm, ...]:
    """The trials compared a statin with none, so a change of dose has no counts."""
    possible = tuple(harm for harm in STATIN_HARMS if harm != NEW_DIABETES or inputs.diabetes == "no")
    if step.kind == "start":
        return possible
    if step.kind == "stop":
        return tuple(harm.avoided() for harm in possible)
    return ()


def _notes_on_harms(step: _Step, inputs: ConsultationInputs) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The sentences for the clinician, and those for the patient."""
    notes: list[str] = []
    plain_notes: list[str] = []
    starts_high = step.kind == "start" and step.proposed in _HIGH_DOSES
    if starts_high or step.kind in ("raise", "lower"):
        note = words.HIGH_DOSES_WITH_DIABETES if inputs.diabetes == "yes" else words.HIGH_DOSES
        notes.append(note)
        plain_notes.append(note)
    if step.adds_ezetimibe:
        notes.append("Ezetimibe's harms are not counted.")
        plain_notes.append(words.EZETIMIBE_NOT_COUNTED)
    return tuple(notes), tuple(plain_notes)


def _is_restricted_by_kidneys(statin: str | None, egfr: float) -> bool:
    if statin is None or not statin.startswith("rosuvastatin"):
        return False
    return egfr < SEVERE_EGFR or (statin == "rosuvastatin-40" and egfr < LOW_EGFR)


def _cautions(step: _Step, inputs: ConsultationInputs) -> tuple[Caution, ...]:
    cautions = []
    if inputs.person[1] > UNCERTAIN_OVER and not inputs.diseases:
        cautions.append(
            Caution(
                f"A statin's benefit is uncertain over {UNCERTAIN_OVER}.",
                words.STATIN_IN_OLD_AGE.format(age=UNCERTAIN_OVER),
            )
        )
    if _is_restricted_by_kidneys(step.proposed, inputs.patient.egfr):
        text = "Check the dose: rosuvastatin's label restricts it at this eGFR."
        cautions.append(Caution(text, words.DOSE_AND_KIDNEYS, Gravity.GRAVE))
    if inputs.lacks_treated_cholesterol:
        cautions.append(
            Caution(
                "The assumed cholesterol is high for someone on treatment, so the effect of a change is overstated.",
                words.CHOLESTEROL_NEEDED,
                Gravity.GRAVE,
            )
        )
    return tuple(cautions)
