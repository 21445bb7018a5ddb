"""Dividing a sheet's rows into blocks of data, each with the headers and titles above it."""

from dataclasses import dataclass, field
from itertools import pairwise

from core.mortality.reading.candidates.headers import realigned
from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.ages import read_age
from core.mortality.reading.words.vocabulary import fold
from core.storage.cells.sheet import Cell, Sheet, looks_like_number, text_of
from core.storage.cells.steps import Checkpoint, in_steps

_LONGEST_VALUE = 24
_LONGEST_COLUMN_NAME = 25
"""A first cell with more letters than this is seldom a column's name."""
_LONGEST_LONE_LABEL = 50
"""A cell that is alone in its row, and longer than this, is no header or age."""
_MOST_INFANT_ROWS = 14
_MOST_LINES_AROUND = 60
"""Titles and footers are looked for in this many rows above and below the data."""


@dataclass
class Block:
    """Rows of data that share their titles and headers."""

    titles: list[str]
    """The titles, from the top down."""
    headers: list[list[Cell]]
    rows: list[int] = field(default_factory=list)


def data_rows(sheet: Sheet, age_column: int, checkpoint: Checkpoint) -> list[int]:
    """The rows that have an age and a number.

    A row with an age but no number counts only next to other data. Elsewhere it may be a numbered footnote.
    """
    found: set[int] = set()
    without_number = []
    for index, row in enumerate(in_steps(sheet.rows, checkpoint)):
        if not read_age(row[age_column]):
            continue
        # This quick test settles nearly every row of a workbook.
        ends_in_number = type(row[-1]) is float and age_column + 1 < len(row)
        if not (ends_in_number or _has_number(row, age_column)):
            without_number.append(index)
        elif index - 1 in found or not _numbers_the_columns(row):
            found.add(index)

    def add_if_it_continues(index: int, neighbour: int) -> None:
        if neighbour in found and _could_be_values(sheet.rows[index], sheet.rows[neighbour], age_column):
            found.add(index)

    for index in without_number:
        add_if_it_continues(index, index - 1)
    for index in reversed(without_number):
        add_if_it_continues(index, index + 1)
    return _without_infant_rows(sheet, age_column, sorted(found))


def _has_number(row: list[Cell], age_column: int) -> bool:
    if age_column + 1 < len(row) and looks_like_number(row[-1]):  # As in nearly every row.
        return True
    return any(map(looks_like_number, row[age_column + 1 :])) or any(map(looks_like_number, row[:age_column]))


def _could_be_values(row: list[Cell], data_row: list[Cell], age_column: int) -> bool:
    """Whether a row without numbers could be data whose values are missing, rather than a header or a footnote."""
    for column, (cell, data_cell) in enumerate(zip(row, data_row, strict=True)):
        # A word that the row of data has too, such as its sex, is no header. Nor is a label before the ages.
        if cell == data_cell or column == age_column or (column < age_column and not looks_like_number(data_cell)):
            continue
        if len(text_of(cell)) > _LONGEST_VALUE or _is_header(cell):
            return False
    return True


def _numbers_the_columns(row: list[Cell]) -> bool:
    """Whether this is the row 1, 2, 3 … that printed tables often have beneath their headers."""
    cells = [cell for cell in row if cell != ""]
    if len(cells) <= 2 or cells[0] not in (1.0, "1"):
        return False
    return _is_numbering([text_of(cell) for cell in cells])


def _is_numbering(texts: list[str]) -> bool:
    numbers = [text.strip("()") for text in texts]
    if not all(number.isdecimal() and len(number) < 4 for number in numbers):
        return False
    steps = [int(after) - int(before) for before, after in pairwise(numbers)]
    return len(numbers[0]) == 1 and all(step in (1, 2) for step in steps)


def _is_header(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(labels.symbols_in(cell) or labels.sex_in(cell))


def _without_infant_rows(sheet: Sheet, age_column: int, rows: list[int]) -> list[int]:
    """Leave out the weeks and months into which some tables divide the first year, before they start again at 0.

    Such tables name the unit only where it changes, so the run shows as a bare 1 beneath a cell that names the unit.
    """
    dropped: set[int] = set()
    rows_with_one = [row for row in rows if row > 0 and sheet.rows[row][age_column] in (1.0, "1")]
    for start in rows_with_one:
        above = sheet.rows[start - 1][age_column : age_column + 2]
        if start - 1 in dropped or above[0] == "" or all(map(looks_like_number, above)):
            continue
        text_above = " ".join(map(text_of, above))
        if not vocabulary.UNDER_A_YEAR.search(fold(text_above)):
            continue
        for row in range(start, min(start + _MOST_INFANT_ROWS, len(sheet.rows))):
            age = read_age(sheet.rows[row][age_column])
            if age and age.first == 0:
                dropped.update(range(start - 1, row))
                break
    return [row for row in rows if row not in dropped]


def is_stray(row: list[Cell], age_column: int, value_columns: list[int]) -> bool:
    """Whether a row without an age holds data all the same, as a total or a mistyped age does."""
    values = [text_of(row[column]) for column in value_columns if row[column] != ""]
    if _is_total(row, age_column, values):
        return True
    first_cell = text_of(row[0])
    if not values:  # Aligned text leaves a line whole if it has too many or too few cells.
        words = first_cell.split()
        return len(words) > 1 and all(map(looks_like_number, words)) and not labels.period_in(words[0])
    is_mostly_numbers = sum(map(looks_like_number, values)) > len(values) / 2
    if not is_mostly_numbers or first_cell.endswith(":"):
        return False
    is_row_of_years = all(map(labels.period_in, filter(looks_like_number, values)))
    is_header = _heads_ages(row[age_column]) or is_row_of_years or _is_numbering(values)
    return not is_header


def _is_total(row: list[Cell], age_column: int, values: list[str]) -> bool:
    """Whether this is a row for all ages, which is data whatever its numbers look like."""
    age_text = text_of(row[age_column])
    if not 0 < len(age_text) <= _LONGEST_LONE_LABEL or any(value[0].isalpha() for value in values):
        return False
    if not vocabulary.NO_AGE.search(fold(age_text)):
        return False
    if len(values) > 1 and all(map(labels.period_in, values)):  # "Total" may also begin a header row of years.
        return False
    filled_count = len(row) - row.count("")
    return any(map(looks_like_number, values)) or filled_count > 2


def _heads_ages(cell: Cell) -> bool:
    """Whether the cell is the header of an age column. "All ages" and "Age not stated" stand beside data instead."""
    return isinstance(cell, str) and labels.names_age(cell) and not vocabulary.NO_AGE.search(fold(cell))


def find_blocks(sheet: Sheet, age_column: int, rows: list[int], value_columns: list[int]) -> list[Block]:
    """Divide rows of data into blocks.

    A break in the rows starts a new block if the ages start again, or if its titles name a new sex or period.
    """
    blocks: list[Block] = []
    previous = -1
    for row in rows:
        if not blocks:
            titles, headers = _labels_between(sheet, previous, row, age_column, value_columns)
            blocks.append(Block([title for title in titles if title], headers))
        elif row > previous + 1:
            titles, headers = _labels_between(sheet, previous, row, age_column, value_columns)
            ages_restart = _ages_restart(sheet.rows[previous][age_column], sheet.rows[row][age_column])
            if block := _next_block(blocks[-1], _own_titles(titles), headers, ages_restart):
                blocks.append(block)
        blocks[-1].rows.append(row)
        previous = row
    return blocks


def _labels_between(
    sheet: Sheet, previous_row: int, row: int, age_column: int, value_columns: list[int]
) -> tuple[list[str], list[list[Cell]]]:
    """The titles and the headers that stand between two rows of data."""
    start = max(previous_row + 1, row - _MOST_LINES_AROUND)
    lines = [line for line in sheet.rows[start:row] if not is_stray(line, age_column, value_columns)]
    titles, headers = _titles_and_headers(lines, age_column, value_columns)
    return titles, realigned(headers, age_column, value_columns)


def _ages_restart(earlier_cell: Cell, later_cell: Cell) -> bool:
    earlier = read_age(earlier_cell)
    later = read_age(later_cell)
    return bool(earlier and later and later.first <= earlier.first)


def _next_block(last: Block, titles: list[str], headers: list[list[Cell]], ages_restart: bool) -> Block | None:
    """The block that these lines begin, or None if they are only a page break."""
    if not titles and not headers:
        return None
    if not ages_restart and _sexes_and_periods(titles, headers) <= _sexes_and_periods(last.titles, last.headers):
        return None
    # New titles take the place of as many of the last block's, from the bottom up.
    kept_count = max(len(last.titles) - len(titles), 0)
    return Block(last.titles[:kept_count] + titles, _merged_headers(last.headers, headers))


def _merged_headers(old: list[list[Cell]], new: list[list[Cell]]) -> list[list[Cell]]:
    """A new block's headers. It may repeat only the row that changes, such as the sex's, and inherit the others."""
    if not new:
        return old
    if len(new) >= len(old):
        return new
    replaced_topics = _topics(new)
    inherited = [row for row in old if row not in new and replaced_topics.isdisjoint(_topics([row]))]
    return new + inherited


def _topics(headers: list[list[Cell]]) -> set[str]:
    """Which of "sex" and "period" these header rows give."""
    return {"period" if isinstance(named, labels.Period) else "sex" for named in _sexes_and_periods([], headers)}


def _sexes_and_periods(titles: list[str], headers: list[list[Cell]]) -> set[object]:
    header_texts = [text_of(cell) for row in headers for cell in row]
    named: set[object] = set()
    for text in titles + header_texts:
        named.add(labels.sex_in(text))
        named.add(labels.period_in(text))
    return named - {None}


def _own_titles(titles: list[str]) -> list[str]:
    """Of the lines between two blocks, those that belong to the second. The rest are the first block's footnotes.

    They are the last paragraph, and any earlier setting that describes a table.
    """
    *earlier_paragraphs, last_paragraph = "\n".join(titles).strip().split("\n\n")
    own = []
    for paragraph in earlier_paragraphs:
        own += [line for line in paragraph.split("\n") if vocabulary.DESCRIPTION.match(fold(line))]
    own += [line for line in last_paragraph.split("\n") if line and not vocabulary.FOOTNOTE.match(fold(line))]
    return own


def _titles_and_headers(
    lines: list[list[Cell]], age_column: int, value_columns: list[int]
) -> tuple[list[str], list[list[Cell]]]:
    """Sort lines into titles, with an empty one for each blank line, and rows that label columns."""
    first_value_column = min(value_columns)
    titles = []
    headers = []
    for line in lines:
        filled_columns = [column for column, cell in enumerate(line) if cell != ""]
        texts = [" ".join(text_of(line[column]).split()) for column in filled_columns]
        if not texts or _is_title(filled_columns[0], texts, first_value_column):
            titles.append(" ".join(texts))
        elif line is not lines[-1] and _is_cut_title(line, texts):
            titles.append(",".join(texts))
        elif not _is_index(line, age_column):
            headers.append(line)
            has_corner = line[0] != "" and first_value_column > 0
            if has_corner and _is_caption(texts[0], heads_ages=age_column == 0):
                titles.append(texts[0])
    return titles, headers


def _is_title(first_filled_column: int, texts: list[str], first_value_column: int) -> bool:
    """Whether a line describes the whole block rather than its columns."""
    first = texts[0]
    if len(texts) > 1:
        # A setting has one value, or one for each axis. "Sex:" before Male and Female heads columns.
        return first.endswith(":") and (len(texts) == 2 or len(first) > _LONGEST_COLUMN_NAME)
    if len(first) > _LONGEST_LONE_LABEL:
        return True
    return first_filled_column < first_value_column and not labels.names_age(first)


def _is_index(line: list[Cell], age_column: int) -> bool:
    """Whether a row only gives each column a serial number or code, which would make one table seem many."""
    return bool(vocabulary.CODE.fullmatch(fold(text_of(line[age_column]))))


def _is_cut_title(line: list[Cell], texts: list[str]) -> bool:
    """Whether the line is a title that was typed without quotes, and so fell into pieces at its commas."""
    if len(texts) < 2 or len(texts[0]) <= _LONGEST_COLUMN_NAME:
        return False
    has_gap = "" in line[: len(texts)]
    if has_gap or _heads_ages(texts[0]):
        return False
    is_cut_in_a_number = texts[1].startswith("000")  # As in "per 1,000".
    return len(texts) < len(line) or is_cut_in_a_number


def _is_caption(corner: str, *, heads_ages: bool) -> bool:
    """Whether the first cell of a header row describes the whole table rather than its own column."""
    if labels.names_age(corner):
        return False
    if heads_ages and labels.measure_in(corner):
        return True
    return len(corner) > _LONGEST_COLUMN_NAME or labels.sex_in(corner) in ("male", "female")


def footer(sheet: Sheet, last_row: int) -> tuple[str, ...]:
    """The text of the rows beneath the last row of data, a line for each row that is not blank."""
    start = last_row + 1
    lines = []
    for row in sheet.rows[start : start + _MOST_LINES_AROUND]:
        texts = [text for text in map(text_of, row) if text]
        if texts:
            lines.append(" ".join(texts))
    return tuple(lines)
