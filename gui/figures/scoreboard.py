"""Draws a Scoreboard, the same way on the screen and in exported pictures."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from gui.base import theme
from gui.base.theme import Theme
from gui.figures.figure import Bars, Scoreboard

_NAMES, _REMARKS = 0.21, 0.26
"""Their shares of the width."""
_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextWordWrap


def paint_scoreboard(painter: QPainter, board: Scoreboard, area: QRectF, colours: Theme) -> None:
    """In the painter's font, or smaller where a text needs that."""
    font, line = painter.font(), QFontMetricsF(painter.font()).height()
    bold = QFont(font)
    bold.setBold(True)
    needs = [4 if bars.limits else 3 for bars in board.columns]
    edges = [0, *(_NAMES + (1 - _NAMES - _REMARKS) * sum(needs[:n]) / sum(needs) for n in range(len(needs) + 1)), 1]

    def cell(number: int, top: float, height: float) -> QRectF:
        left, right = (area.left() + area.width() * edge for edge in edges[number : number + 2])
        return QRectF(left + 0.35 * line, top, right - left - 0.8 * line, height)

    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    head = (2.5 if area.width() > 36 * line else 4.4) * line
    painter.setPen(colours["faint"])
    for number, heading in enumerate([*(bars.heading for bars in board.columns), board.remarks_heading], 1):
        _write(painter, cell(number, area.top(), head - 3), heading, font, Qt.AlignmentFlag.AlignBottom)
    height = min((area.height() - head) / len(board.names), 6.5 * line)
    for index, (name, is_chosen) in enumerate(zip(board.names, board.is_chosen, strict=True)):
        top, is_total = area.top() + head + index * height, board.has_total and index == len(board.names) - 1
        if is_total:
            painter.fillRect(QRectF(area.left(), top, area.width(), height), colours["note_fill"])
        painter.fillRect(QRectF(area.left(), top, area.width(), 1), colours["rule"])
        painter.setPen(colours["ink" if is_chosen else "faint"])
        _write(painter, cell(0, top, height), name + "\n(not chosen)" * (not is_chosen), bold if is_chosen else font)
        _write(painter, cell(len(board.columns) + 1, top, height), board.remarks[index], font)
        for number, bars in enumerate(board.columns, 1):
            room = cell(number, top, height)
            thickness = min(0.27 * height, 1.3 * line)
            bar = QRectF(room.left(), room.center().y() + (1.2 * line - thickness) / 2, room.width(), thickness)
            painter.setPen(colours["ink" if is_chosen else "faint"])
            label = QRectF(room.topLeft(), bar.topRight() - QPointF(0, 1))
            _write(painter, label, bars.labels[index], bold if is_total else font, Qt.AlignmentFlag.AlignBottom)
            _paint_bar(painter, bars, index, bar, colours, is_chosen)
    painter.setFont(font)


def _write(
    painter: QPainter, box: QRectF, text: str, font: QFont, upright: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignVCenter
) -> None:
    metrics, scale = QFontMetricsF(font), 1.0
    while scale > 0.7:
        needed = metrics.boundingRect(QRectF(0, 0, box.width() / scale, 0), _WRAPPED, text)
        if needed.height() * scale <= box.height() and needed.width() * scale <= box.width():
            break
        scale -= 0.05
    painter.save()
    painter.setFont(font)
    painter.translate(box.topLeft())
    painter.scale(scale, scale)
    painter.drawText(QRectF(0, 0, box.width() / scale, box.height() / scale), _WRAPPED | upright, text)
    painter.restore()


def _paint_bar(painter: QPainter, bars: Bars, index: int, room: QRectF, colours: Theme, is_chosen: bool) -> None:
    """A bar that is not chosen is hollow. All of a column's share one scale, from zero."""
    most = max(*bars.values, *(high for _, high in bars.limits), 1e-12)

    def x(value: float) -> float:
        return room.left() + room.width() * max(value, 0) / most

    painter.setPen(QPen(colours[bars.colour], 1.2))
    painter.setBrush(colours[bars.colour] if is_chosen else Qt.BrushStyle.NoBrush)
    painter.drawRect(QRectF(room.left(), room.top(), x(bars.values[index]) - room.left(), room.height()))
    if bars.limits and (ends := [x(end) for end in bars.limits[index]])[1] - ends[0] > 1:
        middle, tick = room.center().y(), room.height() / 4
        painter.setPen(QPen(colours["ink"], 1.2))
        painter.drawLine(QPointF(ends[0], middle), QPointF(ends[1], middle))
        for end in ends:
            painter.drawLine(QPointF(end, middle - tick), QPointF(end, middle + tick))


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
        if self.board:
            with QPainter(self) as painter:
                painter.setFont(theme.font(1.2 if self.width() > 60 * self.fontMetrics().height() else 0.97))
                paint_scoreboard(painter, self.board, QRectF(self.rect()).adjusted(0, 0, -4, -2), theme.current())
