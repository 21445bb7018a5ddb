"""The fast simulation: the daily procedure's distribution, from three numbers a patient."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.work import Mapper, Progress
from core.models.gain.cohort import Cohort
from core.models.gain.inputs import GainInputs
from core.models.gain.lives import Life

# Each chunk has its own random stream, so changing this changes what a seed gives.
CHUNK = 65_536


class LastDay:
    """Turns a number V in (0, 1] into the index of the first day with S(d) < V, or of the last day.

    A binary search for each of millions of patients misses the cache at every step. A guide table
    (Chen and Asau's method) starts each search almost at its answer.
    """

    def __init__(self, life: Life, patients: int) -> None:
        self._survives = np.append(life.survival[1:], -1.0)
        self._rising = -self._survives
        self._cells = min(1 << 17, 1 << (patients // 8).bit_length())
        self._guide = self.search(np.arange(1, self._cells + 2) / self._cells).astype(np.uint16)

    def search(self, v: Floats) -> NDArray[np.intp]:
        return np.searchsorted(self._rising, -v, side="right")

    def __call__(self, v: Floats) -> NDArray[np.intp]:
        day = self._guide.take((v * self._cells).astype(np.intp)).astype(np.intp)
        early = np.flatnonzero(self._survives.take(day) >= v)
        day[early] += 1
        early = early[self._survives.take(day[early]) >= v[early]]
        day[early] = self.search(v[early])
        return day


class Sample(NamedTuple):
    """What a simulation takes from GainInputs, for a model that has others."""

    patients: int
    seed: int
    assumption: str


def simulate(
    inputs: GainInputs | Sample, untreated: Life, treated: Life, progress: Progress, map_chunks: Mapper
) -> Cohort:
    patients = inputs.patients
    untreated_day, treated_day = np.empty(patients, np.uint16), np.empty(patients, np.uint16)
    last_untreated, last_treated = LastDay(untreated, patients), LastDay(treated, patients)
    # Of those who die untreated on a day, the share that treatment saves: 1 − t / u. No one outlives the last.
    saves = np.zeros(len(untreated.risk))
    np.divide(untreated.risk - treated.risk, untreated.risk, out=saves, where=untreated.risk > 0)
    saves[-1] = 0

    def fill(start: int) -> None:
        progress(start / patients)
        size = min(CHUNK, patients - start)
        random = np.random.default_rng([inputs.seed, start // CHUNK])
        v = 1 - random.random(size)
        day = last_untreated(v)
        untreated_day[start : start + size] = day + 1
        if inputs.assumption == "even":
            day = last_treated(v)
        else:
            saved = np.flatnonzero(random.random(size) < saves.take(day))
            # Everyone draws this number, saved or not. One patient's fate then never shifts another's,
            # and the figures move smoothly when an input does.
            luck = 1 - random.random(size)[saved]
            day[saved] = last_treated(luck * treated.survival[day[saved] + 1])
        treated_day[start : start + size] = day + 1

    list(map_chunks(fill, range(0, patients, CHUNK)))
    return Cohort(untreated_day, treated_day)
