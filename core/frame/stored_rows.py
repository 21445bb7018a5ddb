"""Rows that are kept in the data folder as they change, such as survey responses.

Each set is a JSON file, with a second copy as its backup. Rows have no identifiers, so two changes that meet (one from
another running copy, or an undo that follows newer rows) are merged by which rows each added and removed.
"""

import os
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict

from core.base.errors import UserError
from core.frame.rows import CheckedRows, Row, Rows, RowSet
from core.storage import saved
from core.storage.files import is_absent, locked, naming, read_bytes, write_bytes
from core.storage.folders import data_folder

FORMAT_VERSION = 1

_RowCounts = Counter[frozenset[tuple[str, Any]]]
"""How many times each distinct row occurs."""


class _Content(BaseModel):
    model_config = ConfigDict(extra="forbid")

    rows: list[dict[str, Any]]


class StoredRows:
    """The rows in the data folder's file `name`.json. A failure to read or write is reported in `trouble`."""

    def __init__(self, name: str, spec: Rows) -> None:
        self.name = name
        self.spec = spec
        self.path = data_folder() / f"{name}.json"
        self.rows: RowSet = ()
        self.trouble = ""
        """Why the file could not be read or written, the last time that was tried."""
        self.news = ""
        """What was done about a damaged file, for the user to be told."""
        self._on_disk: RowSet = ()
        # The last content read or written and its rows, so that an unchanged file is not parsed again.
        self._cached_content = b""
        self._cached_rows: RowSet = ()
        self.reload()

    @property
    def is_stored(self) -> bool:
        """False while a change is only in memory."""
        return self.rows == self._on_disk

    @property
    def _backup(self) -> Path:
        return self.path.with_suffix(".backup")

    def reload(self) -> None:
        """Take in what is on the disk, and store whatever could not be stored before."""
        if not self.is_stored:
            self._store()
            return
        try:
            self.rows = self._on_disk = self._read()
            self.trouble = ""
        except UserError as error:
            self.trouble = f"Could not read {error}"

    def change(self, before: RowSet, after: RowSet) -> None:
        """Make the change that led from `before` to `after`. One that cannot be stored stays in memory."""
        rows = merged(before, after, self.rows)
        self.spec.check_length(len(rows))
        self.rows = CheckedRows(rows)
        self._store()

    def swap(self, old: Row | None, new: Row | None) -> None:
        """Replace `old` with `new`. Without `old` this adds a row, and without `new` it removes one."""
        rows = list(self.rows)
        index = len(rows)
        if old and old in rows:
            # Equal rows are interchangeable, so the last is taken.
            index = len(rows) - 1 - rows[::-1].index(old)
        rows[index : index + 1] = [new] if new else []
        self.change(self.rows, tuple(rows))

    def _store(self) -> None:
        try:
            with locked(self.path.with_suffix(".lock")):
                theirs = self._read(setting_aside=True)
                rows = CheckedRows(merged(self._on_disk, self.rows, theirs))
                content = saved.dump(_Content(rows=list(rows)), FORMAT_VERSION)
                write_bytes(self.path, content)
                self.rows = self._on_disk = rows
                self._cached_content = content
                self._cached_rows = rows
                write_bytes(self._backup, content)
            self.trouble = ""
        except UserError as error:
            self.trouble = str(error)

    def _read(self, *, setting_aside: bool = False) -> RowSet:
        """The rows in the file, or in its backup if the file is absent or damaged.

        With `setting_aside`, a damaged file is copied to another name, since it is about to be replaced.
        """
        if is_absent(self.path):
            return () if is_absent(self._backup) else self._parse(self._backup)
        try:
            return self._parse(self.path)
        except saved.NewerFile:
            raise
        except UserError:
            # A file that is merely locked is not damaged, and raises again here.
            with naming(self.path):
                content = read_bytes(self.path)
                saved.check_against_backup(self.path, self._backup, FORMAT_VERSION)
            saved.check_replaceable(_Content, self._backup, FORMAT_VERSION)
            if setting_aside:
                aside = self.path.with_suffix(f".{os.urandom(3).hex()}.unreadable")
                write_bytes(aside, content)
            with suppress(UserError):
                rows = self._parse(self._backup)
                self.news = f"{self.path} was damaged, so its backup is used."
                return rows
            if not setting_aside:
                raise
            self.news = f"{self.path} was damaged, and so was its backup. It is kept as {aside.name}."
            return self._on_disk

    def _parse(self, path: Path) -> RowSet:
        with naming(path):
            content = read_bytes(path)
            # An empty file would match the empty cache, but it is damaged.
            if not content or content != self._cached_content:
                rows = saved.load(_Content, content, FORMAT_VERSION).rows
                if any(row.keys() > self.spec.columns.keys() for row in rows):
                    raise saved.NewerFile("it has a column that this one does not know")
                self._cached_rows = CheckedRows(self.spec.check_row(index, row) for index, row in enumerate(rows))
                self._cached_content = content
        return self._cached_rows


def merged(base: RowSet, ours: RowSet, theirs: RowSet) -> RowSet:
    """A three-way merge: our rows, with those that they have added to `base` and without those they have removed."""
    if theirs == base:
        return ours
    base_counts = _counts(base)
    their_counts = _counts(theirs)
    added, _ = _partition(theirs, their_counts - base_counts)
    _, kept = _partition(ours, base_counts - their_counts)
    return (*kept, *added)


def _counts(rows: RowSet) -> _RowCounts:
    return Counter(frozenset(row.items()) for row in rows)


def _partition(rows: RowSet, wanted: _RowCounts) -> tuple[list[Row], list[Row]]:
    """The wanted rows, taking the first so many of each, and then all the others. Both keep their order."""
    remaining = wanted.copy()
    taken = []
    others = []
    for row in rows:
        key = frozenset(row.items())
        if remaining[key] > 0:
            remaining[key] -= 1
            taken.append(row)
        else:
            others.append(row)
    return taken, others
