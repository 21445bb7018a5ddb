"""From xlsx, xls and ods workbooks to cells."""

import io
from collections.abc import Sequence
from functools import partial
from math import isfinite

from core.base.errors import Cancelled, UserError
from core.base.work import Progress
from core.storage.cells.archive import checked_and_mended
from core.storage.cells.limits import check_cell_count
from core.storage.cells.sheet import Cell, Sheet, with_plain_digits
from core.storage.cells.steps import in_steps


def read_workbook(content: bytes, progress: Progress) -> list[Sheet]:
    """Every worksheet, hidden ones too. Raises UserError if the workbook is damaged, protected or past a limit."""
    from python_calamine import PasswordError

    try:
        if content.startswith(b"PK"):  # xlsx and ods are zip archives, and xls is not.
            content = checked_and_mended(content)
        return _worksheets(content, progress)
    except (UserError, Cancelled, KeyboardInterrupt):
        raise
    except PasswordError as error:
        raise UserError("it is protected by a password. Save a copy without one.") from error
    except BaseException as error:  # A panic in the Rust reader is not an Exception.
        raise UserError("it is damaged, or not an xlsx, xls or ods workbook.") from error


def _worksheets(content: bytes, progress: Progress) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    hidden = {sheet.name for sheet in book.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible}
    sheets = []
    for index, name in enumerate(names):
        checkpoint = partial(progress, index / len(names))
        checkpoint()
        sheet = book.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        check_cell_count(last_row + 1, last_column + 1)
        rows = sheet.to_python(skip_empty_area=False)
        cells = [_cells(row) for row in in_steps(rows, checkpoint)]
        sheets.append(Sheet(name, cells, is_hidden=name in hidden))
    return sheets


def _cells(row: Sequence[object]) -> list[Cell]:
    # Nearly every cell is a finite float, and a call for each would take as long as loading them.
    return [value if type(value) is float and -1e308 < value < 1e308 else _cell(value) for value in row]


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return with_plain_digits(value.strip()) if value else ""
    if isinstance(value, int | float) and not isinstance(value, bool) and isfinite(value):
        return float(value)
    return str(value).strip()
