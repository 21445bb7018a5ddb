"""The charts of the Life expectancy tab."""

import numpy as np

from core.base.arrays import Floats
from core.models.expectancy.model import ExpectancyResult
from core.models.expectancy.wording import amount
from gui.figures.figure import Chart, Figure, Key, Mark
from gui.figures.scales import around
from gui.figures.shapes import SERIES_COLOURS, legend_only
from gui.tabs.expectancy import comparisons
from gui.tabs.expectancy.columns import has_limits, limited

_MOST_GROUPS_DRAWN = 4
# The chart of hazards shows this many years of the table on either side of the ages that matter.
_YEARS_SHOWN_BEFORE = 20
_YEARS_SHOWN_AFTER = 15


def figures(result: ExpectancyResult) -> list[Figure]:
    """Every chart, with its title, its card and its note."""
    age = result.inputs.reporting_age
    return [
        Figure(
            "groups",
            f"Life expectancy at {age}, without and with treatment",
            comparisons.groups(result),
            "By risk group",
        ),
        Figure("by-age", "Life expectancy by age: each group", _by_age(result), "By age", _by_age_note(result)),
        Figure(
            "population",
            "Life expectancy by age: whole population",
            _population(result),
            "By age",
            _population_note(result),
        ),
        Figure("fit", "Hazard of death by age", _fit(result), "Fit to the death rates", _fit_note(result)),
        Figure(
            "fit-expectancy", "Life expectancy: baseline and table", _fit_expectancy(result), "Fit to the death rates"
        ),
        Figure(
            "quintiles", "Gain by deprivation", comparisons.quintiles(result), "By deprivation", _quintiles_note(result)
        ),
        Figure(
            "effective-age",
            "Effective age",
            comparisons.effective_age(result),
            "Effective age",
            _effective_age_note(result),
        ),
    ]


def _drawn_groups(result: ExpectancyResult) -> list[int]:
    """The indices of the first few groups. If the leading group is not among them, it takes the last place."""
    count = len(result.inputs.risk_groups)
    drawn = list(range(min(count, _MOST_GROUPS_DRAWN)))
    leader = result.inputs.leader
    if leader < count and leader not in drawn:
        drawn[-1] = leader
    return drawn


def _age_chart(ages: np.ndarray, marks: list[Mark]) -> Chart:
    years_drawn = [mark.y for mark in marks]
    return Chart(around("Age (years)", ages), around(comparisons.YEARS_LEFT, 0, *years_drawn), marks)


def _population_line(result: ExpectancyResult) -> Mark:
    columns = result.numbers["population"]
    return Mark(Key("The population's own", "ink", "line"), columns["age"], columns["population_years"])


def _with_band(key: Key, ages: np.ndarray, value: Floats, low: Floats, high: Floats) -> list[Mark]:
    band = Mark(Key("", key.colour, "band"), ages, np.column_stack([low, high]))
    return [band, Mark(key, ages, value)]


def _by_age(result: ExpectancyResult) -> Chart:
    columns = result.numbers["by-age"]
    ages = result.numbers["population"]["age"]
    marks = []
    for index, colour in zip(_drawn_groups(result), SERIES_COLOURS, strict=False):
        name = result.inputs.risk_groups[index]["group"]
        rows = slice(index * len(ages), (index + 1) * len(ages))
        marks += _with_band(Key("", colour, "dashed"), ages, *limited(columns, "treated", rows))
        marks.append(Mark(Key(name, colour, "line"), ages, columns["untreated_years"][rows]))
    marks.append(_population_line(result))
    marks.append(legend_only(Key("With treatment", "grey", "dashed")))
    return _age_chart(ages, marks)


def _by_age_note(result: ExpectancyResult) -> str:
    if has_limits(limited(result.numbers["groups"], "treated")):
        note = "Dashed lines are with treatment, and shading shows their limits."
    else:
        note = "Dashed lines are with treatment."
    count = len(result.inputs.risk_groups)
    if count > _MOST_GROUPS_DRAWN:
        note += f" {_MOST_GROUPS_DRAWN} of the {count} groups are drawn; the CSV has them all."
    return note


def _population(result: ExpectancyResult) -> Chart:
    columns = result.numbers["population"]
    ages = columns["age"]
    marks = [
        *_with_band(Key("Everybody treated", "blue", "dashed"), ages, *limited(columns, "all_treated")),
        Mark(Key("Pooled, as now prescribed", "green", "line"), ages, columns["as_prescribed_years"]),
        Mark(Key("Nobody treated", "orange", "dotted"), ages, columns["none_treated_years"]),
        _population_line(result),
    ]
    return _age_chart(ages, marks)


def _population_note(result: ExpectancyResult) -> str:
    columns = result.numbers["population"]
    gaps_years = abs(columns["as_prescribed_years"] - columns["population_years"])
    widest = int(gaps_years.argmax())
    if gaps_years[widest] < 0.005:
        return "Here the pooled line lies on the population's own."
    return (
        "The pooled line drifts above the population's own at later ages, because the method never moves anyone to a "
        f"higher risk group. Here they differ by at most {gaps_years[widest]:.2f} years, at {columns['age'][widest]}."
    )


def _shown_ages(result: ExpectancyResult) -> np.ndarray:
    """Whether each age is near the fitted ages or the person's. If none is, all are shown."""
    inputs = result.inputs
    ages = result.numbers["fit"]["age"]
    youngest = min(inputs.fit_from, inputs.age) - _YEARS_SHOWN_BEFORE
    oldest = max(inputs.fit_to, inputs.age) + _YEARS_SHOWN_AFTER
    is_near = (ages >= youngest) & (ages <= oldest)
    return is_near if is_near.any() else np.ones(len(ages), bool)


def _fit(result: ExpectancyResult) -> Chart:
    columns = result.numbers["fit"]
    ages = columns["x"]
    observed = columns["observed_hazard"]
    is_shown = _shown_ages(result)
    in_fit = columns["in_fit"] == 1
    is_other = is_shown & ~in_fit
    others_name = "Table, other ages" if in_fit.any() else "Table"
    line_name = f"{result.inputs.law.title()} line"
    marks = [
        Mark(Key("Table, ages fitted", "blue", "dots"), ages[in_fit], observed[in_fit]),
        Mark(Key(others_name, "grey", "rings"), ages[is_other], observed[is_other]),
        Mark(Key(line_name, "orange", "line"), ages[is_shown], columns["fitted_hazard"][is_shown]),
    ]
    # A series with nothing to show on a log axis stays out of the legend too.
    marks = [mark for mark in marks if (mark.y > 0).any()]
    label = "Probability of death a year" if result.inputs.fit_on == "qx" else "Hazard (deaths a person-year)"
    hazards_drawn = [mark.y for mark in marks]
    return Chart(around("Age (years)", ages[is_shown]), around(label, *hazards_drawn, log=True), marks)


def _fit_note(result: ExpectancyResult) -> str:
    columns = result.numbers["fit-expectancy"]
    age = columns["age"][0]
    fitted_years = columns["fitted_years"][0]
    table_years = columns["table_years"][0]
    if result.inputs.law == "table":
        return f"Nothing is fitted: the table itself gives {fitted_years:.2f} more years at {age}."
    if np.isnan(table_years):
        return f"At {age} the line gives {fitted_years:.2f} more years. The table ends before that age."
    if result.inputs.table:
        return f"At {age} the line gives {fitted_years:.2f} more years, and the table {table_years:.2f}."
    return (
        f"At {age} the line gives {fitted_years:.2f} more years, and the table {table_years:.1f}. "
        "The paper prints its lines but not its tables, so there are no points."
    )


def _fit_expectancy(result: ExpectancyResult) -> Chart:
    columns = result.numbers["fit-expectancy"]
    marks = [
        Mark(Key("Baseline", "orange", "line"), columns["age"], columns["fitted_years"]),
        Mark(Key("Table", "blue", "dots"), columns["age"], columns["table_years"]),
    ]
    return _age_chart(columns["age"], marks)


def _quintiles_note(result: ExpectancyResult) -> str:
    inputs = result.inputs
    if inputs.table:
        return ""
    people = "Men" if inputs.sex == "male" else "Women"
    group = result.numbers["groups"]["group"][inputs.leader]
    note = f"{people} of {inputs.reporting_age}: {group}."
    if inputs.groups:
        note += " Your risk groups are used in all five; only the baseline differs."
    return note


def _effective_age_note(result: ExpectancyResult) -> str:
    columns = result.numbers["effective-age"]
    inputs = result.inputs
    if inputs.law == "table":
        return "Only the change in life expectancy is shown. For effective age, choose a fitted law as the Baseline."
    # The whole population has no one hazard ratio, so the note is then about the first group.
    index = inputs.leader if inputs.leader < len(inputs.risk_groups) else 0
    age_change = columns["effective_age_change_years"][index]
    gain = amount(columns["expectancy_change_years"][index])
    if inputs.reporting_age + age_change < 0:
        return f"No age has so low a risk, so effective age means little here. Life expectancy changes by {gain}."
    subject = "Treatment" if inputs.hazard_ratio else f"In {columns['group'][index]}, treatment"
    direction = "older" if age_change > 0 else "younger"
    return (
        f"{subject} gives the risk of someone {amount(abs(age_change))} {direction}. "
        f"That describes risk, not time gained; life expectancy changes by {gain}."
    )
