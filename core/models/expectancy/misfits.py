"""The headlines that take the place of a number when the model does not fit the inputs."""

from collections.abc import Mapping
from dataclasses import replace

from core.base.arrays import Columns
from core.frame.results import Answer
from core.models.expectancy.groups import nearest_published_age
from core.models.expectancy.inputs import ExpectancyInputs
from core.models.expectancy.wording import MOST_MISFIT_YEARS, is_published_treatment

_FURTHEST_FROM_PUBLISHED_YEARS = 10
_MOST_DRIFT_YEARS = 1
# No population's mean age at death comes near this, though that of people who are already very old does.
_OLDEST_MEAN_AGE_AT_DEATH = 100
_LARGE_GAIN_YEARS = 5


def unless_misfit(answer: Answer, inputs: ExpectancyInputs, numbers: Mapping[str, Columns]) -> Answer:
    """The answer, or one whose headline says why its number cannot be relied on."""
    misfit = _misfit(inputs, numbers)
    if misfit is None:
        return answer
    lead, remedy = misfit
    return replace(answer, lead=lead, detail=f"The figures show only the arithmetic. {answer.detail}", remedy=remedy)


def _misfit(inputs: ExpectancyInputs, numbers: Mapping[str, Columns]) -> tuple[str, str | None] | None:
    """The headline and the remedy for the first thing that does not fit, or None if everything does."""
    age = inputs.reporting_age
    years_from_published = abs(inputs.age - nearest_published_age(inputs.age))
    if is_published_treatment(inputs) and years_from_published > _FURTHEST_FROM_PUBLISHED_YEARS:
        lead = f"The paper's statin ratios are for ages 70 and 75, and cannot answer for someone of {inputs.age}."
        return lead, "hazard_ratio"

    fitted_years = numbers["fit-expectancy"]["fitted_years"][0]
    table_years = numbers["fit-expectancy"]["table_years"][0]
    if abs(fitted_years - table_years) > MOST_MISFIT_YEARS:
        lead = f"The fitted law misses the table: at {age} it gives {fitted_years:.1f} years, not {table_years:.1f}."
        return lead, "law"

    pooled_years = numbers["population"]["as_prescribed_years"][0]
    if abs(pooled_years - fitted_years) > _MOST_DRIFT_YEARS:
        lead = (
            f"The method cannot separate these groups: together they live {pooled_years:.1f} more years, "
            f"but the population lives {fitted_years:.1f}."
        )
        return lead, None

    age_at_death = age + numbers["groups"]["treated_years"][inputs.leader]
    gain_years = numbers["groups"]["gain_years"][inputs.leader]
    if age_at_death > _OLDEST_MEAN_AGE_AT_DEATH and gain_years > _LARGE_GAIN_YEARS:
        lead = f"So low a ratio is not credible for life: the treated would live to {age_at_death:.0f} on average."
        return lead, None
    return None
