"""Finding where a sheet keeps its ages."""

from collections.abc import Sequence
from itertools import groupby, islice, pairwise

from core.cells.sheet import Cell, Sheet, looks_like_number
from core.tables.reading import labels, vocabulary
from core.tables.reading.ages import Age, read_age
from core.tables.reading.vocabulary import fold

_HEADER_DEPTH = 200
_SAMPLE = 150


def find_age_columns(sheet: Sheet) -> list[int]:
    """Columns that are called age or are written like ages; failing that, any that count up like ages."""
    named, counting = [], []
    for index, column in enumerate(zip(*sheet.rows, strict=True)):
        header = next((row for row, cell in enumerate(column[:_HEADER_DEPTH]) if _names_age(cell)), None)
        if header is not None and _mostly_ages(column[header + 1 :], 0.5) and _holds_ages(column[header]):
            named.append(index)
        elif _mostly_ages(column[::-1], 0.4) or _mostly_ages(column, 0.5):
            ages = _ages(column)
            if len(set(ages)) > 2 and sum(not age.is_plain for age in ages) > len(ages) / 2:
                named.append(index)
            elif _count_up(ages) and not _is_labelled_otherwise(column):
                counting.append(index)
    return named or counting


def find_age_row(sheet: Sheet) -> int | None:
    """The row of a table whose ages run across the columns."""
    for index, row in enumerate(sheet.rows[:_HEADER_DEPTH]):
        if len(ages := _ages(row)) >= max(8, len(row) / 2) and _count_up(ages):
            return index
    return None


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


def _holds_ages(header: Cell) -> bool:
    """ "Age span" and "age to" describe the band that another column begins."""
    folded = fold(str(header))
    return "x" in folded.split() or not vocabulary.BAND_WIDTH.search(folded) or folded.endswith("interval")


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


def _is_labelled_otherwise(column: Sequence[Cell]) -> bool:
    first = next(row for row, cell in enumerate(column) if read_age(cell))
    header = str(column[first - 1]) if first else ""
    return len(header) < 30 and bool(labels.symbols_in(header) or vocabulary.CODE.search(fold(header)))
