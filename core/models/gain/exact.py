"""The distribution of the gain, without simulation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.base.arrays import Floats
from core.models.gain.lives import Life

# A day that fewer than this share of treated people survive adds nothing that a float could hold.
_NEGLIGIBLE = 1e-280


@dataclass(frozen=True)
class Exact:
    mean_gain_days: float
    share_gaining: float
    chances: Floats
    """P(gain = g days) at index g, with 0 at index 0: it sums to `share_gaining`."""

    @property
    def mean_gain_if_any_days(self) -> float | None:
        return self.mean_gain_days / self.share_gaining if self.share_gaining else None

    def quantile_if_any(self, share: float) -> int:
        """The gain in days that this share of those who gain do not exceed."""
        return int(np.searchsorted(self._below, share * self._below[-1]))

    @cached_property
    def _below(self) -> Floats:
        return np.cumsum(self.chances)


def gain_days(untreated: Life, treated: Life) -> float:
    """The mean gain, Σ [St − Su], whoever gains it."""
    return float((treated.survival - untreated.survival).sum())


def saved_each_day(untreated: Life, treated: Life) -> Floats:
    """If chance decides. The sum is the share who gain."""
    return (untreated.survival * (untreated.risk - treated.risk))[:-1]


def _quick_size(least: int) -> int:
    """A length with only small factors. scipy has this too, but importing it would slow the launch."""
    return min(odd << (least // odd).bit_length() for odd in (1, 3, 5, 9, 15))


def by_chance(untreated: Life, treated: Life) -> Exact:
    """Both lives share each day's random number.

    Treatment saves someone on day d with chance Su(d − 1) (u(d) − t(d)). From there they follow the
    treated curve, so P(gain = g) = Σ saved(d) / St(d) × P(treated life ends on d + g).
    """
    days = len(untreated.risk)
    saved = saved_each_day(untreated, treated)
    survives = treated.survival[1:]
    weights = np.divide(saved, survives, out=np.zeros(days - 1), where=survives > _NEGLIGIBLE)
    chances = np.zeros(days)
    if weights.any():
        # No one is saved before the first weight, and leaving those days out shortens the transform.
        first = int(np.argmax(weights > 0))
        size = _quick_size(2 * (days - first))
        spectrum = np.fft.rfft(treated.ends[first:], size) * np.fft.rfft(weights[first:], size).conj()
        chances[1 : days - first] = np.maximum(np.fft.irfft(spectrum, size)[1 : days - first], 0)
    # This equals Σ [St − Su], but keeps its digits when the two curves barely differ.
    mean_gain_days = (weights * np.cumsum(survives[::-1])[::-1]).sum()
    return Exact(float(mean_gain_days), min(float(saved.sum()), 1.0), chances)


def evenly(untreated: Life, treated: Life) -> Exact:
    """Both lives share one uniform V, and each ends on the first day with S(d) < V.

    Between neighbouring steps of the two curves merged, both last days are constant.
    """
    curves = [life.survival[:0:-1] for life in (untreated, treated)]
    steps = np.sort(np.concatenate([[0.0, 1.0], *curves]), kind="stable")
    shorter, longer = (len(curve) - np.searchsorted(curve, steps[:-1], side="right") for curve in curves)
    chances = np.bincount(longer - shorter, np.diff(steps), len(untreated.risk)).astype(float)
    chances[0] = 0
    return Exact(gain_days(untreated, treated), min(float(chances.sum()), 1.0), chances)
