"""Whether a table's last row is an open group, and what becomes of it."""

import pytest

from tests.core.mortality.made_up import ex, lines, m, q
from tests.core.mortality.reading.helpers import read


@pytest.mark.parametrize(
    ("header", "last", "last_age", "is_open"),
    [
        ("mx", "85+,0.17", 85, True),
        ("mx", "85,0.17", 85, False),
        ("qx", "85+,1", 84, False),
        ("qx,ex", "85,1,6.1", 85, True),
    ],
)
def test_whether_the_last_row_is_an_open_group(tmp_path, header, last, last_age, is_open):
    rows = [f"{a},{q(a)},{ex(a)}" if "ex" in header else f"{a},{q(a)}" for a in range(85)]
    read_rows = read(tmp_path, lines(f"age,{header}", rows, last)).table.sexes["both"]
    assert (read_rows.last_age, read_rows.ends_open) == (last_age, is_open)


def test_a_low_rate_closes_the_table_if_the_life_expectancy_confirms_it(tmp_path):
    rows = [f"{age},{q(age)},{m(age)}," for age in range(50)]
    reading = read(tmp_path, lines("age,qx,mx,ex", rows, f"50+,1,0.015,{1 / 0.015}"))
    assert reading.table.sexes["both"].risks_at(50) == pytest.approx(0.014888, rel=1e-4)
