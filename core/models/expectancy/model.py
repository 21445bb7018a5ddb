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
from core.models.expectancy import numbers, wording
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
    inputs: ExpectancyInputs
    law: Law
    log_scale: float
    answer: Answer
    caveats: tuple[Caveat, ...]
    numbers: Mapping[str, Columns]

    def to_json(self) -> dict[str, Any]:
        law, count = self.law, len(self.inputs.risk_groups)
        population, fit = record(self.numbers["population"], 0), record(self.numbers["fit-expectancy"], 0)
        everyone, own = record(self.numbers["groups"], count), fit["table_years"]
        return {
            "fit": {"intercept": law.intercept, "slope": law.slope} if isinstance(law, Gompertz | Weibull) else None,
            "log_scale": self.log_scale,
            "a0": law.intercept + self.log_scale if isinstance(law, Gompertz | Weibull) else None,
            "fitted_expectancy_years": fit["fitted_years"],
            "table_expectancy_years": own,
            "groups": [self._group(index, count) for index in range(count)],
            "population": {
                **{key: value for key, value in population.items() if key not in ("age", "population_years")},
                **{key: value for key, value in everyone.items() if key.startswith("gain")},
                "all_treated_minus_table_years": None if own is None else everyone["treated_years"] - own,
                "table_minus_none_treated_years": None if own is None else own - everyone["untreated_years"],
            },
        }

    def _group(self, index: int, count: int) -> dict[str, Any]:
        row = record(self.numbers["groups"], index)
        treatment, own = (record(self.numbers["effective-age"], at) for at in (index, count + index))
        return {
            "name": row.pop("group"),
            **row,
            **{key: value for key, value in treatment.items() if key.startswith("effective_age")},
            **{f"group_{key}": value for key, value in own.items() if key.endswith("_years")},
        }


def run(inputs: ExpectancyInputs, progress: Progress = no_progress, map_chunks: Mapper = map) -> ExpectancyResult:
    law, first = baseline(inputs), inputs.reporting_age
    ages = np.arange(first, min(max(_LAST_AGE_DRAWN, first + _FEWEST_YEARS_DRAWN), OLDEST_AGE) + 1)
    ages = ages[np.isfinite(law.cumulative(ages))]
    parts = separate(law, inputs.risk_groups, inputs.age, ages)
    found = {
        "groups": numbers.by_group(inputs, parts),
        "by-age": numbers.by_age(inputs, parts, ages),
        "population": numbers.population(law, parts, ages),
        "fit": numbers.fit(inputs, law),
        "fit-expectancy": numbers.fit_expectancy(inputs, law, ages),
        "quintiles": numbers.quintiles(inputs),
        "effective-age": numbers.effective_age(inputs, law, parts),
        "strata": _published_strata(),
    }
    answer, caveats = wording.answer(inputs, found["groups"]), wording.caveats(inputs, law, found)
    return ExpectancyResult(inputs, law, parts.log_scale, answer, caveats, found)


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
)
