"""One report of whatever a tab shows, as a PDF, on paper, or as an ODT to be edited."""

from PySide6.QtGui import QPagedPaintDevice

from core.base.about import NAME
from gui.export.exhibit import Exhibit
from gui.export.odt.package import odt_of
from gui.export.paper import pdf_of
from gui.export.report_pages import paint_pages
from gui.export.report_text import report_of

KINDS = (".pdf", ".odt")
"""The suffixes with which a report can be saved."""


def report_bytes(exhibit: Exhibit, suffix: str) -> bytes:
    """Return the report as a file of the kind that the suffix names, which is one of `KINDS`."""
    if suffix.lower() == ".pdf":
        return pdf_of(f"{NAME}: {exhibit.title}", lambda device: paint_report(exhibit, device))
    return odt_of(report_of(exhibit))


def paint_report(exhibit: Exhibit, device: QPagedPaintDevice) -> bool:
    """Paint the report's pages on a printer or a PDF. Return False if the device could not be painted on."""
    return paint_pages(report_of(exhibit), device)
