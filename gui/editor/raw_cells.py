"""A file's cells as they were read, with a spreadsheet's letters and numbers."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import QTableView

from core.storage.cells.sheet import Sheet, column_letters, text_of
from gui.base import theme
from gui.editor.cells import Index

_LONGEST_SHOWN = 300
_FITTED_ROWS = 40
_FITTED_COLUMNS = 200
_NARROWEST_COLUMN_LETTERS = 4
_WIDEST_COLUMN_LETTERS = 20
_TINT_OPACITY = 0.28

Marks = Mapping[tuple[int, int], tuple[str, str]]
"""By row and column, a marked cell's colour and its tooltip."""


class _Model(QAbstractTableModel):
    sheet = Sheet("", [])
    marks: Marks = MappingProxyType({})

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.sheet.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return self.sheet.width

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return text_of(self.sheet.rows[index.row()][index.column()])[:_LONGEST_SHOWN]
        mark = self.marks.get((index.row(), index.column()))
        if mark is None:
            return None
        colour, hint = mark
        if role == Qt.ItemDataRole.BackgroundRole:
            tint = theme.current()[colour]
            tint.setAlphaF(_TINT_OPACITY)
            return tint
        return hint if role in (Qt.ItemDataRole.ToolTipRole, Qt.ItemDataRole.AccessibleDescriptionRole) else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        return column_letters(section) if orientation == Qt.Orientation.Horizontal else str(section + 1)


class RawCells(QTableView):
    """A read-only view of one sheet, in which cells can be marked and selected."""

    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(self)
        self.setModel(self._model)
        self.setAccessibleName("Cells in the file")
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)

    @property
    def sheet(self) -> Sheet:
        """The sheet that is shown."""
        return self._model.sheet

    @property
    def marks(self) -> Marks:
        """The cells that are tinted."""
        return self._model.marks

    def show_sheet(self, sheet: Sheet) -> None:
        """Show this sheet. If it is already shown, the view keeps its place."""
        if sheet is not self._model.sheet:
            self._model.beginResetModel()
            self._model.sheet = sheet
            self._model.marks = {}
            self._model.endResetModel()
            self._fit_columns()

    def _fit_columns(self) -> None:
        """Each is as wide as most of its first cells need. A title must not widen its column."""
        metrics = self.fontMetrics()
        digit_width = metrics.horizontalAdvance("0")
        sample = [row[:_FITTED_COLUMNS] for row in self.sheet.rows[:_FITTED_ROWS]]
        for column, cells in enumerate(zip(*sample, strict=True)):
            lengths = [len(text) for text in map(text_of, cells) if len(text) <= _WIDEST_COLUMN_LETTERS]
            self.setColumnWidth(column, (max(_NARROWEST_COLUMN_LETTERS, *lengths, 0) + 2) * digit_width)

    def mark(self, marks: Marks) -> None:
        """Tint these cells, and no others."""
        self._model.marks = marks
        self.viewport().update()

    def bring_to_top(self, row: int, column: int) -> None:
        """Scroll until this cell is in the top row of the view."""
        self.scrollTo(self._model.index(row, column), QTableView.ScrollHint.PositionAtTop)

    def selected_blocks(self) -> list[tuple[int, int, int, int]]:
        """The top, left, bottom and right of each selected block."""
        blocks = self.selectionModel().selection()
        return sorted((block.top(), block.left(), block.bottom(), block.right()) for block in blocks)  # type: ignore[attr-defined]
