"""The age bands that were typed for each table, kept so that one slip can be mended without typing them all again.

They are in files of their own, so a table's file is the same with or without them.
"""

import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, StrictStr, field_validator

from core.base.errors import UserError
from core.storage import saved
from core.storage.files import is_absent, make_folder, read_bytes, write_bytes

FORMAT_VERSION = 1
HIGHEST_FIGURE = 1e6

Lines = tuple[tuple[Any, ...], ...]
"""Each line has a band's ages as text, and then a figure, or None, for each sex and cause."""
_Figure = Annotated[float, Field(ge=0, le=HIGHEST_FIGURE, strict=True)]


@dataclass
class Draft:
    """What was typed, so that the dialog opens on it again."""

    lines: Lines = ()
    choices: tuple[str, ...] = ("rate", "100000", "smooth")
    """The kind of figure, the unit and the way of spreading."""
    is_original: bool = True
    """Whether the bands also go into the table's original, so that only later changes are marked."""


class _DraftFile(BaseModel):
    model_config = ConfigDict(extra="forbid")

    lines: tuple[tuple[StrictStr | _Figure | None, ...], ...]
    choices: tuple[
        Literal["rate", "probability", "yearly-probability"],
        Literal["100000", "10000", "1000", "100", "1"],
        Literal["smooth", "steps"],
    ]
    is_original: bool

    @field_validator("lines")
    @classmethod
    def _check_lines(cls, lines: Lines) -> Lines:
        for line in lines:
            is_text = [isinstance(cell, str) for cell in line]
            if is_text[:1] != [True] or any(is_text[1:]):
                raise ValueError("each line must be a band's ages and then figures")
        return lines


class BandDrafts:
    """Each table's draft, by the table's key. One that cannot be stored stays in memory."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._unstored: dict[str, Draft] = {}

    def get(self, key: str) -> Draft | None:
        """Return the table's draft, or None if it has none.

        A file that cannot be read raises UserError. Unless a later version wrote it, it is set aside for the next.
        """
        if key in self._unstored:
            return self._unstored[key]
        path = self._path(key)
        if is_absent(path):
            return None
        try:
            stored = saved.load(_DraftFile, read_bytes(path), FORMAT_VERSION)
        except UserError as error:
            if not isinstance(error, saved.NewerFile):
                with suppress(OSError):
                    path.rename(path.with_suffix(f".{os.urandom(3).hex()}.unreadable"))
            raise UserError(f"The age bands in {path} could not be read, because {error}") from None
        return Draft(stored.lines, stored.choices, stored.is_original)

    def put(self, key: str, draft: Draft) -> None:
        """Store the table's draft. If that fails it raises UserError, and `get` still returns the draft."""
        self._unstored[key] = draft
        make_folder(self._folder)
        saved.check_replaceable(_DraftFile, self._path(key), FORMAT_VERSION)
        write_bytes(self._path(key), saved.dump(_DraftFile(**vars(draft)), FORMAT_VERSION))
        del self._unstored[key]

    def copy(self, key: str, to_key: str) -> None:
        """Give another table this one's draft, if it has one."""
        if draft := self.get(key):
            self.put(to_key, Draft(**vars(draft)))

    def forget(self, key: str) -> None:
        """Remove the table's draft."""
        self._unstored.pop(key, None)
        with suppress(OSError, saved.NewerFile):
            saved.check_replaceable(_DraftFile, self._path(key), FORMAT_VERSION)
            self._path(key).unlink()

    def _path(self, key: str) -> Path:
        return self._folder / f"{key}.json"
