"""Cells to and from the clipboard, as spreadsheets exchange them: tabs between cells, a line a row."""

import csv
import io
from collections.abc import Collection
from typing import Any

from PySide6.QtCore import QLocale

from core.base.errors import UserError
from core.base.number_text import DecimalMark
from core.frame.specs import Number
from core.storage.cells.sheet import decimal_mark
from core.storage.csv_export import as_text
from gui.editor.cells import CellError, Cells, Position

_LONGEST = 5_000_000


def local_mark() -> DecimalMark | None:
    """A comma, if that is what this computer's spreadsheets write and expect."""
    return "," if QLocale().decimalPoint() == "," else None


def copied(cells: Cells, selected: Collection[Position]) -> str:
    def text(row: int, number: int) -> str:
        if (row, number) not in selected:
            return ""
        column = cells.columns[number]
        whole = column.whole_text(cells.rows[row][number])
        return (
            whole.replace(",", "").replace(".", local_mark() or ".")
            if isinstance(column.spec, Number)
            else as_text(whole)
        )

    rows, columns = (sorted(set(numbers)) for numbers in zip(*selected, strict=True))
    lines = io.StringIO()
    csv.writer(lines, delimiter="\t", lineterminator="\n").writerows([text(r, c) for c in columns] for r in rows)
    return lines.getvalue()


def pasted(cells: Cells, selected: Collection[Position], text: str) -> dict[Position, Any]:
    """The values that a paste would set, from the selection's top left. One bad cell refuses them all."""
    block = _block(text)
    top, left = (min(numbers) for numbers in zip(*selected, strict=True))
    if len(block) == len(block[0]) == 1:
        sources = dict.fromkeys(selected, (0, 0))
    else:
        _check_fit(cells, block, top, left)
        sources = {(top + r, left + c): (r, c) for r, line in enumerate(block) for c in range(len(line))}
    mark = decimal_mark(cell for line in block for cell in line) or local_mark()
    values = {}
    for position, (r, c) in sources.items():
        # A worked-out column is passed over, so that whole rows can be copied and pasted back.
        if (column := cells.columns[position[1]]).editable:
            try:
                values[position] = column.read(block[r][c], mark)
            except UserError as error:
                source = f"row {r + 1}, column {c + 1} of the clipboard"
                raise CellError(f"{cells.name(position)} ({source}): {error}", position) from None
    if not values:
        raise UserError("this column is worked out from the others.")
    return values


def _block(text: str) -> list[list[str]]:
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


def _check_fit(cells: Cells, block: list[list[str]], top: int, left: int) -> None:
    firsts = [int(line[0]) if line[0].isdecimal() and len(line[0]) < 4 else None for line in block]
    counts_up = len(block) > 2 and firsts[0] is not None and firsts == list(range(firsts[0], firsts[0] + len(block)))
    if counts_up and len(block[0]) > 1 and cells.columns[left].decimals:
        raise UserError(
            "the clipboard's first column counts up, like ages. Copy the values alone, or import the whole table "
            "from the clipboard."
        )
    if (over := left + len(block[0]) - len(cells.columns)) > 0:
        raise UserError(f"the clipboard has {len(block[0])} columns, which is {over} too many from here.")
    if (over := top + len(block) - len(cells.rows)) > 0 and not cells.grows:
        raise UserError(f"the clipboard has {len(block)} rows, which is {over} too many from here.")
