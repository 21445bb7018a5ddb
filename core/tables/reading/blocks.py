"""Dividing a sheet's rows into blocks of data, each with the headers and titles above it."""

from dataclasses import dataclass, field

from core.cells.sheet import Cell, Sheet, looks_like_number, text_of
from core.tables.reading import labels, vocabulary
from core.tables.reading.ages import read_age
from core.tables.reading.vocabulary import fold

_LONGEST_VALUE = 24
_MOST_INFANT_ROWS = 14
_MOST_LINES_ABOVE = 60


@dataclass
class Block:
    titles: list[str]
    """From the top down."""
    headers: list[list[Cell]]
    rows: list[int] = field(default_factory=list)


def data_rows(sheet: Sheet, age_column: int) -> list[int]:
    """Rows with an age and a number. One without a number counts only next to others, unlike a numbered footnote."""
    aged = [index for index, row in enumerate(sheet.rows) if read_age(row[age_column])]
    found = set()
    for index in aged:
        row = sheet.rows[index]
        if any(map(looks_like_number, row[age_column + 1 :])) or any(map(looks_like_number, row[:age_column])):
            found.add(index)
    for indexes, step in ((aged, -1), (aged[::-1], 1)):
        for index in indexes:
            if index not in found and index + step in found:
                cells = sheet.rows[index][age_column + 1 :]
                if all(len(text_of(cell)) <= _LONGEST_VALUE for cell in cells) and not any(map(_is_header, cells)):
                    found.add(index)
    return _without_infant_rows(sheet, age_column, sorted(found))


def _is_header(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(labels.symbols_in(cell) or labels.sex_in(cell))


def _without_infant_rows(sheet: Sheet, age_column: int, rows: list[int]) -> list[int]:
    """Some tables first divide the first year into weeks and months, naming the unit only where it changes."""
    dropped = set()
    for start in (row for row in rows if row and sheet.rows[row - 1][age_column] != ""):
        if start - 1 in dropped or read_age(sheet.rows[start][age_column]) != read_age(1.0):
            continue
        if vocabulary.UNDER_A_YEAR.search(fold(" ".join(map(text_of, sheet.rows[start - 1][age_column:][:2])))):
            for row in range(start, min(start + _MOST_INFANT_ROWS, len(sheet.rows))):
                if (age := read_age(sheet.rows[row][age_column])) and age.first == 0:
                    dropped.update(range(start - 1, row))
                    break
    return [row for row in rows if row not in dropped]


def is_stray(row: list[Cell], age_column: int, value_columns: list[int]) -> bool:
    """Whether a row without an age holds data all the same, as a total or a mistyped age does."""
    texts = [text_of(row[column]) for column in value_columns if row[column] != ""]
    if not texts:  # Aligned text leaves a line whole if it has too many or too few cells.
        words = text_of(row[0]).split()
        return len(words) > 1 and all(map(looks_like_number, words)) and not labels.period_in(words[0])
    is_header = _names_age(row[age_column]) or all(
        labels.period_in(text) or text.strip("()") in "123456789" for text in texts
    )
    return 2 * sum(map(looks_like_number, texts)) > len(texts) and not is_header and not text_of(row[0]).endswith(":")


def _names_age(cell: Cell) -> bool:
    return isinstance(cell, str) and labels.names_age(cell)


def find_blocks(sheet: Sheet, age_column: int, rows: list[int], value_columns: list[int]) -> list[Block]:
    """A break in the rows starts a new block if the ages start again, or its titles name a new sex or period."""
    blocks: list[Block] = []
    previous = -1
    for row in rows:
        if row > previous + 1 or not blocks:
            between = sheet.rows[max(previous + 1, row - _MOST_LINES_ABOVE) : row]
            titles, headers = _sort_lines(
                [r for r in between if not is_stray(r, age_column, value_columns)], value_columns
            )
            if not blocks:
                blocks.append(Block([title for title in titles if title], headers))
            else:
                last, own = blocks[-1], _own_titles(titles)
                before, after = (read_age(sheet.rows[r][age_column]) or () for r in (previous, row))
                if (own or headers) and (
                    after[:1] <= before[:1] or _facets(own, headers) - _facets(last.titles, last.headers)
                ):
                    # New lines take the place of as many of the last block's, from the bottom up.
                    kept = last.titles[: max(len(last.titles) - len(own), 0)]
                    blocks.append(Block(kept + own, _merged_headers(last.headers, headers)))
        blocks[-1].rows.append(row)
        previous = row
    return blocks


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
    """The last paragraph between two blocks. What comes before it are the upper block's footnotes."""
    paragraphs = "\n".join(titles).strip().split("\n\n")
    return [line for line in paragraphs[-1].split("\n") if line and not vocabulary.FOOTNOTE.match(fold(line))]


def _sort_lines(lines: list[list[Cell]], value_columns: list[int]) -> tuple[list[str], list[list[Cell]]]:
    """Titles, with an empty one for each blank line; and rows that label columns."""
    titles, headers = [], []
    for line in lines:
        filled = [(column, text_of(cell)) for column, cell in enumerate(line) if cell != ""]
        texts = [" ".join(text.split()) for _, text in filled]
        is_setting = len(filled) == 2 and texts[0].endswith(":")
        is_alone = len(filled) == 1 and (
            filled[0][0] < min(value_columns) and not labels.names_age(texts[0]) or len(texts[0]) > 50
        )
        if is_setting or is_alone or not filled:
            titles.append(" ".join(texts))
        else:
            headers.append(line)
    return titles, headers


def footer(sheet: Sheet, last_row: int) -> tuple[str, ...]:
    lines = (" ".join(filter(None, map(text_of, row))) for row in sheet.rows[last_row + 1 :][:_MOST_LINES_ABOVE])
    return tuple(line for line in lines if line)
