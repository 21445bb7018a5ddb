import subprocess
import sys

import pytest
from PySide6.QtGui import QImage

from gui.app.self_test import _screenshot
from tests.conftest import ROOT
from tests.gui.conftest import pixels


def test_a_screenshot_waits_until_the_window_stops_changing(window, monkeypatch, tmp_path):
    last_width = window.width() + 30
    grab = window.grab

    def grab_and_grow():
        picture = grab()
        window.resize(min(window.width() + 10, last_width), window.height())
        return picture

    monkeypatch.setattr(window, "grab", grab_and_grow)
    _screenshot(window, tmp_path / "shot.png")
    assert pixels(QImage(str(tmp_path / "shot.png"))).shape[1] == round(last_width * window.devicePixelRatio())


@pytest.mark.parametrize(("passed", "status", "verdict"), [(True, 0, "passed"), (False, 1, "failed 1 checks")])
def test_the_command_heeds_no_opengl_and_reports_its_checks(home, passed, status, verdict):
    """The checks themselves are slow. test_install.py runs them, and tests/standalone does so without OpenGL too."""
    script = f"""
import sys, main
from gui.app import self_test
self_test._checks = lambda window, out: [("a check", {passed})]
sys.exit(main.main())
"""
    command = [sys.executable, "-c", script, "self-test", "--no-opengl"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    lines = done.stdout.splitlines()
    assert (done.returncode, lines[0], lines[-1]) == (status, "renderer: painted", f"self-test {verdict}")
    assert not home.exists()
