"""Standard output and standard error, made safe for pipes, full disks, Windows and a program without a console."""

import errno
import os
import stat
import sys
from io import BufferedWriter, FileIO, TextIOWrapper
from pathlib import Path
from typing import Any

from core.storage.files import write_error

_STREAM_NAMES = {"stdout": "standard output", "stderr": "standard error"}


class _Output(FileIO):
    """A standard stream that never raises. From its first failure on, it drops whatever is written."""

    failure: OSError | None = None

    def write(self, content: Any, /) -> int:
        if self.failure is None:
            try:
                return super().write(content)
            except OSError as error:
                self.failure = error
        return len(content)

    def has_lost_its_reader(self) -> bool:
        """True when it is a pipe whose reader, such as `head`, has gone.

        Windows reports that as EINVAL, which for a file could as well be a lost drive.
        """
        if self.failure is None or self.failure.errno not in (errno.EPIPE, errno.EINVAL):
            return False
        try:
            return not stat.S_ISREG(os.fstat(self.fileno()).st_mode)
        except OSError:  # Some shared drives cannot describe an open file.
            return False


def prepare_streams() -> None:
    """Make sure that both streams exist and write UTF-8.

    A windowed program has none, and Windows would pipe text in a code page that lacks most letters.
    """
    for name in _STREAM_NAMES:
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, TextIOWrapper):
            if _is_redirected(stream):
                output = BufferedWriter(_Output(stream.fileno(), "w", closefd=False))
                stream = TextIOWrapper(output, "utf-8", line_buffering=stream.line_buffering or stream.write_through)
                setattr(sys, name, stream)
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _is_redirected(stream: TextIOWrapper) -> bool:
    return stream in (sys.__stdout__, sys.__stderr__) and not stream.isatty()


def finish_streams() -> None:
    """Flush both streams, and raise UserError if anything could not be written, as on a full disk.

    A reader that has gone is no failure, so the command then ends with its own status.
    """
    for name, words in _STREAM_NAMES.items():
        stream = getattr(sys, name)
        stream.flush()
        output = getattr(getattr(stream, "buffer", None), "raw", None)
        if isinstance(output, _Output) and output.failure and not output.has_lost_its_reader():
            raise write_error(words, output.failure)
