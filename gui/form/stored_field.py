"""The base class of fields whose rows are stored on this computer, and not in the study."""

from PySide6.QtCore import Signal

from core.frame.specs import Spec
from core.frame.stored_rows import StoredRows
from gui.base import theme
from gui.base.widgets import Text, tool_button
from gui.form.fields import Field


class StoredField(Field):
    """Has a button that opens the rows, and a line for trouble in storing them. A subclass lays these out."""

    open_wanted = Signal()
    """The user has asked to see the rows."""
    rows_changed = Signal()
    when_empty: str
    """What the editor says while there are no rows."""

    def __init__(self, spec: Spec, store: StoredRows, button_text: str) -> None:
        super().__init__(spec)
        self.store = store
        self.trouble = Text(colour="error", wrap=True, scale=theme.SMALL)
        self.edit_button = tool_button(button_text, f"Show and edit: {store.spec.label}", self.open_wanted.emit)
        self.edit_button.setAutoRaise(False)

    @property
    def unstored(self) -> str:
        """A message that says why changes are only in memory. It is empty if they are stored."""
        if self.store.is_stored:
            return ""
        return f"Changes to the {self.store.name} are not stored yet. {self.store.trouble}"

    def check_rows(self) -> None:
        """Raise InputError for a cell that conflicts with another."""

    def reload(self) -> None:
        """Take in another running copy's changes, and try again to store any of this one's."""
        before = self.store.rows
        self.store.reload()
        if self.store.rows != before:
            self.refresh()
        self._show_trouble()

    def refresh(self) -> None:
        """Show and signal a change of the stored rows. Whoever changes them must call this."""
        self._show_trouble()
        self.rows_changed.emit()
        self.edited.emit()

    def _show_trouble(self) -> None:
        if self.unstored:
            message = f"{self.unstored} Export the table to keep a copy."
        else:
            message = self.store.trouble or self.store.news
        self.trouble.setText(message)
        self.trouble.setHidden(not message)
