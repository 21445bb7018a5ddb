"""The reader never chooses a place, period, sex or cause in silence. The numbers are invented."""

import pytest

from core.base.errors import UserError
from core.mortality.reading.options import ReadOptions
from core.mortality.reading.reader import TableFile
from tests.core.mortality.made_up import AGES, lines, m, q
from tests.core.mortality.reading.helpers import FEMALE, FILES, MISLEADING_NAMES, at_72, read, said


@pytest.mark.parametrize("name", MISLEADING_NAMES)
def test_a_places_name_says_nothing_of_its_numbers(tmp_path, name):
    rows = [f"{place};{sex};{a};{q(a, sex)}" for place in (name, "Elsewhere") for sex in ("male", FEMALE) for a in AGES]
    content = lines("country;sex;age;value", rows)
    with pytest.raises(UserError, match="2 tables"):
        read(tmp_path, content)
    for reading in (read(tmp_path, content, select=(name,)), read(tmp_path, content.partition("Elsewhere")[0])):
        assert at_72(reading) == pytest.approx({"male": q(72), FEMALE: q(72, FEMALE)})
        assert f'Place or group: "{name}"' in said(reading)


@pytest.mark.parametrize("name", [*MISLEADING_NAMES[:6], "Hispanic population"])
def test_places_side_by_side_bring_a_question(tmp_path, name):
    with pytest.raises(UserError, match=f'"{name}", "Elsewhere"'):
        read(tmp_path, lines(f"age,{name},Elsewhere", [f"{a},{q(a)},{q(a, FEMALE)}" for a in AGES]))


@pytest.mark.parametrize("name", ["Rate Hill", "Hazard County", "Mortality"])
def test_a_column_that_looks_like_the_one_read_is_named_and_can_be_chosen(tmp_path, name):
    content = lines(f"age,{name},Elsewhere,Weight", [f"{a},{q(a)},{q(a, FEMALE)},0.5" for a in AGES])
    (warning,) = read(tmp_path, content).caveats.warnings
    assert "Elsewhere" in warning
    assert "Weight" not in warning
    chosen = read(tmp_path, content, select=("Elsewhere",), values="probability")
    assert at_72(chosen) == pytest.approx({"both": q(72, FEMALE)})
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
    (warning,) = read(tmp_path, lines(header, rows)).caveats.warnings
    assert words in warning


def test_populations_bring_a_question(tmp_path):
    rows = [f"{group},{a},{q(a)}" for group in ("Total population", "Hispanic population", "White") for a in AGES]
    with pytest.raises(UserError, match="3 tables"):
        read(tmp_path, lines("group,age,value", rows))


@pytest.mark.parametrize("first", ["", "#N/A"])
def test_a_first_row_without_a_value_is_not_a_header(tmp_path, first):
    rows = [f"{a},{sex},{first if (a, sex) == (0, 'male') else q(a, sex)}" for sex in ("male", FEMALE) for a in AGES]
    reading = read(tmp_path, lines("age,sex,qx", rows))
    assert at_72(reading) == pytest.approx({"male": q(72), FEMALE: q(72, FEMALE)})
    (warning,) = reading.caveats.warnings
    assert "no values before age 1" in warning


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
        (lines("age,Men,Women", [f"{a},{q(a)},{q(a, FEMALE)}" for a in AGES]), {"select": ("men",)}),
    ],
    ids=["empty column", "withheld column", "empty rows", "not selected"],
)
def test_no_sex_is_dropped_in_silence(tmp_path, content, options):
    reading = read(tmp_path, content, **options)
    assert list(reading.table.sexes) == ["male"]
    (warning,) = reading.caveats.warnings
    assert "women" in warning


@pytest.mark.parametrize("key", ["Sex: 1 = men; 2 = women", "Males (1) and females (2)"])
def test_a_key_to_the_sexes_may_be_in_a_title_or_a_footnote(tmp_path, key):
    body = ["sex,age,qx", *(f"{code},{a},{q(a, sex)}" for code, sex in ((1, "male"), (2, FEMALE)) for a in AGES)]
    for content in (lines(key, "", body), lines(body, "", key)):
        assert at_72(read(tmp_path, content)) == pytest.approx({"male": q(72), FEMALE: q(72, FEMALE)})


@pytest.mark.parametrize("total", ["6", "2010", "..", ""])
def test_a_total_row_is_never_a_header(tmp_path, total):
    rows = [
        f"2020,{sex},{a},{total if a == 'total' else m(a, sex)}" for sex in ("male", FEMALE) for a in ("total", *AGES)
    ]
    assert at_72(read(tmp_path, lines("year,sex,age,mx", rows))) == pytest.approx(
        {"male": q(72), FEMALE: q(72, FEMALE)}
    )


def test_a_later_period_under_other_labels_is_mentioned(tmp_path):
    rows = [f"{place},{year},{a},{q(a)}" for place, year in (("Old town", 2005), ("New town", 2022)) for a in AGES]
    assert "goes up to 2022" in said(read(tmp_path, lines("place,year,age,qx", rows), select=("old",)))


def test_a_label_for_both_sexes_names_neither():
    candidates = TableFile.open(FILES / "label_names_one_sex.csv").candidates(ReadOptions())
    assert [candidate.label for candidate in candidates] == ["AA_49", "AA_83"]


def test_a_sex_given_by_its_letter_is_read_beside_one_given_in_words(tmp_path):
    rows = [f"{name},{age},{q(age, sex)}" for name, sex in (("M", "male"), ("Women", "female")) for age in AGES]
    assert at_72(read(tmp_path, lines("sex,age,qx", rows))) == pytest.approx({"male": q(72), "female": q(72, "female")})


def test_choosing_all_causes_over_single_ones_is_said(tmp_path):
    rows = [f"{name},{age},{q(age) * part}" for name, part in (("All causes", 1), ("Cancer", 0.3)) for age in AGES]
    reading = read(tmp_path, lines("cause,age,qx", rows))
    assert at_72(reading) == pytest.approx({"both": q(72)})
    assert any("Cancer" in note for note in reading.caveats.notes)
