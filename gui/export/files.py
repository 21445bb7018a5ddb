"""Writing a result's pictures and numbers. The window and `--out` both use this."""

from collections.abc import Mapping
from pathlib import Path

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

Files = Mapping[Path, QImage | bytes | Workbook | Columns]


def pictured(exhibit: Exhibit) -> list[Figure]:
    return [figure for figure in exhibit.figures if not isinstance(figure.content, Sheet) and not figure.is_empty]


def all_files(folder: Path, exhibit: Exhibit, style: PictureStyle) -> Files:
    """Every figure as a picture and all the numbers. Call it on the GUI thread, since it draws."""
    pictures = {
        folder / f"{figure.name}.{style.format}": Picture(figure, exhibit.caption, style, exhibit.camera).content()
        for figure in pictured(exhibit)
    }
    numbers = {folder / f"{name}.csv": columns for name, columns in exhibit.numbers.items() if row_count(columns)}
    return {**pictures, **numbers}


def write_files(files: Files, progress: Progress = no_progress) -> None:
    """Safe on any thread. All the files are saved, or none is."""
    sizes = {
        path: 50_000 if isinstance(item, QImage | bytes | Workbook) else row_count(item) + 1
        for path, item in files.items()
    }
    done, total = 0, sum(sizes.values())

    def file_progress(share: float) -> None:
        progress((done + share * sizes[path]) / total)

    with written_together() as open_file:
        for path, item in files.items():
            file_progress(0)
            make_folder(path.parent)
            stream = open_file(path)
            if isinstance(item, QImage):
                stream.write(png_bytes(item))
            elif isinstance(item, bytes):
                stream.write(item)
            elif isinstance(item, Workbook):
                stream.write(item.content(file_progress))
            else:
                stream_csv(stream, item, file_progress)
            done += sizes[path]
