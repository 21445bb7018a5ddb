"""From nothing to an open window, in the order that gets there soonest, and back again."""

from __future__ import annotations

import gc
import sys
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

_WAIT_WITHOUT_A_FRAME_MS = 1000


def open_window(*, opengl: bool) -> MainWindow:
    """Build and show the window. With `opengl`, the 3D grid uses OpenGL if the driver can be trusted."""
    known = KnownDriver() if opengl else None
    known_name = known.name if known else ""
    probe = None if known_name else Probe(wanted=opengl)
    gc.disable()  # Importing makes many objects and no garbage. The application takes over collecting.
    # The probe runs on another core while all this is imported.
    _import_before_qt(with_opengl=probe is None)
    from PySide6.QtGui import QIcon

    from gui.app.errors import catch_unexpected
    from gui.app.window import MainWindow
    from gui.base import look
    from gui.base.application import create_application
    from gui.tabs import tab_class

    icon_path = files("resources") / "icons" / "lifegain.png"
    create_application().setWindowIcon(QIcon(str(icon_path)))
    tab_class("gain")  # This imports the first tab, before the wait for the probe.
    if known:
        _import_opengl_view()
    renderer = probe.verdict() if probe else _confirmed_renderer(known_name)
    with look.style_sheet_held_back():
        window = MainWindow(renderer)
    gc.freeze()  # What exists now lasts as long as the window, so collections need not pause to look at it.
    catch_unexpected(window.show_error)
    window.open()
    if known and renderer.opengl:
        _call_once_drawn(window, partial(known.passed, renderer.detail))
    elif known:
        _call_once_drawn(window, known.release)
    return window


def _import_before_qt(*, with_opengl: bool) -> None:
    """Import the large modules that need no Qt. Once Qt is in, it reads the source of every module that is imported."""
    for name in ("core.models.gain.model", "core.studies.study", "core.mortality.library"):
        import_module(name)
    if with_opengl:
        with suppress(Exception):
            import_module("OpenGL.GL")


def _import_opengl_view() -> None:
    """Import the grid's OpenGL view now, while a probe may still be running."""
    with suppress(Exception):  # If OpenGL cannot be imported, the probe says why.
        import_module("gui.figures.grid.opengl")


def _confirmed_renderer(known_name: str) -> Renderer:
    """Return OpenGL if the driver is still the one that passed before. Otherwise run the probe after all."""
    with suppress(Exception):  # If OpenGL cannot be imported or used, the probe says why.
        from gui.figures.grid.opengl import driver_name

        if driver_name() == known_name:
            return Renderer(opengl=True, detail=known_name)
    return Probe().verdict()


def _call_once_drawn(window: MainWindow, callback: Callable[[], None]) -> None:
    """Call back at the grid's first OpenGL frame or, if none is on its way, after a moment."""
    from PySide6.QtCore import Qt, QTimer

    canvas = window.tabs.model_tab("gain").board.cards["Who gains"].view.canvas
    if window.workspace.renderer.opengl and canvas.isVisible():
        canvas.frameSwapped.connect(callback, Qt.ConnectionType.SingleShotConnection)
    else:
        timer = QTimer(window, singleShot=True)
        timer.timeout.connect(callback)
        timer.start(_WAIT_WITHOUT_A_FRAME_MS)


def run_window(study: Path | None, *, opengl: bool) -> int:
    """Open the window, with the study if one is given, and return the exit code once it has closed."""
    window = open_window(opengl=opengl)
    from gui.base.application import create_application

    try:
        if study:
            window.study.open(study)
        return create_application().exec()
    finally:
        sys.excepthook = sys.__excepthook__  # There will be no window to show an error in.
        take_down(window)


def take_down(window: MainWindow) -> None:
    """Stop the window's jobs, and then destroy it and the application."""
    from gui.base.application import take_down_application

    window.workspace.pool.close()
    # The window must go before pyqtgraph's hidden widgets, which go with the application, or its charts crash.
    window.deleteLater()
    take_down_application()
