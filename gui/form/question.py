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


class Question(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        explanation: str,
        asked: Mapping[str, tuple[Spec, Any]],
        act: Callable[..., object],
    ) -> None:
        """Opens at once. `act` gets the values by name, and may refuse them with UserError, which keeps it open."""
        super().__init__(parent.window())
        self._act = act
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fields = {name: field_for(spec) for name, (spec, _) in asked.items()}
        for name, (_, value) in asked.items():
            self.fields[name].set_value(value)
        self.problem = Notice("error_fill")
        buttons, _ = closing_buttons(self, title.split()[0])
        words = Text(explanation, wrap=True)
        words.setFixedWidth(30 * self.fontMetrics().height())
        layout = column(words, *self.fields.values(), self.problem, buttons, gap=10, margin=14)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        self.open()
        next(iter(self.fields.values())).take_focus()

    def accept(self) -> None:
        values = {}
        self.problem.hide()
        for name, field in self.fields.items():
            try:
                values[name] = field.value()
                field.mark("")
            except UserError as error:
                field.mark(str(error))
        if len(values) == len(self.fields):
            try:
                self._act(**values)
            except InputError as error:
                self.fields[error.fields[0]].mark(str(error))
            except UserError as error:
                self.problem.say(sentence(str(error)))
            else:
                super().accept()
