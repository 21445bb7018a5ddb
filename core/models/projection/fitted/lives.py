"""Lives under the fitted background. Each cycle's cumulative hazard is

    max(ratios × (H(its end) − H(its start)), its length × the life table's hazard × the background ratio)

so no one does better than the general population.
"""

import numpy as np
from numpy.typing import NDArray

from core.models.projection import background
from core.models.projection.fitted.fitting import Fit
from core.models.projection.inputs import CYCLES_A_YEAR, ProjectionInputs
from core.models.projection.lives import Lives, People, event_ratios
from core.models.projection.survival import Endings
from core.models.projection.trial.participants import Arm

CERTAIN = 100
"""A cycle's cumulative hazard that no one survives."""

_CELLS_A_BLOCK = 40_000


class FittedLives(Lives):
    """The floor keeps ratios from being applied afterwards, so these hazards hold for one scenario and one ratio."""

    def __init__(self, inputs: ProjectionInputs, arm: Arm, fit: Fit, ratio: float) -> None:
        self._fit, self._ratio = fit, ratio
        super().__init__(inputs, arm)

    def _fill(self, cumulative: NDArray[np.float32]) -> None:
        inputs, arm, cycles = self._inputs, self.arm, cumulative.shape[1]
        since = np.arange(cycles + 1) / CYCLES_A_YEAR[inputs.cycle]
        floors, firsts = background.table_cycles(inputs, arm, cycles)
        windows = np.lib.stride_tricks.sliding_window_view(floors.astype(np.float32), cycles)
        ratios = np.ones(len(arm), np.float32) if inputs.scenario == "A" else event_ratios(inputs, arm)
        survivors = np.flatnonzero(~arm.died)
        for block in np.array_split(survivors, len(survivors) * cycles // _CELLS_A_BLOCK + 1):
            followed, which = np.unique(arm.years[block], return_inverse=True)
            reached = self._fit.cumulative(followed[:, None] + since)
            if inputs.treatment_years is None:
                reached *= self._ratio
            else:
                at_effect_end = self._fit.cumulative(followed[:, None] + inputs.treatment_years)
                reached += (self._ratio - 1) * np.minimum(reached, at_effect_end)
            each = np.minimum(np.diff(reached), 1e20).astype(np.float32)[which]
            each *= ratios[block, None]
            cumulative[block] = np.maximum(each, windows[firsts[block]], out=each).cumsum(axis=1)
        cumulative[arm.died] = 0

    def endings(self, uniform: NDArray[np.float32], people: People, scenario: str, ratio: float) -> Endings:
        return super().endings(uniform, people, "A", 1)
