"""Changes to a table. Each returns new rows, or raises UserError and changes nothing."""

import math
from collections.abc import Collection, Mapping

import numpy as np

from core.base.arrays import Floats
from core.base.errors import UserError
from core.base.robust_line import robust_line
from core.mortality.table import CAUSES, OLDEST_AGE, Cause, Mortality, MortalityTable, Sex, hazard, probability

Place = tuple[int, Cause]
"""An age and a column."""

USUAL_GROWTH = 1.1
_AGES_FITTED = 30
_PARTS: tuple[Cause, Cause] = ("cardiovascular", "other")


def with_rows(table: MortalityTable, sex: Sex, rows: Mortality) -> MortalityTable:
    return table.model_copy(update={"sexes": {**table.sexes, sex: rows}})


def with_ages(rows: Mortality, first: int, last: int) -> Mortality:
    """Exactly these ages. A new one copies the nearest row."""
    if last > OLDEST_AGE:
        raise UserError(f"a table ends at age {OLDEST_AGE} at the latest, and this would reach {last}.")
    columns = {cause: rows.risks_at(np.arange(first, last + 1), cause) for cause in rows.columns}
    return Mortality.of(first, columns, rows.ends_open and last == rows.last_age)


def with_room(rows: Mortality, ages: Collection[int]) -> Mortality:
    """Wide enough for these ages too. A new age is blank."""
    wide = with_ages(rows, min([rows.first_age, *ages]), max([rows.last_age, *ages]))
    is_new = (wide.ages < rows.first_age) | (wide.ages > rows.last_age)
    columns = {cause: np.where(is_new, np.nan, wide.risks(cause)) for cause in rows.columns}
    return Mortality.of(wide.first_age, columns, wide.ends_open)


def blank(first: int, last: int, *, is_split: bool) -> Mortality:
    causes: tuple[Cause, ...] = _PARTS if is_split else ("all_causes",)
    return Mortality.of(first, dict.fromkeys(causes, np.full(last - first + 1, np.nan)))


def without_ages(rows: Mortality, ages: Collection[int]) -> Mortality:
    kept = [age for age in rows.ages.tolist() if age not in ages]
    if not kept:
        raise UserError("a table needs at least one age.")
    if kept[-1] - kept[0] + 1 != len(kept):
        raise UserError("ages must follow one another, so only the youngest or the oldest can be removed.")
    return with_ages(rows, kept[0], kept[-1])


def with_values(rows: Mortality, values: Mapping[Place, float]) -> Mortality:
    """NaN makes a cell blank. Ages past the last are added. A split table's total gives way to its parts."""
    for (age, cause), value in values.items():
        if value < 0 or value > 1:
            raise UserError(
                f"{CAUSES[cause].lower()} at age {age} would be {value:.4g}, and a probability is at most 1."
            )
    rows = with_ages(rows, rows.first_age, max([rows.last_age, *(age for age, _ in values)]))
    columns = {cause: rows.risks(cause) for cause in rows.columns}
    totals = {age: value for (age, cause), value in values.items() if cause not in columns}
    if totals and all(np.isnan(column).all() for column in columns.values()) and len(totals) == len(values):
        columns, totals = {"all_causes": rows.risks()}, {}  # Nothing says yet how the causes share them.
    for (age, cause), value in values.items():
        if cause in columns:
            columns[cause][age - rows.first_age] = value
    given = {age: [cause for cause in columns if (age, cause) in values] for age in totals}
    for age in sorted(totals, key=lambda age: not given[age]):  # Those with a part come first, to lend their shares.
        _share_out(totals[age], columns, age - rows.first_age, given[age], age)
    return Mortality.of(rows.first_age, columns, rows.ends_open)


def _share_out(total: float, columns: Mapping[Cause, Floats], row: int, given: list[Cause], age: int) -> None:
    """Make a row's two causes come to `total`: with their shares of the hazard kept, unless just one is known."""
    known = given or [cause for cause, column in columns.items() if not np.isnan(column[row])]
    if len(given) == 2:
        return
    if len(known) == 1 and not np.isnan(total):
        part, (rest,) = columns[known[0]][row], set(columns) - set(known)
        if part > total:
            raise UserError(f"at age {age}, all causes would be less than {CAUSES[known[0]].lower()} alone.")
        columns[rest][row] = (total - part) / (1 - part) if part < 1 else 0
        return
    own, other = (np.minimum(hazard(columns[cause]), 1e3) for cause in _PARTS)
    telling = np.flatnonzero(own + other > 0)
    if not len(telling) and total > 0:
        raise UserError(f"at age {age}, nothing shows how the two causes share it. Type one of them first.")
    nearest = telling[abs(telling - row).argmin()] if len(telling) else row
    share = own[nearest] / (own[nearest] + other[nearest]) if len(telling) else 0.5
    for cause, exponent in zip(_PARTS, (share, 1 - share), strict=True):
        columns[cause][row] = np.nan if np.isnan(total) else 1 - (1 - total) ** exponent


def overlaid(rows: Mortality, new: Mortality) -> Mortality:
    """With the new rows in place of those of the same ages. If they end in an open group, the table ends there."""
    values: dict[Place, float] = {}
    causes: list[Cause] = list(new.columns) if rows.is_split else ["all_causes"]
    for cause in causes:
        values |= {(age, cause): risk for age, risk in zip(new.ages.tolist(), new.risks(cause).tolist(), strict=True)}
    rows = with_values(with_room(rows, new.ages.tolist()), values)
    if new.ends_open:
        return with_ages(rows, rows.first_age, new.last_age).model_copy(update={"ends_open": True})
    return rows


def value_at(rows: Mortality | None, place: Place) -> float | None:
    age, cause = place
    if rows is None or cause not in rows.columns or not rows.first_age <= age <= rows.last_age:
        return None
    return rows.columns[cause][age - rows.first_age]


def is_changed(rows: Mortality, original: Mortality | None, place: Place) -> bool:
    now, was = value_at(rows, place), value_at(original, place)
    if now is None or was is None:
        return now is not was
    # Splitting by cause and joining again moves the last digits, which is not a change.
    return not math.isclose(was, now, rel_tol=1e-9, abs_tol=1e-15)


def scaled(rows: Mortality, places: Collection[Place], factor: float) -> Mortality:
    return with_values(rows, {(age, cause): rows.risks(cause)[age - rows.first_age] * factor for age, cause in places})


def gaps_among(rows: Mortality, original: Mortality | None, places: Collection[Place]) -> set[Place]:
    """The cells of a selection that Interpolate is to fill. The others stay, as the points that it joins.

    Where some cells are blank or zero and others are not, those are the gaps. So are the unchanged cells between
    two or more typed ones. Failing both, the whole selection is refilled from the cells beyond it.
    """
    gaps: set[Place] = set()
    for cause in rows.columns:
        own = {place for place in places if place[1] == cause}
        empty = {place for place in own if not value_at(rows, place)}
        typed = {place for place in own if is_changed(rows, original, place)}
        gaps |= empty or (own - typed if 2 <= len(typed) < len(own) else own)
    return gaps


def interpolated(rows: Mortality, places: Collection[Place]) -> Mortality:
    """Refill cells from the nearest others above and below, with the hazard growing at a steady rate.

    Between ends that have no such rate, 0 or 1, the probability goes in a straight line. A run of cells that meets
    the table's end, a blank or a run of zeros keeps its own last value on that side.
    """
    values = {}
    for age, cause in places:
        before, after = (_anchor(rows, places, (age, cause), step) for step in (-1, 1))
        ends = rows.risks_at([before, after], cause)
        if before < age < after and not np.isnan(ends).any():
            share = (age - before) / (after - before)
            weights = np.array([1 - share, share])
            is_steady = ends.min() > 0 and ends.max() < 1
            values[age, cause] = min(
                float(probability(np.prod(hazard(ends) ** weights)) if is_steady else ends @ weights), 1
            )
    if not values:
        raise UserError("select cells that have a value above and a value below them.")
    return with_values(rows, values)


def _anchor(rows: Mortality, places: Collection[Place], place: Place, step: int) -> int:
    age, cause = place
    while (age + step, cause) in places:
        age += step
    beyond = value_at(rows, (age + step, cause))
    # The first release began a new table with zeros, which stand for blanks there.
    is_untyped = beyond is None or (beyond == 0 and value_at(rows, (age, cause)))
    return age if is_untyped else age + step


def restored(rows: Mortality, original: Mortality | None, places: Collection[Place]) -> Mortality:
    values = {place: value for place in places if (value := value_at(original, place)) is not None}
    if not values:
        raise UserError("the original has no values for these cells.")
    return with_values(rows, values)


def fitted_growth(rows: Mortality) -> float:
    """The yearly factor e^b of a Gompertz line through the hazard at the oldest ages."""
    single = slice(-_AGES_FITTED - rows.ends_open, -1 if rows.ends_open else None)
    hazards, ages = hazard(rows.risks())[single], rows.ages[single]
    usable = np.isfinite(hazards) & (hazards > 0)
    slope = robust_line(ages[usable].astype(float), np.log(hazards[usable]))[1] if usable.sum() >= 5 else 0
    if slope < 1e-6:
        raise UserError("the risk does not rise over the oldest ages, so no slope can be fitted to them.")
    return float(np.exp(slope))


def extended(rows: Mortality, last_age: int, growth: float) -> Mortality:
    """Add older ages, multiplying each hazard by `growth` a year.

    An open group's rate is the mean of all its ages, and too high for the first. So the growth starts from whatever
    hazard keeps the group's life expectancy.
    """
    if rows.blanks:
        raise UserError("the table is unfinished. Fill its blank cells first.")
    with np.errstate(over="ignore"):
        factors = np.minimum(growth ** np.arange(0.0, max(last_age - rows.last_age, 0) + 1), 1e100)

    def grown(scale: float) -> Mortality:
        columns = {}
        for cause in rows.columns:
            risks = rows.risks(cause)
            older = probability(hazard(risks[-1]) * scale * factors)
            columns[cause] = np.append(risks, older[1:]) if scale == 1 else np.append(risks[:-1], older)
        return Mortality.of(rows.first_age, columns)

    if not rows.ends_open or not 0 < rows.risks()[-1] < 1:
        return grown(1)
    wanted, low, high = rows.life_expectancy(rows.last_age), -240.0, 1.0
    for _ in range(60):  # Bisection on the log of the scale.
        middle = (low + high) / 2
        low, high = (middle, high) if grown(math.exp(middle)).life_expectancy(rows.last_age) > wanted else (low, middle)
    return grown(math.exp(high))


def extended_table(table: MortalityTable, last_age: int, *, fitted: bool) -> MortalityTable:
    """Extend each sex that ends sooner, at the usual growth or at its own."""
    short = {sex: rows for sex, rows in table.sexes.items() if rows.last_age < last_age}
    for sex, rows in short.items():
        table = with_rows(table, sex, extended(rows, last_age, fitted_growth(rows) if fitted else USUAL_GROWTH))
    return table
