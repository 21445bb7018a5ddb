"""A grid of cells, and the numbers in them."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from core.base.number_text import DecimalMark, format_number, readings

Cell = str | float
"""Trimmed text, empty for a blank; or a number that a workbook stored as one."""

# Statistical offices put flags after a number, as in "0.0213 p" for provisional.
_FLAGS = re.compile(r"(?<=\d)(?:\s+[bcdefprsuEFP]{1,3}|\s*\*+)$")
_GROUPED_DECIMALS = re.compile(r"0[.,](?:\d{3}\s)+\d{1,3}")
_FULL_WIDTH = re.compile("[０-９][０-９．]*")
_NUMBER_LIKE = re.compile(r"[-+−]?[.,]?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?(?:\s*(?:[%‰]|\*+)|\s+[bcdefprsuEFP]{1,3})?")


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    rows: list[list[Cell]]
    """All of one length."""
    turned_at: int | None = None
    """If rows and columns were swapped from some row on, that row."""
    added_titles: int = 0
    """How many rows at the top of a turned sheet are not in the file."""
    is_hidden: bool = False
    """A hidden sheet is read only if it is named, or if no other has what is looked for."""
    caveats: tuple[str, ...] = ()
    """What had to be guessed to get its cells, for the reader to pass on."""

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def turned(self, row: int) -> "Sheet":
        """The rows above `row`, as lines of text, followed by the columns of the rest as rows."""
        body: list[list[Cell]] = [list(column) for column in zip(*self.rows[row:], strict=True)]
        titles: list[list[Cell]] = [[" ".join(filter(None, map(text_of, cells)))] for cells in self.rows[:row]]
        return Sheet(self.name, padded(titles + body), row, is_hidden=self.is_hidden, caveats=self.caveats)

    def row_name(self, row: int) -> str:
        if self.turned_at is None:
            return f"row {row + 1}"
        return f"column {column_letters(row - self.turned_at - self.added_titles)}"

    def column_name(self, column: int) -> str:
        return f"column {column_letters(column)}" if self.turned_at is None else f"row {column + self.turned_at + 1}"

    def place(self, row: int, column: int) -> str:
        sheet = f'sheet "{self.name}", ' if self.name else ""
        return f"{sheet}{self.row_name(row)}, {self.column_name(column)}"


def padded(rows: list[list[Cell]]) -> list[list[Cell]]:
    width = max(map(len, rows), default=0)
    for row in rows:
        row.extend([""] * (width - len(row)))
    return rows


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(letters.upper()[::-1])) - 1


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    return str(int(cell)) if cell.is_integer() and abs(cell) < 1e15 else format_number(cell)


def plain_header(cell: Cell) -> str:
    """For matching headers whatever their case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", text_of(cell).casefold())


def looks_like_number(cell: Cell) -> bool:
    """A quick test, for finding a table's shape. The values themselves go through the strict parser."""
    return not isinstance(cell, str) or (len(cell) < 40 and _NUMBER_LIKE.fullmatch(cell) is not None)


def with_plain_digits(text: str) -> str:
    """East Asian files often have full-width digits."""
    return text if text.isascii() else _FULL_WIDTH.sub(lambda digits: unicodedata.normalize("NFKC", digits[0]), text)


def without_flags(text: str) -> str:
    """A number's text without its flags, and without the spaces that group its decimals, as in 0.004 219."""
    text = _FLAGS.sub("", text)
    return "".join(text.split()) if _GROUPED_DECIMALS.fullmatch(text) else text


def decimal_mark(cells: Iterable[Cell]) -> DecimalMark | None:
    """The mark that these cells use, if those that can be read only one way all agree."""
    found = (readings(without_flags(cell).rstrip("%‰ ")) for cell in cells if isinstance(cell, str))
    marks = {next(iter(ways)) for ways in found if len(ways) == 1}
    return marks.pop() if len(marks) == 1 else None
