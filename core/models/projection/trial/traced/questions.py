"""What the reader asks when a file leaves something open, and the user's answers."""

from dataclasses import dataclass
from typing import Literal

from core.base.errors import UserError
from core.base.number_text import quote
from core.base.words import listed

_MOST_NAMES_LISTED = 12


@dataclass(frozen=True)
class Answers:
    """Where the user says that one part of a tracing is. A column goes by its header or its letter."""

    sheet: str = ""
    time: str = ""
    values: str = ""


class Question(UserError):
    """A choice that only the user can make. `about` is the field of `Answers` that settles it.

    `options` leads from each possible answer to its label.
    """

    def __init__(self, message: str, about: Literal["sheet", "time", "values"], options: dict[str, str]) -> None:
        super().__init__(message)
        self.about = about
        self.options = options


def quoted_list(names: list[str]) -> str:
    """The first few of the user's names, each in quotes, as a sentence lists them."""
    shown = [quote(name) for name in names[:_MOST_NAMES_LISTED]]
    if len(names) > _MOST_NAMES_LISTED:
        shown.append("more")
    return listed(shown)
