"""What each option is for this person: its name, its ratios and its harms."""

from dataclasses import dataclass

from core.base.words import count, listed
from core.models.consultation import evidence
from core.models.consultation.evidence import Harm, Ratios
from core.models.consultation.inputs import ConsultationInputs
from core.models.gain import treatments

_TABLETS = {1: "a blood pressure tablet", 2: "two blood pressure tablets", 3: "three blood pressure tablets"}


@dataclass(frozen=True)
class Option:
    key: str
    name: str
    """As a clinician says it."""
    plain_name: str
    """As a patient says it, within a sentence."""
    chosen: bool
    ratios: Ratios
    harms: tuple[Harm, ...] = ()
    has_unknown_harms: bool = False


def options(inputs: ConsultationInputs, smoking_event_ratio: float) -> list[Option]:
    """One that is not chosen is still worked out, as atorvastatin 20 mg or one tablet."""
    found = [_cholesterol(inputs), _pressure(inputs)]
    if inputs.smoker == "yes":
        found.append(
            Option("smoking", "Stop smoking", "stopping smoking", inputs.stop_smoking, Ratios(smoking_event_ratio))
        )
    if own := inputs.treatment:
        name = listed([row["name"] for row in own])
        ratios = Ratios(1, *(1 - treatments.reduction(own, column) for column in ("hazard_ratio", "high", "low")))
        found.append(Option("treatment", name, name, True, ratios, has_unknown_harms=True))
    return found


def _cholesterol(inputs: ConsultationInputs) -> Option:
    chosen = bool(inputs.statin or inputs.ezetimibe)
    statin = inputs.statin if chosen else evidence.USUAL_STATIN
    left = (1 - evidence.STATIN_FALLS.get(statin or "", 0)) * (1 - evidence.EZETIMIBE_FALL * inputs.ezetimibe)
    dose = evidence.STATINS.get(statin or "", "")
    harms = (harm for harm in evidence.STATIN_HARMS if harm != evidence.NEW_DIABETES or inputs.diabetes == "no")
    return Option(
        "cholesterol",
        f"{dose} + ezetimibe" if dose and inputs.ezetimibe else dose or "Ezetimibe",
        ("a statin with ezetimibe" if inputs.ezetimibe else "a statin") if dose else "a cholesterol tablet (ezetimibe)",
        chosen,
        evidence.PER_MMOL_OF_LDL.to_the(inputs.ldl_used * (1 - left)),
        tuple(harms) if dose else (),
        inputs.ezetimibe,
    )


def _pressure(inputs: ConsultationInputs) -> Option:
    tablets, systolic = inputs.pressure_drugs or 1, inputs.measured["systolic"]
    ratios = evidence.PER_5_MMHG.to_the((systolic - evidence.pressure_after(systolic, tablets)) / 5)
    name = count(tablets, "pressure tablet")
    return Option("pressure", name, _TABLETS[tablets], inputs.pressure_drugs > 0, ratios, evidence.PRESSURE_HARMS)
