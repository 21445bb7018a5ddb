"""Reading rows of inputs from a file or the clipboard. Columns are found by their headers."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from core.base.errors import UserError
from core.base.number_text import DecimalMark, quote
from core.frame.rows import CheckedRows, Row, Rows, RowSet
from core.frame.specs import Choice, Number, Spec
from core.storage.cells.in_memory import Source
from core.storage.cells.marks import column_mark
from core.storage.cells.sheet import Cell, Sheet, plain_header, text_of
from core.storage.files import naming

_ROWS_SEARCHED_FOR_HEADER = 30
_WORDS_FOR_BLANK = ("na", "n/a", "-", "–", "null")
_WORDS_FOR_TOTAL = ("total", "totals", "sum", "grandtotal")
# This apostrophe is what keeps exported text from being run as a formula.
_FORMULA_GUARD = re.compile(r"^'(?=[=+\-@])")


class FileRows(CheckedRows):
    """Rows that were read from a file or the clipboard."""

    row_names: list[str]
    """Where each row was in its file, such as "row 7", for errors that are found later."""


@dataclass(frozen=True)
class _Header:
    """A row of a sheet, taken as the header."""

    sheet: Sheet
    row: int
    keys: list[str | None]
    """For each of its cells, the key of the column that the cell names, or None."""
    required_count: int
    """How many of the required columns it names."""

    @property
    def cells(self) -> list[Cell]:
        return self.sheet.rows[self.row]

    @property
    def rank(self) -> tuple[int, bool]:
        """The likelier header ranks higher. Among equals, a visible sheet beats a hidden one."""
        return self.required_count, not self.sheet.is_hidden

    @cached_property
    def positions(self) -> dict[str, int]:
        """Each named column's index in the sheet, by its key."""
        return {key: index for index, key in enumerate(self.keys) if key}


def read_rows(path: Source, spec: Rows, warn: Callable[[str], None]) -> RowSet:
    """The checked rows of a file, or of columns in memory. `warn` is told whatever was guessed or left unused."""
    from core.storage.cells.load import load_sheets

    with naming(path.name or path):
        return _rows_in(load_sheets(path), spec, warn)


def pasted_rows(text: str, spec: Rows, warn: Callable[[str], None]) -> RowSet:
    """As `read_rows`, for text from the clipboard."""
    from core.storage.cells.load import pasted_sheets

    with naming("the clipboard"):
        return _rows_in(pasted_sheets(text), spec, warn)


def _rows_in(sheets: list[Sheet], spec: Rows, warn: Callable[[str], None]) -> RowSet:
    header = _find_header(sheets, spec)
    _warn_about_sheet(header, warn)
    body = _body_indices(header)
    spec.check_length(len(body))
    _refuse_total_row(header, body)
    marks = _decimal_marks(header, body, spec, warn)
    rows = FileRows(_read_row(header, index, spec, marks) for index in body)
    rows.row_names = [header.sheet.row_name(index) for index in body]
    return rows


def _find_header(sheets: list[Sheet], spec: Rows) -> _Header:
    """The one row that names every required column, by its key or its label."""
    required = [key for key in spec.columns if not spec.is_optional(key)]
    keys_by_name = {}
    for key, column in spec.columns.items():
        keys_by_name[plain_header(column.label)] = key
        keys_by_name[plain_header(key)] = key

    candidates = [_likeliest_header(sheet, keys_by_name, required) for sheet in sheets]
    header = max(candidates, key=lambda candidate: candidate.rank)

    for key in required:
        if key not in header.keys:
            raise UserError(f'it has no column "{key}". The header must name: {", ".join(required)}.')
    tied = [quote(candidate.sheet.name) for candidate in candidates if candidate.rank == header.rank]
    if len(tied) > 1:
        raise UserError(f"the sheets {tied[0]} and {tied[1]} both hold such a table. Keep one.")
    for key in spec.columns:
        if header.keys.count(key) > 1:
            raise UserError(f'it has two columns "{key}".')
    return header


def _likeliest_header(sheet: Sheet, keys_by_name: dict[str, str], required: list[str]) -> _Header:
    """The first of the sheet's rows to name the most required columns."""
    candidates = []
    for row, cells in enumerate(sheet.rows[:_ROWS_SEARCHED_FOR_HEADER]):
        keys = [keys_by_name.get(plain_header(cell)) for cell in cells]
        required_count = len(set(keys) & set(required))
        candidates.append(_Header(sheet, row, keys, required_count))
    return max(candidates, key=lambda candidate: candidate.required_count)


def _warn_about_sheet(header: _Header, warn: Callable[[str], None]) -> None:
    sheet = header.sheet
    for caveat in sheet.caveats:
        warn(caveat)
    if sheet.is_hidden:
        warn(f"The hidden sheet {quote(sheet.name)} was read, since no other has these columns.")
    for cell, key in zip(header.cells, header.keys, strict=True):
        if cell != "" and not key:
            warn(f"The column {quote(text_of(cell))} is not one of this table's, and was not used.")


def _body_indices(header: _Header) -> list[int]:
    """The indices of the rows below the header, without blank rows and repeats of the header."""
    rows = header.sheet.rows
    indices = []
    for index in range(header.row + 1, len(rows)):
        is_filled = any(cell != "" for cell in rows[index])
        if is_filled and rows[index] != header.cells:
            indices.append(index)
    return indices


def _refuse_total_row(header: _Header, body: list[int]) -> None:
    if len(body) <= 1:
        return
    last_row = body[-1]
    first_column = min(header.positions.values())
    label = header.sheet.rows[last_row][first_column]
    if plain_header(label) in _WORDS_FOR_TOTAL:
        place = header.sheet.row_name(last_row)
        raise UserError(f"{place}, {quote(text_of(label))}, seems to sum the others. Remove it.")


def _decimal_marks(
    header: _Header, body: list[int], spec: Rows, warn: Callable[[str], None]
) -> dict[str, DecimalMark | None]:
    """The decimal mark of each column of numbers, or None for one that has no ambiguous numbers such as 1.520."""
    sheet = header.sheet
    numbers: dict[str, Number] = {}
    cells: dict[str, list[Cell]] = {}
    for key, position in header.positions.items():
        column = spec.columns[key]
        if isinstance(column, Number):
            numbers[key] = column
            cells[key] = [sheet.rows[index][position] for index in body]

    marks = {}
    for key, number in numbers.items():
        bare = [_without_unit(cell, number.unit) for cell in cells[key]]
        column_name = sheet.column_name(header.positions[key])
        with naming(f"{column_name} ({key})"):
            marks[key] = column_mark(bare, chain(*cells.values()), highest=number.high, whole=number.whole)
        if marks[key] == ",":
            dotted = [cell for cell in bare if isinstance(cell, str) and "." in cell]
            if dotted:
                warn(f"Under {quote(key)}, the point in {quote(dotted[0])} was read as a mark between thousands.")
    return marks


def _without_unit(cell: Cell, unit: str) -> Cell:
    return cell.removesuffix(unit).strip() if isinstance(cell, str) else cell


def _read_row(header: _Header, index: int, spec: Rows, marks: dict[str, DecimalMark | None]) -> Row:
    sheet = header.sheet
    cells = sheet.rows[index]
    is_text_file = not sheet.name
    if is_text_file and _has_unheaded_cell(cells, header.cells):
        raise UserError(f"{sheet.row_name(index)} has more cells than the header. Does a number have a comma in it?")
    positions = header.positions
    row: Row = {}
    for key, column in spec.columns.items():
        cell = cells[positions[key]] if key in positions else ""
        try:
            row[key] = _read_cell(cell, column, marks.get(key))
        except UserError as error:
            raise UserError(f"{sheet.place(index, positions[key])} ({key}): {error}") from None
    return row


def _has_unheaded_cell(cells: list[Cell], titles: list[Cell]) -> bool:
    """Whether a filled cell has no title above it. The first column is excused, since it may hold row names."""
    return any(cell != "" and title == "" for cell, title in zip(cells[1:], titles[1:], strict=True))


def _read_cell(cell: Cell, column: Spec, mark: DecimalMark | None) -> object:
    if isinstance(column, Number | Choice) and column.blank and text_of(cell).casefold() in _WORDS_FOR_BLANK:
        return None
    if isinstance(column, Number):
        return column.check(cell, mark=mark)
    return column.check(_FORMULA_GUARD.sub("", text_of(cell)))
