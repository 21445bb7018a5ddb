"""Reading a cell as an age or a band of ages."""

import html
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
_LONGEST_TEXT = 60
_WHOLE_NUMBER = re.compile(r"([0-9]{1,3})(?:[.,]0{1,2}|[.,]0{4,})?")
# numpy writes every number with an exponent.
_WITH_EXPONENT = re.compile(r"[0-9](\.[0-9]+)?[eE]\+0?[012]")
_OPEN_SIGN = re.compile(r"[+>≥]|\d\s*[-–~〜]\s*\D{0,2}$")
_DATE_WITH_MONTH_NAME = re.compile(r"(?:\d+[-./ ]+)?([a-z]{3,9})\.?(?:[-./ ]+\d+){0,2}")
_DATE_IN_FIGURES = re.compile(r"\d+([-./])\d+\1\d+|(\d+年)?\d+[月월] ?\d+[日일]")
_EXCEL_DAY_ZERO = date(1899, 12, 30)


class Age(NamedTuple):
    """An age or a band of ages, in whole years, as one cell gives it."""

    first: int
    last: int | None = None
    """The band's end as written. Only the rows together show whether it is in the band."""
    is_open: bool = False
    """Whether it covers all older ages too, as 85+ does."""
    is_plain: bool = False
    """Whether it was a bare number, which might be anything."""


def _bands_by_day_number() -> dict[float, Age]:
    """The bands that Excel takes for dates, by the count of days that shows once such a date loses its format."""
    bands = {date(2014, 10, 1): Age(10, 14)}
    for year in range(2000, 2051):
        bands[date(year, 1, 4)] = Age(1, 4)
        bands[date(year, 4, 1)] = Age(1, 4)
        bands[date(year, 5, 9)] = Age(5, 9)
        bands[date(year, 9, 5)] = Age(5, 9)
        bands[date(year, 10, 14)] = Age(10, 14)
    return {(day - _EXCEL_DAY_ZERO).days: band for day, band in bands.items()}


_BANDS_BY_DAY_NUMBER = _bands_by_day_number()


@lru_cache(maxsize=4096)
def read_age(cell: Cell) -> Age | None:
    """The age or band in a cell such as 40, "1-4", "85 and over" or "under one year". None if it holds neither."""
    if not isinstance(cell, str):
        if 0 <= cell <= _LARGEST and cell.is_integer():
            return Age(int(cell), is_plain=True)
        return _BANDS_BY_DAY_NUMBER.get(cell)
    if len(cell) > _LONGEST_TEXT:
        return None
    cell = html.unescape(cell)  # Web exports write "<1" as "&lt;1".
    if len(cell) > 3 and cell.isdecimal():
        return _BANDS_BY_DAY_NUMBER.get(float(cell))
    if whole_number := _WHOLE_NUMBER.fullmatch(cell):
        return read_age(float(whole_number[1]))
    if _WITH_EXPONENT.fullmatch(cell):
        return read_age(float(cell))
    if _OTHER_NUMBER.fullmatch(cell):
        return None
    if not re.search("[0-9]", cell):
        return _from_words_alone(fold(cell))
    label = _FOOTNOTE.sub("", _CODE.sub("", cell))
    text = fold(label).replace("agelt", "age lt")
    age = _from_words(text) or _from_date(text)
    if age is None or max(age.first, age.last or 0) > _LARGEST:
        return None
    return age


def are_midpoints(ages: list[Age]) -> bool:
    """Whether these are the middles of five-year bands: 2, 7, 12 and so on. The first and last may be anything."""
    inner = sorted(ages, key=lambda age: age.first)[2:-1]
    return len(inner) > 2 and all(age.is_plain and age.first % 5 == 2 for age in inner)


def band_around(middle: Age, has_infant_row: bool) -> Age:
    """The first age of the five-year band that has this middle. After a row for infants, the next band is 1-4."""
    if has_infant_row and 0 < middle.first < 5:
        return middle._replace(first=1)
    return middle._replace(first=middle.first - middle.first % 5)


def _numbers_in(text: str) -> list[int]:
    return [int(number) for number in re.findall("[0-9]+", text)]


def _from_words_alone(text: str) -> Age | None:
    """Age 0, which is the only one that is ever written without a figure: "at birth", "under one year"."""
    if vocabulary.BIRTH.fullmatch(text):
        return Age(0)
    is_under_one = vocabulary.UNDER.match(text) and vocabulary.ONE.search(text) and len(text.split()) <= 5
    if is_under_one and not vocabulary.UNDER_A_YEAR.search(text):
        return Age(0)
    return None


def _from_words(text: str) -> Age | None:
    """The age in figures among known words, such as "5 to 9 years"."""
    numbers = _numbers_in(text)
    says_under = "<" in text or vocabulary.UNDER.search(text)
    says_over = _OPEN_SIGN.search(text) or vocabulary.AND_OVER.search(text)
    rest = text
    for known in (vocabulary.UNDER, vocabulary.AND_OVER, vocabulary.AGE, vocabulary.YEARS_OLD, vocabulary.UP_TO):
        rest = known.sub("", rest)
    if says_under or says_over:  # Anywhere else, the Italian "o" would turn a mistyped "7O" into 7.
        rest = vocabulary.AND.sub("", rest)
    if not _FIGURES.fullmatch(rest):
        return None
    if len(numbers) == 1:
        if says_under and numbers[0] > 0:
            return Age(0, numbers[0] - 1)
        return Age(numbers[0], is_open=bool(says_over))
    if len(numbers) != 2:
        return None
    first, last = numbers
    if says_under or text.endswith(")"):
        last -= 1
    return Age(first, last) if first <= last else None


def _from_date(text: str) -> Age | None:
    """The band that Excel made a date of. It takes 1-4 for 4 January or 1 April, and 10-14 for October 2014."""
    text = text.removesuffix(" 00:00:00")
    numbers = _numbers_in(text)
    with_month_name = _DATE_WITH_MONTH_NAME.fullmatch(text)
    if with_month_name:
        for month, names in enumerate(_MONTHS.split(), start=1):
            if re.match(names, with_month_name[1]):
                numbers.append(month)
    elif not _DATE_IN_FIGURES.fullmatch(text):
        return None
    if len(numbers) == 3:
        if numbers[0] > 31:
            year_index = 0
        elif with_month_name:  # The month's number was put after the year.
            year_index = 1
        else:
            year_index = 2
        year = numbers.pop(year_index) % 100
        month = max(numbers)
        # A band that became a month and a year is stored as the first day of that month.
        if min(numbers) == 1 and month >= 10 and year - month in (1, 4, 9):
            return Age(month, year)
    if len(numbers) != 2:
        return None
    first, last = sorted(numbers)
    if first <= 12 and last - first in (1, 3, 4, 5, 9):
        return Age(first, last)
    return None
