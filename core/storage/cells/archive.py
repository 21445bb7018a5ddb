"""Checking an xlsx or ods archive against the limits, and mending what calamine would misread in it."""

import io
import re
import zipfile

from core.base.errors import UserError
from core.storage.cells.limits import MOST_CELLS, check_cell_count
from core.storage.cells.sheet import column_number

_MOST_UNPACKED_MEGABYTES = 200
_XLSX_SHEET = re.compile(r"xl/worksheets/[^/]+\.xml")
_ODS_CONTENT = "content.xml"

# Both of these capture a cell's column letters, and then its row number.
_DECLARED_LAST_CELL = re.compile(rb'<(?:\w+:)?dimension ref="[A-Z]+\d+:([A-Z]{1,3})(\d{1,8})"')
_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})(\d{1,8})"[^<>/]*>\s*<(?!/)')
_BYTES_SEARCHED_FOR_EXTENT = 2000

_ERROR_TYPE = b' t="e"'
_FORMULA_TEXT_TYPE = b' t="str"'
_ODS_TEXT_CELL = re.compile(rb'<table:table-cell [^>]*value-type="(?:string|error)"[^>]*>')
_ODS_VALUE_ATTRIBUTES = re.compile(rb' office:(?:value="[^"]*"|string-value="")')


def checked_and_mended(content: bytes) -> bytes:
    """The archive as calamine should get it. Raises UserError if it is past a limit."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked_bytes = sum(member.file_size for member in archive.infolist())
        if unpacked_bytes > _MOST_UNPACKED_MEGABYTES * 1_000_000:
            raise UserError(f"it unpacks to more than the limit of {_MOST_UNPACKED_MEGABYTES} MB.")
        mended = _mended_members(archive)
        return _repacked(archive, mended) if mended else content


def _mended_members(archive: zipfile.ZipFile) -> dict[str, bytes]:
    """The new content of each member that needs mending. Each xlsx sheet's extent is checked on the way."""
    mended = {}
    for name in archive.namelist():
        if _XLSX_SHEET.fullmatch(name):
            xml = archive.read(name)
            _check_extent(xml)
            # calamine gives an error such as #N/A as a blank, but a formula's text as it is.
            if _ERROR_TYPE in xml:
                mended[name] = xml.replace(_ERROR_TYPE, _FORMULA_TEXT_TYPE)
        elif name == _ODS_CONTENT:
            xml = archive.read(name)
            as_shown = _ODS_TEXT_CELL.sub(_as_shown, xml)
            if as_shown != xml:
                mended[name] = as_shown
    return mended


def _repacked(archive: zipfile.ZipFile, mended: dict[str, bytes]) -> bytes:
    """A copy of the archive with these members replaced. Each is taken out of `mended`, which frees its memory."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as copy:
        for name in archive.namelist():
            member = mended.pop(name) if name in mended else archive.read(name)
            copy.writestr(name, member)
    return stream.getvalue()


def _check_extent(xml: bytes) -> None:
    """Raise UserError if a sheet's filled cells span too many rows and columns."""
    if declared := _DECLARED_LAST_CELL.search(xml, 0, _BYTES_SEARCHED_FOR_EXTENT):
        letters, row_number = declared.groups()
        if int(row_number) * _columns_up_to(letters) <= MOST_CELLS:
            return
    # The declared extent includes blanks that are only formatted, so a large one proves nothing.
    end_of_values = max(xml.rfind(b"v>"), xml.rfind(b"is>"), 0)
    start_of_last_cell = max(xml.rfind(b' r="', 0, end_of_values), 0)
    last_cell = _FILLED_CELL.search(xml, start_of_last_cell)
    row_count = int(last_cell[2]) if last_cell else 0
    columns_seen = set()
    for cell in _FILLED_CELL.finditer(xml, 0, end_of_values):
        letters = cell[1]
        if letters not in columns_seen:
            columns_seen.add(letters)
            check_cell_count(row_count, _columns_up_to(letters))


def _columns_up_to(letters: bytes) -> int:
    return column_number(letters.decode()) + 1


def _as_shown(tag: re.Match[bytes]) -> bytes:
    """An ods cell's tag, changed so that calamine reads the text that the cell shows.

    With the value attributes left in, it fails or finds a blank.
    """
    bare = _ODS_VALUE_ATTRIBUTES.sub(b"", tag[0])
    return bare.replace(b'office:value-type="float"', b'office:value-type="string"')
