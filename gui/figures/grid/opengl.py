"""Draws the scene with OpenGL, as one mesh that is updated in place. Import it only once the probe has passed."""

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


class OpenGLCanvas(gl.GLViewWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._matrix = QMatrix4x4()
        self._grid: BarGrid | None = None
        self.is_moving = False
        """While results follow hard on one another. Edges are then rough, since smoothing doubles a frame's cost."""
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._come_to_rest)
        # The triangles come from back to front, so no depth test is needed.
        self._mesh = gl.GLMeshItem(computeNormals=False, glOptions={GL.GL_DEPTH_TEST: False, GL.GL_BLEND: False})
        self._mesh.setVisible(False)  # An empty mesh cannot be drawn.
        self.addItem(self._mesh)

    def show_scene(self, scene: Scene) -> None:
        if self.isValid() and scene.grid is not self._grid:
            self.is_moving = self._rest.isActive()
            self._rest.start()
        self._grid = scene.grid
        points, colours, faces = _mesh(scene)
        self._mesh.setMeshData(vertexes=points, faces=faces, vertexColors=colours)
        self._mesh.setVisible(True)
        to_pixels = np.diag([1.0, 1, 0, 1])
        to_pixels[:2, :3], to_pixels[:2, 3] = scene.matrix, scene.origin
        self._matrix = QMatrix4x4()
        self._matrix.ortho(scene.area)
        self._matrix *= QMatrix4x4(*to_pixels.ravel().tolist())
        self.setBackgroundColor(scene.colours["paper"])

    def _come_to_rest(self) -> None:
        if self.is_moving:
            self.is_moving = False
            self.update()

    def paintGL(self) -> None:
        if self.is_moving or not QOpenGLFramebufferObject.hasOpenGLFramebufferBlit():
            super().paintGL()
            GL.glFlush()  # Software OpenGL then draws on another core while the charts are painted.
            return
        kind = QOpenGLFramebufferObjectFormat()
        kind.setSamples(4)
        smooth = QOpenGLFramebufferObject(self.size() * self.devicePixelRatioF(), kind)
        smooth.bind()
        super().paintGL()
        whole = (0, 0, smooth.width(), smooth.height())
        GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, self.defaultFramebufferObject())
        GL.glBlitFramebuffer(*whole, *whole, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)
        smooth.release()

    def projectionMatrix(self, region: object, viewport: object) -> QMatrix4x4:
        return self._matrix

    def viewMatrix(self) -> QMatrix4x4:
        return QMatrix4x4()


@lru_cache(maxsize=4)
def _triangles(patches: int, sizes: tuple[int, ...], bars: int) -> NDArray[np.uint32]:
    """Fans that cover the backdrop's patches, then each bar's convex polygons, whose sizes are given."""

    def fans(sizes: tuple[int, ...], copies: int) -> NDArray[np.intp]:
        starts = np.cumsum([0, *sizes])
        one = [
            (starts[i], starts[i] + n, starts[i] + n + 1) for i, size in enumerate(sizes) for n in range(1, size - 1)
        ]
        return (np.array(one) + starts[-1] * np.arange(copies)[:, None, None]).reshape(-1, 3)

    return np.concatenate([fans((4,), patches), fans(sizes, bars) + 4 * patches]).astype(np.uint32)


def _mesh(scene: Scene) -> tuple[NDArray[np.float32], NDArray[np.uint8], NDArray[np.uint32]]:
    backdrop, parts, order = scene.backdrop(), scene.parts, scene.order
    patches = np.concatenate([patches for patches, _ in backdrop])
    patch_colours = np.array([colour.getRgb() for _, colour in backdrop], np.uint8)
    patch_colours = patch_colours.repeat([4 * len(patches) for patches, _ in backdrop], axis=0)

    sizes = tuple(len(part.points) for part in parts)
    # One product places every corner of every bar: the template, plus its foot, plus its lift where that applies.
    template, lifted = np.concatenate([part.points for part in parts]), np.concatenate([part.lifted for part in parts])
    moves = np.vstack([template.ravel(), np.tile(np.eye(3), len(template)), np.outer(lifted, [0, 0, 1]).ravel()])
    places = np.column_stack([np.ones(len(order)), scene.feet, scene.lifts])[order]
    bars = places.astype(np.float32) @ moves.astype(np.float32)
    names, kinds = np.unique(scene.grid.colours, return_inverse=True)
    shades = np.array([[part.colour(scene.colours[name]).getRgb() for part in parts] for name in names], np.uint8)
    return (
        np.concatenate([patches.reshape(-1, 3), bars.reshape(-1, 3)], dtype=np.float32),
        np.concatenate([patch_colours, shades.repeat(sizes, axis=1)[kinds[order]].reshape(-1, 4)]),
        _triangles(len(patches), sizes, len(order)),
    )


def check_drawing() -> str:
    """Draw one green bar and look for it. Return the driver's name, or raise an error that says what failed."""
    size, axis = 96, Axis("", 0, 1)
    grid = BarGrid(axis, np.ones(1), np.array(["green"]), [""], 0, "", [])
    scene = Scene(grid, axis, Camera(), QRectF(0, 0, size, size), theme.LIGHT, 0)
    canvas = OpenGLCanvas()
    canvas.resize(size, size)
    canvas.show_scene(scene)
    image = canvas.grabFramebuffer()
    if image.isNull() or not canvas.isValid():
        raise RuntimeError("this computer offers no OpenGL")
    middle = scene.point(scene.feet[0], scene.lifts[0] / 2) * (image.width() / size)
    pixel = image.pixelColor(middle.toPoint())
    if pixel.green() < pixel.red() + 50:
        raise RuntimeError("a test bar was not drawn correctly")
    canvas.makeCurrent()
    return _name_of_current()


def driver_name() -> str:
    """As `check_drawing` gives it, or empty if there is no OpenGL."""
    context, surface = QOpenGLContext(), QOffscreenSurface()
    surface.create()
    if not (context.create() and context.makeCurrent(surface)):
        return ""
    name = _name_of_current()
    context.doneCurrent()
    return name


def _name_of_current() -> str:
    return ", ".join(GL.glGetString(name).decode(errors="replace") for name in (GL.GL_RENDERER, GL.GL_VERSION))
