"""A table's life expectancies, and whether they can be taken at face value."""

from collections.abc import Sequence

import numpy as np

from core.base.arrays import Columns
from core.mortality.table import Mortality
from gui.figures.figure import Sheet

METHOD = "Life expectancy takes the hazard as constant within each year. The last row carries on, to age 150."
AGES = (50, 65, 80)
# The part of a life expectancy that may lie past the table's end before that matters.
_MOST_BEYOND = 0.02


def years_left(rows: Mortality | None, age: int) -> float:
    return rows.life_expectancy(age) if rows and not rows.blanks and age >= rows.first_age else np.nan


def is_overstated(rows: Mortality | None, age: int) -> bool:
    """Whether it rests on the last row carrying on, where real risks rise. An open group's rate allows for that."""
    if rows is None or np.isnan(years := years_left(rows, age)) or (rows.ends_open and age <= rows.last_age):
        return False
    end = max(rows.last_age + 1, age)
    surviving = np.prod(1 - rows.risks_at(np.arange(age, end)))
    return bool(surviving * rows.life_expectancy(end) > _MOST_BEYOND * years) and not rows.may_carry_on


def text(rows: Mortality | None, age: int) -> str:
    years = years_left(rows, age)
    return "–" if np.isnan(years) else f"under {years:.1f}" if is_overstated(rows, age) else f"{years:.2f}"


def ages_for(rows: Mortality) -> list[int]:
    return [rows.first_age, *(age for age in AGES if rows.first_age < age <= rows.last_age)]


def end_note(rows: Mortality) -> str:
    if rows.blanks or rows.may_carry_on:
        return ""
    if rows.ends_open:
        return f"{rows.last_age}+ is an open group. Its one rate carries on for everyone of {rows.last_age} and over."
    if any(is_overstated(rows, age) for age in ages_for(rows)):
        return f"Too high: it stops at {rows.last_age}. Its last row carries on, where real risks keep rising."
    return ""


def numbers(name: str, sex: str, rows: Mortality, original: Mortality | None) -> Columns:
    ages = ages_for(rows)
    return {
        "table": np.repeat(name, len(ages)),
        "sex": np.repeat(sex, len(ages)),
        "age": np.array(ages),
        "life_expectancy_years": np.array([years_left(rows, age) for age in ages]),
        "original_years": np.array([years_left(original, age) for age in ages]),
        "is_overstated": np.array([int(is_overstated(rows, age)) for age in ages]),
    }


def sheet(ages: Sequence[int], named: Sequence[tuple[str, Mortality | None]]) -> Sheet:
    headers = ["", *(f"At {age}" if age else "At birth" for age in ages)]
    return Sheet(headers, [[name, *(text(rows, age) for age in ages)] for name, rows in named])
