"""The one writer of CSV."""

import csv
import io
from codecs import BOM_UTF8
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

from numpy.typing import NDArray

from core.base.arrays import Columns
from core.base.work import Progress, no_progress

_ROWS_AT_ONCE = 5_000
_FORMULA_STARTS = ("=", "+", "-", "@")


def as_text(text: str) -> str:
    """The text, after an apostrophe if a spreadsheet would otherwise run it as a formula."""
    if text.lstrip().startswith(_FORMULA_STARTS):
        return f"'{text}"
    return text


def csv_blocks(columns: Columns, progress: Progress = no_progress) -> Iterator[str]:
    """The header, then the rows in full precision, a block at a time. An undefined number is left empty."""
    yield _lines([map(as_text, columns)])
    arrays = list(columns.values())
    length = len(arrays[0])
    for start in range(0, length, _ROWS_AT_ONCE):
        progress(start / length)
        cells = [_cells(column[start : start + _ROWS_AT_ONCE]) for column in arrays]
        yield _lines(zip(*cells, strict=True))


def stream_csv(stream: BinaryIO, columns: Columns, progress: Progress = no_progress) -> None:
    """Write the columns to the stream as CSV in UTF-8."""
    # Excel needs the byte order mark to read UTF-8, but it trips simple scripts, so plain ASCII goes without.
    if not _is_all_ascii(columns):
        stream.write(BOM_UTF8)
    for block in csv_blocks(columns, progress):
        stream.write(block.encode())


def _is_all_ascii(columns: Columns) -> bool:
    texts = list(columns)
    for column in columns.values():
        if column.dtype.kind == "U":
            texts.extend(column)
    return all(text.isascii() for text in texts)


def _cells(column: NDArray[Any]) -> list[Any]:
    values: list[Any] = column.tolist()
    if column.dtype.kind == "U":
        return [as_text(value) for value in values]
    if column.dtype.kind == "f":
        # Only NaN differs from itself.
        return ["" if value != value else repr(value).removesuffix(".0") for value in values]
    return values


def _lines(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
