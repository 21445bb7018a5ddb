"""Standard output and standard error, made safe for pipes, for Windows and for a program without a console."""

import errno
import os
import stat
import sys
from io import BufferedWriter, FileIO, TextIOWrapper
from pathlib import Path
from typing import Any


class _Pipe(FileIO):
    """Drops what is written once the reader, such as `head`, has gone. The command still ends with its own status.

    Windows reports that as EINVAL, which anywhere but here could as well be a lost drive.
    """

    def write(self, content: Any, /) -> int:
        try:
            return super().write(content)
        except OSError as error:
            if error.errno not in (errno.EPIPE, errno.EINVAL):
                raise
            return len(content)


def _is_pipe(stream: TextIOWrapper) -> bool:
    if stream not in (sys.__stdout__, sys.__stderr__) or stream.isatty():
        return False
    try:
        return not stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
    except OSError:  # Some shared drives cannot describe an open file.
        return False


def prepare_streams() -> None:
    """Make sure that both streams exist and write UTF-8.

    A windowed program has none, and Windows would pipe text in a code page that lacks most letters.
    """
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, TextIOWrapper):
            if _is_pipe(stream):
                pipe = BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False))
                stream = TextIOWrapper(pipe, "utf-8", line_buffering=stream.line_buffering or stream.write_through)
                setattr(sys, name, stream)
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
