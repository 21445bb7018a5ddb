"""The bundled tables and the user's own, which are stored as they change.

Each of the user's is a JSON file, with a second copy as its backup. A change that cannot be stored stays in
memory, listed in `unstored`. Another running copy's change is never overwritten: it is kept as a table of its own.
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
    naming,
    read_bytes,
    read_if_possible,
    write_bytes,
)
from core.storage.folders import data_folder

FORMAT_VERSION = 2


class Entry(BaseModel):
    """A table in the library, as its file holds it."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    table: MortalityTable
    original: MortalityTable
    """The table as it was imported or copied: what changes are marked against, and restored from."""

    def renamed(self, name: str) -> "Entry":
        """This entry with another name for its table. The original keeps its own."""
        return Entry(table=self.table.model_copy(update={"name": name}), original=self.original)


@dataclass(frozen=True)
class Deleted:
    """A deleted table, and the file from which it can be restored."""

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
        """Messages for the user about damaged files and other copies of the program. The keys are an ordered set."""
        self.trouble = ""
        """Why the folder could not be read, the last time that was tried."""
        self._damaged: set[str] = set()
        self._on_disk: dict[str, bytes | None] = {}
        """Each file's content when this copy last read or wrote it. None if it could not be read."""
        self.reload()

    def is_bundled(self, key: str) -> bool:
        """Whether this table ships with the program, as the countries' do. Such a table cannot be changed."""
        return key in bundled_tables() or key in countries()

    def bring(self, key: str) -> None:
        """Make an entry for a country's table. Any other key is left as it is."""
        if key not in self.entries and key in countries():
            table = country_table(key)
            self.entries[key] = Entry(table=table, original=table)

    def key_named(self, name: str) -> str | None:
        """The key of the table with this name, in upper or lower case, or None.

        Countries are passed over, so that the user's own table of such a name keeps it.
        """
        for key, entry in self.entries.items():
            if entry.table.name.casefold() == name.casefold() and key not in countries():
                return key
        return None

    def free_name(self, wanted: str, key: str = "") -> str:
        """The wanted name, with a number after it if that name belongs to any table but the one with this key."""
        name = wanted
        number = 1
        while self.key_named(name) not in (None, key):
            number += 1
            name = f"{wanted} {number}"
        return name

    def reload(self) -> list[str]:
        """Take in what is on the disk, without writing to it. Return the keys that changed."""
        try:
            paths = files_in(self.folder, ".json", ".backup")
        except UserError as error:
            self.trouble = str(error)
            return []
        self.trouble = ""
        present = {path.stem for path in paths}
        present_or_known = present | set(self._on_disk)
        changed = []
        for key in sorted(present_or_known - set(self.unstored) - set(bundled_tables())):
            content = read_if_possible(self._path(key))
            if key not in present and is_folder(self.folder):
                del self._on_disk[key]
                self.entries.pop(key, None)
                changed.append(key)
            elif key not in self._on_disk or content != self._on_disk[key]:
                self._on_disk[key] = content
                if entry := self._read(key):
                    self._keep_under_free_name(key, entry)
                    changed.append(key)
        return changed

    def repair(self) -> None:
        """Write again each damaged file whose backup could be read, keeping the damaged one aside."""
        for key in self._damaged & set(self.entries):
            self.store(key)
        self._damaged.clear()

    def add(self, entry: Entry) -> str:
        """Store a new table, and return its key."""
        key = _new_key()
        self.put(key, entry)
        return key

    def adopt(self, table: MortalityTable, origin: str) -> str:
        """The key of a table with this content, added if need be. One of the same name is never overwritten.

        If the name is taken, the new table's name says that it is from `origin`.
        """
        self.bring(table.name)
        equal_keys = [key for key, entry in self.entries.items() if _equal_but_for_name(entry.table, table)]
        for key in equal_keys:
            if self.entries[key].table.name == table.name:
                return key
        if equal_keys:
            return equal_keys[0]
        # A title that differs from the name would pass the table off as a country's bundled one.
        can_keep_name = self.key_named(table.name) is None and table.title == table.name
        name = table.name if can_keep_name else f"{table.name} (from {origin})"
        return self.add(Entry(table=table, original=table).renamed(name))

    def put(self, key: str, entry: Entry) -> None:
        """Store the entry under this key, in place of any other. Its name gets a number if it is taken."""
        assert not self.is_bundled(key)
        self._keep_under_free_name(key, entry)
        self.store(key)

    def store(self, key: str) -> None:
        """Write this table to the disk. A failure is recorded in `unstored`, not raised."""
        try:
            with locked(self._lock):
                self._keep_others_work(key)
                self._write(key, self.entries[key])
            self.unstored.pop(key, None)
        except UserError as error:
            self.unstored[key] = str(error)

    def delete(self, key: str) -> Deleted:
        """Move a table to the deleted folder, where it stays until it is restored."""
        path = self.folder / "deleted" / f"{key}-{os.urandom(3).hex()}.json"
        deleted = Deleted(self.entries[key], path)
        with locked(self._lock):
            self._keep_others_work(key)
            make_folder(path.parent)
            write_bytes(path, saved.dump(deleted.entry, FORMAT_VERSION))
            # `locked` turns an OSError into a UserError.
            self._backup_path(key).unlink(missing_ok=True)
            self._path(key).unlink(missing_ok=True)
        self.entries.pop(key, None)
        self.unstored.pop(key, None)
        self._on_disk.pop(key, None)
        return deleted

    def deleted(self) -> list[Deleted]:
        """The deleted tables whose files can be read, with the most recent first."""
        found = []
        deleted_at = {}
        for path in files_in(self.folder / "deleted", ".json"):
            with suppress(UserError, OSError):
                deleted_at[path] = path.stat().st_mtime
                found.append(Deleted(_load(path), path))
        return sorted(found, key=lambda deleted: deleted_at[deleted.path], reverse=True)

    def restore(self, deleted: Deleted) -> str:
        """Bring a deleted table back, and return its key. That is its old key, unless another table has it."""
        key = deleted.path.stem.partition("-")[0]
        if key in self.entries or key in self._on_disk:
            key = _new_key()
        self.put(key, deleted.entry)
        if key not in self.unstored:
            with suppress(OSError):
                deleted.path.unlink()
        return key

    def _path(self, key: str) -> Path:
        return self.folder / f"{key}.json"

    def _backup_path(self, key: str) -> Path:
        return self.folder / f"{key}.backup"

    def _tell(self, message: str) -> None:
        self.news[message] = None

    def _keep_under_free_name(self, key: str, entry: Entry) -> None:
        name = self.free_name(entry.table.name, key)
        self.entries[key] = entry.renamed(name)

    def _read(self, key: str) -> Entry | None:
        """The entry in a table's file, or in its backup if the file is damaged. None if neither will do."""
        path = self._path(key)
        try:
            return _load(path)
        except UserError as error:
            damage = error
        try:
            self._check_not_newer(key)
        except saved.NewerFile as error:
            self._tell(f"The table file {error}")
            return None
        self._damaged.add(key)
        try:
            entry = _load(self._backup_path(key))
        except UserError:
            self._tell(f"The table file {path} was left as it is, because {damage}")
            return None
        self._tell(f"The file of the table {quote(entry.table.name)} was damaged, so its backup is used.")
        return entry

    def _check_not_newer(self, key: str) -> None:
        """For a table whose file is absent or not understood, raise NewerFile if a later version has stored it."""
        saved.check_replaceable(Entry, self._path(key), FORMAT_VERSION)
        saved.check_replaceable(Entry, self._backup_path(key), FORMAT_VERSION)
        with naming(f"{self._path(key)} is left as it is"):
            saved.check_against_backup(self._path(key), self._backup_path(key), FORMAT_VERSION)

    def _keep_others_work(self, key: str) -> None:
        """Before a table's file is replaced, save whatever is in it that this copy did not put there.

        Raises NewerFile if a later version has stored the table, since it must then not be replaced at all.
        """
        path = self._path(key)
        content = read_if_possible(path)
        if content is None:
            if not is_absent(path):
                raise UserError(f"Could not read {path}, so it was not replaced.")
            self._check_not_newer(key)
            return
        try:
            theirs = saved.load(Entry, content, FORMAT_VERSION)
        except UserError:
            self._check_not_newer(key)
            write_bytes(path.with_suffix(f".{os.urandom(3).hex()}.unreadable"), content)
            return
        if content != self._on_disk.get(key):
            their_key = _new_key()
            their_name = self.free_name(f"{theirs.table.name} (other window)")
            theirs = theirs.renamed(their_name)
            self._write(their_key, theirs)
            self.entries[their_key] = theirs
            self._on_disk[key] = content
            self._tell(f"Another window changed this table too. Its version is kept as {quote(their_name)}.")

    def _write(self, key: str, entry: Entry) -> None:
        content = saved.dump(entry, FORMAT_VERSION)
        write_bytes(self._path(key), content)
        self._on_disk[key] = content
        write_bytes(self._backup_path(key), content)


def _new_key() -> str:
    return os.urandom(8).hex()


def _load(path: Path) -> Entry:
    return saved.load(Entry, read_bytes(path), FORMAT_VERSION)


def _equal_but_for_name(first: MortalityTable, second: MortalityTable) -> bool:
    return first.model_copy(update={"name": second.name}) == second
