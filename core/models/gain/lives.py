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
    """One person's risk of death and survival curve, day by day, either with treatment or without."""

    risk: Floats
    """The chance of dying on each day, for someone who reaches it."""
    survival: Floats
    """S(d − 1): the chance of being alive as day d begins."""
    cardiovascular: Floats
    """The part of each day's risk that is cardiovascular."""

    @classmethod
    def of(cls, cardiovascular: Floats, other: Floats) -> Self:
        """The life with these daily risks of death. Where they add up to more than 1, both are scaled to add to 1."""
        total = other + cardiovascular
        risk = np.minimum(total, 1)
        survival = np.concatenate(([1.0], np.cumprod(1 - risk[:-1])))
        return cls(risk, survival, cardiovascular / np.maximum(total, 1))

    @property
    def ends(self) -> Floats:
        """The chance that life ends on each day. Survivors end on the last."""
        return np.append(self.survival[:-1] * self.risk[:-1], self.survival[-1])

    @property
    def mean_age_years(self) -> float:
        """The mean age at death."""
        return float(self.survival.sum()) / DAYS_A_YEAR


def age_on_each_day(max_age: int) -> NDArray[np.intp]:
    """The age in whole years on each day d from 1, which is ⌊d / 365⌋."""
    return np.arange(1, DAYS_A_YEAR * max_age + 1) // DAYS_A_YEAR


def daily_risks(rows: Mortality, cause: Cause, start_age: int, max_age: int) -> Floats:
    """The table's risk of death from this cause on each day, and 0 before the start age.

    A yearly probability q gives the daily 1 − (1 − q)^(1/365).
    """
    yearly_by_age = rows.risks_at(np.arange(max_age + 1), cause)
    daily_by_age = probability(hazard(yearly_by_age) / DAYS_A_YEAR)
    risk = daily_by_age.repeat(DAYS_A_YEAR)[1 : DAYS_A_YEAR * max_age + 1]
    risk[: DAYS_A_YEAR * start_age] = 0
    return risk


class DailyRisks:
    """One person's untreated risks on each day, from which their life under any reduction is made."""

    def __init__(self, inputs: GainInputs) -> None:
        rows = inputs.mortality
        self._cardiovascular = inputs.risk_used * daily_risks(rows, "cardiovascular", inputs.start_age, inputs.max_age)
        self._other = inputs.other_risk * daily_risks(rows, "other", inputs.start_age, inputs.max_age)
        treat_from, treat_until = inputs.treated_ages
        self._treated_days = slice(DAYS_A_YEAR * treat_from, DAYS_A_YEAR * treat_until)

    def life(self, reduction: float) -> Life:
        """The life whose cardiovascular risk is cut by this share while treatment lasts. 0 gives the untreated life.

        The daily risk is other + cardiovascular × (1 − reduction) during treatment, and otherwise their plain sum.
        """
        cardiovascular = self._cardiovascular.copy()
        cardiovascular[self._treated_days] *= 1 - reduction
        return Life.of(cardiovascular, self._other)
