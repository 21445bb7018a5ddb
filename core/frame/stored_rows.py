"""Rows that are kept in the data folder as they change, such as survey responses.

It is a JSON file with a twin as its backup. Rows have no identifiers, so changes that meet (from another running
copy, or an undo that follows newer rows) are merged by which rows came and went.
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


class _Content(BaseModel):
    model_config = ConfigDict(extra="forbid")

    rows: list[dict[str, Any]]


class StoredRows:
    def __init__(self, name: str, spec: Rows) -> None:
        self.name, self.spec = name, spec
        self.path = data_folder() / f"{name}.json"
        self.rows: RowSet = ()
        self.trouble = ""
        """Why the file could not be read or written, the last time that was tried."""
        self.news = ""
        """What was done about a damaged file."""
        self._on_disk: RowSet = ()
        self._known: tuple[bytes, RowSet] = (b"", ())
        self.reload()

    @property
    def is_stored(self) -> bool:
        return self.rows == self._on_disk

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
        """Add, replace or remove one row. Equal rows are interchangeable, so the last is taken."""
        rows = list(self.rows)
        place = len(rows) - 1 - rows[::-1].index(old) if old and old in rows else len(rows)
        rows[place : place + 1] = [new] if new else []
        self.change(self.rows, tuple(rows))

    def _store(self) -> None:
        try:
            with locked(self.path.with_suffix(".lock")):
                rows = CheckedRows(merged(self._on_disk, self.rows, self._read(setting_aside=True)))
                content = saved.dump(_Content(rows=list(rows)), FORMAT_VERSION)
                write_bytes(self.path, content)
                self.rows = self._on_disk = rows
                self._known = content, rows
                write_bytes(self.path.with_suffix(".backup"), content)
            self.trouble = ""
        except UserError as error:
            self.trouble = str(error)

    def _read(self, *, setting_aside: bool = False) -> RowSet:
        """With `setting_aside`, a damaged file is copied out of harm's way, since it is about to be replaced."""
        backup = self.path.with_suffix(".backup")
        if is_absent(self.path):
            return () if is_absent(backup) else self._parse(backup)
        try:
            return self._parse(self.path)
        except saved.NewerFile:
            raise
        except UserError:
            with naming(self.path):
                content = read_bytes(self.path)  # One that is merely locked is not damaged.
            if setting_aside:
                aside = self.path.with_suffix(f".{os.urandom(3).hex()}.unreadable")
                write_bytes(aside, content)
            with suppress(UserError):
                rows = self._parse(backup)
                self.news = f"{self.path} was damaged, so its backup is used."
                return rows
            if not setting_aside:
                raise
            self.news = f"{self.path} was damaged, and so was its backup. It is kept as {aside.name}."
            return self._on_disk

    def _parse(self, path: Path) -> RowSet:
        with naming(path):
            if (content := read_bytes(path)) != self._known[0] or not content:
                rows = saved.load(_Content, content, FORMAT_VERSION).rows
                self._known = content, CheckedRows(self.spec.check_row(index, row) for index, row in enumerate(rows))
        return self._known[1]


def merged(base: RowSet, ours: RowSet, theirs: RowSet) -> RowSet:
    """Our rows, with those that they have added to `base` and without those that they have removed."""
    if theirs == base:
        return ours

    def counted(rows: RowSet) -> Counter[frozenset[tuple[str, Any]]]:
        return Counter(frozenset(row.items()) for row in rows)

    def split(rows: RowSet, wanted: Counter[frozenset[tuple[str, Any]]]) -> tuple[list[Row], list[Row]]:
        among: list[Row] = []
        others: list[Row] = []
        for row in rows:
            key = frozenset(row.items())
            (among if wanted[key] > 0 else others).append(row)
            wanted[key] -= 1
        return among, others

    added, _ = split(theirs, counted(theirs) - counted(base))
    _, kept = split(ours, counted(base) - counted(theirs))
    return (*kept, *added)
