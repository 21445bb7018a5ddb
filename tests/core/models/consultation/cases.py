"""People for the consultation's tests."""

from hypothesis import assume
from hypothesis import strategies as st

from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.plan import Plan
from core.models.consultation.statins import STATINS
from core.mortality.countries import countries

SMOKER = {"sex": "female", "age": 58, "smoker": "yes", "systolic": 152, "cholesterol": 6.4, "hdl": 1.1}
ALL = {"statin": "atorvastatin-20", "pressure_drugs": 1, "stop_smoking": True}
MEASURED = {"systolic": 130, "cholesterol": 5.0, "hdl": 1.3}
STOPPING = {
    **{"sex": "female", "age": 82, "systolic": 128, "cholesterol": 4.2, "hdl": 1.6, "other_risk": 2},
    **{"taking_statin": "atorvastatin-20", "taking_pressure_drugs": 2, "stop_statin": True, "pressure_drugs": -1},
}
MIXED = {"age": 59, "smoker": "yes", "taking_statin": "simvastatin-40", "stop_statin": True, "stop_smoking": True}
AFTER_A_HEART_ATTACK = {**MEASURED, "age": 61, "disease": "coronary", "statin": "atorvastatin-80"}
OWN_TREATMENT = {
    "name": "The clinic's own treatment",
    "hazard_ratio": 0.8,
    "low": 0.7,
    "high": 1.1,
    "outcome": "",
    "source": "",
}
_WORDY = {
    **{"smoker": "yes", "diabetes": "yes", "cholesterol": 8.4, "hdl": None, "egfr": 45, "atrial_fibrillation": True},
    **{"other_risk": 2, "ten_year_risk": 0.31, "score_name": "A score with a long name", "stop_smoking": True},
    **{"statin": "rosuvastatin-20", "ezetimibe": True, "pressure_drugs": 3, "treatment": (OWN_TREATMENT,)},
}
WORDIEST = [
    {**_WORDY, "age": 75, "systolic": 182},
    {**_WORDY, "age": 80, "systolic": 135, "statin": "rosuvastatin-40"},
    {**_WORDY, "age": 49, "systolic": 182, "sex": "female", "egfr": 25, "ten_year_risk": 0.009},
]
"""They have the most alerts, the most harms, and the most cautions."""


def plan(**values):
    return Plan(ConsultationInputs(**values))


@st.composite
def people(draw, with_disease=None):
    """Anyone who is allowed, anywhere, on any tablets. No option is chosen."""

    def maybe(low, high):
        return draw(st.none() | st.floats(low, high))

    age = draw(st.integers(40, 89))
    places = st.sampled_from(["GBR", "USA", "IND", "POL", "JPN"])
    values = {
        "country": draw(places | st.sampled_from([country.iso3 for country in countries().values()])),
        "sex": draw(st.sampled_from(["male", "female"])),
        "age": age,
        "smoker": draw(st.sampled_from(["no", "yes"])),
        "systolic": maybe(90, 200),
        "cholesterol": maybe(2, 10),
        "hdl": maybe(0.4, 3.5),
        "egfr": maybe(15, 150),
        "ten_year_risk": maybe(1e-6, 0.999999),
        "atrial_fibrillation": draw(st.booleans()),
        "other_risk": draw(st.sampled_from([1, 1, 2, 10])),
        "taking_statin": draw(st.none() | st.sampled_from(list(STATINS))),
        "taking_pressure_drugs": draw(st.integers(0, 4)),
    }
    if draw(st.booleans()):
        values |= {"diabetes": "yes", "hba1c": maybe(20, 200), "diagnosis_age": draw(st.integers(1, age))}
    if draw(st.booleans()) if with_disease is None else with_disease:
        values["disease"] = draw(st.sampled_from(["coronary", "stroke,peripheral", "coronary,stroke,peripheral"]))
    assume((values["hdl"] or 1.6) < (values["cholesterol"] or 5.5))
    return values


@st.composite
def people_with_plans(draw):
    """The same, with any plan that is open to them."""
    values = draw(people())
    values["stop_smoking"] = values["smoker"] == "yes" and draw(st.booleans())
    values["ezetimibe"] = draw(st.booleans())
    values["pressure_drugs"] = draw(st.integers(-min(values["taking_pressure_drugs"], 3), 3))
    if values["taking_statin"] and draw(st.booleans()):
        return values | {"stop_statin": True}
    return values | {"statin": draw(st.none() | st.sampled_from(list(STATINS)))}
