import csv
import json

import pytest

from core.models.gain.inputs import GainInputs
from core.models.gain.model import run
from core.mortality.bundled import bundled_tables, country_table
from core.mortality.countries import countries, country_called, matching
from core.mortality.library import Entry, Library
from core.mortality.plausibility import implausibilities
from core.mortality.table import hazard
from tests.conftest import ROOT

WORLD = list(csv.DictReader((ROOT / "tests" / "expected" / "world.csv").read_text().splitlines()))


def test_every_life_expectancy_matches_the_computed_one():
    assert len(WORLD) == 2 * len(countries()) == 374
    for row in WORLD:
        rows = country_table(country_called(row["iso3"]).key).sexes[row["sex"]]
        assert rows.life_expectancy(0) == pytest.approx(float(row["computed_life_expectancy"]), abs=0.01), row


@pytest.mark.parametrize(("age", "share"), [(0, 0.04), (29, 0.04), (30, 0.12), (79, 0.23), (80, 0.28), (100, 0.28)])
def test_the_share_of_the_hazard_is_the_bands(age, share):
    rows = country_table("gbr-2030").sexes["male"]
    assert hazard(rows.risks("cardiovascular")[age]) / hazard(rows.risks()[age]) == pytest.approx(share)


def test_nothing_in_a_bundled_table_is_doubted():
    tables = [*bundled_tables().values(), *map(country_table, countries())]
    assert {table.name: found for table in tables if (found := implausibilities(table))} == {}


@pytest.mark.parametrize(
    ("text", "code"),
    [("uk", "GBR"), ("USA", "USA"), ("us", "USA"), ("NA", "NAM"), ("cote d", "CIV"), ("engl", "GBR"), ("niger", "NER")],
)
def test_the_likeliest_match_comes_first(text, code):
    assert matching(text)[0].iso3 == code


def test_every_name_and_code_leads_to_its_own_country():
    for country in countries().values():
        assert {country_called(name) for name in (country.iso2, country.name.upper(), country.title)} == {country}


def test_the_flag_takes_a_country_but_the_users_own_come_first(command, tmp_path):
    def name_used(text):
        return json.loads(command("run", "expectancy", "--table", text)[1])["inputs"]["table"]

    assert [name_used(text) for text in ("united kingdom", "UK", "gbr-2030")] == ["gbr-2030"] * 3
    own = bundled_tables()["us-2013"].model_copy(update={"name": "Japan"})
    Library().add(Entry(table=own, original=own))
    (tmp_path / "Chad").write_text(command("table", "us-2013")[1])
    assert [name_used(text) for text in ("japan", "Chad")] == ["Japan", "Chad"]
    assert "Guinea-Bissau (GNB)" in command("table", "guin")[2]


def test_a_result_says_what_the_table_is_and_lets_its_open_group_carry_on():
    caveats = run(GainInputs(table=country_table("jpn-2030"), sex="female", start_age=90)).caveats
    assert [(caveat.remedy, "UN's projection" in caveat.text) for caveat in caveats] == [
        ("cardiovascular", False),
        (None, True),
    ]


def test_a_study_keeps_a_copy_and_opening_it_adds_no_second_table(command, tmp_path):
    command("run", "gain", "--table", "France", "--save", "s.lifegain")
    stored = json.loads((tmp_path / "s.lifegain").read_text(encoding="utf-8"))["tables"]["fra-2030"]
    assert len(stored["sexes"]["female"]["columns"]["other"]) == 101
    library = Library()
    assert len(library.entries) == 2
    assert library.adopt(country_table("fra-2030").model_validate(stored), "s") == "fra-2030"
