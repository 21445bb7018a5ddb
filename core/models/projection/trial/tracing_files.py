"""Reading a digitiser's points, and the numbers at risk as a paper prints them."""

import re
from itertools import chain

from core.base.errors import UserError
from core.base.number_text import parse_number, quote, readings
from core.models.projection.trial.columns import WORDS
from core.models.projection.trial.tracing import MOST_POINTS, MOST_TIMES, AtRisk, Points, check_at_risk, shares
from core.storage.cells.marks import column_mark
from core.storage.cells.sheet import Cell, Sheet, decimal_mark, looks_like_number, plain_header, text_of
from core.storage.files import naming

_TIME = re.compile("time|day|week|month|year|^[tx]$")
_SURVIVAL = re.compile("surv|alive|prob|percent|^[sy]$")
_ABSENT = ("", "na", "-", "–", "..", "··")
# Journals print the number censored in brackets after the number at risk.
_CENSORED = re.compile(r"(?<=\d)\s*\([\d,. ]+\)$")


def _sheet(sheets: list[Sheet], most: int) -> Sheet:
    def numbers(sheet: Sheet) -> int:
        return sum(map(looks_like_number, chain(*sheet.rows[:100])))

    sheet = max(sheets, key=lambda sheet: (numbers(sheet) > 1, not sheet.is_hidden, numbers(sheet)))
    if sum(any(cell != "" for cell in row) for row in sheet.rows) > most:
        raise UserError(f"it has more rows than the limit of {most:,}.")
    return sheet


def _filled(sheet: Sheet) -> tuple[list[Cell], list[int]]:
    """The header, if there is one, and the rows of numbers beneath it."""
    counts = [sum(looks_like_number(_bare(cell)) for cell in row) for row in sheet.rows]
    if max(counts) < 2:
        raise UserError("it has no row with two numbers. Separate them by commas, semicolons, tabs or spaces.")
    first, last = next(n for n, count in enumerate(counts) if count > 1), max(n for n, c in enumerate(counts) if c)
    while first and counts[first - 1]:  # A first row with one bad cell must be refused, not taken for a header.
        first -= 1
    above = [row for row in sheet.rows[:first] if sum(cell != "" for cell in row) > 1]
    header = above[-1] if above else [""] * sheet.width
    rows = [n for n in range(first, last + 1) if sheet.rows[n] != header and any(cell != "" for cell in sheet.rows[n])]
    return list(header), rows


def _bare(cell: Cell) -> Cell:
    return _CENSORED.sub("", cell).removesuffix("%").strip() if isinstance(cell, str) else cell


def read_curve(sheets: list[Sheet]) -> Points:
    """Errors give the place and the cause, and leave naming the file to the caller."""
    sheet = _sheet(sheets, MOST_POINTS)
    header, rows = _filled(sheet)
    places = [n for n in range(sheet.width) if any(looks_like_number(_bare(sheet.rows[row][n])) for row in rows)]
    counter = [text_of(sheet.rows[row][places[0]]) for row in rows]
    if len(places) == 3 and any(counter == [str(n + first) for n in range(len(rows))] for first in (0, 1)):
        del places[0]  # R and pandas number the rows.
    if len(places) != 2:
        raise UserError(
            f"it has {len(places)} columns of numbers, and a curve has two: time and survival. Give each arm by itself."
        )
    first, second = (plain_header(header[n]) for n in places)
    if _SURVIVAL.search(first) and not _TIME.search(first) and _TIME.search(second):
        places.reverse()
    # A digitiser never marks thousands, so "1.520" has decimals unless the other numbers use a comma for them.
    texts = [text for row in rows for n in places if isinstance(text := _bare(sheet.rows[row][n]), str)]
    mark = decimal_mark(texts) or ("," if any("," in text for text in texts) else ".")

    def number(row: int, column: int) -> float:
        if not isinstance(cell := _bare(sheet.rows[row][column]), str):
            return cell
        with naming(sheet.place(row, column)):
            return parse_number(cell, mark=mark if len(readings(cell)) > 1 else None)

    points = tuple((number(row, places[0]), number(row, places[1])) for row in rows)
    shares(points)
    return points


def read_at_risk(sheets: list[Sheet]) -> AtRisk:
    """A row for each time or, as under a figure, a row of times and a row for each arm."""
    sheet = _sheet(sheets, MOST_TIMES)
    header, rows = _filled(sheet)
    places = [n for n in range(sheet.width) if any(looks_like_number(_bare(sheet.rows[row][n])) for row in rows)]
    labels = [" ".join(map(text_of, sheet.rows[row][: places[0]])).strip() for row in rows]
    is_across = len(rows) == 3 and not any(header) and (len(places) != 3 or any(labels))
    if is_across:
        series = [[(row, column) for column in places] for row in rows]
    else:
        named = [n for n in places if header[n] != ""]
        places = named if len(named) == 3 else places
        series, labels = [[(row, n) for row in rows] for n in places], [text_of(header[n]) for n in places]
    if len(series) != 3:
        raise UserError(f"it has {len(series)} columns of numbers, and needs three: time, treated and control.")
    around = [_bare(sheet.rows[row][column]) for row, column in chain(*series)]
    times, treated, control = (
        _series(sheet, series[index], around, whole=bool(role)) for role, index in enumerate(_roles(labels))
    )
    found = [
        (time or 0.0, *(None if number is None else int(number) for number in numbers))
        for time, *numbers in zip(times, treated, control, strict=True)
    ]
    at_risk: AtRisk = tuple(sorted(found, key=lambda row: row[0]))  # type: ignore[arg-type]
    check_at_risk(at_risk)
    return at_risk


def _roles(labels: list[str]) -> tuple[int, int, int]:
    """Which of three series are the time, the treated and the controls. Unlabelled, they are in that order."""
    plain = list(map(plain_header, labels))
    time = next((n for n, label in enumerate(plain) if re.match(r"(time|days?|weeks?|months?|years?)", label)), 0)
    first, second = (n for n in range(3) if n != time)
    # "Active control" is a control.
    leaning = [
        -1 if any(word in plain[n] for word in WORDS["control"]) else any(w in plain[n] for w in WORDS["treated"])
        for n in (first, second)
    ]
    if leaning[0] == leaning[1] and (plain[first] or plain[second]):
        raise UserError(
            f"which of {quote(labels[first])} and {quote(labels[second])} is the control arm? Label them treated "
            "and control."
        )
    return (time, first, second) if leaning[0] >= leaning[1] else (time, second, first)


def _series(sheet: Sheet, places: list[tuple[int, int]], around: list[Cell], *, whole: bool) -> list[float | None]:
    cells = [_bare(sheet.rows[row][column]) for row, column in places]
    mark = column_mark(cells, () if whole else around, whole=whole)
    numbers: list[float | None] = []
    for place, cell in zip(places, cells, strict=True):
        if whole and text_of(cell).casefold() in _ABSENT:
            numbers.append(None)
            continue
        with naming(sheet.place(*place)):
            is_text = isinstance(cell, str)
            number = parse_number(str(cell), mark=mark if is_text and len(readings(str(cell))) > 1 else None)
            if whole and not number.is_integer():
                raise UserError(f"{quote(text_of(cell))} is not a whole number of people.")
        numbers.append(number)
    return numbers
