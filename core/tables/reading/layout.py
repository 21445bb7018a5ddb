"""From a sheet to its series."""

from dataclasses import replace

from core.cells.sheet import Sheet, looks_like_number, text_of
from core.errors import UserError
from core.numbers import quote
from core.tables.reading import blocks, fields, labels, vocabulary
from core.tables.reading.age_columns import best_of, find_age_columns, find_age_row
from core.tables.reading.ages import read_age
from core.tables.reading.headers import column_headers, own_header
from core.tables.reading.series import Series, Strip, Surroundings
from core.tables.reading.vocabulary import fold


def find_series(sheet: Sheet, age_column: int | None = None) -> list[Series]:
    age_columns = find_age_columns(sheet) if age_column is None else [age_column][: sheet.width > age_column]
    found = _in_columns(sheet, age_columns)
    if not found and age_column is None and (row := find_age_row(sheet)) is not None:
        turned = sheet.turned(row)
        found = _in_columns(turned, [0])
    return _joined(found)


def _in_columns(sheet: Sheet, age_columns: list[int]) -> list[Series]:
    rows = {column: found for column in age_columns if (found := blocks.data_rows(sheet, column))}
    if not rows:
        return []
    every_row = sorted(set().union(*rows.values()))
    numeric = [column for column in fields.numeric_columns(sheet, every_row) if column not in age_columns]
    if not numeric:
        return []
    first = next(iter(rows))
    top = blocks.find_blocks(sheet, first, rows[first][:1], numeric)[0].headers
    values = [column for column in numeric if not fields.is_field(" ".join(own_header(top, column)[:1]))]

    # Tables stand side by side where values part one age column from the next.
    panels: list[list[int]] = []
    for column in rows:
        if panels and not any(panels[-1][-1] < value < column for value in values):
            panels[-1].append(column)
        else:
            panels.append([column])
    if len(panels) > 1 and not any(value > panels[-1][0] for value in values):
        panels.pop()
    leaders = [best_of(sheet, panel) if len(panel) > 1 else panel[0] for panel in panels]
    starts = [0, *(max(value for value in values if value < panel[0]) + 1 for panel in panels[1:]), sheet.width]
    found = []
    for index, leader in enumerate(leaders):
        span = [column for column in range(starts[index], starts[index + 1]) if column not in age_columns]
        if any(column in values for column in span):
            found += _in_panel(sheet, leader, rows[leader], span, values, leaders)
    return found


def _in_panel(
    sheet: Sheet, age_column: int, rows: list[int], span: list[int], values: list[int], age_columns: list[int]
) -> list[Series]:
    own_values, data = [column for column in values if column in span], set(rows)
    strays = tuple(
        (row, age_column)
        for row in range(max(rows[0] - 1, 0), min(rows[-1] + 3, len(sheet.rows)))
        if row not in data and blocks.is_stray(sheet.rows[row], age_column, own_values)
    )
    footer = blocks.footer(sheet, rows[-1])
    found = []
    for block in blocks.find_blocks(sheet, age_column, rows, values):
        names = {column: " ".join(own_header(block.headers, column)[:1]) for column in span}
        _refuse_overflow(sheet, block.rows, names)
        has_widths = any(
            vocabulary.BAND_WIDTH.fullmatch(fold(name).removeprefix("age ").removeprefix("grp "))
            for name in names.values()
        )
        around = Surroundings(sheet, tuple(block.titles[::-1]), footer, strays, has_widths)
        texts = [column for column in span if column not in values]
        codes = [column for column in own_values if _could_be_code(sheet, block.rows, column, names[column])]
        chosen, groups = fields.group_rows(sheet, block.rows, age_column, {c: names[c] for c in texts + codes})
        headers = column_headers(block.headers, values, age_columns)
        for key, members in groups.items():
            # A code such as 1 means nothing without its header.
            picked = tuple(
                (names[column], f"{names[column]} {value}" if len(value) < 3 and value.isdigit() else value)
                for column, value in zip(chosen, key, strict=True)
            )
            first, last = sheet.rows[members[0]], sheet.rows[members[-1]]
            constants = tuple(
                (names[c], text_of(first[c])) for c in texts if c not in chosen and first[c] == last[c] != ""
            )
            for column in own_values:
                series = Series(around, [Strip(members, age_column, column)], *headers[column], picked, constants)
                if column not in chosen and any(map(looks_like_number, series.cells())):
                    found.append(series)
    return found


def _could_be_code(sheet: Sheet, rows: list[int], column: int, header: str) -> bool:
    """Whether a column of numbers might number groups, such as deprivation quintiles."""
    if labels.symbols_in(header) or labels.measure_named(header):
        return False
    return all(text_of(sheet.rows[row][column]).isdigit() for row in fields.sample_of(rows))


def _refuse_overflow(sheet: Sheet, rows: list[int], names: dict[int, str]) -> None:
    """A decimal comma in a comma-separated file splits a value in two, and pushes a cell past the last column."""
    last = max(names)
    if sheet.name or last != sheet.width - 1 or names[last]:
        return
    overflowing = [row for row in rows if sheet.rows[row][last] != ""]
    if 0 < len(overflowing) <= len(rows) / 4 and looks_like_number(sheet.rows[overflowing[0]][last]):
        cells = ",".join(map(text_of, sheet.rows[overflowing[0]]))
        raise UserError(f"{sheet.row_name(overflowing[0])} has more cells than the others: {quote(cells, 60)}.")


def _joined(found: list[Series]) -> list[Series]:
    """Join series with the same labels: the halves of a folded table, or pages of a long one."""
    by_labels: dict[object, list[Series]] = {}
    for series in found:
        alike = by_labels.setdefault(
            (frozenset(series.header + series.spanning), series.fields, series.around.titles), []
        )
        for index, earlier in enumerate(alike):
            if earlier.column == series.column or _continues(earlier, series):
                alike[index] = replace(earlier, strips=earlier.strips + series.strips)
                break
        else:
            alike.append(series)
    return [series for alike in by_labels.values() for series in alike]


def _continues(earlier: Series, later: Series) -> bool:
    """Two columns that mostly share their ages are rival tables. Halves that overlap a little have a repeat."""
    strip = later.strips[0]
    if earlier.strips[-1].age_column == strip.age_column:
        return False
    ages = {entry.age for entry in earlier.entries()}
    return 2 * sum(read_age(later.sheet.rows[row][strip.age_column]) in ages for row in strip.rows) < len(strip.rows)
