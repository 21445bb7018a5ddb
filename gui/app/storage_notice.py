"""Telling the user what could not be read or stored, and which files needed care."""

from core.base.number_text import quote
from core.storage.files import safe_name
from gui.base.widgets import Notice
from gui.frame.workspace import Workspace

_MOST_NEWS_LINES = 3


class StorageNotice(Notice):
    """The notice above the tabs that reports on the data folder. It is hidden while all is well."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._library = workspace.library
        self._exporter = workspace.exporter
        self._dismissed_trouble = ""
        self._library.changed.connect(self.refresh)

    @property
    def trouble(self) -> str:
        """The tables whose changes could not be stored, and the first reason. It is empty if all are stored."""
        unstored = self._library.store.unstored
        if not unstored:
            return ""
        names = " and ".join(quote(self._library.entries[key].table.name) for key in unstored)
        first_reason = next(iter(unstored.values()))
        return f"Changes to {names} are not stored yet. {first_reason}"

    def refresh(self) -> None:
        """Show the gravest there is of: unstored changes, a data folder that cannot be used, and news of its files."""
        store = self._library.store
        try_again = ("Try again", self._library.store_again)
        dismiss = ("Dismiss", self._dismiss)
        self.fill = "error_fill" if self.trouble else "warning_fill"
        if self.trouble:
            self.say(self.trouble, [try_again, ("Save as CSV…", self.save_copies)])
        elif store.trouble and store.trouble != self._dismissed_trouble:
            text = (
                f"Your tables, treatments, responses and settings cannot be read or stored: {store.trouble} "
                "Studies and exports can still be saved elsewhere."
            )
            self.say(text, [try_again, dismiss])
        else:
            news = list(store.news)[:_MOST_NEWS_LINES]
            self.say("\n".join(news), [dismiss])

    def save_copies(self) -> None:
        """Ask where to save each table whose changes could not be stored."""
        for key in list(self._library.store.unstored):
            table = self._library.entries[key].table
            self._exporter.save_numbers(safe_name(table.name), table.as_columns())

    def _dismiss(self) -> None:
        self._dismissed_trouble = self._library.store.trouble
        self._library.store.news.clear()
        self.refresh()
