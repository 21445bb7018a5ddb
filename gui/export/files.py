"""Writing a result's pictures and numbers. The window and `--out` both use this."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import BinaryIO

from PySide6.QtGui import QImage

from core.base.arrays import Columns
from core.base.work import Progress, no_progress
from core.frame.picture_style import PictureStyle
from core.frame.results import row_count
from core.storage.csv_export import stream_csv
from core.storage.files import make_folder, written_together
from core.storage.workbook_export import Workbook
from gui.export.exhibit import Exhibit
from gui.export.picture import Picture, png_bytes
from gui.figures.figure import Figure, Sheet

_Content = QImage | bytes | Workbook | Columns
Files = Mapping[Path, _Content]
"""What to write at each path. An image is saved as PNG, and columns as CSV."""

# For the progress bar, any file that is not CSV counts as this many rows of one.
_ROWS_FOR_OTHER_FILES = 50_000


def pictured(exhibit: Exhibit) -> list[Figure]:
    """Return the figures that can be saved as pictures: all but the sheets and the empty ones."""
    return [figure for figure in exhibit.figures if not isinstance(figure.content, Sheet) and not figure.is_empty]


def all_files(folder: Path, exhibit: Exhibit, style: PictureStyle) -> Files:
    """Return a picture of every figure, and every set of numbers. Call it on the GUI thread, since it draws."""
    files: dict[Path, _Content] = {}
    for figure in pictured(exhibit):
        picture = Picture(figure, exhibit.caption, style, exhibit.camera)
        files[folder / f"{figure.name}.{style.format}"] = picture.content()
    for name, columns in exhibit.numbers.items():
        if row_count(columns):
            files[folder / f"{name}.csv"] = columns
    return files


def write_files(files: Files, progress: Progress = no_progress) -> None:
    """Save all the files, or none of them. It is safe on any thread."""
    total_rows = sum(map(_work_in_rows, files.values()))

    def report(rows_before: int, file_rows: int, share_of_file: float) -> None:
        progress((rows_before + share_of_file * file_rows) / total_rows)

    rows_done = 0
    with written_together() as open_file:
        for path, content in files.items():
            file_rows = _work_in_rows(content)
            file_progress = partial(report, rows_done, file_rows)
            file_progress(0)
            make_folder(path.parent)
            _write(open_file(path), content, file_progress)
            rows_done += file_rows


def _work_in_rows(content: _Content) -> int:
    if isinstance(content, QImage | bytes | Workbook):
        return _ROWS_FOR_OTHER_FILES
    return row_count(content) + 1


def _write(stream: BinaryIO, content: _Content, progress: Progress) -> None:
    if isinstance(content, QImage):
        stream.write(png_bytes(content))
    elif isinstance(content, bytes):
        stream.write(content)
    elif isinstance(content, Workbook):
        stream.write(content.content(progress))
    else:
        stream_csv(stream, content, progress)
