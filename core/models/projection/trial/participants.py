"""A trial's participants, by arm."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats

DAYS_A_YEAR = 365.25
ARMS = ("treated", "control")
EVENTS = {"mi": "Infarction", "stroke": "Stroke", "bleed": "Major bleeding"}
Z_95 = 1.959963984540054


@dataclass(frozen=True, eq=False)
class Arm:
    """Its participants are in ascending order of follow-up, which saves sorting them in every simulation."""

    row: NDArray[np.intp]
    """Each one's row in the file, counted as a spreadsheet does."""
    age: Floats
    """At entry."""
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

    def death_rate_ratio(self) -> tuple[float, float, float]:
        """Treated over control, with its 95% interval."""
        treated, control = (arm.deaths / arm.years.sum() for arm in self.arms)
        spread = math.exp(Z_95 * math.sqrt(sum(1 / arm.deaths for arm in self.arms)))
        ratio = float(treated / control)
        return ratio, ratio / spread, ratio * spread

    def longest_horizon(self, projected_years: float) -> float:
        """The smaller of the two arms' longest possible times."""
        return min(float((arm.years + projected_years * ~arm.died).max()) for arm in self.arms)
