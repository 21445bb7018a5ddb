"""How much room a chart's words need around its plot, and where its values fall inside it."""

import numpy as np
from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QFont

from core.base.arrays import Floats
from gui.figures import scales, text
from gui.figures.figure import Axis, Chart
from gui.figures.legend import POINTS
from gui.figures.row_layout import RowLayout, place_in_rows

LABEL_GAP_PX = 6
"""Between a mark and its label."""
EDGE_PX = 2
_TOP_MARGIN_PX = 8
_RIGHT_MARGIN_PX = 16
_TICK_LABEL_GAP_PX = 9
_X_TICKS_PADDING_PX = 4
_BENEATH_GAP_PX = 8
_LEAST_PLOT_SHARE = 0.3
"""Labels may take no more of a plot's width than leaves it this share."""
_RANGE_PADDING = 0.012
"""A share of an axis's range. Without it, a line on the edge would lose half its width."""
_FARTHEST_PX = 2e4
"""Positions are clipped to this, or Qt would spend for ever on the dashes of a line that runs far out of sight."""


class ChartLayout:
    """A chart fitted to a size. Lengths are in pixels from the top left, and `area` is the plot between the axes."""

    def __init__(self, chart: Chart, size: QSizeF, font: QFont, least_notes_width: float = 0) -> None:
        self.chart = chart
        self.size = size
        self.font = font
        self.line = text.line_height(font)
        self.inner_width = size.width() - EDGE_PX
        self.row_layout = RowLayout(chart, self.inner_width, font, least_notes_width) if chart.y.names else None
        has_points = any(mark.key.style in POINTS for mark in chart.marks)
        self.x_range = _padded(chart.x, _RANGE_PADDING if has_points else 0)
        self.y_range = _padded(chart.y, _RANGE_PADDING)

        self.x_ticks_height = self.line + _X_TICKS_PADDING_PX
        self.x_title_height = text.wrapped_height(font, chart.x.label, self.inner_width)
        self.y_ticks_width = 0.0
        self.y_title_width = 0.0
        if not self.row_layout:
            self.y_ticks_width = text.widest(font, "000", *scales.typical_labels(chart.y)) + _TICK_LABEL_GAP_PX
            self.y_title_width = text.wrapped_height(font, chart.y.label, self.y_title_room)
        self.area = self._plot_area()
        self.rows = self.row_layout.rows(self.area) if self.row_layout else []

    @property
    def _top(self) -> float:
        """Named rows may have a line of headings above them."""
        if not self.row_layout:
            return _TOP_MARGIN_PX
        has_headings = self.chart.y.label or self.chart.notes_heading
        return self.line + 3 * EDGE_PX if has_headings else EDGE_PX

    @property
    def beneath_height(self) -> float:
        """The height of the rows of labels under the x axis, with their heading."""
        return (len(self.chart.beneath) + 1) * self.line if self.chart.beneath else 0

    @property
    def y_title_room(self) -> float:
        """The length that the title of the y axis may have. It can run down beside the x axis."""
        return max(self.size.height() - self.beneath_height, self.line)

    @property
    def margins_height(self) -> float:
        """The height of everything above and below the plot."""
        return self._top + self.x_ticks_height + self.x_title_height + self.beneath_height + 2 * EDGE_PX

    @property
    def height_for_rows(self) -> float:
        """The least height of the whole in which named rows do not overlap. It is 0 if there are none."""
        return self.margins_height + self.row_layout.least_height if self.row_layout else 0

    def _plot_area(self) -> QRectF:
        # The first and the last label of the x axis are centred on its ends.
        labels = scales.typical_labels(self.chart.x)
        left = text.widest(self.font, *labels[:1]) / 2 + EDGE_PX
        right = max(text.widest(self.font, *labels[-1:]) / 2 + EDGE_PX, _RIGHT_MARGIN_PX)
        height = max(self.size.height() - self.margins_height, 1)
        if self.row_layout:
            left = max(left, self.row_layout.left)
            right = max(right, self.row_layout.right)
            height = min(height, self.row_layout.most_height)
        else:
            left = max(EDGE_PX + self.y_title_width + self.y_ticks_width, self._left_for_beneath())
        width = max(self.size.width() - left - right, 1)
        return QRectF(left, self._top, self._width_with_room_for_labels(left, width), height)

    def _left_for_beneath(self) -> float:
        """The names of the rows under the x axis must clear their first labels, which are centred on its start."""
        beneath = self.chart.beneath
        if not beneath:
            return 0
        names_width = text.widest(self.font, *(mark.key.label for mark in beneath))
        first_width = text.widest(self.font, *(mark.labels[0] for mark in beneath))
        return EDGE_PX + names_width + _BENEATH_GAP_PX + first_width / 2

    def _width_with_room_for_labels(self, left: float, full_width: float) -> float:
        """Narrow the plot until every mark's label ends before the notes, or the edge."""
        room = self.inner_width - left - (self.row_layout.right if self.row_layout else 0)
        low, high = self.x_range
        width = full_width
        for mark in self.chart.marks:
            if not mark.labels:
                continue
            shares = (_positions(mark.label_positions, self.chart.x) - low) / (high - low)
            for share, label in zip(shares.tolist(), mark.labels, strict=True):
                if share > 0:
                    width = min(width, (room - LABEL_GAP_PX - text.widest(self.font, label)) / share)
        return max(width, _LEAST_PLOT_SHARE * full_width)

    def across(self, x: np.ndarray) -> Floats:
        """Return the pixel of each value along the x axis."""
        return _pixels(_positions(x, self.chart.x), self.x_range, self.area.left(), self.area.width())

    def up(self, y: np.ndarray) -> Floats:
        """Return the pixel of each value along the y axis."""
        if self.rows:
            return place_in_rows(self.rows, y)
        return _pixels(_positions(y, self.chart.y), self.y_range, self.area.bottom(), -self.area.height())


def _padded(axis: Axis, share: float) -> tuple[float, float]:
    """The positions at the two ends of an axis, with this share of its range added at each."""
    padding = share * axis.span
    return axis.place(axis.low) - padding, axis.place(axis.high) + padding


def _pixels(positions: Floats, in_sight: tuple[float, float], start_px: float, length_px: float) -> Floats:
    low, high = in_sight
    pixels: Floats = start_px + (positions - low) * length_px / (high - low)
    return pixels.clip(-_FARTHEST_PX, _FARTHEST_PX)


def _positions(values: np.ndarray, axis: Axis) -> Floats:
    """Values as positions along the axis. A log axis leaves a gap where it cannot show one."""
    values = np.asarray(values, dtype=float)
    return np.log10(np.where(values > 0, values, np.nan)) if axis.log else values
