"""The analysis of variance, against R and scipy."""

import csv
import math

import numpy as np
import pytest
from scipy import stats

from core.models.projection import anova
from tests.conftest import ROOT, expected


@pytest.mark.parametrize("name", ["main_effects", "with_interactions"])
def test_the_anova_matches_r(name):
    rows = sorted(csv.reader((ROOT / "tests" / "expected" / "anova-input.csv").read_text().splitlines()[1:]))
    observed = np.array([float(row[3]) for row in rows]).reshape(2, 4, 2, -1)
    fit = anova.analyse(observed, ["background", "cycle", "correction"], interactions=name != "main_effects")
    case = expected("projection")["computed_anova"]
    assert list(fit.terms) == list(case[name])
    for term, values in case[name].items():
        from_r = [math.nan if value is None else value for value in values.values()]
        assert list(fit.terms[term]) == pytest.approx(from_r, rel=1e-8, nan_ok=True)
    if name == "main_effects":
        p_by_pair = {f"{contrast.second}-{contrast.first}": contrast.p for contrast in fit.tukey(1)}
        assert p_by_pair == pytest.approx(case["tukey_cycle_p"], rel=1e-6)


@pytest.mark.parametrize(("levels", "df"), [(2, 16), (4, 16), (4, 3194), (2, 80_000)])
def test_the_studentised_range_matches_scipy(levels, df):
    for q in (0.3, 3, 6):
        assert anova.range_tail(q, levels, df) == pytest.approx(
            stats.studentized_range.sf(q, levels, df), rel=1e-5, abs=1e-9
        )
