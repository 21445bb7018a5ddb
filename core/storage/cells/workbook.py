"""From xlsx, xlsb, xls and ods workbooks to cells."""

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
from core.storage.cells.survey import Survey
from core.storage.cells.xls import PROTECTED, mended_workbook


def read_workbook(content: bytes, progress: Progress) -> list[Sheet]:
    """Every worksheet, hidden ones too, without any stray cells far from the rest. Its caveats name those.

    Raises UserError if the workbook is damaged, protected or past a limit.
    """
    from python_calamine import PasswordError

    survey = Survey(partial(progress, 0))
    mended = checked_and_mended if content.startswith(b"PK") else mended_workbook  # All but xls are zip archives.
    try:
        content = mended(content, survey)
        survey.check_memory()
        return _worksheets(content, survey.caveats, progress)
    except (UserError, Cancelled, KeyboardInterrupt):
        raise
    except PasswordError as error:
        raise UserError(PROTECTED) from error
    except MemoryError as error:
        advice = "Copy the cells that you need to a new workbook."
        raise UserError(f"it needs more memory than this computer's limit allows. {advice}") from error
    except BaseException as error:  # A panic in the Rust reader is not an Exception.
        raise UserError("it is damaged, or not an xlsx, xls or ods workbook.") from error


def _worksheets(content: bytes, caveats: dict[str, str], progress: Progress) -> list[Sheet]:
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
        del sheet  # This frees calamine's grid before ours is made.
        cells = [_cells(row) for row in in_steps(rows, checkpoint)]
        own_caveats = (caveats[name],) if name in caveats else ()
        sheets.append(Sheet(name, cells, is_hidden=name in hidden, caveats=own_caveats))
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
