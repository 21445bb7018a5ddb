"""A small dialog that asks for a few values, with the form's own fields."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLayout, QWidget

from core.base.errors import InputError, UserError
from core.frame.specs import Spec
from gui.base.dialogs import closing_buttons
from gui.base.widgets import Notice, Text, column, sentence
from gui.form.fields import field_for

_WIDTH_LINES = 30
"""The width of the explanation, in heights of a line of text."""


class Question(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        explanation: str,
        asked: Mapping[str, tuple[Spec, Any]],
        act: Callable[..., object],
    ) -> None:
        """Build the dialog and open it at once.

        `asked` has the spec and the starting value of each field, by name. `act` gets the values as keywords, and may
        refuse them with UserError, which keeps the dialog open. The title's first word labels the accepting button.
        """
        super().__init__(parent.window())
        self._act = act
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fields = {name: field_for(spec) for name, (spec, _) in asked.items()}
        for name, (_, value) in asked.items():
            self.fields[name].set_value(value)
        self.problem = Notice("error_fill")
        self._lay_out(explanation, verb=title.split()[0])
        self.open()
        first_field = next(iter(self.fields.values()))
        first_field.take_focus()

    def _lay_out(self, explanation: str, verb: str) -> None:
        buttons, _ = closing_buttons(self, verb)
        explanation_label = Text(explanation, wrap=True)
        explanation_label.setFixedWidth(_WIDTH_LINES * self.fontMetrics().height())
        layout = column(explanation_label, *self.fields.values(), self.problem, buttons, gap=10, margin=14)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)

    def accept(self) -> None:
        self.problem.hide()
        values = self._read_fields()
        if len(values) < len(self.fields):
            return
        try:
            self._act(**values)
        except InputError as error:
            self.fields[error.fields[0]].mark(str(error))
        except UserError as error:
            self.problem.say(sentence(str(error)))
        else:
            super().accept()

    def _read_fields(self) -> dict[str, Any]:
        """Return the good values by name, and mark the fields of the bad ones."""
        values = {}
        for name, field in self.fields.items():
            try:
                values[name] = field.value()
                field.mark("")
            except UserError as error:
                field.mark(str(error))
        return values
