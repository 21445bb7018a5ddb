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
    """A refusal that concerns one cell, beside which the editor shows it."""

    def __init__(self, message: str, position: Position) -> None:
        super().__init__(message)
        self.position = position


@dataclass(frozen=True)
class Column:
    """One column of the editor: what it takes, and how its values are shown."""

    spec: Spec
    """It gives the header, and checks what is typed."""
    decimals: int | None = None
    """How many decimals are shown. Editing and copying always use the whole value."""
    is_derived: bool = False
    """Whether it follows from the others. Tab then passes over it, though it can be typed in."""
    also: Sequence[str] = ()
    """Other headers that stand for it in a paste."""

    def read(self, text: str, mark: DecimalMark | None = None) -> Any:
        """The value that this text means. It raises `UserError` if the column does not allow it."""
        if isinstance(self.spec, Number):
            return self.spec.check(text, as_shown=True, mark=mark)
        return self.spec.check(text)

    def whole_text(self, value: Any) -> str:
        """The value with all its digits, for editing and copying."""
        if isinstance(self.spec, Number):
            return self.spec.text(value)
        return "" if value is None else self.spec.describe(value)

    def shown_text(self, value: Any) -> str:
        """The value rounded for display. One too small for the column's decimals is written with an exponent."""
        if not isinstance(self.spec, Number) or self.decimals is None or value is None:
            return self.whole_text(value)
        shown = value * 10**self.spec.shift
        if 0 < abs(shown) < 10**-self.decimals:
            return f"{shown:.1e}"
        return f"{shown:.{self.decimals}f}"


@dataclass(frozen=True)
class CellMark:
    """Draws attention to a cell. `hint` is its tooltip."""

    hint: str
    changed: bool = False
    doubtful: bool = False
    wrong: bool = False

    @property
    def fill(self) -> str:
        """The name of the cell's background colour in the theme."""
        if self.wrong:
            return "error_fill"
        if self.doubtful:
            return "warning_fill"
        return "note_fill"


@dataclass(frozen=True)
class Cells:
    """Everything that the editor shows at one moment."""

    columns: Sequence[Column] = ()
    row_names: Sequence[str] = ()
    rows: Sequence[Sequence[Any]] = ()
    marks: Mapping[Position, CellMark] = field(default_factory=dict)
    grows: bool = False
    """Whether a paste may run past the last row."""

    def name(self, position: Position) -> str:
        """A cell's name in messages, such as "Age 61, Other"."""
        row, column = position
        where = self.row_names[row] if row < len(self.rows) else f"new row {row + 1}"
        return f"{where}, {self.columns[column].spec.label}"


class CellModel(QAbstractTableModel):
    """Presents `Cells` to Qt's table view."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.cells = Cells()

    def show(self, cells: Cells) -> None:
        """Replace the cells. The selection survives if the shape is the same."""
        has_same_shape = len(cells.rows) == self.rowCount() and len(cells.columns) == self.columnCount()
        if not has_same_shape or not cells.rows:
            self.beginResetModel()
            self.cells = cells
            self.endResetModel()
            return
        self.cells = cells
        last_row = self.rowCount() - 1
        last_column = self.columnCount() - 1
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
        if orientation == Qt.Orientation.Vertical:
            if section < self.rowCount() and role == Qt.ItemDataRole.DisplayRole:
                return self.cells.row_names[section]
            return None
        if section >= self.columnCount():
            return None
        spec = self.cells.columns[section].spec
        if role == Qt.ItemDataRole.DisplayRole:
            return spec.label
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(spec.help)
        return None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        row = index.row()
        column_number = index.column()
        column = self.cells.columns[column_number]
        value = self.cells.rows[row][column_number]
        mark = self.cells.marks.get((row, column_number))
        # Bold type and a sign carry the marks for those who cannot tell the colours apart.
        match role:
            case Qt.ItemDataRole.DisplayRole:
                text = column.shown_text(value)
                return f"⚠ {text}" if mark and (mark.doubtful or mark.wrong) else text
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
