"""The doses of statin that can be chosen, and how far each lowers LDL cholesterol."""

from core.base.phrases import message

# Law et al., BMJ 2003;326:1423, as NICE tabulates it.
STATIN_FALLS = {
    "atorvastatin-10": 0.37,
    "atorvastatin-20": 0.43,
    "atorvastatin-40": 0.49,
    "atorvastatin-80": 0.55,
    "rosuvastatin-5": 0.38,
    "rosuvastatin-10": 0.43,
    "rosuvastatin-20": 0.48,
    "rosuvastatin-40": 0.53,
    "simvastatin-20": 0.32,
    "simvastatin-40": 0.37,
    "pravastatin-40": 0.29,
}
_DRUGS = {
    "atorvastatin": message("atorvastatin {dose} mg"),
    "rosuvastatin": message("rosuvastatin {dose} mg"),
    "simvastatin": message("simvastatin {dose} mg"),
    "pravastatin": message("pravastatin {dose} mg"),
}


def _name(key: str) -> str:
    drug, dose = key.split("-")
    return _DRUGS[drug].format(dose=dose)


STATIN_NAMES = {key: _name(key) for key in STATIN_FALLS}
"""Each dose's name within a sentence, such as "atorvastatin 20 mg"."""
STATINS = {key: name.capitalize() for key, name in STATIN_NAMES.items()}
"""The same with a capital, for a list."""
EZETIMIBE_FALL = 0.236
"""The share that ezetimibe takes of the LDL that a statin leaves (PMID 17659159)."""


def ldl_left(statin: str | None, ezetimibe: bool) -> float:
    """The share of the untreated LDL that is left on these tablets."""
    left = 1.0
    if statin:
        left *= 1 - STATIN_FALLS[statin]
    if ezetimibe:
        left *= 1 - EZETIMIBE_FALL
    return left
