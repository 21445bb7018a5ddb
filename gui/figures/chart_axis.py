"""An axis of a chart, as pyqtgraph draws it."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QPainter, QPen

from gui.base.theme import Theme
from gui.figures import scales, text
from gui.figures.figure import Axis

_MOST_TICK_GAPS = 10
_TICK_LENGTH_PX = 3
_GRID_OPACITY = 255
_VERTICAL_TICK_SPACING_LINES = 1.7
_HORIZONTAL_LABEL_GAP_PX = 18
_VERTICAL_OVERHANG_PX = 10
_HORIZONTAL_OVERHANG_PX = 60


class ChartAxis(pg.AxisItem):
    """An axis with one level of round ticks, as many as its length has room for. The chart writes its title."""

    def __init__(self, side: str, font: QFont) -> None:
        self.shown: Axis | None = None
        self._labels: dict[float, str] = {}
        self._font = font
        self._line_pen = QPen()
        super().__init__(side, maxTickLength=_TICK_LENGTH_PX)
        self.enableAutoSIPrefix(False)
        self.setStyle(tickFont=font, hideOverlappingLabels=False, textFillLimits=[(0, 10)], tickAlpha=255)

    @property
    def _is_vertical(self) -> bool:
        return self.orientation == "left"

    def take_colours(self, colours: Theme) -> None:
        """Colour the axis, its grid and its labels."""
        self._line_pen = QPen(colours["faint"], 1)
        self.setPen(QPen(colours["rule"], 1))
        self.setTextPen(colours["faint"])

    def show_axis(self, axis: Axis, *, is_visible: bool, has_grid: bool) -> None:
        """Take an axis. It is drawn afresh only if it has changed."""
        self.setVisible(is_visible)
        if axis != self.shown or has_grid != bool(self.grid):
            self.shown = axis
            self.setGrid(_GRID_OPACITY if has_grid else False)

    def print_on(self, painter: QPainter) -> None:
        """Paint the axis in its place. pyqtgraph would record it and replay it at the screen's scale."""
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)  # Or a PNG's lines would differ in thickness.
        painter.translate(self.scenePos())
        if specs := self.generateDrawSpecs(painter):
            self.drawPicture(painter, *specs)
        painter.restore()

    def drawPicture(self, painter: QPainter, line: Any, ticks: Any, labels: Any) -> None:
        """Unlike pyqtgraph's own, this clips nothing, and draws the axis darker than the grid."""
        for pen, start, end in ticks:
            painter.setPen(pen if self.grid else self._line_pen)
            painter.drawLine(start, end)
        if not self._is_vertical:
            _, start, end = line
            painter.setPen(self._line_pen)
            painter.drawLine(start, end)
        painter.setFont(self._font)
        painter.setPen(self.textPen())
        for box, _, label in labels:
            text.write(painter, box, label, text.RIGHT if self._is_vertical else text.CENTRE)

    def boundingRect(self) -> QRectF:
        # pyqtgraph drops a label that pokes out of this, which the two end ones do.
        box: QRectF = super().boundingRect()
        if self._is_vertical:
            return box.adjusted(-_VERTICAL_OVERHANG_PX, -_VERTICAL_OVERHANG_PX, 0, _VERTICAL_OVERHANG_PX)
        return box.adjusted(-_HORIZONTAL_OVERHANG_PX, 0, _HORIZONTAL_OVERHANG_PX, _VERTICAL_OVERHANG_PX)

    def ticks_in(self, size: float) -> dict[float, str]:
        """The label of each tick by its position along the axis, if the axis is `size` pixels long."""
        if self.shown is None:
            return {}
        if self._is_vertical:
            least_spacing = text.line_height(self._font) * _VERTICAL_TICK_SPACING_LINES
        else:
            least_spacing = text.widest(self._font, *scales.typical_labels(self.shown)) + _HORIZONTAL_LABEL_GAP_PX
        ticks = scales.ticks(self.shown, min(size / least_spacing, _MOST_TICK_GAPS))
        return {self.shown.place(value): label for value, label in ticks}

    def tickValues(self, minVal: float, maxVal: float, size: float) -> list[tuple[float, list[float]]]:
        self._labels = self.ticks_in(size)
        return [(1, list(self._labels))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._labels[value] for value in values]
