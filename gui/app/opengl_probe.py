"""Finds out whether OpenGL works by drawing a bar in a child process, where a driver may crash or hang.

One OpenGL widget on a machine without it blanks the whole window, so none is built until this passes.
Qt is imported only inside `draw_test_bar`: the child runs while the parent does its own importing.
"""

import gc
import os
import subprocess
import sys
import time
from pathlib import Path

from gui.base.display import Renderer

COMMAND = "probe-opengl"
_TIME_LIMIT_SECONDS = 15
# The child's last line starts with one of these, and goes on with the driver's name or the reason.
_WORKS = "works: "
_FAILS = "fails: "


def own_command(*arguments: str) -> list[str]:
    """Return the command that runs this program again, with these arguments."""
    if getattr(sys, "frozen", False):  # A frozen program's executable is the program itself.
        return [sys.executable, *arguments]
    script = Path(__file__).parents[2] / "main.py"
    return [sys.executable, str(script), *arguments]


def child_command() -> list[str]:
    """Return the command that runs `draw_test_bar` in a child process."""
    return own_command(COMMAND)


def start_child(
    command: list[str], stdin: int = subprocess.DEVNULL, stdout: int = subprocess.DEVNULL
) -> "subprocess.Popen[bytes]":
    """Start a child process, without the console window that Windows would give it."""
    no_console = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    return subprocess.Popen(command, stdin=stdin, stdout=stdout, stderr=subprocess.DEVNULL, creationflags=no_console)


class Probe:
    """One test of OpenGL. It starts at once, unless it is not `wanted`, and runs until `verdict` is asked for."""

    def __init__(self, *, wanted: bool = True) -> None:
        self._deadline = time.monotonic() + _TIME_LIMIT_SECONDS
        self._child: subprocess.Popen[bytes] | None = None
        self._why_not = "it was switched off with --no-opengl"
        if wanted:
            try:
                self._child = start_child(child_command(), stdout=subprocess.PIPE)
            except OSError as error:
                self._why_not = f"its test could not be started ({error.strerror})"

    def verdict(self) -> Renderer:
        """Wait for the child, and return how the 3D grid is to be drawn."""
        if self._child is None:
            return Renderer(False, self._why_not)
        try:
            output, _ = self._child.communicate(timeout=max(1, self._deadline - time.monotonic()))
        except subprocess.TimeoutExpired:
            self._child.kill()
            self._child.communicate()
            return Renderer(False, f"the graphics driver did not answer within {_TIME_LIMIT_SECONDS} seconds")
        last_line = output.decode(errors="replace").strip().rpartition("\n")[2]
        if self._child.returncode == 0 and last_line.startswith((_WORKS, _FAILS)):
            _, _, detail = last_line.partition(": ")
            return Renderer(opengl=last_line.startswith(_WORKS), detail=detail)
        return Renderer(False, f"the graphics driver crashed in a test (exit code {self._child.returncode})")


def draw_test_bar() -> None:
    """Run as the child: draw a bar with OpenGL, print the verdict, and exit."""
    gc.disable()
    try:
        from gui.base.application import create_application
        from gui.figures.grid.opengl import check_drawing

        create_application()
        verdict = _WORKS + check_drawing()
    except Exception as error:
        verdict = _FAILS + " ".join(str(error).split())
    # A windowed build has no sys.stdout, and tearing Qt down would only keep the parent waiting.
    os.write(1, f"\n{verdict}\n".encode())
    os._exit(0)
