"""Scaling, improving and smoothing a table, and the note of what was done."""

import math

import numpy as np
import pytest

from core.base.errors import UserError
from core.mortality import edits
from core.mortality.bundled import bundled_tables
from core.mortality.graduation import graduated, penalty_for, whittaker_henderson
from core.mortality.scaling import improved, with_scaled_hazards
from core.mortality.table import Mortality, hazard, probability

ALL = "all_causes"
UK = bundled_tables()["uk-2012"]
MEN = UK.sexes["male"]


def everywhere(rows, ages=None):
    return edits.stored_places(rows, [(age, ALL) for age in ages or rows.ages.tolist()])


def test_a_scaled_hazard_never_passes_one_and_scales_the_total_alike():
    scaled = with_scaled_hazards(MEN, everywhere(MEN), 1.05)
    np.testing.assert_allclose(scaled.risks(), [1 - (1 - risk) ** 1.05 for risk in MEN.risks()], rtol=1e-9)
    assert scaled.risks("cardiovascular").max() < 1
    assert with_scaled_hazards(MEN, everywhere(MEN), 1) == MEN


@pytest.mark.parametrize(("factor", "wanted"), [(0, (0, None, 0, 0)), (2, (0, None, 0.75, 1)), (1e6, (0, None, 1, 1))])
def test_scaling_copes_with_zeros_blanks_and_certain_death(factor, wanted):
    rows = Mortality.of(0, {ALL: [0, math.nan, 0.5, 1]})
    assert with_scaled_hazards(rows, everywhere(rows), factor).columns[ALL] == pytest.approx(wanted)


def test_a_cohort_meets_each_age_in_that_years_period_table():
    cohort = improved(MEN, everywhere(MEN), 0.015, 13, cohort_age=65)
    period = MEN.risks()
    for _ in range(13):
        period = 1 - (1 - period) ** 0.985
    np.testing.assert_allclose(improved(MEN, everywhere(MEN), 0.015, 13).risks(), period, rtol=1e-9)
    np.testing.assert_allclose(cohort.risks()[:65], period[:65], rtol=1e-9)
    for age in range(65, 140):
        assert cohort.risks()[age] == pytest.approx(period[age], rel=1e-9)
        period = 1 - (1 - period) ** 0.985


@pytest.mark.parametrize("seed", range(5))
def test_graduation_is_the_least_squares_fit_of_its_definition(seed):
    random = np.random.default_rng(seed)
    size = random.integers(5, 60)
    values = random.normal(size=size)
    weights = np.append([1, 1, 1], random.integers(0, 2, size - 3)).astype(float)
    penalty = 10 ** random.uniform(-1, 4)
    equations = list(np.diag(weights))
    for index in range(size - 2):
        equation = np.zeros(size)
        equation[index : index + 3] = math.sqrt(penalty) * np.array([1, -2, 1])
        equations.append(equation)
    wanted = np.linalg.lstsq(equations, np.append(weights * values, np.zeros(size - 2)))[0]
    np.testing.assert_allclose(whittaker_henderson(values, weights, penalty), wanted, atol=1e-7)


@pytest.mark.parametrize("span", [4, 10, 20])
def test_a_wave_as_long_as_the_span_is_halved(span):
    wave = np.cos(2 * np.pi * np.arange(201) / span)
    assert whittaker_henderson(wave, np.ones(201), penalty_for(span))[100] == pytest.approx(0.5, abs=1e-6)


@pytest.mark.parametrize("span", [2, 15, 200])
def test_smoothing_keeps_a_gompertz_line_and_whatever_lies_on_no_curve(span):
    risks = probability(1e-4 * 1.09 ** np.arange(86))
    risks[[0, 20, 30, 40, 85]] = [0.005, 0, math.nan, 1, 0.3]
    rows = Mortality.of(0, {ALL: risks}, ends_open=True)
    smooth = graduated(rows, everywhere(rows), penalty_for(span))
    np.testing.assert_allclose(smooth.risks(), risks, rtol=1e-6)
    assert smooth.ends_open


def test_smoothing_takes_the_steps_out_of_the_selected_ages_only():
    places = {(age, "cardiovascular") for age in range(40, 90)}
    smooth = graduated(MEN, places, penalty_for(15))
    assert edits.changed_places(smooth, MEN) == places
    growth = np.diff(np.log(hazard(smooth.risks("cardiovascular")[40:90])))
    assert 0.05 < growth.min() < growth.max() < 0.2
    with pytest.raises(UserError, match="at least 3 ages"):
        graduated(MEN, {(40, "other"), (41, "other")}, 1)


def test_a_table_says_what_was_done_to_it_apart_from_the_users_own_words():
    table = UK.model_copy(update={"note": "Adjusted: by me (in May). Keep this."})
    changed = table.with_adjustment("hazard multiplied by 1.05 (age 50)").with_adjustment("smoothed (ages 1 to 9)")
    said = ["Adjusted: hazard multiplied by 1.05 (age 50).", "Adjusted: smoothed (ages 1 to 9)."]
    assert changed.adjustments == said
    assert changed.credit == " ".join([UK.credit, *said])
    assert changed.with_adjustments_of(table) == table
