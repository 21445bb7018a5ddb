"""Cells to and from the clipboard, as spreadsheets exchange them: tabs between cells, a line a row."""

import csv
import io
import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from core.base.errors import UserError
from core.base.number_text import DecimalMark, quote
from core.frame.specs import Number, Spec
from core.storage.cells.marks import column_mark
from core.storage.cells.sheet import looks_like_number, plain_header
from core.storage.csv_export import as_text
from gui.base.local_numbers import local_mark
from gui.editor.cells import CellError, Cells, Position

Block = list[list[str]]
"""Lines of equally many cells."""

_NO_VALUE = "–"
_MISSING = ("na", "nan", "null", "none", "inf")
_SHOWN_NUMBER = re.compile(r"[-+−]?\d[\d,]*(\.\d+)?([eE][-+−]?\d+)?%?")
_NUMBER_IN_WORDS = re.compile(r"\d+(,\d{3})*(\.\d+)?")
_MOST_CHARACTERS = 5_000_000


def _for_spreadsheets(number: str) -> str:
    """A shown number as this computer's spreadsheets read it: ungrouped, with a hyphen and the local decimal mark."""
    return number.replace(",", "").replace("−", "-").replace(".", local_mark() or ".")


def copied_sheet(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A result's numbers, as they are shown. The headers and the first column are names, whatever they look like."""
    lines = [[_copied_name(header) for header in headers]]
    for row in rows:
        names = [_copied_name(text) for text in row[:1]]
        values = [_copied_value(text) for text in row[1:]]
        lines.append(names + values)
    return "\n".join("\t".join(line) for line in lines)


def _copied_name(text: str) -> str:
    text = " ".join(text.split())
    return "" if text == _NO_VALUE else as_text(text)


def _copied_value(text: str) -> str:
    text = " ".join(text.split())
    if text == _NO_VALUE:
        return ""
    if _SHOWN_NUMBER.fullmatch(text):
        return _for_spreadsheets(text)
    return as_text(_NUMBER_IN_WORDS.sub(lambda number: _for_spreadsheets(number[0]), text))


def copied(cells: Cells, selected: Collection[Position]) -> str:
    """The selected cells' whole values. A cell that shares their rows and columns but is not selected is blank."""

    def text_at(row: int, column_number: int) -> str:
        if (row, column_number) not in selected:
            return ""
        column = cells.columns[column_number]
        text = column.whole_text(cells.rows[row][column_number])
        return _for_spreadsheets(text) if isinstance(column.spec, Number) else as_text(text)

    rows = sorted({row for row, _ in selected})
    columns = sorted({column for _, column in selected})
    lines = io.StringIO()
    writer = csv.writer(lines, delimiter="\t", lineterminator="\n")
    for row in rows:
        writer.writerow([text_at(row, column) for column in columns])
    return lines.getvalue()


def pasted(cells: Cells, selected: Collection[Position], block: Block) -> dict[Position, Any]:
    """The values that a paste would set, from the selection's top left, or under the columns that its header names.

    A single value goes into every selected cell.
    """
    if len(block) == 1 and len(block[0]) == 1:
        return read_cells(cells, block, dict.fromkeys(selected, (0, 0)))
    top = min(row for row, _ in selected)
    left = min(column for _, column in selected)
    first_line = 0
    target_columns = list(range(left, left + len(block[0])))
    if has_header(cells, block):
        first_line = 1
        target_columns = _columns_named(cells, block[0]) or target_columns
    lines = range(first_line, len(block))

    excess_columns = max(target_columns) + 1 - len(cells.columns)
    if excess_columns > 0:
        raise UserError(
            f"the clipboard has {len(target_columns)} columns, which is {excess_columns} too many from here."
        )
    excess_rows = top + len(lines) - len(cells.rows)
    if excess_rows > 0 and not cells.grows:
        raise UserError(f"the clipboard has {len(lines)} rows, which is {excess_rows} too many from here.")

    sources = {}
    for row, line in enumerate(lines, start=top):
        for block_column, column in enumerate(target_columns):
            sources[row, column] = (line, block_column)
    return read_cells(cells, block, sources)


def _columns_named(cells: Cells, headers: Sequence[str]) -> list[int]:
    """The column that each header names. It is empty if none names one, and refused if only some do."""
    columns = [column_named(cells, header) for header in headers]
    known = [column for column in columns if column is not None]
    if known and None in columns:
        raise UserError(f"there is no column {quote(headers[columns.index(None)])} here.")
    return known


def column_named(cells: Cells, header: str) -> int | None:
    """The number of the column that a header stands for, whatever its case and punctuation."""
    wanted = plain_header(header)
    for number, column in enumerate(cells.columns):
        if any(plain_header(name) == wanted for name in (column.spec.label, *column.also)):
            return number
    return None


def has_header(cells: Cells, block: Block) -> bool:
    """Whether the first line names a column, or has only words where every column takes numbers."""
    texts = [text for text in block[0] if text]
    if len(block) < 2 or any(looks_like_number(text) or text[0].isdigit() for text in texts):
        return False
    if all(isinstance(column.spec, Number) for column in cells.columns):
        return any(len(word) > 1 and word not in _MISSING for word in map(plain_header, texts))
    return any(column_named(cells, text) is not None for text in texts)


def read_cells(cells: Cells, block: Block, sources: Mapping[Position, Position]) -> dict[Position, Any]:
    """Each cell's value. `sources` gives each cell's place in the block. One bad cell refuses them all."""
    decimal_marks: dict[int, DecimalMark | None] = {}
    values = {}
    for position, (line, block_column) in sources.items():
        _, column_number = position
        column = cells.columns[column_number]
        try:
            if block_column not in decimal_marks:
                rows = _rows_pasted_over(cells, sources, column_number)
                decimal_marks[block_column] = _decimal_mark_in(block, block_column, column.spec, rows)
            values[position] = column.read(block[line][block_column], decimal_marks[block_column])
        except UserError as error:
            source = f"row {line + 1}, column {block_column + 1} of the clipboard"
            raise CellError(f"{cells.name(position)} ({source}): {error}", position) from None
    return values


def _rows_pasted_over(cells: Cells, targets: Collection[Position], column_number: int) -> list[Sequence[Any]]:
    """The existing rows that get a value in this column."""
    return [cells.rows[row] for row, column in targets if column == column_number and row < len(cells.rows)]


def _decimal_mark_in(block: Block, block_column: int, spec: Spec, rows: Sequence[Sequence[Any]]) -> DecimalMark | None:
    """The decimal mark of one column of the block. If its numbers do not show it, this computer's mark is assumed."""
    if not isinstance(spec, Number):
        return None
    own_texts = [line[block_column] for line in block]
    all_texts = [text for line in block for text in line]
    assumed: DecimalMark | None = local_mark() or "."
    thousands_mark = "." if assumed == "," else ","
    # That assumption must never make thousands of a small number, such as a ratio of 1.250.
    if not all(map(spec.runs_to_thousands, rows)) and thousands_mark in "".join(own_texts):
        assumed = "." if thousands_mark == "." else None
    highest = spec.high * 10**spec.shift
    return column_mark(own_texts, all_texts, highest=highest, whole=spec.whole, otherwise=assumed)


def block_of(text: str) -> Block:
    """The cells in the clipboard's text. Short lines are padded with blanks."""
    if len(text) > _MOST_CHARACTERS:
        raise UserError(f"the clipboard holds more than {_MOST_CHARACTERS:,} characters.")
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\n")
    if not text.strip():
        raise UserError("the clipboard holds no cells.")
    try:
        lines = list(csv.reader(io.StringIO(text), delimiter="\t", strict=True))
    except csv.Error:  # Its quotes are then part of the cells.
        lines = [line.split("\t") for line in text.split("\n")]
    width = max(map(len, lines), default=0)
    block = []
    for line in lines:
        padding = [""] * (width - len(line))
        block.append([cell.strip() for cell in line] + padding)
    return block
