"""From a series' cells to numbers over an unbroken run of ages. Anything wrong is refused by its row."""

import re
from dataclasses import dataclass, replace
from itertools import islice, pairwise

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.errors import UserError
from core.base.number_text import DecimalMark, parse_number, quote, readings
from core.mortality.reading.candidates.series import Entry, Series
from core.mortality.reading.options import VALUES, Caveats, ReadOptions
from core.mortality.reading.words import vocabulary
from core.mortality.reading.words.ages import read_age
from core.mortality.reading.words.vocabulary import fold
from core.mortality.table import OLDEST_AGE
from core.storage.cells.marks import groups_thousands
from core.storage.cells.sheet import Cell, decimal_mark, text_of, without_flags

_MISSING = re.compile(
    r"[-–—.:…*x?_/#†]*( [a-z])?|#?n\.?/?[ad]\.?|nan|null|none|missing|suppressed|unreliable|not (applicable|available)"
)
# Past this age so few people are left that publishers' tables have holes.
_SPARSE_FROM = 100


@dataclass(frozen=True)
class Bands:
    series: Series
    entries: list[Entry]
    starts: NDArray[np.int64]
    widths: NDArray[np.int64]
    values: Floats
    implied: bool
    """Whether the bands are only inferred from ages that go up in fives."""
    ends_open: bool

    def opened(self) -> "Bands":
        """With the last row standing for all older ages."""
        return replace(self, widths=np.append(self.widths[:-1], 1), ends_open=True)

    def refuse(self, index: int, why: str) -> UserError:
        return _refusal(self.series, self.entries[index], why)

    def gap_error(self, kind: str = "yearly-probability") -> UserError:
        index = int(np.argmax(self.widths > 1))
        gap = _gap(self.series, self.entries[index], self.entries[index + 1], int(self.starts[index]) + 1)
        return UserError(
            f"{gap} If each row stands for a band of ages, say that they are {VALUES[kind]} (--values {kind})."
        )


def read_bands(series: Series, options: ReadOptions, caveats: Caveats) -> Bands:
    entries = _without_totals(series, sorted(series.entries(), key=_order), caveats)
    if (last := entries[-1]).age.first > OLDEST_AGE or (last.age.last or 0) > OLDEST_AGE + 1:
        where = series.sheet.place(last.row, last.strip.age_column)
        raise UserError(f"{where}: age {series.age_text(last)} is past the limit of {OLDEST_AGE}.")
    implied = _implied_widths(entries)
    widths = implied or _written_widths(series, entries)
    mark = options.decimal or _mark(series)
    values = [_number(series, entry, mark) for entry in entries]
    kept = _usable(series, entries, values, caveats)
    _warn_of_strays(series, caveats)
    if series.has_midpoints:
        caveats.warn("Its ages end in 2 and 7, so each was taken as the middle of a five-year band: 72 as 70-74.")
    entries = entries[kept]
    starts = np.array([entry.age.first for entry in entries])
    numbers = np.array(values[kept], dtype=float)
    return Bands(series, entries, starts, np.array(widths[kept]), numbers, bool(implied), entries[-1].age.is_open)


def values_by_age(series: Series, options: ReadOptions) -> dict[int, float]:
    """A neighbouring column, as far as it can be read."""
    mark, values = options.decimal or _mark(series), {}
    for entry in sorted(series.entries(), key=_order, reverse=True):
        try:
            if (value := _number(series, entry, mark)) is not None:
                values[entry.age.first] = value
        except UserError:
            continue
    return values


def _order(entry: Entry) -> tuple[int, bool, int]:
    return entry.age.first, entry.age.is_open, entry.age.last or entry.age.first


def _is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and _MISSING.fullmatch(cell.casefold()) is not None


def _refusal(series: Series, entry: Entry, why: str) -> UserError:
    return UserError(f"{series.place(entry)} (age {entry.age.first}): {quote(text_of(entry.cell))} {why}.")


def _mark(series: Series) -> DecimalMark | None:
    """Settles numbers such as 1,250: by the column, by the cells around it, and then by what is counted."""
    if mark := decimal_mark(series.cells()):
        return mark
    texts = [cell for cell in series.cells() if isinstance(cell, str)]
    is_count = series.measure in ("survivors", "deaths", "population")
    if_grouped: DecimalMark = "." if any("," in text for text in texts) else ","
    # Where 960 has no decimals, 1.490 in the same column has none either.
    if groups_thousands(texts) or (is_count and any(len(text) == 3 and text.isdecimal() for text in texts)):
        return if_grouped
    rows = (series.sheet.rows[row] for row in islice(series.strips[0].rows, 30))
    return decimal_mark(cell for row in rows for cell in row) or (if_grouped if is_count else None)


def _number(series: Series, entry: Entry, mark: DecimalMark | None) -> float | None:
    cell = entry.cell
    if _is_missing(cell):
        return None
    if isinstance(cell, str):
        text = without_flags(cell).rstrip("%‰ ")
        if not (ways := readings(text)):
            raise _refusal(series, entry, "is not a number")
        try:
            cell = parse_number(text, mark=mark if len(ways) > 1 else None)
        except UserError as error:
            raise UserError(f"{series.place(entry)}: {error}, or name the decimal mark (--decimal).") from None
    if cell < 0:
        raise _refusal(series, entry, "is negative, so it is not a probability, a rate or a count")
    return cell


def _without_totals(series: Series, entries: list[Entry], caveats: Caveats) -> list[Entry]:
    """Leave out a band, such as 80+, that begins where a narrower row does and so only sums up others."""
    kept: list[Entry] = []
    for entry in entries:
        if kept and entry.age.first == kept[-1].age.first and _order(entry) != _order(kept[-1]):
            if _is_missing(kept[-1].cell) and entry.age.is_open:
                return [*kept[:-1], entry]
            caveats.note(f"The band {series.age_text(entry)} overlaps narrower rows, and was left out.")
        else:
            kept.append(entry)
    return kept


def _implied_widths(entries: list[Entry]) -> list[int] | None:
    """The widths of bands that are given by their first ages alone: 0, 1, 5, 10 and so on."""
    if any(entry.age.last not in (None, entry.age.first) for entry in entries):
        return None
    steps = [after.age.first - before.age.first for before, after in pairwise(entries)]
    regular = steps[2:] if entries[0].age.first == 0 and steps[:2] == [1, 4] else steps
    if len(regular) < 3 or set(regular) not in ({5}, {10}):
        return None
    return [*steps, 1 if entries[-1].age.is_open else steps[-1]]


def _written_widths(series: Series, entries: list[Entry]) -> list[int]:
    steps = [after.age.first - before.age.first for before, after in pairwise(entries)]
    # In "0-1, 1-2" a band stops short of its end, and in "1-4, 5-9" it includes it.
    meets = [
        before.age.last == after.age.first
        for before, after in pairwise(entries)
        if (before.age.last or 0) > before.age.first
    ]
    includes_end = 2 * sum(meets) <= len(meets)
    widths = [max((entry.age.last or 0) - entry.age.first + includes_end, 1) for entry in entries]
    if steps and entries[0].age[:2] == (0, 1) and steps[0] == 1:
        widths[0] = 1
    for before, after, width, step in zip(entries, entries[1:], widths, steps, strict=False):
        if step < width or before.age.is_open:
            rows = " and ".join(series.sheet.row_name(entry.row) for entry in (before, after))
            raise UserError(f"age {after.age.first} is repeated, in {rows} ({series.age_text(after)}).")
        if step > width:
            raise _gap(series, before, after, before.age.first + width)
    return widths


def _gap(series: Series, before: Entry, after: Entry, first: int) -> UserError:
    sheet, last = series.sheet, after.age.first - 1
    missing = f"age {first} is missing" if first == last else f"ages {first} to {last} are missing"
    for row, column in series.surroundings.strays:
        if before.row < row < after.row:
            cell = text_of(sheet.rows[row][column] or sheet.rows[row][0])
            return UserError(f"{sheet.place(row, column)}: {quote(cell)} is not an age, so {missing}.")
    where = sheet.place(after.row, after.strip.age_column)
    return UserError(f"{where}: {missing}, since {series.age_text(after)} follows {series.age_text(before)}.")


def _usable(series: Series, entries: list[Entry], values: list[float | None], caveats: Caveats) -> slice:
    present = [index for index, value in enumerate(values) if value is not None]
    if series.is_own_form and None in values:
        blank = entries[values.index(None)]
        raise UserError(f"{series.place(blank)} (age {blank.age.first}) is blank, so the table is unfinished.")
    if not present:
        raise _refusal(series, entries[0], "is not a number")
    first, end = present[0], present[-1] + 1
    hole = next((index for index in range(first, end) if values[index] is None), end)
    if hole < end and entries[hole].age.first < _SPARSE_FROM:
        why = "is not a number" if entries[hole].cell else "is blank, where a number is needed"
        raise _refusal(series, entries[hole], why)
    if first:
        caveats.warn(f"{series.name} has no values before age {entries[first].age.first}, so the table begins there.")
    if hole < len(entries):
        age, cell = entries[hole].age.first, quote(text_of(entries[hole].cell))
        caveats.warn(f"{series.name} has no usable value at age {age} ({cell}), so the table ends at {age - 1}.")
    return slice(first, hole)


def _warn_of_strays(series: Series, caveats: Caveats) -> None:
    sheet = series.sheet
    rows = [row for strip in series.strips for row in strip.rows]
    nearby = range(min(rows) - 1, max(rows) + 2)
    for row, column in series.surroundings.strays:
        if row not in nearby:
            continue
        cell = text_of(sheet.rows[row][column] or sheet.rows[row][0])
        # One that reads as an age was set aside on purpose, as a week or month of the first year.
        if not (read_age(cell) or vocabulary.NO_AGE.search(fold(cell)) or vocabulary.UNDER_A_YEAR.search(fold(cell))):
            caveats.warn(f"{sheet.place(row, column)} was left out, since {quote(cell)} is not an age.")
