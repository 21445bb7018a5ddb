"""Draws a Scoreboard, the same way on the screen and in exported pictures."""

from dataclasses import dataclass, replace
from itertools import accumulate

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QHelpEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from gui.base import theme
from gui.base.theme import Theme
from gui.base.widgets import tooltip
from gui.figures.figure import Bars, Scoreboard
from gui.figures.legend import paint_limits
from gui.figures.marks import drawable_box
from gui.figures.text import bold, widest

_NAMES_SHARE = 0.29
"""Of the whole width. The columns of bars divide the rest."""
_LOSS_COLOUR = "orange"

# Lengths in heights of a line of text, so that they follow the font.
_CELL_LEFT_PADDING_LINES = 0.35
_CELL_TOTAL_PADDING_LINES = 0.8
_LEAST_ROW_LINES = 2.2
_TALLEST_ROW_LINES = 4.6
_THICKEST_BAR_LINES = 1.2
_BAR_LABEL_LINES = 1.1
_LARGE_FONT_WIDTH_LINES = 56

_BAR_SHARE_OF_ROW = 0.27
_REMARK_SCALE = 0.88
_GAP_PX = 3
_BAR_PEN_WIDTH_PX = 1.2
_LEAST_TEXT_SCALE = 0.7
_LEAST_BOARD_SCALE = 0.8
_SCALE_STEP = 0.05
_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextWordWrap
_BOTTOM = Qt.AlignmentFlag.AlignBottom
_TOP = Qt.AlignmentFlag.AlignTop


@dataclass(frozen=True)
class _Layout:
    """Where a scoreboard's cells are, in pixels. Column 0 has the names. A row's remark runs beneath its cells."""

    area: QRectF
    font: QFont
    column_edges: list[float]
    line_height: float
    header_height: float
    remark_heights: list[float]
    tallest_cell: float
    label_height: float
    """The height of the tallest label of a bar."""

    @property
    def cell_height(self) -> float:
        room = self.area.height() - self.header_height - sum(self.remark_heights)
        return min(room / len(self.remark_heights), self.tallest_cell)

    @property
    def is_crowded(self) -> bool:
        return self.cell_height < _LEAST_ROW_LINES * self.line_height

    def row(self, row: int) -> QRectF:
        top = self.area.top() + self.header_height + row * self.cell_height + sum(self.remark_heights[:row])
        return QRectF(self.area.left(), top, self.area.width(), self.cell_height + self.remark_heights[row])

    def header_cell(self, column: int) -> QRectF:
        return self._padded(column, column + 1, self.area.top(), self.header_height - _GAP_PX)

    def cell(self, row: int, column: int) -> QRectF:
        return self._padded(column, column + 1, self.row(row).top(), self.cell_height)

    def remark(self, row: int) -> QRectF:
        return self._padded(0, -1, self.row(row).top() + self.cell_height, self.remark_heights[row])

    def bar_box(self, cell: QRectF) -> QRectF:
        """The room for a bar of full length. The bar and the label above it are centred in the cell together."""
        thickness = min(_BAR_SHARE_OF_ROW * self.cell_height, _THICKEST_BAR_LINES * self.line_height)
        label_height = min(self.label_height, self.cell_height - thickness - _GAP_PX)
        top = cell.center().y() + (label_height - thickness) / 2
        return QRectF(cell.left(), top, cell.width(), thickness)

    def _padded(self, first_edge: int, last_edge: int, top: float, height: float) -> QRectF:
        left = self.column_edges[first_edge]
        width = self.column_edges[last_edge] - left - _CELL_TOTAL_PADDING_LINES * self.line_height
        return QRectF(left + _CELL_LEFT_PADDING_LINES * self.line_height, top, width, height)


def _lay_out(board: Scoreboard, area: QRectF, font: QFont, *, has_remarks: bool = True) -> _Layout:
    line_height = QFontMetricsF(font).height()
    padding = _CELL_TOTAL_PADDING_LINES * line_height
    edges = [area.left() + area.width() * share for share in _edge_shares(board)]
    header_height = _GAP_PX + max(
        _height_of(bars.heading, font, edges[column + 1] - edges[column] - padding)
        for column, bars in enumerate(board.columns, 1)
    )
    remark_heights = [0.0] * len(board.names)
    for row, remark in enumerate(board.remarks):
        if remark and has_remarks:
            remark_heights[row] = _small_height_of(remark, font, area.width() - padding) + _GAP_PX
    label_height = _BAR_LABEL_LINES * line_height
    for column, bars in enumerate(board.columns, 1):
        width = edges[column + 1] - edges[column] - padding
        for label in bars.labels:
            label_height = max(label_height, _height_of(_broken_label(label, bold(font), width), bold(font), width) + 1)
    tallest_cell = _TALLEST_ROW_LINES * line_height
    return _Layout(area, font, edges, line_height, header_height, remark_heights, tallest_cell, label_height)


def _edge_shares(board: Scoreboard) -> list[float]:
    """The edges of all the columns, from 0 to 1. A column of bars with limits is wider than one without."""
    weights = [4 if bars.limits else 3 for bars in board.columns]
    share_of_each = (1 - _NAMES_SHARE) / sum(weights)
    return [0, *(_NAMES_SHARE + share_of_each * total for total in accumulate(weights, initial=0))]


def _height_of(text: str, font: QFont, width: float) -> float:
    return QFontMetricsF(font).boundingRect(QRectF(0, 0, width, 0), _WRAPPED, text).height()


def _small_height_of(text: str, font: QFont, width: float) -> float:
    """The height of text in the smaller type of remarks and subtitles."""
    return _REMARK_SCALE * _height_of(text, font, width / _REMARK_SCALE) if text else 0


def _fitted(board: Scoreboard, area: QRectF, font: QFont, least_scale: float, *, has_remarks: bool = True) -> _Layout:
    """The layout in the largest type, down to this scale, in which no row is crowded."""
    scale = 1.0
    layout = _lay_out(board, area, font, has_remarks=has_remarks)
    while layout.is_crowded and scale > least_scale:
        scale -= _SCALE_STEP
        layout = _lay_out(board, area, _scaled(font, scale), has_remarks=has_remarks)
    return layout


def _scaled(font: QFont, scale: float) -> QFont:
    smaller = QFont(font)
    if font.pixelSize() > 0:
        smaller.setPixelSize(max(round(font.pixelSize() * scale), 1))
    else:
        smaller.setPointSizeF(font.pointSizeF() * scale)
    return smaller


def full_height(board: Scoreboard, width: float, font: QFont) -> float:
    """Return the least height at which the board fits this width with none of its words shrunk."""
    layout = _lay_out(board, QRectF(0, 0, width, 0), font)
    heights = [_LEAST_ROW_LINES * layout.line_height, layout.label_height + _THICKEST_BAR_LINES * layout.line_height]
    name_width = layout.header_cell(0).width()
    for row, name in enumerate(board.names):
        subtitle_height = _small_height_of(board.subtitle(row), font, name_width)
        heights.append(_height_of(name, bold(font), name_width) + subtitle_height)
    cell_height = max(heights) + 2 * _GAP_PX
    return layout.header_height + sum(layout.remark_heights) + len(board.names) * cell_height


def paint_scoreboard(painter: QPainter, board: Scoreboard, area: QRectF, colours: Theme) -> None:
    """Paint in the painter's font, in an area that has at least the board's `full_height`."""
    layout = _lay_out(board, area, painter.font())
    _paint(painter, board, replace(layout, tallest_cell=area.height()), colours)


def _paint(painter: QPainter, board: Scoreboard, layout: _Layout, colours: Theme) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(colours["faint"])
    for column, bars in enumerate(board.columns, 1):
        _write(painter, layout.header_cell(column), bars.heading, layout.font, _BOTTOM)
    for row in range(len(board.names)):
        _paint_row(painter, board, row, layout, colours)
    painter.restore()


def _paint_row(painter: QPainter, board: Scoreboard, row: int, layout: _Layout, colours: Theme) -> None:
    is_chosen = board.is_chosen[row]
    is_total = board.has_total and row == len(board.names) - 1
    text_colour = colours["ink" if is_chosen else "faint"]
    font = layout.font

    whole_row = layout.row(row)
    if is_total:
        painter.fillRect(whole_row, colours["note_fill"])
    painter.fillRect(QRectF(whole_row.left(), whole_row.top(), whole_row.width(), 1), colours["rule"])
    painter.setPen(text_colour)
    _paint_name(painter, board, row, layout, bold(font) if is_chosen else font, colours)
    if layout.remark_heights[row]:
        painter.setPen(colours["faint"])
        _write(painter, layout.remark(row), board.remarks[row], font, _TOP, largest_scale=_REMARK_SCALE)

    for column, bars in enumerate(board.columns, 1):
        cell = layout.cell(row, column)
        bar_box = layout.bar_box(cell)
        label_font = bold(font) if is_total else font
        label_box = QRectF(cell.topLeft(), bar_box.topRight() - QPointF(0, 1))
        painter.setPen(text_colour)
        _write(painter, label_box, _broken_label(bars.labels[row], label_font, cell.width()), label_font, _BOTTOM)
        _paint_bar(painter, bars, row, bar_box, colours, is_chosen)


def _broken_label(label: str, font: QFont, width: float) -> str:
    """A label that is too long for its cell is broken before its range, and not within it."""
    return label.replace(" (", "\n(") if widest(font, label) > width else label


def _paint_name(painter: QPainter, board: Scoreboard, row: int, layout: _Layout, font: QFont, colours: Theme) -> None:
    """The name, and in smaller type beneath it the subtitle."""
    cell = layout.cell(row, 0)
    subtitle = board.subtitle(row)
    if not subtitle:
        _write(painter, cell, board.names[row], font)
        return
    spare_height = cell.height() - _height_of(board.names[row], font, cell.width())
    subtitle_height = _REMARK_SCALE * layout.line_height
    if (wrapped_height := _small_height_of(subtitle, layout.font, cell.width())) <= spare_height:
        subtitle_height = wrapped_height
    name_height = min(_height_of(board.names[row], font, cell.width()), cell.height() - subtitle_height)
    top = cell.center().y() - (name_height + subtitle_height) / 2
    _write(painter, QRectF(cell.left(), top, cell.width(), name_height), board.names[row], font, _BOTTOM)
    painter.setPen(colours["faint"])
    box = QRectF(cell.left(), top + name_height, cell.width(), subtitle_height + 1)
    _write(painter, box, subtitle, layout.font, _TOP, largest_scale=_REMARK_SCALE)


def _write(
    painter: QPainter,
    box: QRectF,
    text: str,
    font: QFont,
    alignment: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignVCenter,
    largest_scale: float = 1,
) -> None:
    """Write wrapped text, shrunk if need be. `alignment` is the vertical one."""
    scale = _scale_to_fit(text, font, box, largest_scale)
    painter.save()
    painter.setFont(font)
    painter.translate(box.topLeft())
    painter.scale(scale, scale)
    flags = _WRAPPED | alignment | Qt.TextFlag.TextDontClip
    painter.drawText(QRectF(0, 0, box.width() / scale, box.height() / scale), flags, text)
    painter.restore()


def _scale_to_fit(text: str, font: QFont, box: QRectF, scale: float) -> float:
    metrics = QFontMetricsF(font)
    while scale > _LEAST_TEXT_SCALE:
        needed = metrics.boundingRect(QRectF(0, 0, box.width() / scale, 0), _WRAPPED, text)
        if needed.height() * scale <= box.height() + 0.5 and needed.width() * scale <= box.width():
            break
        scale -= _SCALE_STEP
    return scale


def _paint_bar(painter: QPainter, bars: Bars, row: int, box: QRectF, colours: Theme, is_chosen: bool) -> None:
    """All the bars of a column share one scale. A loss runs left from zero, and a bar that is not chosen is hollow."""
    ends = [0, *bars.values, *(end for limits in bars.limits for end in limits)]
    span = max(max(ends) - min(ends), 1e-12)  # Never zero, since it is a divisor.

    def x_of(value: float) -> float:
        return box.left() + box.width() * (value - min(ends)) / span

    value = bars.values[row]
    colour = colours[bars.colour if value >= 0 else _LOSS_COLOUR]
    painter.setPen(QPen(colour, _BAR_PEN_WIDTH_PX))
    painter.setBrush(colour if is_chosen else Qt.BrushStyle.NoBrush)
    painter.drawRect(drawable_box(QRectF(QPointF(x_of(0), box.top()), QPointF(x_of(value), box.bottom()))))
    if min(ends) < 0:
        painter.setPen(QPen(colours["ink"], _BAR_PEN_WIDTH_PX))
        painter.drawLine(QPointF(x_of(0), box.top() - 1), QPointF(x_of(0), box.bottom() + _GAP_PX))
    if bars.limits:
        low, high = bars.limits[row]
        if x_of(high) - x_of(low) > 1:
            paint_limits(painter, x_of(low), x_of(high), box.center().y(), colours)


class ScoreboardView(QWidget):
    """Where there is no room for the remarks, every row still shows, and its remark is its tooltip."""

    def __init__(self) -> None:
        super().__init__()
        self.board: Scoreboard | None = None
        self.setMinimumSize(200, 100)

    def show_content(self, board: Scoreboard, *, dragging: bool = False) -> None:
        self.board = board
        rows = zip(board.names, *(bars.labels for bars in board.columns), board.remarks, strict=True)
        self.setAccessibleDescription(". ".join(", ".join(texts) for texts in rows))
        self.update()

    def _layout_of(self, board: Scoreboard) -> _Layout:
        is_wide = self.width() > _LARGE_FONT_WIDTH_LINES * self.fontMetrics().height()
        area = QRectF(self.rect()).adjusted(0, 0, -4, -2)
        font = theme.font(1.15 if is_wide else 0.97)
        layout = _fitted(board, area, font, _LEAST_BOARD_SCALE)
        return _fitted(board, area, font, _LEAST_BOARD_SCALE, has_remarks=False) if layout.is_crowded else layout

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.board:
            return
        layout = self._layout_of(self.board)
        with QPainter(self) as painter:
            _paint(painter, self.board, layout, theme.current())
            if any(self.board.remarks) and not any(layout.remark_heights):
                painter.setPen(theme.current()["faint"])
                hint = f"{self.board.remarks_heading}: point at a row, or enlarge"
                _write(painter, layout.header_cell(0), hint, layout.font, _BOTTOM, largest_scale=_REMARK_SCALE)

    def event(self, event: QEvent) -> bool:
        if not (isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip and self.board):
            return super().event(event)
        layout = self._layout_of(self.board)
        for row, remark in enumerate(self.board.remarks):
            if layout.row(row).contains(QPointF(event.pos())):
                QToolTip.showText(event.globalPos(), tooltip(remark), self)
        return True
