import os
import subprocess
import sys
from pathlib import Path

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


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has a device that is always full")
@pytest.mark.parametrize(
    ("arguments", "full", "said"),
    [
        ("--version", "stdout", b"lifegain: Could not write standard output: the disk is full.\n"),
        ("table uk-2012", "stdout", b"lifegain: Could not write standard output: the disk is full.\n"),
        ("run gain --reduction 2", "stderr", b""),
    ],
)
def test_a_full_disk_gives_one_message_and_status_2(arguments, full, said):
    with Path("/dev/full").open("wb") as disk:
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, full: disk}
        done = subprocess.run([sys.executable, ROOT / "main.py", *arguments.split()], **streams)
    assert (done.returncode, done.stdout or done.stderr or b"") == (2, said)
