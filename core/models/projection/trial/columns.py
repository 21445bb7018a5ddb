"""A sheet as columns under their headers, with the cells that fail named by row."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.errors import UserError
from core.base.number_text import DecimalMark, parse_number, parse_plain_numbers, quote, readings
from core.storage.cells.marks import column_mark
from core.storage.cells.sheet import Cell, Sheet, looks_like_number, plain_header, text_of
from core.storage.files import naming

MOST_PARTICIPANTS = 1_000_000
YES, NO = ("1", "yes", "y", "true"), ("0", "no", "n", "false")
WORDS = {
    "treated": ("treated", "treatment", "active", "intervention"),
    "control": ("control", "placebo"),
    "male": ("male", "m", "man"),
    "female": ("female", "f", "woman"),
    "dead": (*YES, "dead", "died", "death", "deceased"),
}
"""Codes that need no mapping. No number is among those for arm and sex, since a number could mean either."""

_HEADER_DEPTH = 30
_MOST_LISTED = 200


def plain_code(cell: Cell) -> str:
    """ "1", "1.0" and the number 1 are one code, as are "F" and "f". R writes NA for a blank."""
    text = re.sub(r"(?<=\d)[.,]0+$", "", text_of(cell).casefold().strip())
    return "" if text == "na" else text


class Columns:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        texts = [sum(cell != "" and not looks_like_number(cell) for cell in row) for row in sheet.rows[:_HEADER_DEPTH]]
        # Titles above the header have few cells, and rows beneath it have numbers.
        self.header = next(index for index, count in enumerate(texts) if count >= 0.8 * max(texts))
        self.headers = [text_of(cell) for cell in sheet.rows[self.header]]
        end = next(
            index for index in range(len(sheet.rows), 0, -1) if any(cell != "" for cell in sheet.rows[index - 1])
        )
        self.body = np.arange(self.header + 1, end)
        if len(self.body) > MOST_PARTICIPANTS:
            raise UserError(f"it has {len(self.body):,} rows, and the limit is {MOST_PARTICIPANTS:,}.")

    def find(self, header: str) -> int | None:
        found = [n for n, text in enumerate(self.headers) if text == header]
        found = found or [
            n for n, text in enumerate(self.headers) if text and plain_header(text) == plain_header(header)
        ]
        if len(found) > 1:
            raise UserError(f"it has two columns {quote(header)}.")
        return found[0] if found else None

    def first_of(self, names: Iterable[str]) -> int | None:
        """The column with the earliest of these plain headers."""
        plain = list(map(plain_header, self.headers))
        return next((plain.index(name) for name in names if name in plain), None)

    def missing(self, what: str) -> UserError:
        headers = list(filter(None, self.headers))
        more = f", and {len(headers) - _MOST_LISTED:,} more" * (len(headers) > _MOST_LISTED)
        return UserError(f"it has no column {what}. Its columns are: {', '.join(headers[:_MOST_LISTED])}{more}.")

    def cells(self, column: int, rows: NDArray[np.intp]) -> list[Cell]:
        every = self.sheet.rows
        return [every[row][column] for row in rows.tolist()]

    def codes(self, column: int, rows: NDArray[np.intp]) -> list[str]:
        cells = self.cells(column, rows)
        plain = {cell: plain_code(cell) for cell in set(cells)}
        return [plain[cell] for cell in cells]

    def code_counts(self, column: int) -> Counter[str]:
        return Counter(code for code in self.codes(column, self.body) if code)

    def refusal(self, row: int, column: int, why: str) -> UserError:
        text = text_of(self.sheet.rows[row][column])
        return UserError(
            f"{self.sheet.place(row, column)} ({self.headers[column]}): {quote(text) if text else 'a blank'} {why}"
        )

    def decoded(self, column: int, rows: NDArray[np.intp], meanings: Mapping[str, float], why: str) -> Floats:
        codes = self.codes(column, rows)
        if unknown := set(codes) - set(meanings):
            raise self.refusal(int(rows[next(n for n, code in enumerate(codes) if code in unknown)]), column, why)
        return np.array([meanings[code] for code in codes], dtype=float)

    def numbers(self, column: int, rows: NDArray[np.intp], highest: float, what: str) -> Floats:
        cells = self.cells(column, rows)
        around = (cell for row in self.sheet.rows[self.header + 1 :][:200] for cell in row)
        with naming(f"{self.sheet.column_name(column)} ({self.headers[column]})"):
            mark = column_mark(cells, around, highest=highest)
        values = None if mark == "," else parse_plain_numbers(cells)
        numbers = np.array(values if values is not None else self._parsed(cells, column, rows, mark))
        if (wrong := (numbers < 0) | (numbers > highest)).any():
            index = int(wrong.argmax())
            raise self.refusal(
                int(rows[index]),
                column,
                f"is {'negative, and so not' if numbers[index] < 0 else 'too large for'} {what}.",
            )
        return numbers

    def _parsed(
        self, cells: Sequence[Cell], column: int, rows: NDArray[np.intp], mark: DecimalMark | None
    ) -> list[float]:
        known: dict[Cell, float] = {}
        for row, cell in zip(rows.tolist(), cells, strict=True):
            if cell not in known:
                try:
                    known[cell] = (
                        parse_number(cell, mark=mark if len(readings(cell)) > 1 else None)
                        if isinstance(cell, str)
                        else cell
                    )
                except UserError:
                    raise self.refusal(row, column, "is not a number.") from None
        return [known[cell] for cell in cells]
