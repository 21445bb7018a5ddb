"""One report of whatever a tab shows, as a PDF, on paper, or as an ODT to be edited."""

import io
import zipfile

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QPagedPaintDevice,
    QPageLayout,
    QPainter,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextDocumentWriter,
    QTextFormat,
)

from core.base.about import NAME, VERSION
from gui.base import theme
from gui.export.exhibit import Exhibit
from gui.export.paper import pdf_of
from gui.export.report_text import document_of
from gui.export.report_writer import KEEP_WITH_NEXT, TEXT_WIDTH

KINDS = (".pdf", ".odt")
"""The suffixes with which a report can be saved."""
_MARGIN_MM = 20
# These heights are in the document's pixels, which are 96 to the inch.
_FOOTER_GAP = 6
_FOOTER_HEIGHT = 18
_START_OF_A_LONG_TABLE = 40
"""How much of a table, below its first cell, must fit under its heading when the whole cannot fit on one page."""


def report_bytes(exhibit: Exhibit, suffix: str) -> bytes:
    """Return the report as a file of the kind that the suffix names, which is one of `KINDS`."""
    if suffix.lower() == ".pdf":
        return pdf_of(f"{NAME}: {exhibit.title}", lambda device: paint_report(exhibit, device))
    return _odt_of(document_of(exhibit))


def _odt_of(document: QTextDocument) -> bytes:
    """Return the document as an ODT file.

    Qt cannot write "keep with next". Its mark for unbreakable lines stands in for that, and is exchanged afterwards.
    """
    for number in range(document.blockCount()):
        block = document.findBlockByNumber(number)
        if _is_kept_with_next(block):
            style = block.blockFormat()
            style.setNonBreakableLines(True)
            QTextCursor(block).setBlockFormat(style)
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if not QTextDocumentWriter(buffer, b"odf").write(document):
        raise MemoryError
    return _with_marks_exchanged(bytes(buffer.data().data()))


def _with_marks_exchanged(odt: bytes) -> bytes:
    """Return the ODT file with "keep with next" in place of each mark for unbreakable lines."""
    mended = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(odt)) as source, zipfile.ZipFile(mended, "w") as target:
        for member in source.infolist():
            data = source.read(member)
            if member.filename == "content.xml":
                data = data.replace(b'fo:keep-together="true"', b'fo:keep-with-next="always"')
            target.writestr(member, data)
    return mended.getvalue()


def paint_report(exhibit: Exhibit, device: QPagedPaintDevice) -> bool:
    """Paint the report's pages on a printer or a PDF. Return False if the device could not be painted on."""
    margins = QMarginsF(_MARGIN_MM, _MARGIN_MM, _MARGIN_MM, _MARGIN_MM)
    device.setPageMargins(margins, QPageLayout.Unit.Millimeter)
    document = document_of(exhibit)
    painter = QPainter()
    if not painter.begin(device):
        return False
    width = TEXT_WIDTH + 2
    scale = device.width() / width
    height = device.height() / scale - (_FOOTER_GAP + _FOOTER_HEIGHT)
    document.setPageSize(QSizeF(width, height))
    _keep_with_next(document, height)
    painter.scale(scale, scale)
    footer_box = QRectF(0, height + _FOOTER_GAP, width, _FOOTER_HEIGHT)
    for page in range(document.pageCount()):
        if page > 0:
            device.newPage()
        painter.save()
        painter.translate(0, -page * height)
        document.drawContents(painter, QRectF(0, page * height, width, height))
        painter.restore()
        painter.setFont(theme.print_font(10))
        painter.setPen(theme.LIGHT["faint"])
        footer = f"{NAME} {VERSION}: {exhibit.title}. Page {page + 1} of {document.pageCount()}"
        painter.drawText(footer_box, Qt.AlignmentFlag.AlignRight, footer)
    return painter.end()


def _is_kept_with_next(block: QTextBlock) -> bool:
    return block.blockFormat().boolProperty(KEEP_WITH_NEXT)


def _keep_with_next(document: QTextDocument, page_height: float) -> None:
    """Start a new page wherever blocks that belong together would be parted.

    Qt would leave a heading at the foot of a page, part a picture from its note, and cut a row in two.
    """
    block = document.begin()
    while block.isValid():
        top = document.documentLayout().blockBoundingRect(block).top()
        last, bottom = _end_of_group(document, block, page_height)
        crosses_a_page = top // page_height != (bottom - 1) // page_height
        if last != block and crosses_a_page:
            _start_a_page(block)
            # Qt's own partial layout keeps the old places of what follows, and then leaves it undrawn.
            document.markContentsDirty(0, document.characterCount())
        block = last.next()


def _end_of_group(document: QTextDocument, first: QTextBlock, page_height: float) -> tuple[QTextBlock, float]:
    """Return the last block that belongs with `first`, and the lowest point that must be on the same page as it."""
    layout = document.documentLayout()
    last = first
    while _is_kept_with_next(last) and last.next().isValid():
        last = last.next()
    bottom = layout.blockBoundingRect(last).bottom()
    table = QTextCursor(last).currentTable()
    if not table:
        return last, bottom
    last_cell = table.lastCursorPosition().block()
    table_bottom = layout.frameBoundingRect(table).bottom()
    top = layout.blockBoundingRect(first).top()
    if table_bottom - top < page_height:
        return last_cell, table_bottom
    return last_cell, bottom + _START_OF_A_LONG_TABLE


def _start_a_page(block: QTextBlock) -> None:
    """Put a page break before the block, or before its table if it is in one."""
    cursor = QTextCursor(block)
    break_before = QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore
    if table := cursor.currentTable():
        table_style = table.format()
        table_style.setPageBreakPolicy(break_before)
        table.setFormat(table_style)
    else:
        block_style = block.blockFormat()
        block_style.setPageBreakPolicy(break_before)
        cursor.setBlockFormat(block_style)
