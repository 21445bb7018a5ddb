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
_LONGEST_NUMBER = 39
"""In characters."""
_LETTERS = 26


@dataclass(frozen=True, eq=False)
class Sheet:
    """A grid of cells, which can say where each was in its file. Rows and columns are counted from 0."""

    name: str
    """Its name in a workbook. A text file's sheet has none."""
    rows: list[list[Cell]]
    """The rows, which are all of one length."""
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
        """This sheet transposed from `row` on. Each row above that becomes a title: one cell, with all its text."""
        titles: list[list[Cell]] = [[_as_one_line(cells)] for cells in self.rows[:row]]
        body: list[list[Cell]] = [list(column) for column in zip(*self.rows[row:], strict=True)]
        return Sheet(self.name, padded(titles + body), turned_at=row, is_hidden=self.is_hidden, caveats=self.caveats)

    def row_name(self, row: int) -> str:
        """What the user's file calls this row: "row 7", or "column G" if the sheet has been turned."""
        if self.turned_at is None:
            return f"row {row + 1}"
        return f"column {column_letters(row - self.turned_at - self.added_titles)}"

    def column_name(self, column: int) -> str:
        """What the user's file calls this column: "column B", or "row 2" if the sheet has been turned."""
        if self.turned_at is None:
            return f"column {column_letters(column)}"
        return f"row {column + self.turned_at + 1}"

    def place(self, row: int, column: int) -> str:
        """Where a cell is in the user's file, for a message: 'sheet "Men", row 7, column B'."""
        cell = f"{self.row_name(row)}, {self.column_name(column)}"
        return f'sheet "{self.name}", {cell}' if self.name else cell


def _as_one_line(cells: list[Cell]) -> str:
    return " ".join(text for text in map(text_of, cells) if text)


def padded(rows: list[list[Cell]]) -> list[list[Cell]]:
    """The same rows, each extended in place with blanks to the length of the longest."""
    width = max(map(len, rows), default=0)
    for row in rows:
        row.extend([""] * (width - len(row)))
    return rows


def column_letters(column: int) -> str:
    """A spreadsheet's name for a column: 0 is "A", and 26 is "AA"."""
    last_letter = chr(ord("A") + column % _LETTERS)
    if column < _LETTERS:
        return last_letter
    return column_letters(column // _LETTERS - 1) + last_letter


def column_number(letters: str) -> int:
    """The inverse of `column_letters`."""
    number = 0
    for letter in letters.upper():
        number = number * _LETTERS + ord(letter) - ord("A") + 1
    return number - 1


def text_of(cell: Cell) -> str:
    """The cell as text. A whole number has no decimal point."""
    if isinstance(cell, str):
        return cell
    if cell.is_integer() and abs(cell) < 1e15:
        return str(int(cell))
    return format_number(cell)


def plain_header(cell: Cell) -> str:
    """The cell's letters and digits in lower case, for matching headers whatever their spaces and punctuation."""
    return re.sub(r"[\W_]", "", text_of(cell).casefold())


def looks_like_number(cell: Cell) -> bool:
    """A quick test, for finding a table's shape. The values themselves go through the strict parser."""
    if not isinstance(cell, str):
        return True
    return len(cell) <= _LONGEST_NUMBER and _NUMBER_LIKE.fullmatch(cell) is not None


def with_plain_digits(text: str) -> str:
    """The text with ASCII digits in place of full-width ones, which East Asian files often have."""
    if text.isascii():
        return text
    return _FULL_WIDTH.sub(lambda digits: unicodedata.normalize("NFKC", digits[0]), text)


def without_flags(text: str) -> str:
    """A number's text without its flags, and without the spaces that group its decimals, as in 0.004 219."""
    text = _FLAGS.sub("", text)
    return "".join(text.split()) if _GROUPED_DECIMALS.fullmatch(text) else text


def decimal_mark(cells: Iterable[Cell]) -> DecimalMark | None:
    """The decimal mark that these cells use, if those that can be read only one way all agree. Otherwise None."""
    marks: set[DecimalMark] = set()
    for cell in cells:
        if not isinstance(cell, str):
            continue
        by_mark = readings(without_flags(cell).rstrip("%‰ "))
        if len(by_mark) == 1:
            marks.update(by_mark)
    return marks.pop() if len(marks) == 1 else None
