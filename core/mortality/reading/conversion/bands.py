"""From a series' cells to numbers over an unbroken run of ages. Anything wrong is refused by its row."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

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
from core.storage.cells.sheet import Cell, Sheet, decimal_mark, text_of, without_flags

_MISSING = re.compile(
    r"[-–—.:…*x?_/#†]*( [a-z])?|#?n\.?/?[ad]\.?|nan|null|none|missing|suppressed|unreliable|not (applicable|available)"
)
# Past this age so few people are left that publishers' tables have holes.
_SPARSE_FROM_AGE = 100
_LONGEST_BRIDGE_YEARS = 10


@dataclass(frozen=True)
class Bands:
    """A series' values over an unbroken run of age bands. A single age is a band with a width of 1."""

    series: Series
    entries: list[Entry]
    starts: NDArray[np.int64]
    widths: NDArray[np.int64]
    values: Floats
    are_inferred: bool
    """Whether the bands are only inferred from ages that go up in fives or tens."""
    ends_open: bool

    @property
    def middles(self) -> Floats:
        """The mean of the whole ages in each band."""
        return self.starts + (self.widths - 1) / 2

    def opened(self) -> "Bands":
        """The same bands, with the last row standing for all older ages."""
        return replace(self, widths=np.append(self.widths[:-1], 1), ends_open=True)

    def refuse(self, index: int, why: str) -> UserError:
        """The error to raise for one band's value. `why` follows the value, as in "is negative"."""
        return _refusal(self.series, self.entries[index], why)

    def gap_error(self, kind: str = "yearly-probability") -> UserError:
        """The error to raise if inferred bands turn out to be single ages with gaps between them."""
        index = int(np.argmax(self.widths > 1))
        first_missing = int(self.starts[index]) + 1
        gap = _gap(self.series, self.entries[index], self.entries[index + 1], first_missing)
        return UserError(
            f"{gap} If each row stands for a band of ages, say that they are {VALUES[kind]} (--values {kind})."
        )


def read_bands(series: Series, options: ReadOptions, caveats: Caveats) -> Bands:
    """The series' numbers in order of age. A repeated or missing age, or a cell that is no number, is refused."""
    entries = _without_totals(series, sorted(series.entries(), key=_age_order), caveats)
    _refuse_if_too_old(series, entries[-1])
    are_survivors = (options.values or series.measure) == "survivors"
    inferred_widths = _inferred_widths(entries)
    widths = inferred_widths or _written_widths(series, entries, caveats if are_survivors else None)
    mark = options.decimal or _decimal_mark_of(series)
    values = [_number(series, entry, mark) for entry in entries]
    usable = _usable_rows(series, entries, values, caveats)
    _warn_of_strays(series, caveats)
    if series.has_midpoints:
        caveats.warn("Its ages end in 2 and 7, so each was taken as the middle of a five-year band: 72 as 70-74.")
    entries = entries[usable]
    return Bands(
        series,
        entries,
        starts=np.array([entry.age.first for entry in entries]),
        widths=np.array(widths[usable]),
        values=np.array(values[usable], dtype=float),
        are_inferred=inferred_widths is not None,
        ends_open=entries[-1].age.is_open,
    )


def values_by_age(series: Series, options: ReadOptions) -> dict[int, float]:
    """A neighbouring column's numbers by first age. Cells that cannot be read are left out, not refused."""
    mark = options.decimal or _decimal_mark_of(series)
    values = {}
    # In reverse, so that the narrowest of the bands that start at one age is written last.
    for entry in sorted(series.entries(), key=_age_order, reverse=True):
        try:
            value = _number(series, entry, mark)
        except UserError:
            continue
        if value is not None:
            values[entry.age.first] = value
    return values


def _age_order(entry: Entry) -> tuple[int, bool, int]:
    return entry.age.first, entry.age.is_open, entry.age.last or entry.age.first


def _is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and _MISSING.fullmatch(cell.casefold()) is not None


def _refusal(series: Series, entry: Entry, why: str) -> UserError:
    return UserError(f"{series.place(entry)} (age {entry.age.first}): {quote(text_of(entry.cell))} {why}.")


def _refuse_if_too_old(series: Series, oldest: Entry) -> None:
    if oldest.age.first > OLDEST_AGE or (oldest.age.last or 0) > OLDEST_AGE + 1:
        where = series.sheet.place(oldest.row, oldest.strip.age_column)
        raise UserError(f"{where}: age {series.age_text(oldest)} is past the limit of {OLDEST_AGE}.")


def _decimal_mark_of(series: Series) -> DecimalMark | None:
    """The mark for numbers such as 1,250. The column decides, then the cells around it, and then what is counted."""
    if mark := decimal_mark(series.cells()):
        return mark
    texts = [cell for cell in series.cells() if isinstance(cell, str)]
    if all(text.isdecimal() or not text for text in texts):
        return None  # Either mark would do, and looking at every other column for each column is slow.
    is_count = series.measure in ("survivors", "deaths", "population")
    mark_if_grouped: DecimalMark = "." if any("," in text for text in texts) else ","
    # Where 960 has no decimals, 1.490 in the same column has none either.
    has_whole_hundreds = any(len(text) == 3 and text.isdecimal() for text in texts)
    if groups_thousands(texts) or (is_count and has_whole_hundreds):
        return mark_if_grouped
    top_rows = [series.sheet.rows[row] for row in series.strips[0].rows[:30]]
    if mark := decimal_mark(cell for row in top_rows for cell in row):
        return mark
    return mark_if_grouped if is_count else None


def _number(series: Series, entry: Entry, mark: DecimalMark | None) -> float | None:
    """The entry's value, or None if the cell is blank or marks it as missing."""
    if _is_missing(entry.cell):
        return None
    value = _parsed(series, entry, mark) if isinstance(entry.cell, str) else entry.cell
    if value < 0:
        raise _refusal(series, entry, "is negative, so it is not a probability, a rate or a count")
    return value


def _parsed(series: Series, entry: Entry, mark: DecimalMark | None) -> float:
    text = without_flags(text_of(entry.cell)).rstrip("%‰ ")
    reading_count = len(readings(text))
    if reading_count == 0:
        raise _refusal(series, entry, "is not a number")
    try:
        return parse_number(text, mark=mark if reading_count > 1 else None)
    except UserError as error:
        raise UserError(f"{series.place(entry)}: {error}, or name the decimal mark (--decimal).") from None


def _without_totals(series: Series, entries: list[Entry], caveats: Caveats) -> list[Entry]:
    """Leave out a band, such as 80+, that begins where a narrower row does and so only sums up others.

    A row that is there twice, the same in every cell, counts once.
    """
    kept = entries[:1]
    for entry in entries[1:]:
        previous = kept[-1]
        is_total = entry.age.first == previous.age.first and _age_order(entry) != _age_order(previous)
        if entry.strip == previous.strip and series.sheet.rows[entry.row] == series.sheet.rows[previous.row]:
            caveats.note(f"{series.sheet.row_name(entry.row)} only repeats the one before, and was left out.")
        elif not is_total:
            kept.append(entry)
        elif entry.age.is_open and _is_missing(previous.cell):  # The narrower rows are empty, so it ends the table.
            return [*kept[:-1], entry]
        else:
            caveats.note(f"The band {series.age_text(entry)} overlaps narrower rows, and was left out.")
    return kept


def _steps(entries: list[Entry]) -> list[int]:
    """The years from each entry's first age to the next one's."""
    return [after.age.first - before.age.first for before, after in pairwise(entries)]


def _inferred_widths(entries: list[Entry]) -> list[int] | None:
    """The widths of bands that are given by their first ages alone: 0, 1, 5, 10 and so on. None for other ages."""
    if any(entry.age.last not in (None, entry.age.first) for entry in entries):
        return None
    steps = _steps(entries)
    has_infant_row = entries[0].age.first == 0 and steps[:2] == [1, 4]
    regular_steps = steps[2:] if has_infant_row else steps
    if len(regular_steps) < 3 or set(regular_steps) not in ({5}, {10}):
        return None
    last_width = 1 if entries[-1].age.is_open else steps[-1]
    return [*steps, last_width]


def _written_widths(series: Series, entries: list[Entry], bridged: Caveats | None) -> list[int]:
    """The widths of the bands as they are written. They must follow one another without a gap or an overlap.

    Survivors give the risk across a short gap. For those, `bridged` takes a warning in place of the refusal.
    """
    steps = _steps(entries)
    end_year = 1 if _bands_include_their_ends(entries) else 0
    widths = []
    for entry in entries:
        if entry.age.last is None:
            widths.append(1)
        else:
            widths.append(max(entry.age.last - entry.age.first + end_year, 1))
    first_age = entries[0].age
    if first_age.first == 0 and first_age.last == 1 and steps[:1] == [1]:  # As in "0-1, 1-4, 5-9".
        widths[0] = 1
    for index, (before, after, width, step) in enumerate(zip(entries, entries[1:], widths, steps, strict=False)):
        if step < width or before.age.is_open:
            rows = f"{series.sheet.row_name(before.row)} and {series.sheet.row_name(after.row)}"
            raise UserError(f"age {after.age.first} is repeated, in {rows} ({series.age_text(after)}).")
        if step > width:
            gap = _gap(series, before, after, before.age.first + width)
            if bridged is None or step > _LONGEST_BRIDGE_YEARS:
                raise gap
            bridged.warn(f"{gap} The survivors on either side give the risk across the gap.")
            widths[index] = step
    return widths


def _bands_include_their_ends(entries: list[Entry]) -> bool:
    """In "1-4, 5-9" a band includes its end, and in "0-1, 1-2" it stops short of it. Most of the bands decide."""
    band_count = 0
    shared_end_count = 0
    for before, after in pairwise(entries):
        if before.age.last is not None and before.age.last > before.age.first:
            band_count += 1
            if before.age.last == after.age.first:
                shared_end_count += 1
    return shared_end_count <= band_count / 2


def _gap(series: Series, before: Entry, after: Entry, first_missing: int) -> UserError:
    """The error for ages that are missing between two entries. It points at a mistyped age if there is one."""
    sheet = series.sheet
    last_missing = after.age.first - 1
    if first_missing == last_missing:
        missing = f"age {first_missing} is missing"
    else:
        missing = f"ages {first_missing} to {last_missing} are missing"
    for row, column in series.surroundings.strays:
        if before.row < row < after.row:
            text = _stray_text(sheet, row, column)
            return UserError(f"{sheet.place(row, column)}: {quote(text)} is not an age, so {missing}.")
    where = sheet.place(after.row, after.strip.age_column)
    return UserError(f"{where}: {missing}, since {series.age_text(after)} follows {series.age_text(before)}.")


def _stray_text(sheet: Sheet, row: int, age_column: int) -> str:
    """What a row has in place of an age. A line of aligned text that could not be split is all in its first cell."""
    return text_of(sheet.rows[row][age_column] or sheet.rows[row][0])


def _usable_rows(series: Series, entries: list[Entry], values: list[float | None], caveats: Caveats) -> slice:
    """The first unbroken run of values. A hole among the values is refused, except at the very oldest ages."""
    if series.is_own_form and None in values:
        blank = entries[values.index(None)]
        raise UserError(f"{series.place(blank)} (age {blank.age.first}) is blank, so the table is unfinished.")
    present = [index for index, value in enumerate(values) if value is not None]
    if not present:
        raise _refusal(series, entries[0], "is not a number")
    start = present[0]
    end = start
    while end < len(values) and values[end] is not None:
        end += 1
    is_hole = end < present[-1]
    if is_hole and entries[end].age.first < _SPARSE_FROM_AGE:
        why = "is not a number" if entries[end].cell else "is blank, where a number is needed"
        raise _refusal(series, entries[end], why)
    if start > 0:
        caveats.warn(f"{series.name} has no values before age {entries[start].age.first}, so the table begins there.")
    if end < len(entries):
        age = entries[end].age.first
        cell = quote(text_of(entries[end].cell))
        caveats.warn(f"{series.name} has no usable value at age {age} ({cell}), so the table ends at {age - 1}.")
    return slice(start, end)


def _warn_of_strays(series: Series, caveats: Caveats) -> None:
    sheet = series.sheet
    rows = [row for strip in series.strips for row in strip.rows]
    nearby = range(min(rows) - 1, max(rows) + 2)
    for row, column in series.surroundings.strays:
        if row not in nearby:
            continue
        text = _stray_text(sheet, row, column)
        # One that reads as an age was set aside on purpose, as a week or month of the first year.
        is_part_of_first_year = read_age(text) or vocabulary.UNDER_A_YEAR.search(fold(text))
        if not is_part_of_first_year and not vocabulary.NO_AGE.search(fold(text)):
            caveats.warn(f"{sheet.place(row, column)} was left out, since {quote(text)} is not an age.")
