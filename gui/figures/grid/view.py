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
_LOWEST_ELEVATION = 5
_HIGHEST_ELEVATION = 70
_AZIMUTH_DEGREES_PER_PX = -0.4
_ELEVATION_DEGREES_PER_PX = 0.3
_ORBIT_KEYS = {Qt.Key.Key_Left: (5, 0), Qt.Key.Key_Right: (-5, 0), Qt.Key.Key_Up: (0, -5), Qt.Key.Key_Down: (0, 5)}
"""The degrees that each key adds to the azimuth and to the elevation."""
_MOST_ZOOM = 8
_ZOOM_STEP = 1.2
_ZOOM_KEYS = {Qt.Key.Key_Plus: _ZOOM_STEP, Qt.Key.Key_Equal: _ZOOM_STEP, Qt.Key.Key_Minus: 1 / _ZOOM_STEP}
_WHEEL_UNITS_PER_NOTCH = 120


class GridView(QWidget):
    """Two layers that fill the widget: a canvas for the bars, and an overlay for the labels."""

    def __init__(self, opengl: bool) -> None:
        super().__init__()
        self.camera = Camera()
        self.scene: Scene | None = None
        self.hovered: int | None = None
        """The index of the bar under the pointer."""
        self._last_drag_position = QPointF()
        self.canvas: Any = self._make_canvas(opengl)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._overlay = _Overlay(self)
        for layer in (self.canvas, self._overlay):
            layer.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.setAccessibleDescription("Arrow keys rotate, plus and minus zoom, and Home resets the view.")
        self.setMinimumSize(200, 120)

    def _make_canvas(self, opengl: bool) -> QWidget:
        if not opengl:
            return PaintedCanvas(self)
        from gui.figures.grid.opengl import OpenGLCanvas  # It may be imported only once the probe has passed.

        return OpenGLCanvas(self)

    def show_content(self, grid: BarGrid, *, dragging: bool = False) -> None:
        """Show a grid. While a slider is being dragged its axis never shrinks."""
        shown_axis = self.scene.axis if self.scene else None
        axis = scales.steady(shown_axis, grid.axis, dragging=dragging)
        self.scene = Scene(grid, axis, self.camera, QRectF(self.rect()), theme.current(), self.fontMetrics().height())
        self.canvas.show_scene(self.scene)
        self._overlay.update()

    def reset(self) -> None:
        """Undo rotating and zooming, but leave the people where they stand."""
        self._set_camera(Camera(is_scattered=self.camera.is_scattered))

    def scatter(self, is_scattered: bool) -> None:
        """Stand the people at random, or in order of gain."""
        self._set_camera(replace(self.camera, is_scattered=is_scattered))

    def _set_camera(self, camera: Camera) -> None:
        self.camera = camera
        self.hovered = None
        if self.scene:
            self.show_content(self.scene.grid, dragging=True)  # As in a drag, the axis must hold still.

    def _orbit(self, azimuth_change: float, elevation_change: float) -> None:
        azimuth = (self.camera.azimuth + azimuth_change) % 360
        elevation = min(max(self.camera.elevation + elevation_change, _LOWEST_ELEVATION), _HIGHEST_ELEVATION)
        self._set_camera(replace(self.camera, azimuth=azimuth, elevation=elevation))

    def _zoom(self, factor: float, pivot: QPointF) -> None:
        """Zoom in on the pivot, which stays where it is. Zooming out brings the grid back toward the middle."""
        old_zoom = self.camera.zoom
        zoom = min(max(old_zoom * factor, 1), _MOST_ZOOM)
        pan_x, pan_y = self.camera.pan
        if zoom >= old_zoom:
            # Like the pan, these are shares of the view's size, from its middle.
            pivot_x = pivot.x() / self.width() - 0.5
            pivot_y = pivot.y() / self.height() - 0.5
            pan_x = pivot_x + (pan_x - pivot_x) * zoom / old_zoom
            pan_y = pivot_y + (pan_y - pivot_y) * zoom / old_zoom
        else:
            pan_x = pan_x * (zoom - 1) / (old_zoom - 1)
            pan_y = pan_y * (zoom - 1) / (old_zoom - 1)
        self._set_camera(replace(self.camera, zoom=zoom, pan=(pan_x, pan_y)))

    def _hover(self, bar: int | None) -> None:
        if bar != self.hovered:
            self.hovered = bar
            self._overlay.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._last_drag_position = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            moved = event.position() - self._last_drag_position
            self._last_drag_position = event.position()
            self._orbit(_AZIMUTH_DEGREES_PER_PX * moved.x(), _ELEVATION_DEGREES_PER_PX * moved.y())
        elif self.scene:
            self._hover(self.scene.bar_at(event.position()))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.reset()

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        notches = event.angleDelta().y() / _WHEEL_UNITS_PER_NOTCH
        self._zoom(_ZOOM_STEP**notches, event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _ORBIT_KEYS:
            self._orbit(*_ORBIT_KEYS[key])
        elif key in _ZOOM_KEYS:
            self._zoom(_ZOOM_KEYS[key], QRectF(self.rect()).center())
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
        self._set_camera(self.camera)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._set_camera(self.camera)


class _Overlay(QWidget):
    """The transparent layer on which the labels are painted."""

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
