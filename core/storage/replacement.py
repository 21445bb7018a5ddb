"""One file's new content: written beside it, as private as it is, and put in its place in a way that can be undone."""

import errno
import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

if sys.platform == "win32":
    from core.storage.windows_files import create_like, replace_file
else:
    from core.storage.posix_files import create_like

_PAUSES_SECONDS = (0.01, 0.05, 0.2)

Outcome = TypeVar("Outcome")


class Replacement:
    """Every failure is an OSError. Call `discard` in the end, whatever happened."""

    def __init__(self, target: Path) -> None:
        self.target = target
        self._new = target.parent / f".lifegain-{os.urandom(6).hex()}.tmp"
        self.earlier: Path | None = None
        """Where the earlier file is, once it has been moved aside."""
        self.is_in_place = self._was_vacant = False
        # Renaming would replace a read-only file or a device without complaint. Trying the file now also
        # finds a lock before anything is written.
        if target.is_file() or target.is_dir():
            target.open("r+b").close()
            self.stream = os.fdopen(_patiently(lambda: create_like(self._new, target)), "wb")
        elif target.exists():
            raise PermissionError(errno.EACCES, "")
        else:
            self.stream = self._new.open("xb")

    def finish_writing(self) -> None:
        self.stream.flush()
        os.fsync(self.stream.fileno())
        self.stream.close()

    def put_in_place(self, *, undoably: bool) -> None:
        """Without `undoably`, a rename replaces the earlier file in one step, so its name is never vacant."""
        aside = self._new.with_suffix(".old")
        self._was_vacant = not self.target.exists()
        if sys.platform == "win32" and not self._was_vacant:
            # Some drives lack this operation. Renaming serves there, and finishes one that stopped halfway.
            with suppress(OSError):
                _patiently(lambda: replace_file(self._new, self.target, aside))
                self.earlier, self.is_in_place = aside, True
                return
            self.earlier = aside if aside.exists() else None
        if undoably and self.target.exists():
            _patiently(lambda: self.target.replace(aside))
            self.earlier = aside
        _patiently(lambda: self._new.replace(self.target))
        self.is_in_place = True

    def undo(self) -> None:
        if earlier := self.earlier:
            _patiently(lambda: earlier.replace(self.target))
        elif self.is_in_place and self._was_vacant:
            _patiently(self.target.unlink)
        elif self.is_in_place:
            raise FileNotFoundError(errno.ENOENT, "the earlier file was not kept")
        self.earlier, self.is_in_place = None, False

    def forget_earlier(self) -> None:
        if self.earlier:
            with suppress(OSError):
                _patiently(self.earlier.unlink)

    def discard(self) -> None:
        """Clear away the new content, unless it is in place."""
        with suppress(OSError):
            self.stream.close()
        with suppress(OSError):
            _patiently(self._new.unlink)


def _patiently(action: Callable[[], Outcome]) -> Outcome:
    """Windows cannot move or delete an open file, and virus scanners and indexers open new ones for a moment."""
    for pause in _PAUSES_SECONDS:
        with suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()
