"""Shows a Sheet: a result's numbers, read-only."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QFrame, QHeaderView, QTableWidget, QTableWidgetItem

from gui.base.widgets import column_needs, share_width
from gui.figures.figure import Sheet

_ROW_PADDING_PX = 5
_ROWS_MEASURED = 200
"""Only so many rows decide the widths of the columns."""


class SheetView(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self._headers: list[str] = []
        self._needed_widths: list[int] = []
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self._set_up_headers()

    def _set_up_headers(self) -> None:
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + _ROW_PADDING_PX)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionsClickable(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)

    def show_content(self, sheet: Sheet, *, dragging: bool = False) -> None:
        """Show a sheet. While a slider is being dragged no column asks for less width, so the numbers hold still."""
        if len(sheet.rows) != self.rowCount() or list(sheet.headers) != self._headers:
            self._reshape(sheet)
        for row, texts in enumerate(sheet.rows):
            for column, text in enumerate(texts):
                self._item_at(row, column).setText(text)
        widths = column_needs(self, [sheet.headers, *sheet.rows[:_ROWS_MEASURED]])
        if dragging and len(widths) == len(self._needed_widths):
            widths = [max(new, old) for new, old in zip(widths, self._needed_widths, strict=True)]
        self._needed_widths = widths
        share_width(self, widths)

    def _reshape(self, sheet: Sheet) -> None:
        self._headers = list(sheet.headers)
        self.setRowCount(len(sheet.rows))
        self.setColumnCount(len(sheet.headers))
        self.setHorizontalHeaderLabels(self._headers)
        self.updateGeometry()

    def _item_at(self, row: int, column: int) -> QTableWidgetItem:
        """The item in a cell, which is made when it is first needed. All but the first column are centred."""
        item = self.item(row, column)
        if item is None:
            item = QTableWidgetItem()
            if column > 0:
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
            self.setItem(row, column, item)
        return item

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        share_width(self, self._needed_widths)

    def sizeHint(self) -> QSize:
        return QSize(300, self.horizontalHeader().sizeHint().height() + self.verticalHeader().length())

    def minimumSizeHint(self) -> QSize:
        return QSize(160, min(self.sizeHint().height(), 80))
