"""The distribution of the gain, without simulation.

In the formulas, u(d) and t(d) are the untreated and treated risks of death on day d, and Su(d) and St(d) the chances
of surviving that day.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.models.gain.lives import Life

# A day that fewer than this share of treated people survive adds nothing that a float could hold.
_NEGLIGIBLE = 1e-280


@dataclass(frozen=True)
class Exact:
    """The exact distribution of one person's gain."""

    mean_gain_days: float
    share_gaining: float
    chances: Floats
    """P(gain = g days) at index g, with 0 at index 0: it sums to `share_gaining`."""

    @property
    def mean_gain_if_any_days(self) -> float | None:
        """The mean gain of those who gain, or None if no one does."""
        return self.mean_gain_days / self.share_gaining if self.share_gaining else None

    def quantile_if_any(self, share: float) -> int:
        """The gain in days that this share of those who gain do not exceed."""
        cumulative = self._cumulative_chances
        return int(np.searchsorted(cumulative, share * cumulative[-1]))

    @cached_property
    def _cumulative_chances(self) -> Floats:
        return np.cumsum(self.chances)


def gain_days(untreated: Life, treated: Life) -> float:
    """The mean gain, which is the area between the survival curves, Σ [St − Su]. It does not depend on who gains."""
    return float((treated.survival - untreated.survival).sum())


def saved_each_day(untreated: Life, treated: Life) -> Floats:
    """The chance that treatment saves a life on each day but the last, if chance decides who gains.

    On day d it is Su(d − 1) (u(d) − t(d)). The sum over all days is the share who gain.
    """
    return (untreated.survival * (untreated.risk - treated.risk))[:-1]


def by_chance(untreated: Life, treated: Life) -> Exact:
    """The distribution of the gain when both lives share each day's random number.

    Treatment saves someone on day d with chance Su(d − 1) (u(d) − t(d)). From there they follow the
    treated curve, so P(gain = g) = Σ saved(d) / St(d) × P(treated life ends on d + g).
    """
    saved = saved_each_day(untreated, treated)
    treated_survival = treated.survival[1:]
    weights = np.divide(saved, treated_survival, out=np.zeros(len(saved)), where=treated_survival > _NEGLIGIBLE)
    # The mean equals Σ [St − Su], but summed this way it keeps its digits when the two curves barely differ.
    area_after_each_day = np.cumsum(treated_survival[::-1])[::-1]
    mean_gain_days = (weights * area_after_each_day).sum()
    return Exact(
        mean_gain_days=float(mean_gain_days),
        share_gaining=min(float(saved.sum()), 1.0),
        chances=_cross_correlation(weights, treated),
    )


def _cross_correlation(weights: Floats, treated: Life) -> Floats:
    """Σ weights(d) × P(treated life ends on d + g) at each index g from 1, and 0 at index 0. It is found by FFT."""
    days = len(treated.risk)
    chances = np.zeros(days)
    if not weights.any():
        return chances
    # No one is saved before the first weight, and leaving those days out shortens the transform.
    first_day = int(np.argmax(weights > 0))
    days_left = days - first_day
    length = _fast_fft_length(2 * days_left)
    spectrum = np.fft.rfft(treated.ends[first_day:], length) * np.fft.rfft(weights[first_day:], length).conj()
    correlation = np.fft.irfft(spectrum, length)
    chances[1:days_left] = np.maximum(correlation[1:days_left], 0)
    return chances


def _fast_fft_length(least: int) -> int:
    """A length above `least` with only small factors. scipy has this too, but importing it would slow the launch."""
    lengths = []
    for odd_factor in (1, 3, 5, 9, 15):
        doublings = (least // odd_factor).bit_length()
        lengths.append(odd_factor * 2**doublings)
    return min(lengths)


def evenly(untreated: Life, treated: Life) -> Exact:
    """The distribution of the gain when both lives share one uniform V, and each ends on the first day with S(d) < V.

    The steps of the two survival curves are merged. While V lies between neighbouring steps, both days of death are
    constant, so the width of that interval is the chance of their difference.
    """
    untreated_rising = untreated.survival[:0:-1]
    treated_rising = treated.survival[:0:-1]
    steps = np.sort(np.concatenate([[0.0, 1.0], untreated_rising, treated_rising]), kind="stable")
    interval_starts = steps[:-1]
    gain_in_interval = _days_above(treated_rising, interval_starts) - _days_above(untreated_rising, interval_starts)
    chances = np.bincount(gain_in_interval, weights=np.diff(steps), minlength=len(untreated.risk)).astype(float)
    chances[0] = 0
    return Exact(
        mean_gain_days=gain_days(untreated, treated),
        share_gaining=min(float(chances.sum()), 1.0),
        chances=chances,
    )


def _days_above(rising_survival: Floats, levels: Floats) -> NDArray[np.intp]:
    """For each level, the number of days on which survival is above it. The curve is given last day first."""
    return len(rising_survival) - np.searchsorted(rising_survival, levels, side="right")
