"""From nothing to an open window, in the order that gets there soonest."""

from __future__ import annotations

import gc
from contextlib import suppress
from importlib import import_module
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

from gui.app.opengl_probe import Probe

if TYPE_CHECKING:
    from gui.app.window import MainWindow


def open_window(*, opengl: bool) -> MainWindow:
    probe = Probe(wanted=opengl)
    gc.disable()  # Importing makes many objects and no garbage. The application takes over collecting.
    # The probe runs on another core while all this is imported.
    from PySide6.QtGui import QIcon

    from gui.app.errors import catch_unexpected
    from gui.app.window import MainWindow
    from gui.base.application import create_application
    from gui.tabs import tab_class

    create_application().setWindowIcon(QIcon(str(files("resources") / "icons" / "lifegain.png")))
    tab_class("gain")
    if opengl:
        with suppress(Exception):  # If it cannot be imported, the probe says why.
            import_module("gui.figures.grid.opengl")
    window = MainWindow(probe.verdict())
    gc.freeze()  # What exists now lasts as long as the window, so collections need not pause to look at it.
    catch_unexpected(window.show_error)
    window.open()
    return window


def run_window(study: Path | None, *, opengl: bool) -> int:
    window = open_window(opengl=opengl)
    if study:
        window.study.open(study)
    from gui.base.application import create_application

    status = create_application().exec()
    window.deleteLater()
    return status
