"""Checking an xlsx or ods archive against the limits, and mending what calamine would misread in it."""

import io
import re
import zipfile

from core.base.errors import UserError
from core.storage.cells.limits import MOST_CELLS, check_cell_count
from core.storage.cells.sheet import column_number

_MOST_UNPACKED_MEGABYTES = 200
_EXTENT = re.compile(rb'<(?:\w+:)?dimension ref="[A-Z]+\d+:([A-Z]{1,3})(\d{1,8})"')
_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})(\d{1,8})"[^<>/]*>\s*<(?!/)')
_ERROR_TYPE = b' t="e"'
_ODS_TEXT_CELL = re.compile(rb'<table:table-cell [^>]*value-type="(?:string|error)"[^>]*>')


def prepared(content: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED_MEGABYTES * 1_000_000:
            raise UserError(f"it unpacks to more than the limit of {_MOST_UNPACKED_MEGABYTES} MB.")
        mended = {}
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                xml = archive.read(name)
                _check_extent(xml)
                # calamine gives an error such as #N/A as a blank, but a formula's text as it is.
                if _ERROR_TYPE in xml:
                    mended[name] = xml.replace(_ERROR_TYPE, b' t="str"')
            elif name == "content.xml":
                xml = archive.read(name)
                if (plain := _ODS_TEXT_CELL.sub(_as_shown, xml)) != xml:
                    mended[name] = plain
        if not mended:
            return content
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as repacked:
            for name in archive.namelist():
                repacked.writestr(name, mended.pop(name) if name in mended else archive.read(name))
        return copy.getvalue()


def _check_extent(xml: bytes) -> None:
    """The extent that a sheet declares includes blanks that are only formatted, so a large one proves nothing."""
    declared = _EXTENT.search(xml, 0, 2000)
    if declared and int(declared[2]) * (column_number(declared[1].decode()) + 1) <= MOST_CELLS:
        return
    last_value = max(xml.rfind(b"v>"), xml.rfind(b"is>"), 0)
    last_cell = _FILLED_CELL.search(xml, max(xml.rfind(b' r="', 0, last_value), 0))
    rows, seen = int(last_cell[2]) if last_cell else 0, set()
    for cell in _FILLED_CELL.finditer(xml, 0, last_value):
        if cell[1] not in seen:
            seen.add(cell[1])
            check_cell_count(rows, column_number(cell[1].decode()) + 1)


def _as_shown(tag: re.Match[bytes]) -> bytes:
    """Without these attributes, calamine reads the text that the cell shows. With them, it fails or finds a blank."""
    return re.sub(rb' office:(?:value="[^"]*"|string-value="")', b"", tag[0]).replace(
        b'office:value-type="float"', b'office:value-type="string"'
    )
