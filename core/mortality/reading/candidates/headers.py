"""Which header cells belong to which column."""

from collections.abc import Sequence
from functools import lru_cache

from core.mortality.reading.words import labels
from core.storage.cells.sheet import Cell, text_of

_OwnAndSpanning = tuple[tuple[str, ...], tuple[str, ...]]


def _single_spaced(cell: Cell) -> str:
    return " ".join(text_of(cell).split())


def own_header(headers: Sequence[Sequence[Cell]], column: int) -> tuple[str, ...]:
    """The cells straight above a column, the nearest first."""
    return tuple(_single_spaced(row[column]) for row in reversed(headers) if row[column] != "")


def realigned(headers: list[list[Cell]], age_column: int, value_columns: list[int]) -> list[list[Cell]]:
    """Put back headers that slid left, as they do when a web page's merged cells are copied as single ones."""
    if not headers or age_column != 0:
        return headers
    *upper_rows, lowest_row = headers
    if value_columns != list(range(1, len(lowest_row))):
        return headers
    only_last_is_blank = lowest_row[-1] == "" and "" not in lowest_row[:-1]
    if not only_last_is_blank or not labels.measure_in(text_of(lowest_row[0])):
        return headers
    lowest_row = ["", *lowest_row[:-1]]
    groups = _repeating_groups([lowest_row], value_columns)
    upper_rows = [_spread_over_groups(row, groups) for row in upper_rows]
    return [*upper_rows, lowest_row]


def _spread_over_groups(row: list[Cell], groups: list[list[int]]) -> list[Cell]:
    """If the row has a label for each group, all packed at the left, move each to its group's first column."""
    names = [cell for cell in row[1:] if cell != ""]
    is_packed_left = names == row[1 : len(names) + 1]
    if len(names) != len(groups) or not is_packed_left:
        return row
    spread: list[Cell] = [""] * len(row)
    spread[0] = row[0]
    for group, name in zip(groups, names, strict=True):
        spread[group[0]] = name
    return spread


def column_headers(
    headers: list[list[Cell]], value_columns: list[int], age_columns: list[int]
) -> dict[int, _OwnAndSpanning]:
    """For each value column, the cells above it and those that span it from the side, the nearest first."""
    hashable_headers = tuple(tuple(row) for row in headers)
    return _column_headers(hashable_headers, tuple(value_columns), tuple(age_columns))


@lru_cache(maxsize=16)  # A workbook repeats its headers on every sheet, and a long file in every block.
def _column_headers(
    headers: tuple[tuple[Cell, ...], ...], value_columns: tuple[int, ...], age_columns: tuple[int, ...]
) -> dict[int, _OwnAndSpanning]:
    own: dict[int, list[str]] = {column: [] for column in value_columns}
    spanning: dict[int, list[str]] = {column: [] for column in value_columns}
    for depth in reversed(range(len(headers))):
        row = [_single_spaced(cell) for cell in headers[depth]]
        groups = _repeating_groups(headers[depth + 1 :], value_columns)
        for column, label_column in _label_columns(row, value_columns, age_columns, groups).items():
            if label_column == column:
                own[column].append(row[label_column])
            else:
                spanning[column].append(row[label_column])
    return {column: (tuple(own[column]), tuple(spanning[column])) for column in value_columns}


def _repeating_groups(lower_rows: Sequence[Sequence[Cell]], value_columns: Sequence[int]) -> list[list[int]]:
    """The columns in groups, with a new group wherever the headers in the lower rows start again: qx, lx | qx, lx."""
    groups: list[list[int]] = []
    first_header = None
    for column in value_columns:
        header = own_header(lower_rows, column)
        if not groups or header == first_header:
            groups.append([])
            first_header = header
        groups[-1].append(column)
    return groups


def _label_columns(
    row: list[str], value_columns: Sequence[int], age_columns: Sequence[int], groups: list[list[int]]
) -> dict[int, int]:
    """For each value column that this header row labels, the column in which its label stands."""
    start = min(value_columns)
    first_group_has_label = any(row[start : groups[0][-1] + 1])
    # A label may stand over its table's age column, but only where each table has an age column of its own.
    if len(age_columns) > 1 or not first_group_has_label:
        start = min(start, *age_columns)
    filled = [column for column in range(start, len(row)) if row[column]]

    label_columns = {}
    # A label that is centred over its group stands in any of its columns, so counting from the left would
    # give the women's first column to the men.
    if _has_one_label_per_group(filled, groups, start):
        for label_column, group in zip(filled, groups, strict=True):
            for column in group:
                label_columns[column] = label_column
        return label_columns

    nearest_on_left = None
    for column in range(start, len(row)):
        if row[column]:
            nearest_on_left = column
        if nearest_on_left is not None:
            label_columns[column] = nearest_on_left
    return {column: label_columns[column] for column in value_columns if column in label_columns}


def _has_one_label_per_group(filled: list[int], groups: list[list[int]], start: int) -> bool:
    if len(groups) < 2 or len(filled) != len(groups):
        return False
    previous_end = start - 1
    for column, group in zip(filled, groups, strict=True):
        if not previous_end < column <= group[-1]:
            return False
        previous_end = group[-1]
    return True
