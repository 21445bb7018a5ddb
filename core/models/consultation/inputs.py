"""The inputs of the consultation: what was given, what is assumed, and the rules that span them."""

from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from core.base.errors import InputError
from core.base.words import count
from core.frame.inputs import Inputs
from core.frame.measure import Measure
from core.frame.person import check_split_from, rows_for
from core.frame.rows import RowSet
from core.frame.specs import Values
from core.models.consultation import fields, scores
from core.models.consultation.person import Person
from core.models.consultation.specs import NO_DISEASE
from core.models.gain import treatments
from core.mortality.bundled import country_table
from core.mortality.countries import Country, required_country
from core.mortality.table import Mortality, MortalityTable

MEASUREMENTS = ("systolic", "cholesterol", "hdl")
DIABETES_VALUES = ("hba1c", "egfr", "diagnosis_age")
HEART_FAILURE_ALONE = (
    "no score here covers heart failure without coronary disease, a stroke or peripheral disease, "
    "so LifeGain has no answer for this person."
)
LOW_EGFR = 60
SEVERE_EGFR = 30
_AVERAGE_HDL = {"male": 1.3, "female": 1.6}
_USUAL_REMNANTS = 0.8
"""The cholesterol that is neither HDL nor LDL, in mmol/L."""
_LEAST_LDL = 0.5
_LDL_TOLERANCE = 0.3
"""How far a measured LDL may pass total − HDL, since the three can come from different samples."""


class ConsultationInputs(Inputs):
    sex: Annotated[Literal["male", "female"] | None, fields.SEX] = "male"
    age: Annotated[int | None, fields.AGE] = 60
    smoker: Annotated[Literal["yes", "no"] | None, fields.SMOKER] = "no"
    disease: Annotated[str | None, fields.DISEASE] = NO_DISEASE
    heart_failure: Annotated[bool, fields.HEART_FAILURE] = False
    diabetes: Annotated[Literal["yes", "no"], fields.DIABETES] = "no"
    hba1c: Annotated[float | None, fields.HBA1C] = None
    diagnosis_age: Annotated[int | None, fields.DIAGNOSIS_AGE] = None
    atrial_fibrillation: Annotated[bool, fields.ATRIAL_FIBRILLATION] = False
    other_risk: Annotated[float, fields.OTHER_RISK] = 1.0

    systolic: Annotated[float | None, fields.SYSTOLIC] = None
    cholesterol: Annotated[float | None, fields.CHOLESTEROL] = None
    hdl: Annotated[float | None, fields.HDL] = None
    ldl: Annotated[float | None, fields.LDL] = None
    egfr: Annotated[float | None, fields.EGFR] = None
    ten_year_risk: Annotated[float | None, fields.TEN_YEAR_RISK] = None
    score_name: Annotated[str, fields.SCORE_NAME] = ""

    taking_statin: Annotated[str | None, fields.TAKING_STATIN] = None
    taking_ezetimibe: Annotated[bool, fields.TAKING_EZETIMIBE] = False
    taking_pressure_drugs: Annotated[int, fields.TAKING_PRESSURE_DRUGS] = 0
    statin: Annotated[str | None, fields.STATIN] = None
    stop_statin: Annotated[bool, fields.STOP_STATIN] = False
    ezetimibe: Annotated[bool, fields.EZETIMIBE] = False
    pressure_drugs: Annotated[int, fields.PRESSURE_DRUGS] = 0
    stop_smoking: Annotated[bool, fields.STOP_SMOKING] = False

    country: Annotated[str, fields.COUNTRY] = "GBR"
    score: Annotated[str | None, fields.SCORE] = None
    region: Annotated[str | None, fields.REGION] = None
    treatment: Annotated[RowSet, fields.TREATMENT] = ()
    table: Annotated[MortalityTable | None, fields.TABLE] = None
    average_systolic: Annotated[float, fields.AVERAGE_SYSTOLIC] = 135.0
    average_cholesterol: Annotated[float, fields.AVERAGE_CHOLESTEROL] = 5.5
    average_hdl: Annotated[float | None, fields.AVERAGE_HDL] = None
    average_smokers: Annotated[float, fields.AVERAGE_SMOKERS] = 0.2

    @classmethod
    def table_in(cls, values: Values) -> MortalityTable:
        return values["table"] or country_table(required_country(values["country"]).key)

    @property
    def person(self) -> tuple[Literal["male", "female"], int]:
        """The sex and the age, which valid inputs always have."""
        assert self.sex and self.age
        return self.sex, self.age

    @property
    def diseases(self) -> tuple[str, ...]:
        """The kinds of disease that the person has."""
        if self.disease is None or self.disease == NO_DISEASE:
            return ()
        return tuple(self.disease.split(","))

    @property
    def patient(self) -> Person:
        """The person as the scores take them, with an assumed value for each that was left out."""
        sex, age = self.person
        measured = self.measured
        return Person(
            sex=sex,
            age=age,
            country=self.place,
            smokes=self.smoker == "yes",
            systolic=measured["systolic"],
            cholesterol=measured["cholesterol"],
            hdl=measured["hdl"],
            egfr=self.egfr or fields.ASSUMED_EGFR,
            has_diabetes=self.diabetes == "yes",
            hba1c=self.hba1c or fields.ASSUMED_HBA1C,
            diagnosis_age=self.diagnosis_age or age - fields.ASSUMED_YEARS_WITH_DIABETES,
            diseases=self.diseases,
            has_heart_failure=self.heart_failure,
            has_atrial_fibrillation=self.atrial_fibrillation,
            takes_statin=self.taking_statin is not None,
            takes_pressure_drugs=self.taking_pressure_drugs > 0,
        )

    @property
    def scoring(self) -> scores.Scoring:
        """The score that this person gets and its estimate, or why there is none."""
        return scores.scoring(self.patient, self.score, self.region)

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
        """The risk region of the score for people without disease, or "" if it has none."""
        score = scores.chosen_score(self.place, self.score, self.region)
        return scores.region_for(score, self.place, self.region)

    @property
    def average(self) -> dict[str, float]:
        """The measurements of the average person, whose risk of death is the table's."""
        hdl = self.average_hdl or _AVERAGE_HDL[self.person[0]]
        return {"systolic": self.average_systolic, "cholesterol": self.average_cholesterol, "hdl": hdl}

    @property
    def measured(self) -> dict[str, float]:
        """The three measurements, with the average person's for those that are left out."""
        return {name: getattr(self, name) or usual for name, usual in self.average.items()}

    @property
    def ldl_used(self) -> float:
        """The LDL that was typed, or else an estimate."""
        measured = self.measured
        return self.ldl or max(measured["cholesterol"] - measured["hdl"] - _USUAL_REMNANTS, _LEAST_LDL)

    @property
    def values_used(self) -> list[str]:
        """Of the values that can be assumed, the names of those that the answer depends on."""
        score = self.scoring.score
        scales_the_table = not self.diseases
        uses_diabetes_values = self.diabetes == "yes" and scales_the_table
        is_used = {
            "systolic": True,
            "cholesterol": scales_the_table or self.ldl is None or score is not None,
            "hdl": scales_the_table or self.ldl is None,
            "hba1c": uses_diabetes_values,
            "egfr": uses_diabetes_values or (score is not None and score.reads_egfr),
            "diagnosis_age": uses_diabetes_values,
        }
        return [name for name in is_used if is_used[name]]

    @property
    def lacks_treated_cholesterol(self) -> bool:
        """True when someone on cholesterol tablets has the average person's cholesterol, which is too high for them."""
        is_treated = self.taking_statin is not None or self.taking_ezetimibe
        return is_treated and self.cholesterol is None and self.ldl is None

    @property
    def ignores_kidneys(self) -> bool:
        """True when the risks do not depend on the eGFR, and no typed score can have counted it."""
        return "egfr" not in self.values_used and self.ten_year_risk is None and not self.diseases

    @property
    def kidneys_rule_out_the_score(self) -> bool:
        """True when risks that ignore the eGFR would be so far out that they are withheld."""
        return self.ignores_kidneys and self.patient.egfr < SEVERE_EGFR

    @property
    def assumed(self) -> list[str]:
        """The names of the values that the answer depends on, and that were left out."""
        return [name for name in self.values_used if getattr(self, name) is None]

    def describe_used(self, name: str) -> str:
        """One of those values as it is used, whether typed or assumed."""
        return self.describe_value(name, getattr(self.patient, name))

    def describe_in_typed_unit(self, name: str, value: float) -> str:
        """A cholesterol in the one unit that was typed, rounded for a sentence."""
        spec = self.specs()[name]
        assert isinstance(spec, Measure)
        unit = self.typed_unit(spec)
        return f"{value:.1f} {unit}" if unit == spec.unit else f"{spec.in_other_unit(value):.0f} {unit}"

    def described(self) -> list[tuple[str, str]]:
        specs = self.specs()
        described = dict(super().described())
        described[specs["table"].label] = self.table_used.label
        if self.other_risk == 1:
            del described[specs["other_risk"].label]
        for name in self.assumed:
            described[specs[name].label] = f"{self.describe_used(name)}, assumed"
        return list(described.items())

    def plain(self) -> dict[str, Any]:
        return super().plain() | {"table": self.table_used.name}

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        self._check_history()
        self._check_cholesterol()
        self._check_plan()
        self._check_score()
        treatments.check_chosen(self.treatment)
        check_split_from(self.table_used, *self.person, "age")
        return self

    def _check_history(self) -> None:
        age = self.person[1]
        if self.heart_failure and not self.diseases:
            raise InputError(HEART_FAILURE_ALONE, "heart_failure", "disease")
        if self.diagnosis_age and self.diagnosis_age > age:
            raise InputError(f"diabetes cannot have been found after the present age ({age}).", "diagnosis_age", "age")

    def _check_cholesterol(self) -> None:
        if self.measured["hdl"] >= self.measured["cholesterol"]:
            raise InputError("HDL is part of the total cholesterol, so it must be less.", "hdl", "cholesterol")
        if self.ldl is None or self.cholesterol is None:
            return
        if self.ldl >= self.cholesterol:
            raise InputError("LDL is part of the total cholesterol, so it must be less.", "ldl", "cholesterol")
        if self.hdl and round(self.ldl + self.hdl - self.cholesterol, 9) > _LDL_TOLERANCE:
            text = "LDL and HDL are both part of the total cholesterol, and these two add up to more than it."
            raise InputError(text, "ldl", "cholesterol", "hdl")

    def _check_plan(self) -> None:
        if self.stop_statin and self.taking_statin is None:
            raise InputError("only someone who takes a statin can stop it.", "stop_statin", "taking_statin")
        if self.stop_statin and self.statin:
            raise InputError("either stop the statin or propose a dose, not both.", "stop_statin", "statin")
        if self.ezetimibe and self.taking_ezetimibe:
            raise InputError("this person already takes ezetimibe.", "ezetimibe", "taking_ezetimibe")
        if -self.pressure_drugs > self.taking_pressure_drugs:
            taken = count(self.taking_pressure_drugs, "pressure tablet")
            text = f"no more can be stopped than are taken, and this person takes {taken}."
            raise InputError(text, "pressure_drugs", "taking_pressure_drugs")
        if self.pressure_drugs < 0 and self.heart_failure:
            text = "with heart failure these tablets treat more than pressure, so stopping them cannot be estimated."
            raise InputError(text, "pressure_drugs", "heart_failure")

    def _check_score(self) -> None:
        if self.score is None:
            return
        score = scores.SCORES[self.score]
        if score.region_of and not self.region_used:
            raise InputError(f"{score.name} has no region for {self.place.name}, so choose one.", "region", "score")
        if self.region and score.region_of is None:
            raise InputError(f"{score.name} has no regions, so leave the region out.", "region", "score")
