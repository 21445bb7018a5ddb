"""Draws the scene with OpenGL, as one mesh that is updated in place. Import it only once the probe has passed."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pyqtgraph.opengl as gl
from numpy.typing import NDArray
from OpenGL import GL
from PySide6.QtCore import QRectF, QTimer
from PySide6.QtGui import QMatrix4x4, QOffscreenSurface, QOpenGLContext
from PySide6.QtOpenGL import QOpenGLFramebufferObject, QOpenGLFramebufferObjectFormat
from PySide6.QtWidgets import QWidget

from gui.base import theme
from gui.figures.figure import Axis, BarGrid
from gui.figures.grid.scene import Camera, Scene

_REST_MS = 250
"""The canvas is at rest once no new result has come for this long."""
_ANTIALIASING_SAMPLES = 4
_QUAD_VERTICES = 4
_TEST_PICTURE_PX = 96


class OpenGLCanvas(gl.GLViewWidget):
    """The widget that shows a scene with OpenGL. The scene's projection replaces pyqtgraph's own camera."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._projection = QMatrix4x4()
        self._grid: BarGrid | None = None
        self.is_moving = False
        """True while results come in quick succession. Antialiasing is then off, since it doubles a frame's cost."""
        self._rest_timer = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest_timer.timeout.connect(self._come_to_rest)
        # The triangles come from back to front, so no depth test is needed.
        self._mesh_item = gl.GLMeshItem(computeNormals=False, glOptions={GL.GL_DEPTH_TEST: False, GL.GL_BLEND: False})
        self._mesh_item.setVisible(False)  # An empty mesh cannot be drawn.
        self.addItem(self._mesh_item)

    def show_scene(self, scene: Scene) -> None:
        if self.isValid() and scene.grid is not self._grid:
            self.is_moving = self._rest_timer.isActive()
            self._rest_timer.start()
        self._grid = scene.grid
        mesh = _mesh_of(scene)
        self._mesh_item.setMeshData(vertexes=mesh.positions, faces=mesh.triangles, vertexColors=mesh.colours)
        self._mesh_item.setVisible(True)
        self._projection = _projection_matrix(scene)
        self.setBackgroundColor(scene.colours["paper"])

    def _come_to_rest(self) -> None:
        if self.is_moving:
            self.is_moving = False
            self.update()

    def paintGL(self) -> None:
        if self.is_moving or not QOpenGLFramebufferObject.hasOpenGLFramebufferBlit():
            super().paintGL()
            GL.glFlush()  # Software OpenGL then draws on another core while the charts are painted.
        else:
            self._paint_antialiased()

    def _paint_antialiased(self) -> None:
        """Draw into a multisampled framebuffer, and resolve that into the widget's own."""
        buffer_format = QOpenGLFramebufferObjectFormat()
        buffer_format.setSamples(_ANTIALIASING_SAMPLES)
        multisampled = QOpenGLFramebufferObject(self.size() * self.devicePixelRatioF(), buffer_format)
        multisampled.bind()
        super().paintGL()
        bounds = (0, 0, multisampled.width(), multisampled.height())
        GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, self.defaultFramebufferObject())
        GL.glBlitFramebuffer(*bounds, *bounds, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)
        multisampled.release()

    def projectionMatrix(self, region: object, viewport: object) -> QMatrix4x4:
        return self._projection

    def viewMatrix(self) -> QMatrix4x4:
        return QMatrix4x4()


def _projection_matrix(scene: Scene) -> QMatrix4x4:
    """The matrix from the scene to clip space, by way of pixels. It drops the depth, which nothing tests."""
    to_pixels = np.diag([1.0, 1, 0, 1])
    to_pixels[:2, :3] = scene.matrix
    to_pixels[:2, 3] = scene.origin
    matrix = QMatrix4x4()
    matrix.ortho(scene.area)
    matrix *= QMatrix4x4(*to_pixels.ravel().tolist())
    return matrix


@dataclass(frozen=True)
class _Mesh:
    """The position and RGBA colour of each vertex, and the indices of the three vertices of each triangle."""

    positions: NDArray[np.float32]
    colours: NDArray[np.uint8]
    triangles: NDArray[np.uint32]


def _mesh_of(scene: Scene) -> _Mesh:
    """The backdrop, and then the bars from back to front."""
    backdrop = scene.backdrop()
    all_quads = np.concatenate([quads for quads, _ in backdrop])
    vertex_counts = [_QUAD_VERTICES * len(quads) for quads, _ in backdrop]
    backdrop_colours = np.array([colour.getRgb() for _, colour in backdrop], np.uint8).repeat(vertex_counts, axis=0)
    part_sizes = tuple(len(part.points) for part in scene.parts)
    return _Mesh(
        positions=np.concatenate([all_quads.reshape(-1, 3), _bar_vertices(scene)], dtype=np.float32),
        colours=np.concatenate([backdrop_colours, _bar_vertex_colours(scene, part_sizes)]),
        triangles=_triangles(len(all_quads), part_sizes, len(scene.order)),
    )


def _bar_vertices(scene: Scene) -> NDArray[np.float32]:
    """The position of every vertex of every bar, from back to front.

    A vertex is the template's, plus the bar's foot, plus the bar's height if the vertex moves up with the top. That is
    linear in (1, x, y, z, height), so one matrix product places them all.
    """
    template = np.concatenate([part.points for part in scene.parts])
    lifted = np.concatenate([part.lifted for part in scene.parts])
    per_unit_of_foot = np.tile(np.eye(3), len(template))
    per_unit_of_height = np.outer(lifted, [0, 0, 1]).ravel()
    coefficients = np.vstack([template.ravel(), per_unit_of_foot, per_unit_of_height])
    instances = np.column_stack([np.ones(len(scene.order)), scene.feet, scene.lifts])[scene.order]
    vertices = instances.astype(np.float32) @ coefficients.astype(np.float32)
    return vertices.reshape(-1, 3)


def _bar_vertex_colours(scene: Scene, part_sizes: tuple[int, ...]) -> NDArray[np.uint8]:
    """The colour of each of `_bar_vertices`. `part_sizes` has the number of vertices in each part of the template."""
    names, name_index_of_bar = np.unique(scene.grid.colours, return_inverse=True)
    part_colours = []
    for name in names:
        part_colours.append([part.colour(scene.colours[name]).getRgb() for part in scene.parts])
    template_colours = np.array(part_colours, np.uint8).repeat(part_sizes, axis=1)
    return template_colours[name_index_of_bar[scene.order]].reshape(-1, 4)


@lru_cache(maxsize=4)
def _triangles(quad_count: int, part_sizes: tuple[int, ...], bar_count: int) -> NDArray[np.uint32]:
    """The triangles that cover the backdrop's quadrilaterals, and then the polygons of each bar."""
    backdrop = _triangle_fans((_QUAD_VERTICES,), quad_count)
    bars = _triangle_fans(part_sizes, bar_count) + _QUAD_VERTICES * quad_count
    return np.concatenate([backdrop, bars]).astype(np.uint32)


def _triangle_fans(polygon_sizes: tuple[int, ...], copies: int) -> NDArray[np.intp]:
    """Triangulate copies of a run of convex polygons, whose vertices are numbered one after another from 0."""
    one_copy = []
    first = 0
    for size in polygon_sizes:
        for vertex in range(first + 1, first + size - 1):
            one_copy.append((first, vertex, vertex + 1))
        first += size
    copy_offsets = sum(polygon_sizes) * np.arange(copies)
    return (np.array(one_copy) + copy_offsets[:, None, None]).reshape(-1, 3)


def check_drawing() -> str:
    """Draw one green bar and look for it. Return the driver's name, or raise an error that says what failed."""
    scene = _one_green_bar()
    canvas = OpenGLCanvas()
    canvas.resize(_TEST_PICTURE_PX, _TEST_PICTURE_PX)
    canvas.show_scene(scene)
    image = canvas.grabFramebuffer()
    if image.isNull() or not canvas.isValid():
        raise RuntimeError("this computer offers no OpenGL")
    pixel_ratio = image.width() / _TEST_PICTURE_PX
    middle_of_bar = scene.point(scene.feet[0], scene.lifts[0] / 2) * pixel_ratio
    colour = image.pixelColor(middle_of_bar.toPoint())
    is_green = colour.green() >= colour.red() + 50
    if not is_green:
        raise RuntimeError("a test bar was not drawn correctly")
    canvas.makeCurrent()
    return _current_driver_name()


def _one_green_bar() -> Scene:
    axis = Axis("", 0, 1)
    grid = BarGrid(axis, heights=np.ones(1), colours=np.array(["green"]), hints=[""], mean=0, mean_label="", legend=[])
    area = QRectF(0, 0, _TEST_PICTURE_PX, _TEST_PICTURE_PX)
    return Scene(grid, axis, Camera(), area, theme.LIGHT, line=0)


def driver_name() -> str:
    """The driver's name as `check_drawing` gives it, but without drawing. It is empty if there is no OpenGL."""
    context = QOpenGLContext()
    surface = QOffscreenSurface()
    surface.create()
    if not (context.create() and context.makeCurrent(surface)):
        return ""
    name = _current_driver_name()
    context.doneCurrent()
    return name


def _current_driver_name() -> str:
    """The renderer and the version of the current OpenGL context."""
    renderer = GL.glGetString(GL.GL_RENDERER).decode(errors="replace")
    version = GL.glGetString(GL.GL_VERSION).decode(errors="replace")
    return f"{renderer}, {version}"
