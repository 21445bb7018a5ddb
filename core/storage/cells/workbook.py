"""From xlsx, xls and ods workbooks to cells."""

import io
from collections.abc import Sequence
from functools import partial
from math import isfinite

from core.base.errors import Cancelled, UserError
from core.base.work import Progress
from core.storage.cells.archive import prepared
from core.storage.cells.limits import check_cell_count
from core.storage.cells.sheet import Cell, Sheet, with_plain_digits
from core.storage.cells.steps import in_steps


def read_workbook(content: bytes, progress: Progress) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    try:
        if content.startswith(b"PK"):
            content = prepared(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        hidden = {sheet.name for sheet in book.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible}
        sheets = []
        for index, name in enumerate(names):
            progress(index / len(names))
            sheet = book.get_sheet_by_name(name)
            check_cell_count(*(last + 1 for last in sheet.end or (0, 0)))
            rows = sheet.to_python(skip_empty_area=False)
            cells = list(map(_cells, in_steps(rows, partial(progress, index / len(names)))))
            sheets.append(Sheet(name, cells, is_hidden=name in hidden))
    except (UserError, Cancelled, KeyboardInterrupt):
        raise
    except PasswordError as error:
        raise UserError("it is protected by a password. Save a copy without one.") from error
    except BaseException as error:  # A panic in the Rust reader is not an Exception.
        raise UserError("it is damaged, or not an xlsx, xls or ods workbook.") from error
    return sheets


def _cells(row: Sequence[object]) -> list[Cell]:
    # Nearly every cell is a finite float, and a call for each would take as long as loading them.
    return [value if type(value) is float and -1e308 < value < 1e308 else _cell(value) for value in row]


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value and with_plain_digits(value.strip())
    if isinstance(value, int | float) and not isinstance(value, bool) and isfinite(value):
        return float(value)
    return str(value).strip()
