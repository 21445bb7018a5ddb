"""The inputs of the lifespan-gain model."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from core.errors import InputError
from core.inputs import SEED, Inputs
from core.numbers import quote
from core.person import SEX, rows_for
from core.specs import Choice, Number, TableChoice
from core.tables.bundled import bundled_tables
from core.tables.table import OLDEST_AGE, Mortality, MortalityTable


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
    risk: Annotated[
        float,
        Number(
            label="Heart and stroke risk",
            personal=True,
            help="Multiple of the table's risk of cardiovascular death. 1 is average for the age and sex.",
            group="Person",
            unit="×",
            low=0,
            high=1000,
            slider=(0, 8, 0.1),
        ),
    ] = 1.0
    reduction: Annotated[
        float,
        Number(
            label="Cuts that risk by",
            personal=True,
            help="Relative risk reduction: the share of cardiovascular risk that treatment removes.",
            group="Treatment",
            unit="%",
            low=0,
            high=1,
            shift=2,
            slider=(0, 1, 0.01),
        ),
    ] = 0.3
    table: Annotated[
        MortalityTable,
        TableChoice(
            label="Table",
            help="The mortality table. It needs a cardiovascular column.",
            group="Mortality",
        ),
    ] = Field(default_factory=lambda: bundled_tables()["uk-2012"])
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
    treat_from: Annotated[
        int | None,
        Number(
            label="Treat from age",
            personal=True,
            help="The age at which treatment starts, if later than the start age.",
            unit="years",
            low=0,
            high=OLDEST_AGE,
            whole=True,
            blank="now",
        ),
    ] = None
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
            personal=True,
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
    def _check_method(self) -> Self:
        if self.assumption == "even" and self.method != "fast":
            raise InputError("an evenly shared gain needs the fast method.", "assumption", "method")
        return self

    @model_validator(mode="after")
    def _check_table(self) -> Self:
        name = quote(self.table.name)
        if not self.mortality.is_split:
            raise InputError(
                f"the table {name} has all causes of death together. This model needs a cardiovascular column.",
                "table",
                remedy="cardiovascular",
            )
        if self.start_age < self.mortality.first_age:
            raise InputError(
                f"the table {name} begins at age {self.mortality.first_age}: start at that age or later.",
                "start_age",
                "table",
            )
        return self
