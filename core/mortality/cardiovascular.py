"""Splitting an all-cause table into cardiovascular and other deaths. The total stays as it was."""

from collections.abc import Callable, Mapping
from typing import TypeVar

import numpy as np

from core.base.arrays import Floats
from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality.countries import SHARES_SOURCE
from core.mortality.table import SEXES, Mortality, MortalityTable, Sex, hazard, probability

_Rows = TypeVar("_Rows")
Note = Callable[[str], None]


def split_by_share(table: MortalityTable, source: MortalityTable, note: Note) -> MortalityTable:
    """Borrow the share s of the hazard from a split table: cardiovascular = 1 − (1 − q)^s."""
    if not source.is_split:
        raise UserError(f"the table {quote(source.name)} has no cardiovascular column to borrow from.")
    sexes = {}
    for sex, rows in table.sexes.items():
        lenders = _lenders(source.sexes, sex, note)
        shares = []
        for lender in lenders:
            part = hazard(lender.risks("cardiovascular"))
            shares.append(_shares(rows, lender.first_age, part, part + hazard(lender.risks("other")), note))
        sexes[sex] = _split(rows, np.mean(shares, axis=0))
    return _with(table, sexes, f"Cardiovascular share borrowed from {source.title}.")


def split_by_rates(
    table: MortalityTable, rates: Mapping[Sex, tuple[int, Floats, bool]], source: str, note: Note
) -> MortalityTable:
    """Take cardiovascular risks as given: for each sex, the first age, the risks, and whether the last is open."""
    sexes = {}
    for sex, rows in table.sexes.items():
        shares = []
        for first_age, risks, ends_open in _lenders(rates, sex, note):
            # The rate for "85 and over" is far above that at 85, so it cannot stand beside single years.
            if ends_open and first_age + len(risks) - 1 < rows.last_age and len(risks) > 1:
                risks = risks[:-1]
            ages = first_age + np.arange(len(risks))
            total = np.where((ages >= rows.first_age) & (ages <= rows.last_age), hazard(rows.risks_at(ages)), np.nan)
            if (too_high := hazard(risks) > total).any():
                index = int(too_high.argmax())
                raise UserError(
                    f"{SEXES[sex].lower()}, age {ages[index]}: the cardiovascular risk ({risks[index]:.4g}) is above "
                    f"the table's risk from all causes ({probability(total[index]):.4g})."
                )
            shares.append(_shares(rows, first_age, hazard(risks), total, note))
        share = np.mean(shares, axis=0)
        if np.median(share) > 0.9:
            raise UserError("its risks are almost those of all causes together, so they are not cardiovascular alone.")
        sexes[sex] = _split(rows, share)
    return _with(table, sexes, f"Cardiovascular risks from {source}.")


def _lenders(source: Mapping[Sex, _Rows], sex: Sex, note: Note) -> list[_Rows]:
    if sex in source:
        return [source[sex]]
    if "both" in source:
        note(f"The cardiovascular figures are for both sexes together, and were used for {SEXES[sex].lower()}.")
        return [source["both"]]
    if sex == "both" and len(source) == 2:
        note("The table is for both sexes, so it takes the mean of men's and women's cardiovascular shares.")
        return list(source.values())
    raise UserError(f"there are no cardiovascular figures for {SEXES[sex].lower()}.")


def _shares(rows: Mortality, first_age: int, part: Floats, total: Floats, note: Note) -> Floats:
    """The share part / total at each of the table's ages, from the nearest age that has one."""
    known = np.flatnonzero(np.isfinite(total) & (total > 0))
    if not len(known):
        raise UserError("the cardiovascular figures have no ages in common with the table.")
    ages = first_age + known
    if rows.first_age < ages[0] or rows.last_age > ages[-1]:
        note(f"Cardiovascular figures cover ages {ages[0]} to {ages[-1]}. Other ages take the nearest share.")
    nearest = known[abs(rows.ages[:, None] - ages).argmin(axis=1)]
    return part[nearest] / total[nearest]


def _split(rows: Mortality, share: Floats) -> Mortality:
    if rows.blanks:
        raise UserError("the table is unfinished. Fill its blank cells first.")
    surviving = 1 - rows.risks()
    return Mortality.of(
        rows.first_age, {"cardiovascular": 1 - surviving**share, "other": 1 - surviving ** (1 - share)}, rows.ends_open
    )


def _with(table: MortalityTable, sexes: dict[Sex, Mortality], remark: str) -> MortalityTable:
    """The remark joins the source, so that it reaches the caption of every picture."""
    kept = table.source.replace(SHARES_SOURCE, "").rstrip(".")
    source = f"{kept}. {remark}" if kept else remark
    return table.model_copy(update={"sexes": sexes, "source": source})
