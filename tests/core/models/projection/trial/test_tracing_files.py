"""Reading a digitiser's points, and the numbers at risk as papers print them."""

import pytest

from core.base.errors import UserError
from core.models.projection.trial.tracing_files import read_at_risk, read_curve
from core.storage.cells.load import pasted_sheets

AT_RISK = ((0, 1200, 1190), (12, 800, 700), (24, 35, None))


@pytest.mark.parametrize(
    "text",
    [
        "0, 100\n1.520, 90.125\n3, 80",
        "0; 100\n1,520; 90,125\n3; 80",
        "x,Curve1\n0,100\n1.52e0,90.125\n\n3,80\n",
        "Figure 2\nSurvival\tMonths\n100%\t0\n90.125%\t1.52\n80%\t3",
        '"","time","surv"\n"1",0,100\n"2",1.52,90.125\n"3",3,80',
        "0 100\n1.52 90.125\n3 80",
    ],
)
def test_points_are_read_as_digitisers_save_them(text):
    assert read_curve(pasted_sheets(text)) == ((0, 100), (1.52, 90.125), (3, 80))


@pytest.mark.parametrize(
    "text",
    [
        "time,treated,control\n0,1200,1190\n12,800,700\n24,35,",
        "0\t1,200\t1,190\n12\t800\t700\n24\t35\tNA",
        "Placebo;Months;Drug\n1190;0;1200\n700;12;800\n;24;35",
        "Months\t0\t12\t24\nPlacebo\t1190 (0)\t700 (9)\t..\nDrug X\t1200 (0)\t800 (12)\t35 (600)",
    ],
)
def test_numbers_at_risk_are_read_as_papers_print_them(text):
    assert read_at_risk(pasted_sheets(text)) == AT_RISK


def test_a_bad_first_point_is_not_taken_for_a_header():
    with pytest.raises(UserError, match='row 1, column A: "n/a" is not a number'):
        read_curve(pasted_sheets("n/a,100\n1,90\n2,80"))


def test_arms_that_cannot_be_told_apart_are_asked_about():
    with pytest.raises(UserError, match='which of "A" and "B" is the control'):
        read_at_risk(pasted_sheets("time,A,B\n0,10,10"))
