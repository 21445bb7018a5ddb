"""Assigning the chance at random in balanced blocks: each run of five respondents is offered each chance once."""

import random
from contextlib import suppress

from pydantic import BaseModel

from core.base.errors import UserError
from core.models.preferences.responses import CHANCES
from core.storage import saved
from core.storage.files import make_folder, read_bytes, write_bytes
from core.storage.folders import data_folder

FORMAT_VERSION = 1


class _Content(BaseModel):
    used: list[int]


class Blocks:
    """Keeps track of the chances that the current block has used, and draws from the rest.

    The block is kept in a file, so that it outlasts a launch. Losing it only starts a new block, so trouble with
    that file stops nothing.
    """

    def __init__(self, randomness: random.Random | None = None) -> None:
        self._random = randomness or random.Random()
        self._path = data_folder() / "survey-block.json"
        self._used: set[int] = set()
        self._is_stored = True

    def draw(self) -> int:
        """A chance that this block has left. It is not used up until someone answers."""
        used = self._used_in_block()
        return self._random.choice([chance for chance in CHANCES if chance not in used])

    def mark(self, chance: int, *, used: bool) -> None:
        """Count a chance as answered, or take that back."""
        already_used = self._used_in_block()
        if used:
            self._used = already_used | {chance}
        elif already_used:
            self._used = already_used - {chance}
        else:  # This chance completed the last block, which is opened again.
            self._used = set(CHANCES) - {chance}
        self._store()

    def _store(self) -> None:
        self._is_stored = False
        with suppress(UserError):
            make_folder(self._path.parent)
            saved.check_replaceable(_Content, self._path, FORMAT_VERSION)
            content = _Content(used=sorted(self._used))
            write_bytes(self._path, saved.dump(content, FORMAT_VERSION))
            self._is_stored = True

    def _used_in_block(self) -> set[int]:
        """The chances used so far, from the file unless the last write failed. A full block gives way to a new one."""
        if self._is_stored:
            with suppress(UserError):
                content = saved.load(_Content, read_bytes(self._path), FORMAT_VERSION)
                self._used = set(content.used)
        is_full = self._used >= set(CHANCES)
        return set() if is_full else self._used
