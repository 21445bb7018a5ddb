"""Mending an xlsb workbook's records for calamine. The format is Microsoft's [MS-XLSB]."""

from array import array
from collections.abc import Iterator
from struct import unpack_from

from core.storage.cells.steps import in_steps
from core.storage.cells.survey import Survey

# The kinds of record. A short cell has no column of its own, and follows the cell before it.
_ROW = 0
_BLANK = 1
_FILLED = (*range(2, 12), 62)
_SHORT_BLANK = 12
_SHORT_FILLED = range(13, 19)
_END_OF_CELLS = 146
_SHEET = 156

_NO_TEXT = 0xFFFF_FFFF


def sheet_names(workbook: bytes) -> dict[str, str]:
    """Each sheet's name, by the identifier of its relationship."""
    names = {}
    for kind, _, body in _records(workbook):
        if kind == _SHEET:
            identifier, end = _text(workbook, body + 8)
            names[identifier], _ = _text(workbook, end)
    return names


def mended_sheet(content: bytes, name: str, survey: Survey) -> bytes:
    """The sheet with its strays made into blanks."""
    rows = array("q")
    columns = array("q")
    for row, column, _ in in_steps(_filled_cells(content), survey.checkpoint):
        rows.append(row)
        columns.append(column)
    strays = survey.strays(name, rows, columns)
    if not strays:
        return content
    mended = bytearray(content)
    for row, column, start in in_steps(_filled_cells(content), survey.checkpoint):
        if (row, column) in strays:
            mended[start] = _SHORT_BLANK if content[start] in _SHORT_FILLED else _BLANK
    return bytes(mended)


def _filled_cells(content: bytes) -> Iterator[tuple[int, int, int]]:
    """Each filled cell's row and column, and where its record starts."""
    row = 0
    column = -1
    for kind, start, body in _records(content):
        if kind == _END_OF_CELLS:
            return
        if kind == _ROW:
            (row,) = unpack_from("<I", content, body)
            column = -1
        elif kind in _FILLED or kind == _BLANK:
            (column,) = unpack_from("<I", content, body)
        elif kind in _SHORT_FILLED or kind == _SHORT_BLANK:
            column += 1
        if kind in _FILLED or kind in _SHORT_FILLED:
            yield row, column, start


def _records(content: bytes) -> Iterator[tuple[int, int, int]]:
    """Each record's kind, where it starts, and where its body starts."""
    start = 0
    while start < len(content):
        kind, after_kind = _number(content, start, most_bytes=2)
        length, body = _number(content, after_kind, most_bytes=4)
        yield kind, start, body
        start = body + length


def _number(content: bytes, start: int, most_bytes: int) -> tuple[int, int]:
    """A number with seven bits in each byte, the eighth saying that more follow; and where it ends."""
    number = 0
    for index in range(most_bytes):
        byte = content[start + index]
        number |= (byte & 0x7F) << (7 * index)
        if byte < 0x80:
            break
    return number, start + index + 1


def _text(content: bytes, start: int) -> tuple[str, int]:
    """Text that follows its length, and where it ends."""
    (length,) = unpack_from("<I", content, start)
    first = start + 4
    end = first if length == _NO_TEXT else first + 2 * length
    return content[first:end].decode("utf-16-le", errors="replace"), end
