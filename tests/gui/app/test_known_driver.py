"""A driver that has passed is not probed again, and a launch still ends in a window whatever becomes of it."""

import os
import shutil
import subprocess
import sys

import pytest

from core.storage.folders import HOME_VARIABLE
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


def program_in(folder):
    program = folder / "program.py"
    program.write_text(PROGRAM.format(root=str(ROOT)), encoding="utf-8")
    return program


@pytest.fixture(scope="module")
def first_launch(tmp_path_factory):
    """The folder of a computer's first launch, with its data folder and its log of windows."""
    folder = tmp_path_factory.mktemp("first-launch")
    environment = {**os.environ, HOME_VARIABLE: str(folder / "home")}
    subprocess.run([sys.executable, program_in(folder)], check=True, timeout=120, env=environment)
    return folder


@pytest.mark.parametrize(
    ("change", "last"),
    [
        ({}, "trusted"),
        ({"SESSIONNAME": "RDP-Tcp#1"}, "probed"),
        ({"FAULT": "other"}, "probed"),
        ({"FAULT": "crash"}, "probed"),
    ],
)
def test_the_second_launch(qtbot, opengl, first_launch, tmp_path, monkeypatch, change, last):
    shutil.copytree(first_launch, tmp_path, dirs_exist_ok=True)
    program = program_in(tmp_path)
    log = tmp_path / "windows"
    for name, value in change.items():
        monkeypatch.setenv(name, value)
    done = subprocess.run([sys.executable, program], timeout=120)
    qtbot.waitUntil(lambda: log.read_text().count("\n") == 2, timeout=120_000)
    assert log.read_text().splitlines() == ["probed opengl", f"{last} opengl"]
    assert (done.returncode != 0) == (change.get("FAULT") == "crash")
