"""The bundled tables and the user's own, which are stored as they change.

Each of the user's is a JSON file with a twin as its backup. A change that cannot be stored stays in memory,
listed in `unstored`. Another running copy's change is never overwritten: it is kept as a table of its own.
"""

import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel, ConfigDict

from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality.bundled import bundled_tables, country_table
from core.mortality.countries import countries
from core.mortality.table import MortalityTable
from core.storage import saved
from core.storage.files import (
    files_in,
    is_absent,
    is_folder,
    locked,
    make_folder,
    read_bytes,
    read_if_possible,
    write_bytes,
)
from core.storage.folders import data_folder

FORMAT_VERSION = 2


class Entry(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    table: MortalityTable
    original: MortalityTable
    """As it was imported or copied: what changes are marked against, and restored from."""

    def renamed(self, name: str) -> "Entry":
        return Entry(table=self.table.model_copy(update={"name": name}), original=self.original)


@dataclass(frozen=True)
class Deleted:
    entry: Entry
    path: Path


class Library:
    """Tables by key. A bundled table's key is its name; the others' are random, and outlast renaming.

    A country's table is among the entries only once it has been brought in.
    """

    def __init__(self) -> None:
        self.folder = data_folder() / "tables"
        self._lock = self.folder / "library.lock"
        self.entries = {name: Entry(table=table, original=table) for name, table in bundled_tables().items()}
        self.unstored: dict[str, str] = {}
        """Why each table that is only in memory could not be stored."""
        self.news: dict[str, None] = {}
        """What the user should hear about damaged files and other copies of the program."""
        self.trouble = ""
        """Why the folder could not be read, the last time that was tried."""
        self._damaged: set[str] = set()
        self._on_disk: dict[str, bytes | None] = {}
        self.reload()

    def is_bundled(self, key: str) -> bool:
        return key in bundled_tables() or key in countries()

    def bring(self, key: str) -> None:
        """Make an entry for a country's table. Any other key is left as it is."""
        if key not in self.entries and key in countries():
            self.entries[key] = Entry(table=country_table(key), original=country_table(key))

    def key_named(self, name: str) -> str | None:
        """Countries are passed over, so that the user's own table of such a name keeps it."""
        same = (key for key, entry in self.entries.items() if entry.table.name.casefold() == name.casefold())
        return next((key for key in same if key not in countries()), None)

    def free_name(self, wanted: str, key: str = "") -> str:
        name, number = wanted, 1
        while self.key_named(name) not in (None, key):
            number += 1
            name = f"{wanted} {number}"
        return name

    def reload(self) -> list[str]:
        """Take in what is on the disk, without writing to it. Return the keys that changed."""
        try:
            keys, self.trouble = {path.stem for path in files_in(self.folder, ".json", ".backup")}, ""
        except UserError as error:
            self.trouble = str(error)
            return []
        changed = []
        for key in sorted((keys | set(self._on_disk)) - set(self.unstored) - set(bundled_tables())):
            content = self._content(key)
            if key not in keys and is_folder(self.folder):
                del self._on_disk[key]
                self.entries.pop(key, None)
                changed.append(key)
            elif key not in self._on_disk or content != self._on_disk[key]:
                self._on_disk[key] = content
                if entry := self._read(key):
                    self.entries[key] = entry.renamed(self.free_name(entry.table.name, key))
                    changed.append(key)
        return changed

    def repair(self) -> None:
        """Write again each damaged file whose backup could be read, keeping the damaged one aside."""
        for key in self._damaged & set(self.entries):
            self.store(key)
        self._damaged.clear()

    def add(self, entry: Entry) -> str:
        key = os.urandom(8).hex()
        self.put(key, entry)
        return key

    def adopt(self, table: MortalityTable, origin: str) -> str:
        """The key of a table with this content, added if need be. One of the same name is never overwritten."""
        self.bring(table.name)
        same = [
            key for key, entry in self.entries.items() if entry.table.model_copy(update={"name": table.name}) == table
        ]
        if same:
            return min(same, key=lambda key: self.entries[key].table.name != table.name)
        name = (
            table.name
            if self.key_named(table.name) is None and table.title == table.name
            else f"{table.name} (from {origin})"
        )
        return self.add(Entry(table=table, original=table).renamed(name))

    def put(self, key: str, entry: Entry) -> None:
        assert not self.is_bundled(key)
        self.entries[key] = entry.renamed(self.free_name(entry.table.name, key))
        self.store(key)

    def store(self, key: str) -> None:
        try:
            with locked(self._lock):
                self._keep_others_work(key)
                self._write(key, self.entries[key])
            self.unstored.pop(key, None)
        except UserError as error:
            self.unstored[key] = str(error)

    def delete(self, key: str) -> Deleted:
        """Move a table to the deleted folder, where it stays until it is restored."""
        deleted = Deleted(self.entries[key], self.folder / "deleted" / f"{key}-{os.urandom(3).hex()}.json")
        with locked(self._lock):
            self._keep_others_work(key)
            make_folder(deleted.path.parent)
            write_bytes(deleted.path, saved.dump(deleted.entry, FORMAT_VERSION))
            for suffix in (".backup", ".json"):  # `locked` turns an OSError into a refusal.
                (self.folder / f"{key}{suffix}").unlink(missing_ok=True)
        for place in (self.entries, self.unstored, self._on_disk):
            place.pop(key, None)
        return deleted

    def deleted(self) -> list[Deleted]:
        """The most recent first."""
        found = []
        for path in files_in(self.folder / "deleted", ".json"):
            with suppress(UserError, OSError):
                found.append((path.stat().st_mtime, Deleted(saved.load(Entry, read_bytes(path), FORMAT_VERSION), path)))
        return [deleted for _, deleted in sorted(found, key=lambda pair: -pair[0])]

    def restore(self, deleted: Deleted) -> str:
        key = deleted.path.stem.partition("-")[0]
        key = os.urandom(8).hex() if key in self.entries else key
        self.put(key, deleted.entry)
        if key not in self.unstored:
            with suppress(OSError):
                deleted.path.unlink()
        return key

    def _content(self, key: str) -> bytes | None:
        return read_if_possible(self.folder / f"{key}.json")

    def _read(self, key: str) -> Entry | None:
        path = self.folder / f"{key}.json"
        try:
            return saved.load(Entry, read_bytes(path), FORMAT_VERSION)
        except UserError as error:
            if not isinstance(error, saved.NewerFile):
                self._damaged.add(key)
                with suppress(UserError):
                    entry = saved.load(Entry, read_bytes(path.with_suffix(".backup")), FORMAT_VERSION)
                    self.news[
                        f"The file of the table {quote(entry.table.name)} was damaged, so its backup is used."
                    ] = None
                    return entry
            self.news[f"The table file {path} was left as it is, because {error}"] = None
            return None

    def _keep_others_work(self, key: str) -> None:
        """Before a table's file is replaced, save whatever is in it that this copy did not put there."""
        path, content = self.folder / f"{key}.json", self._content(key)
        if content is None:
            if not is_absent(path):
                raise UserError(f"Could not read {path}, so it was not replaced.")
            return
        try:
            theirs = saved.load(Entry, content, FORMAT_VERSION)
        except UserError:
            write_bytes(path.with_suffix(f".{os.urandom(3).hex()}.unreadable"), content)
            return
        if content != self._on_disk.get(key):
            other = os.urandom(8).hex()
            theirs = theirs.renamed(self.free_name(f"{theirs.table.name} (other window)"))
            self._write(other, theirs)
            self.entries[other], self._on_disk[key] = theirs, content
            self.news[f"Another window changed this table too. Its version is kept as {quote(theirs.table.name)}."] = (
                None
            )

    def _write(self, key: str, entry: Entry) -> None:
        content = saved.dump(entry, FORMAT_VERSION)
        write_bytes(self.folder / f"{key}.json", content)
        self._on_disk[key] = content
        write_bytes(self.folder / f"{key}.backup", content)
