"""Age bands as a report prints them (0, 1-4, 5-9 … 85+), typed or pasted by hand, and the rows that they make."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from core.base.arrays import Floats
from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality import edits
from core.mortality.reading.words.ages import read_age
from core.mortality.spreading import smoothed
from core.mortality.table import OLDEST_AGE, Cause, Mortality, hazard, probability

Kind = Literal["rate", "probability", "yearly-probability"]
USUAL_BANDS = ("0", "1-4", *(f"{age}-{age + 4}" for age in range(5, 85, 5)), "85+")


class Band(NamedTuple):
    label: str
    first: int
    width: int
    """1 for an open group, which becomes one row."""
    is_open: bool


def bands_of(labels: Sequence[str]) -> list[Band]:
    """A band may be written by its first age alone, or end where the next begins, as in 0-5, 5-10."""
    ages = []
    for label in labels:
        if (age := read_age(label)) is None:
            raise UserError(f"{quote(label)} is not an age band. Write one such as 0, 40-44 or 85+.")
        ages.append(age)
    is_end_shared = any(age.last == following.first for age, following in pairwise(ages))
    bands: list[Band] = []
    for label, age, following in zip(labels, ages, [*ages[1:], None], strict=True):
        if age.last is not None:
            end = max(age.last + (not is_end_shared), age.first + 1)
        elif following is None or age.is_open or not all(other.last is None for other in ages):
            end = age.first + 1
        else:
            end = following.first
        if following and (age.is_open or end != following.first or end <= age.first):
            raise UserError(f"bands must follow one another, but after {quote(label)} comes {following.first}.")
        if not following and age.is_plain and bands and bands[-1].width > 1:
            raise UserError(f"say where the last band ends: {age.first}+, or {age.first}-{age.first + 4}.")
        if end > OLDEST_AGE + 1:
            raise UserError(f"{quote(label)} is past {OLDEST_AGE}, the oldest age that a table can have.")
        bands.append(Band(label, age.first, end - age.first, age.is_open))
    return bands


@dataclass(frozen=True)
class Printed:
    """How a report's figures are meant, and how they are to be spread."""

    kind: Kind
    per: float
    is_smooth: bool

    def is_closing(self, band: Band) -> bool:
        """Everyone in an open group dies in it, so its probability says nothing of how soon."""
        return band.is_open and self.kind == "probability"

    def yearly(self, bands: Sequence[Band], values: Floats) -> Floats:
        """The probability of death at each single age. NaN stays NaN."""
        widths, values = np.array([band.width for band in bands]), values / self.per
        for band, value in zip(bands, values, strict=True):
            if value > (2 if self.kind == "rate" else 1):
                raise UserError(f"{value * self.per:g}, at {band.label}, is too large. Check the unit.")
        hazards = values if self.kind == "rate" else hazard(values) / (widths if self.kind == "probability" else 1)
        closed = len(bands) - bands[-1].is_open
        if not self.is_smooth or not closed:
            return probability(hazards.repeat(widths))
        return probability(np.append(smoothed(bands[0].first, widths[:closed], hazards[:closed]), hazards[closed:]))


def with_bands(rows: Mortality, bands: Sequence[Band], columns: Mapping[Cause, Floats], printed: Printed) -> Mortality:
    """Write bands over one sex's rows. A blank band leaves its ages as they are, and an open group ends the table."""
    kept = len(bands) - printed.is_closing(bands[-1])
    if not kept:
        raise UserError("an open group's probability is always 1. Give its death rate instead.")
    values = {
        (bands[0].first + index, cause): value
        for cause, column in columns.items()
        for index, value in enumerate(printed.yearly(bands[:kept], column[:kept]).tolist())
        if value == value
    }
    if not values:
        return rows
    ages = [age for age, _ in values]
    last = bands[kept - 1].first + bands[kept - 1].width - 1
    rows = edits.with_values(edits.with_room(rows, [min(ages), last]), values)
    typed = rows.ages[np.any([~np.isnan(rows.risks(cause)) for cause in rows.columns], axis=0)].tolist()
    ends_open = bands[kept - 1].is_open and max(ages) == last
    rows = edits.with_ages(rows, typed[0], last if ends_open else max(typed[-1], last))
    return rows.model_copy(update={"ends_open": ends_open or rows.ends_open})
