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
"""The number of each unit in a year."""
MOST_POINTS = 20_000
MOST_TIMES = 200

Points = tuple[tuple[float, float], ...]
"""Time, and survival or incidence, as they were traced: in any order, and in per cent or from 0 to 1."""
Scale = Literal["percent", "share"]
SCALES: dict[Scale, int] = {"percent": 100, "share": 1}
"""The value that stands for everyone, on each scale of cumulative incidence."""
AtRisk = tuple[tuple[float, int | None, int | None], ...]
"""Time, treated and control, in order of time. None is a number that the figure does not print."""

# How far a traced point may lie past an end of an axis, as a share of the axis.
_TOLERANCE = 0.05
# How far a careful tracing may end before its last number at risk, as a share of its length.
_MOST_UNTRACED_TIME = 0.05


class Tracing(BaseModel):
    """Both arms' traced curves, and the numbers at risk that are printed beneath them."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    treated: Annotated[Points, Field(max_length=MOST_POINTS)]
    control: Annotated[Points, Field(max_length=MOST_POINTS)]
    at_risk: Annotated[AtRisk, Field(max_length=MOST_TIMES)]
    time_unit: Literal["days", "weeks", "months", "years"]
    incidence: dict[str, Scale] = {}
    """The scale of each arm that is traced as cumulative incidence."""
    is_carried_flat: bool = False
    """Whether a curve that stops early goes on to its last number at risk. Otherwise follow-up ends with it."""
    origins: dict[str, str] = {}
    """The sheet and the columns that each part was read from, where its file had others."""
    lacks: ClassVar[tuple[str, ...]] = ("age", "sex")

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_at_risk(self.at_risk)
        for arm in ARMS:
            times, _ = self.curve(arm)
            last = times.max()
            if last > OLDEST_AGE * UNITS[self.time_unit]:
                raise UserError(f"a curve runs to {last:,.0f} {self.time_unit}, which is too long. Check the unit.")
        if self.treated == self.control:
            raise UserError("both arms have the same tracing. Trace each arm's curve by itself.")
        return self

    def curve(self, arm: str) -> tuple[Floats, Floats]:
        """One arm's `survival_curve`."""
        points = self.treated if arm == "treated" else self.control
        return survival_curve(points, self.incidence.get(arm))


def is_incidence(points: Points) -> bool:
    """True if the curve rises, or stays at 0 as that of an arm with no deaths does."""
    if len(points) < 2:
        return False
    _, values = np.array(sorted(points)).T
    if _rises(values) or not values.any():
        return True
    # Deaths after surgery make a curve rise at once, and then hardly at all. Survival would come near 1 or 100.
    highest = values.max()
    could_be_survival = 0.5 <= highest <= 1 + _TOLERANCE or highest >= 50
    return bool(not could_be_survival and values[0] < highest / 2 < values[-1])


def survival_curve(points: Points, incidence: Scale | None = None) -> tuple[Floats, Floats]:
    """The times in order, and survival from 0 to 1, still with its noise. Points of another shape are refused.

    `incidence` is the scale of points that are cumulative incidence.
    """
    if len(points) < 2:
        raise UserError("a curve needs at least two points, each with a time and a survival.")
    direction = 1 if incidence else -1
    in_order = sorted(points, key=lambda point: (point[0], direction * point[1]))
    times, values = np.array(in_order).T
    if times[-1] <= 0 or times[0] < -_TOLERANCE * times[-1]:
        raise UserError(f"its times run from {times[0]:g} to {times[-1]:g}, but must run from 0 upward.")
    if incidence:
        return times, _survival_from_incidence(times, values, SCALES[incidence])
    if _rises(values):
        raise UserError("the curve rises, so it is probably cumulative incidence, but its scale is not given.")
    full_scale = 100 if values.max() > 2 else 1
    survival = values / full_scale
    is_outside = (survival > 1 + _TOLERANCE) | (survival < -_TOLERANCE)
    if is_outside.any():
        raise UserError(
            f"at time {times[is_outside][0]:g} its survival is {values[is_outside][0]:g}, which is not from 0 to "
            f"{full_scale}. Time must come first, and survival second."
        )
    if survival.max() < 0.5:
        raise UserError(
            f"the curve starts at {survival.max():.0%}, not near 100%. Time must come first, and survival second."
        )
    return times, survival


def _survival_from_incidence(times: Floats, values: Floats, full_scale: int) -> Floats:
    incidence = values / full_scale
    is_outside = (incidence > 1 + _TOLERANCE) | (incidence < -_TOLERANCE)
    if is_outside.any():
        raise UserError(
            f"at time {times[is_outside][0]:g} its cumulative incidence is {values[is_outside][0]:g}, which is not "
            f"from 0 to {full_scale}."
        )
    if values.min() > values.max() / 2:
        raise UserError(
            f"the curve rises, as cumulative incidence does, but from {values.min():g} and not from near 0. Check "
            "how its axes were calibrated."
        )
    return 1 - incidence


def _rises(values: Floats) -> bool:
    """True if the last third of the values lies above the first third by more than noise could explain."""
    third = max(len(values) // 3, 1)
    increase = np.median(values[-third:]) - np.median(values[:third])
    return bool(increase > _TOLERANCE * abs(values).max())


def check_at_risk(rows: AtRisk) -> None:
    """Refuse numbers at risk unless they start at time 0 with both arms, run forward in time, and never rise."""
    if not rows or rows[0][0] != 0 or not all(rows[0][1:]):
        raise UserError("the numbers at risk must start at time 0, with the size of each arm.")
    arm_sizes = rows[0][1:]
    if sum(size or 0 for size in arm_sizes) > MOST_PARTICIPANTS:
        raise UserError(f"there can be at most {MOST_PARTICIPANTS:,} participants.")
    times = [row[0] for row in rows]
    for before, time in pairwise(times):
        if time <= before:
            raise UserError(f"the times of the numbers at risk must rise, but {time:g} follows {before:g}.")
    for index, arm in enumerate(ARMS):
        for (_, earlier), (time, number) in pairwise(at_risk_in(rows, index)):
            if not 0 <= number <= earlier:
                raise UserError(f"the {arm} arm's number at risk goes from {earlier:,} to {number:,} at time {time:g}.")


def stops_early(last_traced: float, printed: list[tuple[float, int]]) -> bool:
    """True if an arm has people at risk well after its last traced time, as when only its steps were traced."""
    return any(number > 0 and time > last_traced * (1 + _MOST_UNTRACED_TIME) for time, number in printed)


def at_risk_in(rows: AtRisk, arm: int) -> list[tuple[float, int]]:
    """The times and the numbers at risk that are printed for one arm, which is 0 for treated or 1 for control."""
    printed = []
    for time, *numbers in rows:
        number = numbers[arm]
        if number is not None:
            printed.append((time, number))
    return printed
