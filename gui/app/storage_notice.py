"""Telling the user what could not be read or stored, and which files needed care."""

from core.base.number_text import quote
from core.storage.files import safe_name
from gui.base.widgets import Notice
from gui.frame.workspace import Workspace


class StorageNotice(Notice):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._library, self._exporter = workspace.library, workspace.exporter
        self._dismissed = ""
        self._library.changed.connect(self.refresh)

    @property
    def trouble(self) -> str:
        unstored = self._library.store.unstored
        names = " and ".join(quote(self._library.entries[key].table.name) for key in unstored)
        return f"Changes to {names} are not stored yet. {next(iter(unstored.values()))}" if unstored else ""

    def refresh(self) -> None:
        self.fill = "error_fill" if self.trouble else "warning_fill"
        if self.trouble:
            self.say(self.trouble, [("Try again", self._library.store_again), ("Save as CSV…", self.save_copies)])
        elif (unread := self._library.store.trouble) and unread != self._dismissed:
            text = (
                f"Your tables, treatments, responses and settings cannot be read or stored: {unread} "
                "Studies and exports can still be saved elsewhere."
            )
            self.say(text, [("Try again", self._library.store_again), ("Dismiss", self._dismiss)])
        else:
            self.say("\n".join(list(self._library.store.news)[:3]), [("Dismiss", self._dismiss)])

    def save_copies(self) -> None:
        for key in list(self._library.store.unstored):
            table = self._library.entries[key].table
            self._exporter.save_numbers(safe_name(table.name), table.as_columns())

    def _dismiss(self) -> None:
        self._dismissed = self._library.store.trouble
        self._library.store.news.clear()
        self.refresh()
