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
from gui.export.report_text import KEEP_WITH_NEXT, TEXT_WIDTH, document_of

KINDS = (".pdf", ".odt")
_MARGIN_MM = 20


def report_bytes(exhibit: Exhibit, suffix: str) -> bytes:
    if suffix.lower() == ".pdf":
        return pdf_of(f"{NAME}: {exhibit.title}", lambda device: paint_report(exhibit, device))
    return _odt_of(document_of(exhibit))


def _odt_of(document: QTextDocument) -> bytes:
    """Qt cannot write "keep with next", so its mark for unbreakable lines stands in, and is then exchanged."""
    for block in map(document.findBlockByNumber, range(document.blockCount())):
        if (style := block.blockFormat()).boolProperty(KEEP_WITH_NEXT):
            style.setNonBreakableLines(True)
            QTextCursor(block).setBlockFormat(style)
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if not QTextDocumentWriter(buffer, b"odf").write(document):
        raise MemoryError
    mended = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(buffer.data().data())) as source, zipfile.ZipFile(mended, "w") as target:
        for member in source.infolist():
            data = source.read(member)
            if member.filename == "content.xml":
                data = data.replace(b'fo:keep-together="true"', b'fo:keep-with-next="always"')
            target.writestr(member, data)
    return mended.getvalue()


def paint_report(exhibit: Exhibit, device: QPagedPaintDevice) -> bool:
    """False means that the device could not be painted on."""
    device.setPageMargins(QMarginsF(*[_MARGIN_MM] * 4), QPageLayout.Unit.Millimeter)
    painter, document = QPainter(), document_of(exhibit)
    if not painter.begin(device):
        return False
    width = TEXT_WIDTH + 2
    scale = device.width() / width
    height = device.height() / scale - 24
    document.setPageSize(QSizeF(width, height))
    _keep_with_next(document, height)
    painter.scale(scale, scale)
    for page in range(document.pageCount()):
        if page:
            device.newPage()
        painter.save()
        painter.translate(0, -page * height)
        document.drawContents(painter, QRectF(0, page * height, width, height))
        painter.restore()
        painter.setFont(theme.print_font(10))
        painter.setPen(theme.LIGHT["faint"])
        foot = f"{NAME} {VERSION}: {exhibit.title}. Page {page + 1} of {document.pageCount()}"
        painter.drawText(QRectF(0, height + 6, width, 18), Qt.AlignmentFlag.AlignRight, foot)
    return painter.end()


def _keep_with_next(document: QTextDocument, page_height: float) -> None:
    """Qt would leave a heading at the foot of a page, part a picture from its note, and cut a row in two."""
    block, layout = document.begin(), document.documentLayout()
    while block.isValid():
        last = block
        while last.blockFormat().boolProperty(KEEP_WITH_NEXT) and last.next().isValid():
            last = last.next()
        top, end = layout.blockBoundingRect(block).top(), layout.blockBoundingRect(last).bottom()
        if grid := QTextCursor(last).currentTable():
            whole = layout.frameBoundingRect(grid).bottom()
            end, last = whole if whole - top < page_height else end + 40, grid.lastCursorPosition().block()
        if last != block and top // page_height != (end - 1) // page_height:
            _start_a_page(block)
            # Qt's own partial layout keeps the old places of what follows, and then leaves it undrawn.
            document.markContentsDirty(0, document.characterCount())
        block = last.next()


def _start_a_page(block: QTextBlock) -> None:
    cursor, before = QTextCursor(block), QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore
    if grid := cursor.currentTable():
        frame = grid.format()
        frame.setPageBreakPolicy(before)
        grid.setFormat(frame)
    else:
        style = block.blockFormat()
        style.setPageBreakPolicy(before)
        cursor.setBlockFormat(style)
