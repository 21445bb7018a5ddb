"""What the user has pointed at, in a spreadsheet's own notation."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Self

from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality.table import Sex
from core.storage.cells.sheet import Sheet, column_letters, column_number

Part = tuple[Sex, Literal["all_causes", "cardiovascular"]]
"""Whose values some cells hold, and of which deaths."""

_END = r"\$?([A-Za-z]{1,3})?\$?([1-9][0-9]{0,6})?"
_RANGE = re.compile(rf"\s*{_END}(?::{_END})?\s*")
_BEYOND_ANY_SHEET = 10**7
_LAST_LETTERS = "ZZZ"


class Range(NamedTuple):
    """A block of cells. Rows and columns are counted from 0, and both ends are in it."""

    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        if self.bottom + 1 == _BEYOND_ANY_SHEET:
            return f"{column_letters(self.left)}:{column_letters(self.right)}"
        if column_letters(self.right) == _LAST_LETTERS:
            return f"{self.top + 1}:{self.bottom + 1}"
        return f"{column_letters(self.left)}{self.top + 1}:{column_letters(self.right)}{self.bottom + 1}"


@dataclass(frozen=True)
class Cells:
    """One or more ranges in a sheet, as in "A7:A47", "Men!B7:B57,F7:F57", "B:B" or "7:7"."""

    ranges: tuple[Range, ...]
    sheet: str | None = None
    """None stands for the sheet of the ages or, for those, the sheet that was chosen."""

    @classmethod
    def parse(cls, text: str) -> Self:
        """Raises UserError if the text is not such a list of ranges."""
        sheet, mark, ranges = text.rpartition("!")
        return cls(tuple(map(_range_in, re.split("[,;]", ranges))), sheet.strip().strip("'") if mark else None)

    def places(self, sheet: Sheet) -> Iterator[tuple[int, int]]:
        """The row and column of each cell that lies within the sheet."""
        for top, left, bottom, right in self.ranges:
            for row in range(top, min(bottom + 1, len(sheet.rows))):
                for column in range(left, min(right + 1, sheet.width)):
                    yield row, column

    @property
    def size(self) -> int:
        """How many cells the ranges name."""
        return sum((bottom - top + 1) * (right - left + 1) for top, left, bottom, right in self.ranges)

    def overlaps(self, other: "Cells") -> bool:
        """Whether any cell is among both."""
        return self.sheet == other.sheet and any(
            one.top <= two.bottom and two.top <= one.bottom and one.left <= two.right and two.left <= one.right
            for one in self.ranges
            for two in other.ranges
        )

    def __str__(self) -> str:
        ranges = ",".join(map(str, self.ranges))
        return f"{self.sheet}!{ranges}" if self.sheet else ranges


def _range_in(text: str) -> Range:
    match = _RANGE.fullmatch(text)
    first_letters, first_digits, last_letters, last_digits = match.groups() if match else [None] * 4
    if ":" not in text:
        last_letters = first_letters
        last_digits = first_digits
    has_like_ends = bool(first_letters) == bool(last_letters) and bool(first_digits) == bool(last_digits)
    if not has_like_ends or not (first_letters or first_digits):
        raise UserError(f"{quote(text)} is not a range of cells. Write one such as A7:A47.")
    rows = sorted([int(first_digits or 1) - 1, int(last_digits or _BEYOND_ANY_SHEET) - 1])
    columns = sorted([column_number(first_letters or "A"), column_number(last_letters or _LAST_LETTERS)])
    return Range(rows[0], columns[0], rows[1], columns[1])


class Condition(NamedTuple):
    """Keeps the rows that have this text in a column, as in "C=2019". If the ages run across, it is "3=2019"."""

    line: str
    """The column's letters, or the row's number."""
    text: str
    sex: Sex | None = None
    """The only sex to whose values it applies, if there is one."""

    @classmethod
    def parse(cls, written: str, sex: Sex | None = None) -> Self:
        """Raises UserError if the text is not such a condition."""
        match = re.fullmatch(r"\s*([A-Za-z]{1,3}|[1-9][0-9]{0,6})\s*=(.*)", written)
        if not match:
            raise UserError(f"{quote(written)} is not a column's letter and a value. Write one such as C=2019.")
        return cls(match[1].upper(), match[2].strip(), sex)

    def __str__(self) -> str:
        return f"{self.line}={self.text}"


@dataclass(frozen=True)
class Pointing:
    """Where the ages and the values are. It overrules every word in the file."""

    ages: Cells | None = None
    values: Mapping[Part, Cells] = field(default_factory=dict)
    conditions: tuple[Condition, ...] = ()
