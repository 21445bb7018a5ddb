"""The responses' figures, each beside the published survey."""

from typing import Any

import numpy as np

from core.base.arrays import Columns
from core.frame.results import records
from core.models.preferences.model import PreferencesResult
from core.models.preferences.numbers import NOT_GIVEN
from gui.base.widgets import sentence
from gui.figures.figure import Axis, Chart, Figure, Key, Mark, Sheet
from gui.figures.shapes import estimates, named_axis

_SHARE_AXIS = Axis("Chose the chance (%)", 0, 100)
_RESPONDENTS = Key("These respondents, with 95% interval", "blue", "dots")
_PUBLISHED = Key("Published", "orange", "rings")
_PUBLISHED_WOMEN = Key("Published: women", "orange", "rings")
_PUBLISHED_MEN = Key("Published: men", "green", "pins")

# How far a mark stands above or below the middle of its row, as a share of the distance between rows.
_OFFSET_AMONG_THREE = 0.28
_OFFSET_AMONG_TWO = 0.13

_QUARTILES_NOTE = "Each quarter stands beside the same quarter of the published survey: 18–26, 27–34, 35–50 and 51–88."
_HEADERS = (
    "Chance offered",
    "Asked",
    "Chose certain",
    "Chose chance",
    "95% interval",
    "Published: chose chance",
    "Median matching years",
)
_NO_NUMBER = "–"


def figures(result: PreferencesResult) -> list[Figure]:
    overall = result.numbers["by-chance"]
    by_sex = result.numbers["by-sex"]
    by_age = result.numbers["by-age"]
    is_by_quartile = result.inputs.age_groups == "quartiles" and by_age["respondents"].any()
    age_note = _QUARTILES_NOTE if is_by_quartile else ""
    return [
        Figure("by-chance", "Who took the chance", _overall_chart(overall), "Everyone"),
        Figure("by-sex", "Who took the chance, by sex", _grouped_chart(by_sex, "Sex"), "By sex"),
        Figure("by-age", "Who took the chance, by age", _grouped_chart(by_age, "Age"), "By age", age_note),
        Figure("by-chance", "Everyone", _sheet(overall), "Numbers"),
        Figure("by-sex", "By sex", _sheet(by_sex), "Numbers"),
        Figure("by-age", "By age", _sheet(by_age), "Numbers"),
    ]


def _overall_chart(columns: Columns) -> Chart:
    women = _published_mark(_PUBLISHED_WOMEN, columns["published_female_percent"], 0, labelled=True)
    men = _published_mark(_PUBLISHED_MEN, columns["published_male_percent"], -_OFFSET_AMONG_THREE, labelled=True)
    names = [f"{chance}%" for chance in columns["chance_percent"]]
    return _chart(columns, named_axis("Chance offered", names), [women, men], _OFFSET_AMONG_THREE)


def _grouped_chart(columns: Columns, label: str) -> Chart:
    """A row for each group and chance. Those who did not say are left out here, and appear only in the numbers."""
    is_given = columns["group"] != NOT_GIVEN
    columns = {name: column[is_given] for name, column in columns.items()}
    names = [_row_name(row) for row in records(columns)]
    published = _published_mark(_PUBLISHED, columns["published_chance_percent"], -_OFFSET_AMONG_TWO)
    return _chart(columns, named_axis(f"{label} and chance offered", names), [published], _OFFSET_AMONG_TWO)


def _chart(columns: Columns, rows_axis: Axis, published: list[Mark], offset: float) -> Chart:
    """The published marks and, once there are responses, the respondents' shares at this offset."""
    if not columns["respondents"].any():
        return Chart(_SHARE_AXIS, rows_axis, published)
    # The counts stand beside the rows' names, where they cannot run into the marks.
    names = []
    for name, chose, asked in zip(rows_axis.names, columns["chose_chance"], columns["respondents"], strict=True):
        names.append(f"{name} ({chose:,} of {asked:,})" if asked else name)
    per_cent = 100 * columns["share"]
    low = 100 * columns["share_low"]
    high = 100 * columns["share_high"]
    respondents = estimates(_RESPONDENTS, per_cent, low, high, (), offset)
    return Chart(_SHARE_AXIS, named_axis(rows_axis.label, names), [*respondents, *published])


def _published_mark(key: Key, per_cent: np.ndarray, offset: float, *, labelled: bool = False) -> Mark:
    labels = [f"{value:.0f}%" for value in per_cent] if labelled else []
    heights = offset - np.arange(len(per_cent))
    return Mark(key, per_cent.astype(float), heights, labels)


def _group_name(name: str) -> str:
    return sentence(name.replace("-", "–"))


def _row_name(row: dict[str, Any]) -> str:
    """The chance offered, after the group if there is one: "Age 18–26, 5%"."""
    chance = f"{row['chance_percent']}%"
    if "group" not in row:
        return chance
    return f"{_group_name(row['group'])}, {chance}"


def _sheet(columns: Columns) -> Sheet:
    return Sheet(list(_HEADERS), [_cells(row) for row in records(columns)])


def _cells(row: dict[str, Any]) -> list[str]:
    asked = row["respondents"]
    median_years = row["median_equivalent_years"]
    return [
        _row_name(row),
        f"{asked:,}",
        _count_cell(row["chose_certain"], asked),
        _count_cell(row["chose_chance"], asked),
        f"{row['share_low']:.0%} to {row['share_high']:.0%}" if asked else _NO_NUMBER,
        _published_cell(row),
        _NO_NUMBER if median_years is None else f"{median_years:.3g}",
    ]


def _count_cell(chose: int, asked: int) -> str:
    return f"{chose:,} ({chose / asked:.0%})" if asked else _NO_NUMBER


def _published_cell(row: dict[str, Any]) -> str:
    """The published share who chose the chance. The published group is named if it is not the row's own."""
    if "group" not in row:
        return f"{row['published_female_percent']}% women, {row['published_male_percent']}% men"
    per_cent = row["published_chance_percent"]
    if per_cent is None:
        return _NO_NUMBER
    if row["published_group"] == row["group"]:
        return f"{per_cent:.0f}%"
    return f"{per_cent:.0f}% ({_group_name(row['published_group'])})"
