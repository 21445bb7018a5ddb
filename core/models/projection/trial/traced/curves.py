"""One arm's points, from a digitiser's two columns or from among further ones."""

import re
from typing import NamedTuple

from core.base.errors import UserError
from core.base.number_text import DecimalMark
from core.models.projection.trial.columns import number_in
from core.models.projection.trial.traced.labels import arm_of, kind_of
from core.models.projection.trial.traced.layout import Layout
from core.models.projection.trial.traced.questions import Answers
from core.models.projection.trial.tracing import MOST_POINTS, Points, is_incidence, survival_curve
from core.storage.cells.sheet import decimal_mark, text_of
from core.storage.files import naming

_PER_CENT = re.compile(r"%|per.?cent|pct", re.IGNORECASE)


class TracedCurve(NamedTuple):
    """An arm's points as they were traced, and whether the file says that they are in per cent."""

    points: Points
    is_in_per_cent: bool = False


def curve_in(layout: Layout, arm: str, answers: Answers) -> tuple[TracedCurve, str]:
    """The arm's curve, and a phrase that names its columns if there were others."""
    layout = layout.of_arm(arm)
    if len(layout.columns) < 2:
        raise UserError("it has 1 column of numbers, and a curve has two: time and survival.")
    columns = None if answers.time else _evident_columns(layout, arm)
    time, values = columns or layout.answered_columns(arm, answers)
    rows = layout.rows
    if len(layout.columns) > 2:
        # The other columns may be longer, or have times at which this curve has no point.
        rows = [row for row in rows if not layout.is_absent(row, values)]
    if len(rows) > MOST_POINTS:
        raise UserError(f"it has more rows than the limit of {MOST_POINTS:,}.")
    points = _points(layout, rows, time, values)
    _check_shape(points, layout, values)
    texts = [layout.headers[values], *(text_of(layout.sheet.rows[row][values]) for row in rows)]
    is_in_per_cent = any(_PER_CENT.search(text) for text in texts)
    return TracedCurve(points, is_in_per_cent), layout.note_on(arm, time, values)


def _evident_columns(layout: Layout, arm: str) -> tuple[int, int] | None:
    """The columns of times and of values, or None if neither their number nor their headers settle it."""
    columns = layout.columns
    if len(columns) == 3 and _starts_with_row_numbers(layout):
        columns = columns[1:]
    if len(columns) > 2:
        return _headed_columns(layout, arm)
    first, second = columns
    starts_with_values = kind_of(layout.headers[first]) in ("survival", "incidence")
    if starts_with_values and kind_of(layout.headers[second]) == "time":
        return second, first
    return first, second


def _starts_with_row_numbers(layout: Layout) -> bool:
    first, second, third = layout.columns
    # Whole years are numbered too, and may be followed by two curves. Two of incidence both start at 0.
    if kind_of(layout.headers[first]) == "time" and kind_of(layout.headers[second]) != "time":
        return False
    if not any(layout.headers) and text_of(layout.cell(layout.rows[0], third)).strip("0.,") == "":
        return layout.numbers_rows_from(first, 1)
    return layout.numbers_rows_from(first, 1) or layout.numbers_rows_from(first, 0)


def _headed_columns(layout: Layout, arm: str) -> tuple[int, int] | None:
    """The two columns that the headers name. None if any other could be a curve too, such as another endpoint."""
    columns = layout.columns_for(arm)
    if not layout.headers[layout.columns[0]] and any(layout.headers):
        # R and pandas give their row numbers no header.
        columns = columns[1:]
    times = layout.of_kind("time", columns)
    survival = layout.of_kind("survival", columns)
    incidence = layout.of_kind("incidence", columns)
    unknown = layout.of_kind("", columns)
    candidates = [*(survival or incidence), *unknown]
    if len(times) != 1 or len(candidates) != 1:
        return None
    (values,) = candidates
    if unknown and not _is_an_arms_curve(layout, arm, values):
        return None
    return times[0], values


def _is_an_arms_curve(layout: Layout, arm: str, column: int) -> bool:
    """True if the headers tell the arms apart, and the column does not count people, as numbers at risk do."""
    is_one_of_two_arms = len(layout.columns_for(arm)) < len(layout.columns)
    if not is_one_of_two_arms and not arm_of(layout.headers[column]):
        return False
    texts = [text_of(layout.cell(row, column)) for row in layout.rows if not layout.is_absent(row, column)]
    return not all(text.isdecimal() for text in texts) or "100" in texts[:1] or "0" in texts[:1]


def _points(layout: Layout, rows: list[int], time: int, values: int) -> Points:
    mark = _decimal_mark(layout, rows, (time, values))

    def number(row: int, column: int) -> float:
        with naming(layout.sheet.place(row, column)):
            return number_in(layout.cell(row, column), mark)

    return tuple((number(row, time), number(row, values)) for row in rows)


def _decimal_mark(layout: Layout, rows: list[int], columns: tuple[int, int]) -> DecimalMark:
    """A digitiser never marks thousands, so "1.520" has decimals unless the other numbers use a comma for them."""
    cells = [layout.cell(row, column) for row in rows for column in columns]
    texts = [cell for cell in cells if isinstance(cell, str)]
    if mark := decimal_mark(texts):
        return mark
    return "," if any("," in text for text in texts) else "."


def _check_shape(points: Points, layout: Layout, values: int) -> None:
    """Refuse a curve of the wrong shape here, while the error can still name its file."""
    if not is_incidence(points):
        survival_curve(points)
        return
    if kind_of(layout.headers[values]) == "hazard":
        raise UserError(
            f"{layout.name(values)} seems to be a cumulative hazard, which is not a share of people. Give survival, "
            "which is exp(−hazard)."
        )
    survival_curve(points, incidence="percent")
