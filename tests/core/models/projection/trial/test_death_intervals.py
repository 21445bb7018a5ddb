"""The interval in which each rebuilt death lies."""

import numpy as np

from core.models.projection.trial.rebuilding import rebuilt
from core.models.projection.trial.tracing import Tracing


def test_a_death_lies_after_the_point_before_unless_its_step_is_traced_upright():
    sloping = ((0, 1), (1, 0.9), (3, 0.7), (4, 0.7))
    upright = ((0, 1), (1, 1), (1, 0.9), (3, 0.9), (3, 0.7), (4, 0.7))
    tracing = Tracing(treated=sloping, control=upright, at_risk=((0, 10, 10),), time_unit="years")
    treated, control = rebuilt(tracing).arms
    assert treated.years.tolist() == control.years.tolist() == [1, 3, 3] + [4] * 7
    assert treated.last_alive_years.tolist() == [0, 1, 1] + [4] * 7
    assert control.last_alive_years.tolist() == control.years.tolist()
    assert treated.among(np.array([5, 1])).last_alive_years.tolist() == [1, 4]
