"""From one series, with its neighbours, to a probability for each year of age."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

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


@dataclass(frozen=True)
class Risks:
    first_age: int
    values: Floats
    ends_open: bool


@dataclass(frozen=True)
class Converter:
    series: Series
    beside: Callable[[str], Series | None]
    """The same table's column of another measure."""
    distant: tuple[str, ...]
    plausible: Plausible
    options: ReadOptions
    caveats: Caveats

    def risks(self) -> Risks:
        series, options = self.series, self.options
        bands = read_bands(series, options, self.caveats)
        if options.values == "survivors" or (series.measure == "survivors" and not options.values):
            bands, yearly = self._from_survivors(bands)
        elif series.measure == "deaths" and not options.values:
            bands, yearly = self._from_counts(bands)
        else:
            bands, yearly = self._from_risks(bands)
        if bands.implied and len(yearly) == len(bands.starts) and yearly[-1] == 1:
            bands = bands.opened()
        is_listing = series.cause and not series.header
        # Those two mean it when they say 1.
        closed = yearly if series.is_headed_by_cause or is_listing else self._close(bands, yearly)
        last = len(closed) - 1
        is_marked = self._evidence.column(OPEN_GROUP, bands.starts[last:].astype(float))[0] == 1
        # A certain death that was replaced by a rate stood for all older ages, whether or not its age said so.
        ends_open = bool(
            is_marked or closed[last] != yearly[last] or (bands.ends_open and last == len(bands.starts) - 1)
        )
        first_age, widths = int(bands.starts[0]), bands.widths[: last + 1].copy()
        widths[last] = 1 if ends_open else widths[last]
        by_year = closed.repeat(widths)[: OLDEST_AGE + 1 - first_age]
        if not self._is_one_cause:
            self._evidence.check_expectancy(series, first_age, by_year, self.caveats)
        return Risks(first_age, by_year, ends_open)

    @cached_property
    def _evidence(self) -> Evidence:
        return Evidence(self.beside, self.options)

    @property
    def _is_one_cause(self) -> bool:
        return self.series.cause in ("cardiovascular", "part", "other")

    def _from_risks(self, bands: Bands) -> tuple[Bands, Floats]:
        series = self.series
        if series.measure == "surviving" and not self.options.values:
            if bands.values.max() > 1:
                raise bands.refuse(int(bands.values.argmax()), "is not a probability of surviving, from 0 to 1")
            bands = replace(bands, values=1 - bands.values)
        witness = None if self._is_one_cause else self._evidence.witness(bands)
        reference = witness.hazards if witness else None
        way = interpret(bands, self.distant, reference, self.plausible, self.options, self.caveats)
        if bands.implied and not self._are_bands(bands, way):
            raise bands.gap_error(way.kind)
        _refuse_excess(bands, way)
        self._say(str(way).replace(" over each row's ages", "" if bands.widths.max() == 1 else " over each band"))
        if witness:
            report(series, way.hazards(bands), witness, self.caveats)
        yearly = probability(way.hazards(bands))
        if way.kind == "rate":
            # Lists of rates end with one for all older ages, whether or not they mark it.
            return bands.opened() if bands.implied else bands, yearly
        # A probability that is already yearly is kept to the last digit.
        yearly = np.where((bands.widths == 1) | (way.kind == "yearly-probability"), bands.values / way.per, yearly)
        if way.kind == "probability" and bands.ends_open and len(yearly) > 1 and bands.widths[-2] > 1:
            yearly[-1] = 1  # Over a band without an end death is certain, and any other figure has no known span.
        return bands, yearly

    def _are_bands(self, bands: Bands, way: Interpretation) -> bool:
        """Ages in fives may begin bands, or be single years with gaps between them."""
        words = " ".join(map(fold, (*self.series.header, *self.distant)))
        is_abridged = self.series.surroundings.has_band_widths or "abridged" in words or re.search(r"\bn[qm]x\b", words)
        has_infant_row = bands.starts[:3].tolist() == [0, 1, 5]
        is_counted = self.beside("population") or self.series.has_midpoints
        return bool(
            self.options.values
            or is_abridged
            or is_counted
            or way.kind == "probability"
            or (way.kind == "rate" and has_infant_row)
        )

    def _from_survivors(self, bands: Bands) -> tuple[Bands, Floats]:
        alive = bands.values
        if (rises := np.diff(alive) > 0).any():
            raise bands.refuse(int(rises.argmax()) + 1, "is more survivors than at the age before")
        living = int(np.count_nonzero(alive))
        if len(alive) < 2 or not living:
            raise bands.refuse(0, "is not enough: survivors are needed at two ages or more")
        steps = min(living, len(alive) - 1)
        dying = 1 - alive[1 : steps + 1] / alive[:steps]
        yearly = np.where(bands.widths[:steps] == 1, dying, probability(hazard(dying) / bands.widths[:steps]))
        self._say("survivors")
        # The last of the survivors die at some age that the table does not give.
        return bands, np.append(yearly, 1.0) if steps == living - 1 else yearly

    def _from_counts(self, deaths: Bands) -> tuple[Bands, Floats]:
        column = self.beside("population")
        if column is None:
            raise UserError(f"{self.series.name} holds numbers of deaths, but no population matches them.")
        people = read_bands(column, self.options, self.caveats)
        shared = np.isin(deaths.starts, people.starts)
        at = np.searchsorted(people.starts, deaths.starts[shared])
        if not shared.any() or (people.widths[at] != deaths.widths[shared]).any():
            raise UserError(f"the deaths in {self.series.name} and the population are for different ages.")
        entries = [entry for entry, keep in zip(deaths.entries, shared, strict=True) if keep]
        bands = replace(
            deaths,
            entries=entries,
            starts=deaths.starts[shared],
            widths=deaths.widths[shared],
            ends_open=entries[-1].age.is_open,
        )
        counts, population = deaths.values[shared] * _scale(self.series), people.values[at] * _scale(column)
        end = len(np.trim_zeros(population, "b"))
        if not end or not population[:end].all():
            raise people.refuse(int(at[population.argmin()]), "is no population to have deaths in")
        with np.errstate(over="ignore"):
            rates = counts[:end] / population[:end]
        if rates.max() > _HIGHEST_RATE or (rates[bands.starts[:end] < 90] > 1).any():
            raise bands.refuse(int(rates.argmax()), "is more deaths than people. The population may be in thousands")
        self._say(f"deaths, over the population in {column.name}")
        return bands.opened() if bands.implied else bands, probability(rates)

    def _close(self, bands: Bands, yearly: Floats) -> Floats:
        """Deal with last rows that say only that everyone dies in the end, or that no one was left to count."""
        end = len(yearly)
        while end > 1:
            is_past_the_last_death = yearly[end - 2] == yearly[end - 1] == 1
            is_uncounted = yearly[end - 1] == 0 and bands.starts[end - 1] >= 90
            if not (is_past_the_last_death or is_uncounted):
                break
            end -= 1
        if end < len(yearly):
            self.caveats.warn(
                f"{self.series.name} has no usable values from age {bands.starts[end]}; they were left out."
            )
        yearly, age = yearly[:end].copy(), bands.starts[end - 1 : end].astype(float)
        if yearly[-1] < 1:
            return yearly
        rate, expectancy = self._evidence.column("rate", age)[0], self._evidence.column("expectancy", age)[0]
        said = f"The last row, age {age[0]:.0f}, is open-ended and gives no yearly probability"
        # A rate in some other unit is no use here.
        if 0.02 < rate < 3:
            yearly[-1] = probability(rate)
            self.caveats.note(f"{said}. Its yearly risk comes from its death rate.")
        elif 0.3 < expectancy < 50:
            yearly[-1] = probability(1 / expectancy)
            self.caveats.note(f"{said}. Its yearly risk comes from its life expectancy.")
        elif end > 1:
            self.caveats.note(f"{said}, so it was left out.")
            return yearly[:-1]
        return yearly

    def _say(self, what: str) -> None:
        series = self.series
        whose = {"male": " for men", "female": " for women", "both": " for both sexes"}.get(series.sex or "", "")
        cause = {"cardiovascular": " (cardiovascular)", "other": " (other causes)"}.get(series.cause or "", "")
        sheet = f' of sheet "{series.sheet.name}"' if series.sheet.name else ""
        self.caveats.note(f"Read {series.name}{sheet} as {what}{cause}{whose}.")


def _refuse_excess(bands: Bands, way: Interpretation) -> None:
    what, highest = ("death rate", _HIGHEST_RATE) if way.kind == "rate" else ("probability", 1)
    if (too_high := bands.values / way.per > highest).any():
        unit = "" if way.per == 1 else f" per {way.per:,.0f}"
        raise bands.refuse(int(too_high.argmax()), f"is too large to be a {what}{unit}")


def _scale(counts: Series) -> int:
    return 1000 if any(vocabulary.THOUSANDS.search(fold(label)) for label in counts.own_labels) else 1
