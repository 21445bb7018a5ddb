"""Launching without the probe, on a graphics driver that has passed it before.

A note in the data folder records the driver that passed. It is deleted at the start of a launch, and written again
once the window has been drawn. Meanwhile a small child process, the watcher, waits. If the launch crashes, the watcher
launches the program again. That launch finds no note, so it runs the probe. A launch that is told to stop has
not crashed.
"""

import atexit
import faulthandler
import os
import signal
import subprocess
import sys
from contextlib import suppress

from core.base.about import VERSION
from core.base.errors import UserError
from core.storage.files import make_folder, read_if_possible, write_bytes
from core.storage.folders import data_folder
from gui.app.opengl_probe import own_command, start_child

COMMAND = "watch-launch"
# The environment variables that start with these say which computer and screen it is, and whether the screen is
# remote, or else they switch OpenGL to another driver.
_DRIVER_VARIABLES = (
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
if sys.platform != "win32":
    _STOP_SIGNALS = (signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)


def _fingerprint() -> str:
    """Return one line that changes whenever this launch might get a different driver from the last."""
    variables = sorted(f"{name}={value}" for name, value in os.environ.items() if name.startswith(_DRIVER_VARIABLES))
    system = os.uname() if hasattr(os, "uname") else ""
    return ascii([VERSION, sys.executable, system, *variables])


class KnownDriver:
    """The note of the driver that last passed. If the note fits this launch, making one starts the watcher."""

    def __init__(self) -> None:
        self._path = data_folder() / "opengl.txt"
        self._watcher: subprocess.Popen[bytes] | None = None
        self.name = ""
        """The driver that passed here, or empty if the probe must run."""
        note = read_if_possible(self._path) or b""
        fingerprint, _, name = note.decode(errors="replace").partition("\n")
        if fingerprint == _fingerprint():
            self._trust(name)

    def _trust(self, name: str) -> None:
        """Delete the note and start the watcher. If either fails, `name` stays empty, so that the probe runs."""
        with suppress(OSError):
            self._path.unlink()
            self._watcher = start_child(own_command(COMMAND, *sys.argv[1:]), stdin=subprocess.PIPE)
            assert self._watcher.stdin
            _report_stop_signals(self._watcher.stdin.fileno())
            self.name = name
            atexit.register(self.release)

    def passed(self, name: str) -> None:
        """Note that the window has been drawn with this driver, and release the watcher."""
        self.release()
        with suppress(UserError):
            make_folder(self._path.parent)
            write_bytes(self._path, f"{_fingerprint()}\n{name}".encode())

    def release(self) -> None:
        """Tell the watcher that the launch has not crashed, so that it exits."""
        if self._watcher and self._watcher.stdin:
            _stop_reporting_signals()
            with suppress(OSError), self._watcher.stdin as pipe:
                pipe.write(b".")
            self._watcher = None


def _report_stop_signals(pipe: int) -> None:
    """Have a signal to stop write to the watcher's pipe, and then end the process as it always would.

    A handler in Python would not run while a driver hangs. faulthandler's does, and what it writes does not matter.
    """
    if sys.platform != "win32":
        for number in _STOP_SIGNALS:
            faulthandler.register(number, pipe, all_threads=False, chain=True)


def _stop_reporting_signals() -> None:
    if sys.platform != "win32":
        for number in _STOP_SIGNALS:
            faulthandler.unregister(number)


def watch_launch(arguments: list[str]) -> None:
    """Run as the watcher: wait for the launch, start the program again if it has crashed, and exit."""
    # The pipe closes with nothing written to it only if the launch has crashed.
    has_crashed = not os.read(0, 1)
    if has_crashed:
        start_child(own_command(*arguments))
    os._exit(0)
