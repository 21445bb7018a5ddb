"""What is said only when the inputs hold measurements or named treatments, which `first_release_inputs` declares.

Each list is empty for inputs that have neither.
"""

from core.base.number_text import quote
from core.base.words import listed
from core.frame.results import Caveat, Gravity
from core.models.gain import measurements, treatments
from core.models.gain.first_release_inputs import MEANT_FOR_AGES
from core.models.gain.inputs import GainInputs

_YOUNGEST, _OLDEST = MEANT_FOR_AGES
_SMOKING = {"yes": "smoker", "no": "non-smoker"}


def is_outside_ages(inputs: GainInputs) -> bool:
    """True when the risk comes from measurements, at an age for which their formula is not meant."""
    return inputs.is_measured and not _YOUNGEST <= inputs.start_age <= _OLDEST


def measurements_given(inputs: GainInputs) -> list[str]:
    """A phrase for each measurement that is given, such as "systolic blood pressure 150 mmHg"."""
    specs = inputs.specs()
    phrases = []
    if inputs.systolic:
        phrases.append(f"systolic blood pressure {specs['systolic'].describe(inputs.systolic)}")
    if inputs.cholesterol:
        phrases.append(f"total cholesterol {specs['cholesterol'].describe(inputs.cholesterol)}")
    if inputs.smoker:
        phrases.append(_SMOKING[inputs.smoker])
    return phrases


def average_person(inputs: GainInputs) -> str:
    """The measurements of the person whose risk is the table's: "135 mmHg, 5.5 mmol/L and 20% smokers"."""
    smokers = inputs.specs()["average_smokers"].describe(inputs.average_smokers)
    return f"{inputs.average_systolic:g} mmHg, {inputs.average_cholesterol:.3g} mmol/L and {smokers} smokers"


def sources(inputs: GainInputs) -> list[str]:
    """A line on where the risk from measurements comes from, and one on each named treatment's ratio."""
    lines = []
    if inputs.is_measured:
        lines.append(f"Risk: {measurements.SOURCE}, taking {average_person(inputs)} as average.")
    for row in inputs.treatment:
        lines.append(f"{row['name']}. {treatments.evidence(row)}")
    if inputs.treatment:
        lines.append("Each ratio is applied here to all cardiovascular deaths.")
    return lines


def small_print(inputs: GainInputs) -> list[str]:
    """What a risk from measurements adds to the answer's small print."""
    if not inputs.is_measured:
        return []
    return ["The risk is a rough guide, for people without cardiovascular disease or diabetes."]


def caveats(inputs: GainInputs) -> list[Caveat]:
    """The clinician's warnings about the measurements and the named treatments."""
    found = []
    if is_outside_ages(inputs):
        found.append(Caveat(f"Risk from measurements is meant for ages {_YOUNGEST} to {_OLDEST}."))
    if inputs.smoker == "yes":
        found.append(_smoking_caveat(inputs))
    without_limits = [quote(row["name"]) for row in inputs.treatment if not row["low"]]
    if inputs.reduction_limits and without_limits:
        found.append(Caveat(f"The range is too narrow. No limits are known for {listed(without_limits)}."))
    return found


def _smoking_caveat(inputs: GainInputs) -> Caveat:
    stopping = "Stopping smoking is left out. Much of its benefit lies in other causes of death."
    if inputs.other_risk > 1:
        return Caveat(stopping)
    text = "This gain is overstated for a smoker. Raise the risk of other deaths: smokers die sooner of those too."
    return Caveat(f"{text} {stopping}", remedy="other_risk", gravity=Gravity.GRAVE)


def limits_for_patient(inputs: GainInputs) -> list[str]:
    """The warnings about the measurements, in a patient's words."""
    lines = []
    if is_outside_ages(inputs):
        lines.append(
            f"This is a rough guide, for people aged {_YOUNGEST} to {_OLDEST} "
            "with no heart disease, stroke or diabetes."
        )
    elif inputs.is_measured:
        lines.append("This is a rough guide, for people with no heart disease, stroke or diabetes.")
    if inputs.smoker == "yes":
        smoking = "Stopping smoking is not shown: it helps in more ways than this can count."
        if inputs.other_risk <= 1:
            smoking += " Smokers may gain less from treatment than shown."
        lines.append(smoking)
    return lines
