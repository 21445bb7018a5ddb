"""The responses' figures, each beside the published survey."""

import numpy as np

from core.base.arrays import Columns
from core.frame.results import records
from core.models.preferences.model import PreferencesResult
from core.models.preferences.numbers import NOT_GIVEN
from gui.base.widgets import sentence
from gui.figures.figure import Axis, Chart, Figure, Key, Mark, Sheet
from gui.figures.shapes import estimates, named_axis

_SHARE = Axis("Chose the chance (%)", 0, 100)
_OURS = Key("These respondents, with 95% interval", "blue", "dots")


def figures(result: PreferencesResult) -> list[Figure]:
    overall, sexes, ages = (result.numbers[name] for name in ("by-chance", "by-sex", "by-age"))
    by_quartile = result.inputs.age_groups == "quartiles" and ages["respondents"].any()
    note = "Each quarter stands beside the same quarter of the published survey: 18–26, 27–34, 35–50 and 51–88."
    return [
        Figure("by-chance", "Who took the chance", _overall(overall), "Everyone"),
        Figure("by-sex", "Who took the chance, by sex", _grouped(sexes, "Sex"), "By sex"),
        Figure("by-age", "Who took the chance, by age", _grouped(ages, "Age"), "By age", note if by_quartile else ""),
        Figure("by-chance", "Everyone", _numbers(overall), "Numbers"),
        Figure("by-sex", "By sex", _numbers(sexes), "Numbers"),
        Figure("by-age", "By age", _numbers(ages), "Numbers"),
    ]


def _chart(columns: Columns, y: Axis, published: list[Mark], offset: float) -> Chart:
    """The counts stand beside the rows' names, where they cannot run into the marks."""
    if not columns["respondents"].any():
        return Chart(_SHARE, y, published)
    counts = zip(y.names, columns["chose_chance"], columns["respondents"], strict=True)
    y = named_axis(y.label, [f"{name} ({took:,} of {asked:,})" if asked else name for name, took, asked in counts])
    share, low, high = (100 * columns[name] for name in ("share", "share_low", "share_high"))
    return Chart(_SHARE, y, [*estimates(_OURS, share, low, high, (), offset), *published])


def _published(key: Key, percent: np.ndarray, offset: float, *, labelled: bool = False) -> Mark:
    labels = [f"{value:.0f}%" for value in percent] if labelled else []
    return Mark(key, percent.astype(float), offset - np.arange(len(percent)), labels)


def _overall(columns: Columns) -> Chart:
    published = [
        _published(Key("Published: women", "orange", "rings"), columns["published_female_percent"], 0, labelled=True),
        _published(Key("Published: men", "green", "pins"), columns["published_male_percent"], -0.28, labelled=True),
    ]
    names = [f"{chance}%" for chance in columns["chance_percent"]]
    return _chart(columns, named_axis("Chance offered", names), published, 0.28)


def _group_name(name: str) -> str:
    return sentence(name.replace("-", "–"))


def _grouped(columns: Columns, label: str) -> Chart:
    """Those who did not say are only in the numbers."""
    columns = {name: column[columns["group"] != NOT_GIVEN] for name, column in columns.items()}
    names = [f"{_group_name(row['group'])}, {row['chance_percent']}%" for row in records(columns)]
    published = _published(Key("Published", "orange", "rings"), columns["published_chance_percent"], -0.13)
    return _chart(columns, named_axis(f"{label} and chance offered", names), [published], 0.13)


def _numbers(columns: Columns) -> Sheet:
    is_grouped = "group" in columns
    rows = []
    for row in records(columns):
        asked = row["respondents"]
        if is_grouped:
            theirs = row["published_chance_percent"]
            whose = "" if row["published_group"] == row["group"] else f" ({_group_name(row['published_group'])})"
            published = "–" if theirs is None else f"{theirs:.0f}%{whose}"
        else:
            published = f"{row['published_female_percent']}% women, {row['published_male_percent']}% men"
        matching = row["median_equivalent_years"]
        rows.append(
            [
                f"{_group_name(row['group']) + ', ' if is_grouped else ''}{row['chance_percent']}%",
                f"{asked:,}",
                *(
                    f"{row[key]:,} ({row[key] / asked:.0%})" if asked else "–"
                    for key in ("chose_certain", "chose_chance")
                ),
                f"{row['share_low']:.0%} to {row['share_high']:.0%}" if asked else "–",
                published,
                "–" if matching is None else f"{matching:.3g}",
            ]
        )
    headers = ["Chance offered", "Asked", "Chose certain", "Chose chance", "95% interval", "Published: chose chance"]
    return Sheet([*headers, "Median matching years"], rows)
