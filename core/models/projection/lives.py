"""Simulating when an arm's participants die, from one random number each.

A life ends in the first cycle whose cumulative hazard passes an exponential random number. That gives the
distribution of drawing afresh in every cycle. Ratios are applied to the number rather than to the hazard, so
one table of cumulative hazards serves every scenario, simulation and resample.
"""

import numpy as np
from numpy.typing import NDArray

from core.base.errors import InputError
from core.models.projection import background
from core.models.projection.inputs import CYCLES_A_YEAR, ProjectionInputs
from core.models.projection.survival import TICKS_A_YEAR, Endings
from core.models.projection.trial.participants import EVENTS, Arm

People = slice | NDArray[np.intp]

_MOST_PERSON_CYCLES = 250_000_000
# Comparing a block with one threshold each is some ten times cheaper than looking one up, so the search first
# counts how many of this many coarse thresholds are passed, and only then bisects.
_COARSE_STEPS = 16
# A block of lives, and its participants' hazards, stay in the processor's cache.
_LIVES_A_BLOCK = 60_000


def event_ratios(inputs: ProjectionInputs, arm: Arm) -> NDArray[np.float32]:
    """What each participant's events in the trial multiply their hazard by."""
    ratios = np.ones(len(arm), np.float32)
    for event in EVENTS.keys() & arm.terms.keys():
        ratios[arm.terms[event] == 1] *= getattr(inputs, f"{event}_ratio")
    return ratios


class Clock:
    """Turns whole cycles survived into endings. Those who died in the trial survive none, and end at their own time."""

    def __init__(self, inputs: ProjectionInputs, arm: Arm) -> None:
        self._ticks_a_cycle = TICKS_A_YEAR // CYCLES_A_YEAR[inputs.cycle]
        followed = np.rint(arm.years * TICKS_A_YEAR).astype(np.int32)
        into_cycle = self._ticks_a_cycle // 2 if inputs.age_correction == "on" else self._ticks_a_cycle
        self._first_ending = 2 * (followed + into_cycle * ~arm.died).astype(np.int32)
        self.if_censored = 2 * (followed + np.int32(inputs.years * TICKS_A_YEAR)) + 1

    def endings(self, cycles: NDArray[np.int32], people: People) -> Endings:
        """`cycles` is overwritten."""
        cycles *= 2 * self._ticks_a_cycle
        cycles += self._first_ending[people]
        return np.minimum(cycles, self.if_censored[people], out=cycles)


class Lives:
    def __init__(self, inputs: ProjectionInputs, arm: Arm) -> None:
        self.arm, self._inputs = arm, inputs
        per_year = CYCLES_A_YEAR[inputs.cycle]
        cycles = inputs.years * per_year
        if len(arm) * cycles > _MOST_PERSON_CYCLES:
            message = (
                "an arm's participants times its cycles may be at most "
                f"{_MOST_PERSON_CYCLES:,}. Use longer cycles or fewer years."
            )
            raise InputError(message, "cycle", "years")
        self._stride = 1 << (cycles // _COARSE_STEPS).bit_length()
        width = (cycles // self._stride + 1) * self._stride
        hazards = np.full((len(arm), width), np.inf, np.float32)
        self.cumulative = hazards[:, :cycles]
        self._fill(self.cumulative)
        self._at_effect_end = self._cumulative_at(inputs.treatment_years)
        # Those who died in the trial end in the first cycle, which for them is placed at their own time.
        hazards[arm.died] = np.inf
        self._hazards = hazards.ravel()
        self._coarse = np.ascontiguousarray(hazards[:, self._stride - 1 : cycles : self._stride].T)
        self._row_starts = np.arange(len(arm)) * width
        self._clock, self._event_ratios = Clock(inputs, arm), event_ratios(inputs, arm)
        self.if_censored = self._clock.if_censored

    def _fill(self, cumulative: NDArray[np.float32]) -> None:
        background.cumulative_hazards(self._inputs, self.arm, cumulative)

    def _cumulative_at(self, years: float | None) -> NDArray[np.float32] | None:
        if years is None or years >= self._inputs.years:
            return None
        cycle, part = divmod(years * CYCLES_A_YEAR[self._inputs.cycle], 1)
        before = self.cumulative[:, int(cycle) - 1] if cycle else np.zeros(len(self.arm), np.float32)
        return before + np.float32(part) * (self.cumulative[:, int(cycle)] - before)

    def simulate(self, random: np.random.Generator, simulations: int, scenario: str, ratio: float) -> Endings:
        """Everyone's ending in each simulation. `ratio` is the treatment's in this arm, or 1."""
        endings = np.empty((simulations, len(self.arm)), np.int32)
        size = max(_LIVES_A_BLOCK // simulations, 256)
        for start in range(0, len(self.arm), size):
            block = endings[:, start : start + size]
            block[:] = self.endings(
                random.random(block.shape, np.float32), np.s_[start : start + size], scenario, ratio
            )
        return endings

    def endings(self, uniform: NDArray[np.float32], people: People, scenario: str, ratio: float) -> Endings:
        """`people` must be in order. `uniform` is overwritten: working in place saves much of the time."""
        bearable = np.log(np.subtract(1, uniform, out=uniform), out=uniform)
        bearable *= -1 if scenario == "A" else -1 / self._event_ratios[people]
        if ratio != 1 and self._at_effect_end is None:
            bearable /= np.float32(ratio)
        elif ratio != 1 and self._at_effect_end is not None:
            treated = np.minimum(bearable / np.float32(ratio), self._at_effect_end[people])
            bearable += treated * np.float32(1 - ratio)

        return self._clock.endings(self._cycles_survived(bearable, people), people)

    def _cycles_survived(self, bearable: NDArray[np.float32], people: People) -> NDArray[np.int32]:
        # All at once, since with many short calls two threads mostly wait for each other.
        passed = np.add.reduce((bearable >= self._coarse[:, None, people]).view(np.uint8), axis=0, dtype=np.uint8)
        survives = np.empty(bearable.shape, bool)
        if self._stride == 1:
            return passed.astype(np.int32)
        starts, fine = self._row_starts[people], np.zeros(bearable.shape, np.uint8)
        at = passed.astype(np.intp)
        at *= self._stride
        at += starts
        step = self._stride // 2
        while step:
            np.greater_equal(bearable, self._hazards[step - 1 :].take(at, mode="clip"), out=survives)
            onward = survives.view(np.uint8) * np.uint8(step)
            fine += onward
            if step := step // 2:
                at += onward
        cycles = passed.astype(np.int32)
        cycles *= self._stride
        cycles += fine
        return cycles
