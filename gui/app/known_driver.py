"""Launching without the probe, on a graphics driver that has passed it before.

The note of that is taken away at the start of a launch and put back once the window has been drawn. Meanwhile a
small child process waits, and if this one dies it launches the program again. That launch finds no note, and probes.
"""

import atexit
import os
import subprocess
import sys
from contextlib import suppress

from core.base.about import VERSION
from core.base.errors import UserError
from core.storage.files import make_folder, read_if_possible, write_bytes
from core.storage.folders import data_folder
from gui.app.opengl_probe import own_command, start_child

COMMAND = "watch-launch"
# Which computer and screen it is, whether that is remote, and whatever switches OpenGL to another driver.
_TELLING = (
    "COMPUTERNAME",
    "SESSIONNAME",
    "DISPLAY",
    "WAYLAND_DISPLAY",
    "QT_",
    "PYOPENGL_",
    "LIBGL_",
    "MESA_",
    "__GLX_",
)


def _surroundings() -> str:
    variables = sorted(f"{name}={value}" for name, value in os.environ.items() if name.startswith(_TELLING))
    return ascii([VERSION, sys.executable, getattr(os, "uname", str)(), *variables])


class KnownDriver:
    def __init__(self) -> None:
        self._path = data_folder() / "opengl.txt"
        self._watcher: subprocess.Popen[bytes] | None = None
        self.name = ""
        """The driver that passed here, or empty if the probe must run."""
        where, _, name = (read_if_possible(self._path) or b"").decode(errors="replace").partition("\n")
        if where == _surroundings():
            with suppress(OSError):
                self._path.unlink()
                self._watcher = start_child(own_command(COMMAND, *sys.argv[1:]), stdin=subprocess.PIPE)
                self.name = name
                atexit.register(self.release)

    def passed(self, name: str) -> None:
        """The window has been drawn with this driver."""
        self.release()
        with suppress(UserError):
            make_folder(self._path.parent)
            write_bytes(self._path, f"{_surroundings()}\n{name}".encode())

    def release(self) -> None:
        if self._watcher and self._watcher.stdin:
            with suppress(OSError), self._watcher.stdin as pipe:
                pipe.write(b".")
            self._watcher = None


def watch_launch(arguments: list[str]) -> None:
    """The child's whole life. Its pipe closes unwritten only if the launch has crashed."""
    if not os.read(0, 1):
        start_child(own_command(*arguments))
    os._exit(0)
