"""What is painted over the bars, whichever renderer drew them: the axis, the mean line and the hover note."""

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen, QPolygonF

from gui.figures import text
from gui.figures.figure import Key
from gui.figures.grid.scene import Scene
from gui.figures.legend import key_pen

_TICK_LENGTH_PX = 4
_TICK_LABEL_GAP_PX = 9
_TICK_LABEL_WIDTH_PX = 100
_LEAST_LABEL_SPACING_LINES = 0.85
_AXIS_TITLE_GAP_PX = 10
_TEXT_SLACK_PX = 2
_POINTER_LENGTH_PX = 6
_POINTER_HALF_WIDTH_PX = 3.5

_NOTE_EXTRA_WIDTH_PX = 12
_NOTE_EXTRA_HEIGHT_PX = 6
_NOTE_CORNER_RADIUS_PX = 3
_HOVER_NOTE_OFFSET_PX = (14, -34)
_MEAN_NOTE_GAP_PX = 12
_MEAN_NOTE_ANCHOR_SHARE = 0.55
"""How far along the mean line its note is tied, from the side corner towards the nearest one."""


def mean_key(label: str) -> Key:
    """Return the key of the mean line, for a legend."""
    return Key(label, "orange", "dashed")


def paint_labels(painter: QPainter, scene: Scene, hovered: int | None = None, *, has_mean_note: bool = True) -> None:
    """Paint in the painter's font. `hovered` is the index of the bar under the pointer.

    The note on the mean line can be left out where a legend names that line.
    """
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    _paint_axis(painter, scene)
    _paint_mean_line(painter, scene)
    if has_mean_note:
        _paint_mean_note(painter, scene)
    if scene.is_scattered:
        painter.setPen(scene.colours["faint"])
        top_right = Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignRight
        text.write(painter, scene.area.adjusted(0, 0, -_TEXT_SLACK_PX, 0), scene.grid.scatter_note, top_right)
    if hovered is not None:
        _paint_hover(painter, scene, hovered)


def _paint_hover(painter: QPainter, scene: Scene, bar: int) -> None:
    """Outline the top of a bar, and say what its person gains."""
    foot = scene.feet[bar]
    height = scene.lifts[bar]
    top_face = next(part for part in scene.parts if part.lifted.all())
    painter.setPen(QPen(scene.colours["orange"], 2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawPolygon(QPolygonF([scene.point(foot + vertex, height) for vertex in top_face.points]))
    anchor = scene.point(foot, height)
    _paint_note(painter, scene, scene.grid.hints[bar], anchor, QPointF(*_HOVER_NOTE_OFFSET_PX), "ink")


def _paint_axis(painter: QPainter, scene: Scene) -> None:
    """The axis stands on the floor's leftmost corner."""
    corner = scene.corners[1]
    bottom = scene.point(corner)
    top = scene.point(corner, scene.wall_height)
    mean_point = scene.point(corner, scene.height_of(scene.grid.mean))
    mean_decimals = 1 if scene.grid.mean < 99.95 else 0  # What rounds to 100 or more has no decimal.
    mean_text = f"{scene.grid.mean:.{mean_decimals}f}"
    line_height = QFontMetricsF(painter.font()).height()

    painter.setPen(QPen(scene.colours["faint"], 1))
    painter.drawLine(bottom, top)
    for value, label in scene.ticks:
        tick = scene.point(corner, scene.height_of(value))
        painter.drawLine(tick, tick - QPointF(_TICK_LENGTH_PX, 0))
        if abs(tick.y() - mean_point.y()) > _LEAST_LABEL_SPACING_LINES * line_height:
            _write_tick_label(painter, label, bottom.x(), tick.y(), line_height)
    _paint_mean_pointer(painter, scene, mean_text, mean_point, bottom.x())

    # The mean is in bold, so it is measured with a character to spare.
    labels = [f"{mean_text}.", *(label for _, label in scene.ticks)]
    _paint_axis_title(painter, scene, labels, bottom, top)


def _write_tick_label(painter: QPainter, label: str, axis_x: float, y: float, line_height: float) -> None:
    left = axis_x - (_TICK_LABEL_GAP_PX + _TICK_LABEL_WIDTH_PX)
    box = QRectF(left, y - line_height / 2, _TICK_LABEL_WIDTH_PX, line_height)
    text.write(painter, box, label, text.RIGHT)


def _paint_mean_pointer(painter: QPainter, scene: Scene, label: str, tip: QPointF, axis_x: float) -> None:
    """The mean is a small part of the axis, so it has a pointer and a number of its own there."""
    line_height = QFontMetricsF(painter.font()).height()
    upper_corner = tip - QPointF(_POINTER_LENGTH_PX, _POINTER_HALF_WIDTH_PX)
    lower_corner = tip - QPointF(_POINTER_LENGTH_PX, -_POINTER_HALF_WIDTH_PX)
    painter.save()
    painter.setPen(scene.colours["orange"])
    painter.setBrush(scene.colours["orange"])
    painter.drawPolygon(QPolygonF([tip, upper_corner, lower_corner]))
    painter.setFont(text.bold(painter.font()))
    _write_tick_label(painter, label, axis_x, tip.y(), line_height)
    painter.restore()


def _paint_axis_title(painter: QPainter, scene: Scene, labels: list[str], bottom: QPointF, top: QPointF) -> None:
    """Write the title upwards, to the left of these tick labels. It is centred on the axis if it then stays in view."""
    metrics = QFontMetricsF(painter.font())
    line_height = metrics.height()
    labels_width = _TEXT_SLACK_PX + max(map(metrics.horizontalAdvance, labels))
    half_length = metrics.horizontalAdvance(scene.axis.label) / 2 + _TEXT_SLACK_PX
    centre_x = bottom.x() - labels_width - _AXIS_TITLE_GAP_PX - line_height / 2
    centre_y = max((bottom.y() + top.y()) / 2, scene.area.top() + half_length)
    painter.save()
    painter.setPen(scene.colours["ink"])
    painter.translate(centre_x, centre_y)
    painter.rotate(-90)
    box = QRectF(-half_length, -line_height / 2, 2 * half_length, line_height)
    text.write(painter, box, scene.axis.label, text.CENTRE)
    painter.restore()


def _mean_corners(scene: Scene) -> list[QPointF]:
    """The pixels at which the mean line passes the floor's left, nearest and right corners."""
    height = scene.height_of(scene.grid.mean)
    return [scene.point(corner, height) for corner in scene.corners[1:]]


def _paint_mean_line(painter: QPainter, scene: Scene) -> None:
    """Paint the near half of the mean line. The backdrop has the rest."""
    # A pale halo keeps the dashes clear where they cross bars.
    halo = QPen(scene.colours["paper"], 3)
    dashes = key_pen(mean_key(""), scene.colours)
    for pen in (halo, dashes):
        painter.setPen(pen)
        painter.drawPolyline(QPolygonF(_mean_corners(scene)))


def _paint_mean_note(painter: QPainter, scene: Scene) -> None:
    """The note is tied to the longer of the mean line's two near sides."""
    left, near, right = _mean_corners(scene)
    note = scene.grid.mean_label
    if near.x() - left.x() > right.x() - near.x():
        anchor = left + (near - left) * _MEAN_NOTE_ANCHOR_SHARE
        offset = QPointF(-_note_size(painter, note).width() - _MEAN_NOTE_GAP_PX, _MEAN_NOTE_GAP_PX)
    else:
        anchor = right + (near - right) * _MEAN_NOTE_ANCHOR_SHARE
        offset = QPointF(_MEAN_NOTE_GAP_PX, _MEAN_NOTE_GAP_PX)
    _paint_note(painter, scene, note, anchor, offset, "orange")


def _note_size(painter: QPainter, note: str) -> QSizeF:
    metrics = QFontMetricsF(painter.font())
    return QSizeF(metrics.horizontalAdvance(note) + _NOTE_EXTRA_WIDTH_PX, metrics.height() + _NOTE_EXTRA_HEIGHT_PX)


def _paint_note(painter: QPainter, scene: Scene, note: str, anchor: QPointF, offset: QPointF, edge_colour: str) -> None:
    """Paint boxed text at `offset` from the anchor, but kept inside the view, with a leader line to the anchor."""
    size = _note_size(painter, note)
    room_for_top_left = scene.area.adjusted(1, 1, -1 - size.width(), -1 - size.height())
    box = QRectF(_clamped(anchor + offset, room_for_top_left), size)
    painter.setPen(QPen(scene.colours[edge_colour], 1))
    painter.drawLine(anchor, _clamped(anchor, box))
    painter.setBrush(scene.colours["paper"])
    painter.drawRoundedRect(box, _NOTE_CORNER_RADIUS_PX, _NOTE_CORNER_RADIUS_PX)
    painter.setPen(scene.colours["ink"])
    text.write(painter, box, note, text.CENTRE)


def _clamped(point: QPointF, box: QRectF) -> QPointF:
    """The nearest point within the box. If the box has a negative size, its left and top edges win."""
    x = max(min(point.x(), box.right()), box.left())
    y = max(min(point.y(), box.bottom()), box.top())
    return QPointF(x, y)
