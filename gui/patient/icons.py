"""The array of 100 people, painted the same way on the screen and on paper. Each fate has its own shape and shade."""

from functools import cache

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPen

from core.frame.story import Crowd
from gui.base.theme import Theme

ANYWAY, SPARED, NEVER = range(3)
"""Their places in a Crowd."""
_COLOURS = {ANYWAY: "ink", SPARED: "green", NEVER: "pale"}


@cache
def _person() -> QPainterPath:
    """In a square of side 1."""
    path = QPainterPath()
    path.addEllipse(QPointF(0.5, 0.3), 0.16, 0.16)
    path.moveTo(0.22, 0.86)
    path.cubicTo(0.2, 0.38, 0.8, 0.38, 0.78, 0.86)
    path.closeSubpath()
    return path


def paint_icon(painter: QPainter, fate: int, square: QRectF, colours: Theme) -> None:
    """Those it happens to are cut out of a dark square, those spared stand in a ring, and the rest are pale."""
    colour = colours[_COLOURS[fate]]
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(square.topLeft())
    painter.scale(square.width(), square.height())
    if fate != NEVER:
        painter.setPen(QPen(colour, 0.07) if fate == SPARED else Qt.PenStyle.NoPen)
        painter.setBrush(Qt.BrushStyle.NoBrush if fate == SPARED else colour)
        radius = 0.45 if fate == SPARED else 0.1
        painter.drawRoundedRect(QRectF(0.05, 0.05, 0.9, 0.9), radius, radius)
        painter.translate(0.12, 0.11)
        painter.scale(0.76, 0.76)
    painter.fillPath(_person(), colours["paper"] if fate == ANYWAY else colour)
    painter.restore()


def places(crowd: Crowd, room: QSizeF) -> list[tuple[int, QRectF]]:
    """Each person's fate and square, from the top left, in rows of 10 or 20: whichever lets them be larger."""
    side, columns = max((min(room.width() / n, room.height() / (100 / n)), n) for n in (10, 20))
    fates = (fate for fate, group in enumerate(crowd) for _ in range(group.people))
    return [(fate, QRectF(n % columns * side, n // columns * side, side, side)) for n, fate in enumerate(fates)]
