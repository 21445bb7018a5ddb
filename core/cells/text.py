"""From text to cells: finding the separator and splitting on it."""

import csv
import io
import re

from core.cells.aligned import split_aligned
from core.cells.sheet import Cell, Sheet, looks_like_number, padded
from core.cells.workbook import check_cell_count

_SEPARATORS = ("\t", ";", "|", ",", " ")
_SAMPLE = 40_000
_LISTED_ROW = re.compile(r"\[\s*(\d[^\[\]]*)\]")


def split_text(text: str) -> Sheet:
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\f", "\n")
    sample = text[:_SAMPLE]
    if len(_LISTED_ROW.findall(sample)) > sample.count("\n") / 2:
        # A program's listing, with each row in brackets.
        text = re.sub(r"[\[\]]+[,;]?", "", _LISTED_ROW.sub("\n\\1\n", text))
        text = re.sub(r"\n[\s,;]*\n", "\n", text)
        sample = text[:_SAMPLE]
    separator = max(_SEPARATORS, key=lambda separator: _score(_split(sample, separator)))
    rows = _unpack_first_column(_split(text, separator))
    check_cell_count(len(rows), max(map(len, rows), default=0))
    return Sheet("", padded(rows))


def _score(rows: list[list[Cell]]) -> float:
    """The right separator sets the most numbers free, and leaves the fewest scraps."""
    filled = ([cell for cell in row if cell] for row in rows)
    counts = [(sum(map(looks_like_number, row)), len(row)) for row in filled if len(row) > 1]
    return sum(numbers + 0.5 - 0.01 * cells for numbers, cells in counts if numbers)


def _split(text: str, separator: str) -> list[list[Cell]]:
    if separator == " ":
        return split_aligned(text.split("\n"))
    try:
        rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
        return [[cell.strip() for cell in row] for row in rows]
    except csv.Error:
        # A stray quote would swallow the lines after it, so read each line by itself.
        return [_split_line(line, separator) for line in text.split("\n")]


def _split_line(line: str, separator: str) -> list[Cell]:
    cells = next(csv.reader([line[: csv.field_size_limit()]], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _unpack_first_column(rows: list[list[Cell]]) -> list[list[Cell]]:
    """SDMX tab-separated files pack several columns into the first, under a header like sex,age,geo\\time."""
    corner = str(rows[0][0]) if rows and rows[0] else ""
    if not re.fullmatch(r"\w+(,\w+)+\\\w+", corner):
        return rows
    return [[*str(row[0]).split(","), *row[1:]] if row else row for row in rows]
