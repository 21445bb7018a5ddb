"""The one parser for numbers that people type, paste or bring in files, and its inverse."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Literal

from core.base.errors import UserError

DecimalMark = Literal[".", ","]

_LONGEST = 400
_JUST_DIGITS = re.compile(r"[0-9]{1,20}(?:\.[0-9]{1,30})?")
_GROUP_MARKS = str.maketrans(dict.fromkeys("\u00a0\u202f\u2009'’", " ") | {"−": "-"})


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:(?:[{group}]\d{{3}})+|(?: \d{{3}})+)"
    fraction = rf"[{decimal}]\d+"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:{fraction}|[{decimal}])?|{fraction})(?:[eE][-+]?\d{{1,3}})?", re.ASCII)


_PATTERNS: dict[DecimalMark, re.Pattern[str]] = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = {".": str.maketrans("", "", " ,"), ",": str.maketrans(",", ".", " .")}


def quote(text: str, longest: int = 40) -> str:
    """The user's text for a message: on one line, shortened, in quotes."""
    text = "".join(letter if letter.isprintable() else " " for letter in text[: longest * 4]).strip()
    return f'"{text}"' if len(text) <= longest else f'"{text[: longest - 1]}…"'


def readings(text: str) -> dict[DecimalMark, Decimal]:
    """What the text means under each decimal mark that makes a number of it: "1,250" has two."""
    text = text.strip().translate(_GROUP_MARKS)
    if len(text) > _LONGEST:
        return {}
    return {
        mark: Decimal(text.translate(_PLAIN[mark])) for mark, pattern in _PATTERNS.items() if pattern.fullmatch(text)
    }


def parse_number(text: str, *, mark: DecimalMark | None = None, shift: int = 0, whole: bool = False) -> float:
    """Read a finite number, or raise UserError.

    Without `mark`, either decimal mark will do where only one makes sense. The program shows decimal
    points, so "1.250" is 1.25; "1,250" is refused unless the number is to be `whole`.
    The result is divided by 10**shift in decimal, so that 0.7 per cent is exactly the float 0.007.
    """
    found = readings(text)
    if mark is not None:
        found = {mark: found[mark]} if mark in found else {}
    if not found:
        raise UserError(f"{quote(text)} is not a number" if text.strip() else "a number is needed")
    if len(set(found.values())) > 1 and ("," in text) != whole:
        low, high = sorted(found.values())
        raise UserError(f"{quote(text)} could mean {low.normalize():f} or {high.normalize():f}: write one of those")
    value = float(_shifted(found["."] if "." in found else found[","], -shift))
    if not math.isfinite(value):
        raise UserError(f"{quote(text)} is too large")
    return value + 0.0  # Adding zero turns -0.0 into 0.0.


def parse_plain_numbers(cells: Sequence[str | float]) -> list[float] | None:
    """A quick way through a long column, if it is all numbers or all digits with at most a decimal point."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    return list(map(float, cells)) if all(map(_JUST_DIGITS.fullmatch, texts)) else None


def format_number(value: float, *, shift: int = 0) -> str:
    """The shortest text that `parse_number` turns back into exactly this value, times 10**shift."""
    number = _shifted(Decimal(repr(float(value))), shift).normalize()
    return f"{number:f}" if -13 < number.adjusted() < 16 else f"{number:e}"


def _shifted(number: Decimal, places: int) -> Decimal:
    sign, digits, exponent = number.as_tuple()
    return Decimal((sign, digits, int(exponent) + places))
