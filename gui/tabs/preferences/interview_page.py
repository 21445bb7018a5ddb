"""The interview on the screen: one question at a time."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QLineEdit, QPushButton, QSizePolicy

from core.base.errors import UserError
from core.models.preferences.interview import Interview, Step, Survey
from gui.base.widgets import Notice, Text, button, column, mark_wrong, row, sentence
from gui.patient.stage import PatientPage


class _Option(QPushButton):
    """A button whose words wrap."""

    def __init__(self) -> None:
        super().__init__(autoDefault=True)
        self.label = Text(wrap=True)
        self.label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(row(self.label, margin=16))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The second half of a double click must not answer the question that the first half brought up."""

    def show_words(self, words: str) -> None:
        """Show the button with these words, or hide it if there are none."""
        self.label.setText(words)
        self.setAccessibleName(words)
        self.setVisible(bool(words))


class InterviewPage(PatientPage):
    """Shows an interview's current step, and passes the answers back to it."""

    answered = Signal()
    """Emitted after every move: an answer, going back, or withdrawing."""

    def __init__(self, interview: Interview) -> None:
        super().__init__()
        self.interview = interview
        self.question = Text(colour="ink", wrap=True)
        self.details = Text(colour="ink", wrap=True)
        self.options = (_Option(), _Option())
        for index, option in enumerate(self.options):
            option.clicked.connect(partial(self._choose, index))

        self.box = QLineEdit(alignment=Qt.AlignmentFlag.AlignRight)
        self.box.returnPressed.connect(self._take_number)
        self._unit = Text(colour="ink")
        self.next_button = button("Next", "", self._take_number)
        self.problem = Text(colour="error", wrap=True)
        """What is wrong with the typed number."""
        self.trouble = Notice("error_fill")
        """Why the answers could not be stored."""

        self.decline_button = button("I would rather not say", "", lambda: self._answer(None))
        self.back_button = button("Go back", "", lambda: self._move(interview.back))
        self.withdraw_button = button("Stop and delete my answers", "", lambda: self._move(interview.withdraw))
        self.close_button = button("Close", "", self.left.emit)

        self._arrange_widgets()
        self._set_type_sizes()
        self._show_step()

    def _arrange_widgets(self) -> None:
        self._body = column(
            None,
            self.question,
            self.details,
            row(*((option, 1) for option in self.options), gap=24),
            row((self.box, 1), self._unit, self.next_button, None, None, None, gap=12),
            self.problem,
            row(self.decline_button, None),
            None,
            gap=18,
        )
        foot = row(self.back_button, None, self.withdraw_button, self.close_button)
        self.setLayout(column(self.trouble, (self._body, 1), foot, margin=16))

    def _set_type_sizes(self) -> None:
        option_labels = [option.label for option in self.options]
        self.set_type(self.question, size=1.4, bold=True)
        self.set_type(self.box, self._unit, self.next_button, *option_labels, size=1.2)
        self.set_type(self.details, self.problem, self.decline_button, size=1.1)
        self.set_type(self.back_button, self.withdraw_button, self.close_button, size=0.85)

    def warn(self, trouble: str) -> None:
        """Say, above the question, why the answers could not be stored."""
        self.trouble.say(trouble)

    def resizeEvent(self, event: QResizeEvent) -> None:
        side_margin = self.width() // 8
        self._body.setContentsMargins(side_margin, 0, side_margin, 0)
        super().resizeEvent(event)

    def _choose(self, index: int, _checked: bool = False) -> None:
        answers = list(self.interview.step.options)
        self._answer(answers[index])

    def _take_number(self) -> None:
        spec = self.interview.step.number
        assert spec
        try:
            value = spec.check(self.box.text())
            if value is None:
                raise UserError(f"Enter {spec.allowed()}, or choose not to say.")
        except UserError as error:
            self._show_problem(sentence(str(error)))
        else:
            self._answer(value)

    def _show_problem(self, text: str) -> None:
        self.problem.setText(text)
        self.problem.setVisible(bool(text))
        mark_wrong(self.box, bool(text))

    def _answer(self, value: Any) -> None:
        self._move(partial(self.interview.answer, value))

    def _move(self, move: Callable[[], None]) -> None:
        move()
        self._show_step()
        self.answered.emit()

    def _show_step(self) -> None:
        step = self.interview.step
        self.question.setText(step.text)
        self.details.setText("\n\n".join(step.details))
        self.details.setVisible(bool(step.details))
        option_words = list(step.options.values())
        for index, option in enumerate(self.options):
            option.show_words(option_words[index] if index < len(option_words) else "")
        self._show_number_box(step)
        self.decline_button.setVisible(step.may_decline)
        self.back_button.setVisible(self.interview.position > 0)
        has_stored_response = isinstance(self.interview, Survey) and "choice" in self.interview.answers
        self.withdraw_button.setVisible(has_stored_response)
        if step.number:
            self.box.setFocus()
        else:  # Neither option has the focus, which would look like a suggestion. Tab reaches them.
            self.setFocus()
        self.fit_type()

    def _show_number_box(self, step: Step) -> None:
        """Show the box with any earlier answer, or hide it if this step takes no number."""
        for widget in (self.box, self._unit, self.next_button):
            widget.setVisible(step.number is not None)
        earlier_answer = self.interview.answers.get(step.name)
        self.box.setText(step.number.text(earlier_answer) if step.number else "")
        self.box.selectAll()
        self.box.setAccessibleName(step.text)
        self._unit.setText(step.number.unit if step.number else "")
        self._show_problem("")
