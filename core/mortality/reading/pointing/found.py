"""From the series that were read back to their cells, so that the user can see them and start from them."""

from collections.abc import Iterator, Mapping

from core.mortality.reading.candidates.series import Series
from core.mortality.reading.pointing.series import Pairs, Place
from core.mortality.reading.ranges import Cells, Condition, Part, Pointing, Range
from core.mortality.reading.words.ages import read_age
from core.storage.cells.sheet import Sheet, column_letters, text_of


def places_of(series: Series, sheets: list[Sheet]) -> Iterator[list[tuple[Place, Place]]]:
    """For each strip of a series, where its ages and values are in the file."""
    sheet = series.sheet
    original = next(other for other in sheets if other.name == sheet.name)

    def in_file(row: int, column: int) -> Place:
        if isinstance(sheet, Pairs):
            return sheet.places[row][column]
        if sheet.turned_at is None:
            return Place(original, row, column)
        return Place(original, column + sheet.turned_at, row - sheet.turned_at - sheet.added_titles)

    for rows, age_column, column in series.strips:
        yield [(in_file(row, age_column), in_file(row, column)) for row in rows]


def pointing_at(read: Mapping[Part, Series], sheets: list[Sheet]) -> Pointing:
    """The pointing that gives these series, as a start for the user's own."""
    values = {}
    conditions = []
    ages: list[Place] = []
    for part, series in read.items():
        strips = list(places_of(series, sheets))
        ranges = tuple(_range_around([value for _, value in strip]) for strip in strips)
        values[part] = Cells(ranges, series.sheet.name or None)
        sex, _ = part
        for strip in strips:
            conditions += [Condition(line, text, sex) for line, text in _conditions_for(strip)]
            ages += [age for age, _ in strip]
    runs_down = next(iter(read.values())).sheet.turned_at is None
    return Pointing(_age_cells(ages, runs_down), values, tuple(dict.fromkeys(conditions)))


def _range_around(places: list[Place]) -> Range:
    addresses = [(place.row, place.column) for place in places]
    return Range(*min(addresses), *max(addresses))


def _age_cells(ages: list[Place], runs_down: bool) -> Cells:
    """One range for each column of ages in the first sheet, whether the sexes share its rows or follow each other."""
    sheet = ages[0].sheet
    by_line: dict[int, list[Place]] = {}
    for age in ages:
        if age.sheet is sheet:
            by_line.setdefault(age.column if runs_down else age.row, []).append(age)
    return Cells(tuple(map(_range_around, by_line.values())), sheet.name or None)


def _conditions_for(strip: list[tuple[Place, Place]]) -> Iterator[tuple[str, str]]:
    """The columns and values that tell a strip's rows from the other rows of data among them."""
    first_age, first_value = strip[0]
    rows = first_value.sheet.rows
    own = {value.row for _, value in strip}
    others = [row for row in range(min(own), max(own)) if row not in own and read_age(rows[row][first_age.column])]
    for column, cell in enumerate(rows[first_value.row]):
        still_alike = [row for row in others if rows[row][column] == cell]
        if cell != "" and len(still_alike) < len(others) and all(rows[row][column] == cell for row in own):
            others = still_alike
            yield column_letters(column), text_of(cell)
