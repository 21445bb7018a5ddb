"""Draws the scene with QPainter: for machines without OpenGL, and for every exported picture."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QBrush, QPainter, QPaintEvent, QPixmap, QPolygonF
from PySide6.QtWidgets import QWidget

from core.base.arrays import Floats
from gui.figures.grid.scene import Part, Scene

_SUBPIXELS = 4
"""How many positions a sprite can take within one pixel, in each direction."""


def _polygon(points: Floats) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points.tolist()])


def paint_scene(painter: QPainter, scene: Scene, stamps: "_Sprites | None" = None) -> None:
    """Paint from back to front. With `stamps`, bars of no height are copied from pixmaps, which is far quicker."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    _paint_backdrop(painter, scene)
    _paint_bars(painter, scene, stamps)
    painter.restore()


def _paint_backdrop(painter: QPainter, scene: Scene) -> None:
    for quads, colour in scene.backdrop():
        painter.setBrush(colour)
        for points in scene.project(quads):
            painter.drawPolygon(_polygon(points))


def _paint_bars(painter: QPainter, scene: Scene, sprites: "_Sprites | None") -> None:
    template = _Template(scene)
    colours = scene.grid.colours.tolist()
    heights = scene.lifts.tolist()
    tops_px = scene.project(scene.feet) + np.outer(scene.lifts, template.pixels_per_height)
    placements = []
    if sprites:
        sprites.prepare(template)
        placements = sprites.placements(tops_px)
    base_transform = painter.transform()
    for bar in scene.order.tolist():
        if sprites and not heights[bar]:
            x, y, subpixel = placements[bar]
            painter.drawPixmap(QPointF(x, y), sprites.pixmap(template, colours[bar], int(subpixel)))
        else:
            painter.translate(*tops_px[bar].tolist())
            template.paint(painter, colours[bar], heights[bar])
            painter.setTransform(base_transform)


class _Template:
    """One bar with its person, in pixels from the middle of its top."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.pixels_per_height = scene.matrix[:, 2]
        """How far a point moves on the screen, in x and y, for each unit of height."""
        self.outlines = [part.points @ scene.matrix.T for part in scene.parts]
        """The vertices of each part, for a bar of no height."""
        self._flat_polygons = [_polygon(outline) for outline in self.outlines]
        self._extrusions = [self._extrusion(part) for part in scene.parts]
        self._brushes = {name: self._brushes_for(name) for name in np.unique(scene.grid.colours).tolist()}

    def _extrusion(self, part: Part) -> Floats | None:
        """How far each vertex moves for each unit of the bar's height, or None if the part keeps its shape.

        The origin is the bar's top, so it is the vertices on the floor that move, and they move down.
        """
        if part.lifted.all():
            return None
        return np.outer(part.lifted - 1, self.pixels_per_height)

    def _brushes_for(self, colour: str) -> list[QBrush]:
        return [QBrush(part.colour(self.scene.colours[colour])) for part in self.scene.parts]

    def paint(self, painter: QPainter, colour: str, height: float) -> None:
        parts = zip(self.outlines, self._flat_polygons, self._extrusions, self._brushes[colour], strict=True)
        for outline, flat_polygon, extrusion, brush in parts:
            painter.setBrush(brush)
            if extrusion is None or not height:
                painter.drawConvexPolygon(flat_polygon)
            else:
                painter.drawConvexPolygon(_polygon(outline + extrusion * height))


class _Sprites:
    """Pixmaps of a bar of no height: for each colour, one at each of 16 subpixel positions, so that rows stay even."""

    def __init__(self, pixel_ratio: float) -> None:
        self.pixel_ratio = pixel_ratio
        self._pixmaps: dict[tuple[str, int], QPixmap] = {}
        self._appearance: object = None
        """The geometry and the theme with which the pixmaps were drawn."""

    def prepare(self, template: _Template) -> None:
        """Measure the template in device pixels, and drop any pixmaps that no longer look like it."""
        vertices = np.concatenate(template.outlines) * self.pixel_ratio
        appearance = (vertices.tobytes(), template.scene.colours)
        if appearance != self._appearance:
            self._appearance = appearance
            self._pixmaps = {}
        # Antialiasing needs a pixel on each side, and the subpixel shift one more at the right and the bottom.
        self._top_left = np.floor(vertices.min(axis=0)) - 1
        self._size = np.ceil(vertices.max(axis=0)) + 2 - self._top_left

    def placements(self, tops_px: Floats) -> list[list[float]]:
        """For each bar, the x and y at which its pixmap goes, and the number of its subpixel position."""
        in_subpixels = np.round(tops_px * self.pixel_ratio * _SUBPIXELS)
        whole_pixels, subpixel_xy = np.divmod(in_subpixels, _SUBPIXELS)
        top_lefts = (whole_pixels + self._top_left) / self.pixel_ratio
        subpixel_numbers = subpixel_xy @ [_SUBPIXELS, 1]
        return np.column_stack([top_lefts, subpixel_numbers]).tolist()

    def pixmap(self, template: _Template, colour: str, subpixel: int) -> QPixmap:
        if (colour, subpixel) not in self._pixmaps:
            self._pixmaps[colour, subpixel] = self._render(template, colour, subpixel)
        return self._pixmaps[colour, subpixel]

    def _render(self, template: _Template, colour: str, subpixel: int) -> QPixmap:
        shift = np.array(divmod(subpixel, _SUBPIXELS)) / _SUBPIXELS
        pixmap = QPixmap(*self._size.astype(int).tolist())
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.translate(*(shift - self._top_left).tolist())
            painter.scale(self.pixel_ratio, self.pixel_ratio)
            template.paint(painter, colour, height=0)
        pixmap.setDevicePixelRatio(self.pixel_ratio)
        return pixmap


class PaintedCanvas(QWidget):
    """The widget that shows a scene where there is no OpenGL."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._scene: Scene | None = None
        self._picture: QPixmap | None = None
        """Kept because hovering repaints the widget far more often than the scene changes."""
        self._sprites = _Sprites(pixel_ratio=1)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def show_scene(self, scene: Scene) -> None:
        self._scene = scene
        self._picture = None
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._scene is None:
            return
        if self._picture is None:
            self._picture = self._picture_of(self._scene)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)

    def _picture_of(self, scene: Scene) -> QPixmap:
        pixel_ratio = self.devicePixelRatioF()
        if self._sprites.pixel_ratio != pixel_ratio:
            self._sprites = _Sprites(pixel_ratio)
        picture = QPixmap(self.size() * pixel_ratio)
        picture.setDevicePixelRatio(pixel_ratio)
        picture.fill(scene.colours["paper"])
        with QPainter(picture) as painter:
            paint_scene(painter, scene, self._sprites)
        return picture
