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
    "languages",
    "life-expectancy",
    "screening",
    "projection",
    "trials",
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
_WIDEST_PICTURE_PIXELS = 760


def page_text(page: str) -> str:
    """Return the Markdown of one of the `PAGES`."""
    return files("docs").joinpath(f"{page}.md").read_text(encoding="utf-8")


def anchor(heading: str) -> str:
    """Return the name by which a link reaches a heading, made as GitHub makes it."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _page_title(page: str) -> str:
    first_line, _, _ = page_text(page).partition("\n")
    return first_line.removeprefix("# ")


def _page_has(page: str, wanted: str) -> bool:
    """True when a reader would find this text on the page, where the Markdown's own signs do not show."""
    document = QTextDocument()
    document.setMarkdown(page_text(page))
    return not document.find(wanted).isNull()


def _column_widths(table: QTextTable) -> list[QTextLength]:
    """Give each column a share by the length of its text, with a floor for short ones. Qt would make them all alike."""
    weights = []
    for column_index in range(table.columns()):
        cells = [table.cellAt(row_index, column_index) for row_index in range(table.rows())]
        mean_length = fmean(cell.firstCursorPosition().block().length() for cell in cells)
        weights.append(8 + mean_length**0.8)
    return [QTextLength(QTextLength.Type.PercentageLength, 100 * weight / sum(weights)) for weight in weights]


def _style_table(table: QTextTable) -> None:
    style = table.format()
    style.setBorderCollapse(True)
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    style.setBorderBrush(theme.current()["pale"])
    style.setBorder(1)
    style.setCellPadding(5)
    style.setTopMargin(6)
    style.setBottomMargin(10)
    style.setColumnWidthConstraints(_column_widths(table))
    table.setFormat(style)


def _style_links(block: QTextBlock) -> None:
    """Give links the theme's blue, since the system's colour for them can be unreadable in a dark theme."""
    for part in block.textFormats():
        if not part.format.isAnchor():
            continue
        link = QTextCursor(block)
        link.setPosition(block.position() + part.start)
        link.setPosition(link.position() + part.length, QTextCursor.MoveMode.KeepAnchor)
        style = QTextCharFormat()
        style.setForeground(theme.current()["blue"])
        style.setFontUnderline(True)
        link.mergeCharFormat(style)


def _style_heading(block: QTextBlock) -> None:
    style = block.blockFormat()
    style.setTopMargin(18)
    style.setBottomMargin(6)
    QTextCursor(block).setBlockFormat(style)


class _PageView(QTextBrowser):
    """One page of the manual, styled in the theme's colours."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("The manual's page")
        self.setFont(theme.font(theme.LARGE))

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Return a picture of the manual, scaled to fit. Qt's own scaling is coarse."""
        ratio = self.devicePixelRatioF()
        picture = QImage.fromData(files("docs").joinpath(QUrl(name).path()).read_bytes())
        width = min(self.viewport().width() - 60, _WIDEST_PICTURE_PIXELS, picture.width())
        picture = picture.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture

    def show_markdown(self, text: str) -> None:
        self.setMarkdown(text)
        document = self.document()
        document.setDocumentMargin(18)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _style_table(frame)
        for block in self._blocks():
            _style_links(block)
        for block in self._headings()[1:]:  # The page's title needs no space above it.
            _style_heading(block)

    def _blocks(self) -> list[QTextBlock]:
        return [self.document().findBlockByNumber(number) for number in range(self.document().blockCount())]

    def _headings(self) -> list[QTextBlock]:
        return [block for block in self._blocks() if block.blockFormat().headingLevel()]

    def find_in_middle(self, wanted: str) -> bool:
        """Select the next match on this page, and scroll it to the middle. Return whether there was one."""
        if not self.find(wanted):
            return False
        bar = self.verticalScrollBar()
        pixels_below_middle = self.cursorRect().center().y() - self.viewport().height() // 2
        bar.setValue(bar.value() + pixels_below_middle)
        return True

    def go_to_heading(self, wanted: str) -> None:
        """Scroll to the heading whose anchor this is, if the page has one."""
        for block in self._headings():
            if anchor(block.text()) == wanted:
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(round(top))


class Manual(QDialog):
    """The manual's window: a search box and the list of pages, beside the page in view."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window, Qt.WindowType.Window)
        self.setWindowTitle(f"{NAME} manual")
        self._history: list[tuple[int, int]] = []
        """The index of each page that a link has led from, with how far it was scrolled."""

        self.view = _PageView()
        self.view.anchorClicked.connect(self._follow_link)

        self.contents = QListWidget()
        self.contents.setSpacing(2)
        self.contents.setAccessibleName("Contents")
        self.contents.addItems([_page_title(page) for page in PAGES])
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 30)
        self.contents.currentRowChanged.connect(lambda index: self.view.show_markdown(page_text(PAGES[index])))

        self.search = QLineEdit(placeholderText="Search the manual")
        self.search.setAccessibleName("Search the manual")
        self.search.setFixedWidth(self.contents.width())
        self.search.returnPressed.connect(self._find_next)
        self.not_found = Text("Not found.", colour="error")
        self.search.textChanged.connect(self.not_found.hide)
        add_action(self, "Search", self.search.setFocus, QKeySequence.StandardKey.Find)

        self.back_button = button("Back", "To the page before", self._back, "Alt+Left")
        self.back_button.setAutoDefault(False)
        self.back_button.setEnabled(False)

        side = column(self.search, self.not_found, self.contents, self.back_button)
        self.setLayout(row(side, (self.view, 1), margin=theme.GAP))
        self.not_found.hide()
        self.resize(window.size().boundedTo(QSize(1100, 900)) * 0.86)

    @property
    def page(self) -> str:
        """The name of the page in view."""
        return PAGES[self.contents.currentRow()]

    def open_at(self, page: str, heading: str = "") -> None:
        """Bring the manual to the front, at a page and, if its anchor is given, at a heading."""
        self.show()
        self.raise_()
        self.activateWindow()
        self.contents.setCurrentRow(PAGES.index(page))
        self.view.go_to_heading(heading)
        self.view.setFocus()

    def _follow_link(self, link: QUrl) -> None:
        page = link.path().removesuffix(".md") or self.page
        if link.isRelative() and page in PAGES:
            self._history.append((self.contents.currentRow(), self.view.verticalScrollBar().value()))
            self.back_button.setEnabled(True)
            self.open_at(page, link.fragment())

    def _back(self) -> None:
        index, scrolled = self._history.pop()
        self.contents.setCurrentRow(index)
        self.view.verticalScrollBar().setValue(scrolled)
        self.back_button.setEnabled(bool(self._history))

    def _find_next(self) -> None:
        """Search the rest of this page, and then each page after it, round to the start of this one."""
        wanted = self.search.text()
        if not wanted or self.view.find_in_middle(wanted):
            return
        current = self.contents.currentRow()
        for step in range(1, len(PAGES) + 1):
            index = (current + step) % len(PAGES)
            if _page_has(PAGES[index], wanted):
                self.contents.setCurrentRow(index)
                self.view.moveCursor(QTextCursor.MoveOperation.Start)
                self.view.find_in_middle(wanted)
                return
        self.not_found.show()
