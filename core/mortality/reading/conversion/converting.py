"""From one series, with its neighbours, to a probability for each year of age."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.errors import UserError
from core.mortality.reading.candidates.series import OPEN_GROUP, Series
from core.mortality.reading.conversion.bands import Bands, read_bands
from core.mortality.reading.conversion.evidence import Evidence, report
from core.mortality.reading.conversion.interpreting import Interpretation, Plausible, interpret
from core.mortality.reading.options import Caveats, ReadOptions
from core.mortality.reading.words import vocabulary
from core.mortality.reading.words.vocabulary import fold
from core.mortality.table import OLDEST_AGE, hazard, probability

# No population has died faster than this for a year, so a larger "rate" is a slip.
_HIGHEST_RATE = 12
_VERY_OLD_AGE = 90
"""From this age, a table may count no deaths, or more deaths in a year than people."""
_FOR_SEX = {"male": " for men", "female": " for women", "both": " for both sexes"}
_OF_CAUSE = {"cardiovascular": " (cardiovascular)", "other": " (other causes)"}


@dataclass(frozen=True)
class Risks:
    """The probability of death at each single age from `first_age` on."""

    first_age: int
    values: Floats
    ends_open: bool
    """Whether the last value stands for all older ages."""


@dataclass(frozen=True)
class Converter:
    """Converts one series, and records in `caveats` how it was read."""

    series: Series
    beside: Callable[[str], Series | None]
    """Finds the same table's column of another measure."""
    distant: tuple[str, ...]
    """The series' distant labels, such as its titles."""
    plausible: Plausible
    options: ReadOptions
    caveats: Caveats

    def risks(self) -> Risks:
        """The series as a probability of death for each year of age."""
        series = self.series
        bands, yearly = self._yearly_by_band(read_bands(series, self.options, self.caveats))
        if bands.are_inferred and len(yearly) == len(bands.starts) and yearly[-1] == 1:
            bands = bands.opened()
        is_listing = series.cause and not series.header
        # In tables that were made for this program, a probability of 1 is meant as it stands.
        kept = yearly if series.is_headed_by_cause or is_listing else self._with_usable_end(bands, yearly)
        ends_open = self._ends_open(bands, yearly, kept)

        first_age = int(bands.starts[0])
        widths = bands.widths[: len(kept)].copy()
        if ends_open:
            widths[-1] = 1
        by_year = kept.repeat(widths)[: OLDEST_AGE + 1 - first_age]
        if not self._is_one_cause:
            self._evidence.check_expectancy(series, first_age, by_year, self.caveats)
        return Risks(first_age, by_year, ends_open)

    @cached_property
    def _evidence(self) -> Evidence:
        return Evidence(self.beside, self.options)

    @property
    def _is_one_cause(self) -> bool:
        return self.series.cause in ("cardiovascular", "part", "other")

    def _value_beside(self, measure: str, age: int) -> float:
        """The value of another measure at one age, or NaN."""
        return float(self._evidence.column(measure, np.array([age], dtype=float))[0])

    def _yearly_by_band(self, bands: Bands) -> tuple[Bands, Floats]:
        """The bands as they turn out to be, and the yearly probability of death in each. The last may have none."""
        measure = self.options.values or self.series.measure
        if measure == "survivors":
            return bands, self._from_survivors(bands)
        if measure == "deaths" and not self.options.values:
            return self._from_counts(bands)
        return self._from_risks(bands)

    def _ends_open(self, bands: Bands, yearly: Floats, kept: Floats) -> bool:
        """Whether the last of the `kept` probabilities stands for all older ages."""
        last = len(kept) - 1
        is_marked_open = self._value_beside(OPEN_GROUP, bands.starts[last]) == 1
        is_written_open = bands.ends_open and last == len(bands.starts) - 1
        # A certain death that was replaced by a rate stood for all older ages, whether or not its age said so.
        was_replaced = kept[last] != yearly[last]
        return bool(is_marked_open or is_written_open or was_replaced)

    def _from_risks(self, bands: Bands) -> tuple[Bands, Floats]:
        other_span = vocabulary.OTHER_SPAN.search(fold(" ".join(self.series.own_labels)))
        if other_span and bands.widths.max() == 1:
            raise UserError(f'{self.series.name} says "{other_span[0]}". Turn its values into yearly ones first.')
        if self.series.measure == "surviving" and not self.options.values:
            if bands.values.max() > 1:
                raise bands.refuse(int(bands.values.argmax()), "is not a probability of surviving, from 0 to 1")
            bands = replace(bands, values=1 - bands.values)
        way = self._checked_interpretation(bands)
        yearly = probability(way.hazards(bands))
        if way.kind == "rate":
            return _opened_if_inferred(bands), yearly
        # A probability that is already yearly is kept to the last digit.
        is_already_yearly = (bands.widths == 1) | (way.kind == "yearly-probability")
        yearly = np.where(is_already_yearly, bands.values / way.per, yearly)
        if way.kind == "probability" and bands.ends_open and len(yearly) > 1 and bands.widths[-2] > 1:
            yearly[-1] = 1  # Over a band without an end death is certain, and any other figure has no known span.
        return bands, yearly

    def _checked_interpretation(self, bands: Bands) -> Interpretation:
        """Decide what the values are, refuse any that cannot be that, and say how they were read."""
        reference = None if self._is_one_cause else self._evidence.reference(bands)
        reference_hazards = reference.hazards if reference else None
        way = interpret(bands, self.distant, reference_hazards, self.plausible, self.options, self.caveats)
        if bands.are_inferred and not self._ages_begin_bands(bands, way):
            raise bands.gap_error(way.kind)
        _refuse_excess(bands, way)
        span = "" if bands.widths.max() == 1 else " over each band"
        self._note_read_as(str(way).replace(" over each row's ages", span))
        if reference:
            report(self.series, way.hazards(bands), reference, self.caveats)
        return way

    def _ages_begin_bands(self, bands: Bands, way: Interpretation) -> bool:
        """Whether ages that go up in fives begin bands. They may instead be single years with gaps between them."""
        if self.options.values or way.kind == "probability":
            return True
        if self.series.surroundings.has_band_widths or self.series.has_midpoints or self.beside("population"):
            return True
        words = " ".join(map(fold, (*self.series.header, *self.distant)))
        if "abridged" in words or re.search(r"\bn[qm]x\b", words):
            return True
        has_infant_row = bands.starts[:3].tolist() == [0, 1, 5]
        return way.kind == "rate" and has_infant_row

    def _from_survivors(self, bands: Bands) -> Floats:
        survivors = bands.values
        increases = np.diff(survivors) > 0
        if increases.any():
            raise bands.refuse(int(increases.argmax()) + 1, "is more survivors than at the age before")
        rows_with_survivors = int(np.count_nonzero(survivors))
        if len(survivors) < 2 or rows_with_survivors == 0:
            raise bands.refuse(0, "is not enough: survivors are needed at two ages or more")
        count = min(rows_with_survivors, len(survivors) - 1)
        widths = bands.widths[:count]
        over_band = 1 - survivors[1 : count + 1] / survivors[:count]
        yearly = np.where(widths == 1, over_band, probability(hazard(over_band) / widths))
        self._note_read_as("survivors")
        if survivors[-1] > 0:  # The last of the survivors die at some age that the table does not give.
            return np.append(yearly, 1.0)
        return yearly

    def _from_counts(self, deaths: Bands) -> tuple[Bands, Floats]:
        population_series = self.beside("population")
        if population_series is None:
            raise UserError(f"{self.series.name} holds numbers of deaths, but no population matches them.")
        population = read_bands(population_series, self.options, self.caveats)
        has_population = np.isin(deaths.starts, population.starts)
        population_rows = np.searchsorted(population.starts, deaths.starts[has_population])
        if not has_population.any() or (population.widths[population_rows] != deaths.widths[has_population]).any():
            raise UserError(f"the deaths in {self.series.name} and the population are for different ages.")
        deaths = _only_rows(deaths, has_population)
        death_counts = deaths.values * _people_per_unit(self.series)
        people = population.values[population_rows] * _people_per_unit(population_series)

        # No one may be left at the oldest ages, but a population of 0 before those is a slip.
        end = len(np.trim_zeros(people, "b"))
        if end == 0 or not people[:end].all():
            raise population.refuse(int(population_rows[people.argmin()]), "is no population to have deaths in")
        with np.errstate(over="ignore"):
            rates = death_counts[:end] / people[:end]
        younger_rates = rates[deaths.starts[:end] < _VERY_OLD_AGE]
        if rates.max() > _HIGHEST_RATE or (younger_rates > 1).any():
            raise deaths.refuse(int(rates.argmax()), "is more deaths than people. The population may be in thousands")
        self._note_read_as(f"deaths, over the population in {population_series.name}")
        return _opened_if_inferred(deaths), probability(rates)

    def _with_usable_end(self, bands: Bands, yearly: Floats) -> Floats:
        """Drop or replace last rows that say only that everyone dies in the end, or that no one was left to count."""
        end = len(yearly)
        while end > 1:
            is_past_the_last_death = yearly[end - 2] == yearly[end - 1] == 1
            is_uncounted = yearly[end - 1] == 0 and bands.starts[end - 1] >= _VERY_OLD_AGE
            if not (is_past_the_last_death or is_uncounted):
                break
            end -= 1
        if end < len(yearly):
            age = bands.starts[end]
            self.caveats.warn(f"{self.series.name} has no usable values from age {age}; they were left out.")
        if yearly[end - 1] < 1:
            return yearly[:end]
        return self._without_certain_death(yearly[:end], bands.starts[end - 1])

    def _without_certain_death(self, yearly: Floats, last_age: int) -> Floats:
        """Replace a last probability of 1 with one from the row's death rate or life expectancy, or leave it out."""
        rate = self._value_beside("rate", last_age)
        expectancy = self._value_beside("expectancy", last_age)
        problem = f"The last row, age {last_age}, is open-ended and gives no yearly probability"
        # A rate in some other unit is no use here. In an open group, a plain one is 1 / life expectancy.
        if 0.02 < rate < 3 or abs(rate * expectancy - 1) < 0.01:
            self.caveats.note(f"{problem}. Its yearly risk comes from its death rate.")
            return np.append(yearly[:-1], probability(rate))
        if 0.3 < expectancy < 50:
            self.caveats.note(f"{problem}. Its yearly risk comes from its life expectancy.")
            return np.append(yearly[:-1], probability(1 / expectancy))
        if len(yearly) > 1:
            self.caveats.note(f"{problem}, so it was left out.")
            return yearly[:-1]
        return yearly

    def _note_read_as(self, what: str) -> None:
        series = self.series
        of_sheet = f' of sheet "{series.sheet.name}"' if series.sheet.name else ""
        of_cause = _OF_CAUSE.get(series.cause or "", "")
        for_sex = _FOR_SEX.get(series.sex or "", "")
        self.caveats.note(f"Read {series.name}{of_sheet} as {what}{of_cause}{for_sex}.")


def _opened_if_inferred(bands: Bands) -> Bands:
    """Lists of rates end with one for all older ages, whether or not they mark it."""
    return bands.opened() if bands.are_inferred else bands


def _only_rows(bands: Bands, is_kept: NDArray[np.bool_]) -> Bands:
    entries = list(compress(bands.entries, is_kept))
    return replace(
        bands,
        entries=entries,
        starts=bands.starts[is_kept],
        widths=bands.widths[is_kept],
        values=bands.values[is_kept],
        ends_open=entries[-1].age.is_open,
    )


def _refuse_excess(bands: Bands, way: Interpretation) -> None:
    """Refuse the first value that is too large for its kind."""
    is_rate = way.kind == "rate"
    highest = _HIGHEST_RATE if is_rate else 1
    too_high = bands.values / way.per > highest
    if too_high.any():
        what = "death rate" if is_rate else "probability"
        unit = "" if way.per == 1 else f" per {way.per:,.0f}"
        raise bands.refuse(int(too_high.argmax()), f"is too large to be a {what}{unit}")


def _people_per_unit(counts: Series) -> int:
    is_in_thousands = any(vocabulary.THOUSANDS.search(fold(label)) for label in counts.own_labels)
    return 1000 if is_in_thousands else 1
