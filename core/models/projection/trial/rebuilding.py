"""Records from a published curve, by the method of Guyot et al., BMC Med Res Methodol 2012;12:9.

Between two numbers at risk, censorings are spread evenly and each step's deaths come from the fall in survival. The
number censored is adjusted until the next number at risk is met.
"""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Columns, Floats
from core.base.errors import UserError
from core.base.work import Progress, no_progress
from core.models.projection.trial.checks import death_rate_caveat
from core.models.projection.trial.participants import ARMS, REBUILT, Arm, Trial
from core.models.projection.trial.traced.labels import PARTS
from core.models.projection.trial.tracing import UNITS, Tracing, at_risk_in, stops_early

_MOST_ADJUSTMENTS = 30

# A tracing is coarse if it has fewer steps than this, with more deaths than this at each on average.
_FEW_STEPS = 20
_MOST_DEATHS_A_STEP = 4

# A careful tracing stays within these shares of an arm, or of an axis.
_MOST_SHORTFALL = 0.025
_MOST_OVERRUN_TIME = 0.1
_MOST_SURVIVAL_ERROR = 0.1
_STEP_HALF_WIDTH = 0.01
_MOST_STRAY_SHARE = 0.1

_Steps = list[tuple[float, float]]
"""The time and the survival of each traced point."""
_Printed = list[tuple[float, int]]
"""The time and the number at risk, wherever the figure prints one for the arm."""


class _Interval(NamedTuple):
    """The times of an arm's deaths and censorings in one interval, and the arm's state at the end of it."""

    deaths: list[float]
    censorings: list[float]
    at_risk: int
    survival: float


def rebuilt(tracing: Tracing, progress: Progress = no_progress) -> Trial:
    """A trial whose records give the traced curves and the numbers at risk. It has no ages and no sexes."""
    caveats = []
    if len(tracing.at_risk) == 1:
        caveats.append(
            "Censoring is unknown, so the interval may be too narrow. With numbers at risk only at time 0, everyone "
            "is taken to be followed to the end of the curve."
        )
    progress(0)
    treated = _rebuilt_arm(tracing, "treated", first_row=1, caveats=caveats)
    progress(0)
    control = _rebuilt_arm(tracing, "control", first_row=1 + len(treated), caveats=caveats)
    if not treated.deaths and not control.deaths:
        raise UserError("neither curve falls far enough for one death among these numbers at risk.")
    if tracing.time_unit != "years" and (reason := death_rate_caveat(control)):
        caveats.insert(0, f"Are the curves really in {tracing.time_unit}? {reason}")
    return Trial(
        name=REBUILT,
        is_synthetic=False,
        arms=(treated, control),
        left_out={},
        notes=_notes(tracing),
        caveats=tuple(caveats),
        lacks=tracing.lacks,
        is_rebuilt=True,
    )


def _notes(tracing: Tracing) -> tuple[str, ...]:
    """Sentences on how the tracing's files were understood."""
    notes = []
    for arm, scale in tracing.incidence.items():
        _, survival = tracing.curve(arm)
        unit = "per cent" if scale == "percent" else "shares of 1"
        notes.append(
            f"The {arm} curve was read as cumulative incidence in {unit}, which reaches {1 - survival.min():.1%}."
        )
    for name, part in PARTS.items():
        if origin := tracing.origins.get(name):
            notes.append(f"{part.description.capitalize()} came from {origin}.")
    return tuple(notes)


def records(trial: Trial) -> Columns:
    """The trial's participants as the columns of a file that the program can load."""
    return {
        "arm": np.repeat(ARMS, [len(arm) for arm in trial.arms]),
        "time_years": np.concatenate([arm.years for arm in trial.arms]),
        "died": np.concatenate([arm.died for arm in trial.arms]).astype(int),
    }


def _rebuilt_arm(tracing: Tracing, name: str, first_row: int, caveats: list[str]) -> Arm:
    traced_times, traced_survival = tracing.curve(name)
    step_times, survival = _falling_curve(name, traced_times, traced_survival, caveats)
    printed = at_risk_in(tracing.at_risk, ARMS.index(name))
    if not step_times:
        raise UserError(f"the {name} curve has no point after time 0.")
    # A curve that has fallen to 0 has no one left to follow.
    is_carried_flat = tracing.is_carried_flat and survival[-1] > 0
    end = _end_of_follow_up(name, step_times[-1], printed, caveats, is_carried_flat=is_carried_flat)
    times, died = _arm_records(name, step_times, survival, printed, end, caveats)
    step_count = len(np.unique(times[died]))
    if step_count < _FEW_STEPS and died.sum() > _MOST_DEATHS_A_STEP * step_count:
        caveats.append(
            f"The {name} tracing is coarse. Its {died.sum():,} deaths fall at only {step_count} times, which makes "
            "them late in the trial's own result, and the fits less certain. Trace more points."
        )
    size = len(times)
    return Arm(
        row=first_row + np.arange(size),
        age=np.full(size, np.nan),
        is_male=np.zeros(size, bool),
        years=times / UNITS[tracing.time_unit],
        died=died,
        terms={},
        last_alive_years=_last_alive(step_times, survival, times, died) / UNITS[tracing.time_unit],
    )


def _last_alive(step_times: list[float], survival: list[float], times: Floats, died: NDArray[np.bool_]) -> Floats:
    """The time at which each person was last known to be alive. For a death, that is the traced point before it.

    A step that is traced at both its top and its foot gives the very time of its deaths.
    """
    traced_times = np.array([0, *step_times])
    traced_survival = np.array([1, *survival])
    top = np.searchsorted(traced_times, times[died]).clip(1, len(step_times))
    foot = np.searchsorted(traced_times, times[died], side="right") - 1
    fall_before = traced_survival[top - 1] - traced_survival[top]
    upright_fall = traced_survival[top] - traced_survival[foot]
    last_alive = times.copy()
    last_alive[died] = np.where(upright_fall > fall_before, times[died], traced_times[top - 1])
    return last_alive


def _falling_curve(name: str, times: Floats, survival: Floats, caveats: list[str]) -> tuple[list[float], list[float]]:
    """The times after 0 and their survival, without stray points, and made to fall.

    Sorting survival apart from time undoes swapped corners, and noise does not drag it down as it would a running
    minimum.
    """
    is_stray = _stray_points(times, survival)
    if is_stray.mean() > _MOST_STRAY_SHARE and is_stray.sum() > 2:
        raise UserError(f"the {name} curve goes up and down. Does it hold the points of more than one curve?")
    if is_stray.any():
        caveats.append(
            f"The {name} tracing has stray points. Those far from the curve were left out: {is_stray.sum():,}, from "
            f"time {times[is_stray][0]:.4g}."
        )
    times = times[~is_stray]
    falling = np.sort(survival[~is_stray])[::-1]
    if falling[0] < 1 - _MOST_SURVIVAL_ERROR:
        caveats.append(f"The {name} tracing starts at {falling[0]:.0%}. All the deaths before that fall on one day.")
    is_after_entry = times > 0
    return times[is_after_entry].tolist(), falling[is_after_entry].clip(0, 1).tolist()


def _stray_points(times: Floats, survival: Floats) -> NDArray[np.bool_]:
    """Whether each point lies far from the curve that sorting the points gives."""
    falling = np.sort(survival)[::-1]
    is_far = abs(survival - falling) > _MOST_SURVIVAL_ERROR
    # Points on one tall step may be in any order, so each is also compared with the curve just before and after it.
    half_width = _STEP_HALF_WIDTH * times[-1]
    step_top = falling[np.searchsorted(times, times - half_width)]
    step_bottom = falling[np.searchsorted(times, times + half_width, side="right") - 1]
    is_off_step = (survival > step_top + _MOST_SURVIVAL_ERROR) | (survival < step_bottom - _MOST_SURVIVAL_ERROR)
    return is_far & is_off_step


def _arm_records(
    name: str, times: list[float], survival: list[float], printed: _Printed, end: float, caveats: list[str]
) -> tuple[Floats, NDArray[np.bool_]]:
    """One arm's times of follow-up in order, and whether each ended in death."""
    intervals = _intervals(times, survival, printed, end)
    _check_shortfall(name, intervals, printed, caveats)
    deaths = []
    censorings = []
    for interval in intervals:
        deaths += interval.deaths
        censorings += interval.censorings
    censorings += [end] * intervals[-1].at_risk
    everyone = np.minimum(deaths + censorings, end)
    order = np.argsort(everyone, kind="stable")
    return everyone[order], order < len(deaths)


def _intervals(times: list[float], survival: list[float], printed: _Printed, end: float) -> list[_Interval]:
    """An interval from each number at risk to the next. The last runs to the end of the curve."""
    steps = list(zip(times, survival, strict=True))
    start, at_risk = printed[0]
    rebuilt_survival = 1.0
    intervals: list[_Interval] = []
    for stop, wanted in printed[1:]:
        first_step = bisect_left(times, start)
        if wanted == 0:
            stop = max(min(stop, end), start)
            # Unless the curve falls to 0, someone must stay at risk until its end.
            staying = 1 if survival[-1] > 0 else 0
            last = _matched_interval(steps[first_step:], start, stop, staying, at_risk, rebuilt_survival)
            return [*intervals, last]
        steps_within = steps[first_step : bisect_left(times, stop)]
        interval = _matched_interval(steps_within, start, stop, wanted, at_risk, rebuilt_survival)
        intervals.append(interval)
        start = stop
        at_risk = interval.at_risk
        rebuilt_survival = interval.survival

    # Past the last number at risk, people are censored as often as they were on average before.
    censored_before = sum(len(interval.censorings) for interval in intervals)
    censored = round(censored_before / start * max(end - start, 0)) if start else 0
    censored = min(censored, max(at_risk - 1, 0))
    last = _interval(steps[bisect_left(times, start) :], start, end, censored, at_risk, rebuilt_survival)
    return [*intervals, last]


def _check_shortfall(name: str, intervals: list[_Interval], printed: _Printed, caveats: list[str]) -> None:
    """Add a caveat if the curve leaves clearly fewer people alive than one of the numbers at risk."""
    shortfalls = []
    # The last interval has no number at risk to meet.
    for interval, (time, wanted) in zip(intervals[:-1], printed[1:], strict=False):
        shortfalls.append((wanted - interval.at_risk, time))
    shortfall, time = max(shortfalls, default=(0, 0.0))
    _, arm_size = printed[0]
    if shortfall > max(_MOST_SHORTFALL * arm_size, 2):
        caveats.append(
            f"The {name} curve and its numbers at risk disagree. At time {time:g} the curve leaves "
            f"{shortfall:,} fewer people alive than are said to be at risk. Are the arms swapped?"
        )


def _end_of_follow_up(
    name: str, last_traced: float, printed: _Printed, caveats: list[str], *, is_carried_flat: bool
) -> float:
    """The time at which the tracing ends, or that of the last number at risk if the curve is taken on to it."""
    last_printed, _ = printed[-1]
    last_at_risk = max(time for time, number in printed if number > 0)
    first_empty = min((time for time, number in printed if number == 0), default=np.inf)
    mismatch = (
        f"the {name} curve ends at time {last_traced:.4g}, but its numbers at risk at "
        f"{min(first_empty, last_printed):g}. They must be in the same unit."
    )
    if last_traced > first_empty * (1 + _MOST_OVERRUN_TIME):
        raise UserError(mismatch)
    # Months are 4.3 weeks, and no two units are closer.
    if last_traced < last_at_risk / 3:
        raise UserError(f"{mismatch} If they are, and the curve is flat from there on, add a point at its very end.")
    if stops_early(last_traced, printed) and is_carried_flat:
        caveats.append(
            f"The {name} curve was carried flat from time {last_traced:.4g} to {last_at_risk:g}, which means no deaths "
            "in that time. Its tracing ends while people are still at risk. If the figure has later steps, trace them."
        )
        return last_at_risk
    if stops_early(last_traced, printed):
        caveats.append(
            f"The {name} tracing stops early. It ends at time {last_traced:.4g}, though people are at risk at "
            f"{last_at_risk:g}."
        )
        return last_traced
    if len(printed) > 1 and last_traced > 3 * last_printed:
        caveats.append(
            f"Most of the {name} curve has no numbers at risk. They end at time {last_printed:g}, and the curve at "
            f"{last_traced:.4g}. Are they in the same unit?"
        )
    return max(last_traced, last_at_risk)


def _matched_interval(
    steps: _Steps, start: float, stop: float, wanted: int, at_risk: int, rebuilt_survival: float
) -> _Interval:
    """The interval that ends with `wanted` at risk, or with fewer if the deaths alone leave fewer."""
    tried: dict[int, _Interval] = {}
    censored = 0
    while censored not in tried and len(tried) < _MOST_ADJUSTMENTS:
        interval = _interval(steps, start, stop, censored, at_risk, rebuilt_survival)
        tried[censored] = interval
        censored = max(censored + interval.at_risk - wanted, 0)

    def misfit(interval: _Interval) -> tuple[bool, int]:
        return interval.at_risk < wanted, abs(interval.at_risk - wanted)

    best = min(tried.values(), key=misfit)
    # Rounding can make the adjustment hop over the target. Those left over are then censored at the last moment.
    left_over = max(best.at_risk - wanted, 0)
    last_moment = float(np.nextafter(stop, 0))
    return best._replace(censorings=best.censorings + [last_moment] * left_over, at_risk=best.at_risk - left_over)


def _interval(
    steps: _Steps, start: float, stop: float, censored: int, at_risk: int, rebuilt_survival: float
) -> _Interval:
    """The interval in which this many people are censored, at even spaces.

    Each step's deaths come from the fall from the rebuilt curve, and not from the traced one, so that a later step
    makes up what an earlier one loses to rounding.
    """
    censorings = np.linspace(start, stop, censored + 2)[1:-1].tolist()
    deaths: list[float] = []
    for time, traced_survival in steps:
        still_at_risk = at_risk - len(deaths) - bisect_left(censorings, time)
        if still_at_risk > 0 and traced_survival < rebuilt_survival:
            dying = round(still_at_risk * (1 - traced_survival / rebuilt_survival))
            deaths += [time] * dying
            rebuilt_survival *= 1 - dying / still_at_risk
    survivors = at_risk - len(deaths)
    censorings = censorings[:survivors]
    return _Interval(deaths, censorings, survivors - len(censorings), rebuilt_survival)
