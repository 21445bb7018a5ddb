"""A launch that is told to stop has not crashed, so its watcher starts nothing."""

import signal
import subprocess
import sys

import pytest

from tests.conftest import ROOT

# A launch on a known driver, which hangs. Its watcher shares its output, and says so if it would launch again.
LAUNCH = """
import subprocess, sys, time
from gui.app import known_driver

WATCHER = '''
from gui.app import known_driver
known_driver.start_child = lambda command: print("again", flush=True)
known_driver.watch_launch([])
'''
known_driver.start_child = lambda command, stdin: subprocess.Popen([sys.executable, "-c", WATCHER], stdin=stdin)
known_driver.KnownDriver().passed("A driver")
driver = known_driver.KnownDriver()
print(driver.name, flush=True)
time.sleep(120)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows ends a process without a signal")
@pytest.mark.parametrize(("name", "afterwards"), [("SIGTERM", ""), ("SIGHUP", ""), ("SIGKILL", "again\n")])
def test_only_a_launch_that_dies_unasked_is_repeated(name, afterwards):
    number = getattr(signal, name)
    with subprocess.Popen([sys.executable, "-c", LAUNCH], cwd=ROOT, stdout=subprocess.PIPE, text=True) as launch:
        driver = launch.stdout.readline()
        launch.send_signal(number)
        assert (driver, launch.stdout.read(), launch.wait()) == ("A driver\n", afterwards, -number)
