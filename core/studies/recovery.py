"""A study's unsaved work, kept on disk in case the program is killed.

Each running copy holds a lock on its own file. The system frees the lock when the process dies, however it
dies, so a file whose lock can be taken has been abandoned.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import BaseModel

from core.base.errors import UserError
from core.storage import saved
from core.storage.files import files_in, make_folder, read_bytes, write_bytes, write_error
from core.storage.folders import data_folder
from core.studies.study import FORMAT_VERSION, Study, StudyFile, pack, unpack, without_patient

if TYPE_CHECKING:
    from filelock import BaseFileLock


class _Content(BaseModel):
    study_path: str | None
    study: StudyFile


@dataclass(frozen=True)
class Abandoned:
    """Unsaved work that a killed copy of the program left behind."""

    study: Study
    study_path: Path | None
    """The study file that was open, if there was one."""
    file: RecoveryFile
    """Where the work was found. This copy of the program has claimed it."""


class RecoveryFile:
    """The file that holds one running copy's unsaved work. Without `path` it is a new one, with a random name."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or data_folder() / "recovery" / f"{os.urandom(8).hex()}.json"
        self._lock: BaseFileLock | None = None

    def claim(self) -> None:
        """Take the file's lock. Raises OSError if another copy of the program has it."""
        if self._lock is None:
            from filelock import FileLock  # Slow to import, and most launches never need it.

            lock = FileLock(self.path.with_suffix(".lock"))
            lock.acquire(timeout=0)
            self._lock = lock

    def write(self, study: Study, study_path: Path | None) -> None:
        """Keep the study, without the patient's inputs, and the path of its own file. Raises UserError on failure."""
        make_folder(self.path.parent)
        try:
            self.claim()
        except OSError as error:
            raise write_error(self.path, error) from error
        path_text = str(study_path) if study_path else None
        content = _Content(study_path=path_text, study=pack(without_patient(study)))
        write_bytes(self.path, saved.dump(content, FORMAT_VERSION))

    def release(self) -> None:
        """Give up the lock and leave the file, which then counts as abandoned."""
        if self._lock:
            self._lock.release()
            self._lock = None

    def discard(self) -> None:
        """Delete the file and its lock, if this copy has claimed them."""
        if self._lock:
            with suppress(OSError):
                self.path.unlink(missing_ok=True)
                self.release()
                self.path.with_suffix(".lock").unlink()


def find_abandoned(on_newer: Callable[[saved.NewerFile], None] | None = None) -> Abandoned | None:
    """Claim one file that a killed copy left. One that cannot be read stays where it is.

    `on_newer` is told of each that is passed over because a later version left it.
    """
    try:
        paths = files_in(data_folder() / "recovery", ".json")
    except UserError:
        return None
    for path in paths:
        file = RecoveryFile(path)
        try:
            file.claim()
            content = saved.load(_Content, read_bytes(path), FORMAT_VERSION)
            study_path = Path(content.study_path) if content.study_path else None
            return Abandoned(unpack(content.study), study_path, file)
        except (OSError, UserError) as error:
            file.release()
            if on_newer and isinstance(error, saved.NewerFile):
                on_newer(error)
    return None
