"""What a report says, as one document. Users' text stays text."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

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

from core.base.about import INTENDED_USE, NAME, VERSION
from core.base.words import long_date
from core.frame.picture_style import PictureStyle
from gui.base import theme
from gui.export.exhibit import Exhibit
from gui.export.picture import Picture
from gui.figures.figure import Figure, Scoreboard, Sheet

KEEP_WITH_NEXT = QTextFormat.Property.UserProperty + 1
_PIXELS_A_MM = 96 / 25.4
TEXT_WIDTH = 165 * _PIXELS_A_MM
_PICTURE = PictureStyle(width_mm=140, dpi=240, has_caption=False)
_TALLEST_MM = 205
_MOST_ROWS, _MOST_COLUMNS = 50, 10


def document_of(exhibit: Exhibit) -> QTextDocument:
    return _Writer(exhibit).document


class _Writer:
    def __init__(self, exhibit: Exhibit) -> None:
        self.document = QTextDocument()
        self.document.setDocumentMargin(0)
        self.document.setUseDesignMetrics(True)
        self.document.setDefaultFont(theme.print_font(12))
        self._cursor, self._is_at_new_block = QTextCursor(self.document), True
        self._paragraph(exhibit.title, 17, bold=True, colour="blue", level=1)
        self._paragraph(f"{NAME} {VERSION}, {long_date(date.today())}. {INTENDED_USE}", 8, colour="faint")
        for number, text in enumerate(exhibit.answer):
            self._paragraph(text, 10 if number else 12, bold=not number)
        self._section("Caveats", [f"• {text}" for text in exhibit.caveats])
        if exhibit.inputs:
            self._heading("Inputs")
            self._sheet(Sheet([], exhibit.inputs))
        for label, rows in exhibit.edited_rows.items():
            self._paragraph(f"{label}, as edited", 10, bold=True, level=3)
            self._sheet(rows)
        self._section("Method and sources", exhibit.method)
        self._section("To reproduce it", exhibit.how_to_repeat)
        shown = [figure for figure in exhibit.figures if not figure.is_empty]
        shown += [replace(one, content=one.content.as_sheet) for one in shown if isinstance(one.content, Scoreboard)]
        for heading, is_sheet in (("Figures", False), ("Numbers", True)):
            if figures := [figure for figure in shown if isinstance(figure.content, Sheet) == is_sheet]:
                self._heading(heading)
            for figure in figures:
                self._figure(figure, exhibit)

    def _format(self, points: float, *, bold: bool = False, colour: str = "ink") -> QTextCharFormat:
        style = QTextCharFormat()
        font = theme.print_font(12, bold=bold)
        font.setPointSizeF(points)
        style.setFont(font)
        style.setForeground(theme.LIGHT[colour])
        return style

    def _block(self, level: int = 0, *, keep_with_next: bool = False) -> None:
        style = QTextBlockFormat()
        style.setHeadingLevel(level)
        style.setProperty(KEEP_WITH_NEXT, keep_with_next or level > 0)
        style.setTopMargin(12 if level > 1 else 0)
        style.setBottomMargin(5)
        if self._is_at_new_block:
            self._cursor.setBlockFormat(style)
        else:
            self._cursor.insertBlock(style)
        self._is_at_new_block = False

    def _paragraph(
        self, text: str, points: float = 9, *, bold: bool = False, colour: str = "ink", level: int = 0
    ) -> None:
        if text:
            self._block(level)
            style = self._format(points, bold=bold, colour=colour)
            if text.startswith("lifegain "):
                style.setFontFamilies([QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()])
            self._cursor.insertText(text, style)

    def _heading(self, text: str) -> None:
        self._paragraph(text, 12, bold=True, colour="blue", level=2)

    def _section(self, heading: str, paragraphs: Sequence[str]) -> None:
        if paragraphs:
            self._heading(heading)
        for text in paragraphs:
            self._paragraph(text)

    def _figure(self, figure: Figure, exhibit: Exhibit) -> None:
        if isinstance(figure.content, Sheet):
            self._paragraph(figure.title, 10, bold=True, level=3)
            self._sheet(figure.content)
        else:
            picture, name = Picture(figure, "", _PICTURE, exhibit.camera), f"{figure.name}.png"
            self.document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), picture.image())
            size = picture.size_mm * min(_TALLEST_MM / picture.size_mm.height(), 1) * _PIXELS_A_MM
            style = QTextImageFormat()
            style.setName(name)
            style.setWidth(size.width())
            style.setHeight(size.height())
            self._block(keep_with_next=bool(figure.note))
            self._cursor.insertImage(style)
        self._paragraph(figure.note, 8, colour="faint")

    def _sheet(self, sheet: Sheet) -> None:
        """One that is too wide for the page is cut into several, each with the first column."""
        lines = [*[sheet.headers] * bool(sheet.headers), *sheet.rows[:_MOST_ROWS]]
        others = list(range(1, len(lines[0])))
        parts = -(-len(others) // (_MOST_COLUMNS - 1)) or 1
        size = -(-len(others) // parts)
        for part in range(parts):
            self._grid(
                [[line[n] for n in (0, *others[part * size : (part + 1) * size])] for line in lines],
                bool(sheet.headers),
            )
        if len(sheet.rows) > _MOST_ROWS:
            self._paragraph(
                f"The first {_MOST_ROWS} of {len(sheet.rows):,} rows. The workbook has them all.", 8, colour="faint"
            )

    def _grid(self, lines: list[list[str]], has_header: bool) -> None:
        style = QTextTableFormat()
        style.setBorderCollapse(True)
        style.setBorder(0)
        style.setCellPadding(2.5)
        style.setCellSpacing(0)
        style.setBottomMargin(6)
        style.setHeaderRowCount(int(has_header))
        # Each column gets room for its longest word, and a share of the rest by its longest text.
        needs = [
            2
            + max(len(word) for text in texts for word in [*text.split(), ""])
            + 0.4 * max(map(len, texts[has_header:] or [""]))
            for texts in zip(*lines, strict=True)
        ]
        full = TEXT_WIDTH - 4
        style.setColumnWidthConstraints(
            [QTextLength(QTextLength.Type.FixedLength, full * need / sum(needs)) for need in needs]
        )
        grid = self._cursor.insertTable(len(lines), len(needs), style)
        rule = QTextTableCellFormat()
        rule.setBottomBorder(0.5)
        rule.setBottomBorderBrush(theme.LIGHT["pale"])
        rule.setBottomBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
        for row, texts in enumerate(lines):
            look = self._format(8.5 if len(needs) < 7 else 7, bold=has_header and not row)
            for column, text in enumerate(texts):
                grid.cellAt(row, column).setFormat(rule)
                grid.cellAt(row, column).firstCursorPosition().insertText(text, look)
        self._cursor.movePosition(QTextCursor.MoveOperation.End)
        self._is_at_new_block = True
