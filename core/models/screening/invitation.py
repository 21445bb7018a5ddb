"""Making a strategy from another by whom it invites, and how many of them come."""

from core.base.errors import InputError
from core.frame.rows import Row, RowSet
from core.models.screening.bands import Band, strategies_in_per_cent, strategy_title
from core.models.screening.edits import RowSets, add_strategy
from core.models.screening.parameters import RISKS
from core.mortality.table import OLDEST_AGE


def derive_strategy(
    row_sets: RowSets,
    name: str,
    like: str,
    age_from: int | None = None,
    age_to: int | None = None,
    uptake: float = 1.0,
    *,
    holds_shares: bool = False,
) -> RowSets:
    """Add a strategy that screens the share `uptake` of those whom `like` screens between two ages, both included.

    An age that is None sets no limit. A band that the range cuts is screened in proportion to its years in the range.
    Those who come have the same mix of risks as those who do not. `holds_shares` says that the risk groups are
    shares of each band, and not counts.
    """
    source = [row for row in row_sets["risk_groups"] if row["strategy"] == like]
    _check_ages(source, row_sets["population"], age_from, age_to)
    ages = range(age_from or 0, (OLDEST_AGE if age_to is None else age_to) + 1)
    narrowed = tuple(_scaled(row, uptake * _share_of_years(Band.of(row), ages)) for row in source)
    if not any(map(_screens_anyone, narrowed)) and any(map(_screens_anyone, source)):
        raise InputError(f"{strategy_title(like)} screens no one at these ages.", "age_from")
    if holds_shares and strategies_in_per_cent(tuple(source)) and not strategies_in_per_cent(narrowed):
        # Per cents as small as these would be read as shares of 1, so they are written as that.
        narrowed = tuple(_scaled(row, 0.01) for row in narrowed)

    added = add_strategy(row_sets, name, like)
    own_rows = tuple({**row, "strategy": name} for row in narrowed)
    return {**added, "risk_groups": row_sets["risk_groups"] + own_rows}


def _screens_anyone(row: Row) -> bool:
    return any(row[risk] for risk in RISKS)


def _check_ages(source: list[Row], population: RowSet, age_from: int | None, age_to: int | None) -> None:
    """Refuse a range that runs backwards, or that takes in people whose risk groups the source does not know."""
    if age_from is not None and age_to is not None and age_to < age_from:
        raise InputError(f"the range cannot end before it begins, at {age_from}.", "age_to")
    screened = [Band.of(row) for row in source if _screens_anyone(row)]
    if not screened:
        return
    youngest = min(band.age_from for band in screened)
    oldest = max(band.age_to for band in screened)
    peopled = [Band.of(row) for row in population if row["people"]]
    title = strategy_title(source[0]["strategy"])
    advice = "Start from a strategy that screens them."
    if age_from is not None and any(age_from <= band.age_to < youngest for band in peopled):
        raise InputError(f"{title} has no risk groups for people under {youngest}. {advice}", "age_from")
    if age_to is not None and any(oldest < band.age_from <= age_to for band in peopled):
        raise InputError(f"{title} has no risk groups for people over {oldest}. {advice}", "age_to")


def _share_of_years(band: Band, ages: range) -> float:
    """The share of a band's years of age that are among these."""
    own_ages = range(band.age_from, band.age_to + 1)
    return sum(age in ages for age in own_ages) / max(len(own_ages), 1)


def _scaled(row: Row, factor: float) -> Row:
    """The row with each group multiplied. Twelve figures keep 70% of 159 from showing as 111.29999999999998."""
    if factor == 1:
        return row
    return {**row, **{risk: float(f"{row[risk] * factor:.12g}") for risk in RISKS}}
