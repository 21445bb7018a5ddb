import pytest

from core.base.words import duration, duration_range, precise_duration, rounded_range


@pytest.mark.parametrize(
    ("days", "words"),
    [(0.4, "less than a day"), (1, "1 day"), (20, "3 weeks"), (213, "7 months"), (876, "2.4 years"), (3168, "9 years")],
)
def test_durations(days, words):
    assert duration(days) == words


def test_ranges_and_errors():
    assert duration_range(150, 1460) == "5 months to 4 years"
    assert duration_range(210, 215) == "about 7 months"
    assert precise_duration(213, 0.3) == "7.00 ± 0.01 months"


@pytest.mark.parametrize(
    ("years", "shown"),
    [
        ((4.5, 5.6, 5.9), (4.5, 5.6, 5.9, "year")),
        ((4.2, 6.1, 8.4), (4, 6, 8, "year")),
        ((0.03, 0.17, 0.27), (0.4, 2, 3.2, "month")),
        ((5.58, 5.6, 5.64), None),
    ],
)
def test_a_mean_is_never_shown_as_one_of_its_own_limits(years, shown):
    assert rounded_range(*(365 * value for value in years)) == shown
