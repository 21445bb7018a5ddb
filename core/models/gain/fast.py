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

_PATIENTS_A_GUIDE_CELL = 8
_MOST_GUIDE_CELLS = 2**17


class LastDay:
    """Turns a uniform number V in (0, 1] into the index of the first day with S(d) < V, or of the last day.

    A binary search for each of millions of patients misses the cache at every step. A guide table
    (Chen and Asau's method) starts each search almost at its answer.
    """

    def __init__(self, life: Life, patients: int) -> None:
        # The last day's survival is below every V, so that no one outlives it.
        self._survival = np.append(life.survival[1:], -1.0)
        self._negated_survival = -self._survival  # searchsorted needs ascending order.
        doublings = (patients // _PATIENTS_A_GUIDE_CELL).bit_length()
        self._cells = min(_MOST_GUIDE_CELLS, 2**doublings)
        # The top of a cell gives the earliest day for any V within it.
        cell_tops = np.arange(1, self._cells + 2) / self._cells
        self._guide = self.search(cell_tops).astype(np.uint16)

    def search(self, uniform: Floats) -> NDArray[np.intp]:
        """The same days as a call gives, by binary search alone."""
        return np.searchsorted(self._negated_survival, -uniform, side="right")

    def __call__(self, uniform: Floats) -> NDArray[np.intp]:
        cell = (uniform * self._cells).astype(np.intp)
        day = self._guide.take(cell).astype(np.intp)
        # Where the guide's day is too early, try the next one. Search only for the few that are still too early.
        too_early = np.flatnonzero(self._survival.take(day) >= uniform)
        day[too_early] += 1
        too_early = too_early[self._survival.take(day[too_early]) >= uniform[too_early]]
        day[too_early] = self.search(uniform[too_early])
        return day


class Sample(NamedTuple):
    """The three fields of GainInputs that `simulate` reads, so that a model with other inputs can call it."""

    patients: int
    seed: int
    assumption: str


def simulate(
    inputs: GainInputs | Sample, untreated: Life, treated: Life, progress: Progress, map_chunks: Mapper
) -> Cohort:
    """A cohort whose untreated days of death are drawn from the survival curve, and whose treated days follow them.

    If chance decides, treatment saves someone who would die on day d with chance 1 − t(d) / u(d), and their treated
    day is drawn given survival through d. If the gain is shared evenly, one uniform number ends both lives.
    """
    patients = inputs.patients
    cohort = Cohort(np.empty(patients, np.uint16), np.empty(patients, np.uint16))
    last_untreated_day = LastDay(untreated, patients)
    last_treated_day = LastDay(treated, patients)
    share_saved = _share_saved(untreated, treated)

    def fill_chunk(start: int) -> None:
        progress(start / patients)
        size = min(CHUNK, patients - start)
        chunk = slice(start, start + size)
        random = np.random.default_rng([inputs.seed, start // CHUNK])
        uniform = 1 - random.random(size)
        day = last_untreated_day(uniform)
        cohort.untreated_day[chunk] = day + 1
        if inputs.assumption == "even":
            day = last_treated_day(uniform)
        else:
            saved = np.flatnonzero(random.random(size) < share_saved.take(day))
            # Everyone draws this number, saved or not. One patient's fate then never shifts another's,
            # and the figures move smoothly when an input does.
            second_uniform = 1 - random.random(size)[saved]
            survival_when_saved = treated.survival[day[saved] + 1]
            day[saved] = last_treated_day(second_uniform * survival_when_saved)
        cohort.treated_day[chunk] = day + 1

    list(map_chunks(fill_chunk, range(0, patients, CHUNK)))
    return cohort


def _share_saved(untreated: Life, treated: Life) -> Floats:
    """Of those who die untreated on each day, the share that treatment saves: 1 − t / u."""
    share = np.zeros(len(untreated.risk))
    np.divide(untreated.risk - treated.risk, untreated.risk, out=share, where=untreated.risk > 0)
    share[-1] = 0  # No one outlives the last day.
    return share
