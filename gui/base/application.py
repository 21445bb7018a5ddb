"""Creating the Qt application."""

import ctypes
import gc
import sys

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from core.base.about import NAME, VERSION
from gui.base.display import has_display

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8


def create_application(*, windowless: bool = False) -> QApplication:
    """The one application. `windowless` is for drawing to files, which must work with no display."""
    if isinstance(existing := QApplication.instance(), QApplication):
        return existing
    # The offscreen platform finds no fonts on Windows, so only Linux uses it.
    offscreen = sys.platform.startswith("linux") and (windowless or not has_display())
    _share_one_heap()
    # Without shared contexts, an OpenGL view in a second window draws nothing.
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
    application = QApplication([NAME, "-platform", "offscreen"] if offscreen else [NAME])
    application.setApplicationName(NAME)
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName(NAME.lower())
    application.setStyle("Fusion")
    _collect_on_this_thread(application)
    return application


def _share_one_heap() -> None:
    """glibc gives each thread a heap, and each keeps what its largest job freed: hundreds of megabytes in a day."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_ARENA_MAX, 1)
        # It would also give a live update's arrays back to the system, and fault them in again for the next.
        mallopt(_M_MMAP_THRESHOLD, 4 << 20)
        mallopt(_M_TRIM_THRESHOLD, 32 << 20)


def _collect_on_this_thread(application: QApplication) -> None:
    """Python's cycle collector runs on whichever thread trips it, and a QObject freed on a worker crashes."""

    def collect() -> None:
        due = [
            n for n, (count, limit) in enumerate(zip(gc.get_count(), gc.get_threshold(), strict=True)) if count > limit
        ]
        if due:
            gc.collect(max(due))

    gc.disable()
    timer = QTimer(application, interval=500)
    timer.timeout.connect(collect)
    timer.start()
