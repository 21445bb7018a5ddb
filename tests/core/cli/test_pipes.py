import os
import subprocess
import sys

import pytest

from tests.conftest import ROOT


@pytest.mark.parametrize(
    ("arguments", "closed", "status"),
    [
        ("--version", "stdout", 0),  # Short enough to wait in the buffer until Python ends.
        ("table uk-2012", "stdout", 0),
        ("run gain", "stdout", 0),
        ("run gain --reduction 2", "stderr", 2),
    ],
)
def test_a_reader_that_has_gone_changes_nothing(arguments, closed, status):
    reading, writing = os.pipe()
    os.close(reading)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, closed: writing}
    done = subprocess.run([sys.executable, ROOT / "main.py", *arguments.split()], **streams)
    os.close(writing)
    assert (done.returncode, done.stdout or done.stderr or b"") == (status, b"")
