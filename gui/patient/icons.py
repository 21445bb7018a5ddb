"""The array of 100 people, painted the same way on the screen and on paper. Each fate has its own shape and shade."""

from functools import cache

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPen

from core.frame.crowd import Crowd
from gui.base.theme import Theme

ANYWAY, SPARED, NEVER, EXTRA = range(4)
"""The first three are places in a Crowd. EXTRA takes the place of SPARED where the choice raises the risk."""
_COLOURS = {ANYWAY: "ink", SPARED: "green", NEVER: "pale", EXTRA: "orange"}
_PEOPLE = 100


@cache
def _person() -> QPainterPath:
    """In a square of side 1."""
    path = QPainterPath()
    path.addEllipse(QPointF(0.5, 0.3), 0.16, 0.16)
    path.moveTo(0.22, 0.86)
    path.cubicTo(0.2, 0.38, 0.8, 0.38, 0.78, 0.86)
    path.closeSubpath()
    return path


def fates(has_extra_cases: bool) -> tuple[int, int, int]:
    """The fate of each of a crowd's three groups."""
    return ANYWAY, EXTRA if has_extra_cases else SPARED, NEVER


def paint_icon(painter: QPainter, fate: int, square: QRectF, colours: Theme) -> None:
    """Paint one person.

    Those to whom it happens are cut out of a dark square, and the extra ones out of an orange disc. Those who are
    spared stand in a ring, and the rest are pale.
    """
    colour = colours[_COLOURS[fate]]
    is_cut_out = fate in (ANYWAY, EXTRA)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(square.topLeft())
    painter.scale(square.width(), square.height())
    if fate != NEVER:
        painter.setPen(Qt.PenStyle.NoPen if is_cut_out else QPen(colour, 0.07))
        painter.setBrush(colour if is_cut_out else Qt.BrushStyle.NoBrush)
        radius = 0.1 if fate == ANYWAY else 0.45
        painter.drawRoundedRect(QRectF(0.05, 0.05, 0.9, 0.9), radius, radius)
        painter.translate(0.12, 0.11)
        painter.scale(0.76, 0.76)
    painter.fillPath(_person(), colours["paper"] if is_cut_out else colour)
    painter.restore()


def places(crowd: Crowd, room: QSizeF, *, has_extra_cases: bool = False) -> list[tuple[int, QRectF]]:
    """Each person's fate and square, from the top left, in rows of 10 or 20: whichever lets them be larger."""

    def side_with(columns: int) -> float:
        return min(room.width() / columns, room.height() * columns / _PEOPLE)

    columns = max((20, 10), key=side_with)
    side = side_with(columns)
    found: list[tuple[int, QRectF]] = []
    for fate, group in zip(fates(has_extra_cases), crowd, strict=True):
        for _ in range(group.people):
            line, place = divmod(len(found), columns)
            found.append((fate, QRectF(place * side, line * side, side, side)))
    return found
