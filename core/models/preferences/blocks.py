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
    """The block outlasts a launch. Losing it only starts a new one, so trouble with its file stops nothing."""

    def __init__(self, randomness: random.Random | None = None) -> None:
        self._random = randomness or random.Random()
        self._path = data_folder() / "survey-block.json"
        self._used: set[int] = set()
        self._is_stored = True

    def draw(self) -> int:
        """A chance that this block has left. It is not used up until someone answers."""
        used = self._read()
        return self._random.choice([chance for chance in CHANCES if chance not in used])

    def mark(self, chance: int, *, used: bool) -> None:
        """Count a chance as answered, or take that back."""
        self._used = self._read() | {chance} if used else (self._read() or set(CHANCES)) - {chance}
        self._is_stored = False
        with suppress(UserError):
            make_folder(self._path.parent)
            write_bytes(self._path, saved.dump(_Content(used=sorted(self._used)), FORMAT_VERSION))
            self._is_stored = True

    def _read(self) -> set[int]:
        if self._is_stored:
            with suppress(UserError):
                self._used = set(saved.load(_Content, read_bytes(self._path), FORMAT_VERSION).used)
        return set() if self._used >= set(CHANCES) else self._used
