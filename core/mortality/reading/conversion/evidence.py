"""Checking a reading against the rest of its file: survivors, counts and a printed life expectancy."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from core.base.arrays import Floats
from core.mortality.reading.candidates.series import Series
from core.mortality.reading.conversion.bands import Bands, values_by_age
from core.mortality.reading.options import Caveats, ReadOptions
from core.mortality.table import hazard

# These are log ratios. Publishers smooth, round, and differ on when in the year people die.
_AGREES_BELOW = 0.05
DISAGREES_ABOVE = 0.2
_EXPECTANCY_AGREES_YEARS = 0.3
_EXPECTANCY_DISAGREES_YEARS = 1
_FEWEST_AGES = 3
"""A comparison needs values at this many ages."""


class Reference(NamedTuple):
    """The hazards that a neighbouring column implies, to compare a reading with."""

    name: str
    """What that column holds, for messages."""
    hazards: Floats
    """The yearly hazard in each band, with NaN where the column implies none."""


@dataclass(frozen=True)
class Evidence:
    """The other columns of a series' table. Each is read when it is first needed."""

    beside: Callable[[str], Series | None]
    """Finds the table's column of a measure."""
    options: ReadOptions
    _read: dict[str, dict[int, float]] = field(default_factory=dict)

    def column(self, measure: str, ages: Floats) -> Floats:
        """The values of a measure at these ages, with NaN where the file has none."""
        if measure not in self._read:
            other = self.beside(measure)
            self._read[measure] = values_by_age(other, self.options) if other else {}
        values = self._read[measure]
        return np.array([values.get(age, np.nan) for age in ages.tolist()])

    def reference(self, bands: Bands) -> Reference | None:
        """The most exact of the neighbouring columns that imply hazards."""
        with np.errstate(all="ignore"):
            for reference in self._references(bands):
                if np.isfinite(reference.hazards).sum() >= _FEWEST_AGES:
                    return reference
        return None

    def _references(self, bands: Bands) -> Iterator[Reference]:
        """Every possible reference, the most exact first."""
        widths = bands.widths
        starts = bands.starts.astype(float)
        ends = starts + widths

        survivor_ratios = self.column("survivors", starts) / self.column("survivors", ends)
        yield Reference("survivors", np.log(survivor_ratios) / widths)
        yield Reference("chances of surviving", -np.log(self.column("surviving", starts)) / widths)
        yield Reference("deaths and population", self.column("deaths", starts) / self.column("population", starts))

        # Those who die live about half the band, so e(x) - n/2 = survival * (e(x + n) + n/2).
        at_start = self.column("expectancy", starts)
        at_end = self.column("expectancy", ends)
        yield Reference("life expectancies", np.log((at_end + widths / 2) / (at_start - widths / 2)) / widths)

        if bands.series.measure != "rate":  # Plain rates show what the same risks per 1,000 or 100,000 are.
            rates = self.column("rate", starts)
            if np.nanmax(rates, initial=0) < 3 and bands.values.max() > 1:
                yield Reference("death rates", rates)

    def check_expectancy(self, series: Series, first_age: int, yearly: Floats, caveats: Caveats) -> None:
        """Say whether the yearly probabilities give the first life expectancy that the file prints."""
        ages = np.arange(first_age, first_age + len(yearly), dtype=float)
        printed = self.column("expectancy", ages)
        known = np.flatnonzero(np.isfinite(printed))
        if len(known) < _FEWEST_AGES:
            return
        first = known[0]
        last = known[-1]
        years = _life_expectancy(yearly[first:last], printed[last])
        difference_years = abs(years - printed[first])
        finding = f"As read, {series.name} gives a life expectancy at {first_age + first} of {years:.1f} years"
        if difference_years <= _EXPECTANCY_AGREES_YEARS:
            caveats.note(f"{finding}, which agrees with the file's {printed[first]:.1f}.")
        elif difference_years > _EXPECTANCY_DISAGREES_YEARS:
            caveats.warn(f"{finding}, but the file has {printed[first]:.1f}.")
        else:
            caveats.note(f"{finding}, but the file has {printed[first]:.1f}.")


def _life_expectancy(yearly: Floats, expectancy_after: float) -> float:
    """The years lived under these yearly probabilities, plus `expectancy_after` for those who outlive them."""
    survival = np.cumprod(np.append(1, 1 - yearly))
    share_of_year_lived = np.divide(yearly, hazard(yearly), out=np.ones(len(yearly)), where=yearly > 0)
    return float(survival[:-1] @ share_of_year_lived + survival[-1] * expectancy_after)


def disagreement(hazards: Floats, reference: Floats) -> float | None:
    """The median log ratio over the deadliest third of the ages, where q and m differ most and rounding least.

    It is None if too few ages have both hazards.
    """
    comparable = np.isfinite(hazards) & np.isfinite(reference) & (hazards > 0) & (reference > 0)
    if comparable.sum() < _FEWEST_AGES:
        return None
    log_ratios = abs(np.log(hazards[comparable]) - np.log(reference[comparable]))
    deadliest_last = log_ratios[np.argsort(reference[comparable])]
    count = max(len(log_ratios) // 3, _FEWEST_AGES)
    return float(np.median(deadliest_last[-count:]))


def report(series: Series, hazards: Floats, reference: Reference, caveats: Caveats) -> None:
    """Say so if the hazards clearly agree with the reference, or clearly do not."""
    error = disagreement(hazards, reference.hazards)
    if error is None or reference.name == "life expectancies":  # Those are too rounded to compare row by row.
        return
    if error < _AGREES_BELOW:
        caveats.note(f"As read, {series.name} agrees with the {reference.name} beside it.")
    elif error > DISAGREES_ABOVE:
        caveats.warn(f"{series.name} disagrees with the {reference.name} beside it. Check the headers.")
