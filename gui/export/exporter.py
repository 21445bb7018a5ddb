"""Exporting from the window: asking where, writing on the pool, and saying how it went."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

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
from gui.export.workbook import workbook_of
from gui.figures.figure import Figure, Sheet

_RESULT_MIME_TYPE = "application/x-lifegain-result"
"""Marks what this program has put on the clipboard, so that it can be taken back."""


class Exporter(QObject):
    """Carries out every export that the window offers. Pictures are drawn on the GUI thread, and saved on the pool."""

    said = Signal(str)
    """Carries a message for the status bar."""

    def __init__(self, pool: JobPool, window: QWidget) -> None:
        super().__init__(window)
        self._pool = pool
        self._window = window

    def export_figure(self, kind: str, figure: Figure, exhibit: Exhibit) -> None:
        """Export one figure, in the way that `kind` names.

        "csv" saves its numbers, "copy" puts it on the clipboard, "png" saves it in the default style, and "picture"
        asks for a style first. A sheet has no picture, so any kind but "csv" copies its text.
        """
        picture = partial(_picture_of, figure, exhibit)
        if kind == "csv":
            # A figure with no numbers of its own is drawn from the first set.
            numbers = exhibit.numbers.get(figure.name) or next(iter(exhibit.numbers.values()))
            self.save_numbers(figure.name, numbers)
        elif isinstance(figure.content, Sheet):
            self.copy(copied_sheet(figure.content.headers, figure.content.rows), "Copied the numbers.")
        elif kind == "copy":
            self.copy(picture(PictureStyle()).image(), "Copied the figure.")
        elif kind == "png":
            self._save_picture(figure, exhibit, PictureStyle())
        else:
            PictureDialog(self._window, picture, partial(self._save_picture, figure, exhibit))

    def _save_picture(self, figure: Figure, exhibit: Exhibit, style: PictureStyle) -> None:
        suffixes = [f".{option}" for option in FORMAT.options]
        path = dialogs.path_to_save(self._window, "Save the figure", f"{figure.name}.{style.format}", *suffixes)
        if not path:
            return
        # A suffix that the user has typed wins over the format that they chose.
        style = replace(style, format=path.suffix.removeprefix(".").lower())
        self._draw_and_write(lambda: {path: _picture_of(figure, exhibit, style).content()})

    def _draw_and_write(self, draw: Callable[[], Files]) -> None:
        """Write the files that `draw` returns. If it cannot draw them, tell the user why."""
        try:
            if files := draw():
                self.write(files)
        except UserError as error:
            self._explain(UserError(sentence(str(error))))

    def copy(self, content: str | QImage, news: str) -> None:
        """Put a result on the clipboard, and show `news` in the status bar."""
        data = QMimeData()
        if isinstance(content, str):
            data.setText(content)
        else:
            data.setImageData(content)
        data.setData(_RESULT_MIME_TYPE, b"1")
        # Windows would otherwise keep a patient's result in its clipboard history, and may send that to the cloud.
        for name in ("CanIncludeInClipboardHistory", "CanUploadToCloudClipboard"):
            data.setData(f'application/x-qt-windows-mime;value="{name}"', bytes(4))
        QGuiApplication.clipboard().setMimeData(data)
        self.said.emit(news)

    def take_back_copy(self) -> None:
        """Empty the clipboard if it still holds a result, which could be pasted into the next patient's record."""
        clipboard = QGuiApplication.clipboard()
        data = clipboard.mimeData()
        if data and data.hasFormat(_RESULT_MIME_TYPE):
            clipboard.clear()
        if clipboard.ownsSelection():  # X11 keeps whatever text was last selected.
            clipboard.clear(clipboard.Mode.Selection)

    def save_numbers(self, name: str, numbers: Columns) -> None:
        """Ask where, and save one set of numbers as CSV or as a workbook, according to the suffix."""
        path = dialogs.path_to_save(self._window, "Save the numbers", f"{name}.csv", ".xlsx")
        if not path:
            return
        if path.suffix.lower() != ".xlsx":
            self.write({path: numbers})
            return
        workbook = Workbook({name: numbers})
        if workbook.left_out:
            dialogs.warn(self._window, workbook.left_out[0])
        else:
            self.write({path: workbook})

    def save_workbook(self, exhibit: Exhibit) -> None:
        """Ask where, save the exhibit's workbook, and say if any numbers had to be left out of it."""
        path = dialogs.path_to_save(self._window, "Save the workbook", f"{safe_name(exhibit.title)}.xlsx")
        if not path:
            return
        workbook = workbook_of(exhibit)
        self.write({path: workbook})
        if workbook.left_out:
            dialogs.tell(self._window, "\n".join(workbook.left_out))

    def save_report(self, exhibit: Exhibit) -> None:
        """Ask where, and save the report as PDF or ODT, according to the suffix."""
        from gui.export.report import KINDS, report_bytes

        path = dialogs.path_to_save(self._window, "Save the report", f"{safe_name(exhibit.title)}.pdf", *KINDS)
        if path:
            self._draw_and_write(lambda: {path: report_bytes(exhibit, path.suffix)})

    def print_report(self, exhibit: Exhibit) -> None:
        """Print the report. With no printer, offer to save it instead."""
        from gui.export.printing import print_pages
        from gui.export.report import paint_report

        if print_pages(self._window, "report", partial(paint_report, exhibit), partial(self.save_report, exhibit)):
            self.said.emit("The report was sent to be printed.")

    def export_all(self, exhibit: Exhibit) -> None:
        """Save every picture and all the numbers in one folder. If there are pictures, ask for their style first."""
        if figures := pictured(exhibit):
            preview = partial(_picture_of, figures[0], exhibit)
            PictureDialog(self._window, preview, partial(self._save_all, exhibit), "Export all…")
        else:
            self._save_all(exhibit, PictureStyle())

    def _save_all(self, exhibit: Exhibit, style: PictureStyle) -> None:
        folder = dialogs.folder(self._window, "Choose a folder for every figure and its numbers")
        if not folder:
            return

        def draw() -> Files:
            about = "\n\n".join([*exhibit.about, ""]).encode("utf-8-sig")
            files = {**all_files(folder, exhibit, style), folder / "about.txt": about}
            return files if self._may_write(files) else {}

        self._draw_and_write(draw)

    def _may_write(self, files: Files) -> bool:
        """True when none of the files exists yet, or the user agrees to replace those that do."""
        existing = ", ".join(path.name for path in files if is_file(path))
        if not existing:
            return True
        question = f"That folder already has {existing}. Replace them?"
        return dialogs.ask(self._window, question, ["Replace", dialogs.CANCEL]) == "Replace"

    def write(self, files: Files, failed: Callable[[UserError], None] | None = None) -> None:
        """Save the files on the pool, and say how it went. An error goes to `failed`, or else is shown in a dialog."""
        first = next(iter(files))
        success = f"Saved {first}" if len(files) == 1 else f"Saved {len(files)} files in {first.parent}"
        report_failure = failed or self._explain

        def save(progress: Progress, _: Mapper) -> str:
            write_files(files, progress)
            return success

        def ended(job: Job) -> None:
            if refusal := job.refusal():
                report_failure(refusal)
            else:
                self.said.emit(job.outcome or "Saving was cancelled.")

        self._pool.start("Saving", save, ended, writes=True)

    def _explain(self, error: UserError) -> None:
        if isinstance(error, PartlySaved):
            dialogs.warn(self._window, str(error))
        else:
            dialogs.warn(self._window, f"{error}\n\nNothing was saved, and any earlier file is unchanged.")


def _picture_of(figure: Figure, exhibit: Exhibit, style: PictureStyle) -> Picture:
    return Picture(figure, exhibit.caption, style, exhibit.camera)
