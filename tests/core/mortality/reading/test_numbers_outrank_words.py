"""What cannot be human mortality is never chosen or offered, and a first choice that fails is not the last."""

import numpy as np
import pytest

from core.base.errors import UserError
from tests.core.mortality.made_up import AGES, lines, lx, m, q
from tests.core.mortality.reading.helpers import FEMALE, at_72, read, said
from tests.core.mortality.reading.test_refusals import REFUSALS


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        (lambda age: 0.01, "does not look like human mortality"),
        (lambda age: q(100 - age), "does not look like human mortality"),
        (lambda age: q(age) / 2, "disagrees with the survivors"),
    ],
    ids=["flat", "upside down", "contradicted"],
)
def test_a_column_called_qx_gives_way_to_the_survivors(tmp_path, wrong, words):
    reading = read(tmp_path, lines("age,qx,lx", [f"{a},{wrong(a)},{lx(a)}" for a in AGES]))
    assert at_72(reading) == pytest.approx({"both": q(72)}, rel=1e-5)
    (warning,) = reading.caveats.warnings
    assert f'column B ("qx") was passed over, since it {words}' in warning


def test_survivors_that_are_not_human_contradict_nothing(tmp_path):
    reading = read(tmp_path, lines("age,qx,lx", [f"{a},{q(a)},{1000 - a}" for a in AGES]))
    assert at_72(reading) == pytest.approx({"both": q(72)})


def test_numbers_that_are_not_human_are_read_only_on_the_users_word(tmp_path):
    flat = lines("age,qx", [f"{a},0.01" for a in AGES])
    with pytest.raises(UserError, match=r"does not look like human mortality.*--values, --per"):
        read(tmp_path, flat)
    assert at_72(read(tmp_path, flat, values="probability", per=1)) == {"both": 0.01}
    assert at_72(read(tmp_path, flat.replace("qx", "all causes"))) == {"both": 0.01}


def test_one_life_table_is_found_among_hundreds_of_other_columns(tmp_path):
    others = range(300)
    rows = [",".join(map(str, [a, *(n + a % 7 for n in others), q(a)])) for a in AGES]
    reading = read(tmp_path, lines(",".join(["age", *(f"cost {n}x" for n in others), "base"]), rows))
    assert at_72(reading) == pytest.approx({"both": q(72)})


def test_a_place_that_is_passed_over_is_named(tmp_path):
    rows = [f"North,{a},{q(a)}" for a in AGES] + [f"South,{a},0.5" for a in AGES]
    assert 'for "South" was passed over' in said(read(tmp_path, lines("place,age,qx", rows)))


def test_no_more_than_a_screenful_is_offered(tmp_path):
    rows = [f"Place {chr(65 + n // 26)}{chr(97 + n % 26)},{a},{q(a)}" for n in range(60) for a in AGES]
    with pytest.raises(UserError, match="more than 20 tables") as caught:
        read(tmp_path, lines("place,age,qx", rows))
    assert str(caught.value).count('"Place ') == 20


def test_a_slip_in_one_column_leads_to_the_same_tables_next(tmp_path):
    reading = read(tmp_path, lines("age,qx,mx", [f"{a},{'abc' if a == 70 else q(a)},{m(a)}" for a in AGES]))
    assert at_72(reading) == pytest.approx({"both": q(72)})
    (warning,) = reading.caveats.warnings
    assert 'row 72, column B (age 70): "abc" is not a number' in warning


def test_a_slip_never_leads_to_another_place_or_year(tmp_path):
    rows = [f"{year},{a},{'abc' if (year, a) == (2020, 70) else q(a)}" for year in (2019, 2020) for a in AGES]
    with pytest.raises(UserError, match='"abc" is not a number'):
        read(tmp_path, lines("year,age,qx", rows))


@pytest.mark.parametrize(
    ("header", "yes", "no"),
    [("male", 1, 0), ("male", "1.0", "0.0"), ("is_male", "TRUE", "FALSE"), ("Female", "no", "yes")],
)
def test_a_column_headed_by_one_sex_says_yes_or_no(tmp_path, header, yes, no):
    rows = [f"{a},{flag},{q(a, sex)}" for flag, sex in ((no, FEMALE), (yes, "male")) for a in AGES]
    assert at_72(read(tmp_path, lines(f"age,{header},qx", rows))) == pytest.approx(
        {"male": q(72), FEMALE: q(72, FEMALE)}
    )


def test_a_cause_in_a_title_counts_unless_it_is_a_life_tables(tmp_path):
    rows = [f"{a},{q(a)}" for a in AGES]
    assert "despite" in said(read(tmp_path, lines("Life table of people with diabetes", "age,qx", rows)))
    with pytest.raises(UserError, match="one cause of death"):
        read(tmp_path, lines("Deaths from diabetes", "age,qx", rows))


def test_rows_that_repeat_an_age_and_differ_are_still_refused(tmp_path):
    rows = [f"{a},{q(a)}" for a in AGES]
    assert "only repeats" in said(read(tmp_path, lines("age,qx", rows, rows[70])))
    with pytest.raises(UserError, match="age 70 is repeated"):
        read(tmp_path, lines("age,qx", rows, "70,0.03"))


def test_survivors_give_the_risk_across_a_gap(tmp_path):
    reading = read(tmp_path, lines("age,lx", [f"{a},{lx(a)}" for a in AGES if a not in (72, 73)]))
    assert at_72(reading) == pytest.approx({"both": 1 - (lx(74) / lx(71)) ** (1 / 3)})
    assert "ages 72 to 73 are missing" in said(reading)


@pytest.mark.parametrize("name", sorted(REFUSALS.keys() - {"empty", "a picture", "a cut workbook"}))
def test_every_refusal_of_a_file_that_has_cells_offers_pointing(tmp_path, name):
    with pytest.raises(UserError, match="--age-cells"):
        read(tmp_path, REFUSALS[name][0])


def test_a_small_populations_table_is_human_despite_its_zeros(tmp_path):
    deaths = np.random.default_rng(1).poisson([100 * q(a, FEMALE) for a in range(90)])
    assert (deaths[40:] == 0).mean() > 0.25
    reading = read(tmp_path, lines("age,qx", [f"{a},{count / 100}" for a, count in enumerate(deaths)]))
    assert at_72(reading) == {"both": deaths[72] / 100}
