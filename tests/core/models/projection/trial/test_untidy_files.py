"""Trials' files as they come, with odd codes, dates, units and gaps. The right values are from R's survival."""

import json
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.models.projection.trial.dates import day_of
from tests.conftest import ROOT
from tests.core.mortality.made_up import write_xlsx

TRIAL_FILES = ROOT / "tests" / "fixtures" / "trials"
ALONE = "--years 0 --horizon 2"
USUAL = [612.8125, 406.375, 206.4375, 1.522, 411.353]
KEYS = ("rmst_treated_days", "rmst_control_days", "gain_days", "gain_low_days", "gain_high_days")
DATES = f"--map start=entry --map end=last_seen {ALONE}"


@pytest.fixture
def project(command, tmp_path):
    """Gives the JSON, or None if the run was refused, and the messages. `change` rewrites the file first."""

    def run(name, flags="", change=None):
        path = TRIAL_FILES / f"{name}.csv"
        if change:
            (tmp_path / path.name).write_text(change(path.read_text()))
            path = path.name
        status, output, errors = command("run", "projection", "--trial", path, *flags.split())
        assert status in (0, 2)
        found = json.loads(output) if status == 0 else None
        return found, errors

    return run


def headline(found):
    return pytest.approx([found[key] for key in KEYS], abs=6e-4)


@pytest.mark.parametrize(
    ("name", "flags", "words"),
    [
        ("cnsr", "--map time_days=AVAL --map died=CNSR", "0 was read as the event"),
        ("two-endpoints", "--where PARAMCD=OS", "16 rows left out"),
        ("no-sex-no-age", "", ""),
        ("blank-means-alive", "--map died=DTHFL --map dead=Y", "7 blanks count as alive"),
        ("dates", "--map start=entry --map end=last_seen", ""),
        ("wide", "--map died=DEATH --map time_days=DEATHDAY", ""),
    ],
)
def test_each_is_the_usual_trial(project, name, flags, words):
    found, errors = project(name, f"{flags} {ALONE}")
    assert headline(found) == USUAL
    assert words in errors


@pytest.mark.parametrize(
    ("name", "flags", "words"),
    [
        ("two-endpoints", ALONE, ("USUBJID", "--where PARAMCD")),
        ("months-as-days", "--map time_days=OS --years 0", ("time_months=OS", "--time-unit days")),
        ("wide", ALONE, ("v39, DEATH, DEATHDAY",)),
        ("wide", "--map died=DEATH --map time_days=DEATHDAY --background reach", ("row 2", "--map smoker=")),
        ("no-deaths", "--map dead=2 --years 0", ("no deaths", "--map dead")),
        ("no-deaths", "", ("--hazard-ratio", "no deaths")),
        ("no-sex-no-age", "", ("--everyone-age and --everyone-sex",)),
        ("no-sex-no-age", "--everyone-age 60", ("--everyone-sex",)),
        ("blank-means-alive", "--map died=DTHFL", ("a blank", "--map dead")),
        ("dates", "--map start=entry", ("--map end",)),
    ],
)
def test_a_refusal_says_what_to_do(project, name, flags, words):
    found, errors = project(name, flags)
    assert found is None
    for word in words:
        assert word in errors


def test_a_queried_unit_can_be_changed_or_confirmed(project):
    assert project("months-as-days", f"--map time_months=OS {ALONE}")[0]["gain_days"] == pytest.approx(206.4, abs=0.1)
    found, errors = project("months-as-days", "--map time_days=OS --time-unit days --years 0")
    assert (round(found["gain_days"], 1), errors) == (8.9, "")
    assert "Check the unit" in project("months-as-days", "--years 0", lambda text: text.replace("OS", "time_days"))[1]


def test_a_standard_column_can_be_the_arm(project):
    found = project(
        "cnsr", f"--map time_days=AVAL --map died=CNSR --map arm=sex --map treated=f --map control=m {ALONE}"
    )[0]
    assert (found["arms"]["treated"]["deaths"], found["arms"]["treated"]["share_women"]) == (5, None)


def test_an_arm_without_deaths(project):
    found = project("no-deaths", "--years 0 --horizon 1")[0]
    assert [found[key] for key in KEYS[2:]] == pytest.approx([111.375, 19.867, 202.883], abs=6e-4)
    assert (found["hazard_ratio"], found["cox"]["hazard_ratio"]) == (None, None)
    for flags in ("--hazard-ratio 0.8", "--scenario A", "--hazard-ratio 0.8 --background fitted"):
        assert project("no-deaths", f"{flags} --resamples 40")[0]["gain_high_days"] > 0


def test_a_curve_at_zero_is_known_for_ever(project):
    found = project("one-arm-all-die", "--years 0 --horizon 3")[0]
    assert [found[key] for key in KEYS[2:]] == pytest.approx([707.344, 455.671, 959.016], abs=6e-4)
    found = project("one-arm-all-die", "--resamples 40")[0]
    assert found["horizon_years"] == pytest.approx(15 + 1100 / 365.25)
    assert found["rmst_control_days"] == pytest.approx(146.25)


def test_an_acute_illness_is_sent_to_the_fitted_background(project):
    found, errors = project("acute-28-days")
    assert found["background_fits"] is False
    assert "fitted background" in errors
    assert "would match" not in errors
    found, errors = project("acute-28-days", "--background-ratio 519")
    assert found["background_fits"] is False
    assert "ratio of 519 is unlikely" in errors
    assert "far past its data" in project("acute-28-days", "--background fitted")[1]


def test_a_projection_that_leaves_the_observed_curve_is_pointed_out(project):
    assert "strays from the trial's own curve" in project("early-dropouts", "--scenario A")[1]
    assert "strays" not in project("../trial-made-up", "--scenario A")[1]


def test_everyone_gets_the_age_and_sex_that_the_file_lacks(project):
    def like_sixty(text):
        return text.replace("\n", ",60,f\n").replace("died,60,f", "died,age,sex")

    given = project("no-sex-no-age", "--everyone-age 60 --everyone-sex female")[0]
    assert headline(given) == [project("no-sex-no-age", "", like_sixty)[0][key] for key in KEYS]
    mixed = project("no-sex-no-age", "--everyone-age 60 --everyone-sex mixed")[0]
    assert mixed["arms"]["control"]["share_women"] == 0.5
    assert "went unused" in project("no-sex-no-age", "--everyone-age 70", like_sixty)[1]


def test_other_censoring_headers_are_read_as_before_with_a_warning(project):
    flags = f"--map time_days=AVAL {ALONE} --map died="
    assert headline(project("cnsr", f"{flags}OS_CNSR", lambda text: text.replace("CNSR", "OS_CNSR"))[0]) == USUAL
    assert headline(project("cnsr", f"{flags}CNSR", lambda text: text.replace("760,1", "760,2"))[0]) == USUAL
    assert "gives 7 deaths" in project("cnsr", f"{flags}cens", lambda text: text.replace("CNSR", "cens"))[1]
    assert project("cnsr", f"{flags}cens --map dead=0", lambda text: text.replace("CNSR", "cens"))[1] == ""
    assert "may be swapped" in project("cnsr", f"{flags}CNSR --map dead=1")[1]


def rewritten(pattern):
    """A change that writes the two columns of dates in another format."""

    def change(text):
        cells = [line.split(",") for line in text.splitlines()]
        for row in cells[1:]:
            row[3:5] = (f'"{date.fromisoformat(cell):{pattern}}"' for cell in row[3:5])
        return "\n".join(map(",".join, cells))

    return change


@pytest.mark.parametrize(
    "pattern", ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d%b%Y", "%B %d, %Y", "%Y%m%d", "%Y-%m-%dT08:30"]
)
def test_dates_are_read_in_whichever_order_the_column_settles(project, pattern):
    assert headline(project("dates", DATES, rewritten(pattern))[0]) == USUAL


def test_dates_that_could_be_either_way_round_are_queried(project):
    def change(_):
        return "arm,entry,last_seen,died\ntreated,01/02/2020,01/03/2020,1\ncontrol,01/02/2020,01/04/2020,1\n"

    assert "could be 1 February 2020 or 2 January 2020" in project("dates", DATES, change)[1]
    for order, days in (("dmy", 29), ("mdy", 1)):
        found = project("dates", f"{DATES} --date-order {order}", change)[0]
        assert found["rmst_treated_days"] == pytest.approx(days)
    assert "row 2, column E" in project("dates", DATES, lambda text: text.replace("2020-07-24", "2019-07-24"))[1]


def test_a_date_of_death_ends_follow_up_sooner(project):
    def change(text):
        rows = [line.split(",") for line in text.splitlines()[1:]]
        ends = [["2023-01-01", row[4]] if row[5] == "1" else [row[4], ""] for row in rows]
        lines = [",".join([row[0], row[3], *end]) for row, end in zip(rows, ends, strict=True)]
        return "\n".join(["arm,entry,last_seen,dod", *lines])

    assert headline(project("dates", f"{DATES} --map death_date=dod", change)[0]) == USUAL


def test_a_workbooks_day_numbers_are_dates(command, tmp_path):
    header, *rows = (line.split(",") for line in (TRIAL_FILES / "dates.csv").read_text().splitlines())
    for row in rows:
        row[3:5] = ((date.fromisoformat(cell) - date(1899, 12, 30)).days for cell in row[3:5])
    write_xlsx(tmp_path / "t.xlsx", {"Data": [header, *rows]})
    assert headline(json.loads(command("run", "projection", "--trial", "t.xlsx", *DATES.split())[1])) == USUAL


@given(st.dates(date(1900, 1, 1), date(2099, 1, 1)), st.text(max_size=12))
def test_any_date_comes_back_and_no_text_crashes(day, text):
    written = {"dmy": f"{day.day}/{day.month}/{day.year}", "mdy": f"{day:%m-%d-%Y}", "ymd": f"{day:%d %b %Y}"}
    assert {day_of(cell, order) for order, cell in written.items()} == {day.toordinal()}
    assert (day_of(text, "dmy") or 1) > 0
