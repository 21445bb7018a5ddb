"""Numbers as people say them."""

import math
from collections.abc import Callable, Sequence
from datetime import date
from typing import NamedTuple

DAYS_A_YEAR = 365
"""The year of the daily models, which has no leap days."""
DAYS_A_MONTH = DAYS_A_YEAR / 12

# A unit gives way to the next where it would round up to 14 days, 60 days or 24 months.
_WEEKS_FROM_DAYS = 13.5
_MONTHS_FROM_DAYS = 59.5
_YEARS_FROM_DAYS = 23.5 * DAYS_A_MONTH
_WHOLE_YEARS_FROM_DAYS = 5 * DAYS_A_YEAR
_MOST_PLACES = 3


def count(number: float, noun: str) -> str:
    """A number with its noun, which takes an s in the plural: "1 row", "2,500 rows"."""
    ending = "" if number == 1 else "s"
    return f"{number:,.10g} {noun}{ending}"


def signed(number: float, places: int = 0) -> str:
    """A rounded number with a real minus sign, and none on a zero. An undefined one is a dash."""
    if math.isnan(number):
        return "–"
    return f"{number:z,.{places}f}".replace("-", "−")


def rounded(number: float) -> str:
    """A total that need not be whole, to three figures or to the nearest one: "683", "12.4", "0.35"."""
    if abs(number) >= 99.95 or number == 0:
        return signed(number, places=0)
    if abs(number) >= 9.995:
        return signed(number, places=1)
    return signed(number, places=2)


def with_limits(value: float, low: float, high: float, write: Callable[[float], str] = rounded) -> str:
    """A value and its interval: "12.4 (8.10 to 16.7)". Limits that are undefined, or equal the value, are left out."""
    if math.isnan(low) or low == value == high:
        return write(value)
    return f"{write(value)} ({write(low)} to {write(high)})"


def per_cent(share: float) -> str:
    """A share as a percentage with one decimal, which is never rounded to all or none."""
    if 0.9995 <= share < 1:
        return "over 99.9%"
    if 0 < share <= 0.0005:
        return "under 0.1%"
    return f"{share:.1%}"


def listed(names: Sequence[str]) -> str:
    """The names as a sentence lists them: "age, sex and risk"."""
    if len(names) <= 1:
        return "".join(names)
    all_but_last = ", ".join(names[:-1])
    return f"{all_but_last} and {names[-1]}"


def long_date(day: date) -> str:
    """A date with its month in words: "5 March 2024"."""
    return f"{day.day} {day:%B %Y}"


def unit_for(days: float) -> tuple[str, float]:
    """The unit that suits this length of time, and the days in that unit."""
    if days < _WEEKS_FROM_DAYS:
        return "day", 1
    if days < _MONTHS_FROM_DAYS:
        return "week", 7
    if days < _YEARS_FROM_DAYS:
        return "month", DAYS_A_MONTH
    return "year", DAYS_A_YEAR


def in_own_unit(days: float) -> float:
    """A length of time in the unit that suits it, rounded as `duration` shows it: 213 days give 7, for 7 months."""
    unit, unit_days = unit_for(days)
    return round(days / unit_days, _usual_places(days, unit))


def _usual_places(days: float, unit: str) -> int:
    return 1 if unit == "year" and days < _WHOLE_YEARS_FROM_DAYS else 0


class RoundedRange(NamedTuple):
    """A length of time between its limits, all in one unit."""

    low: float
    mean: float
    high: float
    unit: str


def rounded_range(low_days: float, mean_days: float, high_days: float) -> RoundedRange | None:
    """A mean of a day or more and its limits, rounded no more finely than it takes to show the mean between them.

    It is None if one decimal cannot tell the mean from a limit. Such a range is too narrow to be worth stating.
    """
    unit, unit_days = unit_for(mean_days)
    usual = _usual_places(mean_days, unit)
    for mean_places, limit_places in ((usual, usual), (usual, 1), (1, 1)):
        low = round(low_days / unit_days, limit_places)
        mean = round(mean_days / unit_days, mean_places)
        high = round(high_days / unit_days, limit_places)
        hides_a_gain = low == 0 and limit_places == 0
        if low < mean < high and not hides_a_gain:
            return RoundedRange(low, mean, high, unit)
    return None


def duration(days: float) -> str:
    """A length of time, rounded for a sentence: "7 months", "2.4 years", "9 years"."""
    if days < 1:
        return "less than a day"
    unit, _ = unit_for(days)
    return count(in_own_unit(days), unit)


def exact_duration(days: int) -> str:
    """A whole number of days in the unit that suits it: "1 day", "2.4 months", "1 year", "12.5 years"."""
    if days < 60:
        return count(days, "day")
    if days < DAYS_A_YEAR:
        return count(round(days / DAYS_A_MONTH, 1), "month")
    return count(round(days / DAYS_A_YEAR, 1), "year")


def precise_duration(days: float, error_days: float | None = None) -> str:
    """A length of time to one decimal, for a table: "7.0 months", or "7.1 ± 0.3 months".

    It is never in weeks. It has up to three decimals if the error would otherwise show as zero.
    """
    unit, unit_days = ("day", 1) if days < _MONTHS_FROM_DAYS else unit_for(days)
    length = days / unit_days
    if error_days is None:
        return f"{length:.1f} {unit}s"
    error = error_days / unit_days
    places = 1
    while error_days and places < _MOST_PLACES and round(error, places) == 0:
        places += 1
    return f"{length:.{places}f} ± {error:.{places}f} {unit}s"


def duration_range(low_days: float, high_days: float) -> str:
    """Two lengths of time, sharing their unit if they can: "3 to 12 years", "5 months to 4 years"."""
    unit, unit_days = unit_for(high_days)
    low = round(low_days / unit_days)
    high = round(high_days / unit_days)
    if low_days >= unit_days and low < high:
        return f"{low} to {count(high, unit)}"
    shortest = duration(low_days)
    longest = duration(high_days)
    if shortest != longest:
        return f"{shortest} to {longest}"
    return longest if high_days < 1 else f"about {longest}"
