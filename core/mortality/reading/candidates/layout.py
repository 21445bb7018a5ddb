"""From a sheet to its series."""

from dataclasses import dataclass, replace
from itertools import pairwise, starmap

from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality.reading.candidates import blocks, fields
from core.mortality.reading.candidates.age_columns import best_of, find_age_columns, with_ages_down
from core.mortality.reading.candidates.headers import column_headers, own_header
from core.mortality.reading.candidates.series import Series, Strip, Surroundings
from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.ages import read_age
from core.mortality.reading.words.vocabulary import fold
from core.storage.cells.sheet import Cell, Sheet, looks_like_number, text_of
from core.storage.cells.steps import Checkpoint, in_steps


def find_series(sheet: Sheet, age_column: int | None, checkpoint: Checkpoint) -> list[Series]:
    if age_column is not None:
        return _joined(_in_columns(sheet, [age_column], checkpoint)) if age_column < sheet.width else []
    found = _in_columns(sheet, find_age_columns(sheet, checkpoint), checkpoint)
    if all(series.is_blank for series in found) and (turned := with_ages_down(sheet)):
        found = _in_columns(turned, [0], checkpoint)
    return _joined(found)


@dataclass(frozen=True)
class _Panel:
    """One of the tables that stand side by side in a sheet."""

    sheet: Sheet
    age_column: int
    rows: list[int]
    values: list[int]
    texts: list[int]
    """Its columns that hold neither ages nor values."""


def _in_columns(sheet: Sheet, age_columns: list[int], checkpoint: Checkpoint) -> list[Series]:
    rows = {column: aged for column in age_columns if (aged := blocks.data_rows(sheet, column, checkpoint))}
    values = _value_columns(sheet, rows, age_columns) if rows else []
    if not values:
        return []
    spans = _spans(sheet, list(rows), values)
    found = []
    for leader, span in spans.items():
        own_values = [column for column in span if column in values]
        texts = [column for column in span if column not in values and column not in age_columns]
        if own_values:
            panel = _Panel(sheet, leader, rows[leader], own_values, texts)
            found += _in_panel(panel, values, list(spans), checkpoint)
    return found


def _value_columns(sheet: Sheet, rows: dict[int, list[int]], age_columns: list[int]) -> list[int]:
    every_row = sorted(set().union(*rows.values()))
    numeric = [column for column in fields.numeric_columns(sheet, every_row) if column not in age_columns]
    if not numeric:
        return []
    first = next(iter(rows))
    top = blocks.find_blocks(sheet, first, rows[first][:1], numeric)[0].headers
    return [column for column in numeric if not fields.is_field(_nearest_header(top, column))]


def _nearest_header(headers: list[list[Cell]], column: int) -> str:
    return next(iter(own_header(headers, column)), "")


def _spans(sheet: Sheet, age_columns: list[int], values: list[int]) -> dict[int, range]:
    """Each table's columns, by its age column. Tables stand side by side where values part two age columns."""
    groups: list[list[int]] = []
    for column in age_columns:
        if groups and not any(groups[-1][-1] < value < column for value in values):
            groups[-1].append(column)
        else:
            groups.append([column])
    if len(groups) > 1 and values[-1] < groups[-1][0]:  # Wide tables repeat their ages in the right margin.
        groups.pop()
    leaders = [best_of(sheet, group) if len(group) > 1 else group[0] for group in groups]
    starts = [max(value for value in values if value < group[0]) + 1 for group in groups[1:]]
    return dict(zip(leaders, starmap(range, pairwise([0, *starts, sheet.width])), strict=True))


def _in_panel(panel: _Panel, every_value: list[int], age_columns: list[int], checkpoint: Checkpoint) -> list[Series]:
    sheet, strays = panel.sheet, _strays(panel)
    footer = blocks.footer(sheet, panel.rows[-1])
    found = []
    for block in blocks.find_blocks(sheet, panel.age_column, panel.rows, every_value):
        names = {column: _nearest_header(block.headers, column) for column in sorted(panel.texts + panel.values)}
        _refuse_overflow(sheet, block.rows, names)
        around = Surroundings(sheet, tuple(block.titles[::-1]), footer, strays, any(map(_names_width, names.values())))
        codes = [column for column in panel.values if _could_be_code(sheet, block.rows, column, names[column])]
        candidates = {column: names[column] for column in panel.texts + codes}
        chosen, groups = fields.group_rows(sheet, block.rows, panel.age_column, candidates, checkpoint)
        headers = column_headers(block.headers, every_value, age_columns)
        keys = {column: _lines_with_key(own_header(block.headers, column), around) for column in chosen}
        for column in panel.texts:
            header = own_header(block.headers, column)
            if column not in chosen and any(map(_could_name_one_sex, header)):
                found.append(
                    Series(around, [Strip(block.rows, panel.age_column, column)], header, (), (), is_blank=True)
                )
        for key, members in in_steps(groups.items(), checkpoint, 500):
            picked = tuple(
                (names[column], fields.spelled_out(names[column], value, keys[column]))
                for column, value in zip(chosen, key, strict=True)
            )
            first, last = sheet.rows[members[0]], sheet.rows[members[-1]]
            constants = tuple(
                (names[column], text_of(first[column]))
                for column in panel.texts
                if column not in chosen and first[column] == last[column] != ""
            )
            for column in panel.values:
                series = Series(around, [Strip(members, panel.age_column, column)], *headers[column], picked, constants)
                if column not in chosen:
                    series.is_blank = not any(map(looks_like_number, series.cells()))
                    found.append(series)
    return found


def _lines_with_key(header: tuple[str, ...], around: Surroundings) -> tuple[str, ...]:
    """Where the key to a column's codes may be. One in a title or footnote is for the column of sexes only."""
    is_sex = any(vocabulary.SEX.search(fold(text)) for text in header)
    return header + (around.titles + around.footer if is_sex else ())


def _could_name_one_sex(header: str) -> bool:
    return len(header) == 1 or labels.sex_in(header) in ("male", "female")


def _strays(panel: _Panel) -> tuple[tuple[int, int], ...]:
    rows, data = panel.sheet.rows, set(panel.rows)
    nearby = range(max(panel.rows[0] - 1, 0), min(panel.rows[-1] + 3, len(rows)))
    others = (row for row in nearby if row not in data)
    return tuple(
        (row, panel.age_column) for row in others if blocks.is_stray(rows[row], panel.age_column, panel.values)
    )


def _names_width(header: str) -> bool:
    return bool(vocabulary.BAND_WIDTH.fullmatch(fold(header).removeprefix("age ").removeprefix("grp ")))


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
    for series in (series for series in found if not series.is_blank):
        alike = by_labels.setdefault(
            (frozenset(series.header + series.spanning), series.fields, series.around.titles), []
        )
        for index, earlier in enumerate(alike):
            if earlier.column == series.column or _continues(earlier, series):
                alike[index] = replace(earlier, strips=earlier.strips + series.strips)
                break
        else:
            alike.append(series)
    return [series for alike in by_labels.values() for series in alike] + [s for s in found if s.is_blank]


def _continues(earlier: Series, later: Series) -> bool:
    """Two columns that mostly share their ages are rival tables. Halves that overlap a little have a repeat."""
    strip = later.strips[0]
    if earlier.strips[-1].age_column == strip.age_column:
        return False
    ages = {entry.age for entry in earlier.entries()}
    return 2 * sum(read_age(later.sheet.rows[row][strip.age_column]) in ages for row in strip.rows) < len(strip.rows)
