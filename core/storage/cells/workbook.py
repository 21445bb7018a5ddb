"""From xlsx, xls and ods workbooks to cells."""

import io
import re
import zipfile
from collections.abc import Sequence
from functools import partial
from math import isfinite

from core.base.errors import Cancelled, UserError
from core.base.work import Progress
from core.storage.cells.sheet import Cell, Sheet, column_number, with_plain_digits
from core.storage.cells.steps import in_steps

_MOST_UNPACKED_MEGABYTES = 200
_MOST_CELLS = 30_000_000
_EXTENT = re.compile(rb'<(?:\w+:)?dimension ref="[A-Z]+\d+:([A-Z]{1,3})(\d{1,8})"')


def check_cell_count(rows: int, columns: int) -> None:
    """One stray cell far from the rest would otherwise fill the memory with blanks."""
    if rows * columns > _MOST_CELLS:
        raise UserError(f"it spans {rows:,} rows and {columns:,} columns, past the limit of {_MOST_CELLS:,} cells.")


def read_workbook(content: bytes, progress: Progress) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

    try:
        if content.startswith(b"PK"):
            _check_archive(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        sheets = []
        for index, name in enumerate(names):
            progress(index / len(names))
            sheet = book.get_sheet_by_name(name)
            check_cell_count(*(last + 1 for last in sheet.end or (0, 0)))
            rows = sheet.to_python(skip_empty_area=False)
            sheets.append(Sheet(name, list(map(_cells, in_steps(rows, partial(progress, index / len(names)))))))
    except (UserError, Cancelled, KeyboardInterrupt):
        raise
    except PasswordError as error:
        raise UserError("it is protected by a password. Save a copy without one.") from error
    except BaseException as error:  # A panic in the Rust reader is not an Exception.
        raise UserError("it is damaged, or not an xlsx, xls or ods workbook.") from error
    return sheets


def _check_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED_MEGABYTES * 1_000_000:
            raise UserError(f"it unpacks to more than the limit of {_MOST_UNPACKED_MEGABYTES} MB.")
        for name in archive.namelist():
            if name.startswith("xl/worksheets/sheet"):
                with archive.open(name) as member:
                    extent = _EXTENT.search(member.read(2000))
                if extent:
                    check_cell_count(int(extent[2]), column_number(extent[1].decode()) + 1)


def _cells(row: Sequence[object]) -> list[Cell]:
    # Nearly every cell is a finite float, and a call for each would take as long as loading them.
    return [value if type(value) is float and isfinite(value) else _cell(value) for value in row]


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value and with_plain_digits(value.strip())
    if isinstance(value, int | float) and not isinstance(value, bool) and isfinite(value):
        return float(value)
    return str(value).strip()
