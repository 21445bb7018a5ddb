"""Draws the scene with OpenGL, as one mesh that is updated in place. Import it only once the probe has passed."""

import numpy as np
import pyqtgraph.opengl as gl
from numpy.typing import NDArray
from OpenGL import GL
from PySide6.QtCore import QRectF
from PySide6.QtGui import QMatrix4x4, QSurfaceFormat
from PySide6.QtWidgets import QWidget

from gui import theme
from gui.figures.figure import Axis, BarGrid
from gui.figures.grid.scene import Camera, Scene


class OpenGLCanvas(gl.GLViewWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        surface = QSurfaceFormat(self.format())
        surface.setSamples(4)
        self.setFormat(surface)
        self._matrix = QMatrix4x4()
        # The triangles come from back to front, so no depth test is needed.
        self._mesh = gl.GLMeshItem(computeNormals=False, glOptions={GL.GL_DEPTH_TEST: False, GL.GL_BLEND: False})
        self.addItem(self._mesh)

    def show_scene(self, scene: Scene) -> None:
        points, colours, faces = _mesh(scene)
        self._mesh.setMeshData(vertexes=points, faces=faces, vertexColors=colours)
        to_pixels = np.diag([1.0, 1, 0, 1])
        to_pixels[:2, :3], to_pixels[:2, 3] = scene.matrix, scene.origin
        self._matrix = QMatrix4x4()
        self._matrix.ortho(scene.area)
        self._matrix *= QMatrix4x4(*to_pixels.ravel().tolist())
        self.setBackgroundColor(scene.colours["paper"])

    def projectionMatrix(self, region: object, viewport: object) -> QMatrix4x4:
        return self._matrix

    def viewMatrix(self) -> QMatrix4x4:
        return QMatrix4x4()


def _fans(sizes: list[int], copies: int) -> NDArray[np.intp]:
    """Triangles that cover consecutive convex polygons of these sizes, repeated for each copy of them."""
    starts = np.cumsum([0, *sizes])
    fans = [
        (start, start + n, start + n + 1)
        for start, size in zip(starts, sizes, strict=False)
        for n in range(1, size - 1)
    ]
    return (np.array(fans) + starts[-1] * np.arange(copies)[:, None, None]).reshape(-1, 3)


def _mesh(scene: Scene) -> tuple[NDArray[np.float32], NDArray[np.uint8], NDArray[np.intp]]:
    backdrop, parts, order = scene.backdrop(), scene.parts, scene.order
    sizes = [len(part.points) for part in parts]
    bars = scene.feet[order, None] + np.concatenate([part.points for part in parts])
    bars[..., 2] += np.outer(scene.lifts[order], np.concatenate([part.lifted for part in parts]))
    names, kinds = np.unique(scene.grid.colours, return_inverse=True)
    shades = np.array([[part.colour(scene.colours[name]).getRgb() for part in parts] for name in names], np.uint8)
    points = np.concatenate([*(points for points, _ in backdrop), bars.reshape(-1, 3)], dtype=np.float32)
    colours = np.concatenate(
        [
            np.array([colour.getRgb() for _, colour in backdrop], np.uint8).repeat(4, axis=0),
            shades.repeat(sizes, axis=1)[kinds[order]].reshape(-1, 4),
        ]
    )
    return (
        points,
        colours,
        np.concatenate([_fans([4], len(backdrop)), _fans(sizes, len(order)) + 4 * len(backdrop)]),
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
    return ", ".join(GL.glGetString(name).decode(errors="replace") for name in (GL.GL_RENDERER, GL.GL_VERSION))
