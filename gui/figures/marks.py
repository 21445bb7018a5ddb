"""Painting a chart's marks. They are placed in pixels first, so that a vector file gets plain shapes and pens."""

from collections.abc import Callable

import numpy as np
from pyqtgraph import arrayToQPath
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core.base.arrays import Floats
from gui.base.theme import Theme
from gui.figures.figure import Mark, Symbol
from gui.figures.legend import POINTS, key_fill, key_pen, paint_limits, paint_symbol

Place = Callable[[np.ndarray], Floats]
"""A function from values along an axis to pixels."""

_PIN_DIAMETER_PX = 9
_SPARSE_DIAMETER_PX = 7
_CLOUD_DIAMETER_PX = 2
_USUAL_DIAMETER_PX = 5
_CROWDED_DIAMETER_PX = 1.2
_CROWDED_FROM_POINTS = 200
_THINNEST_BOX_PX = 0.01


def paint_mark(painter: QPainter, mark: Mark, across: Place, up: Place, colours: Theme, *, is_sparse: bool) -> None:
    """Paint one series in its key's style. `across` turns its x into pixels, and `up` its y.

    `is_sparse` makes points larger, as where each has a row of its own.
    """
    style = mark.key.style
    x = across(mark.x)
    y = up(mark.y)
    baseline = float(up(np.zeros(1))[0])
    fill = key_fill(mark.key, colours)
    pen = key_pen(mark.key, colours)
    pen.setJoinStyle(Qt.PenJoinStyle.BevelJoin)
    if style == "bars":
        painter.setPen(QPen(colours["paper"], 0.5))
        _paint_boxes(painter, fill, left=x[:-1], right=x[1:], top=y, bottom=np.full(len(y), baseline))
    elif style in ("strips", "hollow strips"):
        painter.setPen(QPen(Qt.PenStyle.NoPen) if style == "strips" else key_pen(mark.key, colours, 1.5))
        top = up(mark.y + mark.thickness / 2)
        bottom = up(mark.y - mark.thickness / 2)
        _paint_boxes(painter, fill, left=x.min(axis=1), right=x.max(axis=1), top=top, bottom=bottom)
    elif style in POINTS:
        painter.setPen(key_pen(mark.key, colours, 1.5))
        _paint_points(painter, fill, mark.key.symbol, x, y, _point_diameter(mark, is_sparse))
    elif style == "cloud":
        painter.setPen(Qt.PenStyle.NoPen)
        _paint_points(painter, fill, "circle", x, y, _CLOUD_DIAMETER_PX)
    elif style == "limits":
        ends = np.column_stack([x, y])
        for left, right, middle in ends[np.isfinite(ends).all(axis=1)].tolist():
            paint_limits(painter, left, right, middle, colours)
    elif style == "spans":
        has_both_ends = np.isfinite(x).all(axis=1)
        _stroke(painter, pen, x[has_both_ends].ravel(), y[has_both_ends].repeat(2), connect="pairs")
    elif style in ("band", "shape"):
        has_both_edges = np.isfinite(y).all(axis=1)
        _fill_band(painter, fill, x[has_both_edges], y[has_both_edges])
    elif style == "area":
        _fill_to_baseline(painter, fill, x, y, baseline)
        _stroke(painter, pen, x, y, connect="finite")
    else:
        _stroke(painter, pen, x, y, connect="finite")


def _point_diameter(mark: Mark, is_sparse: bool) -> float:
    if mark.key.style == "pins":
        return _PIN_DIAMETER_PX
    if is_sparse:
        return _SPARSE_DIAMETER_PX
    return _USUAL_DIAMETER_PX if len(mark.x) < _CROWDED_FROM_POINTS else _CROWDED_DIAMETER_PX


def _paint_points(painter: QPainter, fill: QColor, symbol: Symbol, x: Floats, y: Floats, diameter: float) -> None:
    radius = diameter / 2
    centres = np.column_stack([x, y])[np.isfinite(x + y)]
    painter.setBrush(fill)
    for centre in centres.tolist():
        paint_symbol(painter, symbol, QPointF(*centre), radius)


def _fill_band(painter: QPainter, fill: QColor, x: Floats, edges: Floats) -> None:
    """`edges` has a pair of y for each x. The outline goes out along the first edge and back along the second."""
    if len(x):
        outline_x = np.append(x, x[::-1])
        outline_y = np.append(edges[:, 0], edges[::-1, 1])
        painter.fillPath(arrayToQPath(outline_x, outline_y), fill)


def _fill_to_baseline(painter: QPainter, fill: QColor, x: Floats, y: Floats, baseline: float) -> None:
    if len(x):
        outline_x = np.append(x, [x[-1], x[0]])
        outline_y = np.append(y, [baseline, baseline])
        painter.fillPath(arrayToQPath(outline_x, outline_y), fill)


def _stroke(painter: QPainter, pen: QPen, x: Floats, y: Floats, connect: str) -> None:
    if np.isfinite(x + y).any():
        painter.strokePath(arrayToQPath(x, y, connect), pen)


def drawable_box(box: QRectF) -> QRectF:
    """Return the box with some width. Programs that read SVG leave out even the outline of one with no width."""
    box = box.normalized()
    box.setWidth(max(box.width(), _THINNEST_BOX_PX))
    return box


def _paint_boxes(painter: QPainter, fill: QColor, left: Floats, right: Floats, top: Floats, bottom: Floats) -> None:
    boxes = np.column_stack([left, top, right - left, bottom - top])
    boxes = boxes[np.isfinite(boxes).all(axis=1)]
    painter.setBrush(fill)
    painter.drawRects([drawable_box(QRectF(*box)) for box in boxes.tolist()])
