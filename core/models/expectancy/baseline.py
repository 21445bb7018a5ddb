"""The population's mortality: a published stratum's line, or a law fitted to a table."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from core.base.arrays import Floats
from core.base.errors import InputError
from core.base.robust_line import robust_line
from core.models.expectancy.inputs import ExpectancyInputs
from core.models.expectancy.laws import Gompertz, Law, Tabulated, Weibull
from core.mortality.table import Mortality, hazard
from core.storage.resources import bundled_rows

_FEWEST_AGES = 3
# A hazard that takes over a thousand years to double is flat, apart from rounding.
_LEAST_RISE = 5e-4


@dataclass(frozen=True)
class Stratum:
    law: Gompertz
    table_expectancy: float
    """That of the life table behind the line, as the paper prints it."""


@cache
def strata() -> dict[tuple[str, int, int], Stratum]:
    """By sex, deprivation quintile and age."""
    return {
        (row["sex"], int(row["quintile"]), int(row["age"])): Stratum(
            Gompertz(float(row["a"]), float(row["b"])), float(row["table_expectancy"])
        )
        for row in bundled_rows("expectancy/strata.csv")
    }


def baseline(inputs: ExpectancyInputs) -> Law:
    rows = inputs.mortality
    if rows is None:
        return strata()[inputs.sex, inputs.quintile, inputs.age].law
    return _tabulated(inputs, rows) if inputs.law == "table" else _fitted(inputs, rows)


def table_expectancy(inputs: ExpectancyInputs, law: Law, ages: np.ndarray) -> Floats:
    """The life table's own life expectancy. For a published stratum it is known at one age only."""
    if (rows := inputs.mortality) is None:
        return np.where(ages == inputs.age, strata()[inputs.sex, inputs.quintile, inputs.age].table_expectancy, np.nan)
    years = law.expectancy(ages, 0) if inputs.law == "table" else [rows.life_expectancy(age) for age in ages]
    return np.where(ages <= rows.last_age, years, np.nan)


def observed(inputs: ExpectancyInputs, rows: Mortality) -> Floats:
    """What the fit takes as the hazard at each of the table's ages."""
    return rows.risks() if inputs.fit_on == "qx" else hazard(rows.risks())


def _tabulated(inputs: ExpectancyInputs, rows: Mortality) -> Tabulated:
    law = Tabulated(rows.first_age, hazard(rows.risks()))
    if law.hazards[-1] < 1e-9:
        raise InputError(
            f"the table's last risk, at age {rows.last_age}, is zero, so no one would ever die.", "table", remedy="open"
        )
    if np.isinf(law.cumulative(inputs.reporting_age)):
        certain, field = (
            rows.ages[np.isinf(law.hazards)][0],
            "age" if np.isinf(law.cumulative(inputs.age)) else "at_age",
        )
        raise InputError(f"in this table everyone has died by the end of age {certain}.", field, "table")
    return law


def _fitted(inputs: ExpectancyInputs, rows: Mortality) -> Gompertz | Weibull:
    first, last = inputs.fitted_ages
    if last - first + 1 < _FEWEST_AGES:
        raise InputError(
            f"the fit needs at least {_FEWEST_AGES} of the table's ages ({rows.first_age} to {rows.last_age}), and "
            f"{inputs.fit_from} to {inputs.fit_to} has fewer.",
            "fit_from",
            "fit_to",
        )
    fitted = slice(first - rows.first_age, last - rows.first_age + 1)
    ages, values = rows.ages[fitted] + inputs.age_correction, observed(inputs, rows)[fitted]
    if (unusable := (values == 0) | np.isinf(values)).any():
        index = int(unusable.argmax())
        message = f"the risk at age {first + index} is {int(values[index] > 0)}, which cannot be fitted."
        raise InputError(message, "fit_from", "fit_to", remedy="open")
    if inputs.law == "weibull" and ages[0] == 0:
        raise InputError("a Weibull law cannot be fitted at an age of exactly 0.", "fit_from", "age_correction")
    law = (
        Gompertz(*robust_line(ages.astype(float), np.log(values)))
        if inputs.law == "gompertz"
        else Weibull(*robust_line(np.log(ages, dtype=float), np.log(values)))
    )
    if np.diff(law.log_hazard(ages[[0, -1]]))[0] < _LEAST_RISE * (last - first):
        raise InputError(
            f"the hazard does not rise with age from {first} to {last}, and this law needs it to.", "fit_from", "fit_to"
        )
    return law
