"""Reading a cell as an age or a band of ages."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from core.mortality.reading.words import vocabulary
from core.mortality.reading.words.vocabulary import fold
from core.storage.cells.sheet import Cell

_FOOTNOTE = re.compile(r"\s*([*†¹²³⁰-⁹ᵃ-ᵛ]+|\([a-z\d]\)|\[[^\]]{1,8}\]|\s[a-z]\)|(?:\s?\.){2,}|…+)$")
_MONTHS = (
    "jan|ene|gen feb|fev mar|mrz apr|avr|abr may|mai|mag|mei jun|juin|giu "
    "jul|juil|lug aug|aou|ago sep|set oct|okt|ott|out nov dec|dez|dic"
)
# SDMX files can put a code before each label, as in "Y_LT1:Less than 1 year".
_CODE = re.compile(r"^[A-Z][\w-]*\d: ?(?=\S)")
# Without this, "4 063" survivors would pass for the ages 4 to 63.
_OTHER_NUMBER = re.compile(r"-?\d*[.,]\d+([eE][-+]?\d+)?|\d{1,3}(\s\d{3})+")
# What is left of an age once its words are gone: "85+", "1-4", "[1, 5)".
_FIGURES = re.compile(r"[\[<>≥=\s']*[0-9]+(?:(?:[-‐‑–—−~〜<\s]+|(?<=\d),\s*(?=\d+\)))[0-9]+\)?)?[-–~〜+\s]*")
# Larger numbers are codes for "unknown" or "all", or not ages at all.
_LARGEST = 200


class Age(NamedTuple):
    first: int
    last: int | None = None
    """The band's end as written. Only the rows together show whether it is in the band."""
    is_open: bool = False
    is_plain: bool = False
    """Whether it was a bare number, which might be anything."""


def _day_numbers() -> dict[float, Age]:
    """Once a band that Excel took for a date loses its format, it shows as a count of days."""
    dates = {date(2014, 10, 1): Age(10, 14)}
    for year in range(2000, 2051):
        dates |= dict.fromkeys((date(year, 1, 4), date(year, 4, 1)), Age(1, 4))
        dates |= dict.fromkeys((date(year, 5, 9), date(year, 9, 5)), Age(5, 9))
        dates[date(year, 10, 14)] = Age(10, 14)
    return {(day - date(1899, 12, 30)).days: age for day, age in dates.items()}


_DAY_NUMBERS = _day_numbers()


@lru_cache(maxsize=4096)
def read_age(cell: Cell) -> Age | None:
    if not isinstance(cell, str):
        if 0 <= cell <= _LARGEST and cell.is_integer():
            return Age(int(cell), is_plain=True)
        return _DAY_NUMBERS.get(cell)
    if len(cell) > 60:
        return None
    if len(cell) > 3 and cell.isdecimal():
        return _DAY_NUMBERS.get(float(cell))
    if plain := re.fullmatch(r"([0-9]{1,3})(?:[.,]0{1,2}|[.,]0{4,})?", cell):
        return read_age(float(plain[1]))
    if re.fullmatch(r"[0-9](\.[0-9]+)?[eE]\+0?[012]", cell):  # As numpy writes every number.
        return read_age(float(cell))
    if _OTHER_NUMBER.fullmatch(cell):
        return None
    if not re.search("[0-9]", cell):
        return _from_words_alone(fold(cell))
    text = fold(_FOOTNOTE.sub("", _CODE.sub("", cell))).replace("agelt", "age lt")
    age = _from_words(text) or _from_date(text)
    return age if age and max(age.first, age.last or 0) <= _LARGEST else None


def are_midpoints(ages: list[Age]) -> bool:
    """Whether these are the middles of five-year bands: 2, 7, 12 and so on. The first and last may be anything."""
    inner = sorted(ages, key=lambda age: age.first)[2:-1]
    return len(inner) > 2 and all(age.is_plain and age.first % 5 == 2 for age in inner)


def band_around(middle: Age, has_infant_row: bool) -> Age:
    """The first age of its band. After a row for infants, the next band is 1-4."""
    first = middle.first - middle.first % 5
    return middle._replace(first=1 if has_infant_row and 0 < middle.first < 5 else first)


def _from_words_alone(text: str) -> Age | None:
    """Only the first year is ever written without a figure: "at birth", "under one year"."""
    is_under_one = vocabulary.UNDER.match(text) and vocabulary.ONE.search(text) and len(text.split()) <= 5
    is_infancy = is_under_one and not vocabulary.UNDER_A_YEAR.search(text)
    return Age(0) if is_infancy or vocabulary.BIRTH.fullmatch(text) else None


def _from_words(text: str) -> Age | None:
    numbers = [int(number) for number in re.findall("[0-9]+", text)]
    under = "<" in text or vocabulary.UNDER.search(text)
    over = re.search(r"[+>≥]|\d\s*[-–~〜]\s*\D{0,2}$", text) or vocabulary.AND_OVER.search(text)
    rest = text
    for known in (vocabulary.UNDER, vocabulary.AND_OVER, vocabulary.AGE, vocabulary.YEARS_OLD, vocabulary.UP_TO):
        rest = known.sub("", rest)
    if under or over:  # Anywhere else, the Italian "o" would turn a mistyped "7O" into 7.
        rest = vocabulary.AND.sub("", rest)
    if not _FIGURES.fullmatch(rest):
        return None
    if len(numbers) == 1:
        return Age(0, numbers[0] - 1) if under and numbers[0] else Age(numbers[0], is_open=bool(over))
    if len(numbers) != 2:
        return None
    first, last = numbers[0], numbers[1] - bool(under or text.endswith(")"))
    return Age(first, last) if first <= last else None


def _from_date(text: str) -> Age | None:
    """Undo Excel, which takes 1-4 for the 4th of January or the 1st of April, and 10-14 for October 2014."""
    text = text.removesuffix(" 00:00:00")
    numbers = [int(number) for number in re.findall("[0-9]+", text)]
    if named := re.fullmatch(r"(?:\d+[-./ ]+)?([a-z]{3,9})\.?(?:[-./ ]+\d+){0,2}", text):
        numbers += [month for month, names in enumerate(_MONTHS.split(), 1) if re.match(names, named[1])]
    elif not re.fullmatch(r"\d+([-./])\d+\1\d+|(\d+年)?\d+[月월] ?\d+[日일]", text):
        return None
    if len(numbers) == 3:
        year = numbers.pop(0 if numbers[0] > 31 else 1 if named else 2) % 100
        month = max(numbers)
        if min(numbers) == 1 and month >= 10 and year - month in (1, 4, 9):
            return Age(month, year)
    if len(numbers) == 2 and min(numbers) <= 12 and abs(numbers[0] - numbers[1]) in (1, 3, 4, 5, 9):
        return Age(min(numbers), max(numbers))
    return None
