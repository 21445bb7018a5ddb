"""Age bands as a report prints them (0, 1-4, 5-9 … 85+), typed or pasted by hand, and the rows that they make."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality import edits
from core.mortality.reading.words.ages import Age, read_age
from core.mortality.spreading import smoothed
from core.mortality.table import OLDEST_AGE, Cause, Mortality, hazard, probability

Kind = Literal["rate", "probability", "yearly-probability"]
USUAL_BANDS = ("0", "1-4", *(f"{age}-{age + 4}" for age in range(5, 85, 5)), "85+")


class Band(NamedTuple):
    """A band of ages: its label as typed, its first age and its width in years."""

    label: str
    first: int
    width: int
    """An open group has a width of 1, since it becomes one row."""
    is_open: bool


def bands_of(labels: Sequence[str]) -> list[Band]:
    """The bands that these labels give. They must follow one another without a gap.

    A band may be written by its first age alone, or end where the next begins, as in 0-5, 5-10.
    """
    ages = [_age_of(label) for label in labels]
    is_end_shared = any(age.last == following.first for age, following in pairwise(ages))
    are_first_ages_alone = all(age.last is None for age in ages)
    bands: list[Band] = []
    for label, age, following in zip(labels, ages, [*ages[1:], None], strict=True):
        # `end` is the first age after the band.
        if age.last is not None:
            written_end = age.last if is_end_shared else age.last + 1
            end = max(written_end, age.first + 1)
        elif following and are_first_ages_alone and not age.is_open:
            end = following.first
        else:
            end = age.first + 1
        if following and (age.is_open or end != following.first or end <= age.first):
            raise UserError(f"bands must follow one another, but after {quote(label)} comes {following.first}.")
        if not following and age.is_plain and bands and bands[-1].width > 1:
            raise UserError(f"say where the last band ends: {age.first}+, or {age.first}-{age.first + 4}.")
        if end > OLDEST_AGE + 1:
            raise UserError(f"{quote(label)} is past {OLDEST_AGE}, the oldest age that a table can have.")
        bands.append(Band(label, age.first, end - age.first, age.is_open))
    return bands


def _age_of(label: str) -> Age:
    age = read_age(label)
    if age is None:
        raise UserError(f"{quote(label)} is not an age band. Write one such as 0, 40-44 or 85+.")
    return age


@dataclass(frozen=True)
class Printed:
    """What a report's figures are, and how they are to be spread over single ages."""

    kind: Kind
    per: float
    """The figures' unit, such as 1000 for "per 1,000"."""
    is_smooth: bool
    """Whether the risk follows a smooth curve. Otherwise it is the same at every age of a band."""

    def is_closing(self, band: Band) -> bool:
        """Whether the band's figure only closes the table: an open group's probability of death is always 1."""
        return band.is_open and self.kind == "probability"

    def yearly(self, bands: Sequence[Band], values: Floats) -> Floats:
        """The probability of death at each single age. NaN stays NaN."""
        widths = np.array([band.width for band in bands])
        values = values / self.per
        highest = 2 if self.kind == "rate" else 1
        for band, value in zip(bands, values, strict=True):
            if value > highest:
                raise UserError(f"{value * self.per:g}, at {band.label}, is too large. Check the unit.")
        hazards = self._hazards(values, widths)
        closed_count = len(bands) - 1 if bands[-1].is_open else len(bands)
        if not self.is_smooth or closed_count == 0:
            return probability(hazards.repeat(widths))
        smooth_hazards = smoothed(bands[0].first, widths[:closed_count], hazards[:closed_count])
        return probability(np.append(smooth_hazards, hazards[closed_count:]))

    def _hazards(self, values: Floats, widths: NDArray[np.int64]) -> Floats:
        if self.kind == "rate":
            return values
        if self.kind == "probability":
            return hazard(values) / widths
        return hazard(values)


def with_bands(rows: Mortality, bands: Sequence[Band], columns: Mapping[Cause, Floats], printed: Printed) -> Mortality:
    """Write bands over one sex's rows. A blank band leaves its ages as they are, and an open group ends the table."""
    if printed.is_closing(bands[-1]):
        bands = bands[:-1]
    if not bands:
        raise UserError("an open group's probability is always 1. Give its death rate instead.")
    values: dict[tuple[int, Cause], float] = {}
    for cause, column in columns.items():
        yearly = printed.yearly(bands, column[: len(bands)])
        for age, value in enumerate(yearly.tolist(), start=bands[0].first):
            if not math.isnan(value):
                values[age, cause] = value
    if not values:
        return rows

    written_ages = [age for age, _ in values]
    last_band_age = bands[-1].first + bands[-1].width - 1
    rows = edits.with_room(rows, [min(written_ages), last_band_age])
    rows = edits.with_values(rows, values)

    has_value = np.any([~np.isnan(rows.risks(cause)) for cause in rows.columns], axis=0)
    filled_ages = rows.ages[has_value].tolist()
    ends_open = bands[-1].is_open and max(written_ages) == last_band_age
    last_age = last_band_age if ends_open else max(filled_ages[-1], last_band_age)
    rows = edits.with_ages(rows, filled_ages[0], last_age)
    return rows.model_copy(update={"ends_open": ends_open or rows.ends_open})
