"""Writing a result's pictures and numbers. The window and `--out` both use this."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtGui import QImage

from core.base.about import NAME, VERSION
from core.base.arrays import Columns
from core.base.work import Progress, no_progress
from core.frame.results import Result, row_count
from core.storage.csv_export import stream_csv
from core.storage.files import make_folder, written_together
from gui.export.picture import draw_picture, png_bytes
from gui.figures.figure import Figure, Sheet
from gui.figures.grid.scene import Camera

Files = Mapping[Path, QImage | bytes | Columns]


def caption(result: Result) -> str:
    answer = result.answer
    lines = [
        f"{answer.lead} {answer.detail} {answer.small_print}",
        *(caveat.text for caveat in result.caveats),
        f"{result.inputs.describe()}. {NAME} {VERSION}, not a validated medical device.",
    ]
    return "\n".join(lines)


def all_files(
    folder: Path,
    figures: Sequence[Figure],
    numbers: Mapping[str, Columns],
    caption: str,
    dpi: int,
    camera: Camera | None = None,
) -> Files:
    """Every figure as a picture and all the numbers. Call it on the GUI thread, since it draws."""
    pictures = {
        folder / f"{figure.name}.png": draw_picture(figure, caption, dpi, camera)
        for figure in figures
        if not isinstance(figure.content, Sheet) and not figure.is_empty
    }
    return {**pictures, **{folder / f"{name}.csv": columns for name, columns in numbers.items() if row_count(columns)}}


def write_files(files: Files, progress: Progress = no_progress) -> None:
    """Safe on any thread. All the files are saved, or none is."""
    sizes = {path: 50_000 if isinstance(item, QImage | bytes) else row_count(item) + 1 for path, item in files.items()}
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
            else:
                stream_csv(stream, item, file_progress)
            done += sizes[path]
