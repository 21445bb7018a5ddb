"""Reading a trial's file through a mapping."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.base.errors import UserError
from core.models.projection.trial import reading
from core.models.projection.trial.reading import TrialFile, template
from core.models.projection.trial.source import Mapping
from tests.conftest import write_csv
from tests.core.mortality.made_up import write_xlsx

HEADER = "arm,age,sex,time_days,died"
GOOD = f"{HEADER}\ntreated,60,m,100,1\ntreated,61,f,900,0\ncontrol,62,m,200,1\ncontrol,63,f,800,0\n"
CODED = (
    "A made-up "
    "trial\n\nSite;Group;Age;Gender;Months;Status\nN;1;60,5;1;3;2\nN;1;61;2;30,25;0\nN;2;62;1;6;2\nN;2;63;2;24;1\n"
    ";;;;;\nN;3;64;1;5;0\nN;;65;1;5;0\nS;1;66;1;5;0\n"
)
MAPPED = "arm=Group treated=1 control=2 sex=Gender male=1 female=2 time_months=Months died=Status dead=2"


def read(tmp_path, text, **mapping):
    (tmp_path / "trial.csv").write_text(text, encoding="utf-8")
    return TrialFile.open(tmp_path / "trial.csv").read(Mapping(**mapping))[1]


def test_a_compass_ratio_that_a_file_overrides_gets_a_warning(command, tmp_path):
    (tmp_path / "trial.csv").write_text(GOOD)
    flags = ("run", "projection", "--simulations", "2", "--compass-ratio", "primary")
    assert "COMPASS's ratio was not used" in command(*flags, "--trial", "trial.csv")[2]
    assert "not used" not in command(*flags)[2]


def test_a_mapped_file_accounts_for_every_row(command, tmp_path):
    (tmp_path / "coded.csv").write_text(CODED)
    flags = [word for pair in MAPPED.split() for word in ("--map", pair)]
    status, output, errors = command("run", "projection", "--trial", "coded.csv", *flags, "--where", "site=n")
    found = json.loads(output)
    assert status == 0
    assert found["synthetic"] is False
    assert "4 rows left out" in errors
    assert '"0" (1) and "1" (1) count as alive' in errors
    assert found["rows_left_out"] == {"blank": 1, '"site" is not "n"': 1, 'the arm is "3"': 1, "no arm": 1}
    assert "no arm: 1, in row 10" in errors
    treated = found["arms"]["treated"]
    assert (treated["participants"], treated["deaths"], treated["mean_age"]) == (2, 1, 60.75)
    assert treated["mean_follow_up_years"] == pytest.approx(33.25 / 24)
    assert found["hazard_ratio"] == pytest.approx(30 / 33.25)


def test_the_template_and_a_workbook_read(tmp_path):
    write_csv(tmp_path / "template.csv", template())
    rows = zip(*(column.tolist() for column in template().values()), strict=True)
    write_xlsx(tmp_path / "t.xlsx", {"Notes": [["Hello"]], "Data": [list(template()), *rows]})
    for name in ("template.csv", "t.xlsx"):
        trial = TrialFile.open(tmp_path / name).read(Mapping())[1]
        assert [sorted(arm.age) for arm in trial.arms] == [[64.5, 71], [58, 69.2]]
        assert len(trial.arms[0].terms) == 14


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (GOOD.replace("died", "status"), 'no column "died"'),
        (GOOD.replace("time_days", "time"), "no column time_days"),
        (GOOD.replace("treated", "1").replace("control", "2"), r'row 2, column A \(arm\): "1" is not a known code'),
        (GOOD + "treatd,60,m,5,0\n", 'row 6.*"treatd"'),
        (GOOD.replace(",m,", ",1,"), "row 2.*sex"),
        (GOOD.replace("800,0", "800,2"), 'row 5.*"2" does not say whether'),
        (GOOD.replace("900", "-900"), 'row 3.*"-900" is negative'),
        (GOOD.replace("61", ""), "row 3.*a blank is not a number"),
        (GOOD.replace("61", "nan"), "row 3.*not a number"),
        (GOOD.replace("61", "610"), "row 3.*too large"),
        (GOOD.replace("61", "61,5"), "row 3 has more cells"),
        (GOOD.replace("control", "treated"), "control arm is empty"),
        (GOOD.replace(",1\n", ",0\n"), 'no deaths under "died"'),
        (GOOD.replace("died", "died,mi").replace(",1\n", ",1,7\n").replace(",0\n", ",0,0\n"), "row 2.*mi.*not 0 or 1"),
    ],
    ids=range(14),
)
def test_refusals_name_the_place_and_the_cause(tmp_path, text, words):
    with pytest.raises(UserError, match=f"trial.csv: .*{words}"):
        read(tmp_path, text)


@settings(max_examples=200)
@given(
    st.lists(
        st.tuples(st.integers(0, len(GOOD)), st.integers(0, 6), st.sampled_from([*',;\n"-.01 ', "", "age", "1e9"])),
        max_size=4,
    )
)
def test_any_damage_gives_a_trial_with_every_row_counted_or_a_clear_error(tmp_path, cuts):
    text = GOOD
    for at, length, piece in cuts:
        text = text[:at] + piece + text[at + length :]
    try:
        trial = read(tmp_path, text)
    except UserError as error:
        assert str(error).startswith("trial.csv: ")
    else:
        kept = sum(len(arm) for arm in trial.arms)
        left_out = sum(len(rows) for rows in trial.left_out.values())
        assert kept + left_out == len(TrialFile.open(tmp_path / "trial.csv").columns("").body)


def test_a_study_keeps_the_mapping_but_no_participants_and_notices_a_changed_or_moved_file(
    command, tmp_path, monkeypatch
):
    def run(*flags):
        monkeypatch.setattr(reading, "_last_read", {})
        return command("run", "projection", *flags)

    path = tmp_path / "mine.csv"
    path.write_text(GOOD.replace("died", "status").replace("61", "61.2345"))
    first = run("--trial", path, "--map", "died=status", "--save", "s.lifegain")
    stored = (tmp_path / "s.lifegain").read_text()
    assert "status" in stored
    assert "61.2345" not in stored
    assert run("--study", "s.lifegain") == first
    path.write_text(path.read_text().replace("900", "901"))
    assert "has changed" in run("--study", "s.lifegain")[2]
    path.rename(tmp_path / "moved.csv")
    assert "has moved" in run("--study", "s.lifegain")[2]
    assert run("--study", "s.lifegain", "--trial", "moved.csv")[0] == 0


def test_an_inconclusive_trial_and_uneven_arms_are_pointed_out_whatever_the_ratio(command, tmp_path):
    rows = [f"{arm},{age},male,{n % 2},{1 + n}" for arm, age in (("treated", 64), ("control", 60)) for n in range(8)]
    (tmp_path / "t.csv").write_text("\n".join(["arm,age,sex,died,time_years", *rows]))
    errors = command("run", "projection", "--trial", "t.csv", "--hazard-ratio", "1", "--simulations", "5")[2]
    assert all(words in errors for words in ("includes 1", "64.0 at entry on average, and the controls 60.0"))
