"""Painting a chart's marks. They are placed in pixels first, so that a vector file gets plain shapes and pens."""

from collections.abc import Callable

import numpy as np
from pyqtgraph import arrayToQPath
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core.base.arrays import Floats
from gui.base.theme import Theme
from gui.figures.figure import Mark
from gui.figures.legend import POINTS, key_fill, key_pen

Place = Callable[[np.ndarray], Floats]
"""From values along an axis to pixels."""


def paint_mark(painter: QPainter, mark: Mark, across: Place, up: Place, colours: Theme, *, is_sparse: bool) -> None:
    """`is_sparse` makes points larger, as where each has a row or a label of its own."""
    x, y, style = across(mark.x), up(mark.y), mark.key.style
    pen, fill, floor = key_pen(mark.key, colours), key_fill(mark.key, colours), float(up(np.zeros(1))[0])
    pen.setJoinStyle(Qt.PenJoinStyle.BevelJoin)
    if style == "bars":
        painter.setPen(QPen(colours["paper"], 0.5))
        _paint_boxes(painter, fill, x[:-1], x[1:], y, np.full(len(y), floor))
    elif style == "strips":
        painter.setPen(Qt.PenStyle.NoPen)
        edges = (up(mark.y + side * mark.thickness / 2) for side in (1, -1))
        _paint_boxes(painter, fill, x.min(axis=1), x.max(axis=1), *edges)
    elif style in POINTS:
        radius = (10 if style == "pins" else 8 if is_sparse else 5 if len(x) < 200 else 1.2) / 2
        painter.setPen(key_pen(mark.key, colours, 1.5))
        painter.setBrush(fill)
        for point in np.column_stack([x, y])[np.isfinite(x + y)].tolist():
            painter.drawEllipse(QPointF(*point), radius, radius)
    elif style == "spans":
        known = np.isfinite(x).all(axis=1)
        _stroke(painter, pen, x[known].ravel(), y[known].repeat(2), "pairs")
    elif style in ("band", "shape"):
        x, y = (part[np.isfinite(y).all(axis=1)] for part in (x, y))
        if len(x):
            painter.fillPath(arrayToQPath(np.append(x, x[::-1]), np.append(y[:, 0], y[::-1, 1])), fill)
    else:
        if style == "area" and len(x):
            painter.fillPath(arrayToQPath(np.append(x, x[[-1, 0]]), np.append(y, [floor, floor])), fill)
        _stroke(painter, pen, x, y, "finite")


def _stroke(painter: QPainter, pen: QPen, x: Floats, y: Floats, connect: str) -> None:
    if np.isfinite(x + y).any():
        painter.strokePath(arrayToQPath(x, y, connect), pen)


def _paint_boxes(painter: QPainter, fill: QColor, left: Floats, right: Floats, top: Floats, bottom: Floats) -> None:
    boxes = np.column_stack([left, top, right - left, bottom - top])
    painter.setBrush(fill)
    painter.drawRects([QRectF(*box).normalized() for box in boxes[np.isfinite(boxes).all(axis=1)].tolist()])
