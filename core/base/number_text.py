"""The one parser for numbers that people type, paste or bring in files, and its inverse."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Literal

from core.base.errors import UserError

DecimalMark = Literal[".", ","]

_LONGEST_NUMBER = 400
"""In characters."""
_JUST_DIGITS = re.compile(r"[0-9]{1,20}(?:\.[0-9]{1,30})?")
# Special spaces and apostrophes group thousands, as a plain space does.
_TO_PLAIN_MARKS = str.maketrans(dict.fromkeys("\u00a0\u202f\u2009'’", " ") | {"−": "-"})
_EXPONENTS_WRITTEN_OUT = range(-12, 16)


def _pattern(decimal_mark: str, thousands_mark: str) -> re.Pattern[str]:
    """Matches a number with this decimal mark. Its thousands may be grouped by the other mark, or by spaces."""
    whole = rf"\d+|[1-9]\d{{0,2}}(?:(?:[{thousands_mark}]\d{{3}})+|(?: \d{{3}})+)"
    fraction = rf"[{decimal_mark}]\d+"
    mantissa = rf"(?:{whole})(?:{fraction}|[{decimal_mark}])?|{fraction}"
    exponent = r"[eE][-+]?\d{1,3}"
    return re.compile(rf"[-+]?(?:{mantissa})(?:{exponent})?", re.ASCII)


_PATTERNS: dict[DecimalMark, re.Pattern[str]] = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON_SYNTAX = {".": str.maketrans("", "", " ,"), ",": str.maketrans(",", ".", " .")}


def quote(text: str, longest: int = 40) -> str:
    """The user's text for a message: on one line, shortened to `longest` characters, and in quotes."""
    start = text[: longest * 4]  # The text may be a whole file.
    line = "".join(letter if letter.isprintable() else " " for letter in start).strip()
    if len(line) > longest:
        return f'"{line[: longest - 1]}…"'
    return f'"{line}"'


def readings(text: str) -> dict[DecimalMark, Decimal]:
    """The text's value under each decimal mark that makes a number of it.

    "1,250" has two readings, 1250 and 1.25. "0,5" has one, and text that is not a number has none.
    """
    text = text.strip().translate(_TO_PLAIN_MARKS)
    if len(text) > _LONGEST_NUMBER:
        return {}
    found: dict[DecimalMark, Decimal] = {}
    for mark, pattern in _PATTERNS.items():
        if pattern.fullmatch(text):
            found[mark] = Decimal(text.translate(_TO_PYTHON_SYNTAX[mark]))
    return found


def parse_number(text: str, *, mark: DecimalMark | None = None, shift: int = 0, whole: bool = False) -> float:
    """Read a finite number, or raise UserError.

    Without `mark`, either decimal mark will do where only one makes sense. The program shows decimal
    points, so "1.250" is 1.25, and "1,250" is refused as ambiguous. If the number is to be `whole`, it is the
    other way round: "1,250" is 1250, and "1.250" is refused.
    The result is divided by 10**shift in decimal, so that 0.7 per cent is exactly the float 0.007.
    """
    found = readings(text)
    if mark is not None:
        found = {mark: found[mark]} if mark in found else {}
    if not found:
        if not text.strip():
            raise UserError("a number is needed")
        raise UserError(f"{quote(text)} is not a number")
    if len(set(found.values())) > 1:
        is_written_as_shown = "," in text if whole else "," not in text
        if not is_written_as_shown:
            low, high = sorted(found.values())
            raise UserError(f"{quote(text)} could mean {low.normalize():f} or {high.normalize():f}: write one of those")
    number = found["."] if "." in found else found[","]
    value = float(_shifted(number, -shift))
    if not math.isfinite(value):
        raise UserError(f"{quote(text)} is too large")
    return value + 0.0  # Adding zero turns -0.0 into 0.0.


def parse_plain_numbers(cells: Sequence[str | float]) -> list[float] | None:
    """A quick way through a long column. None unless each cell is a number, or digits with at most a decimal point."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    if all(map(_JUST_DIGITS.fullmatch, texts)):
        return list(map(float, cells))
    return None


def format_number(value: float, *, shift: int = 0) -> str:
    """The value times 10**shift, as the shortest text that `parse_number` turns back into exactly this value."""
    shortest = Decimal(repr(float(value)))
    number = _shifted(shortest, shift).normalize()
    if number.adjusted() in _EXPONENTS_WRITTEN_OUT:
        return f"{number:f}"
    return f"{number:e}"


def _shifted(number: Decimal, places: int) -> Decimal:
    """The number times 10**places, with no rounding."""
    sign, digits, exponent = number.as_tuple()
    return Decimal((sign, digits, int(exponent) + places))
