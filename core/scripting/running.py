"""Runs a command for a script. What the command line would print on standard error is kept, or becomes a warning."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from core import models
from core.base.errors import InputError, UserError
from core.cli.arguments import run_parser, table_parser
from core.cli.messages import Kind
from core.cli.mortality import requested_table
from core.cli.run import run_model
from core.mortality.table import MortalityTable
from core.scripting.keywords import Keywords, with_keywords
from core.scripting.result import Result
from core.storage.cells.in_memory import InMemory


class CaveatWarning(UserWarning):
    """Something that may make an answer wrong. The window shows the same words beside its result."""


class _Messages:
    def __init__(self, keywords: Keywords) -> None:
        self._keywords = keywords
        self.notes: list[str] = []
        self.caveats: list[str] = []

    def say(self, kind: Kind, text: str) -> None:
        kept = self.notes if kind == "note" else self.caveats
        kept.append(self._keywords.reworded(text))

    def warn(self) -> None:
        for caveat in self.caveats:
            # The script's line is above this method, the function here, and the function that the script called.
            warnings.warn(caveat, CaveatWarning, stacklevel=4)


@contextmanager
def _errors_in_terms_of(keywords: Keywords) -> Iterator[None]:
    try:
        yield
    except UserError as error:
        with_keywords(error, keywords)
        # The frames beneath are the program's own, and would bury the message.
        raise error.with_traceback(None) from None


def run(model: str, given: Mapping[str, Any]) -> Result:
    """`lifegain run MODEL`, with keywords for flags."""
    keywords = Keywords(model, run_parser(model), models.load(model).inputs.specs())
    messages = _Messages(keywords)
    with _errors_in_terms_of(keywords):
        arguments = keywords.arguments(given)
        if arguments.save and isinstance(getattr(arguments, "trial", None), InMemory):
            raise InputError("a study keeps only the path to a trial, so give the trial as a file.", "save", "trial")
        result = run_model(arguments, messages.say)
    messages.warn()
    return Result(result, messages.notes, messages.caveats)


def read_table(given: Mapping[str, Any], function: str = "mortality_table") -> MortalityTable:
    """`lifegain table`, with keywords for flags. How the table was read joins its note, as it does in the window."""
    keywords = Keywords(function, table_parser(), {})
    messages = _Messages(keywords)
    with _errors_in_terms_of(keywords):
        if given["table"] is None:
            raise InputError("give a name, a path or columns.", "table")
        table = requested_table(keywords.arguments(given), messages.say)
    messages.warn()
    said = [text[:1].upper() + text[1:] for text in (*messages.notes, *messages.caveats)]
    return table.model_copy(update={"note": " ".join([table.note, *said]).strip()})
