"""The field that stands in the form for rows of inputs. The rows themselves open beneath the results."""

from PySide6.QtCore import Signal

from core.frame.rows import Rows, RowSet
from gui.base.widgets import Text, row, tool_button
from gui.form.fields import Field


class RowsField(Field):
    """Its value is None while the rows are the published ones."""

    open_wanted = Signal()
    """The user has asked to see the rows."""

    def __init__(self, spec: Rows) -> None:
        super().__init__(spec)
        self._rows: RowSet | None = None
        self.state = Text(colour="faint")
        self.edit_button = tool_button("Edit", f"Show and edit: {spec.label}", self.open_wanted.emit)
        self.edit_button.setAutoRaise(False)
        self._lay_out(self.edit_button, row((self.label, 1), self.state, self.edit_button, gap=6))

    def value(self) -> RowSet | None:
        return self._rows

    def set_value(self, value: RowSet | None) -> None:
        self._rows = value
        self.state.setText("published" if value is None else "edited")
