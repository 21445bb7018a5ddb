"""Where the standalone program's binaries may come from.

PyInstaller bundles the first library of the right name that it finds. Qt relies on Windows' own ICU, for one, and
does not load beside the copy that Anaconda puts on the PATH.
"""

import os
import re
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

_MICROSOFTS_RUNTIME = re.compile(r"(vcruntime|msvcp)140\w*\.dll", re.IGNORECASE)


def bare_environment() -> dict[str, str]:
    """This one, with no other program's folder on Windows' PATH. Linux does not look for libraries there."""
    if sys.platform != "win32":
        return dict(os.environ)
    return {**os.environ, "PATH": os.pathsep.join(map(str, (_system_folder(), _system_folder().parent)))}


def refuse_strangers(binaries: Iterable[str]) -> None:
    """Each must be a wheel's, Python's or the system's. `licences.py` then holds the wheels to the lock."""
    paths = {Path(binary).resolve() for binary in binaries}
    names = {path.name.lower() for path in paths}
    files = (file for package in metadata.distributions() for file in package.files or ())
    in_wheels = {Path(str(file.locate())).resolve() for file in files if file.name.lower() in names}
    if strangers := sorted(str(path) for path in paths - in_wheels if not (_is_pythons(path) or _is_systems(path))):
        sys.exit(
            "\n  ".join(["These would be bundled, but belong to no wheel, nor to Python or the system:", *strangers])
        )


def _is_pythons(path: Path) -> bool:
    home = Path(sys.base_prefix).resolve()
    if sys.platform == "win32":
        return path.parent in (home, home / "DLLs")
    extensions = Path(sysconfig.get_path("stdlib"), "lib-dynload").resolve()
    return path.parent == extensions or (path.name.startswith("libpython") and path.is_relative_to(home))


def _is_systems(path: Path) -> bool:
    if sys.platform == "win32":
        return path.parent == _system_folder().resolve() and bool(_MICROSOFTS_RUNTIME.fullmatch(path.name))
    # `licences.py` asks dpkg whose each of these is.
    return any(path.is_relative_to(folder) for folder in ("/lib", "/usr/lib"))


def _system_folder() -> Path:
    return Path(os.environ["SYSTEMROOT"], "System32")
