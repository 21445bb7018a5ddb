"""How simulated lives end, and the Kaplan-Meier curves and restricted means of many simulations at once."""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.models.projection.trial.participants import DAYS_A_CALENDAR_YEAR

TICKS_A_DAY = 4096
TICKS_A_YEAR = round(TICKS_A_DAY * DAYS_A_CALENDAR_YEAR)
"""Simulated times are whole ticks of 21 seconds. Half of every cycle is a whole number of them, so ties are exact."""

Endings = NDArray[np.int32]
"""When and how each life ends, by simulation and participant.

An ending is twice the time in ticks, plus 1 if the life is censored. At any one time, deaths then sort first.
"""
Search = Callable[[Endings], NDArray[np.intp]]
"""A function that counts, for each of some endings, how many of a fixed sorted array are below it."""

_ENDINGS_A_BLOCK = 100_000
# With fewer endings than this, a guide table is not worth building.
_FEWEST_FOR_GUIDE = 3 * _ENDINGS_A_BLOCK
_MOST_BUCKETS_AN_ENDING = 8
_WORD_SHIFT = 6
_BITS_A_WORD = 1 << _WORD_SHIFT


def restricted_means_days(endings: Endings, if_censored: Endings, horizon: float) -> Floats:
    """Return each simulation's restricted mean: the area under its Kaplan-Meier curve up to `horizon` years.

    `if_censored` is the ending that each participant has if they survive, and must be in ascending order. Up to the
    first of those no one is censored, so the curve is a plain share and its area is a plain mean of times. Only the
    later deaths are sorted.
    """
    horizon_ending = 2 * round(horizon * TICKS_A_YEAR)
    uncensored_until = min(int(if_censored[0]) - 1, horizon_ending)
    search = _guided_search(if_censored) if endings.size > _FEWEST_FOR_GUIDE else if_censored.searchsorted
    block_count = min(len(endings), endings.size // _ENDINGS_A_BLOCK + 1)
    areas = []
    for block in np.array_split(endings, block_count):
        participants = block.shape[1]
        area = np.minimum(block, uncensored_until).sum(axis=1, dtype=np.int64) / participants
        if uncensored_until < horizon_ending:
            area += _area_between(block, if_censored, search, uncensored_until, horizon_ending)
        areas.append(area)
    return np.concatenate(areas) / (2 * TICKS_A_DAY)


def summed_curves(endings: Endings, years: Floats) -> tuple[Floats, Floats]:
    """Return Kaplan-Meier survival and the number at risk at these times, each summed over the simulations."""
    participants = endings.shape[1]
    times = 2 * np.rint(years * TICKS_A_YEAR).astype(np.int32)
    # Taken in order, the k-th ending (from 0) has a risk set of all but k. A death takes one of them.
    share_of_risk_set = 1 / np.arange(participants, 0, -1)
    survival = np.zeros(len(years))
    at_risk = np.zeros(len(years))
    for simulation in endings:
        ordered = np.sort(simulation)
        is_death = 1 - ordered % 2
        curve = np.append(1, np.cumprod(1 - share_of_risk_set * is_death))
        survival += curve[np.searchsorted(ordered, times, side="right")]
        at_risk += participants - np.searchsorted(ordered, times)
    return survival, at_risk


def _guided_search(ascending: Endings) -> Search:
    """Return a faster `ascending.searchsorted`, for values that are not below the first of `ascending`.

    The range is cut into equal buckets, and a guide table holds the rank at which each bucket starts. That is already
    the answer for nearly all values, and only the rest are searched for.
    """
    lowest = ascending[0]
    with_sentinel = np.append(ascending, np.iinfo(np.int32).max)
    most_buckets = _MOST_BUCKETS_AN_ENDING * len(ascending)
    bucket_shift = (int(ascending[-1] - lowest) // most_buckets).bit_length()
    bucket_sizes = np.bincount((ascending - lowest) >> bucket_shift)
    guide = np.append(0, bucket_sizes.cumsum())

    def search(values: Endings) -> NDArray[np.intp]:
        ranks: NDArray[np.intp] = guide.take((values - lowest) >> bucket_shift, mode="clip")
        too_low = np.flatnonzero(with_sentinel.take(ranks) < values)
        ranks[too_low] = ascending.searchsorted(values[too_low])
        return ranks

    return search


def _area_between(endings: Endings, if_censored: Endings, search: Search, start: int, end: int) -> Floats:
    """Return the area under each simulation's curve from `start` to `end`, in the units of an ending.

    No one may be censored before `start`. Let S be survival among those still alive then. A death at t, with n at
    risk, lowers it by S(t−) / n for the rest of the time, so

        area = the share alive at start × (end − start − Σ S(t−) / n × (end − t))
    """
    simulations, participants = endings.shape
    is_censored = endings == if_censored
    is_later = endings > start
    alive_at_start = np.add.reduce(is_later.view(np.uint8), axis=1, dtype=np.int32)

    # All the simulations' deaths go in one array, in order of simulation and then of time.
    flat_indices = np.flatnonzero(is_later & ~is_censored & (endings < end))
    first_death = np.searchsorted(flat_indices, np.arange(simulations + 1) * participants)
    simulation = np.arange(simulations).repeat(np.diff(first_death))
    death_times = endings.ravel()[flat_indices]
    for first, next_first in pairwise(first_death.tolist()):
        death_times[first:next_first].sort()

    # Each death's risk set is those who were alive at the start, less the deaths and censorings before it. Taking tied
    # deaths one at a time gives the same product as taking them together.
    censored_before = _count_before(is_censored, simulation, search(death_times))
    deaths_before = np.arange(len(death_times)) - first_death[simulation]
    at_risk = alive_at_start[simulation] - deaths_before - censored_before

    # A risk set of one can only be its simulation's last, so it plays no part in the survival before any death.
    running_log_survival = np.append(0, _log_survival_steps(participants).take(at_risk).cumsum())
    survival_before = np.exp(running_log_survival[:-1] - running_log_survival[first_death[simulation]])
    time_lost = np.bincount(simulation, weights=survival_before / at_risk * (end - death_times), minlength=simulations)
    return alive_at_start / participants * (end - start - time_lost)


@lru_cache(maxsize=4)
def _log_survival_steps(largest_risk_set: int) -> Floats:
    """Return log(1 − 1/n) for each risk set n from 0 to the largest, but 0 for n = 0 and n = 1."""
    risk_sets = np.arange(2, largest_risk_set + 1)
    return np.append([0, 0], np.log1p(-1 / risk_sets))


def _count_before(flags: NDArray[np.bool_], rows: NDArray[np.intp], columns: NDArray[np.intp]) -> NDArray[np.intp]:
    """Return how many flags are set in each of these rows before the matching column.

    The flags are packed into 64-bit words. A count is that up to the end of the column's word, less the flags in that
    word from the column on.
    """
    words_a_row = flags.shape[1] // _BITS_A_WORD + 1
    words = np.zeros((len(flags), words_a_row), "<u8")
    packed_bytes = np.packbits(flags, axis=1, bitorder="little")
    words.view(np.uint8)[:, : packed_bytes.shape[1]] = packed_bytes
    count_to_word_end = np.bitwise_count(words).cumsum(axis=1, dtype=np.intp)

    word_index = rows * words_a_row + (columns >> _WORD_SHIFT)
    bit_index = (columns & (_BITS_A_WORD - 1)).astype(np.uint64)
    count_from_column = np.bitwise_count(words.ravel()[word_index] >> bit_index)
    return count_to_word_end.ravel()[word_index] - count_from_column
