"""The grid as flat polygons in 3D, seen from a camera. Both renderers draw these, from back to front.

One unit is one person's square. x runs along a row, y away from the viewer and z up. The projection is
orthographic, so equal gains are equally tall wherever they stand, and every bar is a copy of one template.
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

# Lengths in the scene's units.
_BAR_HALF_WIDTH = 0.39
_TILE_THICKNESS = 0.1
"""Every bar starts this far below zero, so that a person who gains nothing still stands on a tile."""
_FLOOR_BORDER = 0.6
_LOWEST_WALL = 12
_HIGHEST_WALL = 30
_PERSON_HALF_WIDTH = 0.17
_PERSON_HEIGHT = 0.44

# A person is a billboard: two flat outlines that always face the camera. Each point is (right, up).
_HEAD = [(0.1 * math.cos(angle), 0.34 + 0.1 * math.sin(angle)) for angle in np.arange(7) * math.tau / 7]
_BODY = [(-0.17, -0.05), (0.17, -0.05), (0.16, 0.12), (0.08, 0.2), (-0.08, 0.2), (-0.16, 0.12)]

_SIDE_DARKNESS = 0.21
_SIDE_LIGHTING = 0.18
"""How much less dark a side is when its normal points straight at the light, which is on the viewer's right."""
_PERSON_DARKNESS = 0.55

_LEAST_SCALE = 0.1
_MOST_STRETCH = 1.3
_LEAST_TICK_SPACING_PX = 20
_MOST_TICK_GAPS = 8
_DASH_PERIOD_PX = 9
_DASH_SHARE = 0.66
"""The share of each period of a dashed line that is drawn."""


@dataclass(frozen=True)
class Camera:
    """How the user is looking at the grid. The angles are in degrees."""

    azimuth: float = 346
    """The angle about the vertical axis. At 0 the camera faces the front row."""
    elevation: float = 32
    """The angle above the floor."""
    zoom: float = 1
    pan: tuple[float, float] = (0, 0)
    """How far the picture is moved, as shares of the view's width and height."""
    is_scattered: bool | None = None
    """Whether the people stand at random. None leaves the arrangement to the grid."""


@dataclass(frozen=True)
class Part:
    """One polygon of the template that every bar follows."""

    points: Floats
    """Its vertices, for a bar of no height that stands at the origin."""
    lifted: Floats
    """1 for each vertex that moves up with the top of the bar, 0 for those on the floor."""
    darkness: float
    """From 0 for the bar's own colour to 1 for black."""
    is_person: bool = False

    def colour(self, bar: QColor) -> QColor:
        """The shade of this polygon on a bar of the given colour."""
        darkness = self.darkness
        if bar.saturation() == 0:  # Pale tiles let the people on them stand out.
            darkness *= 0.8 if self.is_person else 0.5
        brightness = 1 - darkness
        return QColor.fromRgbF(bar.redF() * brightness, bar.greenF() * brightness, bar.blueF() * brightness)


@dataclass(frozen=True)
class _ViewBasis:
    """The camera's axes, as unit vectors in the scene."""

    right: Floats
    up: Floats
    to_camera: Floats
    to_camera_on_floor: Floats
    """The direction of the camera with its elevation left out."""

    @property
    def foreshortening(self) -> float:
        """How tall a unit of height looks, which is the cosine of the elevation."""
        return self.up[2]


@dataclass(frozen=True)
class _Fit:
    """The size at which the grid fills its viewport."""

    wall_height: float
    scale: float
    """Pixels to a unit of the scene."""
    stretch: float
    """A further horizontal scale. A wide view stretches the picture a little rather than leave its sides empty."""


def _view_basis(camera: Camera) -> _ViewBasis:
    azimuth = math.radians(camera.azimuth)
    elevation = math.radians(camera.elevation)
    right = np.array([math.cos(azimuth), math.sin(azimuth), 0])
    to_camera_on_floor = np.array([math.sin(azimuth), -math.cos(azimuth), 0])
    to_camera = to_camera_on_floor * math.cos(elevation) + [0, 0, math.sin(elevation)]
    return _ViewBasis(right, np.cross(to_camera, right), to_camera, to_camera_on_floor)


def _floor_corners(side: int, basis: _ViewBasis) -> Floats:
    """The corners of a floor for `side` by `side` people, anticlockwise from the farthest."""
    half_width = side / 2 + _FLOOR_BORDER
    corners = np.array([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]]) * half_width
    farthest = int(np.argmin(corners @ basis.to_camera))
    return np.roll(corners, -farthest, axis=0)


def _fit(corners: Floats, basis: _ViewBasis, viewport: QRectF, zoom: float) -> _Fit:
    """Give the walls whatever height the floor leaves free, within limits, and then scale the whole to fit."""
    floor_width = np.ptp(corners @ basis.right)
    floor_height = np.ptp(corners @ basis.up)
    viewport_height = viewport.height() / max(viewport.width(), 1) * floor_width
    free_height = (viewport_height - floor_height) / basis.foreshortening
    wall_height = float(np.clip(free_height, _LOWEST_WALL, _HIGHEST_WALL))

    whole_height = floor_height + wall_height * basis.foreshortening
    scale_for_width = viewport.width() / floor_width
    scale_for_height = viewport.height() / whole_height
    scale = float(max(min(scale_for_width, scale_for_height), _LEAST_SCALE) * zoom)
    stretch = float(np.clip(scale_for_width * zoom / scale, 1, _MOST_STRETCH))
    return _Fit(wall_height, scale, stretch)


def _target_pixel(camera: Camera, area: QRectF, viewport: QRectF) -> Floats:
    """The pixel at which the middle of the grid is drawn."""
    area_centre = np.array([area.center().x(), area.center().y()])
    viewport_centre = np.array([viewport.center().x(), viewport.center().y()])
    pan = np.array(camera.pan) * [area.width(), area.height()]
    return area_centre + (viewport_centre - area_centre) * camera.zoom + pan


@cache
def _scattered_squares(side: int) -> NDArray[np.intp]:
    """A square for each rank. They are always the same, so that bars hold still while an input moves."""
    return np.random.default_rng(side).permutation(side**2)


def _bar_positions(side: int, is_scattered: bool) -> Floats:
    """The middle of each bar's square. The squares are numbered row by row, from the back."""
    squares = _scattered_squares(side) if is_scattered else np.arange(side**2)
    row, column = np.divmod(squares, side)
    middle = (side - 1) / 2
    return np.column_stack([column - middle, middle - row, np.zeros(len(squares))])


def _bar_template(corners: Floats, basis: _ViewBasis) -> list[Part]:
    """The polygons of one bar in drawing order: the two sides that face the camera, the top, and the person."""
    top = corners / abs(corners[0, 0]) * _BAR_HALF_WIDTH
    _, left, near, right = top
    parts = [_side_face(left, near, basis), _side_face(near, right, basis), Part(top, np.ones(4), darkness=0)]
    for outline in (_BODY, _HEAD):
        points = np.array(outline) @ [basis.right, basis.up]
        parts.append(Part(points, np.ones(len(outline)), _PERSON_DARKNESS, is_person=True))
    return parts


def _side_face(start: Floats, end: Floats, basis: _ViewBasis) -> Part:
    """The side of a bar that hangs from one edge of its top."""
    down = np.array([0, 0, _TILE_THICKNESS])
    points = np.array([start - down, end - down, end, start])
    normal = start + end  # The top is a square about the origin, so this points outwards.
    normal_length = 2 * _BAR_HALF_WIDTH
    darkness = _SIDE_DARKNESS - _SIDE_LIGHTING * float(normal @ basis.right) / normal_length
    return Part(points, np.array([0, 0, 1, 1.0]), darkness)


class Scene:
    """The geometry of one frame: where every bar stands, and how the scene is projected to pixels."""

    def __init__(self, grid: BarGrid, axis: Axis, camera: Camera, area: QRectF, colours: Theme, line: float) -> None:
        """Fit the grid into `area`, leaving room for labels whose lines are `line` pixels high."""
        self.grid = grid
        self.axis = axis
        self.area = area
        self.colours = colours
        self._basis = _view_basis(camera)
        side = math.isqrt(len(grid.heights))
        self.corners = _floor_corners(side, self._basis)
        """The floor's corners: the farthest, the leftmost, the nearest and the rightmost."""

        viewport = area.adjusted(3.8 * line, 0.7 * line, -0.5 * line, -0.5 * line)  # The axis is on the left.
        fit = _fit(self.corners, self._basis, viewport, camera.zoom)
        self.wall_height = fit.wall_height
        """The height that stands for the top of the axis."""
        self.scale = fit.scale
        """Pixels to a unit of the scene."""
        self.matrix: Floats = np.array([self._basis.right * fit.stretch, -self._basis.up]) * fit.scale
        """The 2 × 3 projection from the scene to pixels, whose y runs downwards."""
        self.origin: Floats = _target_pixel(camera, area, viewport) - self.matrix @ [0, 0, fit.wall_height / 2]
        """The pixel of the middle of the floor."""

        self.is_scattered = grid.is_scattered if camera.is_scattered is None else camera.is_scattered
        self.feet = _bar_positions(side, self.is_scattered)
        """The position of each bar on the floor."""
        self.lifts = self.height_of(grid.heights)
        """The height of each bar."""
        self.order = np.argsort(self.feet @ self._basis.to_camera_on_floor, kind="stable")
        """The indices of the bars, sorted by depth from back to front."""
        self.parts = _bar_template(self.corners, self._basis)

    def height_of(self, values: Floats | float) -> Floats:
        """The heights in the scene that stand for these values on the axis."""
        return np.asarray(values) / self.axis.high * self.wall_height

    def project(self, points: Floats) -> Floats:
        """The pixel of each of these points of the scene."""
        return points @ self.matrix.T + self.origin

    def point(self, place: Floats, height: Floats | float = 0) -> QPointF:
        """The pixel of the point that is `height` above `place`."""
        return QPointF(*self.project(place + np.array([0, 0, height])))

    @property
    def ticks(self) -> list[tuple[float, str]]:
        """The values and labels of as many ticks as the axis has room for."""
        axis_length_px = self.wall_height * self._basis.foreshortening * self.scale
        return scales.ticks(self.axis, min(axis_length_px / _LEAST_TICK_SPACING_PX, _MOST_TICK_GAPS))

    def backdrop(self) -> list[tuple[Floats, QColor]]:
        """What lies behind the bars, as quadrilaterals by colour: floor, walls, grid lines and the mean's far half."""
        far, left, _, right = self.corners
        pixel_height = 1 / (self.scale * self._basis.foreshortening)
        tick_heights = self.height_of(np.array([[value] for value, _ in self.ticks]))
        grid_lines = tick_heights + np.array([-0.5, 0.5]) * pixel_height
        mean_line = self.height_of(self.grid.mean) + np.array([-1, 1]) * pixel_height
        whole_length = [0, 1]
        whole_height = [-_TILE_THICKNESS, self.wall_height]

        floor = self.corners[None] - [0, 0, _TILE_THICKNESS]
        shapes = [(floor, self.colours["floor"])]
        for end in (left, right):
            dashes = _dashes(float(np.linalg.norm(self.matrix @ (end - far))))
            shapes += [
                (_wall_quads(far, end, whole_length, whole_height), self.colours["wall"]),
                (_wall_quads(far, end, whole_length, grid_lines), self.colours["rule"]),
                (_wall_quads(far, end, dashes, mean_line), self.colours["orange"]),
            ]
        return shapes

    def bar_at(self, point: QPointF) -> int | None:
        """The index of the nearest bar that covers this pixel, or whose person does. None if there is none."""
        offsets_px = np.array([point.x(), point.y()]) - self.project(self.feet)
        is_hit = self._hits_bar(offsets_px) | self._hits_person(offsets_px)
        hits_back_to_front = self.order[is_hit[self.order]]
        return int(hits_back_to_front[-1]) if len(hits_back_to_front) else None

    def _hits_bar(self, offsets_px: Floats) -> NDArray[np.bool_]:
        """For each bar, whether the view ray passes through its box. `offsets_px` leads from its foot to the pixel.

        This is the slab test: the ray must be between the box's two faces on all three axes at once.
        """
        count = len(offsets_px)
        # Each ray starts where it meets the floor, and is measured from its bar's foot.
        floor_xy = offsets_px @ np.linalg.inv(self.matrix[:, :2]).T
        ray_origins = np.column_stack([floor_xy, np.zeros(count)])
        to_camera = self._basis.to_camera
        ray_direction = np.where(abs(to_camera) < 1e-9, 1e-9, to_camera)  # Never zero, since it is a divisor.

        box_min = np.array([-_BAR_HALF_WIDTH, -_BAR_HALF_WIDTH, -_TILE_THICKNESS])
        box_max = np.column_stack([np.full((count, 2), _BAR_HALF_WIDTH), self.lifts])
        distance_to_min = (box_min - ray_origins) / ray_direction
        distance_to_max = (box_max - ray_origins) / ray_direction
        entry_distance = np.minimum(distance_to_min, distance_to_max).max(axis=1)
        exit_distance = np.maximum(distance_to_min, distance_to_max).min(axis=1)
        return entry_distance <= exit_distance

    def _hits_person(self, offsets_px: Floats) -> NDArray[np.bool_]:
        """For each bar, whether the pixel is within the bounding box of the person on top."""
        screen_y_per_height = self.matrix[1, 2]
        above_top = (self.lifts * screen_y_per_height - offsets_px[:, 1]) / self.scale
        is_within_width = abs(offsets_px[:, 0]) < _PERSON_HALF_WIDTH * self.scale
        return is_within_width & (above_top > 0) & (above_top < _PERSON_HEIGHT)


def _dashes(length_px: float) -> Floats:
    """The start and end of each dash of a line, as shares of its length."""
    count = max(round(length_px / _DASH_PERIOD_PX), 1)
    return (np.arange(count)[:, None] + [0, _DASH_SHARE]) / count


def _wall_quads(start: Floats, end: Floats, shares: ArrayLike, heights: ArrayLike) -> Floats:
    """Rectangles on the wall that runs from `start` to `end`, as an array of shape (rectangles, 4, 3).

    Each lies between a pair of `shares` of the wall's length and a pair of `heights`. A single pair serves for all.
    """
    share_pairs, height_pairs = np.broadcast_arrays(np.atleast_2d(shares), np.atleast_2d(heights))
    vertex_shares = share_pairs[:, [0, 1, 1, 0], None]
    vertex_heights = height_pairs[:, [0, 0, 1, 1], None]
    return start + vertex_shares * (end - start) + vertex_heights * [0, 0, 1]
