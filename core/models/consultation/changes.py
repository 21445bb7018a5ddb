"""A gain or a loss as it is shown: its direction, and its size and limits rounded together."""

from dataclasses import dataclass

from core.base.words import RoundedRange, in_own_unit, rounded_range, unit_for
from core.models.consultation.effects import Effect


@dataclass(frozen=True)
class Change:
    """A change in time of a day or more."""

    is_loss: bool
    size: float
    """Never negative. It is in `unit`, as are the limits."""
    unit: str
    limits: RoundedRange | None = None
    """The least and the greatest size, if they are on one side of zero and wide enough to state."""


def change_of(days: float | None) -> Change | None:
    """None stands for less than a day either way, and for a change that cannot be estimated."""
    if days is None or abs(days) < 1:
        return None
    unit, _ = unit_for(abs(days))
    return Change(days < 0, in_own_unit(abs(days)), unit)


def change_in_life(effect: Effect) -> Change | None:
    """The mean gain or loss of life, which always lies strictly between any limits that it has."""
    mean_days = effect.mean_gain_days
    change = change_of(mean_days)
    if mean_days is None or change is None or is_unsure(effect):
        return change
    least, greatest = sorted(abs(days or 0) for days in (effect.mean_gain_low_days, effect.mean_gain_high_days))
    limits = rounded_range(least, abs(mean_days), greatest)
    return Change(change.is_loss, limits.mean, limits.unit, limits) if limits else change


def is_unsure(effect: Effect) -> bool:
    """True when the range of life gained runs from no gain, or a loss, to a gain."""
    if effect.mean_gain_low_days is None or effect.mean_gain_high_days is None:
        return False
    return effect.mean_gain_low_days <= 0 < effect.mean_gain_high_days
