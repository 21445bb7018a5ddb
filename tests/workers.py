"""Sets up each process that runs tests. It has a screen of its own, or windows would take each other's focus."""

import ctypes
import os
import shutil
import signal
import subprocess
import sys

import pytest

from gui.base.display import has_display

CAN_MAKE_SCREENS = sys.platform == "linux" and shutil.which("Xvfb") is not None
PR_SET_PDEATHSIG = 1
SERVERS = []


def pytest_configure(config):
    set_up_for_speed()
    is_worker = hasattr(config, "workerinput")
    has_workers = not is_worker and config.getoption("numprocesses", None)
    if CAN_MAKE_SCREENS and (is_worker or not (has_workers or has_display())):
        start_screen()


def set_up_for_speed():
    """Every worker, and every process that a test starts, inherits these."""
    # The workers keep the cores busy. Threads of numpy's or of software OpenGL's own would only wait for each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("LP_NUM_THREADS", "0")
    # Where this is set, as in many containers, each new process would compile the whole program again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def start_screen():
    """Xvfb finds a free display, and prints its number once it is ready."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1920x1200x24", "-nolisten", "tcp", "-noreset"]
    server = subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, preexec_fn=end_with_parent
    )
    number = server.stdout.readline().strip()
    assert number, "Xvfb did not start."
    os.environ["DISPLAY"] = f":{number}"
    os.environ.pop("WAYLAND_DISPLAY", None)
    SERVERS.append(server)


def end_with_parent():
    """The screen must outlast Qt, which lets go of it only as the process ends, and must go if that is killed."""
    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGTERM)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Where there is only one screen, all the tests that may show a window go to one worker."""
    for item in items:
        needs_no_screen = item.path.is_relative_to(config.rootpath / "tests" / "core")
        if not CAN_MAKE_SCREENS and not needs_no_screen:
            item.add_marker(pytest.mark.xdist_group("screen"))
