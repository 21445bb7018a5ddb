"""Exporting from the window: asking where, writing on the pool, and saying how it went."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import QMimeData, QObject, Signal
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QWidget

from core.base.about import DEFAULT_DPI
from core.base.arrays import Columns
from core.base.errors import UserError
from core.storage.csv_export import as_text
from core.storage.files import PartlySaved, is_file
from gui.base import dialogs
from gui.base.jobs import Job, JobPool
from gui.export.files import Files, all_files, write_files
from gui.export.picture import draw_picture
from gui.figures.figure import Figure, Sheet
from gui.figures.grid.scene import Camera

_OURS = "application/x-lifegain-result"


class Exporter(QObject):
    said = Signal(str)

    def __init__(self, pool: JobPool, window: QWidget) -> None:
        super().__init__(window)
        self._pool, self._window = pool, window
        self.dpi = DEFAULT_DPI

    def export_figure(
        self, kind: str, figure: Figure, numbers: Columns, caption: str, camera: Camera | None = None
    ) -> None:
        """`kind` is "copy", "png" or "csv"."""
        content = figure.content
        if kind == "csv":
            self.save_csv(figure.name, numbers)
        elif isinstance(content, Sheet):
            lines = (
                "\t".join(as_text(" ".join(cell.split())) for cell in row) for row in (content.headers, *content.rows)
            )
            self.copy("\n".join(lines), "Copied the table.")
        elif kind == "copy":
            self.copy(draw_picture(figure, caption, self.dpi, camera), "Copied the figure.")
        elif path := dialogs.path_to_save(self._window, "Save the figure", f"{figure.name}.png"):
            self.write({path: draw_picture(figure, caption, self.dpi, camera)})

    def copy(self, content: str | QImage, news: str) -> None:
        data = QMimeData()
        if isinstance(content, str):
            data.setText(content)
        else:
            data.setImageData(content)
        data.setData(_OURS, b"1")
        # Windows would otherwise keep a patient's result in its clipboard history, and may send that to the cloud.
        for name in ("CanIncludeInClipboardHistory", "CanUploadToCloudClipboard"):
            data.setData(f'application/x-qt-windows-mime;value="{name}"', bytes(4))
        QGuiApplication.clipboard().setMimeData(data)
        self.said.emit(news)

    def take_back_copy(self) -> None:
        """Empty the clipboard if it still holds a result, which could be pasted into the next patient's record."""
        clipboard = QGuiApplication.clipboard()
        if (data := clipboard.mimeData()) and data.hasFormat(_OURS):
            clipboard.clear()
        if clipboard.ownsSelection():  # X11 keeps whatever text was last selected.
            clipboard.clear(clipboard.Mode.Selection)

    def save_csv(self, name: str, numbers: Columns) -> None:
        if path := dialogs.path_to_save(self._window, "Save the numbers", f"{name}.csv"):
            self.write({path: numbers})

    def export_all(
        self, figures: Sequence[Figure], numbers: Mapping[str, Columns], caption: str, camera: Camera | None = None
    ) -> None:
        if folder := dialogs.folder(self._window, "Choose a folder for every figure and table"):
            files = all_files(folder, figures, numbers, caption, self.dpi, camera)
            taken = ", ".join(path.name for path in files if is_file(path))
            question = f"That folder already has {taken}. Replace them?"
            if not taken or dialogs.ask(self._window, question, ["Replace", dialogs.CANCEL]) == "Replace":
                self.write(files)

    def write(self, files: Files, failed: Callable[[UserError], None] | None = None) -> None:
        first = next(iter(files))
        success = f"Saved {first}" if len(files) == 1 else f"Saved {len(files)} files in {first.parent}"

        def ended(job: Job) -> None:
            if refusal := job.refusal():
                (failed or self._explain)(refusal)
            else:
                self.said.emit("Saving was cancelled." if job.cancelled else success)

        self._pool.start("Saving", lambda progress, _: write_files(files, progress), ended, writes=True)

    def _explain(self, error: UserError) -> None:
        outcome = "" if isinstance(error, PartlySaved) else "\n\nNothing was saved, and any earlier file is unchanged."
        dialogs.warn(self._window, f"{error}{outcome}")
