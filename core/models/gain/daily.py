"""The published procedure, to the digit: one random number for every day of every patient."""

from collections.abc import Callable

import numpy as np

from core.base.arrays import Floats
from core.base.work import Mapper, Progress
from core.models.gain.cohort import Cohort
from core.models.gain.inputs import GainInputs
from core.models.gain.lives import Life

_MULTIPLIER = 1_664_525
_INCREMENT = 1_013_904_223
_MODULUS = 2**31
_PATIENTS_A_CHUNK = 64


class Lcg:
    """A linear congruential generator that gives any patient's numbers without stepping through the rest.

    Each step is x ← (a x + c) mod 2³¹, with a = 1664525 and c = 1013904223.
    After k steps, x = aᵏ x₀ + c (aᵏ − 1) / (a − 1).
    """

    def __init__(self, seed: int, days: int) -> None:
        self._seed = seed
        self._days = days
        # The two terms of the formula, for k = 1 … days. Unsigned arithmetic wraps at 2³², a multiple of the modulus.
        self._powers = np.cumprod(np.full(days, _MULTIPLIER, np.uint32), dtype=np.uint32)
        geometric_series = np.cumsum(np.append(np.uint32(1), self._powers[:-1]), dtype=np.uint32)
        self._offsets = geometric_series * np.uint32(_INCREMENT)

    def numbers(self, patient: int) -> Floats:
        """A number in [0, 1) for each day of this patient, who is counted from 0."""
        first_state = np.uint32(self._state_after(patient * self._days))
        states = (self._powers * first_state + self._offsets) & np.uint32(_MODULUS - 1)
        return states / _MODULUS

    def _state_after(self, steps: int) -> int:
        # The larger modulus keeps the division by a − 1 exact.
        power = pow(_MULTIPLIER, steps, _MODULUS * (_MULTIPLIER - 1))
        geometric_series = (power - 1) // (_MULTIPLIER - 1)
        return (power * self._seed + _INCREMENT * geometric_series) % _MODULUS


def simulate(inputs: GainInputs, untreated: Life, treated: Life, progress: Progress, map_chunks: Mapper) -> Cohort:
    """A cohort in which each patient's two lives share the same random number on every day."""
    days = len(untreated.risk)
    patients = inputs.patients
    cohort = Cohort(np.empty(patients, np.uint16), np.empty(patients, np.uint16))

    def fill_chunk(start: int, numbers_of: Callable[[int], Floats]) -> None:
        progress(start / patients)
        for patient in range(start, min(start + _PATIENTS_A_CHUNK, patients)):
            numbers = numbers_of(patient)
            cohort.untreated_day[patient] = _death_day(numbers, untreated)
            cohort.treated_day[patient] = _death_day(numbers, treated)

    starts = range(0, patients, _PATIENTS_A_CHUNK)
    if inputs.method == "daily-lcg":
        generator = Lcg(inputs.seed, days)
        list(map_chunks(lambda start: fill_chunk(start, generator.numbers), starts))
    else:
        # One Mersenne Twister stream serves the patients in turn, so this cannot be split between threads.
        stream = np.random.RandomState(inputs.seed)
        for start in starts:
            fill_chunk(start, lambda _: stream.random_sample(days))
    return cohort


def _death_day(numbers: Floats, life: Life) -> int:
    """The first day, counted from 1, whose number is below its risk. Survivors die on the last day."""
    dies = numbers < life.risk
    dies[-1] = True
    return int(dies.argmax()) + 1
