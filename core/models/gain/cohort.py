"""The simulated patients, and the summaries that are drawn from them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Days = NDArray[np.uint16]
"""Days from birth. 150 years fit in 16 bits, which holds ten million patients' two lives in 40 MB."""

_PATIENTS_A_SLICE = 500_000


@dataclass(frozen=True)
class Cohort:
    """The day on which each simulated patient dies, without treatment and with it."""

    untreated_day: Days
    treated_day: Days

    @property
    def patients(self) -> int:
        return len(self.untreated_day)

    @property
    def gain_days(self) -> Days:
        return self.treated_day - self.untreated_day

    @cached_property
    def counts(self) -> NDArray[np.intp]:
        """How many patients gain g days, at index g. It ends at the largest gain."""
        counts = np.zeros(int(self.treated_day.max()) + 1, np.intp)
        # In slices, because bincount copies its input at four times the size.
        for start in range(0, self.patients, _PATIENTS_A_SLICE):
            patients = slice(start, start + _PATIENTS_A_SLICE)
            gain_days = self.treated_day[patients] - self.untreated_day[patients]
            counts += np.bincount(gain_days, minlength=len(counts))
        largest_gain_days = np.flatnonzero(counts)[-1]
        return counts[: largest_gain_days + 1]

    @property
    def mean_gain_days(self) -> float:
        total_gain_days = int(self.counts @ np.arange(len(self.counts)))
        return total_gain_days / self.patients

    @property
    def mean_gain_se_days(self) -> float | None:
        """The standard error of the mean gain, or None for a single patient."""
        if self.patients < 2:
            return None
        deviations = np.arange(len(self.counts)) - self.mean_gain_days
        variance = (self.counts * deviations**2).sum() / (self.patients - 1)
        return float(np.sqrt(variance / self.patients))

    @property
    def share_gaining(self) -> float:
        return int(self.counts[1:].sum()) / self.patients

    @property
    def mean_gain_if_any_days(self) -> float | None:
        """The mean gain of those who gain, or None if no one does."""
        return self.mean_gain_days / self.share_gaining if self.share_gaining else None

    def gain_at(self, ranks: NDArray[np.intp]) -> NDArray[np.intp]:
        """The gains in days at these places in ascending order, counted from 0."""
        return np.searchsorted(np.cumsum(self.counts), ranks, side="right")
