"""Sending pages to a printer."""

from collections.abc import Callable

from PySide6.QtGui import QPagedPaintDevice
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QWidget

from core.base.about import NAME
from gui.base import dialogs
from gui.export.paper import page_size


def has_printer() -> bool:
    """True when this computer has a printer installed."""
    return bool(QPrinterInfo.availablePrinterNames())


def print_pages(
    parent: QWidget, what: str, paint: Callable[[QPagedPaintDevice], bool], save_pdf: Callable[[], None]
) -> bool:
    """Ask for a printer, print the pages that `paint` draws, and return whether they were sent.

    `what` names them in the dialogs, as in "report". With no printer Windows would show no dialog at all, so the
    user is offered `save_pdf` instead.
    """
    if not has_printer():
        question = f"No printer is installed on this computer. Save the {what} as a PDF instead?"
        if dialogs.ask(parent, question, ["Save as PDF…", dialogs.CANCEL]) != dialogs.CANCEL:
            save_pdf()
        return False
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageSize(page_size())
    printer.setDocName(f"{NAME} {what}")
    dialog = QPrintDialog(printer, parent)
    dialog.setWindowTitle(f"Print the {what}")
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)
    # Its file dialog would leave the name of the folder, which may be a patient's, in Qt's settings.
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintToFile, False)
    is_wanted = dialog.exec()
    dialog.deleteLater()
    if not is_wanted:
        return False
    is_sent = paint(printer)
    if not is_sent:
        dialogs.warn(parent, f"The {what} could not be printed. Check the printer, or save it as a PDF.")
    return is_sent
