"""Changes to a table. Each returns new rows, or raises UserError and changes nothing."""

from collections.abc import Collection, Mapping

import numpy as np

from core.base.errors import UserError
from core.base.robust_line import robust_line
from core.mortality.table import CAUSES, OLDEST_AGE, Cause, Mortality, MortalityTable, Sex, hazard, probability

Place = tuple[int, Cause]
"""An age and a column."""

USUAL_GROWTH = 1.1
_AGES_FITTED = 30


def with_rows(table: MortalityTable, sex: Sex, rows: Mortality) -> MortalityTable:
    return table.model_copy(update={"sexes": {**table.sexes, sex: rows}})


def with_ages(rows: Mortality, first: int, last: int) -> Mortality:
    """Exactly these ages. A new one copies the nearest row."""
    if last > OLDEST_AGE:
        raise UserError(f"a table ends at age {OLDEST_AGE} at the latest, and this would reach {last}.")
    return Mortality.of(first, {cause: rows.risks_at(np.arange(first, last + 1), cause) for cause in rows.columns})


def without_ages(rows: Mortality, ages: Collection[int]) -> Mortality:
    kept = [age for age in rows.ages.tolist() if age not in ages]
    if not kept:
        raise UserError("a table needs at least one age.")
    if kept[-1] - kept[0] + 1 != len(kept):
        raise UserError("ages must follow one another, so only the youngest or the oldest can be removed.")
    return with_ages(rows, kept[0], kept[-1])


def with_values(rows: Mortality, values: Mapping[Place, float]) -> Mortality:
    """Ages past the last are added."""
    rows = with_ages(rows, rows.first_age, max([rows.last_age, *(age for age, _ in values)]))
    columns = {cause: rows.risks(cause) for cause in rows.columns}
    for (age, cause), value in values.items():
        if not 0 <= value <= 1:
            raise UserError(
                f"{CAUSES[cause].lower()} at age {age} would be {value:.4g}, and a probability is at most 1."
            )
        columns[cause][age - rows.first_age] = value
    return Mortality.of(rows.first_age, columns)


def value_at(rows: Mortality | None, place: Place) -> float | None:
    age, cause = place
    if rows is None or cause not in rows.columns or not rows.first_age <= age <= rows.last_age:
        return None
    return rows.columns[cause][age - rows.first_age]


def scaled(rows: Mortality, places: Collection[Place], factor: float) -> Mortality:
    return with_values(rows, {(age, cause): rows.risks(cause)[age - rows.first_age] * factor for age, cause in places})


def interpolated(rows: Mortality, places: Collection[Place]) -> Mortality:
    """Refill cells from the nearest others above and below, with the hazard growing at a steady rate.

    Between ends that have no such rate, 0 or 1, the probability goes in a straight line. A table's first and last
    rows have nothing beyond them, so they stay.
    """
    values = {}
    for age, cause in places:
        before, after = age, age
        while (before, cause) in places and before > rows.first_age:
            before -= 1
        while (after, cause) in places and after < rows.last_age:
            after += 1
        if before < age < after:
            ends, share = rows.risks_at([before, after], cause), (age - before) / (after - before)
            weights = np.array([1 - share, share])
            is_steady = ends.min() > 0 and ends.max() < 1
            values[age, cause] = min(
                float(probability(np.prod(hazard(ends) ** weights)) if is_steady else ends @ weights), 1
            )
    if not values:
        raise UserError("select cells that have a row above and a row below them.")
    return with_values(rows, values)


def restored(rows: Mortality, original: Mortality | None, places: Collection[Place]) -> Mortality:
    values = {place: value for place in places if (value := value_at(original, place)) is not None}
    if not values:
        raise UserError("the original has no values for these cells.")
    return with_values(rows, values)


def fitted_growth(rows: Mortality) -> float:
    """The yearly factor e^b of a Gompertz line through the hazard at the oldest ages."""
    hazards, ages = hazard(rows.risks())[-_AGES_FITTED:], rows.ages[-_AGES_FITTED:]
    usable = np.isfinite(hazards) & (hazards > 0)
    slope = robust_line(ages[usable].astype(float), np.log(hazards[usable]))[1] if usable.sum() >= 5 else 0
    if slope < 1e-6:
        raise UserError("the risk does not rise over the oldest ages, so no slope can be fitted to them.")
    return float(np.exp(slope))


def extended(rows: Mortality, last_age: int, growth: float) -> Mortality:
    """Add older ages, multiplying each hazard by `growth` a year."""
    with np.errstate(over="ignore"):
        factors = np.minimum(growth ** np.arange(1.0, last_age - rows.last_age + 1), 1e100)
    older = {cause: probability(hazard(rows.risks(cause)[-1]) * factors) for cause in rows.columns}
    return Mortality.of(rows.first_age, {cause: np.append(rows.risks(cause), older[cause]) for cause in older})


def extended_table(table: MortalityTable, last_age: int, *, fitted: bool) -> MortalityTable:
    """Extend each sex that ends sooner, at the usual growth or at its own."""
    short = {sex: rows for sex, rows in table.sexes.items() if rows.last_age < last_age}
    for sex, rows in short.items():
        table = with_rows(table, sex, extended(rows, last_age, fitted_growth(rows) if fitted else USUAL_GROWTH))
    return table
