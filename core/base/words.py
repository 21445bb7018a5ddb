"""Numbers as people say them."""

from collections.abc import Callable, Sequence
from datetime import date

DAYS_A_YEAR = 365
"""The year of the daily models, which has no leap days."""
DAYS_A_MONTH = DAYS_A_YEAR / 12


def count(number: float, noun: str) -> str:
    return f"{number:,.10g} {noun}{'' if number == 1 else 's'}"


def signed(number: float, places: int = 0) -> str:
    """A rounded number with a real minus sign, and none on a zero. An undefined one is a dash."""
    return "–" if number != number else f"{number:z,.{places}f}".replace("-", "−")


def rounded(number: float) -> str:
    """A total that need not be whole, to three figures or to the nearest one: "683", "12.4", "0.35"."""
    return signed(number, 0 if abs(number) >= 99.95 or number == 0 else 1 if abs(number) >= 9.995 else 2)


def with_limits(value: float, low: float, high: float, write: Callable[[float], str] = rounded) -> str:
    """Limits that are undefined, or no wider than the value, are left out."""
    return write(value) + ("" if low != low or low == value == high else f" ({write(low)} to {write(high)})")


def per_cent(share: float) -> str:
    """To one decimal, but never rounded to all or none."""
    return "over 99.9%" if 0.9995 <= share < 1 else "under 0.1%" if 0 < share <= 0.0005 else f"{share:.1%}"


def listed(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def long_date(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def unit_for(days: float) -> tuple[str, float]:
    """The unit that suits this length of time, and the days in it."""
    if days < 13.5:
        return "day", 1
    if days < 59.5:
        return "week", 7
    if days < 23.5 * DAYS_A_MONTH:
        return "month", DAYS_A_MONTH
    return "year", DAYS_A_YEAR


def in_own_unit(days: float) -> float:
    """The number that `duration` says."""
    noun, size = unit_for(days)
    return round(days / size, 1 if noun == "year" and days < 5 * DAYS_A_YEAR else 0)


def duration(days: float) -> str:
    """A length of time, rounded for a sentence: "7 months", "2.4 years", "9 years"."""
    if days < 1:
        return "less than a day"
    return count(in_own_unit(days), unit_for(days)[0])


def exact_duration(days: int) -> str:
    """A whole number of days in the unit that suits it: "1 day", "2.4 months", "1 year", "12.5 years"."""
    if days < 60:
        return count(days, "day")
    noun, size = ("month", DAYS_A_MONTH) if days < DAYS_A_YEAR else ("year", DAYS_A_YEAR)
    return count(round(days / size, 1), noun)


def precise_duration(days: float, error_days: float | None = None) -> str:
    """A length of time to one decimal, for a table: "7.0 months", or "7.1 ± 0.3 months"."""
    noun, size = ("day", 1) if days < 59.5 else unit_for(days)
    places = 1
    while error_days and places < 3 and round(error_days / size, places) == 0:
        places += 1
    error = "" if error_days is None else f" ± {error_days / size:.{places}f}"
    return f"{days / size:.{places}f}{error} {noun}s"


def duration_range(low_days: float, high_days: float) -> str:
    """Two lengths of time, sharing their unit if they can: "3 to 12 years", "5 months to 4 years"."""
    noun, size = unit_for(high_days)
    low, high = round(low_days / size), round(high_days / size)
    if low_days >= size and low < high:
        return f"{low} to {count(high, noun)}"
    first, last = duration(low_days), duration(high_days)
    return (last if high_days < 1 else f"about {last}") if first == last else f"{first} to {last}"
