"""Telling columns of values from fields such as year, sex and place, and grouping rows by the fields."""

import re
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.vocabulary import fold
from core.storage.cells.sheet import Cell, Sheet, looks_like_number, text_of
from core.storage.cells.steps import Checkpoint, in_steps

_SAMPLE = 60
_SMALLEST_GROUP = 3

_Parts = NDArray[np.intp]
"""For each row, the number of its group. Groups are numbered from 0 without gaps."""


class _Field(NamedTuple):
    header: str
    distinct: set[Cell]
    parts: _Parts

    @classmethod
    def of(cls, header: str, cells: list[Cell]) -> Self:
        numbers = {cell: number for number, cell in enumerate(dict.fromkeys(cells))}
        return cls(header, set(numbers), np.fromiter(map(numbers.__getitem__, cells), np.intp, len(cells)))

    def obscurity(self) -> tuple[bool, bool, int, int]:
        """Of fields that make the same groups, the one with words labels them better than a code does."""
        is_code = bool(vocabulary.CODE.search(fold(self.header)))
        longest = max(len(text_of(cell)) for cell in self.distinct)
        return is_code, all(map(looks_like_number, self.distinct)), len(self.distinct), -longest


def sample_of(rows: list[int]) -> list[int]:
    return rows[:: max(len(rows) // _SAMPLE, 1) | 1]


def numeric_columns(sheet: Sheet, rows: list[int]) -> list[int]:
    """Columns that hold numbers, if only in some rows. Years are not numbers here."""
    found = []
    for column, cells in enumerate(zip(*(sheet.rows[row] for row in sample_of(rows)), strict=True)):
        written = set(cells) if str in map(type, cells) else ()  # A workbook's columns are mostly pure numbers.
        texts = {cell for cell in written if not looks_like_number(cell)}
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
    columns = {
        column: cells
        for column in in_steps(candidates, checkpoint, 1)
        if (cells := _filled(sheet, rows, column, downward=column < age_column)).count("") < len(rows)
    }
    if not columns:
        return [], {(): rows}
    fields = {column: _Field.of(candidates[column], columns[column]) for column in in_steps(columns, checkpoint, 1)}
    ages = _Field.of("", [sheet.rows[row][age_column] for row in rows]).parts
    chosen, parts = _needed(fields, ages, checkpoint)
    # A stable sort keeps each group's rows in their order, and so the groups can keep theirs.
    order = np.argsort(parts, kind="stable")
    members = sorted(np.split(order, np.flatnonzero(np.diff(parts[order])) + 1), key=lambda group: group[0])
    numbers = np.array(rows)
    groups = {tuple(columns[column][group[0]] for column in chosen): numbers[group].tolist() for group in members}
    return chosen, _whatever_the_case(groups)


def _needed(fields: dict[int, _Field], ages: _Parts, checkpoint: Checkpoint) -> tuple[list[int], _Parts]:
    """The columns to group by, and the groups that they make."""
    chosen: list[int] = []
    parts = np.zeros_like(ages)
    always = [column for column, field in fields.items() if _always_counts(field.header, field.distinct)]
    for column in sorted(always, key=lambda column: len(fields[column].distinct)):
        checkpoint()
        finer = _divided(parts, fields[column].parts)
        # A year of birth moves in step with age, and would leave each row a table of its own.
        is_scraps = _count(finer) > max(len(ages) / 2, _count(parts))
        if not (is_scraps and _are_periods(fields[column].distinct)):
            chosen.append(column)
            parts = finer
    chosen.sort()
    separate = _count(_divided(parts, ages))
    for column in sorted(fields.keys() - chosen, key=lambda column: (fields[column].obscurity(), column)):
        if separate == len(ages):
            break
        checkpoint()
        finer = _divided(parts, fields[column].parts)
        more = _count(_divided(finer, ages))
        # One more row set apart is a repeat that happens to differ, not another table.
        if more >= separate + _SMALLEST_GROUP - 1 and _count(finer) * 2 <= len(ages):
            chosen.append(column)
            parts, separate = finer, more
    return chosen, parts


def _divided(parts: _Parts, by: _Parts) -> _Parts:
    return np.unique(parts * _count(by) + by, return_inverse=True)[1]


def _count(parts: _Parts) -> int:
    return int(parts.max()) + 1


def _whatever_the_case(groups: dict[tuple[Cell, ...], list[int]]) -> dict[tuple[str, ...], list[int]]:
    """Join groups such as "male" and "MALE", under the first spelling."""
    spellings: dict[tuple[str, ...], tuple[str, ...]] = {}
    joined: dict[tuple[str, ...], list[int]] = {}
    for cells, rows in groups.items():
        key = tuple(map(text_of, cells))
        # Only sexes, since case is all that tells the symbols lx and Lx apart.
        first = spellings.setdefault(
            tuple(text.casefold() if labels.sex_in(text) and not labels.symbols_in(text) else text for text in key), key
        )
        joined[first] = sorted(joined[first] + rows) if first in joined else rows
    return joined


def spelled_out(header: str, value: str, around: Sequence[str] = ()) -> str:
    """A code such as 1 means nothing without its header, which may hold the key: "Sex (1 = men, 2 = women)".

    A key to the sexes may also be in any of the lines `around` it.
    """
    if len(value) > 2 or not value.isdigit():
        return value
    code_first = rf"(?<![\d.]){value}\s*[-–=:]\s*([^\W\d]+)"
    word_first = rf"([^\W\d]+)\s*[=(]\s*{value}(?!\d)"
    for line in around:
        key = re.search(code_first, line) or re.search(word_first, line)
        if key and labels.sex_in(line) == "both" and (labels.sex_in(key[1]) or vocabulary.TOTAL.match(fold(key[1]))):
            return key[1]
    key = re.search(code_first, header)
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
    if labels.names_place(header):
        return len(texts) > 1
    if vocabulary.SEX.search(folded) or any(len(text) < 30 and labels.sex_in(text) for text in texts):
        return True
    if _are_periods(cells) and not labels.measure_named(header):
        return len(texts) > 1 or bool(vocabulary.PERIOD.search(folded)) or len(texts[0]) < 10
    return len(texts) > 1 and any(labels.measure_named(text) or labels.cause_in(text) for text in texts)
