"""A screen for each process that runs tests. Windows that shared one would take the focus from each other."""

import os
import shutil
import subprocess
import sys

import pytest

from gui.base.display import has_display

CAN_MAKE_SCREENS = sys.platform == "linux" and shutil.which("Xvfb") is not None


def pytest_configure(config):
    is_worker = hasattr(config, "workerinput")
    has_workers = not is_worker and config.getoption("numprocesses", None)
    if CAN_MAKE_SCREENS and (is_worker or not (has_workers or has_display())):
        config.add_cleanup(start_screen().terminate)


def start_screen():
    """Xvfb finds a free display, and prints its number once it is ready."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1920x1200x24", "-nolisten", "tcp", "-noreset"]
    server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    number = server.stdout.readline().strip()
    assert number, "Xvfb did not start."
    os.environ["DISPLAY"] = f":{number}"
    os.environ.pop("WAYLAND_DISPLAY", None)
    return server


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Where there is only one screen, all the tests that may show a window go to one worker."""
    for item in items:
        needs_no_screen = item.path.is_relative_to(config.rootpath / "tests" / "core")
        if not CAN_MAKE_SCREENS and not needs_no_screen:
            item.add_marker(pytest.mark.xdist_group("screen"))
