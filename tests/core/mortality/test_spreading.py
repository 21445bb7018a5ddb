import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from core.mortality.spreading import smoothed


def test_a_gompertz_line_comes_back_exactly():
    line = 1e-3 * 1.1 ** np.arange(40)
    np.testing.assert_allclose(smoothed(40, np.full(8, 5), line.reshape(8, 5).mean(axis=1)), line, rtol=1e-8)


@given(st.lists(st.tuples(st.integers(1, 10), st.just(0) | st.floats(1e-6, 2)), min_size=1, max_size=15))
def test_a_smooth_curve_keeps_each_bands_total(bands):
    widths, hazards = np.array([width for width, _ in bands]), np.array([value for _, value in bands], dtype=float)
    yearly = smoothed(0, widths, hazards)
    np.testing.assert_allclose(np.add.reduceat(yearly, np.cumsum(widths) - widths), hazards * widths, rtol=1e-9)
    assert (yearly >= 0).all()
