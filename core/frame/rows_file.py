"""Reading rows of inputs from a file or the clipboard. Columns are found by their headers."""

import re
from collections.abc import Callable
from itertools import chain

from core.base.errors import UserError
from core.base.number_text import DecimalMark, quote
from core.frame.rows import CheckedRows, Row, Rows, RowSet
from core.frame.specs import Choice, Number
from core.storage.cells.in_memory import Source
from core.storage.cells.marks import column_mark
from core.storage.cells.sheet import Sheet, plain_header, text_of
from core.storage.files import naming

_HEADER_DEPTH = 30
_ABSENT = ("na", "n/a", "-", "–", "null")
_TOTALS = ("total", "totals", "sum", "grandtotal")


class FileRows(CheckedRows):
    row_names: list[str]
    """Where each was in its file, for errors that are found later."""


def read_rows(path: Source, spec: Rows, warn: Callable[[str], None]) -> RowSet:
    from core.storage.cells.load import load_sheets

    with naming(path.name or path):
        return _rows_in(load_sheets(path), spec, warn)


def pasted_rows(text: str, spec: Rows, warn: Callable[[str], None]) -> RowSet:
    from core.storage.cells.load import pasted_sheets

    with naming("the clipboard"):
        return _rows_in(pasted_sheets(text), spec, warn)


def _rows_in(sheets: list[Sheet], spec: Rows, warn: Callable[[str], None]) -> RowSet:
    sheet, header, columns = _find_header(sheets, spec)
    for caveat in sheet.caveats:
        warn(caveat)
    if sheet.is_hidden:
        warn(f"The hidden sheet {quote(sheet.name)} was read, since no other has these columns.")
    for number, cell in enumerate(sheet.rows[header]):
        if cell != "" and number not in columns.values():
            warn(f"The column {quote(text_of(cell))} is not one of this table's, and was not used.")
    filled = [
        index
        for index, cells in enumerate(sheet.rows)
        if index > header and any(cell != "" for cell in cells) and cells != sheet.rows[header]
    ]
    spec.check_length(len(filled))
    if len(filled) > 1 and plain_header(label := sheet.rows[filled[-1]][min(columns.values())]) in _TOTALS:
        raise UserError(f"{sheet.row_name(filled[-1])}, {quote(text_of(label))}, seems to sum the others. Remove it.")
    marks = _marks(sheet, filled, columns, spec, warn)
    rows = FileRows(_read_row(sheet, index, header, columns, spec, marks) for index in filled)
    rows.row_names = list(map(sheet.row_name, filled))
    return rows


def _marks(
    sheet: Sheet, filled: list[int], columns: dict[str, int], spec: Rows, warn: Callable[[str], None]
) -> dict[str, DecimalMark | None]:
    numeric = {key: kind for key in columns if isinstance(kind := spec.columns[key], Number)}
    cells = {key: [sheet.rows[index][columns[key]] for index in filled] for key in numeric}
    marks = {}
    for key, kind in numeric.items():
        bare = [cell.removesuffix(kind.unit).strip() if isinstance(cell, str) else cell for cell in cells[key]]
        with naming(f"{sheet.column_name(columns[key])} ({key})"):
            marks[key] = column_mark(bare, chain(*cells.values()), highest=kind.high, whole=kind.whole)
        if marks[key] == "," and (dotted := next((c for c in bare if isinstance(c, str) and "." in c), None)):
            warn(f"Under {quote(key)}, the point in {quote(dotted)} was read as a mark between thousands.")
    return marks


def _find_header(sheets: list[Sheet], spec: Rows) -> tuple[Sheet, int, dict[str, int]]:
    """The one row that names every required column, by its key or its label, and where each column is."""
    keys = {plain_header(name): key for key, column in spec.columns.items() for name in (column.label, key)}
    required = [key for key in spec.columns if not spec.is_optional(key)]
    best = []
    for sheet in sheets:
        named = [[keys.get(plain_header(cell)) for cell in cells] for cells in sheet.rows[:_HEADER_DEPTH]]
        scores = [len(set(row) & set(required)) for row in named]
        best.append((max(scores), sheet, scores.index(max(scores)), named[scores.index(max(scores))]))
    score, sheet, header, found = max(best, key=lambda candidate: (candidate[0], not candidate[1].is_hidden))
    if score < len(required):
        missing = next(key for key in required if key not in found)
        raise UserError(f'it has no column "{missing}". The header must name: {", ".join(required)}.')
    rivals = [quote(other.name) for same, other, *_ in best if (same, other.is_hidden) == (score, sheet.is_hidden)]
    if len(rivals) > 1:
        raise UserError(f"the sheets {' and '.join(rivals[:2])} both hold such a table. Keep one.")
    if repeated := [key for key in spec.columns if found.count(key) > 1]:
        raise UserError(f'it has two columns "{repeated[0]}".')
    return sheet, header, {key: number for number, key in enumerate(found) if key}


def _read_row(
    sheet: Sheet, index: int, header: int, columns: dict[str, int], spec: Rows, marks: dict[str, DecimalMark | None]
) -> Row:
    cells = sheet.rows[index]
    if not sheet.name and any(
        c != "" and title == "" for c, title in list(zip(cells, sheet.rows[header], strict=True))[1:]
    ):
        raise UserError(f"{sheet.row_name(index)} has more cells than the header. Does a number have a comma in it?")
    row: Row = {}
    for key, column in spec.columns.items():
        cell = cells[columns[key]] if key in columns else ""
        try:
            if isinstance(column, Number | Choice) and column.blank and text_of(cell).casefold() in _ABSENT:
                row[key] = None
            elif isinstance(column, Number):
                row[key] = column.check(cell, mark=marks.get(key))
            else:  # The apostrophe is what keeps exported text from being run as a formula.
                row[key] = column.check(re.sub(r"^'(?=[=+\-@])", "", text_of(cell)))
        except UserError as error:
            raise UserError(f"{sheet.place(index, columns[key])} ({key}): {error}") from None
    return row
