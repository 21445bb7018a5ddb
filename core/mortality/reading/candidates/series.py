"""A series: one column of numbers by age, with every label that applies to it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from core.base.number_text import quote
from core.mortality.reading.words.ages import Age, are_midpoints, band_around, read_age
from core.mortality.reading.words.labels import Period, names_place
from core.mortality.table import Sex
from core.storage.cells.sheet import Cell, Sheet, text_of

OPEN_GROUP = "open_group"
"""The header, and the measure, of the column that marks an open last row in the program's own form."""


class Strip(NamedTuple):
    """Cells in one column. A table that is folded into two blocks has two strips a series."""

    rows: list[int]
    age_column: int
    column: int


class Entry(NamedTuple):
    age: Age
    cell: Cell
    row: int
    strip: Strip


@dataclass(frozen=True)
class Surroundings:
    """What the series in one block of a sheet share."""

    sheet: Sheet
    titles: tuple[str, ...]
    """Lines above the block, the nearest first."""
    footer: tuple[str, ...]
    strays: tuple[tuple[int, int], ...]
    """The row and column of each cell that stands where an age should, beside numbers, but is not one."""
    band_widths: bool
    """Whether the sheet shows that each age begins a band."""


@dataclass(eq=False)
class Series:
    around: Surroundings
    strips: list[Strip]
    header: tuple[str, ...]
    """Cells above the column, the nearest first."""
    spanning: tuple[str, ...]
    """Cells above other columns that reach over this one."""
    fields: tuple[tuple[str, str], ...]
    """Header and value of each column that picks out these rows, such as year or sex."""
    constants: tuple[tuple[str, str], ...] = ()
    """The same for columns of text that pick out nothing."""

    # What the labels mean, filled in by `meaning`.
    measure: str | None = None
    has_symbol: bool = False
    sex: Sex | None = None
    period: Period | None = None
    cause: str | None = None
    cause_label: str = ""
    is_own_form: bool = False
    """Whether it is a column of the program's own form, whose numbers are taken as they stand."""
    telling: frozenset[str] = field(default_factory=frozenset)

    is_blank: bool = False
    """Whether it has no numbers. It is kept only to tell that a sex is missing."""

    @property
    def sheet(self) -> Sheet:
        return self.around.sheet

    @property
    def column(self) -> int:
        return self.strips[0].column

    @property
    def own_labels(self) -> tuple[str, ...]:
        return (*self.header, *self.spanning, *(value for _, value in self.fields))

    @property
    def descriptions(self) -> tuple[str, ...]:
        """Its own labels, without the names of places."""
        return (*self.header, *self.spanning, *[value for key, value in self.fields if not names_place(key)])

    @property
    def places(self) -> list[str]:
        return [value for key, value in self.fields + self.constants if names_place(key)]

    @property
    def is_headed_by_cause(self) -> bool:
        """Whether its header names a cause and no measure, as in tables made by hand for this program."""
        return self.is_own_form or (self.measure is None and self.cause_label in self.header)

    def shares_rows(self, other: "Series") -> bool:
        """Whether the two stand side by side in one block of a sheet."""
        return self.strips[0].rows is other.strips[0].rows

    def cells(self) -> Iterator[Cell]:
        rows = self.sheet.rows
        return (rows[row][strip.column] for strip in self.strips for row in strip.rows)

    def entries(self) -> list[Entry]:
        rows = self.sheet.rows
        entries = [
            Entry(age, rows[row][strip.column], row, strip)
            for strip in self.strips
            for row in strip.rows
            if (age := read_age(rows[row][strip.age_column]))
        ]
        if are_midpoints([entry.age for entry in entries]):
            has_infant_row = any(entry.age.first == 0 for entry in entries)
            return [entry._replace(age=band_around(entry.age, has_infant_row)) for entry in entries]
        return entries

    @property
    def has_midpoints(self) -> bool:
        rows = self.sheet.rows
        ages = (read_age(rows[row][strip.age_column]) for strip in self.strips for row in strip.rows)
        return are_midpoints([age for age in ages if age])

    def place(self, entry: Entry) -> str:
        return self.sheet.place(entry.row, entry.strip.column)

    def age_text(self, entry: Entry) -> str:
        return quote(text_of(self.sheet.rows[entry.row][entry.strip.age_column]))

    @property
    def name(self) -> str:
        label = " ".join(self.header[:2][::-1])
        return self.sheet.column_name(self.column) + (f" ({quote(label, 60)})" if label else "")
