"""Multiplying a table's hazards: by one factor, or by a yearly improvement. No probability can pass 1 this way."""

from collections.abc import Collection, Mapping

from core.mortality import edits
from core.mortality.edits import Place
from core.mortality.table import Mortality, hazard, probability


def with_scaled_hazards(rows: Mortality, places: Collection[Place], factor: float) -> Mortality:
    """Return the rows with the hazard in each of these cells multiplied by `factor`: q becomes 1 − (1 − q)^factor."""
    return _multiplied(rows, dict.fromkeys(places, factor))


def improved(
    rows: Mortality, places: Collection[Place], yearly_fall: float, years: int, cohort_age: int | None = None
) -> Mortality:
    """Return the rows as they will be so many `years` later, if these cells' hazards fall by this share each year.

    Each hazard is multiplied by (1 − yearly_fall)^years. With `cohort_age`, the rows follow those who are that age
    then. They reach the age x another x − cohort_age years later, by which time its hazard has fallen further.
    """
    factors = {}
    for age, cause in places:
        years_to_reach = 0 if cohort_age is None else max(age - cohort_age, 0)
        factors[age, cause] = (1 - yearly_fall) ** (years + years_to_reach)
    return _multiplied(rows, factors)


def _multiplied(rows: Mortality, factors: Mapping[Place, float]) -> Mortality:
    """Return the rows with each cell's hazard multiplied by its own factor. Blank cells stay blank."""
    values = {}
    for place, factor in factors.items():
        risk = edits.value_at(rows, place)
        if risk is None or factor == 1:  # Going to a hazard and back could move the final digits.
            continue
        # Certain death has an infinite hazard, which zero would turn into NaN.
        values[place] = float(probability(hazard(risk) * factor)) if factor else 0.0
    return edits.with_values(rows, values)
