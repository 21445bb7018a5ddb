"""Reading a digitiser's points, and the numbers at risk as a paper prints them."""

import re
from collections.abc import Sequence
from itertools import chain

from core.base.errors import UserError
from core.base.number_text import DecimalMark, parse_number, quote
from core.models.projection.trial.columns import WORDS, number_in
from core.models.projection.trial.tracing import MOST_POINTS, MOST_TIMES, AtRisk, Points, check_at_risk, survival_curve
from core.storage.cells.marks import column_mark
from core.storage.cells.sheet import Cell, Sheet, decimal_mark, looks_like_number, plain_header, text_of
from core.storage.files import naming

_TIME_HEADER = re.compile("time|day|week|month|year|^[tx]$")
_SURVIVAL_HEADER = re.compile("surv|alive|prob|percent|^[sy]$")
_TIME_LABELS = ("time", "day", "week", "month", "year")
_ABSENT = ("", "na", "-", "–", "..", "··")
# Journals print the number censored in brackets after the number at risk.
_CENSORED = re.compile(r"(?<=\d)\s*\([\d,. ]+\)$")
_ROWS_SAMPLED = 100

_Places = list[tuple[int, int]]
"""The row and the column of each cell in a series."""


def read_curve(sheets: list[Sheet]) -> Points:
    """The points of one traced curve. Errors give the place and the cause, and leave naming the file to the caller."""
    sheet = _likeliest_sheet(sheets, MOST_POINTS)
    header, rows = _header_and_rows(sheet)
    columns = _curve_columns(sheet, header, rows)
    mark = _curve_decimal_mark(sheet, rows, columns)

    def number(row: int, column: int) -> float:
        with naming(sheet.place(row, column)):
            return number_in(_bare(sheet.rows[row][column]), mark)

    time_column, survival_column = columns
    points = tuple((number(row, time_column), number(row, survival_column)) for row in rows)
    # A curve of the wrong shape is refused here, while the error can still name its file.
    survival_curve(points)
    return points


def _curve_columns(sheet: Sheet, header: list[Cell], rows: list[int]) -> tuple[int, int]:
    """The column of times, and that of survival."""
    columns = _columns_of_numbers(sheet, rows)
    if len(columns) == 3 and _has_row_numbers(sheet, rows, columns[0]):
        del columns[0]
    if len(columns) != 2:
        raise UserError(
            f"it has {len(columns)} columns of numbers, and a curve has two: time and survival. "
            "Give each arm by itself."
        )
    first, second = columns
    first_header = plain_header(header[first])
    second_header = plain_header(header[second])
    starts_with_survival = _SURVIVAL_HEADER.search(first_header) and not _TIME_HEADER.search(first_header)
    if starts_with_survival and _TIME_HEADER.search(second_header):
        return second, first
    return first, second


def _has_row_numbers(sheet: Sheet, rows: list[int], column: int) -> bool:
    """True if the column only numbers the rows, as R does from 1 and pandas from 0."""
    texts = [text_of(sheet.rows[row][column]) for row in rows]
    numbers = [str(number) for number in range(len(rows) + 1)]
    return texts in (numbers[:-1], numbers[1:])


def _curve_decimal_mark(sheet: Sheet, rows: list[int], columns: tuple[int, int]) -> DecimalMark:
    """A digitiser never marks thousands, so "1.520" has decimals unless the other numbers use a comma for them."""
    cells = [_bare(sheet.rows[row][column]) for row in rows for column in columns]
    texts = [cell for cell in cells if isinstance(cell, str)]
    if mark := decimal_mark(texts):
        return mark
    return "," if any("," in text for text in texts) else "."


def read_at_risk(sheets: list[Sheet]) -> AtRisk:
    """The numbers at risk, from a row for each time or, as under a figure, a row of times and a row for each arm."""
    sheet = _likeliest_sheet(sheets, MOST_TIMES)
    series, labels = _labelled_series(sheet)
    if len(series) != 3:
        raise UserError(f"it has {len(series)} columns of numbers, and needs three: time, treated and control.")
    time_index, treated_index, control_index = _roles(labels)
    times = _times(sheet, series[time_index], all_places=list(chain(*series)))
    treated = _counts(sheet, series[treated_index])
    control = _counts(sheet, series[control_index])
    rows = zip(times, treated, control, strict=True)
    at_risk = tuple(sorted(rows, key=lambda row: row[0]))
    check_at_risk(at_risk)
    return at_risk


def _labelled_series(sheet: Sheet) -> tuple[list[_Places], list[str]]:
    """Each series of numbers, and its label. The series run down the columns, or else across three rows."""
    header, rows = _header_and_rows(sheet)
    columns = _columns_of_numbers(sheet, rows)
    row_labels = []
    for row in rows:
        before_numbers = sheet.rows[row][: columns[0]]
        row_labels.append(" ".join(map(text_of, before_numbers)).strip())
    runs_across = len(rows) == 3 and not any(header) and (len(columns) != 3 or any(row_labels))
    if runs_across:
        return [[(row, column) for column in columns] for row in rows], row_labels
    headed_columns = [column for column in columns if header[column] != ""]
    if len(headed_columns) == 3:
        columns = headed_columns
    series = [[(row, column) for row in rows] for column in columns]
    return series, [text_of(header[column]) for column in columns]


def _roles(labels: list[str]) -> tuple[int, int, int]:
    """Which of three series are the time, the treated and the controls. Unlabelled, they are in that order."""
    plain = [plain_header(label) for label in labels]
    time = next((index for index, label in enumerate(plain) if label.startswith(_TIME_LABELS)), 0)
    first, second = (index for index in range(3) if index != time)
    first_score = _treatment_score(plain[first])
    second_score = _treatment_score(plain[second])
    if first_score == second_score and (plain[first] or plain[second]):
        raise UserError(
            f"which of {quote(labels[first])} and {quote(labels[second])} is the control arm? Label them treated "
            "and control."
        )
    if first_score >= second_score:
        return time, first, second
    return time, second, first


def _treatment_score(label: str) -> int:
    """1 for a label that suggests the treated arm, −1 for one that suggests the controls, and otherwise 0."""
    # The controls' words come first, because an "active control" is a control.
    if any(word in label for word in WORDS["control"]):
        return -1
    if any(word in label for word in WORDS["treated"]):
        return 1
    return 0


def _times(sheet: Sheet, places: _Places, all_places: _Places) -> list[float]:
    cells = _bare_cells(sheet, places)
    mark = column_mark(cells, _bare_cells(sheet, all_places), whole=False)
    times = []
    for place, cell in zip(places, cells, strict=True):
        with naming(sheet.place(*place)):
            time = _checked_number(cell, mark)
        # A time of −0 is kept as 0.
        times.append(time or 0.0)
    return times


def _counts(sheet: Sheet, places: _Places) -> list[int | None]:
    """One arm's numbers at risk, with None where none is printed."""
    cells = _bare_cells(sheet, places)
    mark = column_mark(cells, (), whole=True)
    counts: list[int | None] = []
    for place, cell in zip(places, cells, strict=True):
        if text_of(cell).casefold() in _ABSENT:
            counts.append(None)
            continue
        with naming(sheet.place(*place)):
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


def _likeliest_sheet(sheets: list[Sheet], most_rows: int) -> Sheet:
    """The sheet with the most numbers near its top. A hidden one is taken only if no other has two."""

    def rank(sheet: Sheet) -> tuple[bool, bool, int]:
        numbers = sum(looks_like_number(cell) for cell in chain(*sheet.rows[:_ROWS_SAMPLED]))
        return numbers > 1, not sheet.is_hidden, numbers

    sheet = max(sheets, key=rank)
    if sum(_filled_cells(row) > 0 for row in sheet.rows) > most_rows:
        raise UserError(f"it has more rows than the limit of {most_rows:,}.")
    return sheet


def _header_and_rows(sheet: Sheet) -> tuple[list[Cell], list[int]]:
    """The header, which is blank if there is none, and the rows of numbers beneath it."""
    number_counts = [sum(looks_like_number(_bare(cell)) for cell in row) for row in sheet.rows]
    if max(number_counts) < 2:
        raise UserError("it has no row with two numbers. Separate them by commas, semicolons, tabs or spaces.")
    first = min(row for row, count in enumerate(number_counts) if count > 1)
    last = max(row for row, count in enumerate(number_counts) if count > 0)
    # A first row with one bad cell must be refused, not taken for a header.
    while first > 0 and number_counts[first - 1] > 0:
        first -= 1
    rows_above = [row for row in sheet.rows[:first] if _filled_cells(row) > 1]
    header = rows_above[-1] if rows_above else [""] * sheet.width
    rows = [row for row in range(first, last + 1) if sheet.rows[row] != header and _filled_cells(sheet.rows[row]) > 0]
    return list(header), rows


def _columns_of_numbers(sheet: Sheet, rows: list[int]) -> list[int]:
    columns = []
    for column in range(sheet.width):
        if any(looks_like_number(_bare(sheet.rows[row][column])) for row in rows):
            columns.append(column)
    return columns


def _filled_cells(row: Sequence[Cell]) -> int:
    return len(row) - row.count("")


def _bare(cell: Cell) -> Cell:
    """The cell without a per cent sign, or a number censored in brackets."""
    if not isinstance(cell, str):
        return cell
    return _CENSORED.sub("", cell).removesuffix("%").strip()


def _bare_cells(sheet: Sheet, places: _Places) -> list[Cell]:
    return [_bare(sheet.rows[row][column]) for row, column in places]
