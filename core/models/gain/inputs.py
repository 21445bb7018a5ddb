"""The inputs of the lifespan-gain model."""

from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from core.base.errors import InputError
from core.frame.inputs import SEED, Inputs
from core.frame.person import SEX, check_split_from, rows_for
from core.frame.rows import RowSet
from core.frame.specs import ADVANCED, YES_OR_NO, Choice, Needs, Number, TableChoice, limits_fault
from core.models.gain import treatments
from core.models.gain.measurements import MEASUREMENTS, Cholesterol, is_measured, risk_multiple
from core.mortality.bundled import bundled_tables
from core.mortality.table import OLDEST_AGE, Mortality, MortalityTable

_MEASURED = Needs("systolic", is_measured, "with a measurement")
_TYPED_EFFECT = Needs("treatment", lambda values: not values["treatment"])
_SYSTOLIC = Number(
    label="Systolic pressure",
    personal=True,
    help="Systolic blood pressure, the higher number. Measurements take the place of a typed risk.",
    group="Person",
    unit="mmHg",
    low=90,
    high=200,
    blank="average",
)
_AVERAGE = "of the average person, whose risk is the table's. It is our assumption."


def _limit(which: str) -> Number:
    return Number(
        label=f"{which} limit of the cut",
        help=f"The {which.lower()} confidence limit of the typed reduction. Below 0 means harm.",
        needs=_TYPED_EFFECT,
        unit="%",
        low=-1,
        high=1,
        shift=2,
        blank="none",
    )


class GainInputs(Inputs):
    sex: Annotated[Literal["male", "female"], SEX] = "male"
    start_age: Annotated[
        int,
        Number(
            label="Age",
            personal=True,
            help="Start age: everyone is alive at this age.",
            group="Person",
            unit="years",
            low=0,
            high=OLDEST_AGE - 1,
            whole=True,
            slider=(20, 100, 1),
        ),
    ] = 50
    systolic: Annotated[float | None, _SYSTOLIC] = None
    cholesterol: Annotated[
        float | None,
        Cholesterol(
            label="Cholesterol",
            personal=True,
            help="Total cholesterol. Measurements take the place of a typed risk.",
            group="Person",
            blank="average",
        ),
    ] = None
    smoker: Annotated[
        Literal["yes", "no"] | None,
        Choice(
            label="Smoker",
            personal=True,
            help="Whether the person smokes now. Measurements take the place of a typed risk.",
            group="Person",
            options=YES_OR_NO,
            blank="Unknown",
        ),
    ] = None
    risk: Annotated[
        float,
        Number(
            label="Heart and stroke risk",
            personal=True,
            help="Multiple of the table's risk of cardiovascular death. 1 is average for the age and sex.",
            group="Person",
            needs=Needs("systolic", lambda values: not is_measured(values)),
            unit="×",
            low=0,
            high=1000,
            slider=(0, 8, 0.1),
        ),
    ] = 1.0
    treatment: Annotated[
        RowSet,
        treatments.Treatments(
            label="Treatments",
            personal=True,
            help="A named treatment, by part of its name, in place of a typed reduction. Their ratios multiply.",
            group="Treatment",
        ),
    ] = ()
    reduction: Annotated[
        float,
        Number(
            label="Cuts that risk by",
            help="Relative risk reduction: the share of cardiovascular risk that treatment removes.",
            group="Treatment",
            needs=_TYPED_EFFECT,
            unit="%",
            low=0,
            high=1,
            shift=2,
            slider=(0, 1, 0.01),
        ),
    ] = 0.3
    treat_from: Annotated[
        int | None,
        Number(
            label="Treat from age",
            personal=True,
            help="The age at which treatment starts, if later than the start age.",
            group="Treatment",
            unit="years",
            low=0,
            high=OLDEST_AGE,
            whole=True,
            blank="now",
        ),
    ] = None
    table: Annotated[
        MortalityTable,
        TableChoice(
            label="Table",
            help="The mortality table. It needs a cardiovascular column.",
            group="Mortality",
        ),
    ] = Field(default_factory=lambda: bundled_tables()["uk-2012"])
    reduction_low: Annotated[float | None, _limit("Lower")] = None
    reduction_high: Annotated[float | None, _limit("Upper")] = None
    period: Annotated[
        int,
        Number(
            label="Period for the patient",
            help="The years over which the patient view and the handout count deaths.",
            unit="years",
            low=1,
            high=OLDEST_AGE,
            whole=True,
        ),
    ] = 10
    average_systolic: Annotated[
        float,
        replace(
            _SYSTOLIC,
            label="Average pressure",
            help=f"The systolic pressure {_AVERAGE}",
            personal=False,
            group=ADVANCED,
            needs=_MEASURED,
            blank="",
        ),
    ] = 135.0
    average_cholesterol: Annotated[
        float, Cholesterol(label="Average cholesterol", help=f"The total cholesterol {_AVERAGE}", needs=_MEASURED)
    ] = 5.5
    average_smokers: Annotated[
        float,
        Number(
            label="Share who smoke",
            help="The share of smokers among the table's people. It is our assumption.",
            needs=_MEASURED,
            unit="%",
            low=0,
            high=1,
            shift=2,
        ),
    ] = 0.2
    other_risk: Annotated[
        float,
        Number(
            label="Risk of other deaths",
            personal=True,
            help="Multiple of the table's risk of every death that is not cardiovascular.",
            unit="×",
            low=0,
            high=1000,
        ),
    ] = 1.0
    treat_until: Annotated[
        int | None,
        Number(
            label="Treat until age",
            personal=True,
            help="The age at which treatment stops, if it is not for life.",
            unit="years",
            low=0,
            high=OLDEST_AGE,
            whole=True,
            blank="for life",
        ),
    ] = None
    assumption: Annotated[
        Literal["chance", "even"],
        Choice(
            label="Who gains",
            help="An assumption that no trial can test; the mean is the same under both. Chance: people have "
            "the same luck each day, treated or not. Even: people keep their place in the order of deaths.",
            options={"chance": "Chance decides", "even": "Shared evenly"},
        ),
    ] = "chance"
    max_age: Annotated[
        int,
        Number(
            label="Maximum age",
            help="Survivors are counted as dying on the last day before this age.",
            unit="years",
            low=1,
            high=OLDEST_AGE,
            whole=True,
        ),
    ] = OLDEST_AGE
    patients: Annotated[
        int,
        Number(
            label="People simulated",
            help="The number of simulated patients. The headline is exact and does not depend on it.",
            low=1,
            high=10_000_000,
            whole=True,
        ),
    ] = 10_000
    seed: Annotated[int, SEED] = 1
    method: Annotated[
        Literal["fast", "daily", "daily-lcg"],
        Choice(
            label="Method",
            help="All give the same distribution. Daily is the published procedure, with one random number a "
            "day; daily-lcg takes those numbers from a linear congruential generator.",
            options={"fast": "Fast", "daily": "Daily", "daily-lcg": "Daily (LCG)"},
        ),
    ] = "fast"

    @property
    def mortality(self) -> Mortality:
        return rows_for(self.table, self.sex)

    @property
    def is_measured(self) -> bool:
        return is_measured(dict(self))

    @property
    def risk_used(self) -> float:
        return risk_multiple(dict(self)) if self.is_measured else self.risk

    @property
    def reduction_used(self) -> float:
        return treatments.reduction(self.treatment) if self.treatment else self.reduction

    @property
    def reduction_limits(self) -> tuple[float, float] | None:
        """Treatments' limits multiply as their ratios do, which errs on the wide side."""
        if any(row["low"] for row in self.treatment):
            return treatments.reduction(self.treatment, "high"), treatments.reduction(self.treatment, "low")
        low, high = self.reduction_low, self.reduction_high
        return None if low is None or high is None else (low, high)

    def plain(self) -> dict[str, Any]:
        """A typed value whose place has been taken is null, lest it pass for the one that was used."""
        replaced = ["risk"] * self.is_measured + ["reduction"] * bool(self.treatment)
        return super().plain() | dict.fromkeys(replaced)

    def described(self) -> list[tuple[str, str]]:
        risk = [("Risk from the measurements", f"{self.risk_used:.3g}×")] * self.is_measured
        cut = [("Cut from the treatments", f"{self.reduction_used:.1%}")] * bool(self.treatment)
        return super().described() + risk + cut

    @property
    def treated_ages(self) -> tuple[int, int]:
        return (
            self.start_age if self.treat_from is None else self.treat_from,
            self.max_age if self.treat_until is None else self.treat_until,
        )

    @model_validator(mode="after")
    def _check_ages(self) -> Self:
        start, end = self.start_age, self.max_age
        first, last = self.treated_ages
        if start >= end:
            raise InputError(f"the start age ({start}) must be below the maximum age ({end}).", "start_age", "max_age")
        if first < start:
            raise InputError(
                f"treatment cannot start (at {first}) before the person's age ({start}).", "treat_from", "start_age"
            )
        if first >= end:
            raise InputError(f"treatment must start before the maximum age ({end}).", "treat_from", "max_age")
        if last > end:
            raise InputError(f"treatment must stop by the maximum age ({end}).", "treat_until", "max_age")
        if last <= first:
            rival = "start_age" if self.treat_from is None else "treat_from"
            raise InputError(f"treatment must stop (at {last}) after it starts (at {first}).", "treat_until", rival)
        return self

    @model_validator(mode="after")
    def _check_risk_and_effect(self) -> Self:
        measured = [name for name in MEASUREMENTS if getattr(self, name) is not None]
        if measured and "risk" in self.model_fields_set:
            raise InputError("measurements take the place of a typed risk. Give one or the other.", "risk", measured[0])
        typed = sorted(self.model_fields_set & {"reduction", "reduction_low", "reduction_high"})
        if self.treatment and typed:
            raise InputError(
                "named treatments take the place of a typed reduction. Give one or the other.", typed[0], "treatment"
            )
        treatments.check_chosen(self.treatment)
        limits = self.reduction_low, self.reduction_high
        if fault := limits_fault(self.reduction, *limits, shown=_limit("").describe):
            rival = "reduction" if None not in limits else "reduction_high" if fault[0] == "low" else "reduction_low"
            raise InputError(fault[1], f"reduction_{fault[0]}", rival)
        return self

    @model_validator(mode="after")
    def _check_method(self) -> Self:
        if self.assumption == "even" and self.method != "fast":
            raise InputError("an evenly shared gain needs the fast method.", "assumption", "method")
        return self

    @model_validator(mode="after")
    def _check_table(self) -> Self:
        check_split_from(self.table, self.sex, self.start_age, "start_age")
        return self
