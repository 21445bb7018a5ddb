"""The sheets of numbers in the Life expectancy tab."""

from collections.abc import Callable

from core.base.words import signed
from core.models.expectancy.model import ExpectancyResult
from gui.figures.figure import Figure, Sheet
from gui.tabs.expectancy.columns import effective_rows, effects, years_text, years_texts


def figures(result: ExpectancyResult) -> list[Figure]:
    age = result.inputs.reporting_age
    return [
        Figure("groups", f"Life expectancy at {age}, in years", _numbers(result), "Numbers"),
        Figure("effective-age", "Effective age, in years", _effective_numbers(result), "Numbers"),
        Figure("strata", "All 20 published strata, in years", _strata(result), "Numbers"),
    ]


def _numbers(result: ExpectancyResult) -> Sheet:
    columns = result.numbers["groups"]
    outcomes = {"Without treatment": "untreated", "With treatment": "treated", "Gain": "gain"}
    sheet = Sheet.of_columns(
        {
            "Risk group": columns["group"].tolist(),
            **{title: years_texts(columns, name) for title, name in outcomes.items()},
        }
    )
    if result.inputs.hazard_ratio:  # Its one group is the whole population, of whom no one is treated yet.
        return Sheet(sheet.headers, sheet.rows[:1])
    pooled = years_texts(result.numbers["population"], "as_prescribed")[0]
    return Sheet(sheet.headers, [*sheet.rows, ["Whole population, as now prescribed", "", pooled, ""]])


def _effective_numbers(result: ExpectancyResult) -> Sheet:
    columns, rows = result.numbers["effective-age"], effective_rows(result)
    ratios = zip(*(columns[f"hazard_ratio{end}"][rows] for end in ("", "_low", "_high")), strict=True)
    return Sheet.of_columns(
        {
            "Effect of": effects(columns)[rows],
            "Hazard ratio": [years_text(*numbers) for numbers in ratios],
            "Change in effective age": years_texts(columns, "effective_age_change", rows),
            "Change in life expectancy": years_texts(columns, "expectancy_change", rows),
        }
    )


def _strata(result: ExpectancyResult) -> Sheet:
    columns = result.numbers["strata"]

    def texts(write: Callable[..., str], *names: str) -> list[str]:
        return [write(*values) for values in zip(*(columns[name] for name in names), strict=True)]

    groups = {"1": "QRISK2 10-19%", "2": "QRISK2 20% or more", "3": "cardiovascular disease", "all": "everyone"}
    return Sheet.of_columns(
        {
            "Stratum": texts(
                lambda sex, age, fifth: f"{'Men' if sex == 'male' else 'Women'} of {age}, quintile {fifth}",
                "sex",
                "age",
                "quintile",
            ),
            "Expectancy": texts(lambda years: signed(years, 2), "fitted_expectancy"),
            **{
                f"Gain: {label}": texts(years_text, f"gain_{n}", f"gain_{n}_low", f"gain_{n}_high")
                for n, label in groups.items()
            },
        }
    )
