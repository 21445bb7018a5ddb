"""Draws a Chart with pyqtgraph."""

import math
from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QPainter, QResizeEvent, QWheelEvent

from gui.base import theme
from gui.base.theme import Theme
from gui.figures import chart_words, scales, text
from gui.figures.chart_axis import ChartAxis
from gui.figures.chart_layout import ChartLayout
from gui.figures.figure import Chart, Mark
from gui.figures.legend import POINTS
from gui.figures.marks import paint_mark
from gui.figures.row_layout import FEW_ROWS

_LEAST_WIDTH_PX = 160
_LEAST_HEIGHT_PX = 80
_LARGE_FONT_SCALE = 1.1
_LARGE_FONT_WIDTH_LINES = 60
_POINT_OVERHANG_PX = 6
"""A point on the edge of the plot is drawn whole."""


class ChartView(pg.PlotWidget):
    """pyqtgraph draws the axes and the grid, and the marks and the words are painted over them."""

    def __init__(self, *, print_font: QFont | None = None) -> None:
        """With `print_font` it is a view for the exporter: on white, whatever the theme."""
        self._layout: ChartLayout | None = None
        self._is_print = print_font is not None
        self._font = print_font or theme.font(0.9)
        self.x_axis = ChartAxis("bottom", self._font)
        self.y_axis = ChartAxis("left", self._font)
        super().__init__(axisItems={"bottom": self.x_axis, "left": self.y_axis}, enableMenu=False)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.disableAutoRange()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumSize(_LEAST_WIDTH_PX, _LEAST_HEIGHT_PX)
        self._take_colours()

    def show_content(self, chart: Chart, *, dragging: bool = False) -> None:
        """Show a chart. While a slider is being dragged, its axes and its column of notes never shrink."""
        x = scales.steady(self.x_axis.shown, chart.x, dragging=dragging)
        y = scales.steady(self.y_axis.shown, chart.y, dragging=dragging)
        row_layout = self._layout.row_layout if self._layout else None
        least_notes_width = row_layout.notes_width if row_layout and dragging else 0
        has_rows = bool(y.names)
        self.x_axis.show_axis(x, is_visible=bool(chart.marks), has_grid=has_rows)
        self.y_axis.show_axis(y, is_visible=bool(chart.marks) and not has_rows, has_grid=not has_rows)
        self._lay_out(replace(chart, x=x, y=y), least_notes_width)

    def _lay_out(self, chart: Chart, least_notes_width: float = 0) -> None:
        earlier = self._layout
        layout = self._fitted(chart, least_notes_width)
        self._layout = layout
        if not earlier or (earlier.x_range, earlier.y_range) != (layout.x_range, layout.y_range):
            self.setRange(xRange=layout.x_range, yRange=layout.y_range, padding=0)
        if not earlier or _frame_of(earlier) != _frame_of(layout):
            self._place_axes(layout)
        self.viewport().update()
        if not self._is_print:
            # The card scrolls if it has not the room for every row.
            self.setMinimumHeight(max(math.ceil(layout.height_for_rows), _LEAST_HEIGHT_PX))

    def _place_axes(self, layout: ChartLayout) -> None:
        """pyqtgraph then draws both axes afresh, which a live update should seldom have to wait for."""
        area = layout.area
        self.x_axis.setHeight(layout.x_ticks_height)
        self.y_axis.setWidth(layout.y_ticks_width)
        left = area.left() - layout.y_ticks_width
        bottom = self.height() - area.bottom() - layout.x_ticks_height
        self.plotItem.layout.setContentsMargins(left, area.top(), self.width() - area.right(), bottom)

    def _fitted(self, chart: Chart, least_notes_width: float) -> ChartLayout:
        """A chart of a few rows has larger words on the screen, if it then needs neither stacking nor scrolling."""
        size = QSizeF(self.size())
        frame = self.parentWidget()
        is_wide = self.width() > _LARGE_FONT_WIDTH_LINES * text.line_height(self._font)
        if frame and is_wide and 0 < len(chart.y.names) <= FEW_ROWS:
            large = ChartLayout(chart, size, theme.font(_LARGE_FONT_SCALE), least_notes_width)
            if large.row_layout and not large.row_layout.is_stacked and large.height_for_rows < frame.height():
                return large
        return ChartLayout(chart, size, self._font, least_notes_width)

    def forget_axes(self) -> None:
        """Call this when the next chart is of something else, so that its axes need not hold still."""
        self.x_axis.shown = None
        self.y_axis.shown = None

    def _colours(self) -> Theme:
        return theme.LIGHT if self._is_print else theme.current()

    def _take_colours(self) -> None:
        self.setBackground(self._colours()["paper"])
        self.x_axis.take_colours(self._colours())
        self.y_axis.take_colours(self._colours())

    def print_on(self, painter: QPainter) -> None:
        """Paint the chart at the painter's origin. Qt's own `render` would clip each part, which spoils an SVG file."""
        self.plotItem.layout.activate()
        for axis in (self.x_axis, self.y_axis):
            if axis.isVisible():
                axis.print_on(painter)
        self.drawForeground(painter, QRectF(self.rect()))

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        layout = self._layout
        if layout is None:
            return
        chart = layout.chart
        self._draw_marks(painter, layout)
        painter.setFont(layout.font)
        painter.setPen(self._colours()["ink"])
        text.write_wrapped(painter, layout.area, chart.message, text.CENTRE)
        if not chart.marks:
            return
        chart_words.write_axis_titles(painter, layout)
        if layout.rows:
            chart_words.write_rows(painter, layout, self._colours())
        if chart.beneath:
            chart_words.write_beneath(painter, layout, [self.beneath_ticks(mark) for mark in chart.beneath])
        chart_words.write_labels(painter, layout)

    def _draw_marks(self, painter: QPainter, layout: ChartLayout) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for mark in layout.chart.marks:
            overhang = _POINT_OVERHANG_PX if mark.key.style in POINTS else 0
            painter.setClipRect(layout.area.adjusted(-overhang, -overhang, overhang, overhang))
            paint_mark(painter, mark, layout.across, layout.up, self._colours(), is_sparse=bool(layout.rows))
        painter.setClipping(False)  # Qt's SVG writer does not lift a clip when the painter is restored.
        painter.restore()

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

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self._layout and self._layout.size != QSizeF(self.size()):
            self._lay_out(self._layout.chart)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._layout:
            self._take_colours()
        super().changeEvent(event)


def _frame_of(layout: ChartLayout) -> tuple[QSizeF, QRectF, float, float]:
    """Everything that decides where the axes stand."""
    return layout.size, layout.area, layout.x_ticks_height, layout.y_ticks_width
