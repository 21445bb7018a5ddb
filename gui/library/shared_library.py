"""The library as the window shares it: with signals, undo, and another try at whatever could not be stored."""

from collections.abc import Collection
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoStack

from core import models
from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality import edits
from core.mortality.band_drafts import BandDrafts
from core.mortality.countries import Country, country_called
from core.mortality.library import Deleted, Entry, Library
from core.mortality.table import MortalityTable, Sex
from gui.base.jobs import JobPool
from gui.base.region import local_territory
from gui.base.settings import settings
from gui.editor.history import Change

Cell = tuple[Sex, edits.Place]
"""A cell of a whole table."""

_RETRY_MS = 15_000


def usual_country() -> Country | None:
    """The country that was last chosen, or else that of the computer's regional settings."""
    last_chosen = str(settings().value("country", ""))
    return country_called(last_chosen) or country_called(local_territory())


class SharedLibrary(QObject):
    """The one library of mortality tables, through which every tab reads and changes them. Tables go by their keys."""

    changed = Signal()
    copied = Signal(str, str)
    """An edit to a bundled table went to a copy, which takes its place wherever it is in use. It gives both keys."""
    open_wanted = Signal(str)
    """Asks the window to show the table with this key."""
    said = Signal(str)
    """Carries a message for the user."""

    def __init__(self, pool: JobPool, parent: QObject) -> None:
        super().__init__(parent)
        self.pool = pool
        self.store = Library()
        self.store.repair()
        self.entries = self.store.entries
        self._usual_keys = {model: str(settings().value(f"tables/{model}", "")) for model in models.TITLES}
        self._bring_usual_tables()
        self.band_drafts = BandDrafts(self.store.folder / "bands")
        self._histories: dict[str, QUndoStack] = {}
        self._typed: dict[str, frozenset[Cell]] = {}
        self._retry = QTimer(self, singleShot=True, interval=_RETRY_MS)
        self._retry.timeout.connect(self.store_again)

    def _bring_usual_tables(self) -> None:
        for model, key in self._usual_keys.items():
            self.store.bring(key)
            if key and key not in self.entries:
                lost = f"The table last chosen for {models.TITLES[model]} is not in the library. Choose one again."
                self.store.news[lost] = None

    def names(self) -> dict[str, str]:
        """Each table's name for a list, by key: the bundled tables, then the user's, each in order of name."""
        names = {}
        for key, entry in self.entries.items():
            title = entry.table.title
            names[key] = title if entry.table.is_finished else f"{title} (unfinished)"
        keys = sorted(names, key=lambda key: (not self.store.is_bundled(key), names[key].casefold()))
        return {key: names[key] for key in keys}

    def key_of(self, table: MortalityTable) -> str:
        """The key of a table that is in the library, or is a country's."""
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
        entry = self.entries.get(self._usual_keys.get(model, ""))
        return {"table": entry.table} if entry else {}

    def make_usual(self, model: str, key: str) -> None:
        """Remember this table as the one last chosen for the model."""
        self._usual_keys[model] = key
        settings().setValue(f"tables/{model}", key)

    def _replace_usual(self, bundled: str, copy: str) -> None:
        """Make the copy the usual table of every model that would otherwise start from the bundled one."""
        for model in models.TITLES:
            inputs = models.load(model).inputs
            values = inputs.defaults() | self.usual(model)
            if "country" in values and (country := usual_country()):
                values["country"] = country.iso3
            if inputs.table_in(values) == self.entries[bundled].table:
                self.make_usual(model, copy)

    def history(self, key: str) -> QUndoStack:
        """A table's undo steps."""
        if key not in self._histories:
            self._histories[key] = QUndoStack(self)
        return self._histories[key]

    def typed(self, key: str, sex: Sex) -> set[edits.Place]:
        """The cells that still hold a value that was given to them one by one, since the program was opened."""
        return {place for whose, place in self._typed.get(key, ()) if whose == sex}

    def edit(
        self,
        key: str,
        label: str,
        table: MortalityTable,
        original: MortalityTable | None = None,
        typed: Collection[Cell] = (),
    ) -> None:
        """Change a table in one step of its history, called `label`. A bundled table is copied first.

        `typed` has the cells that this step gives a value one by one. It raises UserError if the table has gone.
        """
        if key not in self.entries:
            raise UserError("another window has deleted this table.")
        before = self.entries[key]
        original = original or before.original
        if table.sexes == original.sexes != before.table.sexes:
            table = table.with_adjustments_of(original)
        after = Entry(table=table.marked_against(original), original=original)
        if after == before:
            return
        if self.store.is_bundled(key):
            title = before.table.title
            name = self.store.free_name(f"{title.removesuffix(' (UN projection)')} (edited)")
            before = before.renamed(name)
            after = after.renamed(name)
            bundled_key = key
            key = self.store.add(before)
            self._replace_usual(bundled_key, key)
            self._copy_bands(bundled_key, key)
            self.band_drafts.forget(bundled_key)
            self.copied.emit(bundled_key, key)
            self.said.emit(f"Your changes go to a copy, {quote(name)}, which is now used in place of {title}.")
        typed_before = self._typed.get(key, frozenset())
        typed_after = _untouched(typed_before, before.table, after.table).union(typed)
        self.history(key).push(Change(label, partial(self._put, key), (before, typed_before), (after, typed_after)))

    def duplicate(self, key: str) -> str:
        """Add a copy of a table, with its original and its age bands, and return the copy's key."""
        entry = self.entries[key]
        copy = self.add(entry.renamed(f"{entry.table.title} (copy)").table, entry.original)
        self._copy_bands(key, copy)
        return copy

    def _copy_bands(self, key: str, to_key: str) -> None:
        try:
            self.band_drafts.copy(key, to_key)
        except UserError as error:
            self.said.emit(str(error))

    def add(self, table: MortalityTable, original: MortalityTable | None = None) -> str:
        """Add a table to the library, and return its key."""
        key = self.store.add(Entry(table=table, original=original or table))
        self._announce()
        return key

    def adopt(self, table: MortalityTable, origin: str) -> MortalityTable:
        """The library's version of a table that came from elsewhere, such as a study. It is added if it is new."""
        count_before = len(self.entries)
        key = self.store.adopt(table, origin)
        if len(self.entries) > count_before:
            self._announce()
        return self.entries[key].table

    def delete(self, key: str) -> Deleted:
        """Delete a table, and return what `restore` needs to bring it back."""
        deleted = self.store.delete(key)
        self._announce()
        return deleted

    def restore(self, deleted: Deleted) -> str:
        """Bring back a deleted table, and return its key."""
        key = self.store.restore(deleted)
        self._announce()
        return key

    def reload(self) -> None:
        """Take in what another running copy has changed."""
        trouble = self.store.trouble
        changed = self.store.reload()
        for key in changed:  # Undoing here would now undo the other copy's work too.
            self.history(key).clear()
            self._typed.pop(key, None)
        if changed or trouble != self.store.trouble:
            self._announce()

    def store_again(self) -> None:
        """Try again to store the tables that could not be stored."""
        self.reload()
        for key in list(self.store.unstored):
            self.store.store(key)
        self._announce()

    def _put(self, key: str, state: tuple[Entry, frozenset[Cell]]) -> None:
        entry, self._typed[key] = state
        self.store.put(key, entry)
        self._announce()

    def _announce(self) -> None:
        if self.store.unstored:
            self._retry.start()
        self.changed.emit()


def _untouched(cells: frozenset[Cell], before: MortalityTable, after: MortalityTable) -> frozenset[Cell]:
    """Those of the cells whose value is the same after an edit as before it."""
    untouched = set()
    for sex, place in cells:
        if edits.value_at(before.sexes.get(sex), place) == edits.value_at(after.sexes.get(sex), place):
            untouched.add((sex, place))
    return frozenset(untouched)
