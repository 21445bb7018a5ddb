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
_LONG = 25
"""A first cell with more letters than this is seldom a column's name."""
_MOST_INFANT_ROWS = 14
_MOST_LINES_ABOVE = 60


@dataclass
class Block:
    titles: list[str]
    """From the top down."""
    headers: list[list[Cell]]
    rows: list[int] = field(default_factory=list)


def data_rows(sheet: Sheet, age_column: int, checkpoint: Checkpoint) -> list[int]:
    """Rows with an age and a number. One without a number counts only next to others, unlike a numbered footnote."""
    found: set[int] = set()
    bare = []
    for index, row in enumerate(in_steps(sheet.rows, checkpoint)):
        if not read_age(row[age_column]):
            continue
        ends_in_number = type(row[-1]) is float and age_column + 1 < len(row)  # As a workbook's rows do.
        if not (ends_in_number or _has_number(row, age_column)):
            bare.append(index)
        elif index - 1 in found or not _numbers_the_columns(row):
            found.add(index)
    for indexes, step in ((bare, -1), (bare[::-1], 1)):
        for index in indexes:
            if index + step in found and _could_be_values(sheet.rows[index], sheet.rows[index + step], age_column):
                found.add(index)
    return _without_infant_rows(sheet, age_column, sorted(found))


def _has_number(row: list[Cell], age_column: int) -> bool:
    if age_column + 1 < len(row) and looks_like_number(row[-1]):  # As in nearly every row.
        return True
    return any(map(looks_like_number, row[age_column + 1 :])) or any(map(looks_like_number, row[:age_column]))


def _could_be_values(row: list[Cell], data: list[Cell], age_column: int) -> bool:
    """A word that the row of data beside it has too, such as its sex, heads nothing."""
    cells = [cell for cell, other in list(zip(row, data, strict=True))[age_column + 1 :] if cell != other]
    return all(len(text_of(cell)) <= _LONGEST_VALUE for cell in cells) and not any(map(_is_header, cells))


def _numbers_the_columns(row: list[Cell]) -> bool:
    """Printed tables often have a row 1, 2, 3 … beneath their headers."""
    cells = [cell for cell in row if cell != ""]
    return len(cells) > 2 and cells[0] in (1.0, "1") and _is_numbering(list(map(text_of, cells)))


def _is_numbering(texts: list[str]) -> bool:
    numbers = [text.strip("()") for text in texts]
    if not all(number.isdecimal() and len(number) < 4 for number in numbers):
        return False
    return len(numbers[0]) == 1 and all(0 < int(after) - int(before) <= 2 for before, after in pairwise(numbers))


def _is_header(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(labels.symbols_in(cell) or labels.sex_in(cell))


def _without_infant_rows(sheet: Sheet, age_column: int, rows: list[int]) -> list[int]:
    """Some tables first divide the first year into weeks and months, naming the unit only where it changes."""
    dropped: set[int] = set()
    # Such a run shows as a bare 1 beneath a cell that names the unit.
    for start in [row for row in rows if row and sheet.rows[row][age_column] in (1.0, "1")]:
        above = sheet.rows[start - 1][age_column:][:2]
        if start - 1 in dropped or above[0] == "" or all(map(looks_like_number, above)):
            continue
        if vocabulary.UNDER_A_YEAR.search(fold(" ".join(map(text_of, above)))):
            for row in range(start, min(start + _MOST_INFANT_ROWS, len(sheet.rows))):
                if (age := read_age(sheet.rows[row][age_column])) and age.first == 0:
                    dropped.update(range(start - 1, row))
                    break
    return [row for row in rows if row not in dropped]


def is_stray(row: list[Cell], age_column: int, value_columns: list[int]) -> bool:
    """Whether a row without an age holds data all the same, as a total or a mistyped age does."""
    texts = [text_of(row[column]) for column in value_columns if row[column] != ""]
    if _is_total(row, age_column, texts):
        return True
    if not texts:  # Aligned text leaves a line whole if it has too many or too few cells.
        words = text_of(row[0]).split()
        return len(words) > 1 and all(map(looks_like_number, words)) and not labels.period_in(words[0])
    if 2 * sum(map(looks_like_number, texts)) <= len(texts) or text_of(row[0]).endswith(":"):
        return False
    return not (_heads_ages(row[age_column]) or all(map(labels.period_in, texts)) or _is_numbering(texts))


def _is_total(row: list[Cell], age_column: int, values: list[str]) -> bool:
    """A row for all ages is data, whatever its numbers look like. But "Total" may also stand beside a row of years."""
    age = text_of(row[age_column])
    if not 0 < len(age) <= 2 * _LONG or any(text[0].isalpha() for text in values):
        return False
    if not vocabulary.NO_AGE.search(fold(age)):
        return False
    is_years = len(values) > 1 and all(map(labels.period_in, values))
    return not is_years and (any(map(looks_like_number, values)) or len(row) - row.count("") > 2)


def _heads_ages(cell: Cell) -> bool:
    """Unlike "All ages" and "Age not stated", which stand beside data."""
    return isinstance(cell, str) and labels.names_age(cell) and not vocabulary.NO_AGE.search(fold(cell))


def find_blocks(sheet: Sheet, age_column: int, rows: list[int], value_columns: list[int]) -> list[Block]:
    """A break in the rows starts a new block if the ages start again, or its titles name a new sex or period."""

    def restarts(before: int, after: int) -> bool:
        earlier, later = read_age(sheet.rows[before][age_column]), read_age(sheet.rows[after][age_column])
        return bool(earlier and later and later.first <= earlier.first)

    blocks: list[Block] = []
    previous = -1
    for row in rows:
        if row > previous + 1 or not blocks:
            between = sheet.rows[max(previous + 1, row - _MOST_LINES_ABOVE) : row]
            lines = [line for line in between if not is_stray(line, age_column, value_columns)]
            titles, headers = _sort_lines(lines, age_column, value_columns)
            headers = realigned(headers, age_column, value_columns)
            if not blocks:
                blocks.append(Block([title for title in titles if title], headers))
            elif block := _next_block(blocks[-1], _own_titles(titles), headers, restarts(previous, row)):
                blocks.append(block)
        blocks[-1].rows.append(row)
        previous = row
    return blocks


def _next_block(last: Block, titles: list[str], headers: list[list[Cell]], ages_restart: bool) -> Block | None:
    """The block that these lines begin, or None if they are only a page break."""
    if not titles and not headers:
        return None
    if not ages_restart and _facets(titles, headers) <= _facets(last.titles, last.headers):
        return None
    # New lines take the place of as many of the last block's, from the bottom up.
    kept = last.titles[: max(len(last.titles) - len(titles), 0)]
    return Block(kept + titles, _merged_headers(last.headers, headers))


def _merged_headers(old: list[list[Cell]], new: list[list[Cell]]) -> list[list[Cell]]:
    """A block may repeat only the header row that changes, such as the one naming the sex."""
    if not new or len(new) >= len(old):
        return new or old
    kinds = {type(facet) for facet in _facets([], new)}
    return new + [row for row in old if row not in new and not kinds & {type(facet) for facet in _facets([], [row])}]


def _facets(titles: list[str], headers: list[list[Cell]]) -> set[object]:
    texts = titles + [text_of(cell) for row in headers for cell in row]
    return {facet for text in texts for facet in (labels.sex_in(text), labels.period_in(text)) if facet}


def _own_titles(titles: list[str]) -> list[str]:
    """The last paragraph between two blocks, and settings that describe a table. The rest are footnotes."""
    *earlier, last = "\n".join(titles).strip().split("\n\n")
    described = [line for part in earlier for line in part.split("\n") if vocabulary.DESCRIPTION.match(fold(line))]
    return described + [line for line in last.split("\n") if line and not vocabulary.FOOTNOTE.match(fold(line))]


def _sort_lines(
    lines: list[list[Cell]], age_column: int, value_columns: list[int]
) -> tuple[list[str], list[list[Cell]]]:
    """Titles, with an empty one for each blank line; and rows that label columns."""
    titles, headers = [], []
    for line in lines:
        filled = [(column, text_of(cell)) for column, cell in enumerate(line) if cell != ""]
        texts = [" ".join(text.split()) for _, text in filled]
        if not filled or _is_title(filled[0][0], texts, min(value_columns)):
            titles.append(" ".join(texts))
        elif line is not lines[-1] and _is_cut_title(line, texts):
            titles.append(",".join(texts))
        elif not _is_index(line, age_column):
            headers.append(line)
            if line[0] != "" and min(value_columns) > 0 and _is_caption(texts[0], heads_ages=age_column == 0):
                titles.append(texts[0])
    return titles, headers


def _is_title(column: int, texts: list[str], first_value: int) -> bool:
    """Whether a line, filled from this column on, speaks of the whole block rather than of its columns."""
    if len(texts) > 1:
        # A setting has one value, or one for each axis. "Sex:" before Male and Female heads columns.
        return texts[0].endswith(":") and (len(texts) == 2 or len(texts[0]) > _LONG)
    return len(texts[0]) > 50 or (column < first_value and not labels.names_age(texts[0]))


def _is_index(line: list[Cell], age_column: int) -> bool:
    """Whether a row only gives each column a serial number or code, which would make one table seem many."""
    return bool(vocabulary.CODE.fullmatch(fold(text_of(line[age_column]))))


def _is_cut_title(line: list[Cell], texts: list[str]) -> bool:
    """A title that was typed without quotes falls into pieces at its commas."""
    if len(texts) < 2 or len(texts[0]) <= _LONG or "" in line[: len(texts)] or _heads_ages(texts[0]):
        return False
    return len(texts) < len(line) or texts[1].startswith("000")


def _is_caption(corner: str, *, heads_ages: bool) -> bool:
    """Whether the first cell of a header row describes the whole table rather than its own column."""
    if labels.names_age(corner):
        return False
    if heads_ages and (labels.symbols_in(corner) or labels.measure_named(corner)):
        return True
    return len(corner) > _LONG or labels.sex_in(corner) in ("male", "female")


def footer(sheet: Sheet, last_row: int) -> tuple[str, ...]:
    lines = (" ".join(filter(None, map(text_of, row))) for row in sheet.rows[last_row + 1 :][:_MOST_LINES_ABOVE])
    return tuple(line for line in lines if line)
