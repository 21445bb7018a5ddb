"""Draws a Chart with pyqtgraph."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen, QWheelEvent

from gui.base import theme
from gui.base.theme import Theme
from gui.figures import scales
from gui.figures.chart_axis import ChartAxis
from gui.figures.figure import Axis, Chart, Mark
from gui.figures.legend import POINTS
from gui.figures.marks import Place, paint_mark

_LEAST_WIDTH_PX = 160
_LEAST_HEIGHT_PX = 80
_LEFT_MARGIN_PX = 2
_TOP_MARGIN_PX = 8
_RIGHT_MARGIN_PX = 16
_BOTTOM_MARGIN_PX = 3
_GRID_OPACITY = 255
_RANGE_PADDING = 0.012
"""A share of an axis's range. Without it, a line or a point on the edge would lose half its width."""
_FARTHEST_PX = 2e4
"""Positions are clipped to this, or Qt would spend for ever on the dashes of a line that runs far out of sight."""

# The labels of points.
_LABEL_GAP_PX = 8
_LEAST_LABEL_GAP_PX = 4
_LABEL_OVERHANG_PX = 14
"""How far a label may run into the right margin."""
_LEAST_LABEL_SPACING_LINES = 0.8

# The rows of labels beneath the x axis.
_BENEATH_RIGHT_MARGIN_PX = 22
_BENEATH_ROW_PADDING_PX = 3
_BENEATH_NAME_WIDTH_PX = 200
_BENEATH_LABEL_WIDTH_PX = 100
_BENEATH_LABEL_GAP_PX = 8


class ChartView(pg.PlotWidget):
    """pyqtgraph lays out and draws the axes, and the marks are painted over them."""

    def __init__(self, *, print_font: QFont | None = None) -> None:
        """With `print_font` it is a view for the exporter: on white, whatever the theme."""
        self._chart: Chart | None = None
        self._is_print = print_font is not None
        self._font = print_font or theme.font(0.9)
        self.x_axis = ChartAxis("bottom", self._font)
        self.y_axis = ChartAxis("left", self._font)
        super().__init__(axisItems={"bottom": self.x_axis, "left": self.y_axis}, enableMenu=False)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.setCacheMode(self.CacheModeFlag.CacheNone)  # The stripes in the background change.
        self.disableAutoRange()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumSize(_LEAST_WIDTH_PX, _LEAST_HEIGHT_PX)
        for axis in (self.x_axis, self.y_axis):
            axis.is_print = self._is_print

    def show_content(self, chart: Chart, *, dragging: bool = False) -> None:
        """Show a chart. While a slider is being dragged its axes never shrink."""
        restyle = self._chart is None
        self._chart = chart
        for item in (self.x_axis, self.y_axis):
            item.setVisible(bool(chart.marks))
        self._set_margins(chart)
        if not self._is_print:
            self._set_least_height(chart)
        if restyle:
            self.setBackground(self._colours()["paper"])
        for item, wanted in ((self.x_axis, chart.x), (self.y_axis, chart.y)):
            axis = scales.steady(item.shown, wanted, dragging=dragging)
            if restyle or axis != item.shown:
                self._show_axis(item, axis, chart)
        self.viewport().update()

    def _set_margins(self, chart: Chart) -> None:
        """Rows beneath the x axis need room at the bottom, and at the left for their names."""
        metrics = QFontMetricsF(self._font)
        left: float = _LEFT_MARGIN_PX
        right = _RIGHT_MARGIN_PX
        if chart.beneath:
            widest_name = max(metrics.horizontalAdvance(mark.key.label) for mark in chart.beneath)
            left = widest_name - 0.8 * metrics.height()  # The names also use the room under the y axis's label.
            right = _BENEATH_RIGHT_MARGIN_PX
        bottom = _BOTTOM_MARGIN_PX + len(chart.beneath) * (metrics.height() + _BENEATH_ROW_PADDING_PX)
        self.plotItem.layout.setContentsMargins(left, _TOP_MARGIN_PX, right, bottom)

    def _set_least_height(self, chart: Chart) -> None:
        """Each named row needs nearly a line of text, and the card scrolls if it has not that many."""
        lines_for_axis = 3.5
        lines = (len(chart.y.names) + lines_for_axis) * 0.95
        self.setMinimumHeight(max(round(lines * self._line_height()), _LEAST_HEIGHT_PX))

    def _show_axis(self, item: ChartAxis, axis: Axis, chart: Chart) -> None:
        colours = self._colours()
        item.setPen(QPen(colours["rule"], 1))
        item.show_axis(axis, colours)
        # Grid lines mark the values, which run along x if the rows are named.
        self.x_axis.setGrid(_GRID_OPACITY if chart.y.names else False)
        self.y_axis.setGrid(False if chart.y.names else _GRID_OPACITY)
        low = axis.place(axis.low)
        high = axis.place(axis.high)
        if item is self.y_axis:
            self.setYRange(low, high, padding=_RANGE_PADDING)
        else:
            has_points = any(mark.key.style in POINTS for mark in chart.marks)
            self.setXRange(low, high, padding=_RANGE_PADDING if has_points else 0.0)

    def forget_axes(self) -> None:
        """Call this when the next chart is of something else, so that its axes need not hold still."""
        self.x_axis.shown = None
        self.y_axis.shown = None

    def _colours(self) -> Theme:
        return theme.LIGHT if self._is_print else theme.current()

    def _line_height(self) -> float:
        return QFontMetricsF(self._font).height()

    def _plot_area(self) -> QRectF:
        """The rectangle between the axes, in pixels."""
        return self.plotItem.vb.sceneBoundingRect()

    def _pixel_at(self, x: float, y: float) -> QPointF:
        return self.plotItem.vb.mapViewToScene(QPointF(x, y))

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:
        """Stripes tie each row of marks to its name."""
        super().drawBackground(painter, rect)
        if not self._chart or not self._chart.marks:
            return
        area = self._plot_area()
        for row in range(0, len(self._chart.y.names), 2):
            top = self._pixel_at(0, 0.5 - row).y()
            bottom = self._pixel_at(0, -0.5 - row).y()
            painter.fillRect(QRectF(area.left(), top, area.width(), bottom - top), self._colours()["wall"])

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        chart = self._chart
        if chart is None:
            return
        self._draw_marks(painter, chart)
        painter.setFont(self._font)
        painter.setPen(self._colours()["ink"])
        painter.drawText(self._plot_area(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, chart.message)
        self._draw_beneath(painter, chart)
        self._draw_labels(painter, chart)

    def _draw_marks(self, painter: QPainter, chart: Chart) -> None:
        area = self._plot_area()
        x_range, y_range = self.plotItem.vb.viewRange()
        x_to_pixels = _to_pixels(chart.x, x_range, area.left(), area.width())
        y_to_pixels = _to_pixels(chart.y, y_range, area.bottom(), -area.height())
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
        for mark in chart.marks:
            is_sparse = bool(chart.y.names or mark.labels)
            paint_mark(painter, mark, x_to_pixels, y_to_pixels, self._colours(), is_sparse=is_sparse)
        painter.restore()

    def _draw_labels(self, painter: QPainter, chart: Chart) -> None:
        """Write the labels of points. Those of named rows are all left out if they would overlap."""
        labelled = [mark for mark in chart.marks if mark.labels]
        row_height = self._plot_area().height() / max(len(chart.y.names), 3)
        if chart.y.names and _least_y_gap(labelled) * row_height < _LEAST_LABEL_SPACING_LINES * self._line_height():
            return
        for mark in labelled:
            half_thickness = row_height * mark.thickness / 2 if mark.key.style == "strips" else 0
            label_x = mark.x if mark.label_x is None else mark.label_x
            for x, y, text in zip(label_x, mark.y, mark.labels, strict=True):
                if np.isfinite(x + y):
                    self._draw_label(painter, text, self._pixel_at(x, y), half_thickness)

    def _draw_label(self, painter: QPainter, text: str, point: QPointF, half_thickness: float) -> None:
        """Write a label to the right of its point, or under the point if there is no room beside it."""
        metrics = QFontMetricsF(self._font)
        width = metrics.horizontalAdvance(text) + 2
        height = metrics.height()
        left = min(point.x() + _LABEL_GAP_PX, self._plot_area().right() + _LABEL_OVERHANG_PX - width)
        if left < point.x() + _LEAST_LABEL_GAP_PX:
            top = point.y() + max(0.3 * height, half_thickness)
        else:
            top = point.y() - height / 2
        painter.drawText(QRectF(left, top, width, height), Qt.AlignmentFlag.AlignVCenter, text)

    def beneath_ticks(self, mark: Mark) -> dict[float, str]:
        """For a row beneath the x axis, the label nearest to each tick within the row's range.

        The ticks depend on the room, so only the view can choose.
        """
        labels = {}
        for tick in self.x_axis.ticks_in(self.x_axis.geometry().width()):
            if mark.x[0] <= tick <= mark.x[-1]:
                nearest = np.abs(mark.x - tick).argmin()
                labels[tick] = mark.labels[nearest]
        return labels

    def _draw_beneath(self, painter: QPainter, chart: Chart) -> None:
        line_height = self._line_height()
        for row, mark in enumerate(chart.beneath):
            top = self.sceneRect().bottom() - (len(chart.beneath) - row) * line_height - 2
            name_box = QRectF(_LEFT_MARGIN_PX, top, _BENEATH_NAME_WIDTH_PX, line_height)
            painter.drawText(name_box, Qt.AlignmentFlag.AlignVCenter, mark.key.label)
            for x, text in self._spaced_labels(mark):
                box = QRectF(x - _BENEATH_LABEL_WIDTH_PX / 2, top, _BENEATH_LABEL_WIDTH_PX, line_height)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def _spaced_labels(self, mark: Mark) -> list[tuple[float, str]]:
        """The x in pixels and the text of a row's labels, skipping as many ticks as it takes to keep them apart."""
        labels = self.beneath_ticks(mark)
        pixels = [self._pixel_at(tick, 0).x() for tick in labels]
        widths = map(QFontMetricsF(self._font).horizontalAdvance, labels.values())
        needed_spacing = max(widths, default=0) + _BENEATH_LABEL_GAP_PX
        tick_spacing = max(np.diff(pixels).min(initial=needed_spacing), 1)
        stride = int(needed_spacing / tick_spacing - 1e-9) + 1
        return list(zip(pixels, labels.values(), strict=True))[::stride]

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and (chart := self._chart):
            self._chart = None  # As for a first chart, every colour is then set afresh.
            self.show_content(chart)
        super().changeEvent(event)


def _least_y_gap(marks: Sequence[Mark]) -> float:
    """The least difference between any two distinct y of these marks, or 1 if that is less."""
    distinct_y: set[float] = set()
    for mark in marks:
        distinct_y.update(mark.y.tolist())
    return np.diff(sorted(distinct_y)).min(initial=1)


def _to_pixels(axis: Axis, view_range: Sequence[float], start_px: float, length_px: float) -> Place:
    """Make the function that places values along an axis, whose positions in `view_range` are in sight."""
    low, high = view_range
    scale = length_px / (high - low)

    def place(values: np.ndarray) -> np.ndarray:
        pixels = start_px + (_positions(values, axis) - low) * scale
        return np.clip(pixels, -_FARTHEST_PX, _FARTHEST_PX)

    return place


def _positions(values: np.ndarray, axis: Axis) -> np.ndarray:
    """Values as positions along the axis. A log axis leaves a gap where it cannot show one."""
    values = np.asarray(values, dtype=float)
    return np.log10(np.where(values > 0, values, np.nan)) if axis.log else values
