"""A trial's participants, by arm."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats

DAYS_A_CALENDAR_YEAR = 365.25
"""Trials are timed by the calendar, so leap days count. The daily models have years of 365 days."""
ARMS = ("treated", "control")
EVENTS = {"mi": "Infarction", "stroke": "Stroke", "bleed": "Major bleeding"}
REBUILT = "trial rebuilt from published curves"
Z_95 = 1.959963984540054


@dataclass(frozen=True, eq=False)
class Arm:
    """Its participants are in ascending order of follow-up, which saves sorting them in every simulation."""

    row: NDArray[np.intp]
    """Each one's row in the file, counted as a spreadsheet does."""
    age: Floats
    """At entry. NaN if the trial does not give it."""
    is_male: NDArray[np.bool_]
    years: Floats
    """Of follow-up."""
    died: NDArray[np.bool_]
    terms: dict[str, Floats]
    """Those of the events and the REACH terms that are known."""

    def among(self, people: NDArray[np.intp]) -> "Arm":
        """These participants, put in order."""
        own = people[np.argsort(self.years[people], kind="stable")]
        terms = {name: values[own] for name, values in self.terms.items()}
        return Arm(self.row[own], self.age[own], self.is_male[own], self.years[own], self.died[own], terms)

    def __len__(self) -> int:
        return len(self.age)

    @property
    def deaths(self) -> int:
        return int(self.died.sum())


@dataclass(frozen=True, eq=False)
class Trial:
    name: str
    is_synthetic: bool
    arms: tuple[Arm, Arm]
    """Treated, then control."""
    left_out: dict[str, list[int]]
    """The rows, by the reason."""
    notes: tuple[str, ...] = ()
    """What was decided in reading it."""
    caveats: tuple[str, ...] = ()
    """What may have been misread, and would then change the answer."""
    lacks: tuple[str, ...] = ()
    """Which of "age" and "sex" it does not give."""
    faults: dict[str, str] = field(default_factory=dict)
    """Why each column that only some runs need could not be read."""
    is_rebuilt: bool = False

    def death_rate_ratio(self) -> tuple[float, float, float]:
        """Treated over control, with its 95% interval. All are NaN if an arm has no deaths."""
        if not all(arm.deaths for arm in self.arms):
            return math.nan, math.nan, math.nan
        treated, control = (arm.deaths / arm.years.sum() for arm in self.arms)
        spread = math.exp(Z_95 * math.sqrt(sum(1 / arm.deaths for arm in self.arms)))
        ratio = float(treated / control)
        return ratio, ratio / spread, ratio * spread

    def known_until(self, projected_years: float) -> float:
        """How far both arms' curves are known. One that has fallen to 0 is known for ever."""
        ends = [arm.years + projected_years * ~arm.died for arm in self.arms]
        return min(
            math.inf if arm.died[own == own.max()].all() else float(own.max())
            for arm, own in zip(self.arms, ends, strict=True)
        )

    def longest_horizon(self, projected_years: float) -> float:
        """The usual horizon: the smaller of the arms' longest possible times, unless a projected arm has died out."""
        lasts = [float((arm.years + projected_years * ~arm.died).max()) for arm in self.arms]
        return min(self.known_until(projected_years), max(lasts)) if projected_years else min(lasts)
