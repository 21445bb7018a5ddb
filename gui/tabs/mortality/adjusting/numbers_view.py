"""The preview's list of ages, each of which can have a tick box."""

from collections.abc import Collection

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QFrame

from gui.figures.figure import Sheet
from gui.figures.sheet_view import SheetView

_ROOM_FOR_A_TICK = "Keep age"
"""The first header while there are ticks. It is long enough to make its column hold a box and an age."""


class NumbersView(SheetView):
    """Shows a sheet whose first column has ages. A click or the space bar anywhere in a line turns its tick."""

    toggled = Signal(int)
    """Carries the age whose tick the user has turned."""

    def __init__(self, *, has_ticks: bool) -> None:
        super().__init__()
        self._has_ticks = has_ticks
        self.setFrameShape(QFrame.Shape.StyledPanel)
        if has_ticks:
            self.setAccessibleName("Ages to keep")
            self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
            self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
            self.cellPressed.connect(self._toggle)
        else:
            self.setAccessibleName("Risks now and after")

    def show_ages(self, sheet: Sheet, ticked: Collection[int]) -> None:
        """Show the sheet, with a tick at each of these ages if it has ticks."""
        if not self._has_ticks:
            self.show_content(sheet)
            return
        self.show_content(Sheet([_ROOM_FOR_A_TICK, *sheet.headers[1:]], sheet.rows))
        for row, line in enumerate(sheet.rows):
            item = self._item_at(row, 0)
            # Qt would turn the tick as well as `_toggle`.
            item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsUserCheckable)
            item.setCheckState(Qt.CheckState.Checked if int(line[0]) in ticked else Qt.CheckState.Unchecked)

    def scroll_to_age(self, age: int) -> None:
        """Put this age at the top, if it is listed."""
        for item in self.findItems(str(age), Qt.MatchFlag.MatchExactly):
            if item.column() == 0:
                self.scrollToItem(item, QAbstractItemView.ScrollHint.PositionAtTop)

    def _toggle(self, row: int, _column: int = 0) -> None:
        self.toggled.emit(int(self._item_at(row, 0).text()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._has_ticks and event.key() == Qt.Key.Key_Space and self.currentRow() >= 0:
            self._toggle(self.currentRow())
        else:
            super().keyPressEvent(event)
