"""Changes to a table. Each returns new rows, or raises UserError and changes nothing."""

import math
from collections.abc import Collection, Mapping

import numpy as np

from core.base.arrays import Floats
from core.base.errors import UserError
from core.base.robust_line import robust_line
from core.mortality.table import CAUSES, OLDEST_AGE, Cause, Mortality, MortalityTable, Sex, hazard, probability

Place = tuple[int, Cause]
"""A cell of one sex's rows: its age and its column."""

USUAL_GROWTH = 1.1
"""The factor by which an extended table's hazard grows each year, unless one is fitted."""

_TWO_CAUSES: tuple[Cause, Cause] = ("cardiovascular", "other")
_MOST_AGES_FITTED = 30
_FEWEST_AGES_FITTED = 5
_LEAST_SLOPE = 1e-6
# Finite stand-ins for infinity, which would make NaN of a share or a product.
_HIGHEST_HAZARD = 1e3
_HIGHEST_GROWTH = 1e100
# The search for the scale of an open group's hazard.
_LOWEST_LOG_SCALE = -240.0
_HIGHEST_LOG_SCALE = 1.0
_BISECTION_STEPS = 60


def with_rows(table: MortalityTable, sex: Sex, rows: Mortality) -> MortalityTable:
    """The table with these rows for this sex."""
    return table.model_copy(update={"sexes": {**table.sexes, sex: rows}})


def with_ages(rows: Mortality, first: int, last: int) -> Mortality:
    """The rows cut or widened to the ages from `first` to `last`. A new age copies the nearest row."""
    if last > OLDEST_AGE:
        raise UserError(f"a table ends at age {OLDEST_AGE} at the latest, and this would reach {last}.")
    ages = np.arange(first, last + 1)
    columns = {cause: rows.risks_at(ages, cause) for cause in rows.columns}
    return Mortality.of(first, columns, ends_open=rows.ends_open and last == rows.last_age)


def with_room(rows: Mortality, ages: Collection[int]) -> Mortality:
    """The rows widened to include these ages. A new age is blank."""
    first = min([rows.first_age, *ages])
    last = max([rows.last_age, *ages])
    wide = with_ages(rows, first, last)
    is_new = (wide.ages < rows.first_age) | (wide.ages > rows.last_age)
    columns = {cause: np.where(is_new, np.nan, wide.risks(cause)) for cause in rows.columns}
    return Mortality.of(wide.first_age, columns, wide.ends_open)


def blank(first: int, last: int, *, is_split: bool) -> Mortality:
    """Rows for the ages from `first` to `last`, with nothing typed in them yet."""
    causes: tuple[Cause, ...] = _TWO_CAUSES if is_split else ("all_causes",)
    blanks = np.full(last - first + 1, np.nan)
    return Mortality.of(first, dict.fromkeys(causes, blanks))


def without_ages(rows: Mortality, ages: Collection[int]) -> Mortality:
    """The rows without these ages, which must be the youngest or the oldest."""
    kept = [age for age in rows.ages.tolist() if age not in ages]
    if not kept:
        raise UserError("a table needs at least one age.")
    if kept[-1] - kept[0] + 1 != len(kept):
        raise UserError("ages must follow one another, so only the youngest or the oldest can be removed.")
    return with_ages(rows, kept[0], kept[-1])


def with_values(rows: Mortality, values: Mapping[Place, float]) -> Mortality:
    """The rows with these probabilities in these cells. NaN makes a cell blank, and ages past the last are added.

    A split table has no column for all causes, so such a total is shared out between the two causes. It is ignored
    at an age for which both of them are given too.
    """
    _check_probabilities(values)
    ages = [age for age, _ in values]
    rows = with_ages(rows, rows.first_age, max([rows.last_age, *ages]))
    columns = {cause: rows.risks(cause) for cause in rows.columns}
    totals = {age: value for (age, cause), value in values.items() if cause not in columns}

    has_only_totals = bool(totals) and len(totals) == len(values)
    if has_only_totals and all(np.isnan(column).all() for column in columns.values()):
        # Nothing says yet how the causes share the totals, so the rows stop being split.
        columns = {"all_causes": rows.risks()}
        totals = {}
    for (age, cause), value in values.items():
        if cause in columns:
            columns[cause][age - rows.first_age] = value

    causes_given = {}
    for age in totals:
        causes_given[age] = [cause for cause in columns if (age, cause) in values]
    # Ages with a cause given come first, so that the others can borrow their shares.
    for age in sorted(totals, key=lambda age: not causes_given[age]):
        _share_out(totals[age], columns, age - rows.first_age, causes_given[age], age)
    return Mortality.of(rows.first_age, columns, rows.ends_open)


def _check_probabilities(values: Mapping[Place, float]) -> None:
    for (age, cause), value in values.items():
        if value < 0 or value > 1:
            column = CAUSES[cause].lower()
            raise UserError(f"{column} at age {age} would be {value:.4g}, and a probability is at most 1.")


def _share_out(total: float, columns: Mapping[Cause, Floats], row: int, given: list[Cause], age: int) -> None:
    """Change a row's two causes in place, so that they come to `total`.

    If just one cause is known, the other makes up the rest. Otherwise they keep their shares of the hazard.
    """
    if len(given) == 2:
        return
    known = given or [cause for cause, column in columns.items() if not np.isnan(column[row])]
    if len(known) == 1 and not np.isnan(total):
        (unknown,) = set(columns) - set(known)
        known_risk = columns[known[0]][row]
        if known_risk > total:
            raise UserError(f"at age {age}, all causes would be less than {CAUSES[known[0]].lower()} alone.")
        # The causes act independently: 1 − total = (1 − known)(1 − unknown).
        columns[unknown][row] = (total - known_risk) / (1 - known_risk) if known_risk < 1 else 0
        return
    share = _nearest_cardiovascular_share(columns, row)
    if share is None:
        if total > 0:
            raise UserError(f"at age {age}, nothing shows how the two causes share it. Type one of them first.")
        share = 0.5  # The total is zero or blank, so any share will do.
    for cause, exponent in zip(_TWO_CAUSES, (share, 1 - share), strict=True):
        columns[cause][row] = np.nan if np.isnan(total) else 1 - (1 - total) ** exponent


def _nearest_cardiovascular_share(columns: Mapping[Cause, Floats], row: int) -> float | None:
    """The cardiovascular share of the hazard in this row, or the nearest that has one. None if no row has."""
    cardiovascular = np.minimum(hazard(columns["cardiovascular"]), _HIGHEST_HAZARD)
    other = np.minimum(hazard(columns["other"]), _HIGHEST_HAZARD)
    total = cardiovascular + other
    usable_rows = np.flatnonzero(total > 0)
    if not len(usable_rows):
        return None
    nearest = usable_rows[abs(usable_rows - row).argmin()]
    return cardiovascular[nearest] / total[nearest]


def overlaid(rows: Mortality, new: Mortality) -> Mortality:
    """The rows with `new` in place of those of the same ages. If `new` ends in an open group, they end there."""
    ages = new.ages.tolist()
    causes: list[Cause] = list(new.columns) if rows.is_split else ["all_causes"]
    values: dict[Place, float] = {}
    for cause in causes:
        for age, risk in zip(ages, new.risks(cause).tolist(), strict=True):
            values[age, cause] = risk
    rows = with_values(with_room(rows, ages), values)
    if new.ends_open:
        shortened = with_ages(rows, rows.first_age, new.last_age)
        return shortened.model_copy(update={"ends_open": True})
    return rows


def value_at(rows: Mortality | None, place: Place) -> float | None:
    """A cell's probability, or None if the cell is blank or the rows have no such cell."""
    age, cause = place
    if rows is None or cause not in rows.columns or not rows.first_age <= age <= rows.last_age:
        return None
    return rows.columns[cause][age - rows.first_age]


def is_changed(rows: Mortality, original: Mortality | None, place: Place) -> bool:
    """Whether this cell differs from the original's."""
    value = value_at(rows, place)
    original_value = value_at(original, place)
    if value is None or original_value is None:
        return value is not original_value
    # Splitting by cause and joining again moves the last digits, which is not a change.
    return not math.isclose(original_value, value, rel_tol=1e-9, abs_tol=1e-15)


def changed_places(rows: Mortality, before: Mortality | None) -> set[Place]:
    """The cells of these rows that differ from those of `before`."""
    places = {(age, cause) for cause in rows.columns for age in rows.ages.tolist()}
    return {place for place in places if is_changed(rows, before, place)}


def stored_places(rows: Mortality, places: Collection[Place]) -> set[Place]:
    """The stored cells that these stand for. In split rows, all causes stands for both its parts."""
    stored = set()
    for age, cause in places:
        for stored_cause in rows.columns:
            if cause in (stored_cause, "all_causes") and rows.first_age <= age <= rows.last_age:
                stored.add((age, stored_cause))
    return stored


def scaled(rows: Mortality, places: Collection[Place], factor: float) -> Mortality:
    """The rows with the probability in each of these cells multiplied by `factor`."""
    values = {}
    for age, cause in places:
        values[age, cause] = rows.risks(cause)[age - rows.first_age] * factor
    return with_values(rows, values)


def gaps_among(rows: Mortality, original: Mortality | None, places: Collection[Place]) -> set[Place]:
    """The cells of a selection that look like gaps, for a script to pass to `interpolated`. The window asks instead.

    Where some cells are blank or zero and others are not, those are the gaps. So are the unchanged cells between
    two or more typed ones. Failing both, the whole selection is refilled from the cells beyond it.
    """
    gaps: set[Place] = set()
    for cause in rows.columns:
        selected = {(age, column) for age, column in places if column == cause}
        empty = {place for place in selected if not value_at(rows, place)}
        typed = {place for place in selected if is_changed(rows, original, place)}
        if empty:
            gaps |= empty
        elif 2 <= len(typed) < len(selected):
            gaps |= selected - typed
        else:
            gaps |= selected
    return gaps


def interpolated(rows: Mortality, places: Collection[Place]) -> Mortality:
    """The rows with these cells refilled from the nearest others above and below, the hazard growing at a steady rate.

    Between ends that have no such rate, 0 or 1, the probability goes in a straight line. A run of cells that meets
    the table's end, a blank or a run of zeros keeps its own last value on that side.
    """
    values = {}
    for age, cause in places:
        younger = _anchor_age(rows, places, (age, cause), step=-1)
        older = _anchor_age(rows, places, (age, cause), step=1)
        end_risks = rows.risks_at([younger, older], cause)
        if younger < age < older and not np.isnan(end_risks).any():
            fraction = (age - younger) / (older - younger)
            values[age, cause] = min(_risk_between(end_risks, fraction), 1)
    if not values:
        raise UserError("select cells that have a value above and a value below them.")
    return with_values(rows, values)


def _risk_between(end_risks: Floats, fraction: float) -> float:
    """The risk at this fraction of the way from the first of two risks to the second."""
    weights = np.array([1 - fraction, fraction])
    if end_risks.min() > 0 and end_risks.max() < 1:
        geometric_mean = np.prod(hazard(end_risks) ** weights)
        return float(probability(geometric_mean))
    return float(end_risks @ weights)


def _anchor_age(rows: Mortality, places: Collection[Place], place: Place, step: int) -> int:
    """The age to interpolate this cell from, on the side that `step` leads to.

    It is the first age beyond the run of cells being filled, or the run's own last if nothing is typed beyond it.
    """
    age, cause = place
    while (age + step, cause) in places:
        age += step
    beyond = value_at(rows, (age + step, cause))
    if beyond is None:
        return age
    # The first release began a new table with zeros, which stand for blanks there.
    if beyond == 0 and value_at(rows, (age, cause)):
        return age
    return age + step


def restored(rows: Mortality, original: Mortality | None, places: Collection[Place]) -> Mortality:
    """The rows with the original's values back in these cells, wherever it has any."""
    values = {}
    for place in places:
        value = value_at(original, place)
        if value is not None:
            values[place] = value
    if not values:
        raise UserError("the original has no values for these cells.")
    return with_values(rows, values)


def fitted_growth(rows: Mortality) -> float:
    """The yearly factor e^b of a Gompertz line, log hazard = a + b × age, fitted robustly to the oldest ages.

    An open group is left out of the fit.
    """
    end = -1 if rows.ends_open else None
    ages = rows.ages[:end][-_MOST_AGES_FITTED:]
    hazards = hazard(rows.risks())[:end][-_MOST_AGES_FITTED:]
    is_usable = np.isfinite(hazards) & (hazards > 0)
    slope = 0.0
    if is_usable.sum() >= _FEWEST_AGES_FITTED:
        _, slope = robust_line(ages[is_usable].astype(float), np.log(hazards[is_usable]))
    if slope < _LEAST_SLOPE:
        raise UserError("the risk does not rise over the oldest ages, so no slope can be fitted to them.")
    return float(np.exp(slope))


def extended(rows: Mortality, last_age: int, growth: float) -> Mortality:
    """The rows with older ages added up to `last_age`, each hazard being multiplied by `growth` a year.

    An open group's rate is the mean of all its ages, and too high for the first. So the growth starts from whatever
    hazard keeps the group's life expectancy.
    """
    if rows.blanks:
        raise UserError("the table is unfinished. Fill its blank cells first.")
    years_added = max(last_age - rows.last_age, 0)
    with np.errstate(over="ignore"):
        factors = np.minimum(growth ** np.arange(0.0, years_added + 1), _HIGHEST_GROWTH)
    if rows.ends_open and 0 < rows.risks()[-1] < 1:
        return _grown(rows, factors, _scale_keeping_expectancy(rows, factors))
    return _grown(rows, factors, scale=1)


def _grown(rows: Mortality, factors: Floats, scale: float) -> Mortality:
    """The rows continued from their last age, whose hazard is multiplied by `scale` and then by each of `factors`."""
    columns = {}
    for cause in rows.columns:
        risks = rows.risks(cause)
        from_last_age = probability(hazard(risks[-1]) * scale * factors)
        if scale == 1:
            # Going to a hazard and back could move the last row's final digits.
            from_last_age[0] = risks[-1]
        columns[cause] = np.append(risks[:-1], from_last_age)
    return Mortality.of(rows.first_age, columns)


def _scale_keeping_expectancy(rows: Mortality, factors: Floats) -> float:
    """The scale at which `_grown` keeps the life expectancy at the last age. It is found by bisection on its log."""
    wanted_years = rows.life_expectancy(rows.last_age)
    low = _LOWEST_LOG_SCALE
    high = _HIGHEST_LOG_SCALE
    for _ in range(_BISECTION_STEPS):
        middle = (low + high) / 2
        trial = _grown(rows, factors, math.exp(middle))
        if trial.life_expectancy(rows.last_age) > wanted_years:
            low = middle
        else:
            high = middle
    return math.exp(high)


def extended_table(table: MortalityTable, last_age: int, *, fitted: bool) -> MortalityTable:
    """The table with each sex that ends sooner extended to `last_age`, at its own `fitted` growth or the usual one."""
    longer = table
    for sex, rows in table.sexes.items():
        if rows.last_age < last_age:
            growth = fitted_growth(rows) if fitted else USUAL_GROWTH
            longer = with_rows(longer, sex, extended(rows, last_age, growth))
    return longer
