import pytest

from core.base.words import duration, duration_range, precise_duration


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
