"""A cohort Markov engine: matrices in, trace out. It knows nothing of what the states mean."""

from collections.abc import Mapping, Sequence

import numpy as np

from core.base.arrays import Floats

Matrix = Mapping[tuple[int, int], Floats | float]
"""A cycle's transition probabilities, by state left and state entered. An absent entry is zero.

Entries broadcast against each other, so one matrix can hold any number of cohorts and draws. A state that has
no entries at all is absorbing.
"""


def trace(start: Sequence[float], matrices: Sequence[Matrix]) -> Floats:
    """The share in each state as each cycle starts, and after the last. By cycle, state, and the entries' axes."""
    entry_shapes = [np.shape(entry) for matrix in matrices for entry in matrix.values()]
    shape = np.broadcast_shapes(*entry_shapes)
    # Writing a product in place needs an array, so plain numbers get an axis of one until the end.
    states = np.empty((len(matrices) + 1, len(start), *(shape or (1,))))
    for state, share in enumerate(start):
        states[0, state] = share
    flow = np.empty(states.shape[2:])
    for matrix, before, after in zip(matrices, states, states[1:], strict=False):
        for state in range(len(start)):
            if (state, state) in matrix:
                np.multiply(before[state], matrix[state, state], out=after[state])
            else:
                is_absorbing = all(left != state for left, _ in matrix)
                after[state] = before[state] if is_absorbing else 0
        for (left, entered), probability in matrix.items():
            if left != entered:
                after[entered] += np.multiply(before[left], probability, out=flow)
    return states.reshape(*states.shape[:2], *shape)
