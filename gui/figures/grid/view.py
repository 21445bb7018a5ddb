"""The grid on the screen: rotating, zooming and hovering, over either renderer."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from gui.base import theme
from gui.figures import scales
from gui.figures.figure import BarGrid
from gui.figures.grid.labels import paint_labels
from gui.figures.grid.painted import PaintedCanvas
from gui.figures.grid.scene import Camera, Scene

_HELP = "Drag to rotate\nScroll to zoom"
_TURNS = {Qt.Key.Key_Left: (5, 0), Qt.Key.Key_Right: (-5, 0), Qt.Key.Key_Up: (0, -5), Qt.Key.Key_Down: (0, 5)}
_ZOOMS = {Qt.Key.Key_Plus: 1.2, Qt.Key.Key_Equal: 1.2, Qt.Key.Key_Minus: 1 / 1.2}
_ELEVATIONS = (5, 70)
_MOST_ZOOM = 8


class GridView(QWidget):
    def __init__(self, opengl: bool) -> None:
        super().__init__()
        self.camera = Camera()
        self.scene: Scene | None = None
        self.hovered: int | None = None
        self._grabbed = QPointF()
        if opengl:
            from gui.figures.grid.opengl import OpenGLCanvas
        self.canvas: Any = OpenGLCanvas(self) if opengl else PaintedCanvas(self)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._overlay = _Overlay(self)
        for layer in (self.canvas, self._overlay):
            layer.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.setAccessibleDescription("Arrow keys rotate, plus and minus zoom, and Home resets the view.")
        self.setMinimumSize(200, 120)

    def show_content(self, grid: BarGrid, *, dragging: bool = False) -> None:
        axis = scales.steady(self.scene.axis if self.scene else None, grid.axis, dragging=dragging)
        self.scene = Scene(grid, axis, self.camera, QRectF(self.rect()), theme.current(), self.fontMetrics().height())
        self.canvas.show_scene(self.scene)
        self._overlay.update()

    def reset(self) -> None:
        self._look(Camera(is_scattered=self.camera.is_scattered))

    def scatter(self, is_scattered: bool) -> None:
        self._look(replace(self.camera, is_scattered=is_scattered))

    def _look(self, camera: Camera) -> None:
        self.camera, self.hovered = camera, None
        if self.scene:
            self.show_content(self.scene.grid, dragging=True)

    def _turn(self, around: float, over: float) -> None:
        elevation = min(max(self.camera.elevation + over, _ELEVATIONS[0]), _ELEVATIONS[1])
        self._look(replace(self.camera, azimuth=(self.camera.azimuth + around) % 360, elevation=elevation))

    def _zoom(self, factor: float, about: QPointF) -> None:
        """Zoom in on the point. Zooming out brings the grid back toward the middle."""
        old = self.camera.zoom
        zoom = min(max(old * factor, 1), _MOST_ZOOM)
        x, y = self.camera.pan
        if zoom >= old:
            u, v = about.x() / self.width() - 0.5, about.y() / self.height() - 0.5
            pan = (u + (x - u) * zoom / old, v + (y - v) * zoom / old)
        else:
            pan = (x * (zoom - 1) / (old - 1), y * (zoom - 1) / (old - 1))
        self._look(replace(self.camera, zoom=zoom, pan=pan))

    def _hover(self, bar: int | None) -> None:
        if bar != self.hovered:
            self.hovered = bar
            self._overlay.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grabbed = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            moved, self._grabbed = event.position() - self._grabbed, event.position()
            self._turn(-0.4 * moved.x(), 0.3 * moved.y())
        elif self.scene:
            self._hover(self.scene.bar_at(event.position()))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.reset()

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(1.2 ** (event.angleDelta().y() / 120), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _TURNS:
            self._turn(*_TURNS[key])
        elif key in _ZOOMS:
            self._zoom(_ZOOMS[key], QRectF(self.rect()).center())
        elif key == Qt.Key.Key_Home:
            self.reset()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        handle = self.window().windowHandle()
        if handle and not handle.isExposed():
            # A window is laid out several times as it opens, and OpenGL would draw the grid at each size.
            QTimer.singleShot(0, self, self._fit_layers)
        else:
            self._fit_layers()

    def _fit_layers(self) -> None:
        if self.canvas.geometry() == self.rect():
            return
        for layer in (self.canvas, self._overlay):
            layer.setGeometry(self.rect())
        self._look(self.camera)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._look(self.camera)


class _Overlay(QWidget):
    def __init__(self, view: GridView) -> None:
        super().__init__(view)
        self._view = view

    def paintEvent(self, event: QPaintEvent) -> None:
        if scene := self._view.scene:
            with QPainter(self) as painter:
                paint_labels(painter, scene, self._view.hovered)
                painter.setFont(theme.font(0.85))
                painter.setPen(scene.colours["ink" if self._view.hasFocus() else "faint"])
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignLeft, _HELP)
