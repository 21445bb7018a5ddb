"""The simulated patients, and the summaries that are drawn from them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Days = NDArray[np.uint16]
"""Days from birth. 150 years fit in 16 bits, which holds ten million patients' two lives in 40 MB."""

_SLICE = 500_000


@dataclass(frozen=True)
class Cohort:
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
        """How many patients gain g days, at index g."""
        counts = np.zeros(int(self.treated_day.max()) + 1, np.intp)
        # In slices, because bincount copies its input at four times the size.
        for start in range(0, self.patients, _SLICE):
            gains = self.treated_day[start : start + _SLICE] - self.untreated_day[start : start + _SLICE]
            counts += np.bincount(gains, minlength=len(counts))
        return counts[: np.flatnonzero(counts)[-1] + 1]

    @property
    def mean_gain_days(self) -> float:
        return int(self.counts @ np.arange(len(self.counts))) / self.patients

    @property
    def mean_gain_se_days(self) -> float | None:
        if self.patients < 2:
            return None
        squares = (self.counts * (np.arange(len(self.counts)) - self.mean_gain_days) ** 2).sum()
        return float(np.sqrt(squares / (self.patients - 1) / self.patients))

    @property
    def share_gaining(self) -> float:
        return int(self.counts[1:].sum()) / self.patients

    @property
    def mean_gain_if_any_days(self) -> float | None:
        return self.mean_gain_days / self.share_gaining if self.share_gaining else None

    def gain_at(self, ranks: NDArray[np.intp]) -> NDArray[np.intp]:
        """The gains in days at these places in ascending order, counted from 0."""
        return np.searchsorted(np.cumsum(self.counts), ranks, side="right")
