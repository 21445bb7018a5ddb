"""What a run found beyond its headline numbers, for the words and the figures to go by."""

from dataclasses import dataclass

from core.base.arrays import Columns
from core.models.projection.suitability import Departure, GainsInTrial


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
    well_followed: Columns | None = None
    """These numbers are as `trial_alone`, but stop at the last time when a tenth of each arm is at risk."""
    leads_well_followed: bool = False
    """This is True if the trial's own result is told from those, since no horizon within the trial was asked for."""
    gains_in_trial: GainsInTrial | None = None
    """After a departure, these say which way the projection is biased."""

    @property
    def bias(self) -> str:
        """This is "understated" or "overstated" if the projection strays so as to bias the gain, and else empty."""
        return self.gains_in_trial.bias if self.gains_in_trial else ""

    @property
    def own_result(self) -> Columns | None:
        """These are the numbers from which the trial's own result is told."""
        return self.well_followed if self.leads_well_followed else self.trial_alone
