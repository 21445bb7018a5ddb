"""Fitting a sheet's columns to the width of a report's page."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gui.export.report_parts import TEXT_WIDTH, Style
from gui.export.report_type import width_of
from gui.figures.figure import Sheet

SIDE_PADDING = 5
TOP_PADDING = 1.75
"""The space above the text in a cell, and that below it."""
_USUAL = Style("Table Contents", 8.5)
_SMALL = Style("Small Table Contents", 7.5)
_SLACK = 1.04
"""A word processor may set the text a little wider than it measures here."""
_WIDEST_UNBROKEN = TEXT_WIDTH / 4
_COMFORTABLE_FOR_WORDS = TEXT_WIDTH / 6
_MOST_SPARE_A_COLUMN = 50
"""Any more, and the eye would lose its row between two columns."""
_USUAL_HEADER_LINES = 3
_USUAL_CELL_LINES = 5
_SHARE_OF_MOST_CELLS = 0.85
_MOST_ROWS_KEPT_WHOLE = 24
_LEAST_ROWS_TOGETHER = 3
_NUMBER = re.compile(r"[<>+−-]?\s?[\d.,]*\d")


@dataclass(frozen=True)
class Table:
    """Those of a sheet's columns that stand side by side on the page."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    widths: Sequence[float]
    is_numeric: Sequence[bool]
    """Whether each column holds numbers, which are set to the right."""
    style: Style

    @property
    def width(self) -> float:
        return sum(self.widths)

    @property
    def header_style(self) -> Style:
        return _for_headers(self.style)

    @property
    def is_kept_whole(self) -> bool:
        """True when it is short enough to be moved to the next page, instead of being parted."""
        return len(self.rows) <= _MOST_ROWS_KEPT_WHOLE

    def keeps_with_next(self, row: int) -> bool:
        """True when no page may end after this row. A long table may be parted, but not near either end."""
        rows_after = len(self.rows) - 1 - row
        if not rows_after:
            return False
        return self.is_kept_whole or min(row + 1, rows_after) < _LEAST_ROWS_TOGETHER


@dataclass(frozen=True)
class _Column:
    header: str
    cells: Sequence[str]
    is_numeric: bool
    least: float
    """The narrowest that it can be read at."""
    for_most_cells: float
    """The width at which only its header and its few longest cells are wrapped."""
    for_cells: float
    """The width at which only its header is wrapped."""
    for_all: float
    """The width at which nothing is wrapped."""


def tables_of(sheet: Sheet) -> list[Table]:
    """Return a sheet that has rows as one table that fits the page, or as several that repeat its first column."""
    columns = _measured(sheet, _USUAL)
    if _fits(columns):
        return [_table(columns, _USUAL)]
    first, *others = _measured(sheet, _SMALL)
    for table_count in range(1, len(others)):
        size = math.ceil(len(others) / table_count)
        groups = [[first, *others[start : start + size]] for start in range(0, len(others), size)]
        if all(map(_fits, groups)):
            return [_table(group, _SMALL) for group in groups]
    return [_table([first, column], _SMALL) for column in others]


def indent_and_text(cell: str) -> tuple[str, str]:
    """Return the spaces that set a cell's row under the one above it, and the rest of the cell."""
    text = cell.lstrip()
    return cell.removesuffix(text), text


def _fits(columns: Sequence[_Column]) -> bool:
    return sum(column.least for column in columns) <= TEXT_WIDTH


def _for_headers(style: Style) -> Style:
    return replace(style, name=style.name.replace("Contents", "Heading"), is_bold=True)


def _measured(sheet: Sheet, style: Style) -> list[_Column]:
    return [_column(sheet, index, style) for index in range(len(sheet.headers))]


def _column(sheet: Sheet, index: int, style: Style) -> _Column:
    header = sheet.headers[index]
    cells = [row[index] for row in sheet.rows]
    is_numeric = index > 0 and _are_numbers(cells)
    cell_widths = sorted(_room_for([cell], style) for cell in cells)
    for_cells = cell_widths[-1]
    for_most_cells = cell_widths[int(_SHARE_OF_MOST_CELLS * len(cells))]
    for_header = _room_for([header], _for_headers(style))
    needs = [
        _room_for(" ".join(cells).split(), style),
        _room_for(header.split(), _for_headers(style)),
        for_header / _USUAL_HEADER_LINES,
        for_cells / _USUAL_CELL_LINES,
        for_most_cells if is_numeric else min(for_cells, _COMFORTABLE_FOR_WORDS),
    ]
    least = min(max(needs), _WIDEST_UNBROKEN)
    return _Column(header, cells, is_numeric, least, for_most_cells, for_cells, max(for_cells, for_header))


def _room_for(texts: Sequence[str], style: Style) -> float:
    """Return the width of a cell that holds any one of the texts without wrapping it."""
    lines = {line for text in texts for line in text.split("\n")}
    return _SLACK * max((width_of(line, style) for line in lines), default=0) + 2 * SIDE_PADDING


def _are_numbers(cells: Sequence[str]) -> bool:
    """True when nearly all of the cells that are filled start with a number."""
    filled = [cell for cell in cells if cell not in ("", "–")]
    numbers = [cell for cell in filled if _NUMBER.match(cell)]
    return len(numbers) >= 0.75 * len(filled)


def _table(columns: Sequence[_Column], style: Style) -> Table:
    """Spare room goes first to unwrap the cells, then to unwrap the headers, and then to all the columns alike."""
    widths = [column.least for column in columns]
    widths = _widened(widths, [column.for_most_cells for column in columns])
    widths = _widened(widths, [column.for_cells for column in columns])
    widths = _widened(widths, [column.for_all for column in columns])
    widths = _widened(widths, [width + _MOST_SPARE_A_COLUMN for width in widths])
    rows = list(zip(*(column.cells for column in columns), strict=True))
    return Table([column.header for column in columns], rows, widths, [column.is_numeric for column in columns], style)


def _widened(widths: list[float], wanted: list[float]) -> list[float]:
    """Return the widths moved toward those that are wanted, as far as the page allows."""
    shortfalls = [max(goal - width, 0) for width, goal in zip(widths, wanted, strict=True)]
    if not any(shortfalls):
        return widths
    share = min((TEXT_WIDTH - sum(widths)) / sum(shortfalls), 1)
    return [width + share * shortfall for width, shortfall in zip(widths, shortfalls, strict=True)]
