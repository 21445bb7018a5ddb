"""Kaplan-Meier curves and restricted means: exactly for the trial, and in bulk for simulations."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.models.projection.trial.participants import DAYS_A_CALENDAR_YEAR, Z_95

TICKS_A_DAY = 4096
TICKS_A_YEAR = round(TICKS_A_DAY * DAYS_A_CALENDAR_YEAR)
"""Simulated times are whole ticks of 21 seconds. Half of every cycle is a whole number of them, so ties are exact."""

Endings = NDArray[np.int32]
"""By simulation and participant: twice the time in ticks, plus 1 if censored. Deaths then sort before censorings."""
Search = Callable[[Endings], NDArray[np.intp]]

_ENDINGS_A_BLOCK = 100_000


@dataclass(frozen=True)
class Curve:
    """One arm's Kaplan-Meier curve, at each time when someone dies."""

    years: Floats
    at_risk: NDArray[np.intp]
    deaths: NDArray[np.intp]

    @property
    def survival(self) -> Floats:
        return np.cumprod(1 - self.deaths / self.at_risk, dtype=float)

    def at(self, years: Floats) -> Floats:
        return np.append(1, self.survival)[np.searchsorted(self.years, years, side="right")]

    def standard_error(self, years: Floats) -> Floats:
        """Greenwood's: S √(Σ d / (n (n − d)))."""
        n, d = self.at_risk.astype(float), self.deaths
        sums = np.append(0, np.divide(d, n * (n - d), out=np.zeros(len(n)), where=n > d).cumsum())
        return self.at(years) * np.sqrt(sums[np.searchsorted(self.years, years, side="right")])

    def restricted_mean(self, horizon: float) -> tuple[float, float]:
        """The area up to the horizon, in years, and its variance Σ A² d / (n (n − d)).

        A is the area from each death time to the horizon. A term with n = d is 0.
        """
        within = self.years <= horizon
        areas = np.diff([0, *self.years[within], horizon]) * np.append(1, self.survival[within])
        remaining = np.cumsum(areas[::-1])[::-1]
        n, d = self.at_risk[within].astype(float), self.deaths[within]
        return float(remaining[0]), float(
            remaining[1:] ** 2 @ np.divide(d, n * (n - d), out=np.zeros(len(n)), where=n > d)
        )


def kaplan_meier(years: Floats, died: NDArray[np.bool_]) -> Curve:
    times, deaths = np.unique(years[died], return_counts=True)
    return Curve(times, len(years) - np.searchsorted(np.sort(years), times), deaths)


def median_follow_up(years: Floats, died: NDArray[np.bool_]) -> float:
    """By the reverse Kaplan-Meier curve, in which deaths are the censorings. NaN if it is not reached."""
    reverse = kaplan_meier(years, ~died)
    reached = reverse.years[reverse.survival <= 0.5 + 1e-12]
    return float(reached[0]) if len(reached) else math.nan


def compare(treated: Curve, control: Curve, horizon: float) -> dict[str, tuple[float, float, float, float, float]]:
    """As R's survRM2: each measure's estimate, standard error, 95% limits and p. Times are in years.

    A ratio's standard error is that of its log. What is undefined is NaN.
    """
    (first, first_variance), (second, second_variance) = (
        curve.restricted_mean(horizon) for curve in (treated, control)
    )

    def normal(value: float, variance: float, *, tested: bool = True) -> tuple[float, float, float, float, float]:
        error = math.sqrt(variance)
        p = math.erfc(abs(value) / error / math.sqrt(2)) if tested and error else math.nan
        return value, error, value - Z_95 * error, value + Z_95 * error, p

    def ratio(top: float, bottom: float) -> tuple[float, float, float, float, float]:
        if min(top, bottom) < 1e-12:
            return (math.nan,) * 5
        log, error, low, high, p = normal(math.log(top / bottom), first_variance / top**2 + second_variance / bottom**2)
        return math.exp(log), error, math.exp(low), math.exp(high), p

    return {
        "treated_years": normal(first, first_variance, tested=False),
        "control_years": normal(second, second_variance, tested=False),
        "difference_years": normal(first - second, first_variance + second_variance),
        "ratio": ratio(first, second),
        "time_lost_ratio": ratio(horizon - first, horizon - second),
    }


def restricted_means_days(endings: Endings, if_censored: Endings, horizon: float) -> Floats:
    """Each simulation's restricted mean.

    `if_censored` is the ending that each participant has if they survive, and must be in ascending order. Up to the
    first of those the curve is a plain share, and its area a plain sum of times. Only the later deaths are sorted.
    """
    limit = 2 * round(horizon * TICKS_A_YEAR)
    turn = min(int(if_censored[0]) - 1, limit)
    rank = _guided_search(if_censored) if endings.size > 3 * _ENDINGS_A_BLOCK else if_censored.searchsorted
    means = []
    for block in np.array_split(endings, min(len(endings), endings.size // _ENDINGS_A_BLOCK + 1)):
        area = np.minimum(block, turn).sum(axis=1, dtype=np.int64) / block.shape[1]
        means.append(area + _area_after(block, if_censored, rank, turn, limit) if turn < limit else area)
    return np.concatenate(means) / (2 * TICKS_A_DAY)


def _guided_search(rising: Endings) -> Search:
    """Its `searchsorted`, for values that are not below its first. A guide table answers nearly all at once."""
    first, ended = rising[0], np.append(rising, np.iinfo(np.int32).max)
    shift = (int(rising[-1] - first) // (8 * len(rising))).bit_length()
    guide = np.append(0, np.bincount((rising - first) >> shift).cumsum())

    def search(values: Endings) -> NDArray[np.intp]:
        ranks: NDArray[np.intp] = guide.take((values - first) >> shift, mode="clip")
        short = np.flatnonzero(ended.take(ranks) < values)
        ranks[short] = rising.searchsorted(values[short])
        return ranks

    return search


def _area_after(endings: Endings, if_censored: Endings, rank: Search, turn: int, limit: int) -> Floats:
    simulations, size = endings.shape
    is_censored, is_later = endings == if_censored, endings > turn
    remaining = np.add.reduce(is_later.view(np.uint8), axis=1, dtype=np.int32)
    places = np.flatnonzero(is_later & ~is_censored & (endings < limit))
    firsts = np.searchsorted(places, np.arange(simulations + 1) * size)
    simulation, death = np.arange(simulations).repeat(np.diff(firsts)), endings.ravel()[places]
    for first, end in pairwise(firsts.tolist()):
        death[first:end].sort()

    # Each death's risk set is those who remained, less the deaths and censorings before it. Taking tied deaths
    # one at a time gives the same product as taking them together.
    censored = _count_before(is_censored, simulation, rank(death))
    at_risk = remaining[simulation] - (np.arange(len(death)) - firsts[simulation]) - censored
    # The curve just before each death. A risk set of one can only be its simulation's last, and adds nothing here.
    logs = np.append(0, _log_steps(size).take(at_risk).cumsum())
    before = np.exp(logs[:-1] - logs[firsts[simulation]])
    lost = np.bincount(simulation, before / at_risk * (limit - death), simulations)
    return remaining / size * (limit - turn - lost)


@lru_cache(maxsize=4)
def _log_steps(size: int) -> Floats:
    """ln(1 − 1/n) for each risk set n up to this size, and 0 for none and one."""
    return np.append([0, 0], np.log1p(-1 / np.arange(2, size + 1)))


def _count_before(flags: NDArray[np.bool_], rows: NDArray[np.intp], columns: NDArray[np.intp]) -> NDArray[np.intp]:
    """How many flags are set in each of these rows before each of these columns, counted 64 at a time."""
    words = np.zeros((len(flags), flags.shape[1] // 64 + 1), "<u8")
    packed = np.packbits(flags, axis=1, bitorder="little")
    words.view(np.uint8)[:, : packed.shape[1]] = packed
    through = np.bitwise_count(words).cumsum(axis=1, dtype=np.intp)
    at = rows * words.shape[1] + (columns >> 6)
    return through.ravel()[at] - np.bitwise_count(words.ravel()[at] >> (columns & 63).astype(np.uint64))


def summed_curves(endings: Endings, years: Floats) -> tuple[Floats, Floats]:
    """Survival and the number at risk at these times, summed over the simulations."""
    ticks = 2 * np.rint(years * TICKS_A_YEAR).astype(np.int32)
    survival, at_risk = np.zeros((2, len(years)))
    drops = 1 / np.arange(endings.shape[1], 0, -1)
    for row in map(np.sort, endings):
        survival += np.append(1, np.cumprod(1 - drops * (1 - row % 2)))[np.searchsorted(row, ticks, side="right")]
        at_risk += len(row) - np.searchsorted(row, ticks)
    return survival, at_risk
