"""The pinned scenario and the current one, side by side."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.models.gain.record import Comparison, Side
from gui.base.widgets import Panel, Text, column, row, tool_button


class _SideView(Panel):
    def __init__(self, fill: str, *buttons: QWidget) -> None:
        super().__init__(fill)
        self.gain = Text(bold=True, colour="ink", wrap=True)
        self.scenario, self.detail = (Text(colour="ink", wrap=True, scale=0.95) for _ in range(2))
        layout = column(row((self.gain, 1), *buttons), self.scenario, None, self.detail, gap=1)
        layout.setContentsMargins(8, 4, 6, 5)
        self.setLayout(layout)
        self.gain.setMinimumHeight(self.fontMetrics().height() + 9)

    def show_side(self, heading: str, side: Side) -> None:
        self.gain.setText(heading)
        self.scenario.setText(side.scenario)
        self.detail.setText(side.detail)


class ComparisonView(QWidget):
    unpin_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.unpin_button = tool_button("Unpin", "Stop comparing", self.unpin_wanted.emit)
        self.unpin_button.setAutoRaise(False)
        self.difference = Text(bold=True, colour="blue")
        self.pinned, self.current = _SideView("note_fill", self.unpin_button), _SideView("paper", self.difference)
        self.setLayout(row((self.pinned, 1), (self.current, 1), gap=6))
        self.hide()

    def show_comparison(self, comparison: Comparison) -> None:
        pinned, current = comparison.sides
        self.pinned.show_side(f"Pinned: {pinned.gain}", pinned)
        self.current.show_side(f"Current: {current.gain}", current)
        self.difference.setText(comparison.difference)
        self.show()

    def clear(self) -> None:
        for view in (self.pinned, self.current):
            view.show_side("", Side("", "", ""))
        self.difference.clear()
        self.hide()
