"""The one writer of xlsx. Its numbers are numbers in every locale, and its text is never a formula."""

import io
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from core.base.arrays import Columns
from core.base.work import Progress, no_progress
from core.storage.workbook_cells import write_text
from core.storage.workbook_overview import Overview, add_overview

MOST_ROWS = 250_000
"""The most rows in a sheet. A million would fit, but would take minutes and gigabytes."""

_FORBIDDEN_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\']")
_LONGEST_SHEET_NAME = 31
_ABOUT = "about"
# Columns' widths, in characters.
_NUMBER_WIDTH = 12
_WIDEST_TEXT = 60
_ABOUT_WIDTH = 120
_HEADER_MARGIN = 3


class _Exact(float):
    """A float that is written in full. XlsxWriter asks for 16 digits, but it takes 17 to read back the same."""

    def __format__(self, spec: str) -> str:
        return repr(float(self))


@dataclass(frozen=True)
class Workbook:
    """The content of an xlsx file: a sheet for each named set of columns."""

    sheets: Mapping[str, Columns]
    about: Sequence[str] = ()
    """Lines for a last sheet, on how the numbers were made."""
    overview: Overview | None = None
    """What a first sheet says, if there is to be one."""

    @property
    def lengths(self) -> dict[str, int]:
        """The number of rows in each sheet."""
        lengths = {}
        for name, columns in self.sheets.items():
            first_column = next(iter(columns.values()))
            lengths[name] = len(first_column)
        return lengths

    @property
    def left_out(self) -> list[str]:
        """A message for each sheet that is too long to be written."""
        return [
            f"The workbook leaves out {name}, whose {length:,} rows pass the limit of {MOST_ROWS:,}. Use CSV for that."
            for name, length in self.lengths.items()
            if length > MOST_ROWS
        ]

    def content(self, progress: Progress = no_progress) -> bytes:
        """The bytes of the file. A sheet that is empty or too long is left out."""
        import xlsxwriter

        lengths = {name: length for name, length in self.lengths.items() if 0 < length <= MOST_ROWS}
        total_rows = sum(lengths.values())
        rows_done = 0
        stream = io.BytesIO()
        # In memory, since a temporary file could leave a patient's numbers behind.
        book = xlsxwriter.Workbook(stream, {"in_memory": True})
        bold = book.add_format({"bold": True})
        about = [*self.about, *self.left_out]
        if self.overview:
            names = [*lengths, _ABOUT] if about else lengths
            add_overview(book, self.overview, [_sheet_name(name) for name in names], self.left_out)
        for name, length in lengths.items():
            columns = self.sheets[name]
            sheet = book.add_worksheet(_sheet_name(name))
            sheet.freeze_panes(1, 0)
            for index, (header, column) in enumerate(columns.items()):
                progress((rows_done + length * index / len(columns)) / total_rows)
                _write_column(sheet, index, header, column, bold)
            rows_done += length
        if about:
            _add_about_sheet(book, about)
        book.close()
        return stream.getvalue()


def _sheet_name(name: str) -> str:
    return _FORBIDDEN_IN_SHEET_NAMES.sub("-", name)[:_LONGEST_SHEET_NAME]


def _write_column(sheet: Any, index: int, header: str, column: NDArray[Any], header_format: Any) -> None:
    """An infinite number is written as text, and an undefined one is left blank."""
    sheet.set_column(index, index, _width(header, column))
    write_text(sheet, 0, index, header, header_format)
    for row, value in enumerate(column.tolist(), 1):
        if isinstance(value, str) or math.isinf(value):
            write_text(sheet, row, index, str(value))
        elif not math.isnan(value):
            sheet.write_number(row, index, _Exact(value))


def _width(header: str, column: NDArray[Any]) -> int:
    longest = len(header)
    if column.dtype.kind == "U":
        longest = max(longest, min(max(map(len, column)), _WIDEST_TEXT))
    return max(longest + _HEADER_MARGIN, _NUMBER_WIDTH)


def _add_about_sheet(book: Any, lines: Sequence[str]) -> None:
    sheet = book.add_worksheet(_ABOUT)
    sheet.set_column(0, 0, _ABOUT_WIDTH, book.add_format({"text_wrap": True}))
    for row, line in enumerate(lines):
        write_text(sheet, row, 0, line)
