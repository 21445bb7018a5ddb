"""The built program's launch, beside that from source. Both are timed from outside, by watching the screen."""

import os
import subprocess
import sys
import tempfile
import time

import numpy as np
from PySide6.QtGui import QGuiApplication, QImage

from core.storage.folders import HOME_VARIABLE
from installers.build import FOLDER
from tests.benchmarks.timing import ROOT, Target, medians


def has_green_bars(screen):
    image = screen.grabWindow(0, 300, 300, 700, 200).toImage().convertToFormat(QImage.Format.Format_RGBA8888)
    red, green, blue, _ = np.array(image.constBits()).reshape(-1, 4)[::7].astype(int).T
    return ((green > red + 60) & (green > blue + 20)).sum() > 100


def to_first_answer(screen, *command):
    while has_green_bars(screen):
        time.sleep(0.05)
    with tempfile.TemporaryDirectory() as home:
        start = time.perf_counter()
        with subprocess.Popen(command, env={**os.environ, HOME_VARIABLE: home}) as program:
            while not has_green_bars(screen) and time.perf_counter() < start + 30:
                time.sleep(0.02)
            seconds = time.perf_counter() - start
            program.kill()
    assert seconds < 30, "The grid never appeared near the screen's top left. Run this with no display, under Xvfb."
    return seconds


def targets():
    subprocess.run([sys.executable, ROOT / "installers" / "launch.py", "build"], check=True, stdout=subprocess.DEVNULL)
    screen = (QGuiApplication.instance() or QGuiApplication([])).primaryScreen()
    source, built = medians(
        lambda: to_first_answer(screen, sys.executable, ROOT / "main.py"),
        lambda: to_first_answer(screen, FOLDER / "lifegain"),
        repeats=9,
    )
    detail = f"{built:.2f} s against {source:.2f} s"
    yield Target("the built program's launch, times that from source", built / source, 1.25, False, detail)
