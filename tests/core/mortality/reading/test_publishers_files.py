"""Publishers' own files. They cannot be shipped, so these tests run only where LIFEGAIN_SAMPLES, or a
folder named samples in a folder beside the checkout, has them."""

import csv

import pytest

from tests.conftest import ROOT, SAMPLES

CASES = list(csv.DictReader((ROOT / "tests" / "expected" / "tables.csv").read_text(encoding="utf-8").splitlines()))


@pytest.mark.skipif(SAMPLES is None, reason="the publishers' files are not here")
@pytest.mark.parametrize(
    "case", CASES, ids=lambda case: " ".join([case["file"], case["options"], case["sex"], case["age"]])
)
def test_a_file_gives_its_listed_risks_or_is_refused(command, case):
    options = [SAMPLES / word if (SAMPLES / word).exists() else word for word in case["options"].split()]
    status, output, errors = command("table", SAMPLES / case["file"], *options)
    if case["all_causes"] == "refused":
        assert (status, output) == (2, "")
        assert case["file"] in errors
        return
    assert status == 0, errors
    (row,) = (r for r in csv.DictReader(output.splitlines()) if (r["sex"], r["age"]) == (case["sex"], case["age"]))
    for column in ("all_causes", "cardiovascular"):
        if case[column]:
            assert float(row[column]) == pytest.approx(float(case[column]), rel=1e-3)
        else:
            assert row[column] == ""
