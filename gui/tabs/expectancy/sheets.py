"""The sheets of numbers in the Life expectancy tab."""

from core.base.arrays import Columns
from core.base.words import signed
from core.models.expectancy.model import ExpectancyResult
from gui.figures.figure import Figure, Sheet
from gui.tabs.expectancy.columns import effective_rows, effects, years_text, years_texts

_PUBLISHED_GROUPS = {"1": "QRISK2 10-19%", "2": "QRISK2 20% or more", "3": "cardiovascular disease", "all": "everyone"}
_WHICH_END = "Quintile 1 is the least deprived, and 5 the most."


def figures(result: ExpectancyResult) -> list[Figure]:
    """The three sheets, which share one card."""
    age = result.inputs.reporting_age
    return [
        Figure("groups", f"Life expectancy at {age}, in years", _numbers(result), "Numbers"),
        Figure("effective-age", "Effective age, in years", _effective_numbers(result), "Numbers"),
        Figure("strata", "All 20 published strata, in years", _strata(result), "Numbers", _WHICH_END),
    ]


def _numbers(result: ExpectancyResult) -> Sheet:
    columns = result.numbers["groups"]
    sheet = Sheet.of_columns(
        {
            "Risk group": columns["group"].tolist(),
            "Without treatment": years_texts(columns, "untreated"),
            "With treatment": years_texts(columns, "treated"),
            "Gain": years_texts(columns, "gain"),
        }
    )
    if result.inputs.hazard_ratio:
        # The one group is the whole population, of whom no one is treated yet.
        return Sheet(sheet.headers, sheet.rows[:1])
    pooled = years_texts(result.numbers["population"], "as_prescribed")[0]
    return Sheet(sheet.headers, [*sheet.rows, ["Whole population, as now prescribed", "", pooled, ""]])


def _effective_numbers(result: ExpectancyResult) -> Sheet:
    columns = result.numbers["effective-age"]
    rows = effective_rows(result)
    return Sheet.of_columns(
        {
            "Effect of": effects(columns)[rows],
            "Hazard ratio": _texts_with_limits(columns, "hazard_ratio")[rows],
            "Change in effective age": years_texts(columns, "effective_age_change", rows),
            "Change in life expectancy": years_texts(columns, "expectancy_change", rows),
        }
    )


def _strata(result: ExpectancyResult) -> Sheet:
    columns = result.numbers["strata"]
    names = []
    for sex, age, quintile in zip(columns["sex"], columns["age"], columns["quintile"], strict=True):
        people = "Men" if sex == "male" else "Women"
        names.append(f"{people} of {age}, quintile {quintile}")
    texts = {"Stratum": names, "Expectancy": [signed(years, 2) for years in columns["fitted_expectancy"]]}
    for group, label in _PUBLISHED_GROUPS.items():
        texts[f"Gain: {label}"] = _texts_with_limits(columns, f"gain_{group}")
    return Sheet.of_columns(texts)


def _texts_with_limits(columns: Columns, name: str) -> list[str]:
    """As `years_texts`, for columns whose names have no unit."""
    rows = zip(columns[name], columns[f"{name}_low"], columns[f"{name}_high"], strict=True)
    return [years_text(value, low, high) for value, low, high in rows]
