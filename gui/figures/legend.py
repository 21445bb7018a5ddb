"""The legend, painted the same way on the screen and in exported pictures."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QWidget

from gui.base import theme
from gui.base.theme import Theme
from gui.base.widgets import tooltip
from gui.figures.figure import Key

POINTS = ("dots", "rings", "pins")

_SWATCH = 18
_BETWEEN = 14
_LINES_ON_SCREEN = 2
_SEE_THROUGH = {"band": 0.2, "area": 0.3, "shape": 0.55}


def key_pen(key: Key, colours: Theme, width: float = 2) -> QPen:
    pen = QPen(colours["ink" if key.style == "pins" else key.colour], width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if key.style == "dashed":
        pen.setDashPattern([3, 1.5])
    return pen


def key_fill(key: Key, colours: Theme) -> QColor:
    colour = colours[key.colour]
    if key.style in _SEE_THROUGH:
        colour.setAlphaF(_SEE_THROUGH[key.style])
    return colours["paper"] if key.style == "rings" else colour


def lay_out(keys: Sequence[Key], font: QFont, width: float, most_lines: int = 0) -> tuple[list[QRectF], float]:
    """Each key's place, flowing into lines, and the height of them all. Long labels are cut to keep to `most_lines`."""
    widest = width
    while True:
        places, height = _flow(keys, font, width, widest)
        if not most_lines or len({place.y() for place in places}) <= most_lines or widest < 4 * _SWATCH:
            return places, height
        widest *= 0.9


def _flow(keys: Sequence[Key], font: QFont, width: float, widest: float) -> tuple[list[QRectF], float]:
    metrics = QFontMetricsF(font)
    line = metrics.height() + 2
    places, x, y = [], 0.0, 0.0
    for key in keys:
        size = min(_SWATCH + 6 + metrics.horizontalAdvance(key.label), widest)
        if x and x + size > width:
            x, y = 0, y + line
        places.append(QRectF(x, y, size, line))
        x += size + _BETWEEN
    return places, y + line if keys else 0


def paint_legend(painter: QPainter, keys: Sequence[Key], width: float, colours: Theme, most_lines: int = 0) -> None:
    """Paint at the painter's origin, in its font."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for key, place in zip(keys, lay_out(keys, painter.font(), width, most_lines)[0], strict=True):
        left, middle = place.left(), place.center().y()
        painter.setPen(QPen(colours["faint"], 0.7))
        painter.setBrush(key_fill(key, colours))
        if key.style in ("bars", "strips", *_SEE_THROUGH):
            painter.drawRect(QRectF(left + 4.5, middle - 5.5, _SWATCH - 6, 11))
        elif key.style in POINTS:
            painter.setPen(key_pen(key, colours, 1.5))
            painter.drawEllipse(QPointF(left + _SWATCH / 2, middle), 3.3, 3.3)
        else:
            painter.setPen(key_pen(key, colours))
            painter.drawLine(QPointF(left, middle), QPointF(left + _SWATCH, middle))
        painter.setPen(colours["ink"])
        words = place.adjusted(_SWATCH + 5, 0, 1, 0)
        label = QFontMetricsF(painter.font()).elidedText(key.label, Qt.TextElideMode.ElideRight, words.width())
        painter.drawText(words, Qt.AlignmentFlag.AlignVCenter, label)


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.keys: Sequence[Key] = ()
        self.setFont(theme.font(0.95))
        self.setFixedHeight(0)

    def show_keys(self, keys: Sequence[Key], *, dragging: bool = False) -> None:
        self.keys = keys
        self.setAccessibleName("Legend: " + "; ".join(key.label for key in keys))
        self.setToolTip(tooltip("\n".join(key.label for key in keys)))
        height = round(lay_out(keys, self.font(), self.width(), _LINES_ON_SCREEN)[1])
        self.setFixedHeight(max(height, self.height()) if dragging else height)
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.show_keys(self.keys)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_legend(painter, self.keys, self.width(), theme.current(), _LINES_ON_SCREEN)
