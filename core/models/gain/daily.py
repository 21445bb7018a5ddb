"""The published procedure, to the digit: one random number for every day of every patient."""

from collections.abc import Callable

import numpy as np

from core.base.arrays import Floats
from core.base.work import Mapper, Progress
from core.models.gain.cohort import Cohort
from core.models.gain.inputs import GainInputs
from core.models.gain.lives import Life

_MULTIPLIER, _INCREMENT, _MODULUS = 1_664_525, 1_013_904_223, 2**31
_CHUNK = 64


class Lcg:
    """x ← (1664525 x + 1013904223) mod 2³¹, giving any patient's numbers without stepping through the rest.

    After k steps x = aᵏ x₀ + c (aᵏ − 1) / (a − 1).
    """

    def __init__(self, seed: int, days: int) -> None:
        self._seed, self._days = seed, days
        # Unsigned arithmetic wraps at 2³², a multiple of the modulus.
        self._powers = np.cumprod(np.full(days, _MULTIPLIER, np.uint32), dtype=np.uint32)
        series = np.cumsum(np.append(np.uint32(1), self._powers[:-1]), dtype=np.uint32)
        self._offsets = series * np.uint32(_INCREMENT)

    def numbers(self, patient: int) -> Floats:
        power = pow(_MULTIPLIER, patient * self._days, _MODULUS * (_MULTIPLIER - 1))
        state = (power * self._seed + _INCREMENT * ((power - 1) // (_MULTIPLIER - 1))) % _MODULUS
        return ((self._powers * np.uint32(state) + self._offsets) & np.uint32(_MODULUS - 1)) / _MODULUS


def simulate(inputs: GainInputs, untreated: Life, treated: Life, progress: Progress, map_chunks: Mapper) -> Cohort:
    days, patients = len(untreated.risk), inputs.patients
    cohort = Cohort(np.empty(patients, np.uint16), np.empty(patients, np.uint16))

    def fill(start: int, numbers_of: Callable[[int], Floats]) -> None:
        progress(start / patients)
        for patient in range(start, min(start + _CHUNK, patients)):
            numbers = numbers_of(patient)
            cohort.untreated_day[patient] = _last_day(numbers, untreated)
            cohort.treated_day[patient] = _last_day(numbers, treated)

    starts = range(0, patients, _CHUNK)
    if inputs.method == "daily-lcg":
        generator = Lcg(inputs.seed, days)
        list(map_chunks(lambda start: fill(start, generator.numbers), starts))
    else:
        # One Mersenne Twister stream serves the patients in turn, so this cannot be split between threads.
        stream = np.random.RandomState(inputs.seed)
        for start in starts:
            fill(start, lambda _: stream.random_sample(days))
    return cohort


def _last_day(numbers: Floats, life: Life) -> int:
    dies = numbers < life.risk
    dies[-1] = True
    return int(dies.argmax()) + 1
