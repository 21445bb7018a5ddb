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

# As log ratios. Publishers smooth, round, and differ on when in the year people die.
_AGREES, _DISAGREES = 0.05, 0.2


class Witness(NamedTuple):
    name: str
    hazards: Floats
    """Those that it implies, with NaN where it implies none."""


@dataclass(frozen=True)
class Evidence:
    beside: Callable[[str], Series | None]
    options: ReadOptions
    _read: dict[str, dict[int, float]] = field(default_factory=dict)

    def column(self, measure: str, ages: Floats) -> Floats:
        if measure not in self._read:
            other = self.beside(measure)
            self._read[measure] = values_by_age(other, self.options) if other else {}
        return np.array([self._read[measure].get(age, np.nan) for age in ages.tolist()])

    def witness(self, bands: Bands) -> Witness | None:
        """The most exact of the neighbours that imply hazards."""
        with np.errstate(all="ignore"):
            return next((found for found in self._witnesses(bands) if np.isfinite(found.hazards).sum() >= 3), None)

    def _witnesses(self, bands: Bands) -> Iterator[Witness]:
        starts, widths, column = bands.starts.astype(float), bands.widths, self.column
        yield Witness("survivors", np.log(column("survivors", starts) / column("survivors", starts + widths)) / widths)
        yield Witness("chances of surviving", -np.log(column("surviving", starts)) / widths)
        yield Witness("deaths and population", column("deaths", starts) / column("population", starts))
        # Those who die live about half the band.
        now, later = column("expectancy", starts), column("expectancy", starts + widths)
        yield Witness("life expectancies", np.log((later + widths / 2) / (now - widths / 2)) / widths)
        if bands.series.measure != "rate":  # Plain rates show what the same risks per 1,000 or 100,000 are.
            rates = column("rate", starts)
            if np.nanmax(rates, initial=0) < 3 and bands.values.max() > 1:
                yield Witness("death rates", rates)

    def check_expectancy(self, series: Series, first_age: int, yearly: Floats, caveats: Caveats) -> None:
        """Years lived up to the last printed life expectancy, plus that one, must make the first."""
        printed = self.column("expectancy", np.arange(first_age, first_age + len(yearly), dtype=float))
        known = np.flatnonzero(np.isfinite(printed))
        if len(known) < 3:
            return
        first, last = known[0], known[-1]
        risks = yearly[first:last]
        alive = np.cumprod(np.append(1, 1 - risks))
        lived = np.divide(risks, hazard(risks), out=np.ones(len(risks)), where=risks > 0)
        years = alive[:-1] @ lived + alive[-1] * printed[last]
        said = f"a life expectancy at {first_age + first} of {years:.1f} years"
        if abs(years - printed[first]) <= 0.3:
            caveats.note(f"As read, {series.name} gives {said}, which agrees with the file's {printed[first]:.1f}.")
        else:
            say = caveats.warn if abs(years - printed[first]) > 1 else caveats.note
            say(f"As read, {series.name} gives {said}, but the file has {printed[first]:.1f}.")


def disagreement(hazards: Floats, reference: Floats) -> float | None:
    """The typical log ratio over the deadliest third of the ages, where q and m differ most and rounding least."""
    both = np.isfinite(hazards) & np.isfinite(reference) & (hazards > 0) & (reference > 0)
    if both.sum() < 3:
        return None
    ratios = abs(np.log(hazards[both]) - np.log(reference[both]))[np.argsort(reference[both])]
    return float(np.median(ratios[-max(len(ratios) // 3, 3) :]))


def report(series: Series, hazards: Floats, witness: Witness, caveats: Caveats) -> None:
    error = disagreement(hazards, witness.hazards)
    if error is None or witness.name == "life expectancies":  # Those are too rounded to compare row by row.
        return
    if error < _AGREES:
        caveats.note(f"As read, {series.name} agrees with the {witness.name} beside it.")
    elif error > _DISAGREES:
        caveats.warn(f"{series.name} disagrees with the {witness.name} beside it. Check the headers.")
