"""The local paper, and a PDF of whatever is painted on it."""

import os
from collections.abc import Callable

from PySide6.QtCore import QBuffer, QLocale
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPdfWriter

from core.base.about import NAME, VERSION
from gui.base.region import local_territory

_LETTER_COUNTRIES = {"US", "CA", "MX", "PR", "PH", "CL", "CO", "VE", "CR", "GT", "PA", "NI", "SV", "BZ"}


def page_size() -> QPageSize:
    """Return US Letter in the countries that use it, and A4 elsewhere."""
    locale_name = os.environ.get("LC_ALL") or os.environ.get("LC_PAPER")
    territory = QLocale.territoryToCode(QLocale(locale_name).territory()) if locale_name else local_territory()
    if territory in _LETTER_COUNTRIES:
        return QPageSize(QPageSize.PageSizeId.Letter)
    return QPageSize(QPageSize.PageSizeId.A4)


def pdf_of(title: str, paint: Callable[[QPagedPaintDevice], object]) -> bytes:
    """Return a PDF file of the pages that `paint` draws, on the local paper."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(page_size())
    writer.setTitle(title)
    writer.setCreator(f"{NAME} {VERSION}")
    paint(writer)
    return bytes(buffer.data().data())
