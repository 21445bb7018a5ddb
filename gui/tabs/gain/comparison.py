"""The pinned scenario and the current one: side by side, or in one line on a small screen."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.models.gain.record import Comparison, Side
from gui.base.folding import Lines, Unfolded, line_button
from gui.base.widgets import Panel, Text, column, row

_NOTHING = Comparison((Side("", "", ""), Side("", "", "")), "")


class _SideView(Panel):
    def __init__(self, fill: str, *buttons: QWidget) -> None:
        super().__init__(fill)
        self.gain = Lines(bold=True, colour="ink")
        self.scenario, self.detail = (Lines(2, colour="ink", scale=0.95) for _ in range(2))
        layout = column(row((self.gain, 1), *buttons), self.scenario, None, self.detail, gap=1)
        layout.setContentsMargins(8, 3, 4, 4)
        self.setLayout(layout)
        self.gain.setMinimumHeight(self.fontMetrics().height() + 5)

    def show_side(self, heading: str, side: Side) -> None:
        self.gain.say(side.gain and f"{heading}: {side.gain}")
        self.scenario.say(side.scenario)
        self.detail.say(side.detail)


class ComparisonView(QWidget):
    unpin_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._comparison = _NOTHING
        self.unpin_button, unpin = (line_button("Unpin", "Stop comparing", self.unpin_wanted.emit) for _ in range(2))
        self.difference = Text(bold=True, colour="blue")
        self.pinned, self.current = _SideView("note_fill", self.unpin_button), _SideView("paper", self.difference)
        self.line, self._bar = Lines(colour="ink"), Panel("note_fill")
        bar = row((self.line, 1), line_button("Compare", "Read both scenarios", self.unfold), unpin, gap=4)
        bar.setContentsMargins(8, 2, 2, 2)
        self._bar.setLayout(bar)
        self.setLayout(row((self.pinned, 1), (self.current, 1), (self._bar, 1), gap=6))
        self.hide()

    def fold(self, is_folded: bool) -> None:
        self._bar.setVisible(is_folded)
        for side in (self.pinned, self.current):
            side.setHidden(is_folded)

    def show_comparison(self, comparison: Comparison | None) -> None:
        self._comparison = comparison or _NOTHING
        pinned, current = self._comparison.sides
        self.pinned.show_side("Pinned", pinned)
        self.current.show_side("Current", current)
        self.difference.setText(self._comparison.difference)
        self.line.say(f"Pinned: {pinned.gain}. Current: {current.gain}. {comparison.difference}." if comparison else "")
        self.setVisible(comparison is not None)

    def unfold(self) -> Unfolded:
        sides = zip(("Pinned", "Current"), self._comparison.sides, strict=True)
        notes = [(f"{name}: {side.gain}\n{side.scenario}\n{side.detail}", ()) for name, side in sides]
        return Unfolded(self, notes, "note_fill")
