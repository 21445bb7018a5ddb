"""Sending the handout to a printer."""

from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from core.base.about import NAME
from core.models.gain.outlook import Outlook
from gui.base import dialogs
from gui.patient.handout import page_size, paint_handout


def print_handout(parent: QWidget, outlook: Outlook) -> bool:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageSize(page_size())
    printer.setDocName(f"{NAME} handout")
    dialog = QPrintDialog(printer, parent)
    dialog.setWindowTitle("Print the handout")
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)
    is_wanted = dialog.exec()
    dialog.deleteLater()
    is_sent = bool(is_wanted) and paint_handout(printer, outlook)
    if is_wanted and not is_sent:
        dialogs.warn(parent, "The handout could not be printed. Check the printer, or save the handout as PDF.")
    return is_sent
