"""A published figure as numbers: two traced curves and the numbers at risk. A study keeps all of it."""

from itertools import pairwise
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, model_validator

from core.base.arrays import Floats
from core.base.errors import UserError
from core.models.projection.trial.columns import MOST_PARTICIPANTS
from core.models.projection.trial.participants import ARMS, DAYS_A_CALENDAR_YEAR
from core.mortality.table import OLDEST_AGE

UNITS = {"days": DAYS_A_CALENDAR_YEAR, "weeks": DAYS_A_CALENDAR_YEAR / 7, "months": 12, "years": 1}
"""How many make a year."""
MOST_POINTS, MOST_TIMES = 20_000, 200

Points = tuple[tuple[float, float], ...]
"""Time and survival, as they were traced: in any order, and in per cent or from 0 to 1."""
AtRisk = tuple[tuple[float, int | None, int | None], ...]
"""Time, treated and control, in order of time. None is a number that the figure does not print."""

# How far a hand may slip past an axis, as a share of the axis.
_SLIP = 0.05


class Tracing(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    treated: Annotated[Points, Field(max_length=MOST_POINTS)]
    control: Annotated[Points, Field(max_length=MOST_POINTS)]
    at_risk: Annotated[AtRisk, Field(max_length=MOST_TIMES)]
    time_unit: Literal["days", "weeks", "months", "years"]
    lacks: ClassVar[tuple[str, ...]] = ("age", "sex")

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_at_risk(self.at_risk)
        for points in (self.treated, self.control):
            if (last := shares(points)[0].max()) > OLDEST_AGE * UNITS[self.time_unit]:
                raise UserError(f"a curve runs to {last:,.0f} {self.time_unit}, which is too long. Check the unit.")
        if self.treated == self.control:
            raise UserError("both arms have the same tracing. Trace each arm's curve by itself.")
        return self


def shares(points: Points) -> tuple[Floats, Floats]:
    """The times in order, and survival from 0 to 1, still with its noise. Refuses what is no survival curve."""
    if len(points) < 2:
        raise UserError("a curve needs at least two points, each with a time and a survival.")
    times, values = np.array(sorted(points, key=lambda point: (point[0], -point[1]))).T
    if times[-1] <= 0 or times[0] < -_SLIP * times[-1]:
        raise UserError(f"its times run from {times[0]:g} to {times[-1]:g}, but must run from 0 upward.")
    third = max(len(values) // 3, 1)
    # A curve that is flat but for noise may rise a little too, but only near the top.
    if np.median(values[-third:]) - np.median(values[:third]) > _SLIP * abs(values).max():
        raise UserError(
            "the curve rises, so it is probably cumulative incidence. Survival is 100% minus that: trace it again "
            "with the vertical axis calibrated that way."
        )
    survival = values / (100 if values.max() > 2 else 1)
    if (outside := (survival > 1 + _SLIP) | (survival < -_SLIP)).any():
        raise UserError(
            f"at time {times[outside][0]:g} its survival is {values[outside][0]:g}, which is not from 0 to "
            f"{100 if values.max() > 2 else 1}. Time must come first, and survival second."
        )
    if survival.max() < 0.5:
        raise UserError(
            f"the curve starts at {survival.max():.0%}, not near 100%. Time must come first, and survival second."
        )
    return times, survival


def check_at_risk(rows: AtRisk) -> None:
    if not rows or rows[0][0] != 0 or not all(rows[0][1:]):
        raise UserError("the numbers at risk must start at time 0, with the size of each arm.")
    if sum(number or 0 for number in rows[0][1:]) > MOST_PARTICIPANTS:
        raise UserError(f"there can be at most {MOST_PARTICIPANTS:,} participants.")
    for (before, *_), (time, *_) in pairwise(rows):
        if time <= before:
            raise UserError(f"the times of the numbers at risk must rise, but {time:g} follows {before:g}.")
    for index, arm in enumerate(ARMS):
        for (_, earlier), (time, number) in pairwise(at_risk_in(rows, index)):
            if not 0 <= number <= earlier:
                raise UserError(f"the {arm} arm's number at risk goes from {earlier:,} to {number:,} at time {time:g}.")


def at_risk_in(rows: AtRisk, arm: int) -> list[tuple[float, int]]:
    return [(time, number) for time, *numbers in rows if (number := numbers[arm]) is not None]
