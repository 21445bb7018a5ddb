"""Splitting text whose columns are set apart by spaces alone."""

import re
from collections import Counter

from core.cells.sheet import Cell, looks_like_number

# Spaces inside an age, as in "1 - 4", "< 1" and "100 and over", do not end a cell.
_WORD = re.compile(
    r'"[^"]*"|(?:(?:<|[Uu]nder) ?)?[^ \t]+(?: (?:[-–]|to) \d+\b)?'
    r"(?:(?<=\d) (?:years?|Jahre?|ans?)\b)?(?: (?:\+|and over|or more|et plus)(?![^ \t]))?"
)
_PHRASE = re.compile(r"[^ \t]+(?: [^ \t]+)*")
_SAMPLE_LINES = 400


def split_aligned(lines: list[str]) -> list[list[Cell]]:
    """Lines of numbers set the columns. A heading is fitted over them, and any other line is one cell."""
    lines = [line.rstrip(" \t;]").replace("[", " ") for line in lines]
    pattern, count = _best_pattern(lines[:_SAMPLE_LINES])
    rows: list[list[Cell]] = []
    below = ""
    for line in reversed(lines):
        cells = [cell.strip('"') for cell in pattern.findall(line)]
        if len(cells) == count and _has_numbers(cells):
            below = line
            rows.append([*cells])
        else:
            rows.append(_heading(line, [match.span() for match in pattern.finditer(below)]))
    return rows[::-1]


def _has_numbers(cells: list[str]) -> bool:
    return len(cells) > 1 and (looks_like_number(cells[-1]) or 2 * sum(map(looks_like_number, cells)) >= len(cells))


def _best_pattern(lines: list[str]) -> tuple[re.Pattern[str], int]:
    """Whether one space or only two divide cells, by which gives more lines of one length; and that length."""
    ways = []
    for pattern in (_WORD, _PHRASE):
        lengths = Counter(len(cells) for cells in map(pattern.findall, lines) if _has_numbers(cells))
        length, agreeing = lengths.most_common(1)[0] if lengths else (0, 0)
        ways.append((agreeing, pattern, length))
    return max(ways, key=lambda way: way[0])[1:]


def _heading(line: str, columns: list[tuple[int, int]]) -> list[Cell]:
    words, phrases = list(_WORD.finditer(line)), list(_PHRASE.finditer(line))
    for pieces in (phrases, words):
        if len(pieces) == len(columns):
            return [piece[0].strip('"') for piece in pieces]
    if line.startswith('"') and len(words) == len(columns) - 1:  # R leaves its row names without a header.
        return ["", *(word[0].strip('"') for word in words)]
    is_prose = len(phrases) < 2 or len(phrases) > len(columns) or any(len(phrase[0]) > 30 for phrase in phrases)
    if is_prose or _has_numbers([word[0] for word in words]):
        return [line.strip()]
    cells = [""] * len(columns)
    for phrase in phrases:
        nearest = min(range(len(columns)), key=lambda index: abs(sum(columns[index]) - sum(phrase.span())))
        cells[nearest] = f"{cells[nearest]} {phrase[0]}".strip()
    return [*cells]
