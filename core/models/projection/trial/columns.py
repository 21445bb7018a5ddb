"""A sheet as columns under their headers. An error names the row and the column of the cell at fault."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.errors import UserError
from core.base.number_text import DecimalMark, parse_number, parse_plain_numbers, quote, readings
from core.storage.cells.marks import column_mark
from core.storage.cells.sheet import Cell, Sheet, looks_like_number, plain_header, text_of
from core.storage.files import naming

MOST_PARTICIPANTS = 1_000_000
YES = ("1", "yes", "y", "true")
NO = ("0", "no", "n", "false")
WORDS = {
    "treated": ("treated", "treatment", "active", "intervention"),
    "control": ("control", "placebo"),
    "male": ("male", "m", "man"),
    "female": ("female", "f", "woman"),
    "dead": (*YES, "dead", "died", "death", "deceased"),
}
"""Codes that need no mapping. No number is among those for arm and sex, since a number could mean either."""

_ROWS_SEARCHED_FOR_HEADER = 30
_ROWS_SEARCHED_FOR_DECIMAL_MARK = 200
_MOST_HEADERS_LISTED = 200


def plain_code(cell: Cell) -> str:
    """A cell as a code that can be compared: "1", "1.0" and the number 1 are one code, as are "F" and "f"."""
    text = text_of(cell).casefold().strip()
    text = re.sub(r"(?<=\d)[.,]0+$", "", text)
    # R writes NA for a blank.
    return "" if text == "na" else text


def _header_row(sheet: Sheet) -> int:
    """The first row with nearly as many texts as any. Titles above it have few cells, and rows beneath have numbers."""
    text_counts = []
    for row in sheet.rows[:_ROWS_SEARCHED_FOR_HEADER]:
        text_counts.append(sum(cell != "" and not looks_like_number(cell) for cell in row))
    return next(index for index, count in enumerate(text_counts) if count >= 0.8 * max(text_counts))


def _last_filled_row(sheet: Sheet) -> int:
    from_the_end = reversed(range(len(sheet.rows)))
    return next(row for row in from_the_end if any(cell != "" for cell in sheet.rows[row]))


class Columns:
    """A sheet's columns. Rows and columns go by their indices in the sheet, and `body` has the rows of data."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.header_row = _header_row(sheet)
        self.headers = [text_of(cell) for cell in sheet.rows[self.header_row]]
        self.body = np.arange(self.header_row + 1, _last_filled_row(sheet) + 1)
        if len(self.body) > MOST_PARTICIPANTS:
            raise UserError(f"it has {len(self.body):,} rows, and the limit is {MOST_PARTICIPANTS:,}.")

    def find(self, header: str) -> int | None:
        """The column with exactly this header, or else with the same plain header. None if there is neither."""
        found = [column for column, text in enumerate(self.headers) if text == header]
        if not found:
            wanted = plain_header(header)
            found = [column for column, text in enumerate(self.headers) if text and plain_header(text) == wanted]
        if len(found) > 1:
            raise UserError(f"it has two columns {quote(header)}.")
        return found[0] if found else None

    def first_of(self, names: Iterable[str]) -> int | None:
        """The column with the earliest of these plain headers, or None if the sheet has none of them."""
        plain_headers = [plain_header(header) for header in self.headers]
        for name in names:
            if name in plain_headers:
                return plain_headers.index(name)
        return None

    def missing(self, what: str) -> UserError:
        """The error for a column that the sheet lacks. It lists the columns that the sheet has."""
        headers = [header for header in self.headers if header]
        shown = ", ".join(headers[:_MOST_HEADERS_LISTED])
        if len(headers) > _MOST_HEADERS_LISTED:
            shown += f", and {len(headers) - _MOST_HEADERS_LISTED:,} more"
        return UserError(f"it has no column {what}. Its columns are: {shown}.")

    def cells(self, column: int, rows: NDArray[np.intp]) -> list[Cell]:
        """The column's cells in these rows."""
        sheet_rows = self.sheet.rows
        return [sheet_rows[row][column] for row in rows.tolist()]

    def codes(self, column: int, rows: NDArray[np.intp]) -> list[str]:
        """The column's cells in these rows, each as its `plain_code`."""
        cells = self.cells(column, rows)
        code_of = {cell: plain_code(cell) for cell in set(cells)}
        return [code_of[cell] for cell in cells]

    def code_counts(self, column: int) -> Counter[str]:
        """The number of rows that have each code in the column. Blanks are left out."""
        return Counter(code for code in self.codes(column, self.body) if code)

    def refusal(self, row: int, column: int, why: str) -> UserError:
        """The error for one cell. `why` continues a sentence about it, as in "is not a number."."""
        text = text_of(self.sheet.rows[row][column])
        shown = quote(text) if text else "a blank"
        return UserError(f"{self.sheet.place(row, column)} ({self.headers[column]}): {shown} {why}")

    def decoded(self, column: int, rows: NDArray[np.intp], meanings: Mapping[str, float], why: str) -> Floats:
        """The number that each row's code stands for. The first code with no meaning is refused, with `why`."""
        codes = self.codes(column, rows)
        if unknown := set(codes) - set(meanings):
            first = next(index for index, code in enumerate(codes) if code in unknown)
            raise self.refusal(int(rows[first]), column, why)
        return np.array([meanings[code] for code in codes], dtype=float)

    def numbers(self, column: int, rows: NDArray[np.intp], highest: float, what: str) -> Floats:
        """The column's numbers, which must be from 0 to `highest`. A refusal calls them `what`: "an age in years"."""
        cells = self.cells(column, rows)
        first_rows = self.sheet.rows[self.header_row + 1 :][:_ROWS_SEARCHED_FOR_DECIMAL_MARK]
        with naming(f"{self.sheet.column_name(column)} ({self.headers[column]})"):
            mark = column_mark(cells, chain.from_iterable(first_rows), highest=highest)
        values = None if mark == "," else parse_plain_numbers(cells)
        if values is None:
            values = self._parse_each(cells, column, rows, mark)
        numbers = np.array(values)
        is_out_of_range = (numbers < 0) | (numbers > highest)
        if is_out_of_range.any():
            first = int(is_out_of_range.argmax())
            why = f"is negative, and so not {what}." if numbers[first] < 0 else f"is too large for {what}."
            raise self.refusal(int(rows[first]), column, why)
        return numbers

    def _parse_each(
        self, cells: Sequence[Cell], column: int, rows: NDArray[np.intp], mark: DecimalMark | None
    ) -> list[float]:
        number_of: dict[Cell, float] = {}
        for row, cell in zip(rows.tolist(), cells, strict=True):
            if cell not in number_of:
                try:
                    number_of[cell] = number_in(cell, mark)
                except UserError:
                    raise self.refusal(row, column, "is not a number.") from None
        return [number_of[cell] for cell in cells]


def number_in(cell: Cell, mark: DecimalMark | None) -> float:
    """The number in a cell. The column's decimal mark is used only if the text could be read in two ways."""
    if not isinstance(cell, str):
        return cell
    is_ambiguous = len(readings(cell)) > 1
    return parse_number(cell, mark=mark if is_ambiguous else None)
