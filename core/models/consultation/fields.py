"""The label, help and limits of each of the consultation's inputs."""

from dataclasses import replace
from typing import Any

from core.frame import person
from core.frame.measure import Measure
from core.frame.specs import ADVANCED, YES_OR_NO, Choice, Needs, Number, Switch, TableChoice, Words
from core.models.consultation.scores import SCORES
from core.models.consultation.scores.score2 import REGIONS
from core.models.consultation.specs import NO_DISEASE, CountryChoice, Diseases, ScoreChoice, TabletChange, TenYearRisk
from core.models.consultation.statins import STATINS
from core.models.gain.measurements import Cholesterol
from core.models.gain.treatments import Treatments

ASSUMED_EGFR = 80
ASSUMED_HBA1C = 55
ASSUMED_YEARS_WITH_DIABETES = 5
"""These three are near the means of DIAL2's Swedish cohort."""

_PERSON: dict[str, Any] = {"group": "Person", "personal": True}
_MEASURED: dict[str, Any] = {"group": "Measurements", "personal": True}
_PLAN: dict[str, Any] = {"group": "Plan", "personal": True}
_WITH_DIABETES = Needs("diabetes", lambda values: values["diabetes"] == "yes", "with diabetes")
_LEFT_OUT = "If it is left out, the average person's is assumed."
_INHERITED = "No score covers a cholesterol this high: guidelines look for an inherited cause"

SEX = replace(person.SEX, is_awaited=True)
AGE = Number(
    label="Age",
    help="The scores cover 40 to 89.",
    unit="years",
    low=40,
    high=89,
    whole=True,
    is_awaited=True,
    advice_below="For someone younger, use Lifespan gain.",
    **_PERSON,
)
SMOKER = Choice(label="Smoking", help="Whether the person smokes now.", options=YES_OR_NO, is_awaited=True, **_PERSON)
DISEASE = Diseases(
    label="Cardiovascular disease",
    help="Any of coronary, stroke and peripheral, joined by commas. Stroke means an ischaemic one or a TIA. "
    "Peripheral includes an aortic aneurysm.",
    is_awaited=True,
    **_PERSON,
)
HEART_FAILURE = Switch(
    label="Heart failure",
    help="Only with another kind of disease, since no score here covers it alone.",
    needs=Needs("disease", lambda values: values["disease"] != NO_DISEASE, forgets=True),
    **_PERSON,
)
DIABETES = Choice(label="Type 2 diabetes", help="Type 1 is not covered.", options=YES_OR_NO, **_PERSON)
HBA1C = Measure(
    label="HbA1c",
    help=f"Glycated haemoglobin. If it is left out, {ASSUMED_HBA1C} mmol/mol is assumed.",
    unit="mmol/mol",
    low=20,
    high=200,
    other_unit="%",
    factor=1 / 10.929,
    offset=2.15,
    family="hba1c",
    blank="assumed",
    needs=_WITH_DIABETES,
    **_PERSON,
)
DIAGNOSIS_AGE = Number(
    label="Diagnosed at age",
    help=f"When the diabetes was found. If it is left out, {ASSUMED_YEARS_WITH_DIABETES} years ago is assumed.",
    unit="years",
    low=1,
    high=89,
    whole=True,
    blank="assumed",
    needs=_WITH_DIABETES,
    **_PERSON,
)
ATRIAL_FIBRILLATION = Switch(
    label="Atrial fibrillation", help="It brings an alert. Only the score for existing disease counts it.", **_PERSON
)
OTHER_RISK = Number(
    label="Other serious illness or frailty",
    help="A what-if: it multiplies the risk of death from other causes.",
    unit="×",
    low=1,
    high=10,
    **_PERSON,
)

SYSTOLIC = Number(
    label="Systolic pressure",
    help=f"The higher number, on the present tablets. {_LEFT_OUT}",
    unit="mmHg",
    low=90,
    high=200,
    blank="assumed",
    advice_above="No score covers a pressure this high: guidelines assess it promptly, and treat whatever the score.",
    **_MEASURED,
)
CHOLESTEROL = Cholesterol(
    label="Total cholesterol",
    help=f"On the present tablets. {_LEFT_OUT}",
    blank="assumed",
    advice_above=f"{_INHERITED}.",
    **_MEASURED,
)
HDL = Cholesterol(label="HDL cholesterol", help=_LEFT_OUT, low=0.4, high=3.5, blank="assumed", **_MEASURED)
LDL = Cholesterol(
    label="LDL cholesterol",
    help="It sets how much a statin does. If it is left out, it is total − HDL − 0.8 mmol/L.",
    low=0.5,
    high=9,
    blank="optional",
    advice_above=f"{_INHERITED}, and treat whatever the score.",
    **_MEASURED,
)
EGFR = Number(
    label="eGFR",
    help=f"Kidney function, in mL/min/1.73 m². If it is left out, {ASSUMED_EGFR} is assumed.",
    unit="mL/min",
    low=15,
    high=150,
    blank="optional",
    advice_below="No score covers kidney failure. Before dialysis, guidelines offer a statin whatever the score.",
    **_MEASURED,
)
TEN_YEAR_RISK = TenYearRisk(
    label="Your own score",
    help="A ten-year risk that you already have, such as QRISK3. It takes the computed score's place.",
    blank="optional",
    **_MEASURED,
)
SCORE_NAME = Words(
    label="Its name",
    help="Which score that is, such as QRISK3.",
    needs=Needs("ten_year_risk", lambda values: values["ten_year_risk"] is not None, "with a ten-year risk"),
    longest=24,
    optional=True,
    **_MEASURED,
)

TAKING_STATIN = Choice(
    label="Statin taken now", help="The statin that the person takes now.", options=STATINS, blank="None", **_PLAN
)
TAKING_EZETIMIBE = Switch(label="Ezetimibe taken now", help="The person takes ezetimibe now.", **_PLAN)
TAKING_PRESSURE_DRUGS = Number(
    label="Pressure tablets taken now",
    help="How many blood pressure drugs the person takes now. A tablet that combines two counts as two.",
    low=0,
    high=4,
    whole=True,
    **_PLAN,
)
STATIN = Choice(
    label="Statin proposed",
    help="The daily dose that is proposed, for life. It replaces any that is taken now.",
    options=STATINS,
    blank="None",
    **_PLAN,
)
STOP_STATIN = Switch(
    label="Stop the statin",
    help="Stop the statin that is taken now.",
    needs=Needs("taking_statin", lambda values: values["taking_statin"] is not None, forgets=True),
    **_PLAN,
)
EZETIMIBE = Switch(
    label="Add ezetimibe",
    help="It lowers the LDL that is left by 23.6%.",
    needs=Needs("taking_ezetimibe", lambda values: not values["taking_ezetimibe"], forgets=True),
    **_PLAN,
)
PRESSURE_DRUGS = TabletChange(
    label="Change in pressure tablets",
    help="How many to add, at standard doses. A negative number stops that many.",
    low=-3,
    high=3,
    whole=True,
    **_PLAN,
)
STOP_SMOKING = Switch(
    label="Stop smoking",
    help="From now, for good.",
    needs=Needs("smoker", lambda values: values["smoker"] == "yes", "to a smoker"),
    **_PLAN,
)

COUNTRY = CountryChoice(label="Country", help="It sets the death rates, the score and its region.", group="")
SCORE = ScoreChoice(
    label="Score",
    help="The ten-year score for people without disease. Outside their own countries, the first two need a region.",
    options={key: score.name for key, score in SCORES.items()},
    blank="The country's",
)
REGION = Choice(
    label="Region",
    help="The score's risk region. Without a score, it means SCORE2's.",
    options=REGIONS,
    blank="The country's",
)
TABLE = TableChoice(label="Table", help="Any table with a cardiovascular column.", blank="The country's")
TREATMENT = Treatments(
    label="Treatments",
    help="One of the clinic's own, by part of its name. Its ratio is for death, and not for events.",
    personal=True,
)


def _average(spec: Number, label: str, blank: str = "") -> Number:
    help = "The average person's, whose risk of death is the table's. It is our assumption."
    return replace(spec, label=label, help=help, group=ADVANCED, personal=False, blank=blank, advice_above="")


AVERAGE_SYSTOLIC = _average(SYSTOLIC, "Average pressure")
AVERAGE_CHOLESTEROL = _average(CHOLESTEROL, "Average total")
AVERAGE_HDL = _average(HDL, "Average HDL", "by sex")
AVERAGE_SMOKERS = Number(
    label="Share who smoke",
    help="The share of smokers among the table's people. It is our assumption.",
    unit="%",
    low=0,
    high=1,
    shift=2,
)
