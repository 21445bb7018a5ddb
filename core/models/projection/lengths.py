"""Lengths of time, as the projection's sentences give them."""

from core.base.words import count, signed
from core.models.projection.trial.participants import DAYS_A_CALENDAR_YEAR


def days(value: float | None) -> str:
    """Return a number of days as text, without its unit. It has a decimal place only if it is below 10."""
    if value is None:
        return "–"
    places = 0 if abs(value) >= 9.95 else 1
    return signed(value, places)


def duration(years: float) -> str:
    """Return a length of time with its unit, which is days if it is under half a year."""
    if years >= 0.5:
        return count(round(years, 1), "year")
    return count(round(years * DAYS_A_CALENDAR_YEAR), "day")
