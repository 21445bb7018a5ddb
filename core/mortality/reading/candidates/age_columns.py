"""Finding where a sheet keeps its ages."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, islice, pairwise

from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.ages import Age, read_age
from core.mortality.reading.words.vocabulary import fold
from core.storage.cells.sheet import Cell, Sheet, looks_like_number
from core.storage.cells.steps import Checkpoint, in_steps

_HEADER_DEPTH = 200
"""Headers are looked for in this many rows at the top of a sheet."""
_SAMPLE_SIZE = 150
_TOP_ROWS = _HEADER_DEPTH + _SAMPLE_SIZE
# Enough for a long table to pass through many ages, even with every year and place at each.
_END_ROWS = 20_000
_FEWEST_AGES_ACROSS = 8
_SHORT_HEADER = 30
_DIGITS = "0123456789"


def find_age_columns(sheet: Sheet, checkpoint: Checkpoint) -> list[int]:
    """The columns that are called age or are written like ages; failing that, any that count up like ages."""
    rows = sheet.rows
    if len(rows) > 2 * _END_ROWS:
        rows = rows[:_END_ROWS] + rows[-_END_ROWS:]
    columns = list(zip(*rows, strict=True))
    marked = [index for index, column in enumerate(in_steps(columns, checkpoint, 1)) if _is_marked_as_ages(column)]
    if marked:
        return marked
    counting = [index for index, column in enumerate(in_steps(columns, checkpoint, 1)) if _counts_years(column)]
    return [index for index in counting if not _is_labelled_otherwise(columns[index], is_first=index == 0)]


def _is_marked_as_ages(column: Sequence[Cell]) -> bool:
    """Whether the column is headed as ages, or most of its cells are more than bare numbers, as "1-4" is."""
    texts = {cell for cell in column[:_TOP_ROWS] if type(cell) is str} - {""}
    header_rows = [column.index(text) for text in texts if _names_age(text)]
    header_row = min(header_rows, default=_HEADER_DEPTH)
    has_header = header_row < _HEADER_DEPTH
    if has_header and _mostly_ages(column[header_row + 1 :], 0.5) and _header_is_over_ages(column, header_row):
        return True
    if not any(map(read_age, texts)) or not _is_full_of_ages(column):
        return False
    ages = _sample_ages(column)
    worded_count = sum(not age.is_plain for age in ages)
    return len(set(ages)) > 2 and worded_count > len(ages) / 2


def _counts_years(column: Sequence[Cell]) -> bool:
    return _is_full_of_ages(column) and _count_up(_sample_ages(column))


def _is_full_of_ages(column: Sequence[Cell]) -> bool:
    """Whether the column's bottom or its top is mostly ages."""
    return _mostly_ages(column[::-1], 0.4) or _mostly_ages(column, 0.5)


def with_ages_down(sheet: Sheet) -> Sheet | None:
    """The sheet turned so that its ages run down the first column. None unless they run across a row."""
    for index, row in enumerate(sheet.rows[:_HEADER_DEPTH]):
        if _is_age_row(row):
            return sheet.turned(index)
        wording, bare_row = _split_shared_wording(row)
        if wording and _is_age_row(bare_row):
            rows = list(sheet.rows)
            rows[index] = bare_row
            turned = Sheet(sheet.name, rows).turned(index)
            title: list[Cell] = [""] * turned.width
            title[0] = wording
            return replace(turned, rows=[title, *turned.rows], added_titles=1)
    return None


def _is_age_row(row: list[Cell]) -> bool:
    ages = _sample_ages(row)
    return len(ages) >= max(_FEWEST_AGES_ACROSS, len(row) / 2) and _count_up(ages)


def _split_shared_wording(row: list[Cell]) -> tuple[str, list[Cell]]:
    """Split headers such as "Death rate - Age: 5" into the words that all share, and a row of what differs."""
    headers = [cell for cell in row if isinstance(cell, str) and re.search("[0-9]", cell)]
    if len(headers) < _FEWEST_AGES_ACROSS:
        return "", row
    prefix = _common_prefix(headers).rstrip(_DIGITS)
    suffix = _common_suffix(headers).lstrip(_DIGITS)
    # Without a word or symbol for age, the numbers in the headers may count anything.
    if not vocabulary.AGE.search(fold(prefix)) and not labels.symbols_in(prefix):
        return "", row
    bare_row = list(row)
    for column, cell in enumerate(row):
        if cell in headers:
            bare_row[column] = str(cell).removeprefix(prefix).removesuffix(suffix)
    return f"{prefix} {suffix}".strip(), bare_row


def _common_prefix(texts: list[str]) -> str:
    prefix = ""
    for letters in zip(*texts, strict=False):
        if len(set(letters)) > 1:
            break
        prefix += letters[0]
    return prefix


def _common_suffix(texts: list[str]) -> str:
    reversed_texts = [text[::-1] for text in texts]
    return _common_prefix(reversed_texts)[::-1]


def best_age_column(sheet: Sheet, columns: Sequence[int]) -> int:
    """Of columns that give the same rows' ages, such as a label and its code, the one that says most."""

    def merit(column: int) -> tuple[bool, bool, bool]:
        cells = [row[column] for row in sheet.rows[:_TOP_ROWS]]
        is_code = any(_names_age(cell) and vocabulary.CODE.search(fold(str(cell))) for cell in cells)
        ages = _sample_ages(cells)
        has_worded_ages = any(not age.is_plain for age in ages)
        return has_worded_ages, not is_code, _count_up(ages)

    return max(columns, key=merit)


def _names_age(cell: Cell) -> bool:
    return isinstance(cell, str) and cell != "" and not looks_like_number(cell) and labels.names_age(cell)


def _header_is_over_ages(column: Sequence[Cell], header_row: int) -> bool:
    """Whether a header that mentions age is that of the ages themselves."""
    folded = fold(str(column[header_row]))
    # "Age span" and "age to" describe the band that another column begins.
    if vocabulary.BAND_WIDTH.search(folded) and "x" not in folded.split() and not folded.endswith("interval"):
        return False
    # It may be one line of a longer header: "Number dying / between / ages x to x+1".
    nearby = column[max(header_row - 3, 0) : header_row + 3]
    lines = [cell for cell in nearby if isinstance(cell, str) and len(cell) < _SHORT_HEADER]
    if any(map(labels.measure_in, lines)):
        return _numbers_are_ages(column[header_row + 1 :])
    return True


def _numbers_are_ages(column: Sequence[Cell]) -> bool:
    """Whether nearly every number in the column could be an age. Most counts are too large for that."""
    numbers = [cell for cell in column[:_HEADER_DEPTH] if looks_like_number(cell)]
    ages = [number for number in numbers if read_age(number)]
    return len(ages) >= 0.9 * len(numbers)


def _sample_ages(cells: Sequence[Cell]) -> list[Age]:
    """The ages in the first cells. A run of equal cells counts as one."""
    without_repeats = (cell for cell, _ in groupby(cells))
    sample = islice(without_repeats, _TOP_ROWS)
    return [age for age in map(read_age, sample) if age]


def _mostly_ages(cells: Sequence[Cell], least_share: float) -> bool:
    """Whether ages make up this share of the first filled cells, or number at least 15."""
    filled = (cell for cell in cells if cell != "")
    ages = list(map(read_age, islice(filled, _SAMPLE_SIZE)))
    age_count = len(ages) - ages.count(None)
    return age_count > 0 and (age_count >= least_share * len(ages) or age_count >= 15)


def _count_up(ages: list[Age]) -> bool:
    """Whether most of the ages go up by a year or a usual band, or most go down by a year."""
    steps = [after.first - before.first for before, after in pairwise(ages)]
    if not steps:
        return False
    rising_count = sum(step in (1, 4, 5) for step in steps)
    falling_count = steps.count(-1)
    return max(rising_count, falling_count) >= 0.75 * len(steps)


def _is_labelled_otherwise(column: Sequence[Cell], *, is_first: bool) -> bool:
    """Whether a column that counts up like ages is headed as a code or a measure."""
    first_age_row = next(row for row, cell in enumerate(column) if read_age(cell))
    header = str(column[first_age_row - 1]) if first_age_row else ""
    if len(header) >= _SHORT_HEADER:
        return False
    # A symbol in the corner of a table describes its values, not its first column.
    has_symbol = not is_first and labels.symbols_in(header)
    return bool(has_symbol or vocabulary.CODE.search(fold(header)))
