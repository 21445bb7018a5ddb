"""Where the names, the marks and the notes go in a chart of named rows."""

import math
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QFont

from core.base.arrays import Floats
from gui.figures import text
from gui.figures.figure import Chart
from gui.figures.legend import BOXES, POINTS

_LEAST_SHARE_FOR_MARKS = 0.42
"""If the names and the notes would leave less of the width than this, they go above the marks instead."""

# Lengths in heights of a line of text, so that they follow the font.
_COLUMN_GAP_LINES = 0.7
_INDENT_LINES = 0.7
_NOTES_STEP_LINES = 1.5
"""The column of notes grows in steps, so that the axis seldom moves when a number changes."""
_HEADING_LINES = 1.35
_STACKED_GAP_LINES = 0.35
_LEAST_BAND_LINES = 1.05
_LEAST_STACKED_LABELLED_BAND_LINES = 1.35
"""A label may stand on its bar, which must then hold it clear of the names above and below."""
_LABELLED_LANE_LINES = 0.85
_PLAIN_LANE_LINES = 0.55
_USUAL_PADDING_LINES = 0.5
_SPARE_PADDING_LINES = 1.0
"""The padding of a row in a chart of only a few."""
FEW_ROWS = 6
_TALLEST_BAND_LINES = 8


@dataclass(frozen=True)
class Row:
    """The boxes of one row. `heading` has no height unless a group starts at this row."""

    heading: QRectF
    name: QRectF
    note: QRectF
    band: QRectF
    """The part of the plot that has the row's marks."""


class RowLayout:
    """The columns of a chart of named rows, at some width: the names, the marks and the notes.

    Where the three do not fit side by side, the rows are stacked: each has its name and its note on a line above its
    marks, which then take the whole width.
    """

    def __init__(self, chart: Chart, width: float, font: QFont, least_notes_width: float = 0) -> None:
        self._chart = chart
        self._width = width
        self._font = font
        self._line = text.line_height(font)
        self._indent = _INDENT_LINES * self._line if chart.y.groups else 0
        gap = _COLUMN_GAP_LINES * self._line
        names_width = self._indent + text.widest(font, *chart.y.names) + gap
        self.notes_width = max(self._width_of_notes(gap), least_notes_width)
        labels_width = max((text.widest(font, *mark.labels) for mark in chart.marks), default=0)
        words_width = names_width + max(self.notes_width, labels_width)
        self.is_stacked = words_width > (1 - _LEAST_SHARE_FOR_MARKS) * width
        self.left = self._indent if self.is_stacked else names_width
        """The width that is taken from the left of the marks."""
        self.right = 0 if self.is_stacked else self.notes_width
        """The width that is taken from their right."""
        self._heading_heights = [self._heading_height(row) for row in range(len(chart.y.names))]
        self._words_heights = [self._stacked_words_height(row) for row in range(len(chart.y.names))]
        self.lane_share = _lane_share(chart)
        """The share of a row's height between its nearest bars or points. It is 1 if they are all in line."""
        self._least_band = self._least_band_height()

    def _width_of_notes(self, gap: float) -> float:
        if not self._chart.notes:
            return 0
        step = _NOTES_STEP_LINES * self._line
        return math.ceil((text.widest(self._font, *self._chart.notes) + gap) / step) * step

    def _heading_height(self, row: int) -> float:
        groups = self._chart.y.groups
        starts_a_group = bool(groups) and (row == 0 or groups[row] != groups[row - 1])
        return _HEADING_LINES * self._line if starts_a_group else 0

    def _room_beside_note(self, row: int) -> float:
        width = self._width - self._indent
        if self._chart.notes:
            width -= text.widest(self._font, self._chart.notes[row]) + _COLUMN_GAP_LINES * self._line
        return width

    def _has_note_under_name(self, row: int) -> bool:
        """True when a stacked row's note would leave too little of the line for a word of its name."""
        longest_word = text.widest(self._font, *self._chart.y.names[row].split())
        return bool(self._chart.notes) and longest_word > self._room_beside_note(row)

    def _stacked_name_size(self, row: int) -> QSizeF:
        width = self._width - self._indent if self._has_note_under_name(row) else self._room_beside_note(row)
        return QSizeF(width, max(text.wrapped_height(self._font, self._chart.y.names[row], width), self._line))

    def _stacked_words_height(self, row: int) -> float:
        if not self.is_stacked:
            return 0
        note_height = self._line if self._has_note_under_name(row) else 0
        return _STACKED_GAP_LINES * self._line + self._stacked_name_size(row).height() + note_height

    def _least_band_height(self) -> float:
        """Bars and points that have labels need more room than those that have none."""
        has_labels = any(mark.labels for mark in self._chart.marks)
        lane_lines = _LABELLED_LANE_LINES if has_labels else _PLAIN_LANE_LINES
        least_lines = _LEAST_STACKED_LABELLED_BAND_LINES if has_labels and self.is_stacked else _LEAST_BAND_LINES
        return max(lane_lines / self.lane_share, least_lines) * self._line

    def _height_with(self, band_height: float) -> float:
        return sum(self._heading_heights) + sum(self._words_heights) + len(self._words_heights) * band_height

    @property
    def least_height(self) -> float:
        """The height of all the rows, below which their words would overlap."""
        return self._height_with(self._least_band)

    @property
    def usual_height(self) -> float:
        """The height at which the rows look their best."""
        has_few_rows = len(self._words_heights) <= FEW_ROWS
        padding_lines = _SPARE_PADDING_LINES if has_few_rows else _USUAL_PADDING_LINES
        if self.is_stacked:
            padding_lines -= _USUAL_PADDING_LINES / 2
        return self._height_with(self._least_band + padding_lines * self._line)

    @property
    def most_height(self) -> float:
        """The height beyond which bars would turn into slabs."""
        return self._height_with(max(_TALLEST_BAND_LINES * self._line, self._least_band))

    def rows(self, area: QRectF) -> list[Row]:
        """Share out the height of the plot's area among the rows."""
        band_height = (area.height() - self._height_with(0)) / len(self._words_heights)
        rows = []
        top = area.top()
        for row, heading_height in enumerate(self._heading_heights):
            heading = QRectF(0, top, self._width, heading_height)
            band = QRectF(area.left(), heading.bottom() + self._words_heights[row], area.width(), band_height)
            if self.is_stacked:
                name_top = heading.bottom() + _STACKED_GAP_LINES * self._line
                name = QRectF(QPointF(self._indent, name_top), self._stacked_name_size(row))
                note = QRectF(0, band.top() - self._line, self._width, self._line)
            else:
                name = QRectF(self._indent, band.top(), self.left - self._indent, band_height)
                note = QRectF(0, band.top(), self._width, band_height)
            rows.append(Row(heading, name, note, band))
            top = band.bottom()
        return rows


def _lane_share(chart: Chart) -> float:
    offsets: set[float] = set()
    for mark in chart.marks:
        if mark.key.style in (*BOXES, *POINTS):
            offsets.update(np.round(mark.y - np.round(mark.y), 3).tolist())
    return float(np.diff(sorted(offsets)).min(initial=1))


def place_in_rows(rows: list[Row], y: np.ndarray) -> Floats:
    """Return the pixel of each y. The band of row n holds the values within a half of −n."""
    depth = -np.asarray(y, dtype=float)
    last = len(rows) - 1
    index = np.fmin(np.fmax(depth.round(), 0), last).astype(int)  # Unlike `clip`, these turn NaN into an index.
    middles = np.array([row.band.center().y() for row in rows])
    pixels: Floats = middles[index] + (depth - index) * rows[0].band.height()
    return pixels
