"""The inputs of the consultation."""

from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from core.base.errors import InputError
from core.frame.inputs import Inputs
from core.frame.measure import Measure
from core.frame.person import SEX, check_split_from, rows_for
from core.frame.rows import RowSet
from core.frame.specs import ADVANCED, YES_OR_NO, Choice, Needs, Number, Switch, TableChoice, Values, Words
from core.models.consultation.evidence import STATINS
from core.models.consultation.score import REGIONS
from core.models.consultation.specs import CountryChoice, TenYearRisk
from core.models.gain import treatments
from core.models.gain.measurements import Cholesterol
from core.mortality.bundled import country_table
from core.mortality.countries import Country, required_country
from core.mortality.table import Mortality, MortalityTable

MEASUREMENTS = ("systolic", "cholesterol", "hdl")
DIABETES_VALUES = ("hba1c", "egfr", "diagnosis_age")
_AVERAGE_HDL = {"male": 1.3, "female": 1.6}

_PERSON: dict[str, Any] = {"group": "Person", "personal": True}
_MEASURED: dict[str, Any] = {"group": "Measurements", "personal": True, "blank": "assumed"}
_DIABETIC: dict[str, Any] = {
    **_PERSON,
    "blank": "none",
    "needs": Needs("diabetes", lambda values: values["diabetes"] == "yes", "with diabetes"),
}
_OPTION: dict[str, Any] = {"group": "Options", "personal": True}
_LEFT_OUT = "If it is left out, the average person's is assumed."
_SYSTOLIC = Number(
    label="Systolic pressure", help=f"The higher number. {_LEFT_OUT}", unit="mmHg", low=90, high=200, **_MEASURED
)
_TOTAL = Cholesterol(label="Total cholesterol", help=_LEFT_OUT, **_MEASURED)
_HDL = Cholesterol(label="HDL cholesterol", help=_LEFT_OUT, low=0.4, high=3.5, **_MEASURED)


def _average(spec: Number, label: str, blank: str = "") -> Number:
    help = "The average person's, whose risk of death is the table's. It is our assumption."
    return replace(spec, label=label, help=help, group=ADVANCED, personal=False, blank=blank)


class ConsultationInputs(Inputs):
    sex: Annotated[Literal["male", "female"] | None, replace(SEX, is_awaited=True)] = "male"
    age: Annotated[
        int | None,
        Number(
            label="Age",
            help="The scores cover 40 to 89.",
            unit="years",
            low=40,
            high=89,
            whole=True,
            is_awaited=True,
            **_PERSON,
        ),
    ] = 60
    smoker: Annotated[
        Literal["yes", "no"] | None,
        Choice(label="Smoking", help="Whether the person smokes now.", options=YES_OR_NO, is_awaited=True, **_PERSON),
    ] = "no"
    diabetes: Annotated[
        Literal["yes", "no"],
        Choice(label="Type 2 diabetes", help="Type 1 is not covered.", options=YES_OR_NO, **_PERSON),
    ] = "no"
    hba1c: Annotated[
        float | None,
        Measure(
            label="HbA1c",
            help="Glycated haemoglobin. Under 70, SCORE2-Diabetes needs this and the next two.",
            unit="mmol/mol",
            low=20,
            high=200,
            other_unit="%",
            factor=1 / 10.929,
            offset=2.15,
            family="hba1c",
            **_DIABETIC,
        ),
    ] = None
    egfr: Annotated[
        float | None,
        Number(label="eGFR", help="Kidney function, in mL/min/1.73 m².", unit="mL/min", low=15, high=150, **_DIABETIC),
    ] = None
    diagnosis_age: Annotated[
        int | None,
        Number(
            label="Diagnosed at age",
            help="When the diabetes was found.",
            unit="years",
            low=1,
            high=89,
            whole=True,
            **_DIABETIC,
        ),
    ] = None
    systolic: Annotated[float | None, _SYSTOLIC] = None
    cholesterol: Annotated[float | None, _TOTAL] = None
    hdl: Annotated[float | None, _HDL] = None
    ten_year_risk: Annotated[
        float | None,
        TenYearRisk(
            label="Your own score",
            help="A ten-year risk that you already have, such as QRISK3 or PREVENT. It takes SCORE2's place.",
            **_MEASURED | {"blank": "optional"},
        ),
    ] = None
    score_name: Annotated[
        str,
        Words(
            label="Its name",
            help="Which score that is, such as QRISK3.",
            needs=Needs("ten_year_risk", lambda values: values["ten_year_risk"] is not None, "with a ten-year risk"),
            longest=24,
            optional=True,
            group="Measurements",
            personal=True,
        ),
    ] = ""
    statin: Annotated[
        str | None, Choice(label="Statin", help="Its daily dose, for life.", options=STATINS, blank="None", **_OPTION)
    ] = None
    ezetimibe: Annotated[
        bool, Switch(label="Ezetimibe", help="It lowers the LDL that is left by 23.6%.", **_OPTION)
    ] = False
    pressure_drugs: Annotated[
        int,
        Number(
            label="Pressure tablets",
            help="How many more, at standard doses.",
            low=0,
            high=3,
            whole=True,
            only=(0, 1, 2, 3),
            **_OPTION,
        ),
    ] = 0
    stop_smoking: Annotated[
        bool,
        Switch(
            label="Stop smoking",
            help="From now, for good.",
            needs=Needs("smoker", lambda values: values["smoker"] == "yes", "to a smoker"),
            **_OPTION,
        ),
    ] = False
    country: Annotated[
        str, CountryChoice(label="Country", help="It sets the death rates and the score's region.", group="")
    ] = "GBR"
    ldl: Annotated[
        float | None,
        Cholesterol(
            label="LDL cholesterol",
            help="It sets how much a statin does. If it is left out, it is total − HDL − 0.8 mmol/L.",
            low=0.5,
            high=9,
            personal=True,
            blank="estimated",
        ),
    ] = None
    treatment: Annotated[
        RowSet,
        treatments.Treatments(
            label="Treatments",
            personal=True,
            help="One of the clinic's own, by part of its name. Its ratio is for death, and not for events.",
        ),
    ] = ()
    table: Annotated[
        MortalityTable | None,
        TableChoice(label="Table", help="Any table with a cardiovascular column.", blank="The country's"),
    ] = None
    region: Annotated[
        str | None, Choice(label="Region", help="SCORE2's risk region.", options=REGIONS, blank="The country's")
    ] = None
    average_systolic: Annotated[float, _average(_SYSTOLIC, "Average pressure")] = 135.0
    average_cholesterol: Annotated[float, _average(_TOTAL, "Average total")] = 5.5
    average_hdl: Annotated[float | None, _average(_HDL, "Average HDL", "by sex")] = None
    average_smokers: Annotated[
        float,
        Number(
            label="Share who smoke",
            help="The share of smokers among the table's people. It is our assumption.",
            unit="%",
            low=0,
            high=1,
            shift=2,
        ),
    ] = 0.2

    @classmethod
    def table_in(cls, values: Values) -> MortalityTable:
        return values["table"] or country_table(required_country(values["country"]).key)

    @property
    def person(self) -> tuple[Literal["male", "female"], int]:
        """The sex and the age, which valid inputs always have."""
        assert self.sex and self.age
        return self.sex, self.age

    @property
    def place(self) -> Country:
        return required_country(self.country)

    @property
    def table_used(self) -> MortalityTable:
        return self.table or country_table(self.place.key)

    @property
    def mortality(self) -> Mortality:
        return rows_for(self.table_used, self.person[0])

    @property
    def region_used(self) -> str:
        return self.region or self.place.score2_region

    @property
    def average(self) -> dict[str, float]:
        hdl = self.average_hdl or _AVERAGE_HDL[self.person[0]]
        return {"systolic": self.average_systolic, "cholesterol": self.average_cholesterol, "hdl": hdl}

    @property
    def measured(self) -> dict[str, float]:
        """With the average person's for those that are left out."""
        return {name: getattr(self, name) or usual for name, usual in self.average.items()}

    @property
    def assumed(self) -> list[str]:
        return [name for name in MEASUREMENTS if getattr(self, name) is None]

    @property
    def ldl_used(self) -> float:
        return self.ldl or max(self.measured["cholesterol"] - self.measured["hdl"] - 0.8, 0.5)

    def described(self) -> list[tuple[str, str]]:
        table = self.specs()["table"].label
        assumed = [
            (self.specs()[name].label, f"{self.specs()[name].describe(self.measured[name])}, assumed")
            for name in self.assumed
        ]
        return [
            (label, self.table_used.label if label == table else text) for label, text in super().described()
        ] + assumed

    def plain(self) -> dict[str, Any]:
        return super().plain() | {"table": self.table_used.name}

    @model_validator(mode="after")
    def _check_person(self) -> Self:
        (sex, age), measured = self.person, self.measured
        if measured["hdl"] >= measured["cholesterol"]:
            raise InputError("HDL is part of the total cholesterol, so it must be less.", "hdl", "cholesterol")
        if self.ldl and self.cholesterol and self.ldl >= self.cholesterol:
            raise InputError("LDL is part of the total cholesterol, so it must be less.", "ldl", "cholesterol")
        if self.diagnosis_age and self.diagnosis_age > age:
            raise InputError(f"diabetes cannot have been found after the present age ({age}).", "diagnosis_age", "age")
        treatments.check_chosen(self.treatment)
        check_split_from(self.table_used, sex, age, "age")
        return self
