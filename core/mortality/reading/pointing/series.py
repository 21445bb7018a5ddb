"""From pointed cells to the series that the conversion takes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality.reading.candidates.series import Series, Strip, Surroundings
from core.mortality.reading.meaning import sizes
from core.mortality.reading.options import Caveats
from core.mortality.reading.ranges import Cells, Condition, Part, Pointing
from core.mortality.reading.words import labels
from core.mortality.reading.words.ages import read_age
from core.storage.cells.sheet import Cell, Sheet, column_letters, column_number, looks_like_number, text_of

_MOST_ROWS_TO_A_HEADER = 4


class Place(NamedTuple):
    """One cell of a file."""

    sheet: Sheet
    row: int
    column: int

    @property
    def cell(self) -> Cell:
        return self.sheet.rows[self.row][self.column]


@dataclass(frozen=True, eq=False)
class Pairs(Sheet):
    """Pointed ages and values, copied side by side. Messages name their places in the file."""

    places: Sequence[tuple[Place, Place]] = ()
    cells_named: str = ""

    def row_name(self, row: int) -> str:
        _, value = self.places[row]
        return f"cell {column_letters(value.column)}{value.row + 1}"

    def column_name(self, column: int) -> str:
        return self.cells_named

    def place(self, row: int, column: int) -> str:
        sheet, *address = self.places[row][column]
        return sheet.place(*address)


def pointed_series(
    sheets: list[Sheet], chosen_sheet: str | None, pointing: Pointing, caveats: Caveats
) -> dict[Part, Series]:
    """A series for each part that is pointed at."""
    if pointing.ages is None:
        raise UserError("point at the ages too (--age-cells).")
    if all(cause != "all_causes" for _, cause in pointing.values):
        raise UserError("point at the values for men, women or both (--male-cells, --female-cells or --both-cells).")
    age_sheet = _sheet_called(pointing.ages.sheet or chosen_sheet, sheets)
    ages, runs_down = _places(pointing.ages, age_sheet)
    found: dict[Part, Series] = {}
    for part, cells in pointing.values.items():
        sex, _ = part
        values, _ = _places(cells, _sheet_called(cells.sheet or age_sheet.name, sheets))
        pairs = _paired(ages, values, runs_down)
        if cells.size == pointing.ages.size and len(pairs) < len(ages):
            caveats.warn(f"{Cells(cells.ranges)} is out of line with the ages, so one of those has no value.")
        for condition in pointing.conditions:
            if condition.sex in (None, sex):
                pairs = _meeting(condition, pairs, runs_down)
        if any(_are_same(pairs, series) for series in found.values()):
            raise UserError(f"{cells} is pointed at twice. Say which rows are whose (--male-rows, --female-rows).")
        found[part] = _series_of(pairs, Cells(cells.ranges), _header_of(_first_number(values), runs_down), part)
    return found


def _are_same(pairs: list[tuple[Place, Place]], series: Series) -> bool:
    return isinstance(series.sheet, Pairs) and series.sheet.places == pairs


def _sheet_called(name: str | None, sheets: list[Sheet]) -> Sheet:
    visible = [sheet for sheet in sheets if not sheet.is_hidden] or sheets
    matching = [sheet for sheet in sheets if sheet.name.casefold() == name.casefold()] if name else visible
    if len(matching) != 1:
        names = ", ".join(quote(sheet.name) for sheet in sheets[:12])
        raise UserError(f"say which of its sheets the cells are in (--sheet). It has: {names}.")
    return matching[0]


def _places(cells: Cells, sheet: Sheet) -> tuple[list[Place], bool]:
    """The cells in order, and whether they run down."""
    runs_down = all(left == right for _, left, _, right in cells.ranges)
    if not runs_down and any(top != bottom for top, _, bottom, _ in cells.ranges):
        raise UserError(f"{cells} is a block of cells. Point at cells in one column, or in one row.")
    places = [Place(sheet, *address) for address in cells.places(sheet)]
    if not places:
        raise UserError(f"{cells} lies beyond the last cell that has anything in it.")
    return places, runs_down


def _paired(ages: list[Place], values: list[Place], runs_down: bool) -> list[tuple[Place, Place]]:
    """Each value with the age in its row, or in its column. Values that lie elsewhere are taken in order."""

    def line_of(place: Place) -> tuple[Sheet, int]:
        return place.sheet, place.row if runs_down else place.column

    ages_by_line: dict[tuple[Sheet, int], list[Place]] = {}
    for age in ages:
        ages_by_line.setdefault(line_of(age), []).append(age)
    beside_ages = [value for value in values if line_of(value) in ages_by_line]
    if len(beside_ages) > 1:
        for value in values:
            if line_of(value) not in ages_by_line and looks_like_number(value.cell):
                place = value.sheet.place(value.row, value.column)
                raise UserError(f"{place} is among the values, but has no age beside it.")
        return [(_nearest_before(value, ages_by_line[line_of(value)]), value) for value in beside_ages]
    if len(ages) != len(values):
        raise UserError(f"{len(ages):,} ages were pointed at, but {len(values):,} values.")
    return list(zip(ages, values, strict=True))


def _nearest_before(value: Place, ages: list[Place]) -> Place:
    """A table that is folded into blocks has several ages in a row."""
    before = [age for age in ages if age[1:] < value[1:]]
    return max(before, key=lambda age: age[1:]) if before else ages[0]


def _meeting(condition: Condition, pairs: list[tuple[Place, Place]], runs_down: bool) -> list[tuple[Place, Place]]:
    """A label that is written once holds for the blanks after it."""
    if condition.line.isdigit() == runs_down:
        example = "a column's letter, as in C=2019" if runs_down else "a row's number, as in 3=2019"
        raise UserError(f"the rows to keep need {example}.")
    kept = []
    label = ""
    for age, value in pairs:
        sheet, row, column = value
        row, column = (row, column_number(condition.line)) if runs_down else (int(condition.line) - 1, column)
        if row < len(sheet.rows) and column < sheet.width:
            label = text_of(sheet.rows[row][column]) or label
        if labels.as_code(label) == labels.as_code(condition.text):
            kept.append((age, value))
    if not kept:
        raise UserError(f"none of the cells that were pointed at has {quote(str(condition), 60)}.")
    return kept


def _first_number(values: list[Place]) -> Place:
    return next((value for value in values if looks_like_number(value.cell)), values[0])


def _header_of(first: Place, runs_down: bool) -> str:
    """The nearest text before the first value."""
    sheet, row, column = first
    line = [cells[column] for cells in sheet.rows[: row + 1]] if runs_down else sheet.rows[row][: column + 1]
    texts = [cell for cell in line[-_MOST_ROWS_TO_A_HEADER:] if cell != "" and not looks_like_number(cell)]
    return text_of(texts[-1]) if texts else ""


def _series_of(pairs: list[tuple[Place, Place]], cells: Cells, header: str, part: Part) -> Series:
    """It has no labels. Its header only suggests what the numbers are, until the user says."""
    sex, cause = part
    rows: list[list[Cell]] = [[age.cell, value.cell] for age, value in pairs]
    numbered = [index for index, (age, value) in enumerate(rows) if read_age(age) and looks_like_number(value)]
    if not numbered:
        raise UserError(f"{cells} has no number that has an age. Ages must be whole years, or bands such as 1-4.")
    with_ages = [index for index in range(numbered[0], numbered[-1] + 1) if read_age(rows[index][0])]
    without_ages = [index for index, (age, value) in enumerate(rows) if looks_like_number(value) and not read_age(age)]
    strays = tuple((index, 0) for index in without_ages)
    sheet = Pairs(pairs[0][1].sheet.name, rows, places=pairs, cells_named=str(cells))
    series = Series(Surroundings(sheet, (), (), strays, False), [Strip(with_ages, 0, 1)], (), (), (), sex=sex)
    series.cause = None if cause == "all_causes" else cause
    if sizes.fall_from_a_radix(series):
        series.measure = "survivors"
    elif labels.measure_in(header) in ("probability", "rate", "vague", "surviving"):
        series.measure = labels.measure_in(header)
        series.has_symbol = bool(labels.symbols_in(header))
    return series
