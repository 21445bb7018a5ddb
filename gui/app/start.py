"""From nothing to an open window, in the order that gets there soonest."""

from __future__ import annotations

import gc
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib import import_module
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

from gui.app.known_driver import KnownDriver
from gui.app.opengl_probe import Probe
from gui.base.display import Renderer

if TYPE_CHECKING:
    from gui.app.window import MainWindow


def open_window(*, opengl: bool) -> MainWindow:
    known = KnownDriver() if opengl else None
    probe = None if known and known.name else Probe(wanted=opengl)
    gc.disable()  # Importing makes many objects and no garbage. The application takes over collecting.
    # The probe runs on another core while all this is imported. Once Qt is in, it reads every module's source.
    for name in ("core.models.gain.model", "core.studies.study", "core.mortality.library"):
        import_module(name)
    if not probe:
        with suppress(Exception):
            import_module("OpenGL.GL")
    from PySide6.QtGui import QIcon

    from gui.app.errors import catch_unexpected
    from gui.app.window import MainWindow
    from gui.base.application import create_application
    from gui.tabs import tab_class

    create_application().setWindowIcon(QIcon(str(files("resources") / "icons" / "lifegain.png")))
    tab_class("gain")
    is_same_driver = False
    if known:
        with suppress(Exception):  # If OpenGL cannot be imported or used, the probe says why.
            from gui.figures.grid.opengl import driver_name

            is_same_driver = not probe and driver_name() == known.name
    renderer = Renderer(True, known.name) if known and is_same_driver else (probe or Probe()).verdict()
    window = MainWindow(renderer)
    gc.freeze()  # What exists now lasts as long as the window, so collections need not pause to look at it.
    catch_unexpected(window.show_error)
    window.open()
    if known:
        _note_once_drawn(window, partial(known.passed, renderer.detail) if renderer.opengl else known.release)
    return window


def _note_once_drawn(window: MainWindow, note: Callable[[], None]) -> None:
    """That is at the grid's first frame or, if none is on its way, after a moment."""
    from PySide6.QtCore import Qt, QTimer

    canvas, timer = window.tabs.model_tab("gain").board.cards["People"].view.canvas, QTimer(window, singleShot=True)
    timer.timeout.connect(note)
    if window.workspace.renderer.opengl and canvas.isVisible():
        canvas.frameSwapped.connect(note, Qt.ConnectionType.SingleShotConnection)
    else:
        timer.start(1000)


def run_window(study: Path | None, *, opengl: bool) -> int:
    window = open_window(opengl=opengl)
    if study:
        window.study.open(study)
    from gui.base.application import create_application

    status = create_application().exec()
    window.deleteLater()
    return status
