"""Simulating when an arm's participants die, from one random number each.

Each life gets a threshold −log(1 − u), for a uniform random u, and ends in the first cycle whose cumulative hazard
passes it. This is inverse transform sampling, and gives the distribution of drawing afresh in every cycle. Ratios are
applied to the threshold rather than to the hazard, so one array of cumulative hazards serves every scenario,
simulation and resample.
"""

import numpy as np
from numpy.typing import NDArray

from core.base.errors import InputError
from core.models.projection import background
from core.models.projection.endings import TICKS_A_YEAR, Endings
from core.models.projection.inputs import CYCLES_A_YEAR, ProjectionInputs
from core.models.projection.trial.participants import EVENTS, Arm

People = slice | NDArray[np.intp]
"""Some of an arm's participants, as an index into its arrays."""

_MOST_PERSON_CYCLES = 250_000_000
# Comparing a block of lives with one cumulative hazard each is some ten times cheaper than looking one up. So the
# search first counts how many of up to this many evenly spaced checkpoints are passed, and only then bisects.
_MOST_CHECKPOINTS = 16
# A block of lives, and its participants' hazards, stay in the processor's cache.
_LIVES_A_BLOCK = 60_000
_FEWEST_PEOPLE_A_BLOCK = 256


def event_ratios(inputs: ProjectionInputs, arm: Arm) -> NDArray[np.float32]:
    """Return each participant's product of the hazard ratios for the events that they had in the trial."""
    ratios = np.ones(len(arm), np.float32)
    for event in EVENTS.keys() & arm.terms.keys():
        had_event = arm.terms[event] == 1
        ratios[had_event] *= getattr(inputs, f"{event}_ratio")
    return ratios


class Clock:
    """Turns whole cycles survived into endings. Those who died in the trial survive none, and end at their own time.

    `if_censored` is each participant's ending if they outlive the projection.
    """

    def __init__(self, inputs: ProjectionInputs, arm: Arm) -> None:
        self._ticks_a_cycle = TICKS_A_YEAR // CYCLES_A_YEAR[inputs.cycle]
        follow_up_ticks = np.rint(arm.years * TICKS_A_YEAR).astype(np.int32)
        projected_ticks = np.int32(inputs.years * TICKS_A_YEAR)
        # With age correction a death is placed at the middle of its cycle, and without it at the end.
        ticks_into_cycle = self._ticks_a_cycle // 2 if inputs.age_correction == "on" else self._ticks_a_cycle
        earliest_death_ticks = np.where(arm.died, follow_up_ticks, follow_up_ticks + ticks_into_cycle)
        self._earliest_ending = 2 * earliest_death_ticks
        self.if_censored = 2 * (follow_up_ticks + projected_ticks) + 1

    def endings(self, cycles: NDArray[np.int32], people: People) -> Endings:
        """Return the endings of these people, who survived so many whole cycles. `cycles` is overwritten."""
        cycles *= 2 * self._ticks_a_cycle
        cycles += self._earliest_ending[people]
        return np.minimum(cycles, self.if_censored[people], out=cycles)


class Lives:
    """Simulates one arm beyond the trial.

    `cumulative_hazards` has the background's at each cycle's end, by participant and cycle. `if_censored` is each
    participant's ending if they outlive the projection.
    """

    def __init__(self, inputs: ProjectionInputs, arm: Arm) -> None:
        self.arm = arm
        self._inputs = inputs
        cycles = inputs.years * CYCLES_A_YEAR[inputs.cycle]
        _check_size(len(arm), cycles)

        padded = _CycleSearch.padded_array(len(arm), cycles)
        self.cumulative_hazards = padded[:, :cycles]
        self._fill_cumulative_hazards(self.cumulative_hazards)
        self._at_effect_end = self._cumulative_hazards_at(inputs.treatment_years)
        # Those who died in the trial end in the first cycle, which for them is placed at their own time.
        padded[arm.died] = np.inf
        self._search = _CycleSearch(padded, cycles)

        self._event_ratios = event_ratios(inputs, arm)
        self._clock = Clock(inputs, arm)
        self.if_censored = self._clock.if_censored

    def simulate(self, random: np.random.Generator, simulations: int, scenario: str, ratio: float) -> Endings:
        """Return everyone's ending in each simulation. `ratio` is the treatment's hazard ratio in this arm, or 1."""
        endings = np.empty((simulations, len(self.arm)), np.int32)
        people_a_block = max(_LIVES_A_BLOCK // simulations, _FEWEST_PEOPLE_A_BLOCK)
        for start in range(0, len(self.arm), people_a_block):
            people = slice(start, start + people_a_block)
            block = endings[:, people]
            block[:] = self.endings(random.random(block.shape, np.float32), people, scenario, ratio)
        return endings

    def endings(self, uniform: NDArray[np.float32], people: People, scenario: str, ratio: float) -> Endings:
        """Return the endings that these uniform random numbers give, by simulation and participant.

        `people` must be in order. `uniform` is overwritten: working in place saves much of the time.

        The threshold is T = −log(1 − u) / the event ratio. The treatment's ratio r makes that T / r. If its effect
        ends when the cumulative hazard is E, it makes it T + (1 − r) min(T / r, E).
        """
        thresholds = np.subtract(1, uniform, out=uniform)
        np.log(thresholds, out=thresholds)
        if scenario == "A":
            thresholds *= -1
        else:
            thresholds *= -1 / self._event_ratios[people]

        if ratio != 1:
            if self._at_effect_end is None:
                thresholds /= np.float32(ratio)
            else:
                while_treated = np.minimum(thresholds / np.float32(ratio), self._at_effect_end[people])
                thresholds += while_treated * np.float32(1 - ratio)

        cycles = self._search.cycles_survived(thresholds, people)
        return self._clock.endings(cycles, people)

    def _fill_cumulative_hazards(self, out: NDArray[np.float32]) -> None:
        background.cumulative_hazards(self._inputs, self.arm, out)

    def _cumulative_hazards_at(self, years: float | None) -> NDArray[np.float32] | None:
        """Interpolate everyone's cumulative hazard so many years into the projection. None means not before its end."""
        if years is None or years >= self._inputs.years:
            return None
        whole_cycles, fraction = divmod(years * CYCLES_A_YEAR[self._inputs.cycle], 1)
        cycle = int(whole_cycles)
        at_start = self.cumulative_hazards[:, cycle - 1] if cycle else np.zeros(len(self.arm), np.float32)
        at_end = self.cumulative_hazards[:, cycle]
        return at_start + np.float32(fraction) * (at_end - at_start)


def _check_size(participants: int, cycles: int) -> None:
    if participants * cycles > _MOST_PERSON_CYCLES:
        message = (
            "an arm's participants times its cycles may be at most "
            f"{_MOST_PERSON_CYCLES:,}. Use longer cycles or fewer years."
        )
        raise InputError(message, "cycle", "years")


class _CycleSearch:
    """Counts the cycles whose cumulative hazard is within a threshold: `searchsorted`, with a row for each person."""

    def __init__(self, padded: NDArray[np.float32], cycles: int) -> None:
        """`padded` is a `padded_array` whose first `cycles` columns have been filled in."""
        participants, width = padded.shape
        self._stride = self._stride_for(cycles)
        self._flat_hazards = padded.ravel()
        self._row_starts = np.arange(participants) * width
        self._checkpoints = np.ascontiguousarray(padded[:, self._stride - 1 : cycles : self._stride].T)

    @classmethod
    def padded_array(cls, participants: int, cycles: int) -> NDArray[np.float32]:
        """Return an array for the cumulative hazards. Its rows end in infinities, so no bisection runs off them."""
        stride = cls._stride_for(cycles)
        width = (cycles // stride + 1) * stride
        return np.full((participants, width), np.inf, np.float32)

    @staticmethod
    def _stride_for(cycles: int) -> int:
        """Return the cycles from one checkpoint to the next. It is a power of two, so that it can be bisected."""
        return 1 << (cycles // _MOST_CHECKPOINTS).bit_length()

    def cycles_survived(self, thresholds: NDArray[np.float32], people: People) -> NDArray[np.int32]:
        # All checkpoints are compared at once, since with many short calls two threads mostly wait for each other.
        checkpoints = self._checkpoints[:, None, people]
        checkpoints_passed = np.add.reduce((thresholds >= checkpoints).view(np.uint8), axis=0, dtype=np.uint8)
        if self._stride == 1:
            return checkpoints_passed.astype(np.int32)
        further_cycles = self._bisect(thresholds, checkpoints_passed, people)
        cycles = checkpoints_passed.astype(np.int32)
        cycles *= self._stride
        cycles += further_cycles
        return cycles

    def _bisect(
        self, thresholds: NDArray[np.float32], checkpoints_passed: NDArray[np.uint8], people: People
    ) -> NDArray[np.uint8]:
        """Return the cycles survived after the last checkpoint that was passed."""
        positions = checkpoints_passed.astype(np.intp)
        positions *= self._stride
        positions += self._row_starts[people]
        further_cycles = np.zeros(thresholds.shape, np.uint8)
        survives_step = np.empty(thresholds.shape, bool)
        step = self._stride // 2
        while step:
            # Shifting the hazards costs nothing, whereas adding the step to every position would.
            hazards_a_step_on = self._flat_hazards[step - 1 :]
            np.greater_equal(thresholds, hazards_a_step_on.take(positions, mode="clip"), out=survives_step)
            advance = survives_step.view(np.uint8) * np.uint8(step)
            further_cycles += advance
            step //= 2
            if step:
                positions += advance
        return further_cycles
