"""A result's caveats in one line: the gravest, and a count of the rest, which opens them."""

from collections.abc import Sequence

from gui.base.folding import Lines, Unfolded, line_button
from gui.base.widgets import Offer, Panel, row


class CaveatLine(Panel):
    """Shows the first caveat, the button for its remedy, and a button that opens them all. Hidden while empty."""

    def __init__(self) -> None:
        super().__init__("warning_fill")
        self._caveats: Sequence[tuple[str, Sequence[Offer]]] = ()
        self.label = Lines(colour="ink")
        self.remedy_button = line_button("", "Put this right", self._apply_first_remedy)
        self.more_button = line_button("More", "Read every caveat in full", self.unfold)
        layout = row((self.label, 1), self.remedy_button, self.more_button, gap=4)
        layout.setContentsMargins(8, 2, 2, 2)
        self.setLayout(layout)
        self.hide()

    def show_caveats(self, caveats: Sequence[tuple[str, Sequence[Offer]]], *, is_minor: bool = False) -> None:
        """Show caveats that are sorted with the gravest first. Each is a text, and an offer if it has a remedy."""
        self._caveats = caveats
        self.fill = "wall" if is_minor else "warning_fill"
        text, offers = caveats[0] if caveats else ("", ())
        self.label.say(text)
        self.remedy_button.setText(offers[0][0] if offers else "")
        self.remedy_button.setAccessibleName(self.remedy_button.text())
        self.remedy_button.setVisible(bool(offers))
        others = len(caveats) - 1
        self.more_button.setText(f"{others} more" if others > 0 else "More")
        self.setVisible(bool(caveats))

    def unfold(self) -> Unfolded:
        """Open a pop-up with every caveat in full."""
        return Unfolded(self, self._caveats, fill=self.fill)

    def _apply_first_remedy(self) -> None:
        _caveat_text, offers = self._caveats[0]
        _button_text, carry_out = offers[0]
        carry_out()
