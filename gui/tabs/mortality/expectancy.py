"""A table's life expectancies, and whether they can be taken at face value."""

from collections.abc import Sequence

import numpy as np

from core.base.arrays import Columns
from core.mortality.table import Mortality
from gui.figures.figure import Sheet

METHOD = "Life expectancy takes the hazard as constant within each year. The last row carries on, to age 150."
AGES = (50, 65, 80)
"""The ages at which life expectancy is given, besides a table's first."""
# The share of a life expectancy that may lie past the table's end before that matters.
_MOST_SHARE_BEYOND = 0.02


def years_left(rows: Mortality | None, age: int) -> float:
    """Return the life expectancy at this age. It is NaN if the rows are absent, unfinished or start later."""
    if not rows or rows.blanks or age < rows.first_age:
        return np.nan
    return rows.life_expectancy(age)


def is_overstated(rows: Mortality | None, age: int) -> bool:
    """True when the life expectancy at this age rests on the last row carrying on, where real risks would rise."""
    years = years_left(rows, age)
    if rows is None or np.isnan(years) or rows.may_carry_on:
        return False
    if rows.ends_open and age <= rows.last_age:  # An open group's rate allows for the rise.
        return False
    end_age = max(rows.last_age + 1, age)
    survival_to_end = np.prod(1 - rows.risks_at(np.arange(age, end_age)))
    years_beyond = survival_to_end * rows.life_expectancy(end_age)
    return bool(years_beyond > _MOST_SHARE_BEYOND * years)


def text(rows: Mortality | None, age: int) -> str:
    """Return the life expectancy as it is shown: "32.15", "under 35.2" if it is overstated, or a dash."""
    years = years_left(rows, age)
    if np.isnan(years):
        return "–"
    if is_overstated(rows, age):
        return f"under {years:.1f}"
    return f"{years:.2f}"


def ages_for(rows: Mortality) -> list[int]:
    """Return the rows' first age, and those of `AGES` that they cover."""
    return [rows.first_age, *(age for age in AGES if rows.first_age < age <= rows.last_age)]


def end_note(rows: Mortality) -> str:
    """Return the caveat about how the rows end, or an empty text if they need none."""
    if rows.blanks or rows.may_carry_on:
        return ""
    if rows.ends_open:
        return f"{rows.last_age}+ is an open group. Its one rate carries on for everyone of {rows.last_age} and over."
    if any(is_overstated(rows, age) for age in ages_for(rows)):
        return f"Too high: it stops at {rows.last_age}. Its last row carries on, where real risks keep rising."
    return ""


def numbers(name: str, sex: str, rows: Mortality, original: Mortality | None) -> Columns:
    """Return the life expectancies of a table and of its original, for export."""
    ages = ages_for(rows)
    return {
        "table": np.repeat(name, len(ages)),
        "sex": np.repeat(sex, len(ages)),
        "age": np.array(ages),
        "life_expectancy_years": np.array([years_left(rows, age) for age in ages]),
        "original_years": np.array([years_left(original, age) for age in ages]),
        "is_overstated": np.array([int(is_overstated(rows, age)) for age in ages]),
    }


def headers(ages: Sequence[int]) -> list[str]:
    """Return the headers of a sheet whose lines have a name, and then the life expectancy at each of these ages."""
    return ["", *(f"At {age}" if age else "At birth" for age in ages)]


def sheet(ages: Sequence[int], named: Sequence[tuple[str, Mortality | None]]) -> Sheet:
    """Return a sheet of life expectancies, with a column for each age and a line for each named set of rows."""
    lines = []
    for name, rows in named:
        lines.append([name, *(text(rows, age) for age in ages)])
    return Sheet(headers(ages), lines)
