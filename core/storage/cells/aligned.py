"""Splitting text whose columns are set apart by spaces alone."""

import re
from collections import Counter
from itertools import chain

from core.base.number_text import readings
from core.storage.cells.sheet import Cell, looks_like_number
from core.storage.cells.steps import Checkpoint, in_steps

# Spaces inside an age, as in "1 - 4", "< 1" and "100 and over", do not end a cell.
_WORD = re.compile(
    r'"[^"]*"|(?:(?:<|[Uu]nder) ?)?[^ \t]+(?: (?:[-–]|to) \d+\b)?'
    r"(?:(?<=\d) (?:years?|Jahre?|ans?)\b)?(?: (?:\+|and over|or more|et plus)(?![^ \t]))?"
)
# With no dashes, quotes or small letters, no cell can have a space in it.
_SIMPLE_LINE = re.compile(r"[A-Z0-9., \t]*")
# Words with single spaces between them, for text in which it takes two spaces or a tab to end a cell.
_PHRASE = re.compile(r"[^ \t]+(?: [^ \t]+)*")
# Printed tables lead the eye from an age to its row with dots.
_LEADER = re.compile(r"(?<=[\w+])(?: ?\.){4,}(?= +\d)")
_SAMPLE_LINES = 400
_LONGEST_HEADER = 30
"""In characters. A line with a longer phrase is prose."""

_Span = tuple[int, int]
"""Where a cell starts and ends in its line."""


def split_aligned(lines: list[str], checkpoint: Checkpoint) -> list[list[Cell]]:
    """The cells of each line.

    Lines of numbers set the columns. A heading is fitted over those below it, and any other line is one cell.
    """
    sample = [_cleaned(line) for line in lines[:_SAMPLE_LINES]]
    pattern, column_count = _best_pattern(sample)
    rows: list[list[Cell]] = []
    numbers_below = ""
    # From the bottom up, so that a heading's columns are known when it is reached.
    for line in map(_cleaned, in_steps(reversed(lines), checkpoint)):
        cells = _cells(pattern, line)
        if len(cells) == column_count and _has_numbers(cells):
            numbers_below = line
            rows.append([*cells])
        else:
            columns = [match.span() for match in pattern.finditer(numbers_below)]
            rows.append(_heading(line, columns))
    return rows[::-1]


def _cells(pattern: re.Pattern[str], line: str) -> list[str]:
    if pattern is _WORD and _SIMPLE_LINE.fullmatch(line):  # As most lines are, and this is several times quicker.
        return line.split()
    return [cell.strip('"') for cell in pattern.findall(line)]


def _cleaned(line: str) -> str:
    """The line without a listing's brackets, or dots that lead the eye. Every cell stays where it was."""
    line = line.rstrip(" \t;]").replace("[", " ")
    if ".." in line or ". ." in line:
        return _LEADER.sub(lambda dots: " " * len(dots[0]), line)
    return line


def _has_numbers(cells: list[str]) -> bool:
    """Whether there are several cells, of which the last or at least half are numbers."""
    if len(cells) <= 1:
        return False
    return looks_like_number(cells[-1]) or 2 * sum(map(looks_like_number, cells)) >= len(cells)


def _best_pattern(lines: list[str]) -> tuple[re.Pattern[str], int]:
    """The pattern of a cell, and the number of columns that it gives.

    Either one space divides cells or it takes two. The way that gives more lines of one length is chosen.
    """
    by_word = _usual_lines(_WORD, lines)
    by_phrase = _usual_lines(_PHRASE, lines)
    if len(by_phrase) == len(by_word):
        # A single space then either groups thousands in every line, or divides columns in every line.
        takes_two_spaces = _spaces_group_thousands(by_phrase)
    else:
        takes_two_spaces = len(by_phrase) > len(by_word)
    if takes_two_spaces:
        return _PHRASE, len(by_phrase[0])
    column_count = len(by_word[0]) if by_word else 0
    return _WORD, column_count


def _usual_lines(pattern: re.Pattern[str], lines: list[str]) -> list[list[str]]:
    """The cells of those lines of numbers that have the commonest length."""
    rows = [cells for cells in map(pattern.findall, lines) if _has_numbers(cells)]
    if not rows:
        return []
    usual_length, _ = Counter(map(len, rows)).most_common(1)[0]
    return [cells for cells in rows if len(cells) == usual_length]


def _spaces_group_thousands(rows: list[list[str]]) -> bool:
    """Whether some runs of digits have spaces in them, and each of those is one number, as "12 500" is."""
    spaced = [cell for cell in chain.from_iterable(rows) if " " in cell and looks_like_number(cell)]
    return bool(spaced) and all(map(readings, spaced))


def _heading(line: str, columns: list[_Span]) -> list[Cell]:
    """A line that is not one of numbers: as a header for each of the columns if it fits them, or else as one cell."""
    words = list(_WORD.finditer(line))
    phrases = list(_PHRASE.finditer(line))
    if len(phrases) == len(columns):
        return _unquoted(phrases)
    if len(words) == len(columns):
        return _unquoted(words)
    # R leaves its row names without a header.
    is_one_short = bool(words) and len(words) == len(columns) - 1
    if is_one_short and (line.startswith('"') or _ends_line_up(words, columns[1:])):
        return ["", *_unquoted(words)]
    if _is_prose(phrases, len(columns)) or _has_numbers([word[0] for word in words]):
        return [line.strip()]
    return _over_nearest_columns(phrases, columns)


def _unquoted(pieces: list[re.Match[str]]) -> list[Cell]:
    return [piece[0].strip('"') for piece in pieces]


def _is_prose(phrases: list[re.Match[str]], column_count: int) -> bool:
    if not 2 <= len(phrases) <= column_count:
        return True
    return any(len(phrase[0]) > _LONGEST_HEADER for phrase in phrases)


def _over_nearest_columns(phrases: list[re.Match[str]], columns: list[_Span]) -> list[Cell]:
    """Each phrase goes to the column whose centre is nearest its own."""
    cells: list[Cell] = [""] * len(columns)
    for phrase in phrases:
        distances = [abs(_centre(column) - _centre(phrase.span())) for column in columns]
        nearest = distances.index(min(distances))
        cells[nearest] = f"{cells[nearest]} {phrase[0]}".strip()
    return cells


def _centre(span: _Span) -> float:
    start, end = span
    return (start + end) / 2


def _ends_line_up(words: list[re.Match[str]], columns: list[_Span]) -> bool:
    return all(word.end() == end for word, (_, end) in zip(words, columns, strict=True))
