"""Telling the user about tables that could not be stored, or whose files needed care."""

from core.base.number_text import quote
from core.storage.files import safe_name
from gui.base.widgets import Notice
from gui.frame.workspace import Workspace


class StorageNotice(Notice):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._library, self._exporter = workspace.library, workspace.exporter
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
        else:
            self.say("\n".join(list(self._library.store.news)[:3]), [("Dismiss", self._dismiss)])

    def save_copies(self) -> None:
        for key in list(self._library.store.unstored):
            table = self._library.entries[key].table
            self._exporter.save_csv(safe_name(table.name), table.as_columns())

    def _dismiss(self) -> None:
        self._library.store.news.clear()
        self.refresh()
