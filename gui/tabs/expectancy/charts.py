"""The charts of the Life expectancy tab."""

import numpy as np

from core.base.arrays import Floats
from core.base.words import signed
from core.models.expectancy.model import ExpectancyResult
from core.models.expectancy.wording import amount
from gui.figures.figure import Chart, Figure, Key, Mark, Style
from gui.figures.scales import around
from gui.figures.shapes import SERIES_COLOURS, estimates, named_axis, upright, waiting
from gui.tabs.expectancy.columns import effective_rows, effects, has_limits, limited, years_texts

_YEARS_LEFT = "Life expectancy (further years)"
_MOST_GROUPS_DRAWN = 4


def figures(result: ExpectancyResult) -> list[Figure]:
    age = result.inputs.reporting_age
    is_fitted = result.inputs.law != "table"
    return [
        Figure("groups", f"Life expectancy at {age}, without and with treatment", _groups(result), "By group"),
        Figure("by-age", "Life expectancy by age: each group", _by_age(result), "By age", _left_out(result)),
        Figure("population", "Life expectancy by age: whole population", _population(result), "By age", _drift(result)),
        Figure("fit", "Hazard of death by age", _fit(result), "Baseline", _fit_note(result, is_fitted)),
        Figure("fit-expectancy", "Life expectancy: baseline and table", _fit_expectancy(result), "Baseline"),
        Figure("quintiles", "Gain by deprivation", _quintiles(result), "Deprivation", _whose_gain(result)),
        Figure("effective-age", "Effective age", _effective_age(result), "Effective age", _effective_note(result)),
    ]


def _group_rows(result: ExpectancyResult) -> slice:
    """A lone group is the whole population, which need not be shown twice."""
    return np.s_[:1] if len(result.inputs.risk_groups) == 1 else np.s_[:]


def _groups(result: ExpectancyResult) -> Chart:
    columns, rows = result.numbers["groups"], _group_rows(result)
    untreated, treated = limited(columns, "untreated", rows), limited(columns, "treated", rows)
    gains = [
        f"{years:.1f}, a gain of {amount(gain)}" if gain >= 0 else f"{years:.1f}, a loss of {amount(-gain)}"
        for years, gain in zip(treated[0], columns["gain_years"], strict=False)
    ]
    return Chart(
        around(_YEARS_LEFT, untreated, treated, room=0.3),
        named_axis("Risk group", columns["group"][rows].tolist()),
        [
            *estimates(
                Key("Without treatment", "orange", "rings"), *untreated, [f"{y:.1f}" for y in untreated[0]], 0.17
            ),
            *estimates(
                Key("With treatment" + ", and limits" * has_limits(treated), "blue", "dots"), *treated, gains, -0.17
            ),
        ],
    )


def _drawn_groups(result: ExpectancyResult) -> list[int]:
    count = len(result.inputs.risk_groups)
    return sorted(sorted(range(count), key=lambda index: index != result.inputs.leader)[:_MOST_GROUPS_DRAWN])


def _left_out(result: ExpectancyResult) -> str:
    count = len(result.inputs.risk_groups)
    some = f" {_MOST_GROUPS_DRAWN} of the {count} groups are drawn; the CSV has them all." * (
        count > _MOST_GROUPS_DRAWN
    )
    shading = ", and shading shows their limits" * has_limits(limited(result.numbers["groups"], "treated"))
    return f"Dashed lines are with treatment{shading}.{some}"


def _age_chart(ages: np.ndarray, marks: list[Mark]) -> Chart:
    return Chart(around("Age (years)", ages), around(_YEARS_LEFT, 0, *(mark.y for mark in marks)), marks)


def _population_line(result: ExpectancyResult) -> Mark:
    columns = result.numbers["population"]
    return Mark(Key("The population's own", "ink", "line"), columns["age"], columns["population_years"])


def _with_band(key: Key, ages: np.ndarray, value: Floats, low: Floats, high: Floats) -> list[Mark]:
    return [Mark(Key("", key.colour, "band"), ages, np.column_stack([low, high])), Mark(key, ages, value)]


def _by_age(result: ExpectancyResult) -> Chart:
    columns, ages, marks = result.numbers["by-age"], result.numbers["population"]["age"], []
    for index, colour in zip(_drawn_groups(result), SERIES_COLOURS, strict=False):
        name = result.inputs.risk_groups[index]["group"]
        rows = np.s_[index * len(ages) : (index + 1) * len(ages)]
        marks += _with_band(Key("", colour, "dashed"), ages, *limited(columns, "treated", rows))
        marks.append(Mark(Key(name, colour, "line"), ages, columns["untreated_years"][rows]))
    return _age_chart(ages, [*marks, _population_line(result)])


def _population(result: ExpectancyResult) -> Chart:
    columns = result.numbers["population"]
    marks = [
        *_with_band(Key("Everybody treated", "blue", "dashed"), columns["age"], *limited(columns, "all_treated")),
        Mark(Key("Pooled, as now prescribed", "green", "line"), columns["age"], columns["as_prescribed_years"]),
        Mark(Key("Nobody treated", "orange", "dashed"), columns["age"], columns["none_treated_years"]),
    ]
    return _age_chart(columns["age"], [*marks, _population_line(result)])


def _drift(result: ExpectancyResult) -> str:
    columns = result.numbers["population"]
    gaps = columns["as_prescribed_years"] - columns["population_years"]
    widest = int(abs(gaps).argmax())
    if abs(gaps[widest]) < 0.005:
        return "Here the pooled line lies on the population's own."
    return (
        "The pooled line drifts above the population's own at later ages, because the method never moves anyone to a "
        f"higher risk group. Here they differ by at most {abs(gaps[widest]):.2f} years, at {columns['age'][widest]}."
    )


def _fit(result: ExpectancyResult) -> Chart:
    columns, inputs = result.numbers["fit"], result.inputs
    near = (columns["age"] >= min(inputs.fit_from, inputs.age) - 20) & (
        columns["age"] <= max(inputs.fit_to, inputs.age) + 15
    )
    near = near if near.any() else ~near
    in_fit = columns["in_fit"] == 1
    series: list[tuple[str, str, Style, str, np.ndarray]] = [
        ("Table, ages fitted", "blue", "dots", "observed_hazard", in_fit),
        ("Table, other ages" if in_fit.any() else "Table", "grey", "rings", "observed_hazard", near & ~in_fit),
        (f"{inputs.law.title()} line", "orange", "line", "fitted_hazard", near),
    ]
    marks = [
        Mark(Key(label, colour, style), columns["x"][rows], columns[name][rows])
        for label, colour, style, name, rows in series
        if (columns[name][rows] > 0).any()
    ]
    label = "Probability of death a year" if inputs.fit_on == "qx" else "Hazard (deaths a person-year)"
    return Chart(around("Age (years)", columns["x"][near]), around(label, *(mark.y for mark in marks), log=True), marks)


def _fit_note(result: ExpectancyResult, is_fitted: bool) -> str:
    columns = result.numbers["fit-expectancy"]
    age, fitted, own = columns["age"][0], columns["fitted_years"][0], columns["table_years"][0]
    if not is_fitted:
        return f"Nothing is fitted: the table itself gives {fitted:.2f} more years at {age}."
    if np.isnan(own):
        return f"At {age} the line gives {fitted:.2f} more years. The table ends before that age."
    said = f"At {age} the line gives {fitted:.2f} more years, and the table {own:.{2 if result.inputs.table else 1}f}."
    return (
        said
        if result.inputs.table
        else f"{said} The paper prints its lines but not its tables, so there are no points."
    )


def _fit_expectancy(result: ExpectancyResult) -> Chart:
    columns = result.numbers["fit-expectancy"]
    marks = [
        Mark(Key("Baseline", "orange", "line"), columns["age"], columns["fitted_years"]),
        Mark(Key("Table", "blue", "dots"), columns["age"], columns["table_years"]),
    ]
    return _age_chart(columns["age"], marks)


def _whose_gain(result: ExpectancyResult) -> str:
    inputs = result.inputs
    who = f"{'Men' if inputs.sex == 'male' else 'Women'} of {inputs.reporting_age}"
    same = " Your risk groups are used in all five; only the baseline differs." * bool(inputs.groups)
    return "" if inputs.table else f"{who}: {result.numbers['groups']['group'][inputs.leader]}.{same}"


def _quintiles(result: ExpectancyResult) -> Chart:
    columns = result.numbers["quintiles"]
    if not len(columns["quintile"]):
        return waiting("Deprivation is known only for the published strata.\nChoose them as the table to see it.")
    y = named_axis("Townsend quintile", ["1, least deprived", "2", "3", "4", "5, most deprived"])
    gains = limited(columns, "gain")
    x = around("Life expectancy gained (years)", 0, gains, room=0.2)
    mean = columns["mean_gain_years"][0]
    line = upright(Key(f"Mean of the five: {signed(mean, 2)} years", "orange", "dashed"), mean, y)
    return Chart(
        x,
        y,
        [
            line,
            *estimates(
                Key("Gain" + ", and limits" * has_limits(gains), "blue", "dots"), *gains, years_texts(columns, "gain")
            ),
        ],
    )


def _effective_age(result: ExpectancyResult) -> Chart:
    columns, rows = result.numbers["effective-age"], effective_rows(result)
    marks, numbers = [], []
    for name, key, offset in (
        ("effective_age_change", Key("Change in effective age", "purple", "rings"), 0.19),
        ("expectancy_change", Key("Change in life expectancy", "blue", "dots"), -0.19),
    ):
        numbers.append(limited(columns, name, rows))
        marks += estimates(key, *numbers[-1], [signed(value, 1) for value in numbers[-1][0]], offset)
    y = named_axis("Effect of", effects(columns)[rows])
    zero = upright(Key("", "pale", "line"), 0, y)
    return Chart(around("Change (years)", 0, *numbers, room=0.08), y, [zero, *marks])


def _effective_note(result: ExpectancyResult) -> str:
    columns, inputs = result.numbers["effective-age"], result.inputs
    if inputs.law == "table":
        return "Effective age needs a fitted law, so only the change in life expectancy is shown."
    index = inputs.leader % len(inputs.risk_groups)
    change, gain = columns["effective_age_change_years"][index], columns["expectancy_change_years"][index]
    if inputs.reporting_age + change < 0:
        return (
            f"No age has so low a risk, so effective age means little here. Life expectancy changes by {amount(gain)}."
        )
    where = "Treatment" if inputs.hazard_ratio else f"In {columns['group'][index]}, treatment"
    return (
        f"{where} gives the risk of someone {amount(abs(change))} {'older' if change > 0 else 'younger'}. "
        f"That describes risk, not time gained; life expectancy changes by {amount(gain)}."
    )
