"""What Linux must provide beyond Python. It is looked for by file, which works on any distribution."""

import ctypes
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

# Each shared library, and the Debian package that has it.
_LIBRARIES = {
    "libGL.so.1": "libgl1",
    "libEGL.so.1": "libegl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xinerama.so.0": "libxcb-xinerama0",
}


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _exists(folder: str, pattern: str) -> bool:
    return any(Path(folder).glob(pattern))


def _is_debian() -> bool:
    return Path("/etc/debian_version").exists() and shutil.which("apt-get") is not None


def missing(virtual_screen: bool, programs: "dict[str, str]") -> "dict[str, str]":
    """What is not there, each with its Debian package."""
    if not sys.platform.startswith("linux"):
        return {}
    absent = {library: package for library, package in _LIBRARIES.items() if not _loads(library)}
    if importlib.util.find_spec("ensurepip") is None:
        absent["Python's venv module"] = f"python3.{sys.version_info[1]}-venv"
    if not _exists("/usr/share/fonts", "**/*.[ot]t[fc]"):
        absent["a font"] = "fonts-dejavu-core"
    if virtual_screen:
        programs = {**programs, "xvfb-run": "xvfb", "xauth": "xauth"}
        if not (_exists("/usr", "lib*/dri/*.so") or _exists("/usr", "lib/*/dri/*.so")):
            absent["Mesa's software OpenGL"] = "libgl1-mesa-dri"
        if not (_exists("/usr", "lib*/libGLX_mesa.so.0") or _exists("/usr", "lib/*/libGLX_mesa.so.0")):
            absent["Mesa's GLX"] = "libglx-mesa0"
    absent.update({name: package for name, package in programs.items() if not shutil.which(name)})
    return absent


def provide(virtual_screen: bool, programs: "dict[str, str]") -> str:
    """Install what is missing, on Debian and Ubuntu. Return a message naming whatever still is."""
    absent = missing(virtual_screen, programs)
    if absent and _is_debian():
        is_root = getattr(os, "geteuid", lambda: 1)() == 0
        if is_root or shutil.which("sudo"):
            print("Installing system packages:", *absent.values(), file=sys.stderr)
            apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
            if not is_root:
                apt.insert(0, "sudo")
            subprocess.call([*apt, "update"], stdout=sys.stderr)
            subprocess.call([*apt, "install", "-y", "--no-install-recommends", *absent.values()], stdout=sys.stderr)
            absent = missing(virtual_screen, programs)
    lines = [f"  {what} (on Debian: {package})" for what, package in absent.items()]
    return "\n".join(["These are missing. Install them with the system's package manager:", *lines]) if lines else ""
