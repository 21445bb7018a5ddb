"""The funnel for unexpected errors: a log entry, a plain message, and the window carries on."""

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
    """Each error's kind and place in the code. Its message is left out, since that may quote a patient's inputs."""
    chain = [error]
    while (cause := chain[0].__cause__ or chain[0].__context__) and cause not in chain:
        chain.insert(0, cause)
    return "\nwhich led to\n".join("".join(format_tb(link.__traceback__)) + type(link).__name__ for link in chain)
