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
_MISSING = ("na", "nan", "null", "none", "inf")
_SHOWN_NUMBER = re.compile(r"[-+−]?\d[\d,]*(\.\d+)?([eE][-+−]?\d+)?%?")
_NUMBER_IN_WORDS = re.compile(r"\d+(,\d{3})*(\.\d+)?")
_LONGEST = 5_000_000


def _for_spreadsheets(number: str) -> str:
    return number.replace(",", "").replace("−", "-").replace(".", local_mark() or ".")


def copied_sheet(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A result's numbers, as they are shown. The headers and the first column are names, whatever they look like."""

    def cell(text: str, is_name: bool) -> str:
        text = " ".join(text.split())
        if is_name or not _SHOWN_NUMBER.fullmatch(text):
            local = text if is_name else _NUMBER_IN_WORDS.sub(lambda found: _for_spreadsheets(found[0]), text)
            return "" if text == "–" else as_text(local)
        return _for_spreadsheets(text)

    lines = enumerate([headers, *rows])
    return "\n".join("\t".join(cell(text, not (row and n)) for n, text in enumerate(texts)) for row, texts in lines)


def copied(cells: Cells, selected: Collection[Position]) -> str:
    def text(row: int, number: int) -> str:
        if (row, number) not in selected:
            return ""
        column = cells.columns[number]
        whole = column.whole_text(cells.rows[row][number])
        return _for_spreadsheets(whole) if isinstance(column.spec, Number) else as_text(whole)

    rows, columns = (sorted(set(numbers)) for numbers in zip(*selected, strict=True))
    lines = io.StringIO()
    csv.writer(lines, delimiter="\t", lineterminator="\n").writerows([text(r, c) for c in columns] for r in rows)
    return lines.getvalue()


def pasted(cells: Cells, selected: Collection[Position], block: Block) -> dict[Position, Any]:
    """The values that a paste would set, from the selection's top left, or under the columns that its header names."""
    top, left = (min(numbers) for numbers in zip(*selected, strict=True))
    if len(block) == len(block[0]) == 1:
        return read_cells(cells, block, dict.fromkeys(selected, (0, 0)))
    named = [column_named(cells, text) for text in block[0]]
    targets = [left + c for c in range(len(block[0]))]
    skipped = int(has_header(cells, block))
    if skipped and any(target is not None for target in named):
        if None in named:
            raise UserError(f"there is no column {quote(block[0][named.index(None)])} here.")
        targets = [target for target in named if target is not None]
    if (over := max(targets) + 1 - len(cells.columns)) > 0:
        raise UserError(f"the clipboard has {len(targets)} columns, which is {over} too many from here.")
    if (over := top + len(block) - skipped - len(cells.rows)) > 0 and not cells.grows:
        raise UserError(f"the clipboard has {len(block) - skipped} rows, which is {over} too many from here.")
    lines = range(skipped, len(block))
    return read_cells(cells, block, {(top + r - skipped, to): (r, c) for r in lines for c, to in enumerate(targets)})


def column_named(cells: Cells, header: str) -> int | None:
    names = ({plain_header(name) for name in (column.spec.label, *column.also)} for column in cells.columns)
    return next((number for number, own in enumerate(names) if plain_header(header) in own), None)


def has_header(cells: Cells, block: Block) -> bool:
    """Whether the first line names a column, or has only words where every column takes numbers."""
    words = [text for text in block[0] if text]
    if len(block) < 2 or any(looks_like_number(text) or text[0].isdigit() for text in words):
        return False
    if all(isinstance(column.spec, Number) for column in cells.columns):
        return any(len(plain_header(text)) > 1 and plain_header(text) not in _MISSING for text in words)
    return any(column_named(cells, text) is not None for text in words)


def read_cells(cells: Cells, block: Block, sources: Mapping[Position, Position]) -> dict[Position, Any]:
    """Each cell's value, from its place in the block. One bad cell refuses them all."""
    marks, values = {}, {}
    for position, (r, c) in sources.items():
        column = cells.columns[position[1]]
        try:
            if c not in marks:
                rows = [cells.rows[row] for row, to in sources if to == position[1] and row < len(cells.rows)]
                marks[c] = _mark_in(block, c, column.spec, rows)
            values[position] = column.read(block[r][c], marks[c])
        except UserError as error:
            source = f"row {r + 1}, column {c + 1} of the clipboard"
            raise CellError(f"{cells.name(position)} ({source}): {error}", position) from None
    return values


def _mark_in(block: Block, number: int, spec: Spec, rows: Sequence[Sequence[Any]]) -> DecimalMark | None:
    """If the numbers themselves do not decide, this computer's habits do. But they never make thousands of a ratio."""
    if not isinstance(spec, Number):
        return None
    own, around = [line[number] for line in block], [text for line in block for text in line]
    habit: DecimalMark | None = local_mark() or "."
    if not all(map(spec.runs_to_thousands, rows)) and ("." if habit == "," else ",") in "".join(own):
        habit = "." if habit == "," else None
    return column_mark(own, around, highest=spec.high * 10**spec.shift, whole=spec.whole, otherwise=habit)


def block_of(text: str) -> Block:
    if len(text) > _LONGEST:
        raise UserError(f"the clipboard holds more than {_LONGEST:,} characters.")
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\n")
    try:
        lines = list(csv.reader(io.StringIO(text), delimiter="\t", strict=True))
    except csv.Error:
        lines = [line.split("\t") for line in text.split("\n")]
    width = max(map(len, lines), default=0)
    if not text.strip():
        raise UserError("the clipboard holds no cells.")
    return [[cell.strip() for cell in line] + [""] * (width - len(line)) for line in lines]
