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
_SAMPLE = 40_000
_LISTED_ROW = re.compile(r"\[\s*(\d[^\[\]]*)\]")


def split_text(text: str, progress: Progress = no_progress) -> Sheet:
    text = with_plain_digits(text).replace("\r\n", "\n").replace("\r", "\n").replace("\f", "\n")
    check_cell_count(text.count("\n"), 1)
    sample = text[:_SAMPLE]
    if len(_LISTED_ROW.findall(sample)) > sample.count("\n") / 2:
        # A program's listing, with each row in brackets.
        text = re.sub(r"[\[\]]+[,;]?", "", _LISTED_ROW.sub("\n\\1\n", text))
        text = re.sub(r"\n[\s,;]*\n", "\n", text)
        sample = text[:_SAMPLE]
    # Text with no numbers, such as a header alone, goes by its most frequent mark.
    separator = max(_SEPARATORS, key=lambda mark: (_score(_split(sample, mark)), sample.count(mark.strip() or "\t")))
    if separator == " " and _has_even_commas(sample):
        separator = ","
    _check_size(text, separator)
    steps = text.count("\n") // STEP + 1
    done = count()
    rows = _split(text, separator, lambda: progress(min(next(done) / steps, 1)))
    rows = _head_row_names(_unpack_first_column(rows))
    check_cell_count(len(rows), max(map(len, rows), default=0))
    return Sheet("", padded(rows))


def _has_even_commas(sample: str) -> bool:
    """Whether a header and every row split alike at commas. Dates such as 6 Jan 2020 make spaces look better."""
    rows = [row for row in _split(sample, ",")[:-1] if row]
    is_even = len(rows) > 1 and len(rows[0]) > 2 and all(len(row) == len(rows[0]) for row in rows)
    return is_even and not any(re.match(r"\W*\d", str(cell)) for cell in rows[0])


def _check_size(text: str, separator: str) -> None:
    """By the longest line, which is nearly always the widest, and far quicker to find."""
    lines = text.split("\n")
    longest = re.sub('"[^"]*"', "x", max(lines, key=len))
    if separator == " ":  # A line of prose is one cell, so its words must not be multiplied by the rows.
        check_cell_count(1, len(longest.split(None, MOST_COLUMNS)))
    else:
        check_cell_count(len(lines), longest.count(separator) + 1)


def _score(rows: list[list[Cell]]) -> float:
    """The right separator sets the most numbers free, and leaves the fewest scraps."""
    score = 0.0
    for row in rows:
        cells = [str(cell) for cell in row if cell]
        numbers = sum(map(looks_like_number, cells))
        if numbers and len(cells) > 1:
            # Cutting "50;Men;0,004" at its decimal comma frees as many numbers, but leaves the real separator.
            is_uncut = any(";" in cell or "\t" in cell or "|" in cell for cell in cells)
            score += numbers + 0.5 - 0.01 * len(cells) - 0.4 * is_uncut
    return score


def _split(text: str, separator: str, checkpoint: Checkpoint = no_checkpoint) -> list[list[Cell]]:
    lines = text.split("\n")
    if separator == " ":
        return split_aligned(lines, checkpoint)
    try:
        ended = (f"{line}\n" for line in in_steps(lines, checkpoint))
        return list(map(_trimmed, csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=True)))
    except csv.Error:
        # A stray quote would swallow the lines after it, so read each line by itself.
        return [_split_line(line, separator) for line in in_steps(lines, checkpoint)]


def _split_line(line: str, separator: str) -> list[Cell]:
    return _trimmed(next(csv.reader([line[: csv.field_size_limit()]], delimiter=separator, skipinitialspace=True), []))


def _trimmed(cells: Iterable[str]) -> list[Cell]:
    # A long table repeats the same few labels on every row. Sharing them halves its memory.
    return [intern(cell.strip()) for cell in cells]


def _head_row_names(rows: list[list[Cell]]) -> list[list[Cell]]:
    """R writes no header over its row numbers, which leaves every header one column too far left."""
    header, body = rows[0], [row for row in rows[1:20] if row]
    if len(header) < 2 or len(body) < 2 or any(map(looks_like_number, header)):
        return rows
    is_one_short = all(len(row) == len(header) + 1 and row[-1] != "" for row in body)
    # Ages before an unheaded last column look alike, but fractions follow them.
    if is_one_short and all(str(row[0]).isdigit() and not re.search(r"\d[.,]\d", str(row[1])) for row in body):
        header.insert(0, "")
    return rows


def _unpack_first_column(rows: list[list[Cell]]) -> list[list[Cell]]:
    """SDMX tab-separated files pack several columns into the first, under a header like sex,age,geo\\time."""
    corner = str(rows[0][0]) if rows and rows[0] else ""
    if not re.fullmatch(r"\w+(,\w+)+\\\w+", corner):
        return rows
    return [[*str(row[0]).split(","), *row[1:]] if row else row for row in rows]
