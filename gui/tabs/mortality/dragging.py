"""The curve as a way to edit: a click goes to an age, a sweep selects ages, and a drag up or down changes them."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent

from core.base.errors import UserError
from core.mortality import edits, scaling
from core.mortality.table import Cause, Mortality, hazard
from gui.figures.chart_view import ChartView
from gui.library import curves
from gui.tabs.mortality.table_pane import TablePane

_REACH_PX = 8
"""A curve can be taken hold of from this far away."""
_LEAST_DRAG_PX = 5
"""A smaller movement is an unsteady click, and changes nothing."""
_HIGHEST_RISK = 0.999
"""A drag stops here. Certain death has an infinite hazard, which would take the rest of a range with it."""
_SIGNIFICANT_DIGITS = 4


@dataclass
class _Press:
    """A press of the button on the chart, and what has become of it."""

    point: QPointF
    rows: Mortality
    """The rows as they were at the press."""
    place: edits.Place
    offset_px: float | None
    """How far the pointer was below the curve that it took hold of. None if it was near none."""
    is_moving_values: bool = False
    is_selecting: bool = False


class CurveDragging(QObject):
    """Turns the mouse on a chart of the pane's rows into selections and edits. Esc gives up a drag."""

    def __init__(self, view: ChartView, pane: TablePane) -> None:
        super().__init__(view)
        self._view = view
        self._pane = pane
        self._press: _Press | None = None
        view.viewport().setMouseTracking(True)
        view.viewport().installEventFilter(self)
        view.installEventFilter(self)

    @property
    def is_pressed(self) -> bool:
        """True while the button is down on the chart, which must then hold still."""
        return self._press is not None

    def forget(self) -> None:
        """Let go of the curve, because the table is about to be shown afresh."""
        self._press = None

    def cancel(self) -> None:
        """End a drag, if there is one, without changing the table."""
        if self._press:
            self._press = None
            self._pane.try_rows(None)
            self._pane.editor.setFocus()

    def pixel_of(self, age: int, risk: float) -> QPointF:
        """Return where this risk at this age is in the view. Its y is NaN if the chart cannot show the risk."""
        percent = 100 * risk
        if self._is_log:
            percent = math.log10(percent) if percent > 0 else math.nan
        point: QPointF = self._view.plotItem.vb.mapViewToScene(QPointF(age, 0))
        point.setY(self._view.plotItem.vb.mapViewToScene(QPointF(age, percent)).y())
        return point

    @property
    def _is_log(self) -> bool:
        return self._view.y_axis.shown is not None and self._view.y_axis.shown.log

    def _age_at(self, point: QPointF) -> int:
        """Return the nearest age that is both in the table and in view."""
        rows = self._pane.rows
        low, high = self._view.plotItem.vb.viewRange()[0]
        age = round(self._view.plotItem.vb.mapSceneToView(point).x())
        in_view = min(max(age, math.ceil(low)), math.floor(high))
        return int(min(max(in_view, rows.first_age), rows.last_age))

    def _risk_at(self, y_px: float) -> float:
        """Return the risk at this height, or at the nearer edge of the chart if it is outside."""
        low, high = self._view.plotItem.vb.viewRange()[1]
        position = np.clip(self._view.plotItem.vb.mapSceneToView(QPointF(0, y_px)).y(), low, high)
        percent = 10**position if self._is_log else position
        risk = min(max(percent / 100, 0), _HIGHEST_RISK)
        return float(f"{risk:.{_SIGNIFICANT_DIGITS}g}")

    def _curve_at(self, point: QPointF) -> tuple[Cause, float] | None:
        """Return the curve within reach of a point, and how far below it the point is. A selected one comes first."""
        rows = self._pane.rows
        age = self._age_at(point)
        offsets = {}
        for cause in curves.causes_shown(rows):
            on_curve = self.pixel_of(age, rows.risks(cause)[age - rows.first_age])
            offset = point.y() - on_curve.y()
            if abs(offset) <= _REACH_PX and abs(point.x() - on_curve.x()) <= 3 * _REACH_PX:
                offsets[cause] = offset
        if not offsets:
            return None
        selected = self._pane.selected
        cause = min(offsets, key=lambda cause: ((age, cause) not in selected, abs(offsets[cause])))
        return cause, offsets[cause]

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            return self._take_key(event)
        if event.type() in (QEvent.Type.WindowDeactivate, QEvent.Type.Hide):
            self.cancel()  # The release may never come.
        if not isinstance(event, QMouseEvent) or watched is self._view:
            return False
        if event.type() == QEvent.Type.MouseMove:
            self._move(event.position())
        elif event.button() != Qt.MouseButton.LeftButton:
            return False
        elif event.type() == QEvent.Type.MouseButtonRelease:
            self._release()
        else:
            self._begin(event)
        return True

    def _take_key(self, event: QKeyEvent) -> bool:
        """Keep every key and shortcut from acting during a drag, apart from Esc."""
        if self._press is None:
            return False
        event.accept()
        if event.type() == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Escape:
            self.cancel()
        return True

    def _begin(self, event: QMouseEvent) -> None:
        if not self._pane.editor.commit():
            return
        point = event.position()
        age = self._age_at(point)
        current_age, current_cause = self._pane.current_place
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._press = _Press(point, self._pane.rows, (current_age, current_cause), None, is_selecting=True)
            self._pane.select_ages(current_age, age, current_cause)
        else:
            cause, offset_px = self._curve_at(point) or (current_cause, None)
            self._press = _Press(point, self._pane.rows, (age, cause), offset_px)
            if offset_px is None or (age, cause) not in self._pane.selected:
                self._pane.select_ages(age, age, cause)
        self._view.setFocus()

    def _move(self, point: QPointF) -> None:
        press = self._press
        if press is None:
            is_near = self._curve_at(point) is not None
            self._view.viewport().setCursor(Qt.CursorShape.SizeVerCursor if is_near else Qt.CursorShape.CrossCursor)
            return
        if not press.is_moving_values and not press.is_selecting:
            moved = point - press.point
            if moved.manhattanLength() < _LEAST_DRAG_PX:
                return
            press.is_moving_values = press.offset_px is not None and abs(moved.y()) > abs(moved.x())
            press.is_selecting = not press.is_moving_values
        age, cause = press.place
        if press.is_selecting:
            self._pane.select_ages(age, self._age_at(point), cause)
        else:
            risk = self._risk_at(point.y() - (press.offset_px or 0))
            with suppress(UserError):  # A total cannot leave 0 if nothing says how its causes share it.
                self._pane.try_rows(_dragged(press.rows, self._pane.selected, press.place, risk))

    def _release(self) -> None:
        press = self._press
        if press is None:
            return
        self._press = None
        if press.is_moving_values:
            self._pane.keep_trial("drag")
        elif press.is_selecting:
            self._pane.shown.emit()
        else:
            age, cause = press.place
            self._pane.select_ages(age, age, cause)
        self._pane.editor.setFocus()


def _dragged(rows: Mortality, selected: set[edits.Place], held: edits.Place, risk: float) -> Mortality:
    """Return the rows with the held cell at this risk, and every selected hazard multiplied by the same factor.

    A held cell that is 0 or 1 gives no factor, and moves alone.
    """
    age, cause = held
    old_risk = rows.risks(cause)[age - rows.first_age]
    is_alone = selected == {held} and cause in rows.columns
    if is_alone or not 0 < old_risk < 1:
        return edits.with_values(rows, {held: risk})
    factor = float(hazard(risk) / hazard(old_risk))
    return scaling.with_scaled_hazards(rows, edits.stored_places(rows, selected), factor)
