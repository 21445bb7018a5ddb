"""Handling unexpected errors. Each gets a log entry and a plain message, and the window carries on."""

import logging
import sys
from collections.abc import Callable
from logging.handlers import RotatingFileHandler
from pathlib import Path
from traceback import format_tb
from types import TracebackType

from core.base.about import VERSION
from core.storage.folders import data_folder


def log_path() -> Path:
    """Return the path of the log of unexpected errors, which may not exist yet."""
    return data_folder() / "lifegain.log"


def catch_unexpected(tell: Callable[[str], None]) -> None:
    """Route every exception that escapes a slot or an event handler through the log to `tell`."""

    def hook(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        try:
            _log(error)
            details = f"The details are in {log_path()}"
        except OSError:
            sys.__excepthook__(kind, error, trace)
            details = f"The log could not be written ({kind.__name__}: {error})."
        what = "There was not enough memory" if kind is MemoryError else "Something unexpected went wrong"
        tell(f"{what}, so the last step may not have been done. You can carry on. {details}")

    sys.excepthook = hook


def _log(error: BaseException) -> None:
    log_path().parent.mkdir(parents=True, exist_ok=True)
    # Opened for each entry, so that two copies of the program can share the file on Windows.
    handler = RotatingFileHandler(log_path(), maxBytes=1_000_000, backupCount=1, encoding="utf-8")
    handler.setFormatter(logging.Formatter(f"%(asctime)s version {VERSION}: %(message)s"))
    handler.handle(logging.makeLogRecord({"msg": f"unexpected error\n{_without_values(error)}"}))
    handler.close()


def _without_values(error: BaseException) -> str:
    """Return the traceback and the type of an error and of its causes, with the first cause first.

    The messages are left out, since they may quote a patient's inputs.
    """
    chain: list[BaseException] = []
    link: BaseException | None = error
    while link is not None and link not in chain:
        chain.append(link)
        link = link.__cause__ or link.__context__
    return "\nwhich led to\n".join(map(_traceback_and_type, reversed(chain)))


def _traceback_and_type(error: BaseException) -> str:
    return "".join(format_tb(error.__traceback__)) + type(error).__name__
