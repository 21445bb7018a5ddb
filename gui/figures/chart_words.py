"""Writing a chart's words: the titles of its axes, the names and notes of its rows, and the labels of its marks."""

from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from gui.base.theme import Theme
from gui.figures import text
from gui.figures.chart_layout import EDGE_PX, LABEL_GAP_PX, ChartLayout

_BENEATH_LABEL_GAP_PX = 8


def write_axis_titles(painter: QPainter, layout: ChartLayout) -> None:
    """Each title is centred on its axis, as nearly as it can be while it stays in the picture."""
    area = layout.area
    title = layout.chart.x.label
    length = min(text.widest(layout.font, title), layout.inner_width)
    left = _start_of_centred(length, area.center().x(), layout.inner_width)
    box = QRectF(left, area.bottom() + layout.x_ticks_height + EDGE_PX, length, layout.x_title_height)
    text.write_wrapped(painter, box, title, text.CENTRE)
    if layout.rows:
        return

    title = layout.chart.y.label
    length = min(text.widest(layout.font, title), layout.y_title_room)
    top = _start_of_centred(length, area.center().y(), layout.y_title_room)
    painter.save()
    painter.translate(area.left() - layout.y_ticks_width - layout.y_title_width, top + length)
    painter.rotate(-90)
    text.write_wrapped(painter, QRectF(0, 0, length, layout.y_title_width), title, text.CENTRE)
    painter.restore()


def _start_of_centred(length: float, centre: float, room: float) -> float:
    return max(min(centre - length / 2, room - length), 0)


def write_rows(painter: QPainter, layout: ChartLayout, colours: Theme) -> None:
    """Write the headings of the columns and of the groups, and each row's name and note."""
    chart = layout.chart
    headings = QRectF(0, layout.area.top() - layout.line - EDGE_PX, layout.inner_width, layout.line)
    painter.setPen(colours["faint"])
    text.write(painter, headings, chart.y.label)
    text.write(painter, headings, chart.notes_heading, text.RIGHT)
    painter.setPen(colours["ink"])
    # Where each row has marks at several heights, a rule shows which of them belong together.
    has_lanes = layout.row_layout is not None and layout.row_layout.lane_share < 1
    for index, row in enumerate(layout.rows):
        # Words that stand above the marks must not be crossed by the lines of the grid.
        words = QRectF(0, row.heading.top(), layout.size.width(), row.band.top() - row.heading.top())
        if words.height() > 1:
            painter.fillRect(words, colours["paper"])
        if row.heading.height() or index == 0 or has_lanes:
            painter.fillRect(QRectF(0, row.heading.top(), layout.inner_width, 1), colours["rule"])
        if row.heading.height():
            painter.setFont(text.bold(layout.font))
            text.write(painter, row.heading.adjusted(0, EDGE_PX, 0, 0), chart.y.groups[index])
            painter.setFont(layout.font)
        text.write_wrapped(painter, row.name, chart.y.names[index])
        if chart.notes:
            text.write(painter, row.note, chart.notes[index], text.RIGHT)


def write_labels(painter: QPainter, layout: ChartLayout) -> None:
    """Write each label to the right of its place."""
    for mark in layout.chart.marks:
        if not mark.labels:
            continue
        places = zip(layout.across(mark.label_positions).tolist(), layout.up(mark.y).tolist(), strict=True)
        for (x, y), label in zip(places, mark.labels, strict=True):
            if np.isfinite(x + y):
                text.write(painter, QRectF(x + LABEL_GAP_PX, y - layout.line / 2, 0, layout.line), label)


def write_beneath(painter: QPainter, layout: ChartLayout, labels_by_row: list[Mapping[float, str]]) -> None:
    """Write the rows under the x axis. Each row's labels are keyed by the value at which they stand."""
    top = layout.size.height() - EDGE_PX - layout.beneath_height
    painter.setFont(text.bold(layout.font))
    text.write(painter, QRectF(0, top, layout.inner_width, layout.line), layout.chart.beneath_heading)
    painter.setFont(layout.font)
    widest_label = max(text.widest(layout.font, *labels.values()) for labels in labels_by_row)
    for mark, labels in zip(layout.chart.beneath, labels_by_row, strict=True):
        top += layout.line
        text.write(painter, QRectF(0, top, layout.inner_width, layout.line), mark.key.label)
        pixels = layout.across(np.array(list(labels)))
        stride = _stride(pixels, widest_label + _BENEATH_LABEL_GAP_PX)
        for x, label in list(zip(pixels.tolist(), labels.values(), strict=True))[::stride]:
            left = _start_of_centred(widest_label, x, layout.size.width())
            text.write(painter, QRectF(left, top, widest_label, layout.line), label, text.CENTRE)


def _stride(pixels: np.ndarray, needed_spacing: float) -> int:
    """How many ticks it takes to keep one label apart from the next."""
    tick_spacing = max(np.diff(pixels).min(initial=needed_spacing), 1)
    return int(needed_spacing / tick_spacing - 1e-9) + 1
