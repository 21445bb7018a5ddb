"""Which header cells belong to which column."""

from functools import lru_cache

from core.mortality.reading.words import labels
from core.storage.cells.sheet import Cell, text_of


def own_header(headers: list[list[Cell]], column: int) -> tuple[str, ...]:
    """The cells straight above a column, the nearest first."""
    return tuple(" ".join(text_of(row[column]).split()) for row in headers[::-1] if row[column] != "")


def realigned(headers: list[list[Cell]], age_column: int, value_columns: list[int]) -> list[list[Cell]]:
    """Put back headers that slid left, as they do when a web page's merged cells are copied as single ones."""
    if not headers or age_column != 0 or value_columns != list(range(1, len(headers[-1]))):
        return headers
    *upper, lowest = headers
    first = text_of(lowest[0])
    if lowest[-1] != "" or "" in lowest[:-1] or not (labels.symbols_in(first) or labels.measure_named(first)):
        return headers
    lowest = ["", *lowest[:-1]]
    groups = _repeating_groups([lowest], value_columns)
    return [*(_spread(row, groups) for row in upper), lowest]


def _spread(row: list[Cell], groups: list[list[int]]) -> list[Cell]:
    """A row with a label for each group, all packed at the left, with each label moved over its group."""
    names = [cell for cell in row[1:] if cell != ""]
    if len(names) != len(groups) or names != row[1 : len(names) + 1]:
        return row
    starts = {group[0]: name for group, name in zip(groups, names, strict=True)}
    return [row[0], *(starts.get(column, "") for column in range(1, len(row)))]


def column_headers(
    headers: list[list[Cell]], value_columns: list[int], age_columns: list[int]
) -> dict[int, tuple[tuple[str, ...], tuple[str, ...]]]:
    """For each value column, the cells above it and those that span it from the side, the nearest first."""
    return _column_headers(tuple(map(tuple, headers)), tuple(value_columns), tuple(age_columns))


@lru_cache(maxsize=16)  # A workbook repeats its headers on every sheet, and a long file in every block.
def _column_headers(
    lines: tuple[tuple[Cell, ...], ...], values: tuple[int, ...], ages: tuple[int, ...]
) -> dict[int, tuple[tuple[str, ...], tuple[str, ...]]]:
    headers, value_columns, age_columns = list(map(list, lines)), list(values), list(ages)
    own: dict[int, list[str]] = {column: [] for column in value_columns}
    spanning: dict[int, list[str]] = {column: [] for column in value_columns}
    for depth in reversed(range(len(headers))):
        row = [" ".join(text_of(cell).split()) for cell in headers[depth]]
        groups = _repeating_groups(headers[depth + 1 :], value_columns)
        for column, source in _sources(row, value_columns, age_columns, groups).items():
            (own if source == column else spanning)[column].append(row[source])
    return {column: (tuple(own[column]), tuple(spanning[column])) for column in value_columns}


def _repeating_groups(lower: list[list[Cell]], value_columns: list[int]) -> list[list[int]]:
    """The columns, cut wherever the headers beneath start again: qx, lx | qx, lx."""
    groups: list[list[int]] = []
    first = None
    for column in value_columns:
        header = own_header(lower, column)
        if not groups or header == first:
            groups.append([])
            first = header
        groups[-1].append(column)
    return groups


def _sources(
    row: list[str], value_columns: list[int], age_columns: list[int], groups: list[list[int]]
) -> dict[int, int]:
    """The column of the cell in this row that labels each value column."""
    start = min(value_columns)
    # A label may stand over its table's age column, but only where each table has an age column of its own.
    if len(age_columns) > 1 or not any(row[start : groups[0][-1] + 1]):
        start = min(start, *age_columns)
    filled = [column for column in range(start, len(row)) if row[column]]
    # A label that is centred over its group stands in any of its columns, so counting from the left would
    # give the women's first column to the men.
    ends = [start - 1, *(group[-1] for group in groups)]
    if len(filled) == len(groups) > 1 and all(ends[n] < column <= ends[n + 1] for n, column in enumerate(filled)):
        return {column: source for source, group in zip(filled, groups, strict=True) for column in group}
    sources, source = {}, None
    for column in range(start, len(row)):
        source = column if row[column] else source
        if source is not None:
            sources[column] = source
    return {column: sources[column] for column in value_columns if column in sources}
