"""Opening a file as sheets, whatever its name says it is, within the limits."""

import re
from dataclasses import replace

from core.base.errors import UserError
from core.base.work import Progress, no_progress
from core.storage.cells.decoding import decode_with_caveats
from core.storage.cells.in_memory import InMemory, Source
from core.storage.cells.sheet import Sheet
from core.storage.cells.steps import collector_paused
from core.storage.cells.text import split_text
from core.storage.cells.workbook import read_workbook
from core.storage.files import check_size, read_bytes

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_PACKAGES = {
    "a SAS": re.compile(rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB"),
    "a Stata": re.compile(rb"<stata_dta>|[\x69-\x73][\x01\x02]\x01\0"),
    "an SPSS": re.compile(rb"\$FL[23]"),
}


def load_sheets(path: Source, progress: Progress = no_progress) -> list[Sheet]:
    """The sheets of a file, or of columns in memory. Errors give the cause, and leave naming the file to the caller."""
    if isinstance(path, InMemory):
        return [path.sheet]
    return sheets_of(read_bytes(path), progress)


def pasted_sheets(text: str) -> list[Sheet]:
    check_size(len(text))
    return sheets_of(text.encode(errors="replace"))


@collector_paused()
def sheets_of(content: bytes, progress: Progress = no_progress) -> list[Sheet]:
    if content.startswith(b"%PDF"):
        raise UserError("this is a PDF. Copy its table into a spreadsheet, or look for a CSV or Excel version.")
    for package, signature in _PACKAGES.items():
        if signature.match(content):
            raise UserError(f"this is {package} data file. Save it as CSV from that program, and open the CSV.")
    if content.startswith(_WORKBOOKS):
        sheets = read_workbook(content, progress)
    else:
        text, caveats = decode_with_caveats(content)
        sheets = [replace(split_text(text, progress), caveats=caveats)]
    sheets = list(filter(_has_content, sheets))
    if not sheets:
        raise UserError("it is empty.")
    return sheets


def _has_content(sheet: Sheet) -> bool:
    """A spreadsheet saves its blank rows as bare separators."""
    return any(str(cell).strip(',;|" \t') for row in sheet.rows for cell in row if cell != "")
