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
_LEAST_LOG_SLOPE = 5e-4


@dataclass(frozen=True)
class Stratum:
    """The paper's baseline for one sex, deprivation quintile and age."""

    law: Gompertz
    table_expectancy: float
    """The life expectancy in the table that the line was fitted to, as the paper prints it."""


@cache
def strata() -> dict[tuple[str, int, int], Stratum]:
    """The published strata, by sex, deprivation quintile and age."""
    found = {}
    for row in bundled_rows("expectancy/strata.csv"):
        key = (row["sex"], int(row["quintile"]), int(row["age"]))
        law = Gompertz(intercept=float(row["a"]), slope=float(row["b"]))
        found[key] = Stratum(law, float(row["table_expectancy"]))
    return found


def _stratum(inputs: ExpectancyInputs) -> Stratum:
    return strata()[inputs.sex, inputs.quintile, inputs.age]


def baseline(inputs: ExpectancyInputs) -> Law:
    """The law of mortality that the inputs ask for."""
    rows = inputs.mortality
    if rows is None:
        return _stratum(inputs).law
    if inputs.law == "table":
        return _tabulated(inputs, rows)
    return _fitted(inputs, rows)


def table_expectancy(inputs: ExpectancyInputs, law: Law, ages: np.ndarray) -> Floats:
    """The life table's own life expectancy at each age, or NaN. For a published stratum it is known at one age only."""
    rows = inputs.mortality
    if rows is None:
        return np.where(ages == inputs.age, _stratum(inputs).table_expectancy, np.nan)
    years = law.expectancy(ages, 0) if inputs.law == "table" else [rows.life_expectancy(age) for age in ages]
    return np.where(ages <= rows.last_age, years, np.nan)


def observed_hazards(inputs: ExpectancyInputs, rows: Mortality) -> Floats:
    """What the fit takes as the hazard at each of the table's ages."""
    return rows.risks() if inputs.fit_on == "qx" else hazard(rows.risks())


def _tabulated(inputs: ExpectancyInputs, rows: Mortality) -> Tabulated:
    law = Tabulated(rows.first_age, hazard(rows.risks()))
    if law.hazards[-1] < 1e-9:
        raise InputError(
            f"the table's last risk, at age {rows.last_age}, is zero, so no one would ever die.", "table", remedy="open"
        )
    if np.isinf(law.cumulative(inputs.reporting_age)):
        last_age_alive = rows.ages[np.isinf(law.hazards)][0]
        field = "age" if np.isinf(law.cumulative(inputs.age)) else "at_age"
        raise InputError(f"in this table everyone has died by the end of age {last_age_alive}.", field, "table")
    return law


def _fitted(inputs: ExpectancyInputs, rows: Mortality) -> Gompertz | Weibull:
    """A robust line through the log hazards: against age for Gompertz's law, and against log age for Weibull's."""
    ages, hazards = _points_to_fit(inputs, rows)
    law: Gompertz | Weibull
    if inputs.law == "gompertz":
        law = Gompertz(*robust_line(ages.astype(float), np.log(hazards)))
    else:
        if ages[0] == 0:
            raise InputError("a Weibull law cannot be fitted at an age of exactly 0.", "fit_from", "age_correction")
        law = Weibull(*robust_line(np.log(ages, dtype=float), np.log(hazards)))
    first, last = inputs.fitted_ages
    first_log_hazard, last_log_hazard = law.log_hazard(ages[[0, -1]])
    if last_log_hazard - first_log_hazard < _LEAST_LOG_SLOPE * (last - first):
        raise InputError(
            f"the hazard does not rise with age from {first} to {last}, and this law needs it to.", "fit_from", "fit_to"
        )
    return law


def _points_to_fit(inputs: ExpectancyInputs, rows: Mortality) -> tuple[np.ndarray, Floats]:
    """The corrected ages, and the hazard at each. Every hazard must have a finite logarithm."""
    first, last = inputs.fitted_ages
    if last - first + 1 < _FEWEST_AGES:
        raise InputError(
            f"the fit needs at least {_FEWEST_AGES} of the table's ages ({rows.first_age} to {rows.last_age}), and "
            f"{inputs.fit_from} to {inputs.fit_to} has fewer.",
            "fit_from",
            "fit_to",
        )
    fitted = slice(first - rows.first_age, last - rows.first_age + 1)
    hazards = observed_hazards(inputs, rows)[fitted]
    is_unusable = (hazards == 0) | np.isinf(hazards)
    if is_unusable.any():
        index = int(is_unusable.argmax())
        risk = 0 if hazards[index] == 0 else 1
        message = f"the risk at age {first + index} is {risk}, which cannot be fitted."
        raise InputError(message, "fit_from", "fit_to", remedy="open")
    return rows.ages[fitted] + inputs.age_correction, hazards
