"""A result's caveats in one line: the gravest, and a count of the rest, which opens them."""

from collections.abc import Sequence

from gui.base.folding import Lines, Unfolded, line_button
from gui.base.widgets import Offer, Panel, row


class CaveatLine(Panel):
    def __init__(self) -> None:
        super().__init__("warning_fill")
        self._caveats: Sequence[tuple[str, Sequence[Offer]]] = ()
        self.label = Lines(colour="ink")
        self.remedy_button = line_button("", "Put this right", lambda: self._caveats[0][1][0][1]())
        self.more_button = line_button("More", "Read every caveat in full", self.unfold)
        layout = row((self.label, 1), self.remedy_button, self.more_button, gap=4)
        layout.setContentsMargins(8, 2, 2, 2)
        self.setLayout(layout)
        self.hide()

    def show_caveats(self, caveats: Sequence[tuple[str, Sequence[Offer]]], *, is_minor: bool = False) -> None:
        """The gravest comes first. Each has its text, and the button for its remedy if it has one."""
        self._caveats, self.fill = caveats, "wall" if is_minor else "warning_fill"
        self.update()
        text, offers = caveats[0] if caveats else ("", ())
        self.label.say(text)
        self.remedy_button.setText(offers[0][0] if offers else "")
        self.remedy_button.setAccessibleName(self.remedy_button.text())
        self.remedy_button.setVisible(bool(offers))
        self.more_button.setText(f"{len(caveats) - 1} more" if len(caveats) > 1 else "More")
        self.setVisible(bool(caveats))

    def unfold(self) -> Unfolded:
        return Unfolded(self, self._caveats, self.fill)
