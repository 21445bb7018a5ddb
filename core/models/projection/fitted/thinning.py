"""Drawing lives under the fitted background without a hazard for every person and cycle.

A resample has its own fit and is simulated once, so such hazards would be nearly all of its cost. Instead, the fitted
curve and the life table each propose the cycle of a death: the one in which their cumulative hazard has risen by a
standard exponential random number, the threshold. The earlier proposal is accepted if its hazard is the larger in that
cycle. Otherwise the person lives through the cycle, and both propose again. That is exactly the distribution of the
larger hazard, and at least about half of the proposals are accepted.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.models.projection.fitted.families import Family
from core.models.projection.fitted.separate import SwitchedCurve, own_curve_years
from core.models.projection.inputs import CYCLES_A_YEAR, ProjectionInputs


class Survivors(NamedTuple):
    """People who are alive when their follow-up ends. Every field has one value a person.

    Each has a curve (a, b) and hazard ratios of their own, so that many resamples can be drawn at once.
    """

    follow_up_years: Floats
    first_cycle: NDArray[np.intp]
    """This is the index of their first projected cycle among the life table's."""
    a: Floats
    b: Floats
    event_ratio: Floats
    treatment_ratio: Floats
    treated_a: Floats | None = None
    """With separate arms, this and `treated_b` are the curve that holds while treatment lasts, in place of a ratio."""
    treated_b: Floats | None = None

    def among(self, people: NDArray[np.intp]) -> "Survivors":
        """Return the survivors at these indices."""
        return Survivors._make(None if values is None else values[people] for values in self)


def cycles_survived(
    inputs: ProjectionInputs, family: Family, people: Survivors, floors: Floats, random: np.random.Generator
) -> NDArray[np.intp]:
    """Draw the number of whole cycles that each person lives, up to all that are projected.

    `floors` are the life table's hazards a cycle, as `background.table_cycles` lays them out.
    """
    cycles_a_year = CYCLES_A_YEAR[inputs.cycle]
    cycles = inputs.years * cycles_a_year
    table_cumulative = np.append(0, floors.cumsum())
    survived = np.empty(len(people.a), np.intp)
    undecided = np.arange(len(people.a))
    start_cycle = np.zeros(len(undecided), np.intp)
    while len(undecided):
        curve = _PersonalCurves(_curve_with_treatment(inputs, family, people), people.event_ratio)
        curve_threshold, table_threshold = random.standard_exponential((2, len(undecided)))

        # The fitted curve proposes.
        death_years = curve.years_at(curve.cumulative_hazard(start_cycle / cycles_a_year) + curve_threshold)
        curve_proposal = np.clip(death_years * cycles_a_year, start_cycle, cycles).astype(np.intp)

        # The life table proposes. For most its proposal is the later one, and one comparison spares them the search.
        table_at_death = table_cumulative[people.first_cycle + start_cycle] + table_threshold
        table_first = np.flatnonzero(
            table_at_death < table_cumulative[people.first_cycle + np.minimum(curve_proposal + 1, cycles)]
        )
        table_index = np.searchsorted(table_cumulative, table_at_death[table_first], side="right") - 1
        proposal = curve_proposal.copy()
        proposal[table_first] = table_index - people.first_cycle[table_first]
        survived[undecided] = proposal

        # The earlier proposal is accepted if its hazard is the larger, or if both proposed the same cycle.
        curve_hazard = curve.hazard_in_cycle(proposal, cycles_a_year)
        is_curve_larger = curve_hazard >= floors.take(people.first_cycle + proposal, mode="clip")
        is_same_cycle = proposal[table_first] == curve_proposal[table_first]
        is_accepted = is_curve_larger.copy()
        is_accepted[table_first] = ~is_curve_larger[table_first] | is_same_cycle

        rejected = np.flatnonzero(~is_accepted & (proposal < cycles))
        people = people.among(rejected)
        undecided = undecided[rejected]
        start_cycle = proposal[rejected] + 1
    return survived


class _ProportionalCurve:
    """Each survivor's fitted cumulative hazard with the treatment's ratio, by the years since their follow-up ended.

    With H the fitted curve, E its value when the treatment's effect ends, and r the treatment's ratio, that is

        H + (r − 1) min(H, E)
    """

    def __init__(self, family: Family, people: Survivors, effect_years: float | None) -> None:
        self._family = family
        self._people = people
        self._at_effect_end = np.inf if effect_years is None else self._baseline(effect_years)

    def cumulative_hazard(self, years: Floats) -> Floats:
        baseline = self._baseline(years)
        return baseline + (self._people.treatment_ratio - 1) * np.minimum(baseline, self._at_effect_end)

    def years_at(self, cumulative: Floats) -> Floats:
        """Invert `cumulative_hazard`. Where that is u, H = u + (1 − r) min(u / r, E)."""
        people = self._people
        ratio = people.treatment_ratio
        baseline = cumulative + (1 - ratio) * np.minimum(cumulative / ratio, self._at_effect_end)
        return self._family.years_at(people.a, people.b, baseline) - people.follow_up_years

    def _baseline(self, years: Floats | float) -> Floats:
        """Return H, before any ratio."""
        people = self._people
        return self._family.cumulative_hazard(people.a, people.b, people.follow_up_years + years)


def _curve_with_treatment(
    inputs: ProjectionInputs, family: Family, people: Survivors
) -> _ProportionalCurve | SwitchedCurve:
    if people.treated_a is None or people.treated_b is None:
        return _ProportionalCurve(family, people, inputs.treatment_years)
    return SwitchedCurve(
        family=family,
        treated=(people.treated_a, people.treated_b),
        control=(people.a, people.b),
        follow_up_years=people.follow_up_years,
        effect_years=own_curve_years(inputs),
    )


class _PersonalCurves(NamedTuple):
    """Each survivor's cumulative hazard with treatment, times the ratio for their events in the trial."""

    with_treatment: _ProportionalCurve | SwitchedCurve
    event_ratio: Floats

    def cumulative_hazard(self, years: Floats) -> Floats:
        return self.event_ratio * self.with_treatment.cumulative_hazard(years)

    def hazard_in_cycle(self, cycle: NDArray[np.intp], cycles_a_year: int) -> Floats:
        return self.cumulative_hazard((cycle + 1) / cycles_a_year) - self.cumulative_hazard(cycle / cycles_a_year)

    def years_at(self, cumulative: Floats) -> Floats:
        """Invert `cumulative_hazard`."""
        return self.with_treatment.years_at(cumulative / self.event_ratio)
