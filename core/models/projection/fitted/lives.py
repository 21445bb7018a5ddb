"""Lives under the fitted background. With H the fitted cumulative hazard, each cycle's hazard is

    max(ratios × (H(its end) − H(its start)), its length × the life table's hazard × the background ratio)

The second term is the floor. Because of it, no one does better than the general population.
"""

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.models.projection import background
from core.models.projection.endings import Endings
from core.models.projection.fitted.families import FAMILY_BY_NAME
from core.models.projection.fitted.fitting import Fit
from core.models.projection.fitted.separate import SwitchedCurve, own_curve_years
from core.models.projection.inputs import CYCLES_A_YEAR, ProjectionInputs
from core.models.projection.lives import Lives, People, event_ratios
from core.models.projection.trial.participants import Arm

CERTAIN_DEATH_HAZARD = 100
"""No one survives a cycle whose hazard is this large."""

_CELLS_A_BLOCK = 40_000
# A cycle's hazard is capped at this, so that it stays finite in single precision.
_LARGEST_HAZARD = 1e20


class FittedLives(Lives):
    """Simulates an arm under a fitted curve, in the inputs' scenario and with the treatment's hazard `ratio`.

    The floor keeps ratios from being applied afterwards, so these hazards hold for that one scenario and ratio.
    """

    def __init__(self, inputs: ProjectionInputs, arm: Arm, fit: Fit, ratio: float) -> None:
        self._fit = fit
        self._treatment_ratio = ratio
        super().__init__(inputs, arm)

    def endings(self, uniform: NDArray[np.float32], people: People, scenario: str, ratio: float) -> Endings:
        """As `Lives.endings`, but `scenario` and `ratio` are ignored, since the hazards already include them."""
        return super().endings(uniform, people, scenario="A", ratio=1)

    def _fill_cumulative_hazards(self, out: NDArray[np.float32]) -> None:
        arm = self.arm
        cycles = out.shape[1]
        cycle_boundaries = np.arange(cycles + 1) / CYCLES_A_YEAR[self._inputs.cycle]
        table = background.table_cycles(self._inputs, arm, cycles)
        floors_from = np.lib.stride_tricks.sliding_window_view(table.hazards.astype(np.float32), cycles)
        ratios = np.ones(len(arm), np.float32) if self._inputs.scenario == "A" else event_ratios(self._inputs, arm)

        survivors = np.flatnonzero(~arm.died)
        block_count = len(survivors) * cycles // _CELLS_A_BLOCK + 1
        for block in np.array_split(survivors, block_count):
            # People who were followed for equally long share a stretch of the curve, so it is worked out once.
            follow_up_years, follow_up_index = np.unique(arm.years[block], return_inverse=True)
            cumulative = self._cumulative_with_treatment(follow_up_years[:, None], cycle_boundaries)
            hazards = np.minimum(np.diff(cumulative), _LARGEST_HAZARD).astype(np.float32)[follow_up_index]
            hazards *= ratios[block, None]
            np.maximum(hazards, floors_from[table.first_cycles[block]], out=hazards)
            out[block] = hazards.cumsum(axis=1)
        out[arm.died] = 0

    def _cumulative_with_treatment(self, follow_up_years: Floats, projected_years: Floats) -> Floats:
        """Return H + (r − 1) min(H, H at the effect's end), for the treatment's ratio r, so long after follow-up.

        This rises r times as fast as H while the effect lasts, and as fast as H afterwards.
        """
        effect_years = self._inputs.treatment_years
        cumulative = self._fit.cumulative_hazard(follow_up_years + projected_years)
        if effect_years is None:
            cumulative *= self._treatment_ratio
        else:
            at_effect_end = self._fit.cumulative_hazard(follow_up_years + effect_years)
            cumulative += (self._treatment_ratio - 1) * np.minimum(cumulative, at_effect_end)
        return cumulative


class SeparateLives(FittedLives):
    """Simulates the treated arm under its own fitted curve, and under the control arm's once treatment has ended."""

    def __init__(self, inputs: ProjectionInputs, arm: Arm, treated_fit: Fit, control_fit: Fit) -> None:
        self._treated_fit = treated_fit
        super().__init__(inputs, arm, control_fit, ratio=1)

    def _cumulative_with_treatment(self, follow_up_years: Floats, projected_years: Floats) -> Floats:
        curve = SwitchedCurve(
            family=FAMILY_BY_NAME[self._fit.family],
            treated=(self._treated_fit.a, self._treated_fit.b),
            control=(self._fit.a, self._fit.b),
            follow_up_years=follow_up_years,
            effect_years=own_curve_years(self._inputs),
        )
        return curve.cumulative_hazard(projected_years)
