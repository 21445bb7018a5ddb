"""What fields share whose rows are stored on this computer, and not in the study."""

from PySide6.QtCore import Signal

from core.frame.specs import Spec
from core.frame.stored_rows import StoredRows
from gui.base.widgets import Text, tool_button
from gui.form.fields import Field


class StoredField(Field):
    open_wanted = Signal()
    rows_changed = Signal()
    when_empty: str
    """What the editor says while there are no rows."""

    def __init__(self, spec: Spec, store: StoredRows, button_text: str) -> None:
        super().__init__(spec)
        self.store = store
        self.trouble = Text(colour="error", wrap=True, scale=0.95)
        self.edit_button = tool_button(button_text, f"Show and edit: {store.spec.label}", self.open_wanted.emit)
        self.edit_button.setAutoRaise(False)

    @property
    def unstored(self) -> str:
        """Why changes are only in memory, if they are."""
        return (
            "" if self.store.is_stored else f"Changes to the {self.store.name} are not stored yet. {self.store.trouble}"
        )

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
        """Call after the stored rows change."""
        self._show_trouble()
        self.rows_changed.emit()
        self.edited.emit()

    def _show_trouble(self) -> None:
        advice = " Export the table to keep a copy." * bool(self.unstored)
        self.trouble.setText((self.unstored or self.store.trouble or self.store.news) + advice)
        self.trouble.setHidden(not self.trouble.text())
