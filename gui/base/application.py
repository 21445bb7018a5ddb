"""Creating the Qt application, and taking it down."""

import ctypes
import gc
import sys

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtWidgets import QApplication

from core.base.about import NAME, VERSION
from gui.base import look
from gui.base.display import has_display

# The parameters of glibc's mallopt, as malloc.h numbers them.
_M_TRIM_THRESHOLD = -1
_M_MMAP_THRESHOLD = -3
_M_ARENA_MAX = -8

_MEBIBYTE = 1024 * 1024
_COLLECTION_INTERVAL_MS = 500
_PLATFORMS_WITH_A_CLIPBOARD = ("windows", "cocoa", "xcb", "wayland")


def create_application(*, windowless: bool = False) -> QApplication:
    """Return the one application, creating it if there is none yet.

    `windowless` is for drawing to files, which must work with no display.
    """
    existing = QApplication.instance()
    if isinstance(existing, QApplication):
        return existing
    arguments = [NAME]
    # The offscreen platform finds no fonts on Windows, so only Linux uses it.
    if sys.platform.startswith("linux") and (windowless or not has_display()):
        arguments += ["-platform", "offscreen"]
    _share_one_heap()
    # Without shared contexts, an OpenGL view in a second window draws nothing.
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
    application = QApplication(arguments)
    application.setApplicationName(NAME)
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName(NAME.lower())
    look.start(application)
    _collect_on_this_thread(application)
    return application


def take_down_application() -> None:
    """Destroy whatever awaits deletion, and then the application if there is one. No job may be running.

    Left to Python's exit, they would go in any order, and some only after the Python that they call into.
    """
    application = QApplication.instance()
    if not isinstance(application, QApplication):
        return
    # A desktop takes over what was copied. Anywhere else Qt would hold it until the process ends, and crash then.
    if not application.platformName().startswith(_PLATFORMS_WITH_A_CLIPBOARD):
        application.clipboard().clear()
    application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    application.shutdown()


def _share_one_heap() -> None:
    """Make all threads allocate from one heap.

    glibc gives each thread a heap, and each keeps what its largest job freed: hundreds of megabytes in a day.
    """
    if sys.platform == "linux":
        mallopt = getattr(ctypes.CDLL(None), "mallopt", None)
        if mallopt:
            mallopt(_M_ARENA_MAX, 1)
            # glibc would also give a live update's arrays back to the system, and fault them in again for the next.
            mallopt(_M_MMAP_THRESHOLD, 4 * _MEBIBYTE)
            mallopt(_M_TRIM_THRESHOLD, 32 * _MEBIBYTE)


def _collect_on_this_thread(application: QApplication) -> None:
    """Run Python's cycle collector from a timer on the GUI thread, and at no other time.

    Left alone, it runs on whichever thread trips it, and a QObject that is freed on a worker crashes Qt.
    """
    gc.disable()
    timer = QTimer(application, interval=_COLLECTION_INTERVAL_MS)
    timer.timeout.connect(_collect_if_due)
    timer.start()


def _collect_if_due() -> None:
    """Collect the oldest generation that has passed its threshold, and with it the younger ones."""
    counts = gc.get_count()
    thresholds = gc.get_threshold()
    for generation in reversed(range(len(counts))):
        if counts[generation] > thresholds[generation]:
            gc.collect(generation)
            return
