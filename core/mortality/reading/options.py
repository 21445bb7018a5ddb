"""What the user can tell the reader, and what the reader says back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from core.base.number_text import DecimalMark
from core.mortality.reading.ranges import Part, Pointing
from core.mortality.table import MortalityTable, Sex

if TYPE_CHECKING:  # Every command imports this file, and a series would bring the slow vocabulary.
    from core.mortality.reading.candidates.series import Series

VALUES = {
    "probability": "probabilities of death over each row's ages",
    "yearly-probability": "yearly probabilities of death",
    "rate": "death rates",
    "survivors": "survivors",
}
"""The kinds of value that a table can be made from, each with its name in messages."""


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers about a file. Each overrides what the reader would otherwise work out."""

    select: tuple[str, ...] = ()
    """Words that the table's labels must match. Each narrows the choice further."""
    choice: str = ""
    """A candidate's whole label."""
    sex: Sex | None = None
    """The sex of a table that names none."""
    values: str | None = None
    """What the numbers are, as a key of `VALUES`."""
    per: float | None = None
    """The numbers' unit, such as 1000 for "per 1,000"."""
    decimal: DecimalMark | None = None
    all_causes: bool = False
    """Whether to read the table as all causes of death, whatever its labels say."""
    sheet: str | None = None
    age_column: int | None = None
    """The column that holds the ages, counted from 0."""
    value_column: int | None = None
    """The column that holds the values, counted from 0."""
    pointing: Pointing | None = None
    """The very cells to read. Only `values`, `per`, `decimal` and `sheet` then count besides."""


@dataclass
class Caveats:
    """How a file was understood, and what looks doubtful in it. The dicts keep the sentences in order, once each."""

    notes: dict[str, None] = field(default_factory=dict)
    warnings: dict[str, None] = field(default_factory=dict)

    def note(self, text: str) -> None:
        """Record how something was understood."""
        self.notes[text] = None

    def warn(self, text: str) -> None:
        """Record something that the user should check."""
        self.warnings[text] = None


@dataclass(frozen=True)
class Reading:
    """The table that was read from a file, with the reader's caveats."""

    table: MortalityTable
    caveats: Caveats
    choice: str = ""
    """The label of the candidate that was chosen."""
    series: Mapping[Part, "Series"] = field(default_factory=dict)
    """What was read."""
