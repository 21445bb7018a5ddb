"""The temporary files in which new content is written, and clearing away those that a killed program has left."""

import os
import re
import stat
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

if sys.platform != "win32":
    import fcntl

EARLIER_SUFFIX = ".old"
"""The suffix that a temporary file's name takes for the file that it replaces, while that is moved aside."""

_NAME = re.compile(r"\.lifegain-[0-9a-f]{12}\.tmp")
# A file is closed for a moment before it takes its place, and a shared drive may not pass on another computer's lock.
_STALE_AFTER_SECONDS = 3600

_cleared_folders: set[Path] = set()


def temporary_path(folder: Path) -> Path:
    """A new name in the folder. Its stale temporary files are cleared the first time that this process asks."""
    if folder not in _cleared_folders:
        _cleared_folders.add(folder)
        _clear_stale_files(folder)
    return folder / f".lifegain-{os.urandom(6).hex()}.tmp"


def mark_in_use(stream: BinaryIO) -> None:
    """Keep a temporary file from being cleared while it is open. Windows never deletes an open file anyway."""
    if sys.platform != "win32":
        with suppress(OSError):
            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _clear_stale_files(folder: Path) -> None:
    with suppress(OSError):
        for name in filter(_NAME.fullmatch, os.listdir(folder)):  # noqa: PTH208 (a Path for each name is slow)
            with suppress(OSError):
                _clear_if_stale(folder / name)


def _clear_if_stale(path: Path) -> None:
    """Delete the file if it is old and is not needed. Raises OSError if it is in use."""
    status = path.lstat()
    is_old = time.time() - status.st_mtime > _STALE_AFTER_SECONDS
    # A save that was killed between its two renames leaves the user's only copies, the new and the earlier.
    was_taking_its_place = path.with_suffix(EARLIER_SUFFIX).exists()
    if not stat.S_ISREG(status.st_mode) or not is_old or was_taking_its_place:
        return
    if sys.platform != "win32":
        with path.open("rb") as stream:
            fcntl.flock(stream, fcntl.LOCK_SH | fcntl.LOCK_NB)
    path.unlink()
