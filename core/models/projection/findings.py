"""What a run found beyond its headline numbers, for the words and the figures to go by."""

from dataclasses import dataclass

from core.base.arrays import Columns
from core.models.projection.suitability import Departure


@dataclass(frozen=True)
class Findings:
    cox: tuple[float, float, float] | None = None
    """For a loaded trial, Cox's ratio with its limits. They are NaN if it is 0 or infinite."""
    is_unsuited: bool = False
    """Whether the background is so far from the trial that the projected gain is no answer."""
    departure: Departure | None = None
    family: str = ""
    """The one that was used, with a fitted background."""
    fits: Columns | None = None
    trial_alone: Columns | None = None
    assumed: tuple[str, ...] = ()
    """Which of "age" and "sex" were given to everyone alike."""
