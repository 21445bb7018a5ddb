"""The result in sentences, and the caveats that go with it."""

import math
from collections.abc import Mapping

import numpy as np

from core.base.arrays import Columns
from core.base.words import DAYS_A_YEAR, signed
from core.frame.results import Answer, Caveat, Gravity
from core.frame.table_caveats import table_caveats
from core.models.expectancy.groups import nearest_published_age
from core.models.expectancy.inputs import ExpectancyInputs
from core.models.expectancy.laws import Law
from core.mortality.table import SEXES

_MOST_DRIFT_YEARS = 0.25
_MOST_MISFIT_YEARS = 1


def amount(years: float, low: float = math.nan, high: float = math.nan) -> str:
    """ "1.2 years (0.9 to 1.5)", in months or days if it is small."""
    largest = np.nanmax(np.abs([years, low, high]))
    unit, size, places = (
        ("years", 1, 1) if largest >= 0.75 else ("months", 12, 1) if largest >= 0.1 else ("days", DAYS_A_YEAR, 0)
    )
    value, low_text, high_text = (signed(number * size, places) for number in (years, low, high))
    return f"{value} {unit[:-1] if value == '1' else unit}" + (
        "" if math.isnan(low) else f" ({low_text} to {high_text})"
    )


def is_published_treatment(inputs: ExpectancyInputs) -> bool:
    return inputs.groups is None and inputs.hazard_ratio is None


def answer(inputs: ExpectancyInputs, groups: Columns) -> Answer:
    leader, age = inputs.leader, inputs.reporting_age
    row = {name: values[leader] for name, values in groups.items()}
    one, many = (
        {"female": ("woman", "women"), "male": ("man", "men")}[inputs.sex]
        if age >= 18
        else {"female": ("girl", "girls"), "male": ("boy", "boys")}[inputs.sex]
    )
    if leader == len(inputs.risk_groups):
        who, whose, states = (
            f"{many} of {age} on average",
            "Whole population: life",
            ("if none are treated", "if all are"),
        )
    elif inputs.hazard_ratio is None:
        who, whose, states = (
            f"a {one} of {age} in this risk group",
            f"{row['group']}: life",
            ("untreated", "treated"),
        )
    else:
        who, whose, states = f"a {one} of {age}", "Life", ("untreated", "treated")

    subject, ending = ("statins", "") if is_published_treatment(inputs) else ("this treatment", "s")
    gain, low, high = (float(row[f"gain{end}_years"]) for end in ("", "_low", "_high"))
    if abs(gain) < 1e-9 and not abs(high - low) > 1e-9:
        effect = f"make{ending} no difference to life expectancy"
    elif gain < 1e-9 and high > 0:
        effect = f"change{ending} life expectancy by about {amount(gain, low, high)}"
    elif gain < -1e-9:
        effect = f"take{ending} away about {amount(-gain, -high, -low)}"
    else:
        effect = f"add{ending} about {amount(gain, low, high)}"
    source = (
        "The hazard ratios are observational, from UK primary care, and are"
        if is_published_treatment(inputs)
        else "Each hazard ratio is taken to be for death from any cause, and is"
    )
    return Answer(
        f"If the observed effect is causal, {subject} {effect} for {who}.",
        f"{whose} expectancy is {row['untreated_years']:.1f} more years {states[0]}, "
        f"{row['treated_years']:.1f} {states[1]}.",
        f"{source} assumed to hold for life. Each figure is rounded by itself."
        + " The range is from the treatment's limits alone." * (not math.isnan(low)),
    )


def caveats(inputs: ExpectancyInputs, law: Law, numbers: Mapping[str, Columns]) -> tuple[Caveat, ...]:
    found, age = [], inputs.reporting_age
    pooled, own = numbers["population"]["as_prescribed_years"][0], numbers["population"]["population_years"][0]
    if abs(pooled - own) > _MOST_DRIFT_YEARS:
        text = (
            f"The method fits these groups poorly. Pooled as now prescribed, they live {pooled:.1f} more years from "
            f"{age}, but the population lives {own:.1f}. It keeps people in one group from birth."
        )
        found.append(Caveat(text, gravity=Gravity.GRAVE))
    if inputs.groups:
        text = "These risk groups are your own. They stay the same whatever the sex, age or deprivation."
        found.append(Caveat(text, gravity=Gravity.MINOR))
    total = sum(group["share"] for group in inputs.risk_groups)
    if not (0.95 <= total <= 1.05 or 95 <= total <= 105):
        found.append(Caveat(f"The groups' shares sum to {total:g}, and were scaled to sum to 1."))
    if inputs.table and (rows := inputs.mortality):
        if is_published_treatment(inputs):
            text = (
                f"The risk groups are the paper's for age {nearest_published_age(inputs.age)}, the nearer of its two. "
                f"They are for {SEXES[inputs.sex].lower()} in deprivation quintile {inputs.quintile}."
            )
            found.append(Caveat(text))
        if inputs.law != "table" and inputs.fitted_ages != (inputs.fit_from, inputs.fit_to):
            text = "The law is fitted to ages {} to {}, the single ages that the table has.".format(*inputs.fitted_ages)
            found.append(Caveat(text, gravity=Gravity.MINOR))
        outliving = 0.0
        if inputs.law == "table":
            outliving = float(np.exp(law.cumulative(age) - law.cumulative(max(rows.last_age + 1, age))))
        elif abs(own - (in_table := rows.life_expectancy(age))) > _MOST_MISFIT_YEARS:
            text = (
                f"The fitted law misses the table. At {age} it gives {own:.1f} more years, but the table gives "
                f"{in_table:.1f}. Use the table itself as the baseline."
            )
            found.append(Caveat(text, "law", Gravity.GRAVE))
        found += table_caveats(inputs.table, inputs.sex, outliving)
    return tuple(found)
