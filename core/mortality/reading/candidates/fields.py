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

_SAMPLE_SIZE = 60
_SMALLEST_GROUP = 3
_OTHER_SEX = {"male": "female", "female": "male"}
_LONGEST_FLAG_HEADER = 12

_Grouping = NDArray[np.intp]
"""For each row, the number of its group. Groups are numbered from 0 without gaps."""


class _Field(NamedTuple):
    """A column by which rows could be grouped."""

    header: str
    distinct: set[Cell]
    grouping: _Grouping

    @classmethod
    def of(cls, header: str, cells: list[Cell]) -> Self:
        group_numbers = {cell: number for number, cell in enumerate(dict.fromkeys(cells))}
        grouping = np.fromiter(map(group_numbers.__getitem__, cells), np.intp, len(cells))
        return cls(header, set(group_numbers), grouping)

    def obscurity(self) -> tuple[bool, bool, int, int]:
        """A sort key that puts fields with words before codes, since words make better labels for the same groups."""
        is_code = bool(vocabulary.CODE.search(fold(self.header)))
        is_numeric = all(map(looks_like_number, self.distinct))
        longest = max(len(text_of(cell)) for cell in self.distinct)
        return is_code, is_numeric, len(self.distinct), -longest


def sample_of(rows: list[int]) -> list[int]:
    """Some of the rows, evenly spaced."""
    step = len(rows) // _SAMPLE_SIZE
    if step % 2 == 0:  # An even step would meet only one sex where the sexes alternate.
        step += 1
    return rows[::step]


def numeric_columns(sheet: Sheet, rows: list[int]) -> list[int]:
    """The columns that hold numbers, if only in some rows. Years are not numbers here."""
    sample = [sheet.rows[row] for row in sample_of(rows)]
    return [column for column, cells in enumerate(zip(*sample, strict=True)) if _is_numeric(cells)]


def _is_numeric(cells: Sequence[Cell]) -> bool:
    numbers = cells
    texts: set[Cell] = set()
    if str in map(type, cells):  # Most of a workbook's columns are pure numbers, and need no search.
        texts = {cell for cell in set(cells) if not looks_like_number(cell)}
        numbers = [cell for cell in cells if cell not in texts]
    if not numbers or _are_years(numbers):
        return False
    return len(numbers) >= len(cells) / 2 or len(texts) <= 3


def _are_years(cells: Sequence[Cell]) -> bool:
    return all(len(text) == 4 and labels.period_in(text) for text in map(text_of, cells))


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

    `candidates` gives each column's header. Columns that name a sex, a period or a measure always count. Others, such
    as flags and codes, count only if they are needed, since they would otherwise break one table into fragments.
    """
    columns = {}
    for column in in_steps(candidates, checkpoint, 1):
        cells = _cells_in(sheet, rows, column, fill_down=column < age_column)
        if cells.count("") < len(rows):
            columns[column] = cells
    if not columns:
        return [], {(): rows}
    fields = {column: _Field.of(candidates[column], columns[column]) for column in in_steps(columns, checkpoint, 1)}
    by_age = _Field.of("", [sheet.rows[row][age_column] for row in rows]).grouping
    chosen, grouping = _choose_fields(fields, by_age, checkpoint)

    row_numbers = np.array(rows)
    groups = {}
    for members in _members_of_groups(grouping):
        field_values = tuple(columns[column][members[0]] for column in chosen)
        groups[field_values] = row_numbers[members].tolist()
    return chosen, _merge_spellings(groups)


def _members_of_groups(grouping: _Grouping) -> list[NDArray[np.intp]]:
    """The indexes in each group, with the groups in the order in which they first appear."""
    order = np.argsort(grouping, kind="stable")  # A stable sort keeps each group's rows in their order.
    group_starts = np.flatnonzero(np.diff(grouping[order])) + 1
    return sorted(np.split(order, group_starts), key=lambda members: members[0])


def _choose_fields(fields: dict[int, _Field], by_age: _Grouping, checkpoint: Checkpoint) -> tuple[list[int], _Grouping]:
    """The columns to group by, and the groups that they make."""
    row_count = len(by_age)
    chosen: list[int] = []
    grouping = np.zeros_like(by_age)
    always = [column for column, field in fields.items() if _always_counts(field.header, field.distinct)]
    for column in sorted(always, key=lambda column: len(fields[column].distinct)):
        checkpoint()
        finer = _subdivided(grouping, fields[column].grouping)
        # A year of birth moves in step with age, and would leave each row a table of its own.
        makes_fragments = _group_count(finer) > max(row_count / 2, _group_count(grouping))
        if not (makes_fragments and _are_periods(fields[column].distinct)):
            chosen.append(column)
            grouping = finer
    chosen.sort()

    # Rows are distinct if they differ in group or in age. More fields are added until all are.
    distinct_rows = _group_count(_subdivided(grouping, by_age))
    for column in sorted(fields.keys() - chosen, key=lambda column: (fields[column].obscurity(), column)):
        if distinct_rows == row_count:
            break
        checkpoint()
        finer = _subdivided(grouping, fields[column].grouping)
        finer_distinct_rows = _group_count(_subdivided(finer, by_age))
        # One more row set apart is a repeat that happens to differ, not another table.
        separates_a_table = finer_distinct_rows >= distinct_rows + _SMALLEST_GROUP - 1
        if separates_a_table and _group_count(finer) <= row_count / 2:
            chosen.append(column)
            grouping = finer
            distinct_rows = finer_distinct_rows
    return chosen, grouping


def _subdivided(grouping: _Grouping, by: _Grouping) -> _Grouping:
    """The grouping in which two rows are together only if they are together in both of these."""
    pairs = grouping * _group_count(by) + by
    return np.unique(pairs, return_inverse=True)[1]


def _group_count(grouping: _Grouping) -> int:
    return int(grouping.max()) + 1


def _merge_spellings(groups: dict[tuple[Cell, ...], list[int]]) -> dict[tuple[str, ...], list[int]]:
    """Join groups such as "male" and "MALE", under the first spelling."""
    first_spellings: dict[tuple[str, ...], tuple[str, ...]] = {}
    merged: dict[tuple[str, ...], list[int]] = {}
    for cells, rows in groups.items():
        spelling = tuple(map(text_of, cells))
        caseless = tuple(map(_caseless_if_sex, spelling))
        key = first_spellings.setdefault(caseless, spelling)
        if key in merged:
            merged[key] = sorted(merged[key] + rows)
        else:
            merged[key] = rows
    return merged


def _caseless_if_sex(text: str) -> str:
    # Other text keeps its case, which is all that tells the symbols lx and Lx apart.
    if labels.sex_in(text) and not labels.symbols_in(text):
        return text.casefold()
    return text


def spelled_out(header: str, value: str, key_lines: Sequence[str] = ()) -> str:
    """A field's value in words. Anything but a short numeric code is returned as it is.

    A code is looked up in its header, as in "Sex (1 = men, 2 = women)", and a code for a sex in `key_lines` too.
    Without a key, it is put after its header: "Sex 1".
    """
    sex = labels.sex_in(header)
    if sex and sex in _OTHER_SEX and len(header) < _LONGEST_FLAG_HEADER:
        return _sex_by_flag(sex, value)
    if len(value) > 2 or not value.isdigit():
        return value
    code_first = rf"(?<![\d.]){value}\s*[-–=:]\s*([^\W\d]+)"
    word_first = rf"([^\W\d]+)\s*[=(]\s*{value}(?!\d)"
    for line in key_lines:
        match = re.search(code_first, line) or re.search(word_first, line)
        if match and labels.sex_in(line) == "both":
            word = match[1]
            if labels.sex_in(word) or vocabulary.TOTAL.match(fold(word)):
                return word
    match = re.search(code_first, header)
    return match[1] if match else f"{header} {value}"


def _sex_by_flag(header_sex: str, value: str) -> str:
    """The sex in a column that is headed "male" or "female", and says yes or no."""
    if labels.as_code(value) in ("1", "true", "yes", "y", "t"):
        return header_sex
    return _OTHER_SEX[header_sex] if labels.as_code(value) in ("0", "false", "no", "n", "f") else value


def _cells_in(sheet: Sheet, rows: list[int], column: int, *, fill_down: bool) -> list[Cell]:
    """The column's cells in these rows. With `fill_down`, a label that is written once holds for the rows below."""
    cells = [sheet.rows[row][column] for row in rows]
    if fill_down and cells[0] != "" and "" in cells:
        for index, cell in enumerate(cells):
            if cell == "":
                cells[index] = cells[index - 1]
    return cells


def _are_periods(cells: set[Cell]) -> bool:
    return all(len(text) < 14 and labels.period_in(text) for text in map(text_of, cells))


def _always_counts(header: str, cells: set[Cell]) -> bool:
    """Whether a column with these distinct cells names places, sexes, periods, measures or causes."""
    if "" in cells or len(cells) > 1000:
        return False
    texts = [text_of(cell) for cell in cells]
    varies = len(texts) > 1
    folded = fold(header)
    if vocabulary.CODE.search(folded) or vocabulary.FOOTNOTE.search(folded):
        return False
    if labels.names_place(header):
        return varies
    if vocabulary.SEX.search(folded) or any(len(text) < 30 and labels.sex_in(text) for text in texts):
        return True
    if _are_periods(cells) and not labels.measure_named(header):
        return varies or bool(vocabulary.PERIOD.search(folded)) or len(texts[0]) < 10
    return varies and any(labels.measure_named(text) or labels.cause_in(text) for text in texts)
