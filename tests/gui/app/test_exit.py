"""Qt is gone by the time that `main` returns. test_open_study.py shows that for the window."""

import os
import subprocess
import sys

from tests.conftest import ROOT

COPY = """
from PySide6.QtCore import QMimeData
from gui.base.application import create_application, take_down_application
application = create_application()
data = QMimeData()
data.setText("A summary")
application.clipboard().setMimeData(data)
take_down_application()
"""

EXPORT = """
import sys, main
status = main.main()
from PySide6.QtWidgets import QApplication
print(status, QApplication.instance())
"""


def test_a_copy_with_no_desktop_to_take_it_does_not_crash_the_exit():
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    assert subprocess.call([sys.executable, "-c", COPY], cwd=ROOT, env=environment) == 0


def test_an_export_takes_qt_down_even_if_it_fails(tmp_path):
    (tmp_path / "handout.pdf").mkdir()
    arguments = ["run", "gain", "--treatment", "mild", "--handout", tmp_path / "handout.pdf"]
    done = subprocess.run([sys.executable, "-c", EXPORT, *arguments], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "2 None\n")
