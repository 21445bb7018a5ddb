"""The inputs of the screening model."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from core.frame.inputs import SEED, Inputs
from core.frame.rows import Row, Rows, RowSet
from core.frame.specs import Choice, Number, Values, Words
from core.models.screening import parameters as parameter_rows
from core.models.screening.bands import (
    POPULATION,
    RATES,
    RISK_GROUPS,
    check_bands,
    check_not_shares,
    shares_as_people,
    strategies_in,
)

_ROW_SETS = {
    "rates": RATES,
    "population": POPULATION,
    "risk_groups": RISK_GROUPS,
    "parameters": parameter_rows.PARAMETERS,
}
# The settings that the published example fixes. The others only add to its result, or choose the baseline.
_PUBLISHED_SETTINGS = ("years", "discount", "groups_hold", "unscreened", "counting", "hazard_scale")


def has_own_data(values: Values) -> bool:
    """True if these values hold any cost, or any rate, count or parameter that is not the published one."""
    if values["case_fatality"] is not None:
        return True
    return any(values[name] not in (None, spec.published({})) for name, spec in _ROW_SETS.items())


class ScreeningInputs(Inputs):
    baseline: Annotated[
        Literal["population", "calibrated"],
        Choice(
            label="Baseline",
            help="The published baseline (population) compares with no screening. Calibrated scales the groups' "
            "ratios to average 1 in each band, and compares with the same groups untreated.",
            group="Analysis",
            options={"population": "Published", "calibrated": "Calibrated"},
        ),
    ] = "population"
    years: Annotated[
        int,
        Number(
            label="Follow for",
            help="The number of yearly cycles.",
            group="Analysis",
            unit="years",
            low=1,
            high=100,
            whole=True,
            slider=(1, 60, 1),
        ),
    ] = 10
    discount: Annotated[
        float,
        Number(
            label="Discount a year",
            help="It applies to life-years and QALYs, and never to counts. Costs take it unless they have their own.",
            group="Analysis",
            unit="%",
            low=0,
            high=1,
            shift=2,
            slider=(0, 0.1, 0.005),
        ),
    ] = 0.0
    draws: Annotated[
        int,
        Number(
            label="Random draws",
            help="The number of draws in the probabilistic sensitivity analysis. 0 is none, and 10,000 is usual.",
            group="Analysis",
            low=0,
            high=200_000,
            whole=True,
        ),
    ] = 0
    rates: Annotated[RowSet | None, RATES] = None
    population: Annotated[RowSet | None, POPULATION] = None
    risk_groups: Annotated[RowSet | None, RISK_GROUPS] = None
    parameters: Annotated[RowSet | None, parameter_rows.PARAMETERS] = None
    currency: Annotated[
        str,
        Words(
            label="Currency",
            help="The name or sign of the costs' currency, such as GBP or €. It is a label, and converts nothing.",
            group="Costs",
            longest=12,
            optional=True,
        ),
    ] = ""
    threshold: Annotated[
        float | None,
        Number(
            label="Threshold a QALY",
            help="The willingness to pay for a QALY. Each strategy's net benefit is this × QALYs gained − cost added.",
            group="Costs",
            low=0,
            high=parameter_rows.HIGHEST_COST,
            blank="none",
        ),
    ] = None
    cost_discount: Annotated[
        float | None,
        Number(
            label="Discount on costs",
            help="The yearly discount rate for costs, if it differs from that for life-years and QALYs.",
            group="Costs",
            unit="%",
            low=0,
            high=1,
            shift=2,
            blank="the same",
        ),
    ] = None
    case_fatality: Annotated[
        float | None,
        Number(
            label="Case fatality",
            help="The share of events that kill at once. Given here, it replaces the table's and is held fixed.",
            unit="%",
            low=0,
            high=1,
            shift=2,
            blank="the table's",
        ),
    ] = None
    groups_hold: Annotated[
        Literal["auto", "people", "shares"],
        Choice(
            label="Groups hold",
            help="Whether the risk groups count people, or give shares of each band, from 0 to 1 or in per cent. "
            "Automatic takes them for people, but asks if every row of a strategy adds up to 1 or to 100.",
            options={"auto": "Automatic", "people": "People", "shares": "Shares"},
        ),
    ] = "auto"
    unscreened: Annotated[
        Literal["population", "low"],
        Choice(
            label="Unscreened have",
            help="Whether the unscreened keep the population's rates, or take the strategy's low-risk ratio.",
            options={"population": "Average risk", "low": "Low risk"},
        ),
    ] = "population"
    counting: Annotated[
        Literal["half-cycle", "start", "end"],
        Choice(
            label="Count time at",
            help="Time in a state is taken at each cycle's start, its end, or the mean of both.",
            options={"half-cycle": "Half-cycle", "start": "Start", "end": "End"},
        ),
    ] = "half-cycle"
    hazard_scale: Annotated[
        Literal["rate", "odds"],
        Choice(
            label="Ratios act on",
            help="A ratio multiplies the rate, or the odds as published.",
            options={"rate": "Rate", "odds": "Odds"},
        ),
    ] = "rate"
    seed: Annotated[int, SEED] = 1
    most_per_qaly: Annotated[
        float | None,
        Number(
            label="Most per QALY",
            help="The highest willingness to pay for a QALY on the acceptability curves. They always reach the "
            "threshold.",
            low=1e-6,
            high=1e12,
            blank="automatic",
        ),
    ] = None

    def rows(self, name: str) -> RowSet:
        """One of the four sets of rows: as it was given, or else as published."""
        spec = self.specs()[name]
        assert isinstance(spec, Rows)
        return getattr(self, name) or spec.published({})

    def table(self, name: str) -> RowSet:
        """The same as `rows`, under the name that scripts for the first release use."""
        return self.rows(name)

    @property
    def strategies(self) -> list[str]:
        """The strategies' names."""
        return strategies_in(self.rows("risk_groups"))

    @property
    def people_in_groups(self) -> RowSet:
        """The risk groups as counts, however they were given."""
        rows = self.rows("risk_groups")
        if self.groups_hold == "shares":
            return shares_as_people(self.rows("population"), rows)
        return rows

    @property
    def used_parameters(self) -> dict[str, Row]:
        """The rows of the parameters that these strategies need, by key."""
        return parameter_rows.in_use(self.rows("parameters"), self.strategies, self.case_fatality)

    @property
    def has_costs(self) -> bool:
        """True if any cost that these strategies incur has been given."""
        return any(map(parameter_rows.is_cost, self.used_parameters))

    @property
    def discount_on_costs(self) -> float:
        """The yearly rate at which costs are discounted: their own, or else that of life-years and QALYs."""
        return self.discount if self.cost_discount is None else self.cost_discount

    @property
    def is_published_example(self) -> bool:
        """True if both the data and the settings are those that the program has from the publication."""
        defaults = self.defaults()
        has_own_settings = any(getattr(self, name) != defaults[name] for name in _PUBLISHED_SETTINGS)
        return not has_own_settings and not has_own_data(dict(self))

    @model_validator(mode="after")
    def _check_rows(self) -> Self:
        if self.groups_hold == "auto":
            check_not_shares(self.rows("population"), self.rows("risk_groups"))
        check_bands(self.rows("rates"), self.rows("population"), self.people_in_groups)
        _ = self.used_parameters  # Picking them out checks them.
        return self
