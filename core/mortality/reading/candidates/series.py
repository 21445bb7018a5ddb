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
    """One value of a series, with its age and its place in the sheet."""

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
    """Lines below the last row of data."""
    strays: tuple[tuple[int, int], ...]
    """The row and column of each cell that stands where an age should, beside numbers, but is not one."""
    has_band_widths: bool
    """Whether the sheet shows that each age begins a band."""


@dataclass(eq=False)
class Series:
    """One column of numbers by age. `layout` finds its cells and labels, and `meaning` fills in what they mean."""

    surroundings: Surroundings
    strips: list[Strip]
    header: tuple[str, ...]
    """Cells above the column, the nearest first."""
    spanning: tuple[str, ...]
    """Cells above other columns that span this one too."""
    fields: tuple[tuple[str, str], ...]
    """The header and value of each column that picks out these rows, such as year or sex."""
    constants: tuple[tuple[str, str], ...] = ()
    """The header and value of each other column of text that stays the same in these rows."""

    # What the labels mean, filled in by `meaning`.
    measure: str | None = None
    """A key of `vocabulary.MEASURES`, or `OPEN_GROUP`."""
    has_symbol: bool = False
    """Whether a symbol such as qx gave the measure. That is surer than words."""
    sex: Sex | None = None
    period: Period | None = None
    cause: str | None = None
    """The cause of death, as `labels.cause_in` names it."""
    cause_label: str = ""
    """The text that gave the cause."""
    is_own_form: bool = False
    """Whether it is a column of the program's own form, whose numbers are taken as they stand."""
    distinguishing_words: frozenset[str] = field(default_factory=frozenset)
    """The words of its labels and titles that could tell its table from another."""

    is_blank: bool = False
    """Whether it has no numbers. It is kept only to tell that a sex is missing."""

    @property
    def sheet(self) -> Sheet:
        return self.surroundings.sheet

    @property
    def column(self) -> int:
        """The column of its first strip."""
        return self.strips[0].column

    @property
    def own_labels(self) -> tuple[str, ...]:
        """Its headers and the values of its fields."""
        field_values = [value for _, value in self.fields]
        return (*self.header, *self.spanning, *field_values)

    @property
    def descriptions(self) -> tuple[str, ...]:
        """Its own labels, without the names of places."""
        field_values = [value for header, value in self.fields if not names_place(header)]
        return (*self.header, *self.spanning, *field_values)

    @property
    def places(self) -> list[str]:
        """The names of the places, such as countries, that its rows are for."""
        return [value for header, value in self.fields + self.constants if names_place(header)]

    @property
    def constant_values(self) -> tuple[str, ...]:
        """The values of its `constants`, without their headers."""
        return tuple(value for _, value in self.constants)

    @property
    def is_headed_by_cause(self) -> bool:
        """Whether its header names a cause and no measure, as in tables made by hand for this program."""
        return self.is_own_form or (self.measure is None and self.cause_label in self.header)

    def shares_rows(self, other: "Series") -> bool:
        """Whether the two stand side by side in one block of a sheet."""
        return self.strips[0].rows is other.strips[0].rows

    def cells(self) -> Iterator[Cell]:
        """Its values as the sheet has them, in the order of the rows."""
        rows = self.sheet.rows
        for strip in self.strips:
            for row in strip.rows:
                yield rows[row][strip.column]

    def entries(self) -> list[Entry]:
        """Its values with their ages. An age that is the middle of a band is replaced by the band's first age."""
        entries = self._entries_as_written()
        if not are_midpoints([entry.age for entry in entries]):
            return entries
        has_infant_row = any(entry.age.first == 0 for entry in entries)
        return [entry._replace(age=band_around(entry.age, has_infant_row)) for entry in entries]

    def _entries_as_written(self) -> list[Entry]:
        rows = self.sheet.rows
        entries = []
        for strip in self.strips:
            for row in strip.rows:
                if age := read_age(rows[row][strip.age_column]):
                    entries.append(Entry(age, rows[row][strip.column], row, strip))
        return entries

    @property
    def has_midpoints(self) -> bool:
        """Whether its ages are written as the middles of five-year bands."""
        return are_midpoints([entry.age for entry in self._entries_as_written()])

    def place(self, entry: Entry) -> str:
        """Where an entry's value is in the file, for a message."""
        return self.sheet.place(entry.row, entry.strip.column)

    def age_text(self, entry: Entry) -> str:
        """An entry's age as the file has it, in quotes."""
        age_cell = self.sheet.rows[entry.row][entry.strip.age_column]
        return quote(text_of(age_cell))

    @property
    def name(self) -> str:
        """Its name in messages, such as 'column C ("Males qx")'."""
        column_name = self.sheet.column_name(self.column)
        label = " ".join(reversed(self.header[:2]))
        if not label:
            return column_name
        return f"{column_name} ({quote(label, 60)})"
