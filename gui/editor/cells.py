"""What the editor shows: columns, rows of values, and marks on cells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from core.base.errors import UserError
from core.base.number_text import DecimalMark
from core.frame.specs import Number, Spec
from gui.base import theme
from gui.base.widgets import tooltip

Index = QModelIndex | QPersistentModelIndex
Position = tuple[int, int]
"""A row and a column."""


class CellError(UserError):
    def __init__(self, message: str, position: Position) -> None:
        super().__init__(message)
        self.position = position


@dataclass(frozen=True)
class Column:
    spec: Spec
    """Gives the header, and checks what is typed."""
    decimals: int | None = None
    """How many are shown. Editing and copying always use the whole value."""
    is_derived: bool = False
    """It follows from the others, so Tab passes over it, though it can be typed in."""
    also: Sequence[str] = ()
    """Other headers that stand for it in a paste."""

    def read(self, text: str, mark: DecimalMark | None = None) -> Any:
        if isinstance(self.spec, Number):
            return self.spec.check(text, as_shown=True, mark=mark)
        return self.spec.check(text)

    def whole_text(self, value: Any) -> str:
        if isinstance(self.spec, Number):
            return self.spec.text(value)
        return "" if value is None else self.spec.describe(value)

    def shown_text(self, value: Any) -> str:
        if not isinstance(self.spec, Number) or self.decimals is None or value is None:
            return self.whole_text(value)
        value *= 10**self.spec.shift
        return f"{value:.1e}" if 0 < abs(value) < 10**-self.decimals else f"{value:.{self.decimals}f}"


@dataclass(frozen=True)
class CellMark:
    hint: str
    changed: bool = False
    doubtful: bool = False
    wrong: bool = False

    @property
    def fill(self) -> str:
        return "error_fill" if self.wrong else "warning_fill" if self.doubtful else "note_fill"


@dataclass(frozen=True)
class Cells:
    columns: Sequence[Column] = ()
    row_names: Sequence[str] = ()
    rows: Sequence[Sequence[Any]] = ()
    marks: Mapping[Position, CellMark] = field(default_factory=dict)
    grows: bool = False
    """Whether a paste may run past the last row."""

    def name(self, position: Position) -> str:
        row, column = position
        where = self.row_names[row] if row < len(self.rows) else f"new row {row + 1}"
        return f"{where}, {self.columns[column].spec.label}"


class CellModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.cells = Cells()

    def show(self, cells: Cells) -> None:
        """The selection survives if the shape is the same."""
        if (len(cells.rows), len(cells.columns)) != (self.rowCount(), self.columnCount()) or not cells.rows:
            self.beginResetModel()
            self.cells = cells
            self.endResetModel()
            return
        self.cells = cells
        last_row, last_column = self.rowCount() - 1, self.columnCount() - 1
        self.dataChanged.emit(self.index(0, 0), self.index(last_row, last_column))
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, last_row)
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, last_column)

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.cells.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.cells.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        if section >= (self.columnCount() if across else self.rowCount()):
            return None
        if role == Qt.ItemDataRole.DisplayRole:
            return self.cells.columns[section].spec.label if across else self.cells.row_names[section]
        return (
            tooltip(self.cells.columns[section].spec.help) if across and role == Qt.ItemDataRole.ToolTipRole else None
        )

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        row, number = index.row(), index.column()
        column, value, mark = (
            self.cells.columns[number],
            self.cells.rows[row][number],
            self.cells.marks.get((row, number)),
        )
        # Bold type and a sign carry the marks for those who cannot tell the colours apart.
        match role:
            case Qt.ItemDataRole.DisplayRole:
                return ("⚠ " if mark and (mark.doubtful or mark.wrong) else "") + column.shown_text(value)
            case Qt.ItemDataRole.EditRole:
                return column.whole_text(value)
            case Qt.ItemDataRole.TextAlignmentRole if isinstance(column.spec, Number):
                return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            case Qt.ItemDataRole.ForegroundRole if column.is_derived:
                return theme.current()["faint"]
            case Qt.ItemDataRole.BackgroundRole if mark or column.is_derived:
                return theme.current()[mark.fill if mark else "wall"]
            case Qt.ItemDataRole.FontRole if mark and mark.changed:
                return theme.font(bold=True)
            case Qt.ItemDataRole.ToolTipRole if mark:
                return tooltip(mark.hint)
            case Qt.ItemDataRole.AccessibleDescriptionRole if mark:
                return mark.hint
        return None
