"""What there is to draw on. It imports no Qt, since it is needed before that loads."""

import os
import sys
from dataclasses import dataclass


@dataclass(frozen=True)
class Renderer:
    opengl: bool
    detail: str
    """The driver's name, or why OpenGL is not used."""

    @property
    def name(self) -> str:
        return "opengl" if self.opengl else "painted"


def has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return not sys.platform.startswith("linux") or any(os.environ.get(name) for name in names)
