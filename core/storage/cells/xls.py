"""Mending an xls workbook's records for calamine. The format is Microsoft's [MS-XLS]."""

from array import array
from collections.abc import Iterator
from struct import pack_into, unpack_from
from typing import NamedTuple

from core.base.errors import UserError
from core.storage.cells.compound_file import CompoundFile, holding
from core.storage.cells.steps import in_steps
from core.storage.cells.survey import Survey

PROTECTED = "it is protected by a password. Save a copy without one."

# The kinds of record.
_BEGIN = 0x0809
_END = 0x000A
_PASSWORD = 0x002F
_CODE_PAGE = 0x0042
_SHEET = 0x0085
_SHARED_STRINGS = 0x00FC
_DIMENSIONS = 0x0200
_FORMULA = 0x0006
_FORMULA_TEXT = 0x0207
_ROW_OF_NUMBERS = 0x00BD
_ONE_CELL = (_FORMULA, 0x0203, 0x0204, 0x0205, 0x027E, 0x00D6, 0x00FD)
_UNUSED = 0x7FFF
"""No record has this kind, so calamine passes over it."""

_HEADER_BYTES = 4
_EXCEL_95 = 0x0500


class _Record(NamedTuple):
    kind: int
    start: int
    length: int
    """That of its body."""

    @property
    def body(self) -> int:
        return self.start + _HEADER_BYTES


def mended_workbook(content: bytes, survey: Survey) -> bytes:
    """The workbook as calamine should get it. Raises UserError if it is protected or past a limit."""
    container = CompoundFile(content)
    found = container.stream("Workbook") or container.stream("Book")
    if not found:
        if container.stream("EncryptedPackage") is not None:  # A protected xlsx has this container too.
            raise UserError(PROTECTED)
        raise ValueError("the container holds no workbook")
    stream = bytearray(found)
    records = list(_records(stream, 0))
    if any(record.kind == _PASSWORD for record in records):
        raise UserError(PROTECTED)
    encoding = _old_encoding(stream, records)
    for record in records:
        if record.kind == _SHARED_STRINGS:
            _limit_string_count(stream, record)
        elif record.kind == _SHEET:
            (start,) = unpack_from("<I", stream, record.body)
            _mend_sheet(stream, start, _sheet_name(stream, record, encoding), survey)
    return holding("Workbook", bytes(stream))


def _records(stream: bytearray, start: int) -> Iterator[_Record]:
    """The records of the part that begins at `start`, with those of any charts inside it."""
    depth = 0
    while start + _HEADER_BYTES <= len(stream):
        kind, length = unpack_from("<HH", stream, start)
        if start + _HEADER_BYTES + length > len(stream):
            raise ValueError("a record is cut short")
        yield _Record(kind, start, length)
        if kind == _BEGIN:
            depth += 1
        elif kind == _END:
            depth -= 1
            if depth <= 0:
                return
        start += _HEADER_BYTES + length


def _limit_string_count(stream: bytearray, record: _Record) -> None:
    """calamine may make room for as many shared strings as are declared, so that count must be possible."""
    (count,) = unpack_from("<I", stream, record.body + 4)
    pack_into("<I", stream, record.body + 4, min(count, len(stream) // 3))


def _old_encoding(stream: bytearray, records: list[_Record]) -> str | None:
    """The encoding of an Excel 95 workbook's text. It is None for later ones, which use Unicode."""
    (version,) = unpack_from("<H", stream, records[0].body)
    if version != _EXCEL_95:
        return None
    for record in records:
        if record.kind == _CODE_PAGE:
            (code_page,) = unpack_from("<H", stream, record.body)
            return f"cp{code_page}"
    return "cp1252"


def _sheet_name(stream: bytearray, record: _Record, old_encoding: str | None) -> str:
    text = stream[record.body + 7 : record.body + record.length]
    if old_encoding:
        try:
            return text.decode(old_encoding, errors="replace")
        except LookupError:
            return text.decode("latin-1")
    is_wide = text[0] & 1
    return text[1:].decode("utf-16-le" if is_wide else "latin-1", errors="replace")


def _mend_sheet(stream: bytearray, start: int, name: str, survey: Survey) -> None:
    """Hide the sheet's strays, and the extent that it declares, for all of which calamine would make room."""
    rows = array("q")
    columns = array("q")
    for record in in_steps(_records(stream, start), survey.checkpoint):
        if record.kind == _DIMENSIONS:
            _hide(stream, record)
        elif cells := _cells(stream, record):
            row, column, count = cells
            rows.extend([row] * count)
            columns.extend(range(column, column + count))
    strays = survey.strays(name, rows, columns)
    if not strays:
        return
    is_stray = False
    for record in in_steps(_records(stream, start), survey.checkpoint):
        if cells := _cells(stream, record):
            is_stray = cells[:2] in strays
        # A formula's text follows it in a record of its own, which would otherwise land in the formula before.
        if is_stray and (cells or record.kind == _FORMULA_TEXT):
            _hide(stream, record)


def _cells(stream: bytearray, record: _Record) -> tuple[int, int, int] | None:
    """The row, the first column and the number of the cells that a record fills. None if it fills none."""
    if record.kind in _ONE_CELL:
        count = 1
    elif record.kind == _ROW_OF_NUMBERS:
        count = (record.length - 6) // 6
    else:
        return None
    row, column = unpack_from("<HH", stream, record.body)
    return row, column, count


def _hide(stream: bytearray, record: _Record) -> None:
    pack_into("<H", stream, record.start, _UNUSED)
