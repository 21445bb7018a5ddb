"""Shows a Sheet: a result's numbers, read-only."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QFrame, QHeaderView, QTableWidget, QTableWidgetItem

from gui.base.widgets import column_needs, share_width
from gui.figures.figure import Sheet


class SheetView(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self._headers: list[str] = []
        self._needs: list[int] = []
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionsClickable(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)

    def show_content(self, sheet: Sheet, *, dragging: bool = False) -> None:
        if (len(sheet.rows), list(sheet.headers)) != (self.rowCount(), self._headers):
            self._headers = list(sheet.headers)
            self.setRowCount(len(sheet.rows))
            self.setColumnCount(len(sheet.headers))
            self.setHorizontalHeaderLabels(self._headers)
            self.updateGeometry()
        for row, texts in enumerate(sheet.rows):
            for column, text in enumerate(texts):
                if (item := self.item(row, column)) is None:
                    item = QTableWidgetItem()
                    if column:
                        item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                    self.setItem(row, column, item)
                item.setText(text)
        needs = column_needs(self, [sheet.headers, *sheet.rows[:200]])
        self._needs = list(map(max, needs, self._needs)) if dragging and len(needs) == len(self._needs) else needs
        share_width(self, self._needs)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        share_width(self, self._needs)

    def sizeHint(self) -> QSize:
        return QSize(300, self.horizontalHeader().sizeHint().height() + self.verticalHeader().length())

    def minimumSizeHint(self) -> QSize:
        return QSize(160, min(self.sizeHint().height(), 80))
