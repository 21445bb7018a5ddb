"""The one writer of xlsx. Its numbers are numbers in every locale, and its text is never a formula."""

import io
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from core.base.arrays import Columns
from core.base.work import Progress, no_progress

MOST_ROWS = 250_000
"""In a sheet. A million would fit, but would take minutes and gigabytes."""


class _Exact(float):
    """XlsxWriter asks for 16 digits, and a float needs 17 to read back the same."""

    def __format__(self, spec: str) -> str:
        return repr(float(self))


@dataclass(frozen=True)
class Workbook:
    sheets: Mapping[str, Columns]
    about: Sequence[str] = ()
    """Lines for a last sheet, on how the numbers were made."""

    @property
    def lengths(self) -> dict[str, int]:
        return {name: len(next(iter(columns.values()))) for name, columns in self.sheets.items()}

    @property
    def left_out(self) -> list[str]:
        return [
            f"The workbook leaves out {name}, whose {length:,} rows pass the limit of {MOST_ROWS:,}. Use CSV for that."
            for name, length in self.lengths.items()
            if length > MOST_ROWS
        ]

    def content(self, progress: Progress = no_progress) -> bytes:
        import xlsxwriter

        stream, done = io.BytesIO(), 0
        kept = {name: length for name, length in self.lengths.items() if 0 < length <= MOST_ROWS}
        # In memory, since a temporary file could leave a patient's numbers behind.
        book = xlsxwriter.Workbook(stream, {"in_memory": True})
        bold = book.add_format({"bold": True})
        for name, length in kept.items():
            sheet, columns = book.add_worksheet(re.sub(r"[\[\]:*?/\\']", "-", name)[:31]), self.sheets[name]
            sheet.freeze_panes(1, 0)
            for number, (header, column) in enumerate(columns.items()):
                progress((done + length * number / len(columns)) / sum(kept.values()))
                sheet.set_column(number, number, max(len(header) + 3, 24 if column.dtype.kind == "U" else 12))
                sheet.write_string(0, number, header, bold)
                for row, value in enumerate(column.tolist(), 1):
                    if isinstance(value, str) or math.isinf(value):
                        sheet.write_string(row, number, str(value))
                    elif value == value:
                        sheet.write_number(row, number, _Exact(value))
            done += length
        if lines := [*self.about, *self.left_out]:
            sheet = book.add_worksheet("about")
            sheet.set_column(0, 0, 120, book.add_format({"text_wrap": True}))
            for row, line in enumerate(lines):
                sheet.write_string(row, 0, line)
        book.close()
        return stream.getvalue()
