"""The risk of death on each day of life, untreated and treated. Index i holds day i + 1, counted from birth."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.words import DAYS_A_YEAR
from core.models.gain.inputs import GainInputs
from core.mortality.table import Cause, Mortality, hazard, probability


@dataclass(frozen=True)
class Life:
    risk: Floats
    """The chance of dying on each day, for someone who reaches it."""
    survival: Floats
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
        return np.append(self.survival[:-1] * self.risk[:-1], self.survival[-1])

    @property
    def mean_age_years(self) -> float:
        return float(self.survival.sum()) / DAYS_A_YEAR


def age_on_each_day(max_age: int) -> NDArray[np.intp]:
    return np.arange(1, DAYS_A_YEAR * max_age + 1) // DAYS_A_YEAR


def daily_risks(rows: Mortality, cause: Cause, start_age: int, max_age: int) -> Floats:
    """1 − (1 − q)^(1/365), and nothing before the start age."""
    by_age = probability(hazard(rows.risks_at(np.arange(max_age + 1), cause)) / DAYS_A_YEAR)
    risk = by_age.repeat(DAYS_A_YEAR)[1 : DAYS_A_YEAR * max_age + 1]
    risk[: DAYS_A_YEAR * start_age] = 0
    return risk


class DailyRisks:
    def __init__(self, inputs: GainInputs) -> None:
        rows, ages = inputs.mortality, (inputs.start_age, inputs.max_age)
        self._cardiovascular = inputs.risk_used * daily_risks(rows, "cardiovascular", *ages)
        self._other = inputs.other_risk * daily_risks(rows, "other", *ages)
        self._treated_days = slice(*(DAYS_A_YEAR * age for age in inputs.treated_ages))

    def life(self, reduction: float) -> Life:
        """With risk o + risk × c × (1 − reduction) while treatment lasts, and otherwise o + risk × c."""
        cardiovascular = self._cardiovascular.copy()
        cardiovascular[self._treated_days] *= 1 - reduction
        return Life.of(cardiovascular, self._other)
