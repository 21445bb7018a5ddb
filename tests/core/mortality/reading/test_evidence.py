"""A file's other columns say what a doubtful one holds, and check how it was read. The numbers are invented."""

import pytest

from core.base.errors import UserError
from tests.core.mortality.made_up import AGES, ex, lines, lx, m, q
from tests.core.mortality.reading.helpers import FEMALE, at_72, read, said


@pytest.mark.parametrize("risk", [q, m])
@pytest.mark.parametrize(("header", "other"), [("lx", lx), ("ex", lambda age: round(ex(age), 2))])
def test_the_files_own_evidence_says_what_per_100000_is(tmp_path, risk, header, other):
    rows = [f"{a},{risk(a) * 1e5:.1f},{other(a)}" for a in AGES]
    reading = read(tmp_path, lines(f"age,Mortality per 100000,{header}", rows))
    assert at_72(reading) == pytest.approx({"both": q(72)}, rel=1e-4)
    assert "agrees with" in said(reading)


def test_plain_rates_say_what_the_same_risks_per_100000_are(tmp_path):
    content = lines("age,mx,Mortality per 100000", [f"{a},{m(a)},{q(a) * 1e5}" for a in AGES])
    assert at_72(read(tmp_path, content, value_column=2)) == pytest.approx({"both": q(72)})


def test_a_unit_alone_does_not_make_a_rate(tmp_path):
    with pytest.raises(UserError, match=r"--values probability.*--values rate"):
        read(tmp_path, lines("age,Mortality per 100000", [f"{a},{q(a) * 1e5}" for a in AGES]))


def test_a_life_expectancy_that_disagrees_gets_a_warning(tmp_path):
    reading = read(tmp_path, lines("age,qx,ex", [f"{a},{q(a)},{ex(a, FEMALE)}" for a in AGES]))
    (warning,) = reading.caveats.warnings
    assert f"the file has {ex(0, FEMALE):.1f}" in warning
