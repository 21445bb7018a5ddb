"""The inputs of the lifespan-gain model."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from core.base.errors import InputError
from core.frame.inputs import SEED, Inputs
from core.frame.person import SEX, check_split_from, rows_for
from core.frame.rows import RowSet
from core.frame.specs import Choice, Needs, Number, TableChoice, limits_fault
from core.models.gain import first_release_inputs, treatments
from core.models.gain.first_release_inputs import MEASUREMENTS, is_measured, risk_multiple
from core.mortality.bundled import bundled_tables
from core.mortality.table import OLDEST_AGE, Mortality, MortalityTable

_NEEDS_NO_MEASUREMENT = Needs("systolic", lambda values: not is_measured(values))
_NEEDS_NO_NAMED_TREATMENT = Needs("treatment", lambda values: not values["treatment"])


def _reduction_limit(which: str) -> Number:
    return Number(
        label=f"{which} limit of the cut",
        help=f"The {which.lower()} confidence limit of the typed reduction. Below 0 means harm.",
        needs=_NEEDS_NO_NAMED_TREATMENT,
        unit="%",
        low=-1,
        high=1,
        shift=2,
        blank="none",
    )


class GainInputs(Inputs):
    """One person, a treatment, a mortality table, and how to simulate them.

    Measurements may take the place of `risk`, and named treatments that of `reduction`. The model therefore reads
    `risk_used`, `reduction_used` and `reduction_limits`.
    """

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
    systolic: Annotated[float | None, first_release_inputs.SYSTOLIC] = None
    cholesterol: Annotated[float | None, first_release_inputs.CHOLESTEROL] = None
    smoker: Annotated[Literal["yes", "no"] | None, first_release_inputs.SMOKER] = None
    risk: Annotated[
        float,
        Number(
            label="Heart and stroke risk",
            personal=True,
            help="Multiple of the table's risk of cardiovascular death. 1 is average for the age and sex.",
            group="Person",
            needs=_NEEDS_NO_MEASUREMENT,
            unit="×",
            low=0,
            high=1000,
            slider=(0, 8, 0.1),
        ),
    ] = 1.0
    treatment: Annotated[RowSet, first_release_inputs.TREATMENTS] = ()
    reduction: Annotated[
        float,
        Number(
            label="Cuts that risk by",
            help="Relative risk reduction: the share of cardiovascular risk that treatment removes.",
            group="Treatment",
            needs=_NEEDS_NO_NAMED_TREATMENT,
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
    reduction_low: Annotated[float | None, _reduction_limit("Lower")] = None
    reduction_high: Annotated[float | None, _reduction_limit("Upper")] = None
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
    average_systolic: Annotated[float, first_release_inputs.AVERAGE_SYSTOLIC] = 135.0
    average_cholesterol: Annotated[float, first_release_inputs.AVERAGE_CHOLESTEROL] = 5.5
    average_smokers: Annotated[float, first_release_inputs.AVERAGE_SMOKERS] = 0.2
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
        """The table's rows for this sex."""
        return rows_for(self.table, self.sex)

    @property
    def is_measured(self) -> bool:
        """True when measurements take the place of the typed risk."""
        return is_measured(dict(self))

    @property
    def risk_used(self) -> float:
        """The multiple of the table's cardiovascular risk: from the measurements if there are any, else as typed."""
        return risk_multiple(dict(self)) if self.is_measured else self.risk

    @property
    def reduction_used(self) -> float:
        """The relative risk reduction: from the named treatments if there are any, else as typed."""
        return treatments.reduction(self.treatment) if self.treatment else self.reduction

    @property
    def reduction_limits(self) -> tuple[float, float] | None:
        """The lower and upper limits of `reduction_used`, or None if it has none.

        Named treatments' limits multiply as their ratios do, which errs on the wide side.
        """
        if any(row["low"] for row in self.treatment):
            # The highest ratio is the lowest reduction.
            return treatments.reduction(self.treatment, "high"), treatments.reduction(self.treatment, "low")
        if self.reduction_low is None or self.reduction_high is None:
            return None
        return self.reduction_low, self.reduction_high

    @property
    def treated_ages(self) -> tuple[int, int]:
        """The ages at which treatment starts and stops. They default to the start age and the maximum age."""
        treat_from = self.start_age if self.treat_from is None else self.treat_from
        treat_until = self.max_age if self.treat_until is None else self.treat_until
        return treat_from, treat_until

    def plain(self) -> dict[str, Any]:
        """The values for JSON. A typed one whose place has been taken is None, so that it cannot pass for one used."""
        values = super().plain()
        if self.is_measured:
            values["risk"] = None
        if self.treatment:
            values["reduction"] = None
        return values

    def described(self) -> list[tuple[str, str]]:
        """Each input's label and value, followed by what any measurements and named treatments come to."""
        lines = super().described()
        if self.is_measured:
            lines.append(("Risk from the measurements", f"{self.risk_used:.3g}×"))
        if self.treatment:
            lines.append(("Cut from the treatments", f"{self.reduction_used:.1%}"))
        return lines

    @model_validator(mode="after")
    def _check_ages(self) -> Self:
        treat_from, treat_until = self.treated_ages
        if self.start_age >= self.max_age:
            message = f"the start age ({self.start_age}) must be below the maximum age ({self.max_age})."
            raise InputError(message, "start_age", "max_age")
        if treat_from < self.start_age:
            message = f"treatment cannot start (at {treat_from}) before the person's age ({self.start_age})."
            raise InputError(message, "treat_from", "start_age")
        if treat_from >= self.max_age:
            raise InputError(f"treatment must start before the maximum age ({self.max_age}).", "treat_from", "max_age")
        if treat_until > self.max_age:
            raise InputError(f"treatment must stop by the maximum age ({self.max_age}).", "treat_until", "max_age")
        if treat_until <= treat_from:
            message = f"treatment must stop (at {treat_until}) after it starts (at {treat_from})."
            start_field = "start_age" if self.treat_from is None else "treat_from"
            raise InputError(message, "treat_until", start_field)
        return self

    @model_validator(mode="after")
    def _check_measurements(self) -> Self:
        measured = [name for name in MEASUREMENTS if getattr(self, name) is not None]
        if measured and "risk" in self.model_fields_set:
            raise InputError("measurements take the place of a typed risk. Give one or the other.", "risk", measured[0])
        return self

    @model_validator(mode="after")
    def _check_named_treatments(self) -> Self:
        typed = sorted(self.model_fields_set & {"reduction", "reduction_low", "reduction_high"})
        if self.treatment and typed:
            message = "named treatments take the place of a typed reduction. Give one or the other."
            raise InputError(message, typed[0], "treatment")
        treatments.check_chosen(self.treatment)
        return self

    @model_validator(mode="after")
    def _check_reduction_limits(self) -> Self:
        in_per_cent = self.specs()["reduction_low"].describe
        fault = limits_fault(self.reduction, self.reduction_low, self.reduction_high, shown=in_per_cent)
        if fault is None:
            return self
        wrong_limit, message = fault
        if self.reduction_low is None:
            other_field = "reduction_high"
        elif self.reduction_high is None:
            other_field = "reduction_low"
        else:
            other_field = "reduction"
        raise InputError(message, f"reduction_{wrong_limit}", other_field)

    @model_validator(mode="after")
    def _check_method(self) -> Self:
        if self.assumption == "even" and self.method != "fast":
            raise InputError("an evenly shared gain needs the fast method.", "assumption", "method")
        return self

    @model_validator(mode="after")
    def _check_table(self) -> Self:
        check_split_from(self.table, self.sex, self.start_age, "start_age")
        return self
