"""From text to cells: finding the separator and splitting on it."""

import csv
import re
from collections.abc import Iterable
from itertools import count
from sys import intern

from core.base.work import Progress, no_progress
from core.storage.cells.aligned import split_aligned
from core.storage.cells.limits import MOST_COLUMNS, check_cell_count
from core.storage.cells.sheet import Cell, Sheet, looks_like_number, padded, with_plain_digits
from core.storage.cells.steps import STEP, Checkpoint, in_steps, no_checkpoint

_SEPARATORS = ("\t", ";", "|", ",", " ")
_SAMPLE_CHARACTERS = 40_000
_ROWS_SEARCHED_FOR_ROW_NAMES = 20
_LISTED_ROW = re.compile(r"\[\s*(\d[^\[\]]*)\]")
_SDMX_CORNER = re.compile(r"\w+(,\w+)+\\\w+")

# What a row of numbers adds to a separator's score, besides 1 for each number.
_ROW_BONUS = 0.5
_CELL_PENALTY = 0.01
_LEFTOVER_SEPARATOR_PENALTY = 0.4


def split_text(text: str, progress: Progress = no_progress) -> Sheet:
    """The text's cells, split at whichever separator suits it best. Raises UserError if it is past a limit."""
    text = _with_plain_line_ends(with_plain_digits(text))
    check_cell_count(text.count("\n"), 1)
    if _is_listing(text[:_SAMPLE_CHARACTERS]):
        text = _listing_as_lines(text)
    separator = _best_separator(text[:_SAMPLE_CHARACTERS])
    _check_size(text, separator)

    rows = _split(text, separator, _reporting(progress, text.count("\n")))
    rows = _unpack_first_column(rows)
    rows = _head_row_names(rows)
    width = max(map(len, rows), default=0)
    check_cell_count(len(rows), width)
    return Sheet("", padded(rows))


def _with_plain_line_ends(text: str) -> str:
    for line_end in ("\r\n", "\r", "\f"):
        text = text.replace(line_end, "\n")
    return text


def _is_listing(sample: str) -> bool:
    """Whether this is a program's listing, with each row in brackets."""
    return len(_LISTED_ROW.findall(sample)) > sample.count("\n") / 2


def _listing_as_lines(text: str) -> str:
    """Each bracketed row on a line of its own, without brackets or the empty lines that they leave."""
    text = _LISTED_ROW.sub("\n\\1\n", text)
    text = re.sub(r"[\[\]]+[,;]?", "", text)
    return re.sub(r"\n[\s,;]*\n", "\n", text)


def _reporting(progress: Progress, line_count: int) -> Checkpoint:
    """A checkpoint that reports the share of the lines done, if it is called once in every STEP of them."""
    step_count = line_count // STEP + 1
    steps_done = count()

    def checkpoint() -> None:
        progress(min(next(steps_done) / step_count, 1))

    return checkpoint


def _best_separator(sample: str) -> str:
    def merit(separator: str) -> tuple[float, int]:
        # Text with no numbers, such as a header alone, goes by its most frequent mark. Spaces are not counted,
        # since headers have them anyway: they take the count of tabs, and lose that tie.
        counted = "\t" if separator == " " else separator
        return _score(_split(sample, separator)), sample.count(counted)

    separator = max(_SEPARATORS, key=merit)
    if separator == " " and _has_even_commas(sample):
        return ","
    return separator


def _has_even_commas(sample: str) -> bool:
    """Whether a header and every row split alike at commas. Dates such as 6 Jan 2020 make spaces look better."""
    whole_rows = _split(sample, ",")[:-1]  # The sample may end partway through its last line.
    rows = [row for row in whole_rows if row]
    if len(rows) < 2:
        return False
    header = rows[0]
    if len(header) <= 2 or any(len(row) != len(header) for row in rows):
        return False
    return not any(re.match(r"\W*\d", str(cell)) for cell in header)


def _check_size(text: str, separator: str) -> None:
    """Check the limits by the longest line, which is nearly always the widest, and far quicker to find."""
    lines = text.split("\n")
    longest = max(lines, key=len)
    longest = re.sub('"[^"]*"', "x", longest)  # A separator inside quotes divides nothing.
    if separator == " ":  # A line of prose is one cell, so its words must not be multiplied by the rows.
        check_cell_count(1, len(longest.split(None, MOST_COLUMNS)))
    else:
        check_cell_count(len(lines), longest.count(separator) + 1)


def _score(rows: list[list[Cell]]) -> float:
    """How well a separator split these rows. The right one gives the most cells that are numbers, and fewest others."""
    score = 0.0
    for row in rows:
        cells = [str(cell) for cell in row if cell]
        number_count = sum(map(looks_like_number, cells))
        if number_count == 0 or len(cells) <= 1:
            continue
        row_score = number_count + _ROW_BONUS - _CELL_PENALTY * len(cells)
        # Cutting "50;Men;0,004" at its decimal comma gives as many numbers, but leaves the real separator.
        if any(";" in cell or "\t" in cell or "|" in cell for cell in cells):
            row_score -= _LEFTOVER_SEPARATOR_PENALTY
        score += row_score
    return score


def _split(text: str, separator: str, checkpoint: Checkpoint = no_checkpoint) -> list[list[Cell]]:
    lines = text.split("\n")
    if separator == " ":
        return split_aligned(lines, checkpoint)
    try:
        ended = (f"{line}\n" for line in in_steps(lines, checkpoint))
        reader = csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=True)
        return list(map(_trimmed, reader))
    except csv.Error:
        # A stray quote would swallow the lines after it, so read each line by itself.
        return [_split_line(line, separator) for line in in_steps(lines, checkpoint)]


def _split_line(line: str, separator: str) -> list[Cell]:
    reader = csv.reader([line[: csv.field_size_limit()]], delimiter=separator, skipinitialspace=True)
    return _trimmed(next(reader, []))


def _trimmed(cells: Iterable[str]) -> list[Cell]:
    # A long table repeats the same few labels on every row. Sharing them halves its memory.
    return [intern(cell.strip()) for cell in cells]


def _head_row_names(rows: list[list[Cell]]) -> list[list[Cell]]:
    """The same rows, with a blank put at the start of the header if the first column is R's row numbers.

    R writes no header over those, which leaves every header one column too far left.
    """
    header = rows[0]
    body = [row for row in rows[1:_ROWS_SEARCHED_FOR_ROW_NAMES] if row]
    if len(header) < 2 or len(body) < 2 or any(map(looks_like_number, header)):
        return rows
    is_one_short = all(len(row) == len(header) + 1 and row[-1] != "" for row in body)
    if is_one_short and all(map(_starts_with_row_number, body)):
        header.insert(0, "")
    return rows


def _starts_with_row_number(row: list[Cell]) -> bool:
    # Ages before an unheaded last column look alike, but fractions follow them.
    return str(row[0]).isdigit() and not re.search(r"\d[.,]\d", str(row[1]))


def _unpack_first_column(rows: list[list[Cell]]) -> list[list[Cell]]:
    """The rows with their first cell split at its commas, if this is a tab-separated SDMX file.

    Those pack several columns into the first, under a header like sex,age,geo\\time.
    """
    corner = str(rows[0][0]) if rows and rows[0] else ""
    if not _SDMX_CORNER.fullmatch(corner):
        return rows
    return [[*str(row[0]).split(","), *row[1:]] if row else row for row in rows]
