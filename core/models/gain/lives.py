"""The risk of death on each day of life, untreated and treated. Index i holds day i + 1, counted from birth."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from core.base.arrays import Floats
from core.base.words import DAYS_A_YEAR
from core.models.gain.inputs import GainInputs
from core.mortality.table import Cause, hazard, probability


@dataclass(frozen=True)
class Life:
    risk: Floats
    """The chance of dying on each day, for someone who reaches it."""
    reaches: Floats
    """S(d − 1): the chance of being alive as day d begins."""
    cardiovascular: Floats
    """The part of each day's risk that is cardiovascular."""

    @classmethod
    def of(cls, cardiovascular: Floats, other: Floats) -> Self:
        """Where the two together pass certainty, they share it in proportion."""
        both = other + cardiovascular
        risk = np.minimum(both, 1)
        return cls(risk, np.concatenate(([1.0], np.cumprod(1 - risk[:-1]))), cardiovascular / np.maximum(both, 1))

    @property
    def ends(self) -> Floats:
        """The chance that life ends on each day. Survivors end on the last."""
        return np.append(self.reaches[:-1] * self.risk[:-1], self.reaches[-1])

    @property
    def mean_age_years(self) -> float:
        return float(self.reaches.sum()) / DAYS_A_YEAR


class DailyRisks:
    def __init__(self, inputs: GainInputs) -> None:
        row_of_day = np.arange(1, DAYS_A_YEAR * inputs.max_age + 1) // DAYS_A_YEAR

        def daily(cause: Cause) -> Floats:
            yearly = inputs.mortality.risks_at(np.arange(inputs.max_age + 1), cause)
            risk = probability(hazard(yearly) / DAYS_A_YEAR)[row_of_day]
            risk[: DAYS_A_YEAR * inputs.start_age] = 0
            return risk

        self._cardiovascular = inputs.risk_used * daily("cardiovascular")
        self._other = inputs.other_risk * daily("other")
        self._treated_days = slice(*(DAYS_A_YEAR * age for age in inputs.treated_ages))

    def life(self, reduction: float) -> Life:
        """With risk o + risk × c × (1 − reduction) while treatment lasts, and otherwise o + risk × c."""
        cardiovascular = self._cardiovascular.copy()
        cardiovascular[self._treated_days] *= 1 - reduction
        return Life.of(cardiovascular, self._other)
