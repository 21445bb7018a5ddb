"""The full life table of one sex, rounded for reading."""

import math

from core.mortality.life_table import RADIX, life_table
from core.mortality.table import SEXES, Mortality, Sex
from gui.figures.figure import Figure, Sheet

METHOD = (
    f"In the life table, qx is the probability of dying within the year and mx the hazard. Of {RADIX:,} people at the "
    "first age, lx reach age x, dx die at it, and they live Lx years at it and Tx from it on. ex is life expectancy."
)
_FORMATS = {"qx": ".6f", "mx": ".6f", "lx": ",.0f", "dx": ",.0f", "Lx": ",.0f", "Tx": ",.0f", "ex": ".2f"}


def figure(rows: Mortality, sex: Sex, table_label: str) -> Figure:
    """Return the life table of these rows, under a title that says whose they are."""
    return Figure("life-table", f"Life table, {SEXES[sex].lower()}: {table_label}", sheet(rows))


def sheet(rows: Mortality) -> Sheet:
    """Return a line for each age. A dash stands for what is undefined, or depends on a blank cell."""
    columns = life_table(rows)
    ages = [str(age) for age in rows.ages.tolist()]
    if rows.ends_open:
        ages[-1] += "+"
    texts = {"Age": ages}
    for header, pattern in _FORMATS.items():
        texts[header] = [format(value, pattern) if math.isfinite(value) else "–" for value in columns[header].tolist()]
    return Sheet.of_columns(texts)
