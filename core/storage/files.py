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

_LOST = "its drive cannot be reached"
_REASONS = {
    errno.ENOSPC: "the disk is full",
    errno.EROFS: "the disk is read-only",
    errno.EACCES: "it is read-only, or open in another program such as Excel, or its folder is read-only",
    errno.ENOENT: f"its folder does not exist, or {_LOST}",
    errno.EISDIR: "it is a folder",
    errno.ENOTDIR: "part of its path is a file, not a folder",
    errno.EEXIST: "a file of that name is in the way",
}
_REASONS[errno.EPERM] = _REASONS[errno.EACCES]


def write_error(path: Path, error: OSError) -> UserError:
    return UserError(f"Could not write {path}: {_REASONS.get(error.errno or 0, error.strerror or error)}.")


# On a network drive that is down or forbidden, even asking whether a path exists raises OSError. These four never do.
def is_file(path: Path) -> bool:
    return os.path.isfile(path)  # noqa: PTH113


def is_folder(path: Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112


def resolved(path: Path) -> Path:
    try:
        return Path(os.path.realpath(path))
    except OSError:
        return path.absolute()


def is_absent(path: Path) -> bool:
    """Whether it is known not to exist. Windows says "not found" of a lost drive too, so a folder above must answer."""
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
    """In order of name. A folder that has not been made yet has none, but one that cannot be read is a UserError."""
    try:
        return sorted(path for path in folder.iterdir() if path.suffix in suffixes)
    except OSError as error:
        if is_absent(folder):
            return []
        raise UserError(f"{folder} cannot be read ({error.strerror}).") from error


def make_folder(path: Path) -> None:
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
    current = Path()

    def open_file(path: Path) -> BinaryIO:
        nonlocal current
        current = path
        files.append((path, Replacement(resolved(path))))
        return files[-1][1].stream

    try:
        yield open_file
        for path, file in files:
            current = path
            file.finish_writing()
        for path, file in files:
            current = path
            file.put_in_place(undoably=file is not files[-1][1])
    except BaseException as error:
        changes = [change for _, file in reversed(files) if (change := _undo(file))]
        why = write_error(current, error) if isinstance(error, OSError) else None
        if changes:
            said = f"{why or 'Saving was stopped.'} Only these files changed: {'; '.join(reversed(changes))}."
            raise PartlySaved(said) from error
        if why:
            raise why from error
        raise
    else:
        for _, file in files:
            file.forget_earlier()
    finally:
        for _, file in files:
            file.discard()


def _undo(file: Replacement) -> str | None:
    """Put back what was there. If that fails too, say how things stand."""
    try:
        file.undo()
    except OSError:
        kept = f", and the earlier one is beside it as {file.earlier.name}" if file.earlier else ""
        return f"{file.target.name} is {'new' if file.is_in_place else 'missing'}{kept}"
    return None


@contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """Write beside `path`, and take its place only once everything is on the disk."""
    with written_together() as open_file:
        yield open_file(path)


def write_bytes(path: Path, content: bytes) -> None:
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
            why = "there is no such file" if is_absent(path) else "it is not a file" if path.exists() else _LOST
            raise UserError(f"{why}.")
        check_size(path.stat().st_size)
        return path.read_bytes()
    except PermissionError as error:
        raise UserError(
            "it cannot be read. It may be forbidden, or locked by another program such as Excel."
        ) from error
    except OSError as error:
        raise UserError(f"it cannot be read ({error.strerror}).") from error


def read_if_possible(path: Path) -> bytes | None:
    try:
        return read_bytes(path)
    except UserError:
        return None


def check_size(size: int) -> None:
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
    name = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "-", name)[:80].strip(" .") or "table"
    # Windows keeps these names for devices, whatever follows a dot.
    return re.sub(r"(?i)^(con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³])(?= *(\.|$))", r"\1-", name)
