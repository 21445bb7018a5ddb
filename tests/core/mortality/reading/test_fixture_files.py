"""Invented files that are easy to misread give the risk listed in expected.csv, or bring a question."""

import csv
import shlex

import pytest

from tests.core.mortality.reading.helpers import FILES

CASES = list(csv.DictReader((FILES / "expected.csv").read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['options']}")
def test_a_file_gives_its_listed_risk_or_asks(command, case):
    status, output, errors = command("table", FILES / case["file"], *shlex.split(case["options"]))
    if case["all_causes"] == "asks":
        assert (status, output) == (2, "")
        assert "(--" in errors
        return
    assert status == 0, errors
    (row,) = (r for r in csv.DictReader(output.splitlines()) if (r["sex"], r["age"]) == (case["sex"], case["age"]))
    assert float(row["all_causes"]) == pytest.approx(float(case["all_causes"]), rel=1e-3)
