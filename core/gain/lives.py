"""The risk of death on each day of life, untreated and treated. Index i holds day i + 1, counted from birth."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from core.arrays import Floats
from core.gain.inputs import GainInputs
from core.tables.table import Cause, hazard, probability
from core.words import DAYS_A_YEAR


@dataclass(frozen=True)
class Life:
    risk: Floats
    """The chance of dying on each day, for someone who reaches it."""
    reaches: Floats
    """S(d − 1): the chance of being alive as day d begins."""

    @classmethod
    def of(cls, risk: Floats) -> Self:
        return cls(risk, np.concatenate(([1.0], np.cumprod(1 - risk[:-1]))))

    @property
    def ends(self) -> Floats:
        """The chance that life ends on each day. Survivors end on the last."""
        return np.append(self.reaches[:-1] * self.risk[:-1], self.reaches[-1])

    @property
    def mean_age_years(self) -> float:
        return float(self.reaches.sum()) / DAYS_A_YEAR


def two_lives(inputs: GainInputs) -> tuple[Life, Life]:
    """The untreated life, with risk o + risk × c, and the treated, with o + risk × c × (1 − reduction)."""
    row_of_day = np.arange(1, DAYS_A_YEAR * inputs.max_age + 1) // DAYS_A_YEAR

    def daily(cause: Cause) -> Floats:
        yearly = inputs.mortality.risks_at(np.arange(inputs.max_age + 1), cause)
        risk = probability(hazard(yearly) / DAYS_A_YEAR)[row_of_day]
        risk[: DAYS_A_YEAR * inputs.start_age] = 0
        return risk

    cardiovascular = inputs.risk * daily("cardiovascular")
    other = inputs.other_risk * daily("other")
    untreated = np.minimum(other + cardiovascular, 1)
    first, last = inputs.treated_ages
    cardiovascular[DAYS_A_YEAR * first : DAYS_A_YEAR * last] *= 1 - inputs.reduction
    return Life.of(untreated), Life.of(np.minimum(other + cardiovascular, 1))
