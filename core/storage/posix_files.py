"""Keeping a restricted file restricted, on Linux and macOS."""

import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

_ACCESS_LIST = "system.posix_acl_access"

if sys.platform != "win32":

    def create_like(path: Path, model: Path) -> int:
        """Create a file that only those who can read the file `model` can read. Returns its open descriptor."""
        status = model.stat()
        file = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, stat.S_IRUSR | stat.S_IWUSR)
        # If a step is refused, the later ones are skipped and the file stays its owner's alone. Under another
        # group or access list, the same mode could let more people in.
        with suppress(OSError):
            if os.fstat(file).st_gid != status.st_gid:
                os.fchown(file, -1, status.st_gid)
            _copy_access_list(model, file)
            os.fchmod(file, stat.S_IMODE(status.st_mode))
        return file


def _copy_access_list(model: Path, file: int) -> None:
    if sys.platform == "linux":
        try:
            entries = os.getxattr(model, _ACCESS_LIST)
        except OSError:
            # The model has none, so one that came from the folder must go.
            with suppress(OSError):
                os.removexattr(file, _ACCESS_LIST)
        else:
            os.setxattr(file, _ACCESS_LIST, entries)
