"""Draws the scene with QPainter: for machines without OpenGL, and for every exported picture."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QBrush, QPainter, QPaintEvent, QPixmap, QPolygonF
from PySide6.QtWidgets import QWidget

from core.base.arrays import Floats
from gui.figures.grid.scene import Scene


def _polygon(points: Floats) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points.tolist()])


def paint_scene(painter: QPainter, scene: Scene) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    for patches, colour in scene.backdrop():
        painter.setBrush(colour)
        for points in scene.project(patches):
            painter.drawPolygon(_polygon(points))

    names = scene.grid.colours.tolist()
    brushes = {name: [QBrush(part.colour(scene.colours[name])) for part in scene.parts] for name in set(names)}
    outlines = [part.points @ scene.matrix.T for part in scene.parts]
    # Tops and people are the same on every bar, and so are the sides of all the bars that have not risen.
    flat = [_polygon(outline) for outline in outlines]
    rise = scene.matrix[:, 2]
    tops = (scene.project(scene.feet) + np.outer(scene.lifts, rise)).tolist()
    place = painter.transform()
    for bar in scene.order.tolist():
        polygons = flat
        if lift := scene.lifts[bar]:
            polygons = [
                same if part.lifted.all() else _polygon(outline + np.outer(part.lifted - 1, rise * lift))
                for part, outline, same in zip(scene.parts, outlines, flat, strict=True)
            ]
        painter.setTransform(place)
        painter.translate(*tops[bar])
        for polygon, brush in zip(polygons, brushes[names[bar]], strict=True):
            painter.setBrush(brush)
            painter.drawConvexPolygon(polygon)
    painter.restore()


class PaintedCanvas(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._scene: Scene | None = None
        self._picture: QPixmap | None = None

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
            with QPainter(self._picture) as painter:
                paint_scene(painter, self._scene)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
