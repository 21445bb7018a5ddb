"""A question about a file, with the list in which it is answered."""

from collections.abc import Callable

from gui.base.widgets import Panel, Text, button, column, fill_list, narrow_list, row


class QuestionLine(Panel):
    """Hidden while there is nothing to ask."""

    def __init__(self) -> None:
        super().__init__("note_fill")
        self.label = Text(wrap=True, colour="ink")
        self.answers = narrow_list(24)
        self.answers.setAccessibleName("Answer")
        # The arrow keys choose each item that they pass, so a choice is not yet an answer.
        self.continue_button = button("Continue", "Read it with this answer", self._answered)
        # Enter stays with the dialog's own button.
        self.continue_button.setAutoDefault(False)
        self.answers.currentIndexChanged.connect(lambda index: self.continue_button.setEnabled(index > 0))
        self._take: Callable[[str], None] | None = None
        self.setLayout(column(self.label, row(self.answers, self.continue_button, None), gap=4, margin=8))
        self.hide()

    def ask(self, text: str, options: dict[str, str], take: Callable[[str], None]) -> None:
        """Show the question. `options` leads from each answer to its label, and `take` receives the one chosen."""
        self._take = take
        self.label.setText(text)
        fill_list(self.answers, [("", "Choose"), *options.items()])
        self.show()
        self.answers.setFocus()

    def withdraw(self) -> None:
        """Hide the question, and forget what it was for."""
        self._take = None
        self.hide()

    def _answered(self) -> None:
        take = self._take
        answer = self.answers.currentData()
        if take and answer:
            self.withdraw()
            take(answer)
