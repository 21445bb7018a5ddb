"""The local paper, and a PDF of whatever is painted on it."""

import os
from collections.abc import Callable

from PySide6.QtCore import QBuffer, QLocale
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPdfWriter

from core.base.about import NAME, VERSION

_LETTER_COUNTRIES = {"US", "CA", "MX", "PR", "PH", "CL", "CO", "VE", "CR", "GT", "PA", "NI", "SV", "BZ"}


def page_size() -> QPageSize:
    named = os.environ.get("LC_ALL") or os.environ.get("LC_PAPER")
    country = QLocale.territoryToCode((QLocale(named) if named else QLocale.system()).territory())
    return QPageSize(QPageSize.PageSizeId.Letter if country in _LETTER_COUNTRIES else QPageSize.PageSizeId.A4)


def pdf_of(title: str, paint: Callable[[QPagedPaintDevice], object]) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(page_size())
    writer.setTitle(title)
    writer.setCreator(f"{NAME} {VERSION}")
    paint(writer)
    return bytes(buffer.data().data())
