"""From a sheet to its series."""

from dataclasses import dataclass, replace
from itertools import pairwise

from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality.reading.candidates import blocks, fields
from core.mortality.reading.candidates.age_columns import best_age_column, find_age_columns, with_ages_down
from core.mortality.reading.candidates.headers import column_headers, own_header
from core.mortality.reading.candidates.series import Series, Strip, Surroundings
from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.ages import read_age
from core.mortality.reading.words.vocabulary import fold
from core.storage.cells.sheet import Cell, Sheet, looks_like_number, text_of
from core.storage.cells.steps import Checkpoint, in_steps


def find_series(sheet: Sheet, age_column: int | None, checkpoint: Checkpoint) -> list[Series]:
    """Every series in the sheet. Its ages are looked for, down or across, unless `age_column` says where they are."""
    if age_column is not None:
        if age_column >= sheet.width:
            return []
        return _joined(_series_beside(sheet, [age_column], checkpoint))
    found = _series_beside(sheet, find_age_columns(sheet, checkpoint), checkpoint)
    if all(series.is_blank for series in found) and (turned := with_ages_down(sheet)):
        found = _series_beside(turned, [0], checkpoint)
    return _joined(found)


@dataclass(frozen=True)
class _Panel:
    """One of the tables that stand side by side in a sheet."""

    sheet: Sheet
    age_column: int
    rows: list[int]
    value_columns: list[int]
    text_columns: list[int]
    """Its columns that hold neither ages nor values."""


def _series_beside(sheet: Sheet, age_columns: list[int], checkpoint: Checkpoint) -> list[Series]:
    """The series that stand beside these columns of ages."""
    rows_by_age_column = {}
    for column in age_columns:
        if rows := blocks.data_rows(sheet, column, checkpoint):
            rows_by_age_column[column] = rows
    if not rows_by_age_column:
        return []
    value_columns = _value_columns(sheet, rows_by_age_column, age_columns)
    if not value_columns:
        return []
    spans = _panel_spans(sheet, list(rows_by_age_column), value_columns)
    found = []
    for age_column, span in spans.items():
        own_values = [column for column in span if column in value_columns]
        own_texts = [column for column in span if column not in value_columns and column not in age_columns]
        if own_values:
            panel = _Panel(sheet, age_column, rows_by_age_column[age_column], own_values, own_texts)
            found += _series_in_panel(panel, value_columns, list(spans), checkpoint)
    return found


def _value_columns(sheet: Sheet, rows_by_age_column: dict[int, list[int]], age_columns: list[int]) -> list[int]:
    """The columns of numbers that are neither ages nor codes."""
    every_row = sorted(set().union(*rows_by_age_column.values()))
    numeric = [column for column in fields.numeric_columns(sheet, every_row) if column not in age_columns]
    if not numeric:
        return []
    age_column, rows = next(iter(rows_by_age_column.items()))
    top_block = blocks.find_blocks(sheet, age_column, rows[:1], numeric)[0]
    return [column for column in numeric if not fields.is_field(_nearest_header(top_block.headers, column))]


def _nearest_header(headers: list[list[Cell]], column: int) -> str:
    header = own_header(headers, column)
    return header[0] if header else ""


def _panel_spans(sheet: Sheet, age_columns: list[int], value_columns: list[int]) -> dict[int, range]:
    """Each panel's columns, by its age column. Two age columns with values between them belong to two panels."""
    groups: list[list[int]] = []
    for column in age_columns:
        if groups and not any(groups[-1][-1] < value_column < column for value_column in value_columns):
            groups[-1].append(column)
        else:
            groups.append([column])
    if len(groups) > 1 and value_columns[-1] < groups[-1][0]:  # Wide tables repeat their ages in the right margin.
        groups.pop()

    starts = [0]
    for group in groups[1:]:
        previous_value_column = max(column for column in value_columns if column < group[0])
        starts.append(previous_value_column + 1)
    spans = {}
    for group, (start, end) in zip(groups, pairwise([*starts, sheet.width]), strict=True):
        age_column = best_age_column(sheet, group) if len(group) > 1 else group[0]
        spans[age_column] = range(start, end)
    return spans


def _series_in_panel(
    panel: _Panel, all_value_columns: list[int], all_age_columns: list[int], checkpoint: Checkpoint
) -> list[Series]:
    """The series in each of a panel's blocks. Headers may span panels, so the other panels' columns are needed too."""
    sheet = panel.sheet
    strays = _strays(panel)
    footer = blocks.footer(sheet, panel.rows[-1])
    columns = sorted(panel.text_columns + panel.value_columns)
    found = []
    for block in blocks.find_blocks(sheet, panel.age_column, panel.rows, all_value_columns):
        names = {column: _nearest_header(block.headers, column) for column in columns}
        _refuse_overflow(sheet, block.rows, names)
        titles = tuple(reversed(block.titles))
        has_band_widths = any(map(_names_width, names.values()))
        surroundings = Surroundings(sheet, titles, footer, strays, has_band_widths)
        headers = column_headers(block.headers, all_value_columns, all_age_columns)
        found += _series_in_block(panel, block, surroundings, names, headers, checkpoint)
    return found


def _series_in_block(
    panel: _Panel,
    block: blocks.Block,
    surroundings: Surroundings,
    names: dict[int, str],
    headers: dict[int, tuple[tuple[str, ...], tuple[str, ...]]],
    checkpoint: Checkpoint,
) -> list[Series]:
    """A series for each value column in each group of the block's rows. `names` has each column's nearest header."""
    sheet = panel.sheet
    codes = [column for column in panel.value_columns if _could_be_code(sheet, block.rows, column, names[column])]
    possible_fields = {column: names[column] for column in panel.text_columns + codes}
    field_columns, groups = fields.group_rows(sheet, block.rows, panel.age_column, possible_fields, checkpoint)
    key_lines = {column: _lines_with_key(own_header(block.headers, column), surroundings) for column in field_columns}
    other_text_columns = [column for column in panel.text_columns if column not in field_columns]
    value_columns = [column for column in panel.value_columns if column not in field_columns]

    found = _blank_sexes(block, panel.age_column, other_text_columns, surroundings)
    for field_values, rows in in_steps(groups.items(), checkpoint, 500):
        own_fields = tuple(
            (names[column], fields.spelled_out(names[column], value, key_lines[column]))
            for column, value in zip(field_columns, field_values, strict=True)
        )
        constants = _constants(sheet, rows, other_text_columns, names)
        for column in value_columns:
            header, spanning = headers[column]
            strip = Strip(rows, panel.age_column, column)
            series = Series(surroundings, [strip], header, spanning, own_fields, constants)
            series.is_blank = not any(map(looks_like_number, series.cells()))
            found.append(series)
    return found


def _blank_sexes(block: blocks.Block, age_column: int, columns: list[int], surroundings: Surroundings) -> list[Series]:
    """A blank series for each of these columns without numbers whose header could name a sex."""
    found = []
    for column in columns:
        header = own_header(block.headers, column)
        if any(map(_could_name_one_sex, header)):
            strip = Strip(block.rows, age_column, column)
            found.append(Series(surroundings, [strip], header, spanning=(), fields=(), is_blank=True))
    return found


def _constants(sheet: Sheet, rows: list[int], columns: list[int], names: dict[int, str]) -> tuple[tuple[str, str], ...]:
    """The header and value of each column that has the same text in the first and the last of these rows."""
    first_row = sheet.rows[rows[0]]
    last_row = sheet.rows[rows[-1]]
    constants = []
    for column in columns:
        if first_row[column] != "" and first_row[column] == last_row[column]:
            constants.append((names[column], text_of(first_row[column])))
    return tuple(constants)


def _lines_with_key(header: tuple[str, ...], surroundings: Surroundings) -> tuple[str, ...]:
    """The lines that may hold the key to a column's codes. A key in a title or footnote is for the sexes only."""
    if any(vocabulary.SEX.search(fold(text)) for text in header):
        return header + surroundings.titles + surroundings.footer
    return header


def _could_name_one_sex(header: str) -> bool:
    return len(header) == 1 or labels.sex_in(header) in ("male", "female")


def _strays(panel: _Panel) -> tuple[tuple[int, int], ...]:
    """The age cells of those rows, in or next to the panel, that have data but no age."""
    rows = panel.sheet.rows
    data_rows = set(panel.rows)
    start = max(panel.rows[0] - 1, 0)
    end = min(panel.rows[-1] + 3, len(rows))
    strays = []
    for row in range(start, end):
        if row not in data_rows and blocks.is_stray(rows[row], panel.age_column, panel.value_columns):
            strays.append((row, panel.age_column))
    return tuple(strays)


def _names_width(header: str) -> bool:
    rest = fold(header).removeprefix("age ").removeprefix("grp ")
    return bool(vocabulary.BAND_WIDTH.fullmatch(rest))


def _could_be_code(sheet: Sheet, rows: list[int], column: int, header: str) -> bool:
    """Whether a column of numbers might number groups, such as deprivation quintiles."""
    if labels.measure_in(header):
        return False
    return all(labels.as_code(text_of(sheet.rows[row][column])).isdigit() for row in fields.sample_of(rows))


def _refuse_overflow(sheet: Sheet, rows: list[int], names: dict[int, str]) -> None:
    """Refuse a row with a cell past the last header, as when a decimal comma splits a comma-separated value in two."""
    last_column = max(names)
    is_workbook = bool(sheet.name)
    if is_workbook or last_column != sheet.width - 1 or names[last_column]:
        return
    overflowing = [row for row in rows if sheet.rows[row][last_column] != ""]
    if not 0 < len(overflowing) <= len(rows) / 4:
        return
    cells = sheet.rows[overflowing[0]]
    if looks_like_number(cells[last_column]):
        line = ",".join(map(text_of, cells))
        raise UserError(f"{sheet.row_name(overflowing[0])} has more cells than the others: {quote(line, 60)}.")


def _joined(found: list[Series]) -> list[Series]:
    """Join series with the same labels: the halves of a folded table, or pages of a long one."""
    by_labels: dict[object, list[Series]] = {}
    blank = []
    for series in found:
        if series.is_blank:
            blank.append(series)
            continue
        key = (frozenset(series.header + series.spanning), series.fields, series.surroundings.titles)
        alike = by_labels.setdefault(key, [])
        for index, earlier in enumerate(alike):
            if earlier.column == series.column or _continues(earlier, series):
                alike[index] = replace(earlier, strips=earlier.strips + series.strips)
                break
        else:
            alike.append(series)
    joined = [series for alike in by_labels.values() for series in alike]
    return joined + blank


def _continues(earlier: Series, later: Series) -> bool:
    """Whether `later` is the next part of a folded table. Columns that mostly share their ages are separate tables."""
    strip = later.strips[0]
    if earlier.strips[-1].age_column == strip.age_column:
        return False
    earlier_ages = {entry.age for entry in earlier.entries()}
    later_ages = [read_age(later.sheet.rows[row][strip.age_column]) for row in strip.rows]
    shared_count = sum(age in earlier_ages for age in later_ages)
    return shared_count < len(later_ages) / 2
