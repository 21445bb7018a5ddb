"""A table that a file holds."""

from dataclasses import dataclass

from core.mortality.reading.candidates.series import Series
from core.mortality.reading.words.labels import Period
from core.mortality.table import Sex

LABEL_SEPARATOR = " · "


@dataclass
class Candidate:
    """A table that the file holds: a series for each sex. One that names no sex is under None."""

    series: dict[Sex | None, Series]
    period: Period | None
    key: frozenset[str]
    """The words that tell it from the others, apart from its period."""
    label: str = ""
    """Its name in the list from which the user chooses."""

    @property
    def first_series(self) -> Series:
        """The series whose labels stand for the whole table."""
        return next(iter(self.series.values()))
