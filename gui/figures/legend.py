"""The legend, painted the same way on the screen and in exported pictures."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPaintEvent, QPen, QPolygonF, QResizeEvent
from PySide6.QtWidgets import QWidget

from gui.base import theme
from gui.base.theme import Theme
from gui.base.widgets import tooltip
from gui.figures import text
from gui.figures.figure import Key, Symbol

POINTS = ("dots", "rings", "pins")
"""The styles that are drawn as separate points."""
BOXES = ("bars", "strips", "hollow strips")
"""The styles that are drawn as rectangles."""

_SWATCH_WIDTH_PX = 20
_BOX_SWATCH_HEIGHT_PX = 11
_POINT_SWATCH_RADIUS_PX = 3.6
_CAP_HALF_HEIGHT_PX = 3
_LIMITS_WIDTH_PX = 1.3
_LABEL_START_PX = _SWATCH_WIDTH_PX + 4
_KEY_GAP_PX = 12
_LINE_GAP_PX = 2
_NARROWEST_KEY_PX = 4 * _SWATCH_WIDTH_PX
_LINES_ON_SCREEN = 2
_OPACITY = {"band": 0.2, "area": 0.3, "shape": 0.55, "cloud": 0.3}
"""The opacity of each style whose fill is translucent."""
_DASHES: dict[str, list[float]] = {
    "dashed": [3, 1.5],
    "dotted": [1, 1],
    "long dashes": [6, 1.5],
    "dash-dot": [4, 1.2, 1, 1.2],
}
"""The lengths of the strokes and the gaps of each broken line, in widths of its pen."""
_CORNERS = {
    "square": [(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
    "triangle": [(0, -1.3), (1.2, 0.85), (-1.2, 0.85)],
    "diamond": [(0, -1.3), (1.15, 0), (0, 1.3), (-1.15, 0)],
    "wedge": [(0, 1.3), (1.2, -0.85), (-1.2, -0.85)],
}
"""The outline of each symbol that has about the area of a circle of radius 1."""


def key_pen(key: Key, colours: Theme, width: float = 2) -> QPen:
    """The pen for a series' line or outline, both in a chart and in its legend."""
    colour = "ink" if key.style == "pins" else key.colour
    pen = QPen(colours[colour], width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if key.style in _DASHES:
        pen.setDashPattern(_DASHES[key.style])
    return pen


def key_fill(key: Key, colours: Theme) -> QColor:
    """The colour that fills a series' shapes, both in a chart and in its legend."""
    colour = colours[key.colour]
    if key.style in _OPACITY:
        colour.setAlphaF(_OPACITY[key.style])
    return colours["paper"] if key.style in ("rings", "hollow strips") else colour


def paint_symbol(painter: QPainter, symbol: Symbol, centre: QPointF, radius: float) -> None:
    """Paint one point, in the painter's pen and brush."""
    if symbol == "circle":
        painter.drawEllipse(centre, radius, radius)
    else:
        painter.drawPolygon(QPolygonF([centre + QPointF(x, y) * radius for x, y in _CORNERS[symbol]]))


def paint_limits(painter: QPainter, left: float, right: float, y: float, colours: Theme) -> None:
    """Paint an error bar. In the dark theme it is pale, like the bars, so it gets a dark edge."""
    lines = [QLineF(left, y, right, y)]
    lines += [QLineF(x, y - _CAP_HALF_HEIGHT_PX, x, y + _CAP_HALF_HEIGHT_PX) for x in (left, right)]
    if colours["paper"].lightness() < colours["ink"].lightness():
        painter.setPen(QPen(colours["paper"], 2.5 * _LIMITS_WIDTH_PX))
        painter.drawLines(lines)
    painter.setPen(QPen(colours["ink"], _LIMITS_WIDTH_PX))
    painter.drawLines(lines)


def lay_out(keys: Sequence[Key], font: QFont, width: float, most_lines: int = 0) -> tuple[list[QRectF], float]:
    """Return the box of each key, flowing into lines, and the height of them all.

    If `most_lines` is given, the widest boxes are narrowed until the keys fit, and their labels will be cut short.
    Otherwise a label that is wider than a line is wrapped.
    """
    widest_key = width
    while True:
        boxes, height = _flow(keys, font, width, widest_key, may_wrap=not most_lines)
        line_count = len({box.y() for box in boxes})
        fits = not most_lines or line_count <= most_lines
        if fits or widest_key < _NARROWEST_KEY_PX:
            return boxes, height
        widest_key *= 0.9


def _flow(
    keys: Sequence[Key], font: QFont, width: float, widest_key: float, *, may_wrap: bool
) -> tuple[list[QRectF], float]:
    line_height = text.line_height(font)
    boxes = []
    x = 0.0
    y = 0.0
    bottom = 0.0
    for key in keys:
        full_width = _LABEL_START_PX + text.widest(font, key.label)
        key_width = min(full_width, widest_key)
        height = line_height
        if may_wrap and key_width < full_width:
            height = text.wrapped_height(font, key.label, key_width - _LABEL_START_PX)
        if x and x + key_width > width:
            x = 0
            y = bottom
        boxes.append(QRectF(x, y, key_width, height + _LINE_GAP_PX))
        bottom = boxes[-1].bottom()
        x += key_width + _KEY_GAP_PX
    return boxes, bottom


def paint_legend(painter: QPainter, keys: Sequence[Key], width: float, colours: Theme, most_lines: int = 0) -> None:
    """Paint at the painter's origin, in its font."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    boxes, _ = lay_out(keys, painter.font(), width, most_lines)
    for key, box in zip(keys, boxes, strict=True):
        _paint_swatch(painter, key, box, colours)
        label_box = box.adjusted(_LABEL_START_PX, 0, 0, 0)
        painter.setPen(colours["ink"])
        if most_lines:
            metrics = QFontMetricsF(painter.font())
            text.write(
                painter, label_box, metrics.elidedText(key.label, Qt.TextElideMode.ElideRight, label_box.width())
            )
        else:
            text.write_wrapped(painter, label_box, key.label)


def _paint_swatch(painter: QPainter, key: Key, box: QRectF, colours: Theme) -> None:
    left = box.left()
    middle = box.center().y()
    painter.setPen(QPen(colours["faint"], 0.7))
    painter.setBrush(key_fill(key, colours))
    if key.style == "hollow strips":
        painter.setPen(key_pen(key, colours, 1.5))
    if key.style == "limits":
        paint_limits(painter, left + 2, left + _SWATCH_WIDTH_PX - 2, middle, colours)
    elif key.style in (*BOXES, *_OPACITY):
        top = middle - _BOX_SWATCH_HEIGHT_PX / 2
        painter.drawRect(QRectF(left + 4.5, top, _SWATCH_WIDTH_PX - 6, _BOX_SWATCH_HEIGHT_PX))
    elif key.style in POINTS:
        centre = QPointF(left + _SWATCH_WIDTH_PX / 2, middle)
        painter.setPen(key_pen(key, colours, 1.5))
        paint_symbol(painter, key.symbol, centre, _POINT_SWATCH_RADIUS_PX)
    else:
        painter.setPen(key_pen(key, colours))
        painter.drawLine(QPointF(left, middle), QPointF(left + _SWATCH_WIDTH_PX, middle))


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
