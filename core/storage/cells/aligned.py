"""Splitting text whose columns are set apart by spaces alone."""

import re
from collections import Counter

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
_PHRASE = re.compile(r"[^ \t]+(?: [^ \t]+)*")
# Printed tables lead the eye from an age to its row with dots.
_LEADER = re.compile(r"(?<=[\w+])(?: ?\.){4,}(?= +\d)")
_SAMPLE_LINES = 400


def split_aligned(lines: list[str], checkpoint: Checkpoint) -> list[list[Cell]]:
    """Lines of numbers set the columns. A heading is fitted over them, and any other line is one cell."""
    pattern, count = _best_pattern(list(map(_cleaned, lines[:_SAMPLE_LINES])))
    rows: list[list[Cell]] = []
    below = ""
    for line in map(_cleaned, in_steps(reversed(lines), checkpoint)):
        cells = _cells(pattern, line)
        if len(cells) == count and _has_numbers(cells):
            below = line
            rows.append([*cells])
        else:
            rows.append(_heading(line, [match.span() for match in pattern.finditer(below)]))
    return rows[::-1]


def _cells(pattern: re.Pattern[str], line: str) -> list[str]:
    if pattern is _WORD and _SIMPLE_LINE.fullmatch(line):  # As most lines are, and this is several times quicker.
        return line.split()
    return [cell.strip('"') for cell in pattern.findall(line)]


def _cleaned(line: str) -> str:
    line = line.rstrip(" \t;]").replace("[", " ")
    if ".." in line or ". ." in line:
        return _LEADER.sub(lambda dots: " " * len(dots[0]), line)
    return line


def _has_numbers(cells: list[str]) -> bool:
    return len(cells) > 1 and (looks_like_number(cells[-1]) or 2 * sum(map(looks_like_number, cells)) >= len(cells))


def _best_pattern(lines: list[str]) -> tuple[re.Pattern[str], int]:
    """Whether one space or only two divide cells, by which gives more lines of one length; and that length."""
    by_word, by_phrase = _usual_lines(_WORD, lines), _usual_lines(_PHRASE, lines)
    # In a tie, a single space either groups thousands in every line or divides columns in every line.
    if len(by_phrase) > len(by_word) or (len(by_phrase) == len(by_word) and _groups_thousands(by_phrase)):
        return _PHRASE, len(by_phrase[0])
    return _WORD, len(by_word[0]) if by_word else 0


def _usual_lines(pattern: re.Pattern[str], lines: list[str]) -> list[list[str]]:
    """The cells of those lines of numbers that have the commonest length."""
    rows = [cells for cells in map(pattern.findall, lines) if _has_numbers(cells)]
    lengths = Counter(map(len, rows))
    usual = max(lengths, key=lengths.__getitem__, default=0)
    return [cells for cells in rows if len(cells) == usual]


def _groups_thousands(rows: list[list[str]]) -> bool:
    spaced = [cell for cells in rows for cell in cells if " " in cell and looks_like_number(cell)]
    return bool(spaced) and all(map(readings, spaced))


def _heading(line: str, columns: list[tuple[int, int]]) -> list[Cell]:
    words, phrases = list(_WORD.finditer(line)), list(_PHRASE.finditer(line))
    for pieces in (phrases, words):
        if len(pieces) == len(columns):
            return [piece[0].strip('"') for piece in pieces]
    # R leaves its row names without a header.
    if words and len(words) == len(columns) - 1 and (line.startswith('"') or _ends_line_up(words, columns[1:])):
        return ["", *(word[0].strip('"') for word in words)]
    is_prose = len(phrases) < 2 or len(phrases) > len(columns) or any(len(phrase[0]) > 30 for phrase in phrases)
    if is_prose or _has_numbers([word[0] for word in words]):
        return [line.strip()]
    cells = [""] * len(columns)
    for phrase in phrases:
        nearest = min(range(len(columns)), key=lambda index: abs(sum(columns[index]) - sum(phrase.span())))
        cells[nearest] = f"{cells[nearest]} {phrase[0]}".strip()
    return [*cells]


def _ends_line_up(words: list[re.Match[str]], columns: list[tuple[int, int]]) -> bool:
    return all(word.end() == end for word, (_, end) in zip(words, columns, strict=True))
