"""The parts of a tracing, and what the name of a sheet or a column says about its numbers."""

import re
from typing import Literal, NamedTuple

from core.models.projection.trial.columns import WORDS
from core.storage.cells.sheet import plain_header

Kind = Literal["time", "survival", "incidence", "hazard", "at_risk", "risk_time", "aside", ""]
"""What a column holds. One that is "aside" is never read: a limit, an error, a count of events or a row's number."""


class Part(NamedTuple):
    """One of the things that a tracing is made from. Its arm is empty if it covers both."""

    description: str
    arm: str
    is_curve: bool


PARTS = {
    "treated": Part("the treated curve", "treated", is_curve=True),
    "control": Part("the control curve", "control", is_curve=True),
    "at_risk": Part("the numbers at risk", "", is_curve=False),
    "at_risk_treated": Part("the treated arm's numbers at risk", "treated", is_curve=False),
    "at_risk_control": Part("the control arm's numbers at risk", "control", is_curve=False),
}

_CONTROL_WORDS = (*WORDS["control"], "untreated", "notreatment", "nointervention", "usualcare", "comparator")
_TREATED_WORDS = (*WORDS["treated"], "experimental")
_AT_RISK = "atrisk|nrisk|norisk|numberrisk|risktable|riskset|^nar$"
_TIME = "time|day|week|month|year"
# The first pattern that is found in a plain header decides.
_KINDS: dict[Kind, str] = {
    "aside": r"(lower|upper)(?!dose)|^(lo|low|hi|high)(95)?(ci|cl|limit|bound)?$|^[lu]c[il]|[lu]c[il]$|95ci|"
    r"^ci(95|lo|hi|up)|^conf|confidence|^std(dev)?$|^s[ed]$|stderr|standarderror|"
    r"^n?(events?|deaths|censor(ed)?)$|^(id|i|k|index|row|point|click|interval)$",
    "risk_time": f"^trisk|risk({_TIME})|({_TIME})s?(at)?risk",
    "at_risk": f"{_AT_RISK}|^(n|number|patients)$",
    "hazard": "haz",
    "time": f"^({_TIME})|^[tx]$|(time|days|weeks|months|years)$",
    "incidence": "incid|cuminc|^cif$|cumulative|mortality|failure$|eventrate",
    "survival": "surv|alive|prob|percent|^(s|y|st|km|estimate)$",
}


def kind_of(header: str) -> Kind:
    """What a column's header says that it holds, or "" if it does not say."""
    plain = plain_header(header)
    if "cumulativesurv" in plain:
        return "survival"
    for kind, pattern in _KINDS.items():
        if re.search(pattern, plain):
            return kind
    return "time" if re.search(_TIME, plain) else ""


def arm_of(label: str) -> str:
    """The arm that a label suggests, or "" if it suggests neither."""
    plain = plain_header(label)
    # The controls' words come first, because an "active control" is a control.
    if any(word in plain for word in _CONTROL_WORDS):
        return "control"
    if any(word in plain for word in _TREATED_WORDS):
        return "treated"
    return ""


def labels_for(arm: str, labels: list[str]) -> list[str]:
    """The labels that name this arm or, if none does, those that do not name the other."""
    own = [label for label in labels if arm_of(label) == arm]
    return own or [label for label in labels if not arm_of(label)]


def names_numbers_at_risk(sheet_name: str) -> bool:
    """True if a sheet's name says that it has numbers at risk."""
    return bool(re.search(f"{_AT_RISK}|^risk$", plain_header(sheet_name)))
