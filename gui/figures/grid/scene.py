"""The grid as flat polygons in 3D, seen from a camera. Both renderers draw these, from back to front.

One unit is one person's square. x runs along a row, y away from the viewer and z up. The projection is
parallel, so equal gains are equally tall wherever they stand, and every bar is a copy of one template.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from core.base.arrays import Floats
from gui.base.theme import Theme
from gui.figures import scales
from gui.figures.figure import Axis, BarGrid

_HALF_BAR = 0.39
_TILE_DEPTH = 0.1
_BORDER = 0.6
_WALL_HEIGHTS = (12, 30)
_HEAD = [(0.1 * math.cos(turn), 0.34 + 0.1 * math.sin(turn)) for turn in np.arange(7) * math.tau / 7]
_BODY = [(-0.17, -0.05), (0.17, -0.05), (0.16, 0.12), (0.08, 0.2), (-0.08, 0.2), (-0.16, 0.12)]
_PERSON_SIZE = (0.17, 0.44)


@dataclass(frozen=True)
class Camera:
    azimuth: float = 346
    elevation: float = 32
    zoom: float = 1
    pan: tuple[float, float] = (0, 0)
    """How far the picture is moved, as shares of the view's width and height."""
    is_scattered: bool | None = None
    """None leaves the arrangement to the grid."""


@dataclass(frozen=True)
class Part:
    """One polygon of the template that every bar follows."""

    points: Floats
    lifted: Floats
    """1 for each point that rises with the bar, 0 for those on the floor."""
    darkness: float
    is_person: bool = False

    def colour(self, bar: QColor) -> QColor:
        darkness = self.darkness
        if bar.saturation() == 0:  # Pale tiles let the people on them stand out.
            darkness *= 0.8 if self.is_person else 0.5
        return QColor.fromRgbF(*(value * (1 - darkness) for value in (bar.redF(), bar.greenF(), bar.blueF())))


@cache
def _scattered(side: int) -> NDArray[np.intp]:
    """A square for each rank. They are always the same, so that bars hold still while an input moves."""
    return np.random.default_rng(side).permutation(side**2)


class Scene:
    def __init__(self, grid: BarGrid, axis: Axis, camera: Camera, area: QRectF, colours: Theme, line: float) -> None:
        """Fit the grid into `area`, leaving room for labels whose lines are `line` pixels high."""
        self.grid, self.axis, self.area, self.colours = grid, axis, area, colours
        azimuth, elevation = math.radians(camera.azimuth), math.radians(camera.elevation)
        self._right = np.array([math.cos(azimuth), math.sin(azimuth), 0])
        level = np.array([math.sin(azimuth), -math.cos(azimuth), 0])
        self._toward = level * math.cos(elevation) + [0, 0, math.sin(elevation)]
        self._up = np.cross(self._toward, self._right)

        side = math.isqrt(len(grid.heights))
        square = np.array([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]]) * (side / 2 + _BORDER)
        self.corners: Floats = np.roll(square, -int(np.argmin(square @ self._toward)), axis=0)
        """The floor's corners: the farthest, the leftmost, the nearest and the rightmost."""
        self._fit(camera, area.adjusted(3.8 * line, 0.7 * line, -0.5 * line, -0.5 * line))

        self.is_scattered = grid.is_scattered if camera.is_scattered is None else camera.is_scattered
        index = _scattered(side) if self.is_scattered else np.arange(side**2)
        self.feet: Floats = np.column_stack([index % side, side - 1 - index // side, 0 * index]).astype(float)
        self.feet[:, :2] -= (side - 1) / 2
        self.lifts = self.height_of(grid.heights)
        self.order = np.argsort(self.feet @ level, kind="stable")
        self.parts = self._template()

    def _fit(self, camera: Camera, room: QRectF) -> None:
        across, deep = np.ptp(self.corners @ self._right), np.ptp(self.corners @ self._up)
        spare = (room.height() / max(room.width(), 1) * across - deep) / self._up[2]
        self.wall_height = float(np.clip(spare, *_WALL_HEIGHTS))
        tall = deep + self.wall_height * self._up[2]
        self.scale = float(max(min(room.width() / across, room.height() / tall), 0.1) * camera.zoom)
        # A wide view stretches the picture a little rather than leave its sides empty.
        stretch = float(np.clip(room.width() / across * camera.zoom / self.scale, 1, 1.3))
        self.matrix: Floats = np.array([self._right * stretch, -self._up]) * self.scale
        centre = np.array([room.center().x(), room.center().y()]) - [
            self.area.center().x(),
            self.area.center().y(),
        ]
        pan = np.array(camera.pan) * [self.area.width(), self.area.height()]
        self.origin: Floats = (
            [self.area.center().x(), self.area.center().y()]
            + centre * camera.zoom
            + pan
            - self.matrix @ [0, 0, self.wall_height / 2]
        )

    def height_of(self, values: Floats | float) -> Floats:
        return np.asarray(values) / self.axis.high * self.wall_height

    def project(self, points: Floats) -> Floats:
        """Places in the view, in pixels."""
        return points @ self.matrix.T + self.origin

    def point(self, place: Floats, height: Floats | float = 0) -> QPointF:
        return QPointF(*self.project(place + np.array([0, 0, height])))

    @property
    def ticks(self) -> list[tuple[float, str]]:
        return scales.ticks(self.axis, min(self.wall_height * self._up[2] * self.scale / 20, 8))

    def _template(self) -> list[Part]:
        top = self.corners / abs(self.corners[0, 0]) * _HALF_BAR
        parts = []
        for start, end in ((top[1], top[2]), (top[2], top[3])):
            points = np.array([start, end, end, start]) - np.outer([1, 1, 0, 0], [0, 0, _TILE_DEPTH])
            # The light comes from the viewer's right.
            darkness = 0.21 - 0.18 * float((start + end) @ self._right) / (2 * _HALF_BAR)
            parts.append(Part(points, np.array([0, 0, 1, 1.0]), darkness))
        parts.append(Part(top, np.ones(4), 0))
        for outline in (_BODY, _HEAD):
            points = np.array(outline) @ [self._right, self._up]
            parts.append(Part(points, np.ones(len(outline)), 0.55, is_person=True))
        return parts

    def backdrop(self) -> list[tuple[Floats, QColor]]:
        """What lies behind the bars, as quadrilaterals by colour: floor, walls, grid lines and the mean's far half."""
        far, left, _, right = self.corners
        pixel = 1 / (self.scale * self._up[2])

        def bands(end: Floats, along: ArrayLike, heights: ArrayLike) -> Floats:
            """Patches of the wall from the far corner to `end`, between pairs of shares and pairs of heights."""
            shares, levels = np.broadcast_arrays(np.atleast_2d(along), np.atleast_2d(heights))
            return far + shares[:, [0, 1, 1, 0], None] * (end - far) + levels[:, [0, 0, 1, 1], None] * [0, 0, 1]

        shapes = [(self.corners[None] - [0, 0, _TILE_DEPTH], self.colours["floor"])]
        rules = self.height_of(np.array([[value] for value, _ in self.ticks])) + np.array([-0.5, 0.5]) * pixel
        mean = self.height_of(self.grid.mean) + np.array([-1, 1]) * pixel
        for end in (left, right):
            dashes = max(round(float(np.linalg.norm(self.matrix @ (end - far))) / 9), 1)
            shapes += [
                (bands(end, [0, 1], [-_TILE_DEPTH, self.wall_height]), self.colours["wall"]),
                (bands(end, [0, 1], rules), self.colours["rule"]),
                (bands(end, (np.arange(dashes)[:, None] + [0, 0.66]) / dashes, mean), self.colours["orange"]),
            ]
        return shapes

    def bar_at(self, point: QPointF) -> int | None:
        """The nearest bar, or person on it, under this pixel."""
        offsets = np.array([point.x(), point.y()]) - self.project(self.feet)
        rise = self.matrix[1, 2]
        # Where the line of sight meets each bar's floor level, and how far along it the bar begins and ends.
        starts = np.column_stack([offsets @ np.linalg.inv(self.matrix[:, :2]).T, np.zeros(len(offsets))])
        low = np.array([-_HALF_BAR, -_HALF_BAR, -_TILE_DEPTH])
        high = np.column_stack([np.full((len(offsets), 2), _HALF_BAR), self.lifts])
        direction = np.where(abs(self._toward) < 1e-9, 1e-9, self._toward)
        first, second = (low - starts) / direction, (high - starts) / direction
        on_bar = np.minimum(first, second).max(axis=1) <= np.maximum(first, second).min(axis=1)
        above = (self.lifts * rise - offsets[:, 1]) / self.scale
        on_person = (abs(offsets[:, 0]) < _PERSON_SIZE[0] * self.scale) & (above > 0) & (above < _PERSON_SIZE[1])
        hits = self.order[(on_bar | on_person)[self.order]]
        return int(hits[-1]) if len(hits) else None
