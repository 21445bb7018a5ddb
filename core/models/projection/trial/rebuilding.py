"""Records from a published curve, by the method of Guyot et al., BMC Med Res Methodol 2012;12:9.

Between two numbers at risk, censorings are spread evenly and each step's deaths come from the fall in survival. The
number censored is adjusted until the next number at risk is met.
"""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from core.base.arrays import Columns, Floats
from core.base.errors import UserError
from core.base.work import Progress, no_progress
from core.models.projection.trial.checks import too_fast
from core.models.projection.trial.participants import ARMS, REBUILT, Arm, Trial
from core.models.projection.trial.tracing import UNITS, Tracing, at_risk_in, shares

_MOST_ADJUSTMENTS = 30
_FEW_STEPS, _DEATHS_A_STEP = 20, 4
# Shares of an axis, or of an arm, that a careful tracing stays within.
_MISCOUNT, _SLIP, _STRAY = 0.025, 0.05, 0.1


class _Stretch(NamedTuple):
    """What befell an arm between two times."""

    deaths: list[float]
    censorings: list[float]
    at_risk: int
    survival: float


def rebuilt(tracing: Tracing, progress: Progress = no_progress) -> Trial:
    arms, caveats = list[Arm](), list[str]()
    if len(tracing.at_risk) == 1:
        caveats.append(
            "Censoring is unknown, so the interval may be too narrow. With numbers at risk only at time 0, everyone "
            "is taken to be followed to the end of the curve."
        )
    for index, (name, points) in enumerate(zip(ARMS, (tracing.treated, tracing.control), strict=True)):
        progress(0)
        falling = _tidied(name, *shares(points), caveats)
        times, died = _records(name, *falling, at_risk_in(tracing.at_risk, index), caveats)
        if (steps := len(np.unique(times[died]))) < _FEW_STEPS and died.sum() > _DEATHS_A_STEP * steps:
            caveats.append(
                f"The {name} tracing is coarse. Its {died.sum():,} deaths fall at only {steps} times, which makes them "
                "late and can change the family that fits best. Trace more points."
            )
        size, first_row = len(times), 1 + sum(map(len, arms))
        arm = Arm(
            first_row + np.arange(size),
            np.full(size, np.nan),
            np.zeros(size, bool),
            times / UNITS[tracing.time_unit],
            died,
            {},
        )
        arms.append(arm)
    if not any(arm.deaths for arm in arms):
        raise UserError("neither curve falls far enough for one death among these numbers at risk.")
    if tracing.time_unit != "years" and (why := too_fast(arms[1])):
        caveats.insert(0, f"Are the curves really in {tracing.time_unit}? {why}")
    return Trial(REBUILT, False, (arms[0], arms[1]), {}, (), tuple(caveats), tracing.lacks, is_rebuilt=True)


def records(trial: Trial) -> Columns:
    """In the form that the program loads."""
    return {
        "arm": np.repeat(ARMS, list(map(len, trial.arms))),
        "time_years": np.concatenate([arm.years for arm in trial.arms]),
        "died": np.concatenate([arm.died for arm in trial.arms]).astype(int),
    }


def _tidied(name: str, times: Floats, survival: Floats, caveats: list[str]) -> tuple[list[float], list[float]]:
    """The points after time 0, made to fall.

    Sorting survival apart from time undoes swapped corners, and noise does not drag it down as it would a running
    minimum.
    """
    falling = np.sort(survival)[::-1]
    strays = abs(survival - falling) > _STRAY
    # Points on one tall step may be in any order, and are no strays.
    reach = _SLIP / 5 * times[-1]
    above = falling[np.searchsorted(times, times - reach)]
    below = falling[np.searchsorted(times, times + reach, side="right") - 1]
    strays &= (survival > above + _STRAY) | (survival < below - _STRAY)
    if strays.mean() > _STRAY and strays.sum() > 2:
        raise UserError(f"the {name} curve goes up and down. Does it hold the points of more than one curve?")
    if strays.any():
        caveats.append(
            f"The {name} tracing has stray points. Those far from the curve were left out: {strays.sum():,}, from "
            f"time {times[strays][0]:.4g}."
        )
        times, falling = times[~strays], np.sort(survival[~strays])[::-1]
    if falling[0] < 1 - _STRAY:
        caveats.append(f"The {name} tracing starts at {falling[0]:.0%}. All the deaths before that fall on one day.")
    return times[times > 0].tolist(), falling[times > 0].clip(0, 1).tolist()


def _records(
    name: str, times: list[float], survival: list[float], printed: list[tuple[float, int]], caveats: list[str]
) -> tuple[Floats, np.ndarray]:
    """One arm's times in order, and which are deaths."""
    if not times:
        raise UserError(f"the {name} curve has no point after time 0.")
    end = _end(name, times[-1], printed, caveats)
    deaths, censorings, at_risk, level = list[float](), list[float](), printed[0][1], 1.0
    shortfall = (0, 0.0)
    for index, (start, _) in enumerate(printed):
        stop, wanted = printed[index + 1] if index + 1 < len(printed) else (np.inf, 0)
        is_last = not wanted
        own = slice(bisect_left(times, start), len(times) if is_last else bisect_left(times, stop))
        steps = list(zip(times[own], survival[own], strict=True))
        if stop == np.inf:
            # Past the last number at risk, people are censored as often as they were on average before.
            censored = round(len(censorings) / start * max(end - start, 0)) if start else 0
            stretch = _follow(steps, start, end, min(censored, max(at_risk - 1, 0)), at_risk, level)
        elif is_last:
            # One is left to see the curve out.
            stretch = _meet(steps, start, max(min(stop, end), start), int(survival[-1] > 0), at_risk, level)
        else:
            stretch = _meet(steps, start, stop, wanted, at_risk, level)
            shortfall = max(shortfall, (wanted - stretch.at_risk, stop))
        deaths += stretch.deaths
        censorings += stretch.censorings
        at_risk, level = stretch.at_risk, stretch.survival
        if is_last:
            break
    if shortfall[0] > max(_MISCOUNT * printed[0][1], 2):
        caveats.append(
            f"The {name} curve and its numbers at risk disagree. At time {shortfall[1]:g} the curve leaves "
            f"{shortfall[0]:,} fewer people alive than are said to be at risk. Are the arms swapped?"
        )
    everyone = np.minimum([*deaths, *censorings, *[end] * at_risk], end)
    order = np.argsort(everyone, kind="stable")
    return everyone[order], order < len(deaths)


def _end(name: str, traced: float, printed: list[tuple[float, int]], caveats: list[str]) -> float:
    """Where follow-up ends: with the tracing, or at a number at risk that the tracing only just fails to reach."""
    followed = max(time for time, number in printed if number)
    emptied = min((time for time, number in printed if not number), default=np.inf)
    if traced > emptied * (1 + _STRAY) or traced < followed / 3:
        raise UserError(
            f"the {name} curve ends at time {traced:.4g}, but its numbers at risk at {min(emptied, printed[-1][0]):g}. "
            "They must be in the same unit."
        )
    if followed > traced * (1 + _SLIP):
        caveats.append(
            f"The {name} tracing stops early. It ends at time {traced:.4g}, though people are at risk at {followed:g}."
        )
        return traced
    if len(printed) > 1 and traced > 3 * printed[-1][0]:
        caveats.append(
            f"Most of the {name} curve has no numbers at risk. They end at time {printed[-1][0]:g}, and the curve at "
            f"{traced:.4g}. Are they in the same unit?"
        )
    return max(traced, followed)


def _meet(
    steps: list[tuple[float, float]], start: float, stop: float, wanted: int, at_risk: int, level: float
) -> _Stretch:
    """The stretch that ends with `wanted` at risk, or with fewer if the deaths alone leave fewer."""
    tried: dict[int, _Stretch] = {}
    censored = 0
    while censored not in tried and len(tried) < _MOST_ADJUSTMENTS:
        tried[censored] = _follow(steps, start, stop, censored, at_risk, level)
        censored = max(censored + tried[censored].at_risk - wanted, 0)
    # Rounding can make the adjustment hop over the target. Those left over are then censored at the last moment.
    best = min(tried.values(), key=lambda stretch: (stretch.at_risk < wanted, abs(stretch.at_risk - wanted)))
    spare = max(best.at_risk - wanted, 0)
    return best._replace(
        censorings=best.censorings + [float(np.nextafter(stop, 0))] * spare, at_risk=best.at_risk - spare
    )


def _follow(
    steps: list[tuple[float, float]], start: float, stop: float, censored: int, at_risk: int, level: float
) -> _Stretch:
    """`level` is the rebuilt curve's, so that what one step loses to rounding a later one makes up."""
    censorings = np.linspace(start, stop, censored + 2)[1:-1].tolist()
    deaths: list[float] = []
    for time, survival in steps:
        left = at_risk - len(deaths) - bisect_left(censorings, time)
        if left > 0 and survival < level and (dying := round(left * (1 - survival / level))):
            deaths += [time] * dying
            level *= 1 - dying / left
    censorings = censorings[: at_risk - len(deaths)]
    return _Stretch(deaths, censorings, at_risk - len(deaths) - len(censorings), level)
