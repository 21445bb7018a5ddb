"""The pinned scenario and the current one: side by side, or in one line on a small screen."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QToolButton, QWidget

from core.models.gain.record import Comparison, Side
from gui.base import theme
from gui.base.folding import Lines, Unfolded, line_button
from gui.base.widgets import Panel, Text, column, row

_NOTHING = Comparison((Side("", "", ""), Side("", "", "")), "")


class _SideView(Panel):
    """One scenario: its mean gain, what it is, and its details."""

    def __init__(self, fill: str, *buttons: QWidget) -> None:
        super().__init__(fill)
        self.gain = Lines(bold=True, colour="ink")
        self.scenario = Lines(2, colour="ink", scale=theme.SMALL)
        self.detail = Lines(2, colour="ink", scale=theme.SMALL)
        layout = column(row((self.gain, 1), *buttons), self.scenario, None, self.detail, gap=1)
        layout.setContentsMargins(8, 3, 4, 4)
        self.setLayout(layout)
        self.gain.setMinimumHeight(self.fontMetrics().height() + 5)

    def show_side(self, heading: str, side: Side) -> None:
        self.gain.say(f"{heading}: {side.gain}" if side.gain else "")
        self.scenario.say(side.scenario)
        self.detail.say(side.detail)


class ComparisonView(QWidget):
    """Two panels side by side, or when folded a bar of one line. It is hidden while nothing is pinned."""

    unpin_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._comparison = _NOTHING
        self.unpin_button = self._new_unpin_button()
        self.difference = Text(bold=True, colour="blue")
        self.pinned = _SideView("note_fill", self.unpin_button)
        self.current = _SideView("paper", self.difference)
        self.line = Lines(colour="ink")
        self._folded_bar = self._new_folded_bar()
        self.setLayout(row((self.pinned, 1), (self.current, 1), (self._folded_bar, 1), gap=6))
        self.hide()

    def _new_unpin_button(self) -> QToolButton:
        return line_button("Unpin", "Stop comparing", self.unpin_wanted.emit)

    def _new_folded_bar(self) -> Panel:
        compare_button = line_button("Compare", "Read both scenarios", self.unfold)
        layout = row((self.line, 1), compare_button, self._new_unpin_button(), gap=4)
        layout.setContentsMargins(8, 2, 2, 2)
        bar = Panel("note_fill")
        bar.setLayout(layout)
        return bar

    def fold(self, is_folded: bool) -> None:
        """Show the bar of one line in place of the two panels, or the other way round."""
        self._folded_bar.setVisible(is_folded)
        self.pinned.setHidden(is_folded)
        self.current.setHidden(is_folded)

    def show_comparison(self, comparison: Comparison | None) -> None:
        """Show this comparison. None clears the words and hides the view."""
        self._comparison = comparison or _NOTHING
        pinned, current = self._comparison.sides
        self.pinned.show_side("Pinned", pinned)
        self.current.show_side("Current", current)
        self.difference.setText(self._comparison.difference)
        if comparison is None:
            self.line.say("")
        else:
            self.line.say(f"Pinned: {pinned.gain}. Current: {current.gain}. {comparison.difference}.")
        self.setVisible(comparison is not None)

    def unfold(self) -> Unfolded:
        """Open a pop-up that has both scenarios in full."""
        sides = zip(("Pinned", "Current"), self._comparison.sides, strict=True)
        notes = [(f"{heading}: {side.gain}\n{side.scenario}\n{side.detail}", ()) for heading, side in sides]
        return Unfolded(self, notes, "note_fill")
