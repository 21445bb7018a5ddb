"""What there is to draw on. It imports no Qt, since it is needed before that loads."""

import os
import sys
from dataclasses import dataclass


@dataclass(frozen=True)
class Renderer:
    """How the 3D grid is drawn: with OpenGL, or else with QPainter."""

    opengl: bool
    detail: str
    """The driver's name, or why OpenGL is not used."""

    @property
    def name(self) -> str:
        return "opengl" if self.opengl else "painted"


def has_display() -> bool:
    """True when a window can be opened. Only Linux may have nowhere to open one."""
    if not sys.platform.startswith("linux"):
        return True
    return any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
