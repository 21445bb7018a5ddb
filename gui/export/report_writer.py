"""How a report's headings, paragraphs, pictures and sheets look. No markup is used, so a user's text stays text."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QUrl
from PySide6.QtGui import (
    QFontDatabase,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextImageFormat,
    QTextLength,
    QTextTableCellFormat,
    QTextTableFormat,
)

from gui.base import theme
from gui.export.picture import Picture
from gui.figures.figure import Sheet

KEEP_WITH_NEXT = QTextFormat.Property.UserProperty + 1
"""The property of a block that must be on the same page as the next."""
_PIXELS_A_MM = 96 / 25.4
TEXT_WIDTH = 165 * _PIXELS_A_MM
"""The width of the text, in the document's pixels."""
_TALLEST_PICTURE_MM = 205
_MOST_ROWS = 50
_MOST_COLUMNS = 10


class Writer:
    """Builds a report's `document`. Each method adds to its end."""

    def __init__(self) -> None:
        self.document = QTextDocument()
        self.document.setDocumentMargin(0)
        self.document.setUseDesignMetrics(True)
        self.document.setDefaultFont(theme.print_font(12))
        self._cursor = QTextCursor(self.document)
        self._is_at_empty_block = True
        """True at the start and after a table, where Qt has already made the next block."""

    def paragraph(
        self, text: str, points: float = 9, *, bold: bool = False, colour: str = "ink", level: int = 0
    ) -> None:
        """Add a paragraph, unless it is empty. A `level` above 0 makes it a heading."""
        if not text:
            return
        self._start_block(level)
        style = _text_style(points, bold=bold, colour=colour)
        is_command = text.startswith("lifegain ")
        if is_command:
            style.setFontFamilies([QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()])
        self._cursor.insertText(text, style)

    def heading(self, text: str) -> None:
        self.paragraph(text, 12, bold=True, colour="blue", level=2)

    def subheading(self, text: str) -> None:
        self.paragraph(text, 10, bold=True, level=3)

    def note(self, text: str) -> None:
        """Add a paragraph in small, faint type."""
        self.paragraph(text, 8, colour="faint")

    def section(self, heading: str, paragraphs: Sequence[str]) -> None:
        """Add paragraphs under a heading. With no paragraphs, the heading is left out too."""
        if paragraphs:
            self.heading(heading)
        for text in paragraphs:
            self.paragraph(text)

    def picture(self, picture: Picture, file_name: str, *, keep_with_next: bool) -> None:
        """Add a picture, shrunk if it is too tall for a page."""
        self.document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(file_name), picture.image())
        scale = min(_TALLEST_PICTURE_MM / picture.size_mm.height(), 1)
        size = picture.size_mm * scale * _PIXELS_A_MM
        style = QTextImageFormat()
        style.setName(file_name)
        style.setWidth(size.width())
        style.setHeight(size.height())
        self._start_block(keep_with_next=keep_with_next)
        self._cursor.insertImage(style)

    def sheet(self, sheet: Sheet) -> None:
        """Add the first rows of a sheet. One that is too wide for the page is cut into several tables."""
        lines = list(sheet.rows[:_MOST_ROWS])
        if sheet.headers:
            lines.insert(0, sheet.headers)
        for columns in _column_groups(len(lines[0])):
            part = [[line[column] for column in columns] for line in lines]
            self._table(part, has_header=bool(sheet.headers))
        if len(sheet.rows) > _MOST_ROWS:
            self.note(f"The first {_MOST_ROWS} of {len(sheet.rows):,} rows. The workbook has them all.")

    def _start_block(self, level: int = 0, *, keep_with_next: bool = False) -> None:
        style = QTextBlockFormat()
        style.setHeadingLevel(level)
        style.setProperty(KEEP_WITH_NEXT, keep_with_next or level > 0)
        style.setTopMargin(12 if level > 1 else 0)
        style.setBottomMargin(5)
        if self._is_at_empty_block:
            self._cursor.setBlockFormat(style)
        else:
            self._cursor.insertBlock(style)
        self._is_at_empty_block = False

    def _table(self, lines: list[list[str]], *, has_header: bool) -> None:
        header_rows = 1 if has_header else 0
        widths = _column_widths(lines, header_rows)
        table = self._cursor.insertTable(len(lines), len(widths), _table_style(widths, header_rows))
        cell_style = _ruled_cell_style()
        points = 8.5 if len(widths) < 7 else 7
        for row, texts in enumerate(lines):
            text_style = _text_style(points, bold=row < header_rows)
            for column, text in enumerate(texts):
                table.cellAt(row, column).setFormat(cell_style)
                table.cellAt(row, column).firstCursorPosition().insertText(text, text_style)
        self._cursor.movePosition(QTextCursor.MoveOperation.End)
        self._is_at_empty_block = True


def _column_groups(column_count: int) -> list[list[int]]:
    """Share a sheet's columns among as few tables as will fit the page. The first column is in every one."""
    others = list(range(1, column_count))
    if not others:
        return [[0]]
    group_count = math.ceil(len(others) / (_MOST_COLUMNS - 1))
    group_size = math.ceil(len(others) / group_count)
    return [[0, *others[start : start + group_size]] for start in range(0, len(others), group_size)]


def _column_widths(lines: list[list[str]], header_rows: int) -> list[QTextLength]:
    """Give each column room for its longest word, and a share of the rest by its longest text under the header."""
    weights = []
    for texts in zip(*lines, strict=True):
        longest_word = max(map(len, " ".join(texts).split()), default=0)
        longest_text = max(map(len, texts[header_rows:]), default=0)
        weights.append(2 + longest_word + 0.4 * longest_text)
    table_width = TEXT_WIDTH - 4
    return [QTextLength(QTextLength.Type.FixedLength, table_width * weight / sum(weights)) for weight in weights]


def _text_style(points: float, *, bold: bool = False, colour: str = "ink") -> QTextCharFormat:
    font = theme.print_font(12, bold=bold)
    font.setPointSizeF(points)
    style = QTextCharFormat()
    style.setFont(font)
    style.setForeground(theme.LIGHT[colour])
    return style


def _table_style(widths: list[QTextLength], header_rows: int) -> QTextTableFormat:
    style = QTextTableFormat()
    style.setBorderCollapse(True)
    style.setBorder(0)
    style.setCellPadding(2.5)
    style.setCellSpacing(0)
    style.setBottomMargin(6)
    style.setHeaderRowCount(header_rows)
    style.setColumnWidthConstraints(widths)
    return style


def _ruled_cell_style() -> QTextTableCellFormat:
    style = QTextTableCellFormat()
    style.setBottomBorder(0.5)
    style.setBottomBorderBrush(theme.LIGHT["pale"])
    style.setBottomBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    return style
