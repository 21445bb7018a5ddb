"""Failures that are not bugs.

None derives from ValueError, so pydantic lets them through a validator with their wording intact.
"""

from collections.abc import Iterator
from contextlib import contextmanager


class UserError(Exception):
    """Something that the user can put right. The message names the place and the cause."""


class InputError(UserError):
    """A bad input. The form marks the inputs named in `fields`; the command line prints their flags before the message.

    `remedy` names a fix that the window can offer. If the first field is a set of rows, `cell` is the row's index and
    the column's key.
    """

    def __init__(
        self, message: str, *fields: str, remedy: str | None = None, cell: tuple[int, str] | None = None
    ) -> None:
        super().__init__(message)
        self.fields = fields
        self.remedy = remedy
        self.cell = cell


class Incomplete(InputError):
    """Inputs that have not been given yet. The form waits for them, and marks nothing as wrong."""


class Cancelled(Exception):
    """Raised by a job's progress callable once the job is no longer wanted."""


@contextmanager
def blaming(*fields: str) -> Iterator[None]:
    """Turn a UserError raised inside into an InputError about these fields. An InputError keeps its own fields."""
    try:
        yield
    except InputError:
        raise
    except UserError as error:
        raise InputError(str(error), *fields) from None
