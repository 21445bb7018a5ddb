"""No silent choice, the file's own evidence, and questions that can be answered. The numbers are invented."""

import csv
import re
import shlex

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.base.errors import UserError
from core.mortality import plausibility
from core.mortality.reading.options import ReadOptions
from core.mortality.reading.reader import TableFile
from core.mortality.table import Mortality, MortalityTable, hazard
from core.storage.csv_export import csv_blocks
from tests.conftest import ROOT
from tests.core.mortality.made_up import AGES, FIVES, band, ex, lines, lx, m, nm, nq, q
from tests.core.mortality.reading.test_layouts import F, at_72, read

FILES = ROOT / "tests" / "fixtures" / "tables"
CASES = list(csv.DictReader((FILES / "expected.csv").read_text(encoding="utf-8").splitlines()))
NAMES = [
    "Central African Republic",
    "Isle of Man",
    "Upper Austria",
    "Lower Saxony",
    "High income",
    "Death Valley",
    "Rate Hill",
    "Hazard County",
    "Heart of England",
    "Malé",
    "Total",
    "North",
    "North East",
    'Korea, "South"',
]


def said(reading):
    return " ".join([*reading.caveats.notes, *reading.caveats.warnings])


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['options']}")
def test_a_file_that_was_misread(command, case):
    status, output, errors = command("table", FILES / case["file"], *shlex.split(case["options"]))
    if case["all_causes"] == "asks":
        assert (status, output, "(--" in errors) == (2, "", True)
        return
    assert status == 0, errors
    (row,) = (r for r in csv.DictReader(output.splitlines()) if (r["sex"], r["age"]) == (case["sex"], case["age"]))
    assert float(row["all_causes"]) == pytest.approx(float(case["all_causes"]), rel=1e-3)


@pytest.mark.parametrize("name", NAMES)
def test_a_places_name_says_nothing_of_its_numbers(tmp_path, name):
    rows = [f"{place};{sex};{a};{q(a, sex)}" for place in (name, "Elsewhere") for sex in ("male", F) for a in AGES]
    content = lines("country;sex;age;value", rows)
    with pytest.raises(UserError, match="2 tables"):
        read(tmp_path, content)
    for reading in (read(tmp_path, content, select=(name,)), read(tmp_path, content.partition("Elsewhere")[0])):
        assert at_72(reading) == pytest.approx({"male": q(72), F: q(72, F)})
        assert f'Place or group: "{name}"' in said(reading)


@pytest.mark.parametrize("name", [*NAMES[:6], "Hispanic population"])
def test_places_side_by_side_bring_a_question(tmp_path, name):
    with pytest.raises(UserError, match=f'"{name}", "Elsewhere"'):
        read(tmp_path, lines(f"age,{name},Elsewhere", [f"{a},{q(a)},{q(a, F)}" for a in AGES]))


@pytest.mark.parametrize("name", ["Rate Hill", "Hazard County", "Mortality"])
def test_a_column_that_looks_like_the_one_read_is_named_and_can_be_chosen(tmp_path, name):
    content = lines(f"age,{name},Elsewhere,Weight", [f"{a},{q(a)},{q(a, F)},0.5" for a in AGES])
    (warning,) = read(tmp_path, content).caveats.warnings
    assert ("Elsewhere" in warning, "Weight" in warning) == (True, False)
    chosen = read(tmp_path, content, select=("Elsewhere",), values="probability")
    assert at_72(chosen) == pytest.approx({"both": q(72, F)})
    assert not chosen.caveats.warnings


def test_cardiovascular_deaths_come_before_a_part_of_them(tmp_path):
    rows = [f"{a},{q(a)},{q(a) / 10},{q(a) / 3}" for a in AGES]
    reading = read(tmp_path, lines("age,all causes,stroke,cardiovascular", rows))
    rows = reading.table.sexes["both"]
    assert rows.risks("cardiovascular")[72 - rows.first_age] == pytest.approx(q(72) / 3)
    assert not reading.caveats.warnings


@pytest.mark.parametrize(
    ("header", "words"),
    [("age,all causes,stroke", '"stroke" is only a part'), ("age,other", "all the deaths of a group")],
)
def test_no_cause_stands_for_a_wider_one_in_silence(tmp_path, header, words):
    rows = [",".join(map(str, [a, q(a), q(a) / 10][: header.count(",") + 1])) for a in AGES]
    assert [words in warning for warning in read(tmp_path, lines(header, rows)).caveats.warnings] == [True]


def test_populations_bring_a_question(tmp_path):
    rows = [f"{group},{a},{q(a)}" for group in ("Total population", "Hispanic population", "White") for a in AGES]
    with pytest.raises(UserError, match="3 tables"):
        read(tmp_path, lines("group,age,value", rows))


@pytest.mark.parametrize("first", ["", "#N/A"])
def test_a_first_row_without_a_value_is_not_a_header(tmp_path, first):
    rows = [f"{a},{sex},{first if (a, sex) == (0, 'male') else q(a, sex)}" for sex in ("male", F) for a in AGES]
    reading = read(tmp_path, lines("age,sex,qx", rows))
    assert at_72(reading) == pytest.approx({"male": q(72), F: q(72, F)})
    assert ["no values before age 1" in warning for warning in reading.caveats.warnings] == [True]


def test_codes_of_places_are_not_years(tmp_path):
    with pytest.raises(UserError, match="2 tables"):
        read(tmp_path, lines("region,age,qx", [f"{code},{a},{q(a)}" for code in (1901, 2011) for a in AGES]))


def test_the_notes_say_what_was_read():
    notes = said(TableFile.open(FILES / "offered_label.csv").read(ReadOptions(select=("Northland",))))
    assert all(words in notes for words in ('"Northland"', "Period: 2019", "no sex", "as probabilities of death"))


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (lines("age,Men,Women", [f"{a},{q(a)}," for a in AGES]), {}),
        (lines("age,M,F", [f"{a},{q(a)},.." for a in AGES]), {}),
        (lines("sex,age,qx", [f"male,{a},{q(a)}" for a in AGES], [f"female,{a}," for a in AGES]), {}),
        (lines("age,Men,Women", [f"{a},{q(a)},{q(a, F)}" for a in AGES]), {"select": ("men",)}),
    ],
    ids=["empty column", "withheld column", "empty rows", "not selected"],
)
def test_no_sex_is_dropped_in_silence(tmp_path, content, options):
    reading = read(tmp_path, content, **options)
    assert list(reading.table.sexes) == ["male"]
    assert ["women" in warning for warning in reading.caveats.warnings] == [True]


@pytest.mark.parametrize("key", ["Sex: 1 = men; 2 = women", "Males (1) and females (2)"])
def test_a_key_to_the_sexes_may_be_in_a_title_or_a_footnote(tmp_path, key):
    body = ["sex,age,qx", *(f"{code},{a},{q(a, sex)}" for code, sex in ((1, "male"), (2, F)) for a in AGES)]
    for content in (lines(key, "", body), lines(body, "", key)):
        assert at_72(read(tmp_path, content)) == pytest.approx({"male": q(72), F: q(72, F)})


@pytest.mark.parametrize("total", ["6", "2010", "..", ""])
def test_a_total_row_is_never_a_header(tmp_path, total):
    rows = [f"2020,{sex},{a},{total if a == 'total' else m(a, sex)}" for sex in ("male", F) for a in ("total", *AGES)]
    assert at_72(read(tmp_path, lines("year,sex,age,mx", rows))) == pytest.approx({"male": q(72), F: q(72, F)})


def test_a_later_period_under_other_labels_is_mentioned(tmp_path):
    rows = [f"{place},{year},{a},{q(a)}" for place, year in (("Old town", 2005), ("New town", 2022)) for a in AGES]
    assert "goes up to 2022" in said(read(tmp_path, lines("place,year,age,qx", rows), select=("old",)))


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
    reading = read(tmp_path, lines("age,qx,ex", [f"{a},{q(a)},{ex(a, F)}" for a in AGES]))
    assert [f"the file has {ex(0, F):.1f}" in warning for warning in reading.caveats.warnings] == [True]


@st.composite
def doubtful_files(draw):
    """Some places, years and sexes, in a measure and unit that the header may not give."""
    places = draw(st.lists(st.sampled_from([*NAMES, "A very long name " * 9]), min_size=1, max_size=3, unique=True))
    years = draw(st.sampled_from([[2019], [2015, 2019]]))
    sexes = draw(st.sampled_from([{"male": "male"}, {"M": "male", "F": F}, {"1": "male", "2": F}]))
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
def test_the_offers_for_files_that_were_misread(name):
    assert follow_every_offer(TableFile.open(FILES / name)) > 1


def test_a_question_about_the_cardiovascular_file_names_that_files_flags(command, tmp_path):
    (tmp_path / "part.csv").write_text(lines("age,value", [f"{band(a)},{nm(a) / 4}" for a in FIVES]))
    status, _, errors = command("table", "us-2013", "--cardiovascular", "part.csv")
    offers = re.findall(r"\((--cardiovascular-values [^)]*)\)", errors)
    assert (status, len(offers) > 1) == (2, True), errors
    assert {command("table", "us-2013", "--cardiovascular", "part.csv", *offer.split())[0] for offer in offers} == {0}


def test_a_label_for_both_sexes_names_neither():
    assert [c.label for c in TableFile.open(FILES / "label_names_one_sex.csv").candidates(ReadOptions())] == [
        "AA_49",
        "AA_83",
    ]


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
    rows = [f"{a},{q(a)}" + f",{ex(a)}" * ("ex" in header) for a in range(85)]
    read_rows = read(tmp_path, lines(f"age,{header}", rows, last)).table.sexes["both"]
    assert (read_rows.last_age, read_rows.ends_open) == (last_age, is_open)


@pytest.mark.parametrize("blank", [0, 2, 4])
def test_an_unfinished_table_is_refused(blank):
    risks = [float("nan") if n == blank else q(60 + n) for n in range(5)]
    table = MortalityTable(name="draft", sexes={"male": Mortality.of(60, {"all_causes": risks})})
    with pytest.raises(UserError, match=rf"age {60 + blank}\) is blank.*unfinished"):
        TableFile.of_text("draft", "".join(csv_blocks(table.as_columns()))).read(ReadOptions())


def test_a_sex_given_by_its_letter_is_read_beside_one_given_in_words(tmp_path):
    rows = [f"{name},{age},{q(age, sex)}" for name, sex in (("M", "male"), ("Women", "female")) for age in AGES]
    assert at_72(read(tmp_path, lines("sex,age,qx", rows))) == pytest.approx({"male": q(72), "female": q(72, "female")})


def test_choosing_all_causes_over_single_ones_is_said(tmp_path):
    rows = [f"{name},{age},{q(age) * part}" for name, part in (("All causes", 1), ("Cancer", 0.3)) for age in AGES]
    reading = read(tmp_path, lines("cause,age,qx", rows))
    assert at_72(reading) == pytest.approx({"both": q(72)})
    assert any("Cancer" in note for note in reading.caveats.notes)
