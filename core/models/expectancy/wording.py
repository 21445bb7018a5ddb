"""The result in sentences, and the caveats that go with it."""

import math
from collections.abc import Mapping

import numpy as np

from core.base.arrays import Columns
from core.base.words import DAYS_A_YEAR, signed
from core.frame.results import Answer, Caveat, Gravity
from core.frame.table_caveats import table_caveats
from core.models.expectancy.groups import nearest_published_age
from core.models.expectancy.inputs import FIFTHS, LEAST_DEPRIVED, ExpectancyInputs
from core.models.expectancy.laws import Law
from core.mortality.table import SEXES, Mortality

MOST_MISFIT_YEARS = 1
"""How far a fitted law's life expectancy may be from its table's, and still give the headline."""
_NOTABLE_MISFIT_YEARS = 0.5
_MOST_DRIFT_YEARS = 0.25
_NEGLIGIBLE_YEARS = 1e-9

_ADULT_AGE = 18
_ADULTS = {"female": ("woman", "women"), "male": ("man", "men")}
_CHILDREN = {"female": ("girl", "girls"), "male": ("boy", "boys")}


def amount(years: float, low: float = math.nan, high: float = math.nan) -> str:
    """A length of time with any limits, such as "1.2 years (0.9 to 1.5)". A small one is in months or days."""
    unit, units_a_year, places = _unit_for(np.nanmax(np.abs([years, low, high])))
    value_text = signed(years * units_a_year, places)
    text = f"1 {unit}" if value_text == "1" else f"{value_text} {unit}s"
    if math.isnan(low):
        return text
    return f"{text} ({signed(low * units_a_year, places)} to {signed(high * units_a_year, places)})"


def _unit_for(years: float) -> tuple[str, int, int]:
    """The unit that suits a length of time, the number of them in a year, and the decimal places to show."""
    if years >= 0.75:
        return "year", 1, 1
    if years >= 0.1:
        return "month", 12, 1
    return "day", DAYS_A_YEAR, 0


def is_published_treatment(inputs: ExpectancyInputs) -> bool:
    """True if the hazard ratios are the paper's own, which are for statins."""
    return inputs.groups is None and inputs.hazard_ratio is None


def answer(inputs: ExpectancyInputs, groups: Columns) -> Answer:
    """The sentences for the group that leads, from the numbers by group."""
    leader = inputs.leader
    row = {name: values[leader] for name, values in groups.items()}
    gain = float(row["gain_years"])
    low = float(row["gain_low_years"])
    high = float(row["gain_high_years"])
    expectancies = _expectancies(inputs, row["group"], row["untreated_years"], row["treated_years"])
    return Answer(
        _headline(inputs, gain, low, high),
        " ".join([expectancies, *_premises(inputs)]),
        _assumptions(inputs, has_limits=not math.isnan(low)),
    )


def _headline(inputs: ExpectancyInputs, gain: float, low: float, high: float) -> str:
    """Limits that include no effect come before the estimate."""
    has_range = high - low > _NEGLIGIBLE_YEARS
    if has_range and low < _NEGLIGIBLE_YEARS and high > -_NEGLIGIBLE_YEARS:
        return (
            f"The limits include no effect: for {_who(inputs)}, this treatment changes life expectancy by about "
            f"{amount(gain, low, high)}."
        )
    return f"If the observed effect is causal, {_effect(inputs, gain, low, high)} for {_who(inputs)}."


def _premises(inputs: ExpectancyInputs) -> list[str]:
    """What moves the answer although the user may not have given it."""
    sentences = []
    if inputs.table is None:
        sentences.append(f"For the {FIFTHS[inputs.quintile]} fifth.")
    if not is_published_treatment(inputs):
        sentences.append("Assumes a causal, lifelong effect on all deaths.")
    return sentences


def _population_leads(inputs: ExpectancyInputs) -> bool:
    return inputs.leader == len(inputs.risk_groups)


def _who(inputs: ExpectancyInputs) -> str:
    age = inputs.reporting_age
    nouns = _ADULTS if age >= _ADULT_AGE else _CHILDREN
    person, people = nouns[inputs.sex]
    if _population_leads(inputs):
        return f"{people} of {age} on average"
    if inputs.hazard_ratio is None:
        return f"a {person} of {age} in this risk group"
    return f"a {person} of {age}"


def _effect(inputs: ExpectancyInputs, gain: float, low: float, high: float) -> str:
    """What the treatment does, as a clause: "statins add about 1.2 years". The limits may be NaN."""

    def treatment_does(verb: str) -> str:
        return f"statins {verb}" if is_published_treatment(inputs) else f"this treatment {verb}s"

    if abs(gain) < _NEGLIGIBLE_YEARS:
        return f"{treatment_does('make')} no difference to life expectancy"
    if gain < -_NEGLIGIBLE_YEARS:
        return f"{treatment_does('take')} away about {amount(-gain, -high, -low)}"
    return f"{treatment_does('add')} about {amount(gain, low, high)}"


def _expectancies(inputs: ExpectancyInputs, group: str, untreated_years: float, treated_years: float) -> str:
    if _population_leads(inputs):
        return (
            f"Whole population: life expectancy is {untreated_years:.1f} more years if none are treated, "
            f"{treated_years:.1f} if all are."
        )
    if inputs.hazard_ratio is None:
        return f"{group}: life expectancy is {untreated_years:.1f} more years untreated, {treated_years:.1f} treated."
    return f"Life expectancy is {untreated_years:.1f} more years untreated, {treated_years:.1f} treated."


def _assumptions(inputs: ExpectancyInputs, *, has_limits: bool) -> str:
    if is_published_treatment(inputs):
        sentences = ["The hazard ratios are observational, from UK primary care, and are assumed to hold for life."]
    else:
        sentences = ["Each hazard ratio is taken to be for death from any cause, and is assumed to hold for life."]
    sentences.append("Each figure is rounded by itself.")
    if has_limits:
        sentences.append("The range is from the treatment's limits alone.")
    return " ".join(sentences)


def caveats(inputs: ExpectancyInputs, law: Law, numbers: Mapping[str, Columns]) -> tuple[Caveat, ...]:
    """The caveats about the risk groups, and then those about the mortality table, if there is one."""
    pooled_years = numbers["population"]["as_prescribed_years"][0]
    population_years = numbers["population"]["population_years"][0]
    found = _about_groups(inputs, pooled_years, population_years)
    rows = inputs.mortality
    if inputs.table and rows:
        if inputs.law == "table":
            outliving = _share_outliving(law, rows, inputs.reporting_age)
        else:
            outliving = 0.0
            found += _about_fit(inputs, rows, population_years)
        found += table_caveats(inputs.table, inputs.sex, outliving)
    return tuple(found)


def _about_groups(inputs: ExpectancyInputs, pooled_years: float, population_years: float) -> list[Caveat]:
    found = []
    if abs(pooled_years - population_years) > _MOST_DRIFT_YEARS:
        text = (
            f"The method fits these groups poorly. Pooled as now prescribed, they live {pooled_years:.1f} more years "
            f"from {inputs.reporting_age}, but the population lives {population_years:.1f}. It keeps people in one "
            "group from birth."
        )
        found.append(Caveat(text, gravity=Gravity.GRAVE))
    if inputs.groups:
        text = "These risk groups are your own. They stay the same whatever the sex, age or deprivation."
        found.append(Caveat(text, gravity=Gravity.MINOR))
    total = sum(group["share"] for group in inputs.risk_groups)
    # Shares may be given as fractions or in per cent.
    if not (0.95 <= total <= 1.05 or 95 <= total <= 105):
        found.append(Caveat(f"The groups' shares sum to {total:g}, and were scaled to sum to 1."))
    if inputs.table and is_published_treatment(inputs):
        found += _about_borrowed_groups(inputs)
    return found


def _about_borrowed_groups(inputs: ExpectancyInputs) -> list[Caveat]:
    """The caveats for the paper's risk groups when they are used with another table than its own."""
    groups_text = (
        f"The risk groups are the paper's for age {nearest_published_age(inputs.age)}, the nearer of its two. "
        f"They are for UK {SEXES[inputs.sex].lower()} in deprivation quintile {inputs.quintile}, "
        f"the {FIFTHS[inputs.quintile]} fifth."
    )
    deprivation_text = (
        "Deprivation does not change the table. It only picks the paper's risk groups, so these life expectancies "
        "cannot be compared between quintiles."
    )
    gravity = Gravity.MINOR if inputs.quintile == LEAST_DEPRIVED else Gravity.GRAVE
    return [Caveat(groups_text), Caveat(deprivation_text, gravity=gravity)]


def _about_fit(inputs: ExpectancyInputs, rows: Mortality, fitted_years: float) -> list[Caveat]:
    found = []
    first, last = inputs.fitted_ages
    if first != inputs.fit_from or last != inputs.fit_to:
        text = f"The law is fitted to ages {first} to {last}, the single ages that the table has."
        found.append(Caveat(text, gravity=Gravity.MINOR))
    age = inputs.reporting_age
    table_years = rows.life_expectancy(age)
    misfit_years = abs(fitted_years - table_years)
    if misfit_years > _NOTABLE_MISFIT_YEARS:
        text = (
            f"The fitted law misses the table. At {age} it gives {fitted_years:.1f} more years, but the table gives "
            f"{table_years:.1f}. Use the table itself as the baseline."
        )
        gravity = Gravity.GRAVE if misfit_years > MOST_MISFIT_YEARS else Gravity.USUAL
        found.append(Caveat(text, "law", gravity))
    return found


def _share_outliving(law: Law, rows: Mortality, age: int) -> float:
    """The share of those alive at this age who live past the end of the table."""
    end_age = max(rows.last_age + 1, age)
    return float(np.exp(law.cumulative(age) - law.cumulative(end_age)))
