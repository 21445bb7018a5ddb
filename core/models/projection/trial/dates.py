"""Dates as people and statistics packages write them."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.words import long_date
from core.models.projection.trial.columns import Columns, plain_code
from core.storage.cells.sheet import Cell, text_of

DATE_ORDERS = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}

_MONTHS = "january february march april may june july august september october november december"
_TIME_OF_DAY = re.compile(r"[t :]\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|utc|[-+]\d\d:?\d\d)?$")
_DAY_NUMBERS = range(3000, 80_000)
"""Excel, SAS, Stata and R count days from a fixed date. A smaller number is more likely a year or a duration."""

_Places = dict[Cell, tuple[int, int]]
"""The row and the column in which each distinct cell first appears."""


def day_of(cell: Cell, order: str) -> int | None:
    """The date's ordinal, or None if the cell is not a date. `order` counts only where the text leaves it open."""
    parts = _parts(cell)
    if len(parts) != 3 or max(map(len, parts)) > len("september"):
        return None
    word_positions = [position for position, part in enumerate(parts) if part.isalpha()]
    if word_positions:
        position = word_positions[0]
        month_number = _month_number(parts[position])
        if len(word_positions) > 1 or month_number is None or position == 2:
            return None
        parts[position] = str(month_number)
        order = "mdy" if position == 0 else "dmy"
    if len(parts[0]) == 4:
        order = "ymd"
    year = parts[order.index("y")]
    month = parts[order.index("m")]
    day = parts[order.index("d")]
    if len(year) not in (2, 4):
        return None
    try:
        return date(_full_year(year), int(month), int(day)).toordinal()
    except ValueError:
        return None


def _parts(cell: Cell) -> list[str]:
    """The numbers and the words in a cell, without any time of day."""
    text = _TIME_OF_DAY.sub("", text_of(cell).casefold()).strip()
    if re.fullmatch("(19|20)[0-9]{6}", text):
        return [text[:4], text[4:6], text[6:]]
    return re.findall("[0-9]+|[a-z]+", text)


def _month_number(word: str) -> int | None:
    if len(word) < 3:
        return None
    for number, month in enumerate(_MONTHS.split(), 1):
        if month.startswith(word):
            return number
    return None


def _full_year(year: str) -> int:
    """A two-digit year is taken as the latest such year that has begun."""
    if len(year) == 4:
        return int(year)
    this_year = date.today().year
    return this_year - (this_year - int(year)) % 100


def days_in(columns: Columns, places: Sequence[int], rows: NDArray[np.intp], order: str) -> list[Floats]:
    """The columns at `places` as days from one origin, with NaN for a blank.

    If `order` is empty, it is the one order of day, month and year that fits the dates in all of these columns.
    """
    cells_by_column = [columns.cells(column, rows) for column in places]
    first_seen: _Places = {}
    for column, cells in zip(places, cells_by_column, strict=True):
        for row, cell in zip(rows.tolist(), cells, strict=True):
            first_seen.setdefault(cell, (row, column))
    filled = {cell: place for cell, place in first_seen.items() if plain_code(cell) not in ("", ".")}
    if all(_is_day_number(cell) for cell in filled):
        days = {cell: int(plain_code(cell)) for cell in filled}
    else:
        orders = [order] if order else list(DATE_ORDERS)
        days_by_order = _days_by_order(columns, filled, orders)
        days = _agreed_days(columns, filled, days_by_order)
    return [np.array([days.get(cell, np.nan) for cell in cells], dtype=float) for cells in cells_by_column]


def _is_day_number(cell: Cell) -> bool:
    code = plain_code(cell)
    return bool(re.fullmatch("[0-9]{4,5}", code)) and int(code) in _DAY_NUMBERS


def _days_by_order(columns: Columns, places: _Places, orders: list[str]) -> dict[str, dict[Cell, int]]:
    """Each cell's day, under each of the orders that fit every cell. The cell that rules out the last is refused."""
    days_by_order: dict[str, dict[Cell, int]] = {order: {} for order in orders}
    for cell, place in places.items():
        for order in list(days_by_order):
            day = day_of(cell, order)
            if day is None:
                del days_by_order[order]
            else:
                days_by_order[order][cell] = day
        if not days_by_order:
            is_date = any(day_of(cell, order) for order in DATE_ORDERS)
            why = "has its day and month in another order than expected." if is_date else "is not a date."
            raise columns.refusal(*place, f"{why} Write dates as 2020-01-31.")
    return days_by_order


def _agreed_days(columns: Columns, places: _Places, days_by_order: dict[str, dict[Cell, int]]) -> dict[Cell, int]:
    """Each cell's day. The first cell on which two orders disagree is refused."""
    days, *alternatives = days_by_order.values()
    for cell, place in places.items():
        for other_days in alternatives:
            if other_days[cell] != days[cell]:
                one = long_date(date.fromordinal(days[cell]))
                other = long_date(date.fromordinal(other_days[cell]))
                orders = " or ".join(days_by_order)
                raise columns.refusal(
                    *place,
                    f"could be {one} or {other}. Say whether the day or the month comes first (--date-order {orders}).",
                )
    return days
