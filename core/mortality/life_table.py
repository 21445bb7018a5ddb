"""The full life table that a table's yearly probabilities of death imply."""

import numpy as np

from core.base.arrays import Columns, Floats
from core.mortality.table import OLDEST_AGE, Mortality, MortalityTable, hazard

RADIX = 100_000
"""The number of people alive at a table's first age."""


def life_table(rows: Mortality) -> Columns:
    """The columns age, qx, mx, lx, dx, Lx, Tx and ex for all causes, with a constant hazard within each year.

    mx = −log(1 − qx), dx = lx qx, Lx = dx / mx and Tx = lx ex, where ex is `Mortality.life_expectancy`. Tx and ex
    therefore count the years lived past the last age, where the last row carries on.

    The row of an open group stands for all its ages, as in published tables: qx is 1, dx is lx and Lx is Tx, while mx
    is the group's yearly hazard. mx is NaN where death within the year is certain, and so is whatever depends on a
    value that has not been typed yet.
    """
    risks = rows.risks()
    hazards = hazard(risks)
    survivors = RADIX * np.cumprod(np.append(1, 1 - risks[:-1]))
    shares_lived = _shares_of_year_lived(risks)
    expectancies = _expectancies(rows, risks, shares_lived)
    years_lived = survivors * shares_lived
    years_left = survivors * expectancies
    if rows.ends_open:
        risks[-1] = 1
        years_lived[-1] = years_left[-1]
    return {
        "age": rows.ages,
        "qx": risks,
        "mx": np.where(np.isinf(hazards), np.nan, hazards),
        "lx": survivors,
        "dx": survivors * risks,
        "Lx": years_lived,
        "Tx": years_left,
        "ex": expectancies,
    }


def life_table_columns(table: MortalityTable) -> Columns:
    """Each sex's life table, one beneath another, after a column that names the sex."""
    parts = [life_table(rows) for rows in table.sexes.values()]
    columns = {"sex": np.repeat(list(table.sexes), [len(part["age"]) for part in parts])}
    for header in parts[0]:
        columns[header] = np.concatenate([part[header] for part in parts])
    return columns


def _shares_of_year_lived(risks: Floats) -> Floats:
    """The mean share of each year that is lived by someone alive at its start: q / hazard, or 1 if no one dies."""
    return np.divide(risks, hazard(risks), out=np.ones(len(risks)), where=risks != 0)


def _expectancies(rows: Mortality, risks: Floats, shares_lived: Floats) -> Floats:
    """The life expectancy at each age, from the last backwards: e(x) = share lived + (1 − q) e(x + 1).

    Unlike Tx / lx, this is also defined at ages that no one in the table reaches.
    """
    expectancies = np.empty(len(risks))
    # The recurrence stops short of the oldest age, since no one younger is counted as living past it.
    start_age = max(min(rows.last_age, OLDEST_AGE - 1), rows.first_age)
    start = start_age - rows.first_age
    expectancies[start] = rows.life_expectancy(start_age)
    expectancies[-1] = rows.life_expectancy(rows.last_age)
    for index in reversed(range(start)):
        expectancies[index] = shares_lived[index] + (1 - risks[index]) * expectancies[index + 1]
    return expectancies
