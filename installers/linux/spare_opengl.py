"""Runs first in the standalone program. Qt links to OpenGL's front libraries even if it never draws with them.

A desktop's own are used where it has them. Otherwise spares let Qt load, and the 3D grid is painted.
"""


def _load_spares() -> None:
    import ctypes
    import sys
    from contextlib import suppress

    for name in ("libGLdispatch.so.0", "libGLX.so.0", "libGL.so.1", "libEGL.so.1"):
        try:
            ctypes.CDLL(name)
        except OSError:
            # Without X11's libraries this fails too, but a plain `lifegain run` needs none of them.
            with suppress(OSError):
                ctypes.CDLL(f"{vars(sys)['_MEIPASS']}/spare-opengl/{name}")


_load_spares()
