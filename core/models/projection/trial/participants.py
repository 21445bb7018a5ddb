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
"""The half-width of a normal 95% interval, in standard errors."""


@dataclass(frozen=True, eq=False)
class Arm:
    """One arm of a trial. Its participants are in ascending order of follow-up, so no simulation need sort them."""

    row: NDArray[np.intp]
    """Each one's row in the file, counted as a spreadsheet does."""
    age: Floats
    """The age at entry, or NaN if the trial does not give it."""
    is_male: NDArray[np.bool_]
    years: Floats
    """The length of follow-up."""
    died: NDArray[np.bool_]
    terms: dict[str, Floats]
    """The events and the terms of the REACH score, as far as the trial gives them."""
    last_alive_years: Floats | None = None
    """In a rebuilt arm, each death lies between this time and `years`. For a survivor, or a known time, they agree."""

    def among(self, people: NDArray[np.intp]) -> "Arm":
        """An arm of the participants at these indices, in ascending order of follow-up."""
        ordered = people[np.argsort(self.years[people], kind="stable")]
        return Arm(
            row=self.row[ordered],
            age=self.age[ordered],
            is_male=self.is_male[ordered],
            years=self.years[ordered],
            died=self.died[ordered],
            terms={name: values[ordered] for name, values in self.terms.items()},
            last_alive_years=None if self.last_alive_years is None else self.last_alive_years[ordered],
        )

    def __len__(self) -> int:
        return len(self.age)

    @property
    def deaths(self) -> int:
        return int(self.died.sum())


@dataclass(frozen=True, eq=False)
class Trial:
    """The two arms of a trial, and an account of how they were read."""

    name: str
    is_synthetic: bool
    arms: tuple[Arm, Arm]
    """Treated, then control."""
    left_out: dict[str, list[int]]
    """The file's rows that were left out, listed under the reason."""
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
        """The treated arm's death rate over the controls', and its 95% limits. All are NaN if an arm has no deaths."""
        treated, control = self.arms
        if not treated.deaths or not control.deaths:
            return math.nan, math.nan, math.nan
        treated_rate = treated.deaths / treated.years.sum()
        control_rate = control.deaths / control.years.sum()
        ratio = float(treated_rate / control_rate)
        log_standard_error = math.sqrt(1 / treated.deaths + 1 / control.deaths)
        error_factor = math.exp(Z_95 * log_standard_error)
        return ratio, ratio / error_factor, ratio * error_factor

    def known_until(self, projected_years: float) -> float:
        """The years for which both arms' survival curves are known. One that has fallen to 0 is known for ever."""
        known_years = []
        for arm in self.arms:
            end_years = _end_years(arm, projected_years)
            last = float(end_years.max())
            has_died_out = arm.died[end_years == last].all()
            known_years.append(math.inf if has_died_out else last)
        return min(known_years)

    def longest_horizon(self, projected_years: float) -> float:
        """The usual horizon: the smaller of the arms' longest possible times, unless a projected arm has died out."""
        longest_years = [float(_end_years(arm, projected_years).max()) for arm in self.arms]
        if not projected_years:
            return min(longest_years)
        return min(self.known_until(projected_years), max(longest_years))


def _end_years(arm: Arm, projected_years: float) -> Floats:
    """The longest that each participant can be followed: to a death in the trial, or to the end of the projection."""
    return arm.years + np.where(arm.died, 0, projected_years)
