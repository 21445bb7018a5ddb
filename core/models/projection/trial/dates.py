"""Dates as people and statistics packages write them."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.models.projection.trial.columns import Columns, plain_code
from core.storage.cells.sheet import Cell, text_of

DATE_ORDERS = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}

_MONTHS = "january february march april may june july august september october november december"
_CLOCK = re.compile(r"[t :]\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|utc|[-+]\d\d:?\d\d)?$")
_DAY_NUMBERS = range(3000, 80_000)
"""Excel, SAS, Stata and R count days from a fixed date. A smaller number is more likely a year or a duration."""


def day_of(cell: Cell, order: str) -> int | None:
    """The date's ordinal, or None if it is no date. `order` counts only where the text leaves it open."""
    text = _CLOCK.sub("", text_of(cell).casefold()).strip()
    if re.fullmatch("(19|20)[0-9]{6}", text):
        parts = [text[:4], text[4:6], text[6:]]
    else:
        parts = re.findall("[0-9]+|[a-z]+", text)
    if len(parts) != 3 or max(map(len, parts)) > 9:
        return None
    named = [index for index, part in enumerate(parts) if part.isalpha()]
    if named:
        word = parts[named[0]]
        months = [n for n, month in enumerate(_MONTHS.split(), 1) if len(word) >= 3 and month.startswith(word)]
        if len(named) > 1 or not months or named == [2]:
            return None
        parts[named[0]], order = str(months[0]), "dmy" if named[0] else "mdy"
    year, month, day = (parts[("ymd" if len(parts[0]) == 4 else order).index(letter)] for letter in "ymd")
    if len(year) not in (2, 4):
        return None
    # A two-digit year is the latest such year that has begun.
    this_year = date.today().year
    full_year = int(year) if len(year) == 4 else this_year - (this_year - int(year)) % 100
    try:
        return date(full_year, int(month), int(day)).toordinal()
    except ValueError:
        return None


def days_in(columns: Columns, places: Sequence[int], rows: NDArray[np.intp], order: str) -> list[Floats]:
    """Each of these columns as days from one origin, with NaN for a blank. They settle the order together."""
    cells = [columns.cells(column, rows) for column in places]
    first_seen: dict[Cell, tuple[int, int]] = {}
    for column, own in zip(places, cells, strict=True):
        for row, cell in zip(rows.tolist(), own, strict=True):
            first_seen.setdefault(cell, (row, column))
    written = {cell: place for cell, place in first_seen.items() if plain_code(cell) not in ("", ".")}
    codes = [plain_code(cell) for cell in written]
    if all(re.fullmatch("[0-9]{4,5}", code) and int(code) in _DAY_NUMBERS for code in codes):
        days = dict(zip(written, map(int, codes), strict=True))
    else:
        days = _settled(columns, written, [order] if order else list(DATE_ORDERS))
    return [np.array([days.get(cell, np.nan) for cell in own], dtype=float) for own in cells]


def _settled(columns: Columns, written: dict[Cell, tuple[int, int]], orders: list[str]) -> dict[Cell, int]:
    possible: dict[str, dict[Cell, int]] = {order: {} for order in orders}
    for cell, place in written.items():
        for order in list(possible):
            if (day := day_of(cell, order)) is None:
                del possible[order]
            else:
                possible[order][cell] = day
        if not possible:
            is_date = any(day_of(cell, order) for order in DATE_ORDERS)
            why = "has its day and month in another order than expected." if is_date else "is not a date."
            raise columns.refusal(*place, f"{why} Write dates as 2020-01-31.")
    first, *others = possible.values()
    for cell, place in written.items():
        if rival := next((other[cell] for other in others if other[cell] != first[cell]), None):
            one, two = (f"{day.day} {day:%B %Y}" for day in map(date.fromordinal, (first[cell], rival)))
            question = f"Say whether the day or the month comes first (--date-order {' or '.join(possible)})."
            raise columns.refusal(*place, f"could be {one} or {two}. {question}")
    return first
