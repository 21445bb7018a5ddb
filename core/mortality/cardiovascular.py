"""Splitting an all-cause table into cardiovascular and other deaths. The total stays as it was."""

from collections.abc import Callable, Mapping
from typing import TypeVar

import numpy as np

from core.base.arrays import Floats
from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality.countries import SHARES_SOURCE
from core.mortality.table import SEXES, Cause, Mortality, MortalityTable, Sex, hazard, probability

_Figures = TypeVar("_Figures")
Note = Callable[[str], None]
"""Takes a sentence for the user about something that had to be assumed."""

_HIGHEST_MEDIAN_SHARE = 0.9


def split_by_share(table: MortalityTable, source: MortalityTable, note: Note) -> MortalityTable:
    """The table split by the cardiovascular share s of the hazard in `source`, a table that is split already.

    With q the risk from all causes: cardiovascular = 1 − (1 − q)^s, and other = 1 − (1 − q)^(1 − s).
    """
    if not source.is_split:
        raise UserError(f"the table {quote(source.name)} has no cardiovascular column to borrow from.")
    sexes = {}
    for sex, rows in table.sexes.items():
        shares = []
        for source_rows in _figures_for(source.sexes, sex, note):
            cardiovascular = hazard(source_rows.risks("cardiovascular"))
            total = cardiovascular + hazard(source_rows.risks("other"))
            shares.append(_shares(rows, source_rows.first_age, cardiovascular, total, note))
        sexes[sex] = _split(rows, np.mean(shares, axis=0))
    return _with_split_rows(table, sexes, f"Cardiovascular share borrowed from {source.title}.")


def split_by_rates(
    table: MortalityTable, rates: Mapping[Sex, tuple[int, Floats, bool]], source: str, note: Note
) -> MortalityTable:
    """The table split by given cardiovascular risks, which come from the file named `source`.

    For each sex, `rates` has the first age, the yearly risks, and whether the last of them is an open group's.
    """
    sexes = {}
    for sex, rows in table.sexes.items():
        shares = []
        for first_age, risks, ends_open in _figures_for(rates, sex, note):
            last_age = first_age + len(risks) - 1
            # The rate for "85 and over" is far above that at 85, so it cannot stand beside single years.
            if ends_open and last_age < rows.last_age and len(risks) > 1:
                risks = risks[:-1]
            shares.append(_shares_of_risks(rows, sex, first_age, risks, note))
        share = np.mean(shares, axis=0)
        if np.median(share) > _HIGHEST_MEDIAN_SHARE:
            raise UserError("its risks are almost those of all causes together, so they are not cardiovascular alone.")
        sexes[sex] = _split(rows, share)
    return _with_split_rows(table, sexes, f"Cardiovascular risks from {source}.")


def _figures_for(source: Mapping[Sex, _Figures], sex: Sex, note: Note) -> list[_Figures]:
    """The source's figures that serve for this sex. If there are two, their shares are to be averaged."""
    if sex in source:
        return [source[sex]]
    if "both" in source:
        note(f"The cardiovascular figures are for both sexes together, and were used for {SEXES[sex].lower()}.")
        return [source["both"]]
    if sex == "both" and len(source) == 2:
        note("The table is for both sexes, so it takes the mean of men's and women's cardiovascular shares.")
        return list(source.values())
    raise UserError(f"there are no cardiovascular figures for {SEXES[sex].lower()}.")


def _shares_of_risks(rows: Mortality, sex: Sex, first_age: int, risks: Floats, note: Note) -> Floats:
    """The share of the table's hazard that these cardiovascular risks make up, at each of the table's ages."""
    ages = first_age + np.arange(len(risks))
    is_in_table = (ages >= rows.first_age) & (ages <= rows.last_age)
    total = np.where(is_in_table, hazard(rows.risks_at(ages)), np.nan)
    cardiovascular = hazard(risks)
    is_too_high = cardiovascular > total
    if is_too_high.any():
        index = int(is_too_high.argmax())
        raise UserError(
            f"{SEXES[sex].lower()}, age {ages[index]}: the cardiovascular risk ({risks[index]:.4g}) is above "
            f"the table's risk from all causes ({probability(total[index]):.4g})."
        )
    return _shares(rows, first_age, cardiovascular, total, note)


def _shares(rows: Mortality, first_age: int, cardiovascular: Floats, total: Floats, note: Note) -> Floats:
    """The ratio of two hazards that start at `first_age`, at each of the table's ages or the nearest that has one."""
    known = np.flatnonzero(np.isfinite(total) & (total > 0))
    if not len(known):
        raise UserError("the cardiovascular figures have no ages in common with the table.")
    ages = first_age + known
    if rows.first_age < ages[0] or rows.last_age > ages[-1]:
        note(f"Cardiovascular figures cover ages {ages[0]} to {ages[-1]}. Other ages take the nearest share.")
    distances = abs(rows.ages[:, None] - ages)
    nearest = known[distances.argmin(axis=1)]
    return cardiovascular[nearest] / total[nearest]


def _split(rows: Mortality, share: Floats) -> Mortality:
    if rows.blanks:
        raise UserError("the table is unfinished. Fill its blank cells first.")
    survival = 1 - rows.risks()
    columns: dict[Cause, Floats] = {"cardiovascular": 1 - survival**share, "other": 1 - survival ** (1 - share)}
    return Mortality.of(rows.first_age, columns, rows.ends_open)


def _with_split_rows(table: MortalityTable, sexes: dict[Sex, Mortality], credit: str) -> MortalityTable:
    """The table with these rows. The credit joins its source, so that it reaches the caption of every picture."""
    earlier_source = table.source.replace(SHARES_SOURCE, "").rstrip(".")
    source = f"{earlier_source}. {credit}" if earlier_source else credit
    return table.model_copy(update={"sexes": sexes, "source": source})
