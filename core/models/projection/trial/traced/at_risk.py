"""The numbers at risk: both arms' as a paper prints them, or one arm's as survHE and IPDfromKM keep them."""

from itertools import chain

from core.base.errors import UserError
from core.base.number_text import DecimalMark, parse_number, quote
from core.models.projection.trial.columns import number_in
from core.models.projection.trial.participants import ARMS
from core.models.projection.trial.traced.labels import arm_of, kind_of
from core.models.projection.trial.traced.layout import Layout
from core.models.projection.trial.traced.questions import Answers
from core.models.projection.trial.tracing import MOST_TIMES, AtRisk, at_risk_in, check_at_risk
from core.storage.cells.marks import column_mark
from core.storage.cells.sheet import Cell, plain_header, text_of
from core.storage.files import naming

ArmAtRisk = dict[float, int]
"""One arm's number at risk at each time for which it has one."""

_TIME_LABELS = ("time", "day", "week", "month", "year")
_SCORES = {"treated": 1, "": 0, "control": -1}

_Places = list[tuple[int, int]]
"""The row and the column of each cell in a series."""


class OneArmError(UserError):
    """What was given for both arms' numbers at risk seems to have only one's."""


def both_arms_in(layout: Layout) -> AtRisk:
    """The numbers at risk, from a row for each time or, as under a figure, a row of times and a row for each arm."""
    series, labels = _labelled_series(layout)
    if _labels_both_arms(layout, labels):
        treated, control = (one_arm_in(layout, arm, Answers())[0] for arm in ARMS)
        return joined(treated, control)
    may_be_one_arm = not _runs_across(layout, series_count=3) and not any(map(arm_of, labels))
    if len(series) == 2 or (may_be_one_arm and _evident_columns(layout, arm="")):
        raise OneArmError(
            "it has the numbers at risk of only one arm. Give time, treated and control, or each arm's apart "
            "(--at-risk-treated FILE --at-risk-control FILE)."
        )
    if len(series) != 3:
        raise UserError(
            f"it has {len(series)} columns of numbers, and needs three: time, treated and control. Or give each arm's "
            "apart (--at-risk-treated FILE --at-risk-control FILE)."
        )
    time_index, treated_index, control_index = _roles(labels)
    times = _times(layout, series[time_index], all_places=list(chain(*series)))
    rows = zip(times, _counts(layout, series[treated_index]), _counts(layout, series[control_index]), strict=True)
    return _checked(tuple(sorted(rows, key=lambda row: row[0])))


def _labels_both_arms(layout: Layout, labels: list[str]) -> bool:
    """True if each arm can be picked out by itself: by a column that names it, or from among further columns."""
    if not any(layout.headers):
        return False
    if layout.arm_column() is not None:
        return True
    has_further_columns = len(labels) > 3 and any(map(arm_of, labels))
    return has_further_columns and all(_evident_columns(layout, arm) for arm in ARMS)


def one_arm_in(layout: Layout, arm: str, answers: Answers) -> tuple[ArmAtRisk, str]:
    """One arm's numbers at risk, and a phrase that names their columns if there were others."""
    if _runs_across(layout, series_count=2) and not answers.time:
        (time_places, count_places), labels = _labelled_series(layout)
        if kind_of(labels[1]) == "time":
            return _numbers_by_time(layout, count_places, time_places), ""
        return _numbers_by_time(layout, time_places, count_places), ""
    if _runs_across(layout, series_count=3) and any(_row_labels(layout)) and not answers.time:
        return dict(at_risk_in(both_arms_in(layout), ARMS.index(arm))), ""
    layout = layout.of_arm(arm)
    columns = None if answers.time else _evident_columns(layout, arm)
    time, counts = columns or layout.answered_columns(f"at_risk_{arm}", answers)
    # A curve in the same sheet has more rows.
    rows = [row for row in layout.rows if not layout.is_absent(row, counts)]
    numbers = _numbers_by_time(layout, [(row, time) for row in rows], [(row, counts) for row in rows])
    return numbers, layout.note_on(arm, time, counts)


def joined(treated: ArmAtRisk, control: ArmAtRisk) -> AtRisk:
    """Both arms' numbers at risk. Their times need not be the same."""
    times = sorted({*treated, *control})
    return _checked(tuple((time, treated.get(time), control.get(time)) for time in times))


def _checked(at_risk: AtRisk) -> AtRisk:
    if len(at_risk) > MOST_TIMES:
        raise UserError(f"it has more times than the limit of {MOST_TIMES:,}.")
    check_at_risk(at_risk)
    return at_risk


def _numbers_by_time(layout: Layout, time_places: _Places, count_places: _Places) -> ArmAtRisk:
    times = _times(layout, time_places, all_places=time_places + count_places)
    numbers: ArmAtRisk = {}
    for place, time, number in zip(count_places, times, _counts(layout, count_places), strict=True):
        if number is not None and numbers.setdefault(time, number) != number:
            raise UserError(f"{layout.sheet.place(*place)}: time {time:g} has two different numbers at risk.")
    if min(numbers, default=None) != 0:
        raise UserError("the numbers at risk must start at time 0, with the size of the arm.")
    return numbers


def _evident_columns(layout: Layout, arm: str) -> tuple[int, int] | None:
    """The columns of one arm's times and numbers at risk, or None if they must be asked for."""
    if not any(layout.headers):
        return _unheaded_columns(layout)
    if len(layout.columns) == 5 and layout.of_kind("", layout.columns) == layout.columns:
        # R calls columns that have no names V1 to V5.
        return _unheaded_columns(layout)
    if len(layout.columns) == 2 and not layout.of_kind("survival", layout.columns):
        first, second = layout.columns
        is_reversed = kind_of(layout.headers[second]) in ("time", "risk_time")
        return (second, first) if is_reversed else (first, second)
    columns = [column for column in layout.columns_for(arm) if layout.headers[column]]
    times = layout.of_kind("risk_time", columns) or layout.of_kind("time", columns)
    counts = layout.of_kind("at_risk", columns) + layout.of_kind("", columns)
    if len(times) == 1 and len(counts) == 1:
        return times[0], counts[0]
    return None


def _unheaded_columns(layout: Layout) -> tuple[int, int] | None:
    """Time and number, perhaps after the row's number. In survHE's five, two indices into the curve come between."""
    columns = layout.columns
    if len(columns) == 2:
        return columns[0], columns[1]
    if len(columns) in (3, 5) and layout.numbers_rows_from(columns[0], 1):
        return columns[1], columns[-1]
    return None


def _row_labels(layout: Layout) -> list[str]:
    labels = []
    for row in layout.rows:
        before_numbers = layout.sheet.rows[row][: layout.columns[0]]
        labels.append(" ".join(map(text_of, before_numbers)).strip())
    return labels


def _runs_across(layout: Layout, series_count: int) -> bool:
    """True if the sheet has this many series, each along a row."""
    if len(layout.rows) != series_count or any(layout.headers):
        return False
    labels = _row_labels(layout)
    if len(layout.columns) == 3 and series_count == 2:
        # These could as well be two times, each with both arms' numbers.
        return "time" in map(kind_of, labels)
    if any(labels):
        return True
    if len(layout.columns) == 2 and series_count == 3:
        # These could as well be one arm's three times, unless its number at risk would then rise.
        places = [(row, layout.columns[1]) for row in layout.rows[:2]]
        first, second = _times(layout, places, all_places=places)
        return second > first
    return len(layout.columns) != 3 and _unheaded_columns(layout) is None


def _labelled_series(layout: Layout) -> tuple[list[_Places], list[str]]:
    """Each series of numbers, and its label. The series run down the columns, or else across the rows."""
    columns = layout.columns
    if _runs_across(layout, series_count=3) or _runs_across(layout, series_count=2):
        return [[(row, column) for column in columns] for row in layout.rows], _row_labels(layout)
    headed_columns = [column for column in columns if layout.headers[column]]
    if len(headed_columns) == 3:
        columns = headed_columns
    series = [[(row, column) for row in layout.rows] for column in columns]
    return series, [layout.headers[column] for column in columns]


def _roles(labels: list[str]) -> tuple[int, int, int]:
    """Which of three series are the time, the treated and the controls. Unlabelled, they are in that order."""
    plain = [plain_header(label) for label in labels]
    time = next((index for index, label in enumerate(plain) if label.startswith(_TIME_LABELS)), 0)
    first, second = (index for index in range(3) if index != time)
    first_score = _SCORES[arm_of(labels[first])]
    second_score = _SCORES[arm_of(labels[second])]
    if first_score == second_score and (plain[first] or plain[second]):
        raise UserError(
            f"which of {quote(labels[first])} and {quote(labels[second])} is the control arm? Label them treated "
            "and control."
        )
    if first_score >= second_score:
        return time, first, second
    return time, second, first


def _cells(layout: Layout, places: _Places) -> list[Cell]:
    return [layout.cell(*place) for place in places]


def _times(layout: Layout, places: _Places, all_places: _Places) -> list[float]:
    cells = _cells(layout, places)
    mark = column_mark(cells, _cells(layout, all_places), whole=False)
    times = []
    for place, cell in zip(places, cells, strict=True):
        with naming(layout.sheet.place(*place)):
            time = _checked_number(cell, mark)
        # A time of −0 is kept as 0.
        times.append(time or 0.0)
    return times


def _counts(layout: Layout, places: _Places) -> list[int | None]:
    """One arm's numbers at risk, with None where none is printed."""
    cells = _cells(layout, places)
    mark = column_mark(cells, (), whole=True)
    counts: list[int | None] = []
    for place, cell in zip(places, cells, strict=True):
        if layout.is_absent(*place):
            counts.append(None)
            continue
        with naming(layout.sheet.place(*place)):
            number = _checked_number(cell, mark)
            if not number.is_integer():
                raise UserError(f"{quote(text_of(cell))} is not a whole number of people.")
        counts.append(int(number))
    return counts


def _checked_number(cell: Cell, mark: DecimalMark | None) -> float:
    """The number in a cell. Even a workbook's own number goes through the parser, which refuses an infinite one."""
    if isinstance(cell, str):
        return number_in(cell, mark)
    return parse_number(str(cell))
