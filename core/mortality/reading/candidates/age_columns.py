"""Finding where a sheet keeps its ages."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, islice, pairwise, takewhile

from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.ages import Age, read_age
from core.mortality.reading.words.vocabulary import fold
from core.storage.cells.sheet import Cell, Sheet, looks_like_number
from core.storage.cells.steps import Checkpoint, in_steps

_HEADER_DEPTH = 200
_SAMPLE = 150
# Enough for a long table to pass through many ages, even with every year and place at each.
_END_ROWS = 20_000


def find_age_columns(sheet: Sheet, checkpoint: Checkpoint) -> list[int]:
    """Columns that are called age or are written like ages; failing that, any that count up like ages."""
    rows = sheet.rows if len(sheet.rows) <= 2 * _END_ROWS else sheet.rows[:_END_ROWS] + sheet.rows[-_END_ROWS:]
    columns = list(zip(*rows, strict=True))
    named = [index for index, column in enumerate(in_steps(columns, checkpoint, 1)) if _is_marked_as_ages(column)]
    if named:
        return named
    counting = [index for index, column in enumerate(in_steps(columns, checkpoint, 1)) if _counts_years(column)]
    return [index for index in counting if not _is_labelled_otherwise(columns[index], is_first=index == 0)]


def _is_marked_as_ages(column: Sequence[Cell]) -> bool:
    texts = {cell for cell in column[: _HEADER_DEPTH + _SAMPLE] if type(cell) is str} - {""}
    headers = map(column.index, filter(_names_age, texts))
    header = min((row for row in headers if row < _HEADER_DEPTH), default=None)
    if header is not None and _mostly_ages(column[header + 1 :], 0.5) and _holds_ages(column, header):
        return True
    if not any(map(read_age, texts)) or not _is_full_of_ages(column):
        return False
    ages = _ages(column)
    return len(set(ages)) > 2 and sum(not age.is_plain for age in ages) > len(ages) / 2


def _counts_years(column: Sequence[Cell]) -> bool:
    return _is_full_of_ages(column) and _count_up(_ages(column))


def _is_full_of_ages(column: Sequence[Cell]) -> bool:
    return _mostly_ages(column[::-1], 0.4) or _mostly_ages(column, 0.5)


def with_ages_down(sheet: Sheet) -> Sheet | None:
    """A sheet whose ages run across the columns, turned so that they run down the first."""
    for index, row in enumerate(sheet.rows[:_HEADER_DEPTH]):
        if _is_age_row(row):
            return sheet.turned(index)
        wording, bare = _without_shared_wording(row)
        if wording and _is_age_row(bare):
            turned = Sheet(sheet.name, [*sheet.rows[:index], bare, *sheet.rows[index + 1 :]]).turned(index)
            title: list[Cell] = [wording, *[""] * (turned.width - 1)]
            return replace(turned, rows=[title, *turned.rows], added_titles=1)
    return None


def _is_age_row(row: list[Cell]) -> bool:
    ages = _ages(row)
    return len(ages) >= max(8, len(row) / 2) and _count_up(ages)


def _without_shared_wording(row: list[Cell]) -> tuple[str, list[Cell]]:
    """Part headers such as "Death rate - Age: 5" into the words that all share, and a row of what differs."""
    headers = [cell for cell in row if isinstance(cell, str) and re.search("[0-9]", cell)]
    if len(headers) < 8:
        return "", row
    start = _shared_start(headers).rstrip("0123456789")
    end = _shared_start([header[::-1] for header in headers])[::-1].lstrip("0123456789")
    if not vocabulary.AGE.search(fold(start)) and not labels.symbols_in(start):  # Or they may number anything.
        return "", row
    bare = [str(cell).removeprefix(start).removesuffix(end) if cell in headers else cell for cell in row]
    return f"{start} {end}".strip(), bare


def _shared_start(texts: list[str]) -> str:
    agreeing = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    return "".join(letters[0] for letters in agreeing)


def best_of(sheet: Sheet, columns: Sequence[int]) -> int:
    """Of columns that give the same rows' ages, such as a label and its code, the one that says most."""

    def merit(column: int) -> tuple[bool, bool, bool]:
        cells = [row[column] for row in sheet.rows[: _HEADER_DEPTH + _SAMPLE]]
        is_code = any(_names_age(cell) and vocabulary.CODE.search(fold(str(cell))) for cell in cells)
        ages = _ages(cells)
        return any(not age.is_plain for age in ages), not is_code, _count_up(ages)

    return max(columns, key=merit)


def _names_age(cell: Cell) -> bool:
    return isinstance(cell, str) and cell != "" and not looks_like_number(cell) and labels.names_age(cell)


def _holds_ages(column: Sequence[Cell], header: int) -> bool:
    """Whether a header that mentions age does head ages."""
    folded = fold(str(column[header]))
    # "Age span" and "age to" describe the band that another column begins.
    if vocabulary.BAND_WIDTH.search(folded) and "x" not in folded.split() and not folded.endswith("interval"):
        return False
    # It may be one line of a longer header: "Number dying / between / ages x to x+1".
    lines = [cell for cell in column[max(header - 3, 0) : header + 3] if isinstance(cell, str)]
    if any(labels.symbols_in(line) or labels.measure_named(line) for line in lines if len(line) < 30):
        return _numbers_are_ages(column[header + 1 :])
    return True


def _numbers_are_ages(column: Sequence[Cell]) -> bool:
    """Whether nearly every number in the column is an age, as is not so of counts."""
    numbers = list(filter(looks_like_number, column[:_HEADER_DEPTH]))
    return sum(map(bool, map(read_age, numbers))) >= 0.9 * len(numbers)


def _ages(cells: Sequence[Cell]) -> list[Age]:
    distinct = (cell for cell, _ in groupby(cells))
    return [age for age in map(read_age, islice(distinct, _HEADER_DEPTH + _SAMPLE)) if age]


def _mostly_ages(cells: Sequence[Cell], share: float) -> bool:
    sample = list(islice((cell for cell in cells if cell != ""), _SAMPLE))
    count = len(sample) - list(map(read_age, sample)).count(None)
    return count > 0 and (count >= share * len(sample) or count >= 15)


def _count_up(ages: list[Age]) -> bool:
    steps = [after.first - before.first for before, after in pairwise(ages)]
    rising, falling = sum(step in (1, 4, 5) for step in steps), steps.count(-1)
    return bool(steps) and max(rising, falling) >= 0.75 * len(steps)


def _is_labelled_otherwise(column: Sequence[Cell], *, is_first: bool) -> bool:
    first = next(row for row, cell in enumerate(column) if read_age(cell))
    header = str(column[first - 1]) if first else ""
    # A symbol in the corner of a table speaks of its values.
    has_symbol = not is_first and labels.symbols_in(header)
    return len(header) < 30 and bool(has_symbol or vocabulary.CODE.search(fold(header)))
