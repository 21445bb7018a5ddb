"""Running the life-expectancy model."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from core.base.arrays import Columns
from core.base.work import Mapper, Progress, no_progress
from core.frame.model import Model
from core.frame.results import Answer, Caveat, HasNumbers, record
from core.models.expectancy import misfits, numbers, wording
from core.models.expectancy.baseline import baseline
from core.models.expectancy.inputs import ExpectancyInputs
from core.models.expectancy.laws import Gompertz, Law, Weibull
from core.models.expectancy.separation import separate
from core.mortality.table import OLDEST_AGE

_LAST_AGE_DRAWN = 95
_FEWEST_YEARS_DRAWN = 10

_published_strata = cache(numbers.all_strata)


@dataclass(frozen=True, repr=False)
class ExpectancyResult(HasNumbers):
    """Life expectancy with and without treatment, in each risk group and in the whole population."""

    inputs: ExpectancyInputs
    law: Law
    log_scale: float
    """The log of the hazard in an untreated group whose ratio is 1, over the population's hazard."""
    answer: Answer
    caveats: tuple[Caveat, ...]
    numbers: Mapping[str, Columns]

    def to_json(self) -> dict[str, Any]:
        """The headline numbers at the reporting age, as the command line prints them."""
        fit = None
        scaled_intercept = None
        if isinstance(self.law, Gompertz | Weibull):
            fit = {"intercept": self.law.intercept, "slope": self.law.slope}
            scaled_intercept = self.law.intercept + self.log_scale
        expectancies = record(self.numbers["fit-expectancy"], 0)
        return {
            "fit": fit,
            "log_scale": self.log_scale,
            "a0": scaled_intercept,
            "fitted_expectancy_years": expectancies["fitted_years"],
            "table_expectancy_years": expectancies["table_years"],
            "groups": [self._group_json(index) for index in range(self._group_count)],
            "population": self._population_json(expectancies["table_years"]),
        }

    @property
    def _group_count(self) -> int:
        return len(self.inputs.risk_groups)

    def _group_json(self, index: int) -> dict[str, Any]:
        row = record(self.numbers["groups"], index)
        name = row.pop("group")
        found = {"name": name, **row}
        treatment_effect = record(self.numbers["effective-age"], index)
        found |= {key: value for key, value in treatment_effect.items() if key.startswith("effective_age")}
        group_effect = record(self.numbers["effective-age"], self._group_count + index)
        found |= {f"group_{key}": value for key, value in group_effect.items() if key.endswith("_years")}
        return found

    def _population_json(self, table_years: float | None) -> dict[str, Any]:
        found = record(self.numbers["population"], 0)
        del found["age"]
        del found["population_years"]
        # The whole population's row follows those of the groups.
        everyone = record(self.numbers["groups"], self._group_count)
        found |= {key: value for key, value in everyone.items() if key.startswith("gain")}
        if table_years is None:
            found["all_treated_minus_table_years"] = None
            found["table_minus_none_treated_years"] = None
        else:
            found["all_treated_minus_table_years"] = everyone["treated_years"] - table_years
            found["table_minus_none_treated_years"] = table_years - everyone["untreated_years"]
        return found


def _ages_drawn(law: Law, first_age: int) -> np.ndarray:
    """The ages for the charts, from the reporting age on, for as long as anyone is alive."""
    last_age = max(_LAST_AGE_DRAWN, first_age + _FEWEST_YEARS_DRAWN)
    ages = np.arange(first_age, min(last_age, OLDEST_AGE) + 1)
    return ages[np.isfinite(law.cumulative(ages))]


def run(inputs: ExpectancyInputs, progress: Progress = no_progress, map_chunks: Mapper = map) -> ExpectancyResult:
    """Separate the population's mortality into its risk groups, and find each one's life expectancy."""
    law = baseline(inputs)
    ages = _ages_drawn(law, inputs.reporting_age)
    separation = separate(law, inputs.risk_groups, inputs.age, ages)
    found = {
        "groups": numbers.by_group(inputs, separation),
        "by-age": numbers.by_age(inputs, separation, ages),
        "population": numbers.population(law, separation, ages),
        "fit": numbers.fit(inputs, law),
        "fit-expectancy": numbers.fit_expectancy(inputs, law, ages),
        "quintiles": numbers.quintiles(inputs),
        "effective-age": numbers.effective_age(inputs, law, separation),
        "strata": _published_strata(),
    }
    answer = wording.answer(inputs, found["groups"])
    return ExpectancyResult(
        inputs=inputs,
        law=law,
        log_scale=separation.log_scale,
        answer=misfits.unless_misfit(answer, inputs, found),
        caveats=wording.caveats(inputs, law, found),
        numbers=found,
    )


MODEL = Model(
    name="expectancy",
    source='Kulinskaya et al., "Calculation of changes in life expectancy based on proportional hazards model of an '
    'intervention", Insurance: Mathematics and Economics 2020;93:27-35',
    method="The population's mortality is a published line, a law fitted to a table, or the table itself. It is "
    "separated into risk groups, each treated and untreated, whose hazards keep their ratios and whose "
    "survival together is the population's. Life expectancy is the area under each one's survival curve, and "
    "its limits come from those of the treatment's hazard ratio.",
    inputs=ExpectancyInputs,
    run=run,
    is_slow=lambda inputs: False,
    main_numbers=("groups", "by-age"),
)
