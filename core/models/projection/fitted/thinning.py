"""Drawing lives under the fitted background without a hazard for every person and cycle.

A resample has its own fit and lives once, so such hazards would be nearly all of its cost. Instead, the fitted curve
and the life table each propose the cycle of their next death, by inverting their cumulative hazards. The earlier
proposal holds if its hazard is the larger in that cycle. Otherwise the person lives through the cycle, and both
propose again. That is exactly the distribution of the larger hazard, and at least about half of the proposals hold.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.models.projection.fitted.families import Family
from core.models.projection.inputs import CYCLES_A_YEAR, ProjectionInputs


class Survivors(NamedTuple):
    """Each has a curve and ratios of their own, so that many resamples can be drawn at once."""

    followed: Floats
    first: NDArray[np.intp]
    """Where their first cycle is among the life table's."""
    a: Floats
    b: Floats
    event_ratio: Floats
    treatment_ratio: Floats


def cycles_survived(
    inputs: ProjectionInputs, family: Family, people: Survivors, floors: Floats, random: np.random.Generator
) -> NDArray[np.intp]:
    """Whole cycles lived, up to all that are projected. `floors` are the life table's hazards a cycle."""
    per_year = CYCLES_A_YEAR[inputs.cycle]
    cycles, running = inputs.years * per_year, np.append(0, floors.cumsum())
    survived, waiting = np.empty(len(people.a), np.intp), np.arange(len(people.a))
    start = np.zeros(len(waiting), np.intp)
    while len(waiting):
        curve = _Curve(family, people, inputs.treatment_years)
        bearable = random.standard_exponential((2, len(waiting)))
        years = curve.years_at(curve.at(start / per_year) + bearable[0])
        by_curve = np.clip(years * per_year, start, cycles).astype(np.intp)
        # Most do not reach the life table's proposal, and one comparison spares them the search for it.
        limit = running[people.first + start] + bearable[1]
        sooner = np.flatnonzero(limit < running[people.first + np.minimum(by_curve + 1, cycles)])
        cycle = by_curve.copy()
        cycle[sooner] = np.searchsorted(running, limit[sooner], side="right") - 1 - people.first[sooner]
        survived[waiting] = cycle

        is_curve_larger = curve.at((cycle + 1) / per_year) - curve.at(cycle / per_year) >= floors.take(
            people.first + cycle, mode="clip"
        )
        holds = is_curve_larger.copy()
        holds[sooner] = ~is_curve_larger[sooner] | (cycle[sooner] == by_curve[sooner])
        again = np.flatnonzero(~holds & (cycle < cycles))
        people, waiting, start = Survivors._make(values[again] for values in people), waiting[again], cycle[again] + 1
    return survived


class _Curve:
    """Each survivor's fitted cumulative hazard with their ratios, by the years since their follow-up ended."""

    def __init__(self, family: Family, people: Survivors, effect_years: float | None) -> None:
        self._family, self._people = family, people
        self._at_effect_end = np.inf if effect_years is None else self._plain(effect_years)

    def _plain(self, years: Floats | float) -> Floats:
        return self._family.cumulative(self._people.a, self._people.b, self._people.followed + years)

    def at(self, years: Floats) -> Floats:
        plain, people = self._plain(years), self._people
        return people.event_ratio * (plain + (people.treatment_ratio - 1) * np.minimum(plain, self._at_effect_end))

    def years_at(self, cumulative: Floats) -> Floats:
        people = self._people
        own = cumulative / people.event_ratio
        plain = own + (1 - people.treatment_ratio) * np.minimum(own / people.treatment_ratio, self._at_effect_end)
        return self._family.years_at(people.a, people.b, plain) - people.followed
