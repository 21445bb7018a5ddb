"""Simulated lives, against a plain simulation that draws afresh in every cycle."""

import numpy as np
from hypothesis import given, settings
from scipy import stats

from core.models.projection.endings import TICKS_A_YEAR
from core.models.projection.inputs import ProjectionInputs
from core.models.projection.lives import Lives
from core.models.projection.model import run
from core.models.projection.survival import kaplan_meier
from core.models.projection.trial.reading import trial_of
from tests.core.models.projection import naive
from tests.core.models.projection.cases import MADE_UP, any_setting


@settings(max_examples=40)
@given(any_setting())
def test_one_number_ends_a_life_where_the_chances_of_each_cycle_add_up_to_it(inputs):
    arm = trial_of(MADE_UP).arms[0]
    dead_by = 1 - np.cumprod(1 - naive.chances(inputs, arm, 0.7), axis=1)
    uniform = np.random.default_rng(1).random((40, len(arm)), np.float32)
    survived = (uniform[..., None] >= dead_by).sum(axis=-1)
    died = (survived < dead_by.shape[1]) | arm.died
    part_of_last_cycle = 0.5 if inputs.age_correction == "on" else 1
    added = np.minimum((survived + part_of_last_cycle) * naive.LENGTHS[inputs.cycle], inputs.years)
    ratio = 1 - inputs.compliance * 0.3 if inputs.scenario == "C" else 1
    endings = Lives(inputs, arm).endings(uniform.copy(), np.s_[:], inputs.scenario, ratio)
    end_years = arm.years + np.where(arm.died, 0, added)
    has_same_time = abs(endings // 2 / TICKS_A_YEAR - end_years) < 1e-5
    has_same_fate = (endings % 2 == 0) == died
    # Single precision may put a number that is within a millionth of a boundary on its other side.
    is_near_boundary = abs(uniform[..., None] - dead_by).min(axis=-1) < 2e-6
    assert ((has_same_time & has_same_fate) | is_near_boundary).all()


def test_inversion_has_the_distribution_of_a_cycle_by_cycle_simulation():
    inputs = ProjectionInputs(
        trial=MADE_UP, hazard_ratio=0.6, treatment_years=4, cycle="quarterly", background="reach", simulations=1500
    )
    result = run(inputs)
    arm = trial_of(MADE_UP).arms[0]
    random = np.random.default_rng(2)
    each_cycle = naive.chances(inputs, arm, 0.6)
    horizon = result.summary["horizon_years"]
    plain = [
        kaplan_meier(*naive.simulate(inputs, arm, each_cycle, random)).restricted_mean(horizon)[0] * 365.25
        for _ in range(1500)
    ]
    assert stats.ks_2samp(result.numbers["simulations"]["rmst_treated_days"], plain).pvalue > 0.01
