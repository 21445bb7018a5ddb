"""What every model gives back. A result knows nothing of drawing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Protocol

import numpy as np

from core.base.arrays import Columns
from core.frame.inputs import Inputs


def row_count(columns: Columns) -> int:
    return len(next(iter(columns.values())))


def records(columns: Columns) -> list[dict[str, Any]]:
    return [record(columns, row) for row in range(row_count(columns))]


def from_records(rows: Sequence[Mapping[str, Any]]) -> Columns:
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def rows_where(columns: Columns, **wanted: object) -> Columns:
    """The rows that have these values."""
    kept = np.all([columns[name] == value for name, value in wanted.items()], axis=0)
    return {name: column[kept] for name, column in columns.items()}


def record(columns: Columns, row: int) -> dict[str, Any]:
    """One row for JSON, with None for what is undefined."""
    values = {name: column[row].item() for name, column in columns.items()}
    return {name: None if value != value else value for name, value in values.items()}


@dataclass(frozen=True)
class Answer:
    """The result in words. A small screen shows two lines of `lead` and one of `detail`, so the gist comes first."""

    lead: str
    detail: str
    small_print: str
    """Notes on the method. Exports print them, and the screen folds them away."""
    remedy: str | None = None
    """The fix that the window offers, if the headline says that there is no answer."""


class Gravity(IntEnum):
    MINOR = 0
    USUAL = 1
    GRAVE = 2
    """The headline may be well off."""


@dataclass(frozen=True)
class Caveat:
    """Something that the user must see with the result. Its first sentence is short, and stands by itself.

    `remedy` names a fix that the window can offer.
    """

    text: str
    remedy: str | None = None
    gravity: Gravity = Gravity.USUAL


class HasNumbers:
    """The base of each model's result."""

    numbers: Mapping[str, Columns]
    answer: Answer

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.answer.lead}>"

    @property
    def tables(self) -> Mapping[str, Columns]:
        """The name that scripts for the first release use."""
        return self.numbers


class Result(Protocol):
    @property
    def inputs(self) -> Inputs: ...

    @property
    def answer(self) -> Answer: ...

    @property
    def caveats(self) -> tuple[Caveat, ...]: ...

    @property
    def numbers(self) -> Mapping[str, Columns]:
        """The numbers behind every figure, and any others, each under its file name."""

    def to_json(self) -> dict[str, Any]: ...
