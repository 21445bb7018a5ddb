"""An axis of a chart, as pyqtgraph draws it."""

import html
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from gui.base.theme import Theme
from gui.figures import scales
from gui.figures.figure import Axis

_MOST_TICK_GAPS = 10
_TICK_GAPS_MEASURED = 8
"""The ticks depend on the width of their labels, so that width is taken from a typical set of them."""
_VERTICAL_TICK_SPACING_LINES = 1.3
_HORIZONTAL_LABEL_GAP_PX = 22
_VERTICAL_AXIS_PADDING_PX = 14
_HORIZONTAL_AXIS_PADDING_PX = 6
_VERTICAL_OVERHANG_PX = 10
_HORIZONTAL_OVERHANG_PX = 25


class ChartAxis(pg.AxisItem):
    """An axis with one level of round ticks, as many as its length has room for."""

    def __init__(self, side: str, font: QFont) -> None:
        self.shown: Axis | None = None
        self.is_print = False
        """Whether it is part of an exported picture."""
        self._labels: dict[float, str] = {}
        self._metrics = QFontMetricsF(font)
        super().__init__(side, maxTickLength=3)
        self.enableAutoSIPrefix(False)
        self.setStyle(tickFont=font, hideOverlappingLabels=False, textFillLimits=[(0, 10)], tickAlpha=255)
        self.label.setFont(font)

    @property
    def _is_vertical(self) -> bool:
        return self.orientation == "left"

    def show_axis(self, axis: Axis, colours: Theme) -> None:
        """Take an axis's label, and make room for that and for the labels of its ticks."""
        self.shown = axis
        self.setTextPen(colours["faint"])
        self.setLabel(html.escape(axis.label), color=colours["ink"].name())
        line_height = self._metrics.height()
        if self._is_vertical:
            labels_width = max(self._widest_label(axis), self._metrics.horizontalAdvance("000"))
            self.setWidth(line_height + labels_width + _VERTICAL_AXIS_PADDING_PX)
        else:
            self.setHeight(2 * line_height + _HORIZONTAL_AXIS_PADDING_PX)

    def _widest_label(self, axis: Axis) -> float:
        lines = []
        for _, text in scales.ticks(axis, _TICK_GAPS_MEASURED):
            lines += text.split("\n")
        return max(map(self._metrics.horizontalAdvance, lines), default=0)

    def paint(self, painter: QPainter, option: Any, widget: Any) -> None:
        if not self.is_print:
            super().paint(painter, option, widget)
        elif specs := self.generateDrawSpecs(painter):
            # pyqtgraph usually records the axis as a picture, which would be replayed at the screen's scale.
            self.drawPicture(painter, *specs)

    def boundingRect(self) -> QRectF:
        # pyqtgraph drops a label that pokes out of this, which the two end ones do.
        box: QRectF = super().boundingRect()
        if self._is_vertical:
            return box.adjusted(0, -_VERTICAL_OVERHANG_PX, 0, _VERTICAL_OVERHANG_PX)
        return box.adjusted(-_HORIZONTAL_OVERHANG_PX, 0, _HORIZONTAL_OVERHANG_PX, 0)

    def ticks_in(self, size: float) -> dict[float, str]:
        """The label of each tick by its position along the axis, if the axis is `size` pixels long."""
        if self.shown is None:
            return {}
        if self._is_vertical:
            least_spacing = self._metrics.height() * _VERTICAL_TICK_SPACING_LINES
        else:
            least_spacing = self._widest_label(self.shown) + _HORIZONTAL_LABEL_GAP_PX
        ticks = scales.ticks(self.shown, min(size / least_spacing, _MOST_TICK_GAPS))
        return {self.shown.place(value): text for value, text in ticks}

    def tickValues(self, minVal: float, maxVal: float, size: float) -> list[tuple[float, list[float]]]:
        self._labels = self.ticks_in(size)
        return [(1, list(self._labels))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._labels[value] for value in values]
