"""Longitudinal exports, in which a person has several rows."""

import json

import pytest

from core.base.errors import UserError
from core.models.projection.trial.reading import TrialFile
from core.models.projection.trial.source import Mapping
from tests.core.models.projection.trial.test_untidy_files import TRIAL_FILES
from tests.core.mortality.made_up import write_xlsx

DATES = {"start": "entry", "end": "seen", "death_date": "death"}
VISITS = """study_no,redcap_event_name,site,arm,age,entry,seen,death
1,baseline,Leeds,treated,60,2020-01-01,2020-01-01,
2,baseline,Leeds,control,70,2020-01-01,2020-01-01,
3,baseline,York,control,65,2020-01-01,2020-01-01,
1,year_2,,,,,2022-01-01,
1,year_1,,,,,2021-01-01,
2,year_1,,,,,,2020-12-31
3,year_1,,control,,,2021-01-01,
"""


@pytest.fixture
def read(tmp_path):
    def read_text(text, where=None, **options):
        (tmp_path / "t.csv").write_text(text)
        mapping = Mapping(columns=DATES, where=where or {})
        return TrialFile.open(tmp_path / "t.csv").read(mapping, **options)[1]

    return read_text


def days(trial):
    return [(arm.years * 365.25).round().tolist() for arm in trial.arms]


def test_a_redcap_export_is_merged_and_kept_in_a_study(command):
    pairs = ["arm=allocation", "treated=2", "control=1", "start=rand_date", "end=last_seen", "death_date=death_date"]
    flags = ["--trial", str(TRIAL_FILES / "events-in-rows.csv"), *(f"--map={pair}" for pair in pairs)]
    _, output, errors = command("run", "projection", *flags, "--years", "0", "--horizon", "3", "--save", "s.lifegain")
    assert json.loads(output)["gain_days"] == pytest.approx(100.6, abs=0.05)
    assert 'same "record_id" were merged' in errors
    assert command("run", "projection", "--study", "s.lifegain") == (0, output, errors)


def test_the_latest_visit_ends_follow_up(read):
    trial = read(VISITS)
    assert days(trial) == [[731], [365, 366]]
    assert trial.arms[1].age.tolist() == [70, 65]
    assert "the latest was taken" in trial.notes[1]


def test_a_filter_keeps_all_of_a_persons_rows(read):
    assert days(read(VISITS, where={"site": "Leeds"})) == [[731], [365]]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("1,year_3,,control,,,,", 'study_no "1" cannot be merged. Under "arm", row 2 has "treated" and row 9 has'),
        ("2,year_2,,,,,,2021-05-05", 'Under "death", row 7'),
        ("3,year_2,,,,,,2019-05-05", "row 9, column H .* is before the date of entry"),
    ],
)
def test_a_conflict_or_a_bad_cell_is_named_by_its_own_row(read, row, words):
    with pytest.raises(UserError, match=words):
        read(VISITS + row)


def test_a_conflict_in_age_stops_only_the_runs_that_need_it(read):
    trial = read(VISITS + "1,year_3,,,63,,,", lenient=True)
    assert "cannot be merged" in trial.faults["age"]
    assert "age" in trial.lacks


def test_rows_that_are_each_whole_are_neither_merged_nor_counted_twice(read):
    rows = ["1,treated,2020-01-01,2021-01-01,", "2,control,2020-01-01,2021-01-01,2021-01-01"]
    with pytest.raises(UserError, match="more than once"):
        read("\n".join(["record_id,arm,entry,seen,death", *rows, *rows]))


def test_a_study_that_was_saved_unmerged_is_read_as_it_was(read):
    text = (
        "id,arm,entry,seen,death\n1,treated,2020-01-01,2021-01-01,\n1,,,2022-01-01,\n2,control,2020-01-01,,2020-12-31"
    )
    assert days(read(text, as_saved=True)) == [[366], [365]]
    assert days(read(text)) == [[731], [365]]


def test_records_with_a_sheet_for_each_endpoint_get_a_warning(tmp_path):
    rows = [["arm", "time_years", "died"], ["treated", 2, 1], ["control", 1, 1]]
    write_xlsx(tmp_path / "t.xlsx", {"PFS": rows, "OS": rows})
    file = TrialFile.open(tmp_path / "t.xlsx")
    assert '"OS" has the same columns' in file.read(Mapping())[1].caveats[0]
    assert file.read(Mapping(sheet="OS"))[1].caveats == ()
