"""The library as the window shares it: with signals, undo, and another try at whatever could not be stored."""

from functools import partial

from PySide6.QtCore import QLocale, QObject, QTimer, Signal
from PySide6.QtGui import QUndoStack

from core import models
from core.base.number_text import quote
from core.mortality.countries import Country, country_called
from core.mortality.library import Deleted, Entry, Library
from core.mortality.table import MortalityTable
from gui.base.jobs import JobPool
from gui.base.settings import settings
from gui.editor.history import Change

_RETRY_MS = 15_000


def usual_country() -> Country | None:
    """The one last chosen, or else the locale's."""
    return country_called(str(settings().value("country", ""))) or country_called(
        QLocale.territoryToCode(QLocale().territory())
    )


class SharedLibrary(QObject):
    changed = Signal()
    copied = Signal(str, str)
    """An edit to a bundled table went to a copy, which takes its place wherever it is in use."""
    open_wanted = Signal(str)
    said = Signal(str)

    def __init__(self, pool: JobPool, parent: QObject) -> None:
        super().__init__(parent)
        self.pool = pool
        self.store = Library()
        self.store.repair()
        self.entries = self.store.entries
        self._usual = {model: str(settings().value(f"tables/{model}", "")) for model in models.TITLES}
        for model, key in self._usual.items():
            self.store.bring(key)
            if key and key not in self.entries:
                lost = f"The table last chosen for {models.TITLES[model]} is not in the library. Choose one again."
                self.store.news[lost] = None
        self._histories: dict[str, QUndoStack] = {}
        self._retry = QTimer(self, singleShot=True, interval=_RETRY_MS)
        self._retry.timeout.connect(self.store_again)

    def names(self) -> dict[str, str]:
        """The bundled tables, then the user's in order of name."""
        names = {
            key: entry.table.title + " (unfinished)" * (not entry.table.is_finished)
            for key, entry in self.entries.items()
        }
        return dict(sorted(names.items(), key=lambda pair: (not self.store.is_bundled(pair[0]), pair[1].casefold())))

    def key_of(self, table: MortalityTable) -> str:
        self.store.bring(table.name)
        return next(key for key, entry in self.entries.items() if entry.table == table)

    def bring(self, key: str) -> str:
        """List a country's table for the rest of this launch."""
        if key not in self.entries:
            self.store.bring(key)
            self._announce()
        return key

    def usual(self, model: str) -> dict[str, MortalityTable]:
        """The table that was last chosen for a model, as its inputs. Its tab and each new study start from that."""
        entry = self.entries.get(self._usual.get(model, ""))
        return {"table": entry.table} if entry else {}

    def make_usual(self, model: str, key: str) -> None:
        self._usual[model] = key
        settings().setValue(f"tables/{model}", key)

    def _replace_usual(self, bundled: str, copy: str) -> None:
        for model in models.TITLES:
            inputs = models.load(model).inputs
            values = inputs.defaults() | self.usual(model)
            if "country" in values and (country := usual_country()):
                values["country"] = country.iso3
            if inputs.table_in(values) == self.entries[bundled].table:
                self.make_usual(model, copy)

    def history(self, key: str) -> QUndoStack:
        if key not in self._histories:
            self._histories[key] = QUndoStack(self)
        return self._histories[key]

    def edit(self, key: str, label: str, table: MortalityTable, original: MortalityTable | None = None) -> None:
        """Change a table in one step of its history."""
        before = self.entries[key]
        original = original or before.original
        after = Entry(table=table.marked_against(original), original=original)
        if after == before:
            return
        if self.store.is_bundled(key):
            title = before.table.title
            name = self.store.free_name(f"{title.removesuffix(' (UN projection)')} (edited)")
            before, after = before.renamed(name), after.renamed(name)
            bundled, key = key, self.store.add(before)
            self._replace_usual(bundled, key)
            self.copied.emit(bundled, key)
            self.said.emit(f"Your changes go to a copy, {quote(name)}, which is now used in place of {title}.")
        self.history(key).push(Change(label, partial(self._put, key), before, after))

    def add(self, table: MortalityTable, original: MortalityTable | None = None) -> str:
        key = self.store.add(Entry(table=table, original=original or table))
        self._announce()
        return key

    def adopt(self, table: MortalityTable, origin: str) -> MortalityTable:
        known = len(self.entries)
        key = self.store.adopt(table, origin)
        if len(self.entries) > known:
            self._announce()
        return self.entries[key].table

    def delete(self, key: str) -> Deleted:
        deleted = self.store.delete(key)
        self._announce()
        return deleted

    def restore(self, deleted: Deleted) -> str:
        key = self.store.restore(deleted)
        self._announce()
        return key

    def reload(self) -> None:
        """Take in what another running copy has changed."""
        trouble = self.store.trouble
        changed = self.store.reload()
        for key in changed:  # Undoing here would now undo the other copy's work too.
            self.history(key).clear()
        if changed or trouble != self.store.trouble:
            self._announce()

    def store_again(self) -> None:
        self.reload()
        for key in list(self.store.unstored):
            self.store.store(key)
        self._announce()

    def _put(self, key: str, entry: Entry) -> None:
        self.store.put(key, entry)
        self._announce()

    def _announce(self) -> None:
        if self.store.unstored:
            self._retry.start()
        self.changed.emit()
