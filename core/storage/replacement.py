"""Replacing one file in a way that can be undone. The new content is written beside it, with the same permissions."""

import errno
import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from core.storage.temporary import EARLIER_SUFFIX, mark_in_use, temporary_path

if sys.platform == "win32":
    from core.storage.windows_files import create_like, replace_file
else:
    from core.storage.posix_files import create_like

_PAUSES_SECONDS = (0.01, 0.05, 0.2)

Outcome = TypeVar("Outcome")


class Replacement:
    """The new content of the file `target`, which need not exist yet. Every failure is an OSError.

    Write to `stream`, then call `finish_writing` and `put_in_place`. Follow those with `forget_earlier` to keep the
    change, or `undo` to take it back. Call `discard` in the end, whatever happened.
    """

    def __init__(self, target: Path) -> None:
        self.target = target
        self._new = temporary_path(target.parent)
        self.earlier: Path | None = None
        """Where the earlier file is, once it has been moved aside."""
        self.is_in_place = False
        """Whether `target` has the new content."""
        self._was_vacant = False
        # Renaming would replace a read-only file or a device without complaint. Trying the file now also
        # finds a lock before anything is written.
        if target.is_file() or target.is_dir():
            target.open("r+b").close()
            descriptor = _with_retries(lambda: create_like(self._new, target))
            self.stream = os.fdopen(descriptor, "wb")
        elif target.exists():
            raise PermissionError(errno.EACCES, "")
        else:
            self.stream = self._new.open("xb")
        mark_in_use(self.stream)

    def finish_writing(self) -> None:
        """Wait until the new content is on the disk, and close `stream`."""
        self.stream.flush()
        os.fsync(self.stream.fileno())
        self.stream.close()

    def put_in_place(self, *, undoably: bool) -> None:
        """Give the new content the target's name.

        With `undoably`, the earlier file is first moved aside. Without it, a rename replaces the earlier file in one
        step, so its name is never vacant.
        """
        aside = self._new.with_suffix(EARLIER_SUFFIX)
        self._was_vacant = not self.target.exists()
        if sys.platform == "win32" and not self._was_vacant:
            # Some drives lack this operation. Renaming serves there, and finishes one that stopped halfway.
            with suppress(OSError):
                _with_retries(lambda: replace_file(self._new, self.target, aside))
                self.earlier = aside
                self.is_in_place = True
                return
            self.earlier = aside if aside.exists() else None
        if undoably and self.target.exists():
            _with_retries(lambda: self.target.replace(aside))
            self.earlier = aside
        _with_retries(lambda: self._new.replace(self.target))
        self.is_in_place = True

    def undo(self) -> None:
        """Put the earlier file back, or remove the new one if there was none before."""
        if earlier := self.earlier:
            _with_retries(lambda: earlier.replace(self.target))
        elif self.is_in_place and self._was_vacant:
            _with_retries(self.target.unlink)
        elif self.is_in_place:
            raise FileNotFoundError(errno.ENOENT, "the earlier file was not kept")
        self.earlier = None
        self.is_in_place = False

    def forget_earlier(self) -> None:
        """Delete the earlier file, if it was moved aside."""
        if self.earlier:
            with suppress(OSError):
                _with_retries(self.earlier.unlink)

    def discard(self) -> None:
        """Clear away the new content, unless it is in place."""
        with suppress(OSError):
            self.stream.close()
        with suppress(OSError):
            _with_retries(self._new.unlink)


def _with_retries(action: Callable[[], Outcome]) -> Outcome:
    """Do the action, trying again after each of a few short pauses while it is denied.

    Windows cannot move or delete an open file, and virus scanners and indexers open new ones for a moment.
    """
    for pause in _PAUSES_SECONDS:
        with suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()
