"""What is painted over the bars, whichever renderer drew them: the axis, the mean line and the hover note."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen, QPolygonF

from gui.figures.figure import Key
from gui.figures.grid.scene import Scene
from gui.figures.legend import key_pen


def paint_labels(painter: QPainter, scene: Scene, hovered: int | None = None) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    _paint_axis(painter, scene)
    _paint_mean(painter, scene)
    if scene.is_scattered:
        painter.setPen(scene.colours["faint"])
        corner = Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignRight
        painter.drawText(scene.area.adjusted(0, 0, -2, 0), corner, "No one knows\nwho gains")
    if hovered is not None:
        foot, lift = scene.feet[hovered], scene.lifts[hovered]
        top = next(part for part in scene.parts if part.lifted.all())
        painter.setPen(QPen(scene.colours["orange"], 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawPolygon(QPolygonF([scene.point(foot + corner, lift) for corner in top.points]))
        _paint_note(painter, scene, scene.grid.hints[hovered], scene.point(foot, lift), QPointF(14, -34), "ink")


def _paint_axis(painter: QPainter, scene: Scene) -> None:
    metrics = QFontMetricsF(painter.font())
    line, corner = metrics.height(), scene.corners[1]
    bottom, top = scene.point(corner), scene.point(corner, scene.wall_height)
    painter.setPen(QPen(scene.colours["faint"], 1))
    painter.drawLine(bottom, top)
    mean, digits = (
        scene.point(corner, scene.height_of(scene.grid.mean)),
        f"{scene.grid.mean:.{int(scene.grid.mean < 99.95)}f}",
    )

    def write(text: str, y: float) -> None:
        place = QRectF(bottom.x() - 109, y - line / 2, 100, line)
        painter.drawText(place, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, text)

    for value, text in scene.ticks:
        tick = scene.point(corner, scene.height_of(value))
        painter.drawLine(tick, tick - QPointF(4, 0))
        if abs(tick.y() - mean.y()) > 0.85 * line:
            write(text, tick.y())
    # The mean is a small part of the axis, so it has a pointer and a number of its own there.
    painter.save()
    painter.setPen(scene.colours["orange"])
    painter.setBrush(scene.colours["orange"])
    painter.drawPolygon(QPolygonF([mean, mean - QPointF(6, 3.5), mean - QPointF(6, -3.5)]))
    bold = painter.font()
    bold.setBold(True)
    painter.setFont(bold)
    write(digits, mean.y())
    painter.restore()
    widest = 2 + max(metrics.horizontalAdvance(text) for text in (f"{digits}.", *(text for _, text in scene.ticks)))
    half = metrics.horizontalAdvance(scene.axis.label) / 2 + 2
    painter.save()
    painter.setPen(scene.colours["ink"])
    painter.translate(bottom.x() - widest - 10 - line / 2, max((bottom.y() + top.y()) / 2, scene.area.top() + half))
    painter.rotate(-90)
    painter.drawText(QRectF(-half, -line / 2, 2 * half, line), Qt.AlignmentFlag.AlignCenter, scene.axis.label)
    painter.restore()


def _paint_mean(painter: QPainter, scene: Scene) -> None:
    left, near, right = (scene.point(corner, scene.height_of(scene.grid.mean)) for corner in scene.corners[1:])
    # A pale edge keeps the dashes clear where they cross bars.
    for pen in (QPen(scene.colours["paper"], 3), key_pen(Key("", "orange", "dashed"), scene.colours)):
        painter.setPen(pen)
        painter.drawPolyline(QPolygonF([left, near, right]))
    width = QFontMetricsF(painter.font()).horizontalAdvance(scene.grid.mean_label) + 12
    if near.x() - left.x() > right.x() - near.x():
        anchor, offset = left + (near - left) * 0.55, QPointF(-width - 12, 12)
    else:
        anchor, offset = right + (near - right) * 0.55, QPointF(12, 12)
    _paint_note(painter, scene, scene.grid.mean_label, anchor, offset, "orange")


def _paint_note(painter: QPainter, scene: Scene, text: str, anchor: QPointF, offset: QPointF, edge: str) -> None:
    """Boxed text, kept inside the view, with a line to what it describes."""
    metrics = QFontMetricsF(painter.font())
    width, height = metrics.horizontalAdvance(text) + 12, metrics.height() + 6
    room, corner = scene.area.adjusted(1, 1, -1 - width, -1 - height), anchor + offset
    box = QRectF(
        max(min(corner.x(), room.right()), room.left()),
        max(min(corner.y(), room.bottom()), room.top()),
        width,
        height,
    )
    painter.setPen(QPen(scene.colours[edge], 1))
    nearest = QPointF(min(max(anchor.x(), box.left()), box.right()), min(max(anchor.y(), box.top()), box.bottom()))
    painter.drawLine(anchor, nearest)
    painter.setBrush(scene.colours["paper"])
    painter.drawRoundedRect(box, 3, 3)
    painter.setPen(scene.colours["ink"])
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
