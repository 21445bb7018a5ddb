"""Draws the scene with QPainter: for machines without OpenGL, and for every exported picture."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QBrush, QPainter, QPaintEvent, QPixmap, QPolygonF
from PySide6.QtWidgets import QWidget

from core.base.arrays import Floats
from gui.figures.grid.scene import Scene

_PHASES = 4


def _polygon(points: Floats) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points.tolist()])


def paint_scene(painter: QPainter, scene: Scene, stamps: "_Stamps | None" = None) -> None:
    """With `stamps`, the bars that have not risen are copied from pixels, which is many times quicker."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    for patches, colour in scene.backdrop():
        painter.setBrush(colour)
        for points in scene.project(patches):
            painter.drawPolygon(_polygon(points))
    template, names, lifts = _Template(scene), scene.grid.colours.tolist(), scene.lifts.tolist()
    tops = scene.project(scene.feet) + np.outer(scene.lifts, scene.matrix[:, 2])
    places, spots = painter.transform(), stamps.spots(template, tops) if stamps else []
    for bar in scene.order.tolist():
        if stamps and not lifts[bar]:
            x, y, phase = spots[bar]
            painter.drawPixmap(QPointF(x, y), stamps.of(template, names[bar], int(phase)))
        else:
            painter.translate(*tops[bar].tolist())
            template.paint(painter, names[bar], lifts[bar])
            painter.setTransform(places)
    painter.restore()


class _Template:
    """One bar with its person, about the middle of its top."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.outlines = [part.points @ scene.matrix.T for part in scene.parts]
        self._flat = [_polygon(outline) for outline in self.outlines]
        self._rises = [
            None if part.lifted.all() else np.outer(part.lifted - 1, scene.matrix[:, 2]) for part in scene.parts
        ]
        self._brushes = {
            name: [QBrush(part.colour(scene.colours[name])) for part in scene.parts]
            for name in np.unique(scene.grid.colours).tolist()
        }

    def paint(self, painter: QPainter, colour: str, lift: float) -> None:
        for outline, flat, rise, brush in zip(
            self.outlines, self._flat, self._rises, self._brushes[colour], strict=True
        ):
            painter.setBrush(brush)
            painter.drawConvexPolygon(flat if rise is None or not lift else _polygon(outline + rise * lift))


class _Stamps:
    """A bar that has not risen, as pixels: at each of 16 places within a pixel, so that its rows stay even."""

    def __init__(self, ratio: float) -> None:
        self.ratio = ratio
        self._made: dict[tuple[str, int], QPixmap] = {}
        self._look: object = None

    def spots(self, template: _Template, tops: Floats) -> list[list[float]]:
        """For each bar, where its stamp goes and which place within the pixel it needs."""
        points = np.concatenate(template.outlines) * self.ratio
        if (look := (points.tobytes(), template.scene.colours)) != self._look:
            self._look, self._made = look, {}
        self._corner = np.floor(points.min(axis=0)) - 1
        self._size = np.ceil(points.max(axis=0)) + 2 - self._corner
        pixels, phases = np.divmod(np.round(tops * self.ratio * _PHASES), _PHASES)
        return np.column_stack([(pixels + self._corner) / self.ratio, phases @ [_PHASES, 1]]).tolist()

    def of(self, template: _Template, colour: str, phase: int) -> QPixmap:
        if (colour, phase) not in self._made:
            pixmap = self._made[colour, phase] = QPixmap(*self._size.astype(int).tolist())
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.translate(*(np.array(divmod(phase, _PHASES)) / _PHASES - self._corner).tolist())
                painter.scale(self.ratio, self.ratio)
                template.paint(painter, colour, 0)
            pixmap.setDevicePixelRatio(self.ratio)
        return self._made[colour, phase]


class PaintedCanvas(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._scene: Scene | None = None
        self._picture: QPixmap | None = None
        self._stamps = _Stamps(1)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def show_scene(self, scene: Scene) -> None:
        self._scene, self._picture = scene, None
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._scene is None:
            return
        # Kept, because hovering repaints the widget far more often than the scene changes.
        if self._picture is None:
            self._picture = QPixmap(self.size() * self.devicePixelRatioF())
            self._picture.setDevicePixelRatio(self.devicePixelRatioF())
            self._picture.fill(self._scene.colours["paper"])
            if self._stamps.ratio != self.devicePixelRatioF():
                self._stamps = _Stamps(self.devicePixelRatioF())
            with QPainter(self._picture) as painter:
                paint_scene(painter, self._scene, self._stamps)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
