"""The treated arm's hazard when each arm has a curve of its own."""

from dataclasses import dataclass

import numpy as np

from core.base.arrays import Floats
from core.models.projection.fitted.families import Family, Parameter
from core.models.projection.inputs import ProjectionInputs

# Beyond this cumulative hazard a curve's further rise is lost to rounding. It means death at once.
_LARGEST_CUMULATIVE = 1e9


def own_curve_years(inputs: ProjectionInputs) -> float:
    """Return the projected years for which the treated keep their own curve. Treatment continues only in scenario C."""
    if inputs.scenario != "C":
        return 0
    return inputs.years if inputs.treatment_years is None else min(inputs.treatment_years, inputs.years)


@dataclass(frozen=True)
class SwitchedCurve:
    """The treated arm's own hazard for `effect_years` after follow-up, and the control arm's from then on.

    With T and C the arms' cumulative hazards, and e the time since entry at which the effect ends, that is

        T(min(t, e)) + C(max(t, e)) − C(e)

    Each arm's curve is its (a, b) in the one family. The methods count years from the end of follow-up.
    """

    family: Family
    treated: tuple[Parameter, Parameter]
    control: tuple[Parameter, Parameter]
    follow_up_years: Floats
    effect_years: float

    def cumulative_hazard(self, years: Floats) -> Floats:
        """Return the cumulative hazard so long after follow-up."""
        while_treated = self._cumulative(self.treated, np.minimum(years, self.effect_years))
        if np.all(years <= self.effect_years):
            return while_treated
        years_after = np.maximum(years - self.effect_years, 0)
        control_at_end = self._cumulative(self.control, self.effect_years)
        afterwards = self._cumulative(self.control, self.effect_years + years_after) - control_at_end
        is_certain_death = control_at_end > _LARGEST_CUMULATIVE
        return while_treated + np.where(is_certain_death, _LARGEST_CUMULATIVE * years_after, afterwards)

    def years_at(self, cumulative: Floats) -> Floats:
        """Invert `cumulative_hazard`."""
        beyond_end = cumulative - self._cumulative(self.treated, self.effect_years)
        on_control_curve = self._cumulative(self.control, self.effect_years) + np.maximum(beyond_end, 0)
        while_treated = self.family.years_at(*self.treated, cumulative) - self.follow_up_years
        afterwards = self.family.years_at(*self.control, on_control_curve) - self.follow_up_years
        return np.where(beyond_end <= 0, while_treated, np.maximum(afterwards, self.effect_years))

    def _cumulative(self, curve: tuple[Parameter, Parameter], years: Floats | float) -> Floats:
        return self.family.cumulative_hazard(*curve, self.follow_up_years + years)
