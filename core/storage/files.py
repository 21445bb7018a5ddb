"""Reading files within a limit, and writing them so that a failure leaves the earlier file whole."""

import errno
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from core.base.errors import UserError
from core.storage.replacement import Replacement

MOST_MEGABYTES = 50
_LOCK_SECONDS = 3
_LONGEST_NAME = 80
_FORBIDDEN_IN_NAMES = re.compile(r'[<>:"/\\|?*\x00-\x1f]')
# Windows keeps these names for devices, whatever follows a dot.
_DEVICE_NAME = re.compile(r"(?i)^(con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³])(?= *(\.|$))")

_LOST_DRIVE = "its drive cannot be reached"
_REASONS = {
    errno.ENOSPC: "the disk is full",
    errno.EROFS: "the disk is read-only",
    errno.EACCES: "it is read-only, or open in another program such as Excel, or its folder is read-only",
    errno.ENOENT: f"its folder does not exist, or {_LOST_DRIVE}",
    errno.EISDIR: "it is a folder",
    errno.ENOTDIR: "part of its path is a file, not a folder",
    errno.EEXIST: "a file of that name is in the way",
}
_REASONS[errno.EPERM] = _REASONS[errno.EACCES]


def write_error(path: Path | str, error: OSError) -> UserError:
    """The error to raise for a failed write, with the system's reason in plain words."""
    reason = _REASONS.get(error.errno or 0, error.strerror or error)
    return UserError(f"Could not write {path}: {reason}.")


# On a network drive that is down or forbidden, even asking whether a path exists raises OSError.
# `is_file`, `is_folder`, `resolved` and `is_absent` never do.
def is_file(path: Path) -> bool:
    return os.path.isfile(path)  # noqa: PTH113


def is_folder(path: Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112


def resolved(path: Path) -> Path:
    """The absolute path, with its links followed if they can be."""
    try:
        return Path(os.path.realpath(path))
    except OSError:
        return path.absolute()


def is_absent(path: Path) -> bool:
    """Whether the path is known not to exist.

    Windows says "not found" of a lost drive too, so this is true only if some folder above the path can be reached.
    """
    for place in (path, *path.absolute().parents):
        try:
            os.lstat(place)
        except (FileNotFoundError, NotADirectoryError):
            continue
        except OSError:
            return False
        return place is not path
    return False


def files_in(folder: Path, *suffixes: str) -> list[Path]:
    """The folder's files that have one of these suffixes, in order of name.

    A folder that has not been made yet has none, but one that cannot be read is a UserError.
    """
    try:
        return sorted(path for path in folder.iterdir() if path.suffix in suffixes)
    except OSError as error:
        if is_absent(folder):
            return []
        raise UserError(f"{folder} cannot be read ({error.strerror}).") from error


def make_folder(path: Path) -> None:
    """Make the folder and any missing ones above it, or raise UserError. It may exist already."""
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise write_error(path, error) from error


class PartlySaved(UserError):
    """Saving failed, and so did putting the earlier files back. The message names each file that changed."""


@contextmanager
def written_together() -> Iterator[Callable[[Path], BinaryIO]]:
    """Gives a function that opens a file for writing. On leaving, all those files take their places, or none does.

    Write each before opening the next, since a failure is blamed on the latest.
    """
    files: list[tuple[Path, Replacement]] = []
    current = Path()  # The file to blame for a failure.

    def open_file(path: Path) -> BinaryIO:
        nonlocal current
        current = path
        file = Replacement(resolved(path))
        files.append((path, file))
        return file.stream

    try:
        yield open_file
        for path, file in files:
            current = path
            file.finish_writing()
        for number, (path, file) in enumerate(files, 1):
            current = path
            # Nothing can fail after the last is in place, so it never has to be undone.
            file.put_in_place(undoably=number < len(files))
    except BaseException as error:
        changes = _undo_all([file for _, file in files])
        failure = write_error(current, error) if isinstance(error, OSError) else None
        if changes:
            cause = failure or "Saving was stopped."
            raise PartlySaved(f"{cause} Only these files changed: {'; '.join(changes)}.") from error
        if failure:
            raise failure from error
        raise
    else:
        for _, file in files:
            file.forget_earlier()
    finally:
        for _, file in files:
            file.discard()


def _undo_all(files: list[Replacement]) -> list[str]:
    """Put the earlier files back, last first. Returns how things stand with each for which that failed, in order."""
    changes = []
    for file in reversed(files):
        try:
            file.undo()
        except OSError:
            changes.append(_describe_change(file))
    return changes[::-1]


def _describe_change(file: Replacement) -> str:
    state = "new" if file.is_in_place else "missing"
    if file.earlier:
        return f"{file.target.name} is {state}, and the earlier one is beside it as {file.earlier.name}"
    return f"{file.target.name} is {state}"


@contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """Write beside `path`, and take its place only once everything is on the disk."""
    with written_together() as open_file:
        yield open_file(path)


def write_bytes(path: Path, content: bytes) -> None:
    """Write a whole file atomically, or raise UserError."""
    with atomic_write(path) as stream:
        stream.write(content)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other running copies out of whatever this lock file stands for."""
    from filelock import FileLock, Timeout  # Slow to import, and most launches never need it.

    make_folder(path.parent)
    try:
        with FileLock(path, timeout=_LOCK_SECONDS):
            yield
    except Timeout as error:
        raise UserError(f"Another copy of the program is holding on to {path.parent}.") from error
    except OSError as error:
        raise write_error(path.parent, error) from error


def read_bytes(path: Path) -> bytes:
    """A file's content. One past the limit is refused unread. Errors leave naming the file to the caller."""
    try:
        if not path.is_file():
            raise UserError(f"{_why_no_file(path)}.")
        check_size(path.stat().st_size)
        return path.read_bytes()
    except PermissionError as error:
        message = "it cannot be read. It may be forbidden, or locked by another program such as Excel."
        raise UserError(message) from error
    except OSError as error:
        raise UserError(f"it cannot be read ({error.strerror}).") from error


def _why_no_file(path: Path) -> str:
    if is_absent(path):
        return "there is no such file"
    if path.exists():
        return "it is not a file"
    return _LOST_DRIVE


def read_if_possible(path: Path) -> bytes | None:
    """A file's content, or None if `read_bytes` refuses it for any reason."""
    try:
        return read_bytes(path)
    except UserError:
        return None


def check_size(size: int) -> None:
    """Raise UserError if this many bytes are too many to read."""
    if size > MOST_MEGABYTES * 1_000_000:
        raise UserError(f"it is larger than the limit of {MOST_MEGABYTES} MB.")


@contextmanager
def naming(place: object) -> Iterator[None]:
    """Put the name of a file, or some other place, before the message of any UserError."""
    try:
        yield
    except UserError as error:
        error.args = (f"{place}: {error}",)
        raise


def safe_name(name: str) -> str:
    """The user's text as a file name that every system accepts."""
    name = _FORBIDDEN_IN_NAMES.sub("-", name)
    name = name[:_LONGEST_NAME].strip(" .") or "table"
    return _DEVICE_NAME.sub(r"\1-", name)
