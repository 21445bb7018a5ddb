"""Restricted means of many simulations at once, against plain Kaplan-Meier curves."""

import math

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from core.models.projection.endings import TICKS_A_YEAR, _guided_search, restricted_means_days, summed_curves
from core.models.projection.lives import Lives
from core.models.projection.survival import kaplan_meier
from core.models.projection.trial.reading import trial_of
from tests.core.models.projection import naive
from tests.core.models.projection.cases import MADE_UP, any_setting


@settings(max_examples=300)
@given(st.lists(st.tuples(st.integers(0, 6), st.booleans()), min_size=1, max_size=12), st.integers(1, 16))
@example([(1, False), (2, True), (2, True), (2, False), (3, True)], 10)
@example([(1, True), (1, True)], 4)
def test_restricted_means_match_a_plain_kaplan_meier_with_ties_and_an_emptied_risk_set(people, halves):
    times = np.array([time for time, _ in people])
    died = np.array([is_death for _, is_death in people])
    horizon = halves / 2
    plain = naive.restricted_mean(times, died, horizon)
    curve = kaplan_meier(times.astype(float), died)
    mean, variance = curve.restricted_mean(horizon)
    assert (mean, math.isfinite(variance)) == (pytest.approx(plain), True)
    # In a second simulation, those who died in the first die at once.
    order = np.argsort(times, kind="stable")
    if_censored = (2 * times[order] * TICKS_A_YEAR + 1).astype(np.int32)
    endings = np.array([if_censored - died[order], if_censored * ~died[order]], np.int32)
    second = naive.restricted_mean(times * ~died, died, horizon)
    assert restricted_means_days(endings, if_censored, horizon) / 365.25 == pytest.approx([plain, second])
    grid = np.arange(0, 7, 0.5)
    assert summed_curves(endings[:1], grid)[0] == pytest.approx(curve.at(grid))


@settings(max_examples=15)
@given(any_setting())
def test_a_simulated_arms_restricted_means_are_those_of_its_own_curves(inputs):
    lives = Lives(inputs, trial_of(MADE_UP).arms[1])
    endings = lives.simulate(np.random.default_rng(3), 5, "B", 1)
    horizon = inputs.years + 3
    plain = [kaplan_meier(row // 2 / TICKS_A_YEAR, row % 2 == 0).restricted_mean(horizon)[0] for row in endings]
    assert restricted_means_days(endings, lives.if_censored, horizon) / 365.25 == pytest.approx(plain, rel=1e-9)


@given(st.lists(st.integers(1, 10**8), min_size=1), st.lists(st.integers(0, 10**8)), st.sampled_from([1, 10**6]))
def test_the_guided_search_is_numpys(ends, offsets, coarseness):
    ascending = np.sort(np.array(ends, np.int32) // coarseness)
    values = np.append(ascending, ascending[0] + np.array(offsets, np.int32) // coarseness)
    assert _guided_search(ascending)(values).tolist() == ascending.searchsorted(values).tolist()
