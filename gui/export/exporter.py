"""Exporting from the window: asking where, writing on the pool, and saying how it went."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Signal
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QWidget

from core.base.arrays import Columns
from core.base.errors import UserError
from core.base.work import Mapper, Progress
from core.frame.picture_style import FORMAT, PictureStyle
from core.storage.files import PartlySaved, is_file, safe_name
from core.storage.workbook_export import Workbook
from gui.base import dialogs
from gui.base.jobs import Job, JobPool
from gui.base.widgets import sentence
from gui.editor.clipboard import copied_sheet
from gui.export.exhibit import Exhibit
from gui.export.files import Files, all_files, pictured, write_files
from gui.export.picture import Picture
from gui.export.picture_dialog import PictureDialog
from gui.figures.figure import Figure, Sheet

_OURS = "application/x-lifegain-result"


class Exporter(QObject):
    said = Signal(str)

    def __init__(self, pool: JobPool, window: QWidget) -> None:
        super().__init__(window)
        self._pool, self._window = pool, window

    def export_figure(self, kind: str, figure: Figure, exhibit: Exhibit) -> None:
        """`kind` is "copy", "png" for a plain one at once, "picture" to choose how, or "csv"."""

        def picture(style: PictureStyle) -> Picture:
            return Picture(figure, exhibit.caption, style, exhibit.camera)

        def save(style: PictureStyle) -> None:
            others = (f".{kind}" for kind in FORMAT.options)
            if path := dialogs.path_to_save(self._window, "Save the figure", f"{figure.name}.{style.format}", *others):
                self._draw(lambda: {path: picture(replace(style, format=path.suffix[1:].lower())).content()})

        if kind == "csv":
            self.save_numbers(figure.name, exhibit.numbers.get(figure.name) or next(iter(exhibit.numbers.values())))
        elif isinstance(figure.content, Sheet):
            self.copy(copied_sheet(figure.content.headers, figure.content.rows), "Copied the numbers.")
        elif kind == "copy":
            self.copy(picture(PictureStyle()).image(), "Copied the figure.")
        elif kind == "png":
            save(PictureStyle())
        else:
            PictureDialog(self._window, picture, save)

    def _draw(self, files: Callable[[], Files]) -> None:
        try:
            if drawn := files():
                self.write(drawn)
        except UserError as error:
            self._explain(UserError(sentence(str(error))))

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

    def save_numbers(self, name: str, numbers: Columns) -> None:
        if path := dialogs.path_to_save(self._window, "Save the numbers", f"{name}.csv", ".xlsx"):
            is_workbook = path.suffix.lower() == ".xlsx"
            if is_workbook and (left_out := Workbook({name: numbers}).left_out):
                dialogs.warn(self._window, left_out[0])
            else:
                self.write({path: Workbook({name: numbers}) if is_workbook else numbers})

    def save_workbook(self, exhibit: Exhibit) -> None:
        if path := dialogs.path_to_save(self._window, "Save the workbook", f"{safe_name(exhibit.title)}.xlsx"):
            workbook = exhibit.workbook
            self.write({path: workbook})
            if workbook.left_out:
                dialogs.tell(self._window, "\n".join(workbook.left_out))

    def save_report(self, exhibit: Exhibit) -> None:
        from gui.export.report import KINDS, report_bytes

        if path := dialogs.path_to_save(self._window, "Save the report", f"{safe_name(exhibit.title)}.pdf", *KINDS):
            self._draw(lambda: {path: report_bytes(exhibit, path.suffix)})

    def print_report(self, exhibit: Exhibit) -> None:
        from gui.export.printing import print_pages
        from gui.export.report import paint_report

        if print_pages(self._window, "report", partial(paint_report, exhibit), partial(self.save_report, exhibit)):
            self.said.emit("The report was sent to be printed.")

    def export_all(self, exhibit: Exhibit) -> None:
        """It asks first how the pictures are to be saved."""

        def save(style: PictureStyle) -> None:
            if folder := dialogs.folder(self._window, "Choose a folder for every figure and its numbers"):
                self._draw(lambda: self._unless_kept(folder, all_files(folder, exhibit, style), exhibit))

        if figures := pictured(exhibit):
            PictureDialog(
                self._window,
                lambda style: Picture(figures[0], exhibit.caption, style, exhibit.camera),
                save,
                "Export all…",
            )
        else:
            save(PictureStyle())

    def _unless_kept(self, folder: Path, files: Files, exhibit: Exhibit) -> Files:
        """The files with an account of how they were made, or none if the user keeps those that are there."""
        files = {**files, folder / "about.txt": "\n\n".join([*exhibit.about, ""]).encode("utf-8-sig")}
        taken = ", ".join(path.name for path in files if is_file(path))
        question = f"That folder already has {taken}. Replace them?"
        is_wanted = not taken or dialogs.ask(self._window, question, ["Replace", dialogs.CANCEL]) == "Replace"
        return files if is_wanted else {}

    def write(self, files: Files, failed: Callable[[UserError], None] | None = None) -> None:
        first = next(iter(files))
        success = f"Saved {first}" if len(files) == 1 else f"Saved {len(files)} files in {first.parent}"

        def save(progress: Progress, _: Mapper) -> str:
            write_files(files, progress)
            return success

        def ended(job: Job) -> None:
            if refusal := job.refusal():
                (failed or self._explain)(refusal)
            else:
                self.said.emit(job.outcome or "Saving was cancelled.")

        self._pool.start("Saving", save, ended, writes=True)

    def _explain(self, error: UserError) -> None:
        outcome = "" if isinstance(error, PartlySaved) else "\n\nNothing was saved, and any earlier file is unchanged."
        dialogs.warn(self._window, f"{error}{outcome}")
