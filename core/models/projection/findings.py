"""What a run found beyond its headline numbers, for the words and the figures to go by."""

from dataclasses import dataclass

from core.base.arrays import Columns
from core.models.projection.suitability import Departure


@dataclass(frozen=True)
class Findings:
    """The defaults stand for a run that found nothing more."""

    cox: tuple[float, float, float] | None = None
    """For a loaded trial, this is Cox's hazard ratio with its 95% limits. They are NaN if it is 0 or infinite."""
    is_unsuited: bool = False
    """This is True if the background is so far from the trial that the projected gain is no answer."""
    departure: Departure | None = None
    family: str = ""
    """With a fitted background, this names the family that was used."""
    fits: Columns | None = None
    """With a fitted background, these numbers have a row for each family."""
    trial_alone: Columns | None = None
    """These numbers compare the arms' restricted means within the trial."""
    assumed: tuple[str, ...] = ()
    """This says which of "age" and "sex" the trial lacked, and the inputs supplied for everyone."""
