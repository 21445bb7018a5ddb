"""What every model gives back. A result knows nothing of drawing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Protocol

import numpy as np

from core.base.arrays import Columns
from core.frame.inputs import Inputs


def row_count(columns: Columns) -> int:
    first_column = next(iter(columns.values()))
    return len(first_column)


def records(columns: Columns) -> list[dict[str, Any]]:
    """Every row as a dict for JSON, with None for what is undefined."""
    return [record(columns, row) for row in range(row_count(columns))]


def from_records(rows: Sequence[Mapping[str, Any]]) -> Columns:
    """Columns from one or more rows. The first row's keys are the headers."""
    columns = {}
    for name in rows[0]:
        columns[name] = np.array([row[name] for row in rows])
    return columns


def rows_where(columns: Columns, **wanted: object) -> Columns:
    """The same columns with only the rows that have all these values, as in `rows_where(columns, sex="male")`."""
    matches = [columns[name] == value for name, value in wanted.items()]
    is_kept = np.all(matches, axis=0)
    return {name: column[is_kept] for name, column in columns.items()}


def record(columns: Columns, row: int) -> dict[str, Any]:
    """One row as a dict for JSON, with None for what is undefined."""
    values = {}
    for name, column in columns.items():
        value = column[row].item()
        is_nan = value != value  # Unlike math.isnan, this also takes text.
        values[name] = None if is_nan else value
    return values


@dataclass(frozen=True)
class Answer:
    """The result in words. A small screen shows two lines of `lead` and one of `detail`, so the gist comes first."""

    lead: str
    """The headline."""
    detail: str
    """What follows the headline, in smaller type."""
    small_print: str
    """Notes on the method. Exports print them, and the screen folds them away."""
    remedy: str | None = None
    """The name of the fix that the window offers, if the headline says that there is no answer."""


class Gravity(IntEnum):
    """How much a caveat matters. The window and the report put the gravest first."""

    MINOR = 0
    USUAL = 1
    GRAVE = 2
    """The headline may be well off."""
    ALERT = 3
    """Guidelines decide for this person, whatever the headline says. The window never folds it away."""


@dataclass(frozen=True)
class Caveat:
    """Something that the user must see with the result. Its first sentence is short, and stands by itself.

    `remedy` names a fix that the window can offer.
    """

    text: str
    remedy: str | None = None
    gravity: Gravity = Gravity.USUAL


class HasNumbers:
    """The base class of each model's result. It adds a short `repr`, and the first release's name for `numbers`."""

    numbers: Mapping[str, Columns]
    answer: Answer

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.answer.lead}>"

    @property
    def tables(self) -> Mapping[str, Columns]:
        """The same as `numbers`, under the name that scripts for the first release use."""
        return self.numbers


class Result(Protocol):
    """What the rest of the program needs of a model's result.

    Write it as a frozen dataclass that derives from `HasNumbers`. A field will do for any of these properties.
    """

    @property
    def inputs(self) -> Inputs:
        """The inputs that it was worked out from."""

    @property
    def answer(self) -> Answer:
        """The result in words."""

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        """What the user must see with it. The command line prints these as warnings."""

    @property
    def numbers(self) -> Mapping[str, Columns]:
        """The numbers behind every figure, and any others, each under the name of the file that it is exported to."""

    def to_json(self) -> dict[str, Any]:
        """The model's own keys in what `lifegain run` prints. An undefined number is None."""
