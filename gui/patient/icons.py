"""Icon arrays, painted the same way on the screen and on paper. Each fate has its own shape, so none needs colour."""

from functools import cache

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPixmap

from core.models.gain.period import Fates
from gui.base.theme import Theme

ALIVE, CARDIOVASCULAR, OTHER = range(3)
"""Their places in Fates."""
ORDER = (CARDIOVASCULAR, OTHER, ALIVE)
"""The deaths that treatment puts off come first, where the two arrays are easiest to compare."""

_COLOURS = {ALIVE: "sky", CARDIOVASCULAR: "ink", OTHER: "grey"}
_ROW_PITCH = (1.1, 1.8)
"""The least and the most, in icons."""
# Rows of these lengths are easy to count in.
_COLUMNS = {100: (10, 20), 1000: (40, 50)}


@cache
def _shape(fate: int) -> QPainterPath:
    """In a square of side 1: a person, a disc or a ring."""
    path, middle = QPainterPath(), QPointF(0.5, 0.5)
    if fate == ALIVE:
        path.addEllipse(QPointF(0.5, 0.22), 0.19, 0.19)
        path.moveTo(0.15, 0.95)
        path.cubicTo(0.12, 0.3, 0.88, 0.3, 0.85, 0.95)
        path.closeSubpath()
    else:
        path.addEllipse(middle, 0.42, 0.42)
    if fate == OTHER:
        path.addEllipse(middle, 0.29, 0.29)
    return path


def paint_icon(painter: QPainter, fate: int, square: QRectF, colours: Theme) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(square.topLeft())
    painter.scale(square.width(), square.height())
    painter.fillPath(_shape(fate), colours[_COLOURS[fate]])
    painter.restore()


def places(people: Fates, room: QSizeF) -> list[tuple[int, QRectF]]:
    """Each person's fate and square, in rows from the top left, as large as the room allows."""
    total = int(sum(people))
    side, columns = max(
        (min(room.width() / columns, room.height() / (total / columns * _ROW_PITCH[0])), columns)
        for columns in _COLUMNS[total]
    )
    pitch = min(room.height() / (total / columns), side * _ROW_PITCH[1])
    fates = (fate for fate in ORDER for _ in range(int(people[fate])))
    return [
        (fate, QRectF(index % columns * side, index // columns * pitch, side, side)) for index, fate in enumerate(fates)
    ]


def stamp(fate: int, side: float, pixel_ratio: float, colours: Theme) -> QPixmap:
    """One icon as pixels, since filling two thousand paths would slow the screen."""
    pixmap = QPixmap((QSizeF(side + 1, side + 1) * pixel_ratio).toSize())
    pixmap.setDevicePixelRatio(pixel_ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        paint_icon(painter, fate, QRectF(0, 0, side, side), colours)
    return pixmap
