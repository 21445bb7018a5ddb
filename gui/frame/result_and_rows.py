"""Shares a tab's room between its result and an open pane of rows."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QWidget

from gui.base import theme
from gui.frame.rows_pane import RowsPane

_LEAST_LINES_TO_STACK = 34
"""With fewer lines of text than this, a figure above a pane would be a sliver."""
_PANE_SHARE_BESIDE = 0.56
_MOST_PANE_SHARE_BENEATH = 0.4
_ROW_PADDING_PX = 8
_LEAST_ROWS = 3
_HEADING_ROWS = 5
"""The pane's tools, the names of its tables and the columns' headers are about as tall as this many rows."""


class ResultAndRows(QSplitter):
    """The pane opens beneath the result or, on a low screen, to its left, where it takes the form's place."""

    arranged = Signal()
    """`takes_forms_place` may have changed."""

    def __init__(self, result_view: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=theme.GAP)
        self._result_view = result_view
        self._pane: RowsPane | None = None
        self.addWidget(result_view)

    def add_pane(self, pane: RowsPane) -> None:
        """Take the tab's one pane, and make room for it whenever it opens."""
        self._pane = pane
        self.addWidget(pane)
        pane.installEventFilter(self)

    @property
    def takes_forms_place(self) -> bool:
        """True while the pane is open beside the result."""
        return self._pane is not None and not self._pane.isHidden() and self._is_low

    @property
    def _is_low(self) -> bool:
        return self.height() < _LEAST_LINES_TO_STACK * self.fontMetrics().height()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.ShowToParent, QEvent.Type.HideToParent):
            self._arrange()
        return False

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        is_side_by_side = self.orientation() == Qt.Orientation.Horizontal
        if self.takes_forms_place != is_side_by_side:
            self._arrange()

    def _arrange(self) -> None:
        self.arranged.emit()
        if self.takes_forms_place:
            self.setOrientation(Qt.Orientation.Horizontal)
            self.addWidget(self._result_view)
            self._share(self.window().width(), first_share=_PANE_SHARE_BESIDE)
        else:
            self.setOrientation(Qt.Orientation.Vertical)
            self.insertWidget(0, self._result_view)
            self._share(self.height(), first_share=1 - self._pane_share_beneath())

    def _pane_share_beneath(self) -> float:
        """What its rows need, up to a limit."""
        assert self._pane
        row_count = max(len(self._pane.rows(self._pane.name)), _LEAST_ROWS)
        needed = (row_count + _HEADING_ROWS) * (self.fontMetrics().height() + _ROW_PADDING_PX)
        return min(needed / self.height(), _MOST_PANE_SHARE_BENEATH)

    def _share(self, room: int, first_share: float) -> None:
        first = round(room * first_share)
        self.setSizes([first, room - first])
