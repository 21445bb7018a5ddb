"""The manual, inside the program. It shows the Markdown files of docs/, and follows no link out of them."""

import re
from importlib.resources import files
from statistics import fmean
from typing import Any

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QKeySequence,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextLength,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QWidget

from core.base.about import NAME
from gui.base import theme
from gui.base.widgets import Text, add_action, button, column, row

PAGES = (
    "clinicians",
    "window",
    "lifespan-gain",
    "consultation",
    "life-expectancy",
    "screening",
    "projection",
    "preferences",
    "tables",
    "importing",
    "studies",
    "command-line",
    "scripting",
    "installing",
    "building",
    "architecture",
    "performance",
)
_WIDEST_PICTURE = 760


def page_text(page: str) -> str:
    return files("docs").joinpath(f"{page}.md").read_text(encoding="utf-8")


def anchor(heading: str) -> str:
    """As GitHub makes them."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _column_widths(table: QTextTable) -> list[QTextLength]:
    """Qt would make them all alike. Each gets a share by its text's length, with a floor for the short ones."""
    lengths = [
        8
        + fmean(table.cellAt(line, side).firstCursorPosition().block().length() for line in range(table.rows())) ** 0.8
        for side in range(table.columns())
    ]
    return [QTextLength(QTextLength.Type.PercentageLength, 100 * length / sum(lengths)) for length in lengths]


class _PageView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("The manual's page")
        self.setFont(theme.font(1.1))

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Scaled here, because Qt's own scaling is coarse."""
        ratio = self.devicePixelRatioF()
        picture = QImage.fromData(files("docs").joinpath(QUrl(name).path()).read_bytes())
        width = min(self.viewport().width() - 60, _WIDEST_PICTURE, picture.width())
        picture = picture.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture

    def show_markdown(self, text: str) -> None:
        self.setMarkdown(text)
        document = self.document()
        document.setDocumentMargin(18)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                style = frame.format()
                style.setBorderCollapse(True)
                style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                style.setBorderBrush(theme.current()["pale"])
                style.setBorder(1)
                style.setCellPadding(5)
                style.setTopMargin(6)
                style.setBottomMargin(10)
                style.setColumnWidthConstraints(_column_widths(frame))
                frame.setFormat(style)
        for block in self._blocks():
            for part in block.textFormats():
                if part.format.isAnchor():  # The system's colour for links can be unreadable in a dark theme.
                    link = QTextCursor(block)
                    link.setPosition(block.position() + part.start)
                    link.setPosition(link.position() + part.length, QTextCursor.MoveMode.KeepAnchor)
                    look = QTextCharFormat()
                    look.setForeground(theme.current()["blue"])
                    look.setFontUnderline(True)
                    link.mergeCharFormat(look)
        for block in self._headings()[1:]:
            spacing = block.blockFormat()
            spacing.setTopMargin(18)
            spacing.setBottomMargin(6)
            QTextCursor(block).setBlockFormat(spacing)

    def _blocks(self) -> list[QTextBlock]:
        return [self.document().findBlockByNumber(number) for number in range(self.document().blockCount())]

    def _headings(self) -> list[QTextBlock]:
        return [block for block in self._blocks() if block.blockFormat().headingLevel()]

    def find_in_middle(self, wanted: str) -> bool:
        if found := self.find(wanted):
            bar = self.verticalScrollBar()
            bar.setValue(bar.value() + self.cursorRect().center().y() - self.viewport().height() // 2)
        return found

    def go_to_heading(self, wanted: str) -> None:
        for block in self._headings():
            if anchor(block.text()) == wanted:
                self.verticalScrollBar().setValue(
                    round(self.document().documentLayout().blockBoundingRect(block).top())
                )


class Manual(QDialog):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window, Qt.WindowType.Window)
        self.setWindowTitle(f"{NAME} manual")
        self.contents, self.view = QListWidget(), _PageView()
        self.contents.setSpacing(2)
        self.contents.setAccessibleName("Contents")
        self.contents.addItems([page_text(page).partition("\n")[0].removeprefix("# ") for page in PAGES])
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 30)
        self.contents.currentRowChanged.connect(lambda index: self.view.show_markdown(page_text(PAGES[index])))
        self.search = QLineEdit(placeholderText="Search the manual")
        self.search.setAccessibleName("Search the manual")
        self.search.setFixedWidth(self.contents.width())
        self.search.returnPressed.connect(self._find_next)
        self.not_found = Text("Not found.", colour="error")
        self.search.textChanged.connect(self.not_found.hide)
        self.view.anchorClicked.connect(self._follow)
        self._trail: list[tuple[int, int]] = []
        """The pages that links have led from, each with how far it was scrolled."""
        self.back_button = button("Back", "To the page before", self._back, "Alt+Left")
        self.back_button.setAutoDefault(False)
        self.back_button.setEnabled(False)
        add_action(self, "Search", self.search.setFocus, QKeySequence.StandardKey.Find)
        self.setLayout(
            row(column(self.search, self.not_found, self.contents, self.back_button), (self.view, 1), margin=theme.GAP)
        )
        self.not_found.hide()
        self.resize(window.size().boundedTo(QSize(1100, 900)) * 0.86)

    @property
    def page(self) -> str:
        return PAGES[self.contents.currentRow()]

    def open_at(self, page: str, heading: str = "") -> None:
        self.show()
        self.raise_()
        self.activateWindow()
        self.contents.setCurrentRow(PAGES.index(page))
        self.view.go_to_heading(heading)
        self.view.setFocus()

    def _follow(self, link: QUrl) -> None:
        page = link.path().removesuffix(".md") or self.page
        if link.isRelative() and page in PAGES:
            self._trail.append((self.contents.currentRow(), self.view.verticalScrollBar().value()))
            self.back_button.setEnabled(True)
            self.open_at(page, link.fragment())

    def _back(self) -> None:
        index, scrolled = self._trail.pop()
        self.contents.setCurrentRow(index)
        self.view.verticalScrollBar().setValue(scrolled)
        self.back_button.setEnabled(bool(self._trail))

    def _find_next(self) -> None:
        """On this page, and then on those after it."""
        wanted, here = self.search.text(), self.contents.currentRow()
        if not wanted or self.view.find_in_middle(wanted):
            return
        for index in ((here + step) % len(PAGES) for step in range(1, len(PAGES) + 1)):
            document = QTextDocument()
            document.setMarkdown(page_text(PAGES[index]))
            if not document.find(wanted).isNull():
                self.contents.setCurrentRow(index)
                self.view.moveCursor(QTextCursor.MoveOperation.Start)
                self.view.find_in_middle(wanted)
                return
        self.not_found.show()
