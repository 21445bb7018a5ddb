"""Opening a file as sheets, whatever its name says it is, within the limits."""

import re
from dataclasses import replace
from itertools import chain

from core.base.errors import UserError
from core.base.work import Progress, no_progress
from core.storage.cells.decoding import decode_with_caveats
from core.storage.cells.in_memory import InMemory, Source
from core.storage.cells.sheet import Sheet
from core.storage.cells.steps import collector_paused
from core.storage.cells.text import split_text
from core.storage.cells.workbook import read_workbook
from core.storage.files import check_size, read_bytes

# A zip archive, which is xlsx, xlsb or ods; and a compound file, which is xls.
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_STATISTICS_SIGNATURES = {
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
    """The sheets of text from the clipboard."""
    check_size(len(text))
    return sheets_of(text.encode(errors="replace"))


@collector_paused()
def sheets_of(content: bytes, progress: Progress = no_progress) -> list[Sheet]:
    """The sheets in a file's bytes, without any that are blank. A text file has one sheet, which has no name."""
    _refuse_other_formats(content)
    if content.startswith(_WORKBOOK_SIGNATURES):
        sheets = read_workbook(content, progress)
    else:
        text, caveats = decode_with_caveats(content)
        sheet = split_text(text, progress)
        sheets = [replace(sheet, caveats=caveats)]
    filled = list(filter(_has_content, sheets))
    if not filled:
        left_out = [caveat for sheet in sheets if sheet.name for caveat in sheet.caveats]
        raise UserError(" ".join(["it is empty.", *left_out[:1]]))
    return filled


def _refuse_other_formats(content: bytes) -> None:
    if content.startswith(b"%PDF"):
        raise UserError("this is a PDF. Copy its table into a spreadsheet, or look for a CSV or Excel version.")
    for package, signature in _STATISTICS_SIGNATURES.items():
        if signature.match(content):
            raise UserError(f"this is {package} data file. Save it as CSV from that program, and open the CSV.")


def _has_content(sheet: Sheet) -> bool:
    """Whether any cell has more than separators, which is how a spreadsheet saves its blank rows."""
    cells = chain.from_iterable(sheet.rows)
    return any(str(cell).strip(',;|" \t') for cell in cells if cell != "")
