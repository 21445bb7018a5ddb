"""The responses' figures, each beside the published survey."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from core.base.arrays import Columns, Floats
from core.frame.results import records
from core.models.preferences.model import PreferencesResult
from core.models.preferences.numbers import NOT_GIVEN
from gui.base.widgets import sentence
from gui.figures.figure import Axis, Chart, Figure, Key, Mark, Sheet
from gui.figures.shapes import error_bars, named_axis, row_positions, strips

_SHARE_AXIS = Axis("Chose the chance (%)", 0, 100)
_RESPONDENTS = Key("These respondents, with 95% interval", "ink", "dots")
_PUBLISHED = Key("Published", "sky", "strips")
_PUBLISHED_BY_SEX = {
    "female": Key("Published: women", "orange", "strips"),
    "male": Key("Published: men", "sky", "strips"),
}
_SEX_NAMES = {"female": "Women", "male": "Men"}

# In rows, which are 1 apart.
_BAR_THICKNESS = 0.75
_LANE_AMONG_TWO = 0.38
_LANE_AMONG_THREE = 0.3
_BAR_SHARE_OF_LANE = 0.92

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
        Figure("by-sex", "Who took the chance, by sex", _grouped_chart(by_sex), "By sex"),
        Figure("by-age", "Who took the chance, by age", _grouped_chart(by_age), "By age", age_note),
        Figure("by-chance", "Responses to each chance", _sheet(overall), "Numbers"),
        Figure("by-sex", "Responses by sex", _sheet(by_sex), "Numbers"),
        Figure("by-age", "Responses by age", _sheet(by_age), "Numbers"),
    ]


def _overall_chart(columns: Columns) -> Chart:
    """A pair of published bars for each chance, and under them the respondents' share once there are any."""
    y_axis = named_axis("Chance offered", [f"{chance}%" for chance in columns["chance_percent"]])
    y = row_positions(len(y_axis.names))
    has_responses = columns["respondents"].any()
    lane = _LANE_AMONG_THREE if has_responses else _LANE_AMONG_TWO
    lane_y = y + (lane if has_responses else lane / 2)
    marks = []
    for sex, key in _PUBLISHED_BY_SEX.items():
        published = columns[f"published_{sex}_percent"]
        marks.append(strips(key, published, _percentages(published), lane_y, _BAR_SHARE_OF_LANE * lane))
        lane_y = lane_y - lane
    if has_responses:
        marks += _respondents(columns, lane_y, [_share_text(row) for row in records(columns)])
    return Chart(_SHARE_AXIS, y_axis, marks)


def _grouped_chart(all_columns: Columns) -> Chart:
    """Under each chance, a published bar for each group, with the respondents' share over it once there are any."""
    columns = _drawn_rows(all_columns)
    names = [_SEX_NAMES.get(group) or _group_name(group) for group in columns["group"]]
    y_axis = named_axis("", names, [f"Offered a {chance}% chance" for chance in columns["chance_percent"]])
    y = row_positions(len(names))
    has_responses = columns["respondents"].any()
    published = columns["published_chance_percent"].astype(float)
    keys = [_PUBLISHED_BY_SEX.get(group, _PUBLISHED) for group in columns["group"]]
    marks = []
    for key in dict.fromkeys(keys):
        rows = np.array([other == key for other in keys])
        labels = [] if has_responses else _percentages(published[rows])
        marks.append(strips(key, published[rows], labels, y[rows], _BAR_THICKNESS))
    if not has_responses:
        return Chart(_SHARE_AXIS, y_axis, marks)
    marks += _respondents(columns, y)
    pairs = zip(records(columns), _percentages(published), strict=True)
    notes = [f"{_share_text(row)}; {published_text}" for row, published_text in pairs]
    return Chart(_SHARE_AXIS, y_axis, marks, notes=notes, notes_heading="These respondents; published")


def _drawn_rows(columns: Columns) -> Columns:
    """The rows that have anything to draw, in order of chance. Those who did not say appear only in the numbers."""
    has_a_share = (columns["respondents"] > 0) | np.isfinite(columns["published_chance_percent"])
    drawn = np.flatnonzero(has_a_share & (columns["group"] != NOT_GIVEN))
    in_order = drawn[np.argsort(columns["chance_percent"][drawn], kind="stable")]
    return {name: column[in_order] for name, column in columns.items()}


def _respondents(columns: Columns, y: Floats, labels: Sequence[str] = ()) -> list[Mark]:
    low = 100 * columns["share_low"]
    high = 100 * columns["share_high"]
    return [*error_bars("", low, high, y), Mark(_RESPONDENTS, 100 * columns["share"], y, labels, label_x=high)]


def _percentages(per_cent: Floats) -> list[str]:
    return [_NO_NUMBER if np.isnan(value) else f"{value:.0f}%" for value in per_cent]


def _share_text(row: dict[str, Any]) -> str:
    """The respondents' share, with the counts behind it: "26% (5 of 19)"."""
    if not row["respondents"]:
        return "none asked"
    return f"{row['share']:.0%} ({row['chose_chance']:,} of {row['respondents']:,})"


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
