"""Tracings as people keep them: stopping at the last step, rising, among other columns, and in workbooks."""

import json

import lifegain
import numpy as np
import pytest

from core.base.errors import UserError
from core.models.projection.trial.rebuilding import rebuilt
from core.models.projection.trial.source import TrialChoice
from core.models.projection.trial.traced.assembling import Reading, assemble, read_part
from core.models.projection.trial.traced.at_risk import OneArmError
from core.models.projection.trial.traced.curves import TracedCurve
from core.models.projection.trial.traced.incidence import UnknownScaleError
from core.models.projection.trial.traced.questions import Answers, Question
from core.storage.cells.load import load_sheets, pasted_sheets
from core.storage.cells.sheet import Sheet
from tests.core.models.projection.trial.test_rebuilding import five_years, known_trial, traced
from tests.core.models.projection.trial.test_untidy_files import TRIAL_FILES

POINTS = ((0, 1), (6, 0.9), (12, 0.7))


def curves(name, at_risk, horizon, suffix="csv"):
    return [
        *("--curve-treated", str(TRIAL_FILES / f"{name}-treated.{suffix}")),
        *("--curve-control", str(TRIAL_FILES / f"{name}-control.{suffix}")),
        *(("--at-risk", str(TRIAL_FILES / f"{at_risk}-at-risk.csv")) if at_risk else ()),
        *("--time-unit", "months", "--years", "0", "--horizon", str(horizon)),
    ]


def in_files(name, *flags):
    return [word for flag in flags for word in (flag, str(TRIAL_FILES / name))]


ENDPOINTS = curves("two-endpoints", "sheets", 2.5, "xlsx")
ONE_WORKBOOK = [*ENDPOINTS, *in_files("one-workbook.xlsx", "--curve-treated", "--curve-control", "--at-risk")]
WIDE_ALONE = [
    *curves("wide", "", 3),
    *in_files("wide-treated.csv", "--at-risk-treated"),
    *in_files("wide-control.csv", "--at-risk-control"),
]


def read(part, text, **answers):
    return read_part(part, pasted_sheets(text), Answers(**answers)).numbers


@pytest.mark.parametrize(
    ("flags", "gain_days", "words"),
    [
        (curves("last-step", "last-step", 2.5), 99.0, "to 30, which means no deaths"),
        (curves("incidence", "incidence", 3), 7.3, "cumulative incidence in shares of 1, which reaches 7.0%"),
        (curves("wide", "incidence", 3), 7.3, '"months" and "survival"'),
        (WIDE_ALONE, 7.3, '"risk_time" and "at_risk"'),
        ([*curves("wide", "incidence", 3), "--curve-columns", "A,incidence"], 7.3, "cumulative incidence"),
        (ONE_WORKBOOK, 41.2, 'control curve came from the sheet "Control"'),
        ([*ENDPOINTS, "--curve-sheet", "overall survival"], 41.2, '"Overall survival"'),
    ],
)
def test_each_is_read_said_and_kept_in_a_study(command, flags, gain_days, words):
    status, output, errors = command("run", "projection", *flags, "--save", "s.lifegain")
    assert status == 0, errors
    assert json.loads(output)["gain_days"] == pytest.approx(gain_days, abs=2)
    assert words in errors
    assert command("run", "projection", "--study", "s.lifegain") == (0, output, errors)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (ENDPOINTS, '"Overall survival" and "Progression-free". Choose one (--curve-sheet treated=NAME)'),
        ([*ENDPOINTS, "--curve-sheet", "OS"], 'no sheet "OS"'),
        ([*ENDPOINTS, "--curve-sheet", "placebo=OS"], "Choose from: treated, control, at_risk"),
        ([*ONE_WORKBOOK, "--curve-columns", "months"], "must name two columns"),
        ([*ONE_WORKBOOK, "--incidence", "share"], "neither curve rises"),
        ([*WIDE_ALONE, *in_files("wide-treated.csv", "--at-risk")], "in one file or in one for each arm"),
        (WIDE_ALONE[:-2], "--at-risk-control: "),
        ([*WIDE_ALONE, *in_files("wide-treated.csv", "--at-risk-control")], "the same numbers at risk"),
    ],
)
def test_what_is_open_or_wrong_is_named(command, flags, words):
    status, _, errors = command("run", "projection", *flags)
    assert status == 2
    assert words in errors


@pytest.mark.filterwarnings("ignore::lifegain.CaveatWarning")
def test_a_script_gives_each_arms_numbers_and_answers_questions():
    (sheet,) = load_sheets(TRIAL_FILES / "sheets-at-risk.csv")
    times, treated, control = zip(*sheet.rows[1:], strict=True)
    keywords = {
        "curve_treated": TRIAL_FILES / "two-endpoints-treated.xlsx",
        "curve_control": TRIAL_FILES / "two-endpoints-control.xlsx",
        "at_risk_treated": {"trisk": times, "nrisk": treated},
        "at_risk_control": {"nrisk": control, "trisk": times},
        "time_unit": "months",
        "years": 0,
        "horizon": 2.5,
    }
    with pytest.raises(UserError, match=r'curve_sheet=\{"treated": NAME\}'):
        lifegain.projection(**keywords)
    result = lifegain.projection(**keywords, curve_sheet=dict.fromkeys(("treated", "control"), "Overall survival"))
    assert result.to_json()["gain_days"] == pytest.approx(41.2, abs=2)


def test_a_tracing_that_was_saved_without_being_carried_flat_still_ends_where_it_did():
    files = {"treated": "treated", "control": "control", "at_risk": "at-risk"}
    sheets = {part: load_sheets(TRIAL_FILES / f"last-step-{name}.csv") for part, name in files.items()}
    tracing = assemble({part: read_part(part, sheets[part], Answers()) for part in files}, "months")
    saved = tracing.model_dump(include={*files, "time_unit"})
    assert 12 * rebuilt(tracing).arms[0].years.max() == pytest.approx(30)
    assert 12 * rebuilt(TrialChoice(label="Trial", help="").check(saved)).arms[0].years.max() == pytest.approx(15.96)


def assembled(treated, control, at_risk, stated=None, *, is_in_per_cent=False):
    readings = {
        "treated": Reading(TracedCurve(tuple(treated), is_in_per_cent)),
        "control": Reading(TracedCurve(tuple(control), is_in_per_cent)),
        "at_risk": Reading(at_risk),
    }
    return assemble(readings, "months", stated)


@pytest.mark.parametrize("divisor", [1, 100])
@pytest.mark.parametrize("by_corners", [False, True])
def test_incidence_gives_the_trial_that_survival_does(divisor, by_corners):
    for seed in range(3):
        tracing = traced(known_trial(seed, 300), seed, by_corners=by_corners)
        rising = [
            [(time, (100 - alive) / divisor) for time, alive in arm] for arm in (tracing.treated, tracing.control)
        ]
        assert five_years(rebuilt(assembled(*rising, tracing.at_risk))) == pytest.approx(five_years(rebuilt(tracing)))


def test_incidence_under_1_is_settled_by_the_evidence_or_asked_about():
    treated = [(month, month / 60) for month in range(37)]
    control = [(month, month / 50) for month in range(37)]
    few_leave = ((0, 9000, 9000), (24, 8900, 8890))
    many_leave = ((0, 9000, 9000), (24, 4000, 3800))
    assert assembled(treated, control, few_leave).incidence == {"treated": "percent", "control": "percent"}
    assert assembled(treated, control, ((0, 200, 200), (24, 90, 80))).incidence["control"] == "share"
    assert assembled(treated, control, many_leave, is_in_per_cent=True).incidence["control"] == "percent"
    assert assembled(treated, control, many_leave, "share").incidence["control"] == "share"
    with pytest.raises(UnknownScaleError, match=r"0\.72%, or a share, and so 72%"):
        assembled(treated, control, many_leave)


def test_an_arm_with_no_events_takes_the_others_scale():
    tracing = assembled([(0, 0), (24, 0)], [(0, 0), (9, 5), (24, 10)], ((0, 20, 20), (24, 20, 18)))
    assert [arm.deaths for arm in rebuilt(tracing).arms] == [0, 2]


@pytest.mark.parametrize(
    "text",
    [
        "time,n.risk,n.event,survival,std.err,lower 95% CI,upper 95% CI\n"
        "0,9,0,1,0,1,1\n6,8,1,.9,.1,.8,1\n12,7,1,.7,.1,.5,.9",
        ",time,surv,lower,upper\n1,0,1,1,1\n2,6,.9,.8,1\n3,12,.7,.5,.9",
        "ID\ttime\tsurvival\n1\t0\t1\n2\t6\t.9\n3\t12\t.7",
        "Months,Placebo,Drug X\n0,1,1\n3,.8,\n6,.7,.9\n12,,.7",
        "Placebo,,Treated,\nX,Y,X,Y\n0,1,0,1\n2,.8,6,.9\n5,.7,12,.7\n9,.5,,",
        "time,surv,strata\n0,1,rx=Placebo\n6,.8,rx=Placebo\n0,1,rx=Drug\n6,.9,rx=Drug\n12,.7,rx=Drug",
        "Time (months),Survival probability,trisk,nrisk\n0,1,0,50\n6,.9,4,45\n12,.7,8,40\n,,12,30",
        "Survival (%) ,Survival time\n1,0\n.9,6\n.7,12",
    ],
)
def test_a_curve_is_found_among_further_columns(text):
    assert read("treated", text).points == POINTS


@pytest.mark.parametrize(
    "text",
    [
        "time,OS,PFS\n0,1,1\n6,.9,.8\n12,.7,.5",
        "time,os,pfs_survival\n0,1,1\n6,.9,.8\n12,.7,.5",
        "0,1,1\n6,.9,.8\n12,.7,.5",
    ],
)
def test_columns_that_could_each_be_the_curve_are_asked_about(text):
    with pytest.raises(Question, match="Which has the times") as asked:
        read("treated", text)
    time = next(iter(asked.value.options))
    with pytest.raises(Question, match="Which has survival"):
        read("treated", text, time=time)
    assert read("treated", text, time=time, values="b").points == POINTS


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,cumhaz\n0,0\n6,.1\n12,.4", "cumulative hazard"),
        ("0,60\n6,80\n12,100", "not from near 0"),
        ("0,0\n6,80\n12,300", "not from 0 to 100"),
        ("time,surv,arm\n0,1,A\n6,.9,A\n0,1,B\n6,.8,B", "which rows are the treated"),
        ("time,surv,arm\n0,1,1\n6,.9,1\n0,1,2\n6,.8,2", "3 columns of numbers"),
        ("year,A,B\n0,0,0\n1,2,3\n2,4,6", "3 columns of numbers"),
        ("time,treated,control\n0,90,90\n6,79,75", "3 columns of numbers"),
        ("time,surv,endpoint\n0,1,OS\n6,.9,OS\n0,1,PFS\n6,.85,PFS", "one endpoint"),
        ("time,High dose,Drug,Placebo\n0,1,1,1\n6,.95,.9,.8", "4 columns of numbers"),
        ("0,0,0\n1,2,3\n2,4,6", "3 columns of numbers"),
    ],
)
def test_what_only_looks_like_a_curve_is_not_read(text, words):
    with pytest.raises(UserError, match=words):
        read("treated", text)


@pytest.mark.parametrize(
    ("names", "part", "chosen"),
    [
        (["Placebo", "Drug X", "No. at risk"], "treated", "Drug X"),
        (["Untreated", "Treated"], "control", "Untreated"),
        (["Treated", "Control", "nrisk treated", "nrisk control"], "at_risk_control", "nrisk control"),
        (["Treated OS", "Treated PFS", "Control OS"], "treated", None),
        (["Sheet1", "Sheet2"], "control", None),
    ],
)
def test_a_sheet_is_chosen_only_by_its_name(names, part, chosen):
    sheets = [Sheet(name, [[0.0, 100.0], [6.0, 90.0]]) for name in names]
    if chosen:
        assert read_part(part, sheets, Answers()).origin == f'the sheet "{chosen}"'
    else:
        with pytest.raises(Question, match="which sheet"):
            read_part(part, sheets, Answers())


@pytest.mark.parametrize(
    "text",
    [
        "time,n\n0,1200\n6,800\n12,35\n18,2",
        "0 1200\n6 800\n12 35\n18 2",
        "Interval\tTime\tLower\tUpper\tnrisk\n1\t0\t1\t9\t1200\n2\t6\t10\t20\t800\n3\t12\t21\t30\t35\n4\t18\t31\t33\t2",
        "i,t.risk,lower,upper,n.risk\n1,0,1,9,1200\n2,6,10,20,800\n3,12,21,30,35\n4,18,NA,NA,2",
        "V1,V2,V3,V4,V5\n1,0,1,9,1200\n2,6,10,20,800\n3,12,21,30,35\n4,18,31,33,2",
        "1 0 1 9 1200\n2 6 10 20 800\n3 12 21 30 35\n4 18 31 33 2",
        '"","trisk","nrisk"\n"1",0,1200\n"2",6,800\n"3",12,35\n"4",18,2',
        "Months\t0\t6\t12\t18\nDrug X\t1,200 (0)\t800 (3)\t35 (600)\t2 (630)",
    ],
)
def test_one_arms_numbers_at_risk_are_read_and_never_taken_for_both(text):
    assert read("at_risk_treated", text) == {0: 1200, 6: 800, 12: 35, 18: 2}
    with pytest.raises(OneArmError, match="--at-risk-treated"):
        read("at_risk", text)


@pytest.mark.parametrize(
    "text",
    [
        "strata,time,n.risk,n.event\nPlacebo,0,90,0\nPlacebo,6,70,9\nDrug,0,91,0\nDrug,6,80,5\nDrug,12,9,9",
        "Control,,Treated,\ntime,nrisk,time,nrisk\n0,90,0,91\n6,70,6,80\n,,12,9",
        "time,Untreated,Drug\n0,90,91\n6,70,80\n12,,9",
    ],
)
def test_both_arms_numbers_are_read_one_above_or_beside_the_other(text):
    assert read("at_risk", text) == ((0, 91, 90), (6, 80, 70), (12, 9, None))


@pytest.mark.parametrize("text", ["0 6\n91 80\n90 70", "a,0,91,90\nb,6,80,70", "Month,0,6\nPlacebo,90,70\nDrug,91,80"])
def test_two_times_are_not_taken_for_one_arm(text):
    assert read("at_risk", text) == ((0, 91, 90), (6, 80, 70))


def test_one_arms_three_times_are_not_taken_for_both_arms():
    with pytest.raises(OneArmError):
        read("at_risk", "0 100\n24 20\n48 3")


def test_one_arm_is_taken_from_rows_that_name_both():
    assert read("at_risk_control", "Month,0,6\nPlacebo,90,70\nDrug,91,80") == {0: 90, 6: 70}


def test_incidence_that_rises_at_once_and_then_hardly_at_all_is_recognised():
    early = [(0, 0), *((month, 5 + month / 100) for month in range(1, 13))]
    tracing = assembled(early, [(time, 2 * value) for time, value in early], ((0, 200, 200), (12, 190, 180)))
    assert [arm.deaths for arm in rebuilt(tracing).arms] == [10, 20]


def test_a_curve_that_ends_very_early_is_refused_with_a_way_in():
    points = [(month, float(np.exp(-month / 20))) for month in range(7)]
    with pytest.raises(UserError, match="add a point at its very end"):
        rebuilt(assembled(points, points[:-1], ((0, 90, 90), (30, 40, 40))))
