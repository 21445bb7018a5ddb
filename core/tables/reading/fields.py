"""Telling columns of values from fields such as year, sex and place, and grouping rows by the fields."""

import re
from collections import defaultdict
from collections.abc import Sequence

from core.cells.sheet import Cell, Sheet, looks_like_number, text_of
from core.cells.steps import Checkpoint, in_steps
from core.tables.reading import labels, vocabulary
from core.tables.reading.vocabulary import fold

_SAMPLE = 60
_SMALLEST_GROUP = 3


def sample_of(rows: list[int]) -> list[int]:
    return rows[:: max(len(rows) // _SAMPLE, 1) | 1]


def numeric_columns(sheet: Sheet, rows: list[int]) -> list[int]:
    """Columns that hold numbers, if only in some rows. Years are not numbers here."""
    found = []
    for column, cells in enumerate(zip(*(sheet.rows[row] for row in sample_of(rows)), strict=True)):
        texts = {cell for cell in cells if type(cell) is str and not looks_like_number(cell)}
        numbers = [cell for cell in cells if cell not in texts] if texts else cells
        if numbers and (len(numbers) >= len(cells) / 2 or len(texts) <= 3) and not _are_years(numbers):
            found.append(column)
    return found


def _are_years(cells: Sequence[Cell]) -> bool:
    return all(len(text := text_of(cell)) == 4 and labels.period_in(text) for cell in cells)


def is_field(header: str) -> bool:
    """Whether a column of numbers is headed as a code, such as 1 and 2 for sex, rather than as values."""
    folded = fold(header)
    if labels.symbols_in(header) or labels.sex_in(header) or vocabulary.VALUE.search(folded):
        return False
    return bool(vocabulary.CODE.search(folded) or vocabulary.SEX.fullmatch(folded) or labels.names_age(header))


def group_rows(
    sheet: Sheet, rows: list[int], age_column: int, candidates: dict[int, str], checkpoint: Checkpoint
) -> tuple[list[int], dict[tuple[str, ...], list[int]]]:
    """The fewest of the candidate columns that leave each age once in a group, and each group's rows.

    Columns that name a sex, a period or a measure always count. Others, such as flags and codes, count
    only if they are needed, since they would otherwise break one table into scraps.
    """
    if not candidates:
        return [], {(): rows}
    ages = [sheet.rows[row][age_column] for row in rows]
    columns = {
        column: _filled(sheet, rows, column, downward=column < age_column)
        for column in in_steps(candidates, checkpoint, 1)
    }
    distinct = {column: set(cells) for column, cells in columns.items()}
    chosen = [column for column in candidates if _always_counts(candidates[column], distinct[column])]
    periods = [column for column in chosen if _are_periods(distinct[column])]
    chosen = [column for column in chosen if column not in periods]

    def count(*parts: list[Cell]) -> int:
        return len(set(in_steps(zip(*parts, *(columns[column] for column in chosen), strict=True), checkpoint)))

    def plainness(column: int) -> tuple[bool, bool, int, int]:
        is_code = bool(vocabulary.CODE.search(fold(candidates[column])))
        longest = max(len(text_of(cell)) for cell in distinct[column])
        return is_code, all(map(looks_like_number, distinct[column])), len(distinct[column]), -longest

    # A year of birth moves in step with age, and would leave each row a table of its own.
    for column in sorted(periods, key=lambda column: len(distinct[column])):
        if len(distinct[column]) == 1 or count(columns[column]) * 2 <= len(rows):
            chosen.append(column)
    separate = count(ages)
    for column in sorted((column for column in candidates if column not in chosen), key=plainness):
        if separate == len(rows):
            break
        # One more row set apart is a repeat that happens to differ, not another table.
        more = count(ages, columns[column])
        if more >= separate + _SMALLEST_GROUP - 1 and count(columns[column]) * 2 <= len(rows):
            chosen.append(column)
            separate = more
    groups = defaultdict(list)
    keys = zip(*(columns[column] for column in chosen), strict=True) if chosen else [()] * len(rows)
    for row, key in zip(in_steps(rows, checkpoint), keys, strict=True):
        groups[key].append(row)
    return chosen, {tuple(map(text_of, key)): members for key, members in groups.items()}


def spelled_out(header: str, value: str) -> str:
    """A code such as 1 means nothing without its header, which may hold the key: "Sex (1 = men, 2 = women)"."""
    if len(value) > 2 or not value.isdigit():
        return value
    key = re.search(rf"(?<!\d){value}\s*[-–=:]\s*([^\W\d]+)", header)
    return key[1] if key else f"{header} {value}"


def _filled(sheet: Sheet, rows: list[int], column: int, *, downward: bool) -> list[Cell]:
    """The column's cells. To the left of the ages, a label that is written once holds for the rows below."""
    cells = [sheet.rows[row][column] for row in rows]
    if downward and cells[0] != "" and "" in cells:
        for index, cell in enumerate(cells):
            cells[index] = cell if cell != "" else cells[index - 1]
    return cells


def _are_periods(cells: set[Cell]) -> bool:
    return all(len(text) < 14 and labels.period_in(text) for text in map(text_of, cells))


def _always_counts(header: str, cells: set[Cell]) -> bool:
    if "" in cells or len(cells) > 1000:
        return False
    texts = [text_of(cell) for cell in cells]
    folded = fold(header)
    if vocabulary.CODE.search(folded) or vocabulary.FOOTNOTE.search(folded):
        return False
    if vocabulary.SEX.search(folded) or any(len(text) < 30 and labels.sex_in(text) for text in texts):
        return True
    if _are_periods(cells) and not labels.measure_named(header):
        return len(texts) > 1 or bool(vocabulary.PERIOD.search(folded)) or len(texts[0]) < 10
    return len(texts) > 1 and any(labels.measure_named(text) or labels.cause_in(text) for text in texts)
