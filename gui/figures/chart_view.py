"""Draws a Chart with pyqtgraph."""

import html
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen, QWheelEvent

from gui.base import theme
from gui.base.theme import Theme
from gui.figures import scales
from gui.figures.figure import Axis, Chart, Mark
from gui.figures.legend import POINTS
from gui.figures.marks import Place, paint_mark


class _AxisItem(pg.AxisItem):
    """An axis with one level of round ticks, as many as its length has room for."""

    def __init__(self, side: str, font: QFont) -> None:
        self.shown: Axis | None = None
        self.is_print = False
        self._labels: dict[float, str] = {}
        self._metrics = QFontMetricsF(font)
        super().__init__(side, maxTickLength=3)
        self.enableAutoSIPrefix(False)
        self.setStyle(tickFont=font, hideOverlappingLabels=False, textFillLimits=[(0, 10)], tickAlpha=255)
        self.label.setFont(font)

    def show_axis(self, axis: Axis, colours: Theme) -> None:
        self.shown = axis
        self.setTextPen(colours["faint"])
        self.setLabel(html.escape(axis.label), color=colours["ink"].name())
        line = self._metrics.height()
        if self.orientation == "left":
            self.setWidth(line + max(self._widest(axis), self._metrics.horizontalAdvance("000")) + 14)
        else:
            self.setHeight(2 * line + 6)

    def _widest(self, axis: Axis) -> float:
        lines = (line for _, text in scales.ticks(axis, 8) for line in text.split("\n"))
        return max(map(self._metrics.horizontalAdvance, lines), default=0)

    def paint(self, painter: QPainter, option: Any, widget: Any) -> None:
        if not self.is_print:
            super().paint(painter, option, widget)
        elif specs := self.generateDrawSpecs(painter):  # Its usual recording would be replayed at the screen's scale.
            self.drawPicture(painter, *specs)

    def boundingRect(self) -> QRectF:
        # pyqtgraph drops a label that pokes out of this, which the two end ones do.
        box: QRectF = super().boundingRect()
        return box.adjusted(0, -10, 0, 10) if self.orientation == "left" else box.adjusted(-25, 0, 25, 0)

    def ticks_in(self, size: float) -> dict[float, str]:
        if self.shown is None:
            return {}
        room = self._metrics.height() * 1.3 if self.orientation == "left" else self._widest(self.shown) + 22
        return {self.shown.place(value): text for value, text in scales.ticks(self.shown, min(size / room, 10))}

    def tickValues(self, minVal: float, maxVal: float, size: float) -> list[tuple[float, list[float]]]:
        self._labels = self.ticks_in(size)
        return [(1, list(self._labels))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._labels[value] for value in values]


class ChartView(pg.PlotWidget):
    """pyqtgraph lays out and draws the axes, and the marks are painted over them."""

    def __init__(self, *, print_font: QFont | None = None) -> None:
        """With `print_font` it is a view for the exporter: on white, whatever the theme."""
        self._chart: Chart | None = None
        self._is_print = print_font is not None
        self._font = print_font or theme.font(0.9)
        self.x_axis, self.y_axis = _AxisItem("bottom", self._font), _AxisItem("left", self._font)
        super().__init__(axisItems={"bottom": self.x_axis, "left": self.y_axis}, enableMenu=False)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.setCacheMode(self.CacheModeFlag.CacheNone)  # The stripes in the background change.
        self.disableAutoRange()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumSize(160, 80)
        for axis in (self.x_axis, self.y_axis):
            axis.is_print = self._is_print

    def show_content(self, chart: Chart, *, dragging: bool = False) -> None:
        restyle = self._chart is None
        self._chart = chart
        colours = self._colours()
        for item in (self.x_axis, self.y_axis):
            item.setVisible(bool(chart.marks))
        metrics = QFontMetricsF(self._font)
        # Rows beneath the axis need room at the bottom, and at the left for their names.
        left = max(
            (metrics.horizontalAdvance(mark.key.label) - 0.8 * metrics.height() for mark in chart.beneath), default=2
        )
        self.plotItem.layout.setContentsMargins(
            left, 8, 22 if chart.beneath else 16, 3 + len(chart.beneath) * (metrics.height() + 3)
        )
        if not self._is_print:  # Each named row needs a line, and the card scrolls if it has not that many.
            self.setMinimumHeight(max(round((len(chart.y.names) + 3.5) * 0.95 * metrics.height()), 80))
        if restyle:
            self.setBackground(colours["paper"])
        for item, wanted, set_range in (
            (self.x_axis, chart.x, self.setXRange),
            (self.y_axis, chart.y, self.setYRange),
        ):
            axis = scales.steady(item.shown, wanted, dragging=dragging)
            if restyle or axis != item.shown:
                item.setPen(QPen(colours["rule"], 1))
                item.show_axis(axis, colours)
                self.x_axis.setGrid(255 if chart.y.names else False)
                self.y_axis.setGrid(False if chart.y.names else 255)
                # A line or a point on the edge would otherwise lose half its width.
                padded = item is self.y_axis or any(mark.key.style in POINTS for mark in chart.marks)
                set_range(axis.place(axis.low), axis.place(axis.high), padding=0.012 * padded)
        self.viewport().update()

    def forget_axes(self) -> None:
        """The next chart is of something else, so its axes need not hold still."""
        self.x_axis.shown = self.y_axis.shown = None

    def _colours(self) -> Theme:
        return theme.LIGHT if self._is_print else theme.current()

    def _places(self, chart: Chart) -> tuple[Place, Place]:
        area, (xs, ys) = self.plotItem.vb.sceneBoundingRect(), self.plotItem.vb.viewRange()

        def along(axis: Axis, span: list[float], start: float, length: float) -> Place:
            scale = length / (span[1] - span[0])
            # Qt would spend for ever on the dashes of a line that runs far out of sight.
            return lambda values: np.clip(start + (_placed(values, axis) - span[0]) * scale, -2e4, 2e4)

        return along(chart.x, xs, area.left(), area.width()), along(chart.y, ys, area.bottom(), -area.height())

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:
        """Stripes tie each row of marks to its name."""
        super().drawBackground(painter, rect)
        if self._chart and self._chart.marks:
            view, area = self.plotItem.vb, self.plotItem.vb.sceneBoundingRect()
            for index in range(0, len(self._chart.y.names), 2):
                top, bottom = (view.mapViewToScene(QPointF(0, edge - index)).y() for edge in (0.5, -0.5))
                painter.fillRect(QRectF(area.left(), top, area.width(), bottom - top), self._colours()["wall"])

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        if (chart := self._chart) is None:
            return
        area, line = self.plotItem.vb.sceneBoundingRect(), QFontMetricsF(self._font).height()
        across, up = self._places(chart)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
        for mark in chart.marks:
            paint_mark(painter, mark, across, up, self._colours(), is_sparse=bool(chart.y.names or mark.labels))
        painter.restore()
        painter.setFont(self._font)
        painter.setPen(self._colours()["ink"])
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, chart.message)
        row = area.height() / max(len(chart.y.names), 3)
        self._draw_beneath(painter, chart, line)
        labelled = [mark for mark in chart.marks if mark.labels]
        places = sorted({y for mark in labelled for y in mark.y.tolist()})
        if chart.y.names and np.diff(places).min(initial=1) * row < 0.8 * line:
            return  # They would overlap.
        for mark in labelled:
            for x, y, text in zip(mark.x if mark.label_x is None else mark.label_x, mark.y, mark.labels, strict=True):
                if np.isfinite(x + y):
                    at = self.plotItem.vb.mapViewToScene(QPointF(x, y))
                    width = QFontMetricsF(self._font).horizontalAdvance(text) + 2
                    left = min(at.x() + 8, area.right() + 14 - width)
                    # A label that has no room beside its point goes under it.
                    under = max(0.3 * line, row * mark.thickness / 2 * (mark.key.style == "strips"))
                    top = at.y() + (under if left < at.x() + 4 else -line / 2)
                    painter.drawText(QRectF(left, top, width, line), Qt.AlignmentFlag.AlignVCenter, text)

    def beneath_ticks(self, mark: Mark) -> dict[float, str]:
        """A row's label at each tick that it reaches. The ticks depend on the room, so only the view can choose."""
        ticks = self.x_axis.ticks_in(self.x_axis.geometry().width())
        return {x: mark.labels[np.abs(mark.x - x).argmin()] for x in ticks if mark.x[0] <= x <= mark.x[-1]}

    def _draw_beneath(self, painter: QPainter, chart: Chart, line: float) -> None:
        view = self.plotItem.vb
        for number, mark in enumerate(chart.beneath):
            top = self.sceneRect().bottom() - (len(chart.beneath) - number) * line - 2
            painter.drawText(QRectF(2, top, 200, line), Qt.AlignmentFlag.AlignVCenter, mark.key.label)
            labels = self.beneath_ticks(mark)
            places = [view.mapViewToScene(QPointF(x, 0)).x() for x in labels]
            widest = max(map(QFontMetricsF(self._font).horizontalAdvance, labels.values()), default=0) + 8
            every = int(widest / max(np.diff(places).min(initial=widest), 1) - 1e-9) + 1
            for x, text in list(zip(places, labels.values(), strict=True))[::every]:
                painter.drawText(QRectF(x - 50, top, 100, line), Qt.AlignmentFlag.AlignCenter, text)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and (chart := self._chart):
            self._chart = None
            self.show_content(chart)
        super().changeEvent(event)


def _placed(values: np.ndarray, axis: Axis) -> np.ndarray:
    """Values as positions along the axis. A log axis leaves a gap where it cannot show one."""
    values = np.asarray(values, dtype=float)
    return np.log10(np.where(values > 0, values, np.nan)) if axis.log else values
