"""What goes into the standalone program, and what is cut."""

import re
import shutil
import subprocess
import sys
from pathlib import Path, PurePath

from PyInstaller.depend.bindepend import get_imports

from installers.origins import refuse_strangers

ROOT = Path(__file__).resolve().parents[1]

Entry = tuple[str, str, str]
"""As PyInstaller lists a file: its place in the bundle, its source, and its kind."""

UNUSED_MODULES = [
    # Libraries mention these, but LifeGain never gets that far into them. tests/standalone would find a mistake.
    *(f"scipy.{name}" for name in ("cluster", "constants", "fft", "integrate", "interpolate", "io", "linalg")),
    *(f"scipy.{name}" for name in ("ndimage", "optimize", "signal", "sparse", "spatial", "stats")),
    "scipy.special.cython_special",
    *(f"PySide6.Qt{name}" for name in ("DBus", "Network", "Test", "UiTools")),
    *(f"pyqtgraph.{name}" for name in ("console", "examples", "flowchart", "jupyter")),
    *("OpenGL.GLUT", "OpenGL.Tk", "pydantic.mypy", "pydantic.v1"),
    *("_ssl", "ssl", "_hashlib", "_sqlite3", "sqlite3", "curses", "readline", "tkinter", "pydoc_data", "xmlrpc"),
    # These share the environment, for building and testing.
    *("_pytest", "click", "hypothesis", "mypy", "packaging", "pygments", "pytest", "rich", "setuptools"),
    *("dateutil", "execnet", "pandas", "tzdata", "xdist"),
]

_PLUGINS = re.compile(
    r"(lib)?(qwindows|qxcb|qoffscreen|qcocoa|qxcb-[eg]\w+-integration|qxdgdesktopportal|cupsprintersupport"
    r"|(compose|ibus)platforminputcontextplugin)\.(so|dll|dylib)"
)
# Every Linux desktop has these, and they must match its drivers, fonts and services. Older copies would break those.
_DESKTOPS_OWN = re.compile(
    r"lib(stdc\+\+|gcc_s|z|X11|X11-xcb|xcb|fontconfig|freetype|glib-2\.0|gthread-2\.0|dbus-1|cups)\.so.*"
)


def own_modules() -> list[str]:
    """Models and tabs are imported by name, where PyInstaller cannot follow."""
    paths = (path.relative_to(ROOT) for package in ("core", "gui") for path in (ROOT / package).rglob("*.py"))
    return ["resources", *(".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in paths)]


def own_files() -> list[tuple[str, str]]:
    paths = (path for folder in ("resources", "docs") for path in (ROOT / folder).rglob("*"))
    kinds = (".csv", ".json", ".md", ".png", ".po")
    return [(str(path), str(path.parent.relative_to(ROOT))) for path in paths if path.suffix in kinds]


def trimmed_data(data: list[Entry]) -> list[Entry]:
    """Links are left out too, since many point at what was cut. Libraries find each other by their own paths."""
    unused = {"translations", "DLLS", "examples", "peegee"}
    return [entry for entry in data if _is_used(entry, unused)]


def _is_used(entry: Entry, unused_folders: set[str]) -> bool:
    place = PurePath(entry[0])
    if unused_folders & set(place.parts) or entry[2] == "SYMLINK":
        return False
    if place.parent.name == "locale-data" and place.suffix == ".dat":
        # Babel has 30 MB of locales. A language needs its own and their root, and reading a catalogue needs English.
        languages = {path.stem.partition("_")[0] for path in (ROOT / "resources" / "languages").glob("*.po")}
        return place.stem.partition("_")[0] in {"root", "en", *languages}
    return True


def trimmed_binaries(binaries: list[Entry], scratch: Path) -> list[Entry]:
    """Excluding a module leaves its libraries in. So start from what is loaded, and keep what that links to."""
    waiting = [entry for entry in binaries if _is_loaded(entry)]
    kept = set(waiting)
    while waiting:
        names = _linked_names(waiting.pop()[1])
        needed = {entry for entry in binaries if PurePath(entry[0]).name.lower() in names} - kept
        waiting += (needed := {entry for entry in needed if not _DESKTOPS_OWN.fullmatch(PurePath(entry[0]).name)})
        kept |= needed
    spares = _spare_opengl(kept) if sys.platform == "linux" else []
    refuse_strangers(source for _, source, _ in (*kept, *spares))
    if sys.platform != "linux":
        return sorted(kept)
    return [*(_stripped(entry, scratch) for entry in sorted(kept)), *spares]


def _spare_opengl(kept: set[Entry]) -> list[Entry]:
    """`linux/spare_opengl.py` loads these on a desktop that has none."""
    qt_gui = next(source for place, source, _ in kept if "libQt6Gui" in place)
    return [(f"spare-opengl/{name}", path, "DATA") for name, path in get_imports(qt_gui) if re.match("libE?GL", name)]


def _is_loaded(entry: Entry) -> bool:
    """Whether it is opened by name, and so would not be found by following links."""
    place, _, kind = entry
    name = PurePath(place).name
    if "plugins" in PurePath(place).parts:
        return bool(_PLUGINS.fullmatch(name))
    if sys.platform == "linux":
        return kind == "EXTENSION" or name.startswith("libpython")
    # Qt's software OpenGL is not the one that PyOpenGL would load, so it is no use.
    return not re.match(r"Qt6|opengl32sw|d3dcompiler|libcrypto|libssl|freeglut|gle\d", name)


def _linked_names(path: str) -> set[str]:
    if sys.platform != "linux":
        return {PurePath(name).name.lower() for name, _ in get_imports(path)}
    # PyInstaller's list would include what the desktop's own libraries link to.
    headers = subprocess.check_output(["objdump", "-p", path], text=True)
    return {name.lower() for name in re.findall(r"NEEDED\s+(\S+)", headers)}


def _stripped(entry: Entry, scratch: Path) -> Entry:
    """Without debugging symbols. Wheels' libraries are left alone, since `strip` can ruin one that was patched."""
    place, source, kind = entry
    if "site-packages" in source or source.startswith(("/lib", "/usr/lib")):
        return entry
    copy = scratch / place
    copy.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(source, copy)
    subprocess.run(["strip", "--strip-unneeded", copy], check=True)
    return place, str(copy), kind
