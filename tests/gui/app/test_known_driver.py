"""A driver that has passed is not probed again, and a launch still ends in a window whatever becomes of it."""

import subprocess
import sys

import pytest

from tests.conftest import ROOT

# Stands in for main.py, also in the launch that follows a crash. Each window that opens leaves a line.
PROGRAM = """
import os, sys
sys.path.insert(0, {root!r})
import main
from gui.app import known_driver, opengl_probe, start

folder, probes, probe = os.path.dirname(__file__), [], start.Probe
known_driver.own_command = lambda *words: [sys.executable, __file__, *words]
start.Probe = lambda **options: probes.append(1) or probe(**options)
open_window = start.open_window

def watched(**options):
    from gui.figures.grid import opengl
    from tests.benchmarks.windows import pause
    fault = os.environ.get("FAULT")
    if fault:
        opengl.driver_name = (lambda: os._exit(9)) if fault == "crash" else (lambda: "Remote desktop, 1.1")
    window = open_window(**options)
    while not os.path.exists(os.path.join(os.environ["LIFEGAIN_HOME"], "opengl.txt")):
        pause(20)
    with open(os.path.join(folder, "windows"), "a") as log:
        print("probed" if probes else "trusted", window.workspace.renderer.name, file=log)
    os._exit(0)

start.open_window = watched
main.main()
"""


@pytest.mark.parametrize(
    ("change", "last"),
    [
        ({}, "trusted"),
        ({"SESSIONNAME": "RDP-Tcp#1"}, "probed"),
        ({"FAULT": "other"}, "probed"),
        ({"FAULT": "crash"}, "probed"),
    ],
)
def test_the_second_launch(qtbot, opengl, tmp_path, monkeypatch, change, last):
    program = tmp_path / "program.py"
    log = tmp_path / "windows"
    program.write_text(PROGRAM.format(root=str(ROOT)), encoding="utf-8")
    subprocess.run([sys.executable, program], check=True, timeout=120)
    for name, value in change.items():
        monkeypatch.setenv(name, value)
    done = subprocess.run([sys.executable, program], timeout=120)
    qtbot.waitUntil(lambda: log.read_text().count("\n") == 2, timeout=120_000)
    assert log.read_text().splitlines() == ["probed opengl", f"{last} opengl"]
    assert (done.returncode != 0) == (change.get("FAULT") == "crash")
