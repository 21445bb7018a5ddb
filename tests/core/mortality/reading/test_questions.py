"""Every answer that the reader offers is accepted as printed, and leads to human mortality."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.base.errors import UserError
from core.mortality import plausibility
from core.mortality.reading.options import ReadOptions
from core.mortality.reading.reader import TableFile
from core.mortality.table import hazard
from tests.core.mortality.made_up import AGES, FIVES, band, lines, lx, m, nm, nq, q
from tests.core.mortality.reading.helpers import FEMALE, FILES, MISLEADING_NAMES


@st.composite
def doubtful_files(draw):
    """Some places, years and sexes, in a measure and unit that the header may not give."""
    places = draw(
        st.lists(st.sampled_from([*MISLEADING_NAMES, "A very long name " * 9]), min_size=1, max_size=3, unique=True)
    )
    years = draw(st.sampled_from([[2019], [2015, 2019]]))
    sexes = draw(st.sampled_from([{"male": "male"}, {"M": "male", "F": FEMALE}, {"1": "male", "2": FEMALE}]))
    ages, value = draw(
        st.sampled_from([(AGES, q), (AGES, m), (AGES[40:], lx), (FIVES, nm), (FIVES, nq), (AGES[20:31], q)])
    )
    age_text = draw(st.sampled_from([str, band])) if ages is FIVES else str
    per = draw(st.sampled_from([1, 1000, 100_000]))
    header = draw(st.sampled_from(["value", "mortality"]))
    groups = [(place, year, code) for place in places for year in years for code in sexes]
    if draw(st.booleans()):
        rows = [f"{p}\t{y}\t{s}\t{age_text(a)}\t{value(a, sexes[s]) * per:.8f}" for p, y, s in groups for a in ages]
        return lines(f"name\tyear\tsex\tage\t{header}", rows)
    groups = [(f"T{places.index(place)}_{year % 100}_{code}", code) for place, year, code in groups]
    rows = ["\t".join([age_text(a), *(f"{value(a, sexes[s]) * per:.8f}" for _, s in groups)]) for a in ages]
    return lines("\t".join(["age", *(name for name, _ in groups)]), rows)


def follow_every_offer(file, depth=0, **options):
    """How many tables the offers lead to. Each must be accepted, and end in human mortality."""
    try:
        table = file.read(ReadOptions(**options)).table
    except UserError as error:
        message = str(error)
    else:
        assert all(plausibility.is_human(rows.ages * 1.0, hazard(rows.risks())) for rows in table.sexes.values())
        return 1
    assert depth < 3, message
    if "(--select)" in message:
        assert "select" not in options, message
        offers = [{"select": (label,)} for label in re.findall('"([^"]+)"', message)]
    else:
        assert "values" not in options, message
        found = re.findall(r"\(--values ([\w-]+)(?: --per (\d+))?\)", message)
        offers = [{"values": kind, "per": float(per) if per else None} for kind, per in found]
    assert offers, message
    return sum(follow_every_offer(file, depth + 1, **options, **offer) for offer in offers)


@settings(max_examples=120)
@given(doubtful_files())
def test_every_offer_is_accepted_as_printed_and_gives_a_plausible_table(content):
    assert follow_every_offer(TableFile.of_text("table", content)) >= 1


@pytest.mark.parametrize("name", ["banded_mort_rate.csv", "central_place_mort_rate.csv", "label_names_one_sex.csv"])
def test_a_doubtful_file_offers_more_than_one_table(name):
    assert follow_every_offer(TableFile.open(FILES / name)) > 1


def test_a_question_about_the_cardiovascular_file_names_that_files_flags(command, tmp_path):
    (tmp_path / "part.csv").write_text(lines("age,value", [f"{band(a)},{nm(a) / 4}" for a in FIVES]))
    status, _, errors = command("table", "us-2013", "--cardiovascular", "part.csv")
    offers = re.findall(r"\((--cardiovascular-values [^)]*)\)", errors)
    assert status == 2, errors
    assert len(offers) > 1, errors
    assert {command("table", "us-2013", "--cardiovascular", "part.csv", *offer.split())[0] for offer in offers} == {0}
