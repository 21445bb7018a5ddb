"""The inputs of the life-expectancy model."""

from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from core.base.errors import InputError
from core.base.number_text import quote
from core.frame.hazard_ratio import WITH_RATIO, check_limits, ratio
from core.frame.inputs import Inputs
from core.frame.person import SEX, rows_for
from core.frame.rows import RowSet
from core.frame.specs import Choice, Needs, Number, Pick, TableChoice, Values
from core.models.expectancy.groups import GROUPS, POPULATION, PUBLISHED_AGES, check_groups, groups_in_use
from core.mortality.table import OLDEST_AGE, Mortality, MortalityTable

LEAST_DEPRIVED = 1
FIFTHS = {1: "least deprived", 2: "second least deprived", 3: "middle", 4: "second most deprived", 5: "most deprived"}
"""Each deprivation quintile in words, to go before "fifth"."""

_WITH_TABLE = Needs("table", lambda values: values["table"] is not None, "with a mortality table")
_WITH_FIT = Needs(
    "table",
    lambda values: values["table"] is not None and values["law"] != "table",
    "to a law fitted to a mortality table",
)


def _ratio(label: str, help: str, blank: str, needs: Needs | None = None) -> Number:
    return replace(ratio(label, help, blank), group="Treatment", needs=needs)


def _age(label: str, help: str, needs: Needs | None = None, blank: str = "") -> Number:
    return Number(
        label=label,
        help=help,
        unit="years",
        low=0,
        high=OLDEST_AGE,
        whole=True,
        needs=needs,
        blank=blank,
        personal=bool(blank),
    )


def _leaders(values: Values) -> list[str]:
    """The names of those whose answer can lead: each group, and then the whole population."""
    names = [group["group"] for group in groups_in_use(values)]
    return [*names, POPULATION]


def _uses_published_data(values: Values) -> bool:
    uses_published_groups = values["groups"] is None and values["hazard_ratio"] is None
    return values["table"] is None or uses_published_groups


class ExpectancyInputs(Inputs):
    """The person, the treatment's effect in each risk group, and the population's mortality."""

    sex: Annotated[Literal["male", "female"], SEX] = "female"
    age: Annotated[
        int,
        Number(
            label="Age",
            help="The published strata are for 70 and 75. With a mortality table, any age will do.",
            group="Person",
            personal=True,
            unit="years",
            low=0,
            high=OLDEST_AGE,
            whole=True,
            slider=lambda values: (20, 100, 1) if values["table"] else (70, 75, 5),
        ),
    ] = 70
    quintile: Annotated[
        int,
        Number(
            label="Deprivation",
            help="Townsend deprivation quintile, from 1 (least deprived) to 5 (most). It does not change a table.",
            group="Person",
            personal=True,
            needs=Needs("table", _uses_published_data, "to the published strata or risk groups"),
            unit="of 5",
            low=1,
            high=5,
            whole=True,
            slider=(1, 5, 1),
        ),
    ] = LEAST_DEPRIVED
    lead: Annotated[
        str,
        Pick(
            label="Answer for",
            help="Whose answer leads: a risk group, by name, or the whole population.",
            group="Person",
            personal=True,
            needs=GROUPS.needs,
            options=_leaders,
        ),
    ] = ""
    groups: Annotated[RowSet | None, GROUPS] = None
    hazard_ratio: Annotated[
        float | None,
        _ratio(
            "One hazard ratio",
            "A treatment's hazard ratio for death from any cause. It replaces the risk groups.",
            "use groups",
        ),
    ] = None
    hazard_ratio_low: Annotated[
        float | None, _ratio("Lower limit", "Its lower confidence limit.", "none", WITH_RATIO)
    ] = None
    hazard_ratio_high: Annotated[
        float | None, _ratio("Upper limit", "Its upper confidence limit.", "none", WITH_RATIO)
    ] = None
    table: Annotated[
        MortalityTable | None,
        TableChoice(
            label="Table",
            help="A mortality table to use in place of the paper's published strata.",
            group="Mortality",
            blank="Published strata",
        ),
    ] = None
    law: Annotated[
        Literal["gompertz", "weibull", "table"],
        Choice(
            label="Baseline",
            help="The law of mortality fitted to the table, or the table as it is.",
            group="Mortality",
            needs=_WITH_TABLE,
            options={"gompertz": "Gompertz fit", "weibull": "Weibull fit", "table": "The table itself"},
        ),
    ] = "gompertz"
    at_age: Annotated[
        int | None, _age("Report at age", "Give life expectancy at a later age than the person's.", blank="now")
    ] = None
    fit_from: Annotated[int, _age("Fit from age", "The first age fitted.", _WITH_FIT)] = 60
    fit_to: Annotated[int, _age("Fit to age", "The last age fitted.", _WITH_FIT)] = 90
    age_correction: Annotated[
        float,
        Number(
            label="Age correction",
            help="Added to each age in the fit, since a year's deaths fall around its middle.",
            needs=_WITH_FIT,
            unit="years",
            low=0,
            high=1,
        ),
    ] = 0.5
    fit_on: Annotated[
        Literal["hazard", "qx"],
        Choice(
            label="Fit on",
            help="The log of the hazard, or of the probability as published. The second overstates life expectancy.",
            needs=_WITH_FIT,
            options={"hazard": "Hazard", "qx": "qx"},
        ),
    ] = "hazard"

    @property
    def risk_groups(self) -> RowSet:
        """The groups that the model uses, whether given, published, or made from a single hazard ratio."""
        return groups_in_use(dict(self))

    @property
    def mortality(self) -> Mortality | None:
        """The table's rows for the person's sex, or None for the published strata."""
        return rows_for(self.table, self.sex) if self.table else None

    @property
    def fitted_ages(self) -> tuple[int, int]:
        """The first and the last age to fit, within the table. An open group is not one age, and is left out."""
        rows = self.mortality
        if rows is None:
            return self.fit_from, self.fit_to
        last_single_age = rows.last_age - 1 if rows.ends_open else rows.last_age
        return max(self.fit_from, rows.first_age), min(self.fit_to, last_single_age)

    @property
    def reporting_age(self) -> int:
        """The age at which life expectancy is given."""
        return self.age if self.at_age is None else self.at_age

    @property
    def leader(self) -> int:
        """The index of the group whose answer leads. One past the last stands for the whole population."""
        names = _leaders(dict(self))
        wanted = self.lead.casefold()
        if not wanted:
            return 0
        if wanted == "population":
            wanted = POPULATION.casefold()
        for index, name in enumerate(names):
            if name.casefold() == wanted:
                return index
        raise InputError(f"there is no risk group {quote(self.lead)}. Choose from: {', '.join(names)}.", "lead")

    def describe_value(self, name: str, value: Any) -> str:
        """Deprivation comes with which end it is at, and with how little it does when there is a table."""
        text = super().describe_value(name, value)
        if name != "quintile":
            return text
        if self.table:
            return f"{text} ({FIFTHS[value]}), for the risk groups only"
        return f"{text} ({FIFTHS[value]})"

    @model_validator(mode="after")
    def _check_groups(self) -> Self:
        if self.groups:
            check_groups(self.groups)
        check_limits(self.hazard_ratio, self.hazard_ratio_low, self.hazard_ratio_high)
        # Finding the leader refuses a name that no group has.
        _ = self.leader
        return self

    @model_validator(mode="after")
    def _check_ages(self) -> Self:
        if self.reporting_age < self.age:
            raise InputError(
                f"the age reported at ({self.at_age}) cannot be below the person's ({self.age}).", "at_age", "age"
            )
        rows = self.mortality
        if rows is None and self.age not in PUBLISHED_AGES:
            raise InputError(
                "the published strata are for ages 70 and 75. For another age, choose a table.", "age", remedy="any_age"
            )
        if rows and self.age < rows.first_age:
            raise InputError(f"the table begins at age {rows.first_age}: use that age or a later one.", "age", "table")
        return self
