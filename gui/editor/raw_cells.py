"""A file's cells as they were read, with a spreadsheet's letters and numbers."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import QTableView

from core.storage.cells.sheet import Sheet, column_letters, text_of
from gui.editor.cells import Index

_LONGEST_SHOWN = 300


class _Model(QAbstractTableModel):
    sheet = Sheet("", [])

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.sheet.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return self.sheet.width

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        cell = self.sheet.rows[index.row()][index.column()]
        return text_of(cell)[:_LONGEST_SHOWN]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        return column_letters(section) if orientation == Qt.Orientation.Horizontal else str(section + 1)


class RawCells(QTableView):
    """A read-only view of one sheet."""

    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(self)
        self.setModel(self._model)
        self.setAccessibleName("Cells in the file")
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)

    def show_sheet(self, sheet: Sheet) -> None:
        """Show this sheet. If it is already shown, the view keeps its place."""
        if sheet is not self._model.sheet:
            self._model.beginResetModel()
            self._model.sheet = sheet
            self._model.endResetModel()
