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
"""The styles that are drawn as separate points."""

_SWATCH_WIDTH_PX = 18
_BOX_SWATCH_HEIGHT_PX = 11
_POINT_SWATCH_RADIUS_PX = 3.3
_LABEL_GAP_PX = 6
_KEY_GAP_PX = 14
_LINE_GAP_PX = 2
_NARROWEST_KEY_PX = 4 * _SWATCH_WIDTH_PX
_LINES_ON_SCREEN = 2
_OPACITY = {"band": 0.2, "area": 0.3, "shape": 0.55}
"""The opacity of each style whose fill is translucent."""


def key_pen(key: Key, colours: Theme, width: float = 2) -> QPen:
    """The pen for a series' line or outline, both in a chart and in its legend."""
    colour = "ink" if key.style == "pins" else key.colour
    pen = QPen(colours[colour], width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if key.style == "dashed":
        pen.setDashPattern([3, 1.5])
    return pen


def key_fill(key: Key, colours: Theme) -> QColor:
    """The colour that fills a series' shapes, both in a chart and in its legend."""
    colour = colours[key.colour]
    if key.style in _OPACITY:
        colour.setAlphaF(_OPACITY[key.style])
    return colours["paper"] if key.style == "rings" else colour


def lay_out(keys: Sequence[Key], font: QFont, width: float, most_lines: int = 0) -> tuple[list[QRectF], float]:
    """Return the box of each key, flowing into lines, and the height of them all.

    If `most_lines` is given, the widest boxes are narrowed until the keys fit, and their labels will be cut short.
    """
    widest_key = width
    while True:
        boxes, height = _flow(keys, font, width, widest_key)
        line_count = len({box.y() for box in boxes})
        fits = not most_lines or line_count <= most_lines
        if fits or widest_key < _NARROWEST_KEY_PX:
            return boxes, height
        widest_key *= 0.9


def _flow(keys: Sequence[Key], font: QFont, width: float, widest_key: float) -> tuple[list[QRectF], float]:
    if not keys:
        return [], 0
    metrics = QFontMetricsF(font)
    line_height = metrics.height() + _LINE_GAP_PX
    boxes = []
    x = 0.0
    y = 0.0
    for key in keys:
        key_width = min(_SWATCH_WIDTH_PX + _LABEL_GAP_PX + metrics.horizontalAdvance(key.label), widest_key)
        if x and x + key_width > width:
            x = 0
            y += line_height
        boxes.append(QRectF(x, y, key_width, line_height))
        x += key_width + _KEY_GAP_PX
    return boxes, y + line_height


def paint_legend(painter: QPainter, keys: Sequence[Key], width: float, colours: Theme, most_lines: int = 0) -> None:
    """Paint at the painter's origin, in its font."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    boxes, _ = lay_out(keys, painter.font(), width, most_lines)
    for key, box in zip(keys, boxes, strict=True):
        _paint_swatch(painter, key, box, colours)
        _paint_label(painter, key, box, colours)


def _paint_swatch(painter: QPainter, key: Key, box: QRectF, colours: Theme) -> None:
    left = box.left()
    middle = box.center().y()
    painter.setPen(QPen(colours["faint"], 0.7))
    painter.setBrush(key_fill(key, colours))
    if key.style in ("bars", "strips", *_OPACITY):
        top = middle - _BOX_SWATCH_HEIGHT_PX / 2
        painter.drawRect(QRectF(left + 4.5, top, _SWATCH_WIDTH_PX - 6, _BOX_SWATCH_HEIGHT_PX))
    elif key.style in POINTS:
        centre = QPointF(left + _SWATCH_WIDTH_PX / 2, middle)
        painter.setPen(key_pen(key, colours, 1.5))
        painter.drawEllipse(centre, _POINT_SWATCH_RADIUS_PX, _POINT_SWATCH_RADIUS_PX)
    else:
        painter.setPen(key_pen(key, colours))
        painter.drawLine(QPointF(left, middle), QPointF(left + _SWATCH_WIDTH_PX, middle))


def _paint_label(painter: QPainter, key: Key, box: QRectF, colours: Theme) -> None:
    # A pixel more on each side keeps a label that just fits from being cut short.
    label_box = box.adjusted(_SWATCH_WIDTH_PX + _LABEL_GAP_PX - 1, 0, 1, 0)
    label = QFontMetricsF(painter.font()).elidedText(key.label, Qt.TextElideMode.ElideRight, label_box.width())
    painter.setPen(colours["ink"])
    painter.drawText(label_box, Qt.AlignmentFlag.AlignVCenter, label)


class Legend(QWidget):
    """The legend on the screen. Its height follows its keys, and its tooltip has their labels in full."""

    def __init__(self) -> None:
        super().__init__()
        self.keys: Sequence[Key] = ()
        self.setFont(theme.font(0.95))
        self.setFixedHeight(0)

    def show_keys(self, keys: Sequence[Key], *, dragging: bool = False) -> None:
        """Show these keys. While a slider is being dragged the legend never shrinks, so the figure holds still."""
        self.keys = keys
        labels = [key.label for key in keys]
        self.setAccessibleName("Legend: " + "; ".join(labels))
        self.setToolTip(tooltip("\n".join(labels)))
        _, needed_height = lay_out(keys, self.font(), self.width(), _LINES_ON_SCREEN)
        height = round(needed_height)
        self.setFixedHeight(max(height, self.height()) if dragging else height)
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.show_keys(self.keys)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_legend(painter, self.keys, self.width(), theme.current(), _LINES_ON_SCREEN)
