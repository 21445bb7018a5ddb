"""Draws a Scoreboard, the same way on the screen and in exported pictures."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from gui.base import theme
from gui.base.theme import Theme
from gui.figures.figure import Bars, Scoreboard

# Shares of the whole width. The columns of bars divide the rest.
_NAMES_SHARE = 0.21
_REMARKS_SHARE = 0.26

# Lengths in heights of a line of text, so that they follow the font.
_CELL_LEFT_PADDING_LINES = 0.35
_CELL_TOTAL_PADDING_LINES = 0.8
_HEADER_LINES = 2.5
_NARROW_HEADER_LINES = 4.4
_NARROW_WIDTH_LINES = 36
_TALLEST_ROW_LINES = 6.5
_THICKEST_BAR_LINES = 1.3
_BAR_LABEL_LINES = 1.2
_LARGE_FONT_WIDTH_LINES = 60

_BAR_SHARE_OF_ROW = 0.27
_HEADER_GAP_PX = 3
_BAR_PEN_WIDTH_PX = 1.2
_LEAST_TEXT_SCALE = 0.7
_TEXT_SCALE_STEP = 0.05
_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextWordWrap


@dataclass(frozen=True)
class _Layout:
    """Where a scoreboard's cells are, in pixels. Column 0 has the names, and the last has the remarks."""

    area: QRectF
    column_edges: list[float]
    line_height: float
    header_height: float
    row_height: float

    def row_top(self, row: int) -> float:
        return self.area.top() + self.header_height + row * self.row_height

    def header_cell(self, column: int) -> QRectF:
        return self._padded_cell(column, self.area.top(), self.header_height - _HEADER_GAP_PX)

    def cell(self, row: int, column: int) -> QRectF:
        return self._padded_cell(column, self.row_top(row), self.row_height)

    def bar_box(self, cell: QRectF) -> QRectF:
        """The room for a bar of full length. The bar and the label above it are centred in the cell together."""
        thickness = min(_BAR_SHARE_OF_ROW * self.row_height, _THICKEST_BAR_LINES * self.line_height)
        top = cell.center().y() + (_BAR_LABEL_LINES * self.line_height - thickness) / 2
        return QRectF(cell.left(), top, cell.width(), thickness)

    def _padded_cell(self, column: int, top: float, height: float) -> QRectF:
        left = self.column_edges[column]
        right = self.column_edges[column + 1]
        width = right - left - _CELL_TOTAL_PADDING_LINES * self.line_height
        return QRectF(left + _CELL_LEFT_PADDING_LINES * self.line_height, top, width, height)


def _lay_out(board: Scoreboard, area: QRectF, line_height: float) -> _Layout:
    column_edges = [area.left() + area.width() * share for share in _edge_shares(board)]
    is_wide = area.width() > _NARROW_WIDTH_LINES * line_height
    header_height = (_HEADER_LINES if is_wide else _NARROW_HEADER_LINES) * line_height
    row_height = min((area.height() - header_height) / len(board.names), _TALLEST_ROW_LINES * line_height)
    return _Layout(area, column_edges, line_height, header_height, row_height)


def _edge_shares(board: Scoreboard) -> list[float]:
    """The edges of all the columns, from 0 to 1. A column of bars with limits is wider than one without."""
    weights = [4 if bars.limits else 3 for bars in board.columns]
    bars_share = 1 - _NAMES_SHARE - _REMARKS_SHARE
    inner_edges = [_NAMES_SHARE + bars_share * sum(weights[:count]) / sum(weights) for count in range(len(weights) + 1)]
    return [0, *inner_edges, 1]


def paint_scoreboard(painter: QPainter, board: Scoreboard, area: QRectF, colours: Theme) -> None:
    """Paint in the painter's font, or smaller where a text would not fit its cell."""
    font = painter.font()
    layout = _lay_out(board, area, QFontMetricsF(font).height())
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(colours["faint"])
    headings = [*(bars.heading for bars in board.columns), board.remarks_heading]
    for column, heading in enumerate(headings, 1):
        _write(painter, layout.header_cell(column), heading, font, Qt.AlignmentFlag.AlignBottom)
    for row in range(len(board.names)):
        _paint_row(painter, board, row, layout, font, colours)
    painter.setFont(font)


def _paint_row(painter: QPainter, board: Scoreboard, row: int, layout: _Layout, font: QFont, colours: Theme) -> None:
    is_chosen = board.is_chosen[row]
    is_total = board.has_total and row == len(board.names) - 1
    text_colour = colours["ink" if is_chosen else "faint"]
    bold = QFont(font)
    bold.setBold(True)

    area = layout.area
    top = layout.row_top(row)
    if is_total:
        painter.fillRect(QRectF(area.left(), top, area.width(), layout.row_height), colours["note_fill"])
    painter.fillRect(QRectF(area.left(), top, area.width(), 1), colours["rule"])

    painter.setPen(text_colour)
    if is_chosen:
        _write(painter, layout.cell(row, 0), board.names[row], bold)
    else:
        _write(painter, layout.cell(row, 0), f"{board.names[row]}\n(not chosen)", font)
    _write(painter, layout.cell(row, len(board.columns) + 1), board.remarks[row], font)

    for column, bars in enumerate(board.columns, 1):
        cell = layout.cell(row, column)
        bar_box = layout.bar_box(cell)
        label_box = QRectF(cell.topLeft(), bar_box.topRight() - QPointF(0, 1))
        painter.setPen(text_colour)
        _write(painter, label_box, bars.labels[row], bold if is_total else font, Qt.AlignmentFlag.AlignBottom)
        _paint_bar(painter, bars, row, bar_box, colours, is_chosen)


def _write(
    painter: QPainter, box: QRectF, text: str, font: QFont, alignment: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignVCenter
) -> None:
    """Write wrapped text, shrunk if need be. `alignment` is the vertical one."""
    scale = _scale_to_fit(text, font, box)
    painter.save()
    painter.setFont(font)
    painter.translate(box.topLeft())
    painter.scale(scale, scale)
    painter.drawText(QRectF(0, 0, box.width() / scale, box.height() / scale), _WRAPPED | alignment, text)
    painter.restore()


def _scale_to_fit(text: str, font: QFont, box: QRectF) -> float:
    metrics = QFontMetricsF(font)
    scale = 1.0
    while scale > _LEAST_TEXT_SCALE:
        needed = metrics.boundingRect(QRectF(0, 0, box.width() / scale, 0), _WRAPPED, text)
        if needed.height() * scale <= box.height() and needed.width() * scale <= box.width():
            break
        scale -= _TEXT_SCALE_STEP
    return scale


def _paint_bar(painter: QPainter, bars: Bars, row: int, box: QRectF, colours: Theme, is_chosen: bool) -> None:
    """A bar that is not chosen is hollow. All the bars of a column share one scale, from zero."""
    upper_limits = [high for _, high in bars.limits]
    full_scale = max(*bars.values, *upper_limits, 1e-12)  # Never zero, since it is a divisor.

    def x_of(value: float) -> float:
        return box.left() + box.width() * max(value, 0) / full_scale

    painter.setPen(QPen(colours[bars.colour], _BAR_PEN_WIDTH_PX))
    painter.setBrush(colours[bars.colour] if is_chosen else Qt.BrushStyle.NoBrush)
    painter.drawRect(QRectF(box.left(), box.top(), x_of(bars.values[row]) - box.left(), box.height()))
    if bars.limits:
        low, high = bars.limits[row]
        if x_of(high) - x_of(low) > 1:
            _paint_error_bar(painter, x_of(low), x_of(high), box, colours)


def _paint_error_bar(painter: QPainter, left: float, right: float, box: QRectF, colours: Theme) -> None:
    middle = box.center().y()
    half_cap = box.height() / 4
    painter.setPen(QPen(colours["ink"], _BAR_PEN_WIDTH_PX))
    painter.drawLine(QPointF(left, middle), QPointF(right, middle))
    for x in (left, right):
        painter.drawLine(QPointF(x, middle - half_cap), QPointF(x, middle + half_cap))


class ScoreboardView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.board: Scoreboard | None = None
        self.setMinimumSize(200, 120)

    def show_content(self, board: Scoreboard, *, dragging: bool = False) -> None:
        self.board = board
        rows = zip(board.names, *(bars.labels for bars in board.columns), board.remarks, strict=True)
        self.setAccessibleDescription(". ".join(", ".join(texts) for texts in rows))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.board:
            return
        is_wide = self.width() > _LARGE_FONT_WIDTH_LINES * self.fontMetrics().height()
        area = QRectF(self.rect()).adjusted(0, 0, -4, -2)
        with QPainter(self) as painter:
            painter.setFont(theme.font(1.2 if is_wide else 0.97))
            paint_scoreboard(painter, self.board, area, theme.current())
