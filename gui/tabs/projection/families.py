"""The figures of the fitted background: every family's curve, and the gain under each."""

import numpy as np

from core.base.words import signed
from core.frame.results import records
from core.models.projection.inputs import FAMILIES
from core.models.projection.result import ProjectionResult
from core.models.projection.suitability import has_enough_at_risk
from core.models.projection.wording import days
from gui.figures.figure import Chart, Figure, Key, Mark, Sheet
from gui.figures.scales import around
from gui.figures.shapes import waiting
from gui.tabs.projection.one_setting import alive_axis, staircase, titled

FIT = ("Fit the background", "background")
_COLOURS = dict(zip(FAMILIES, ("blue", "orange", "green", "purple", "brown"), strict=True))
_WHAT = "The fitted background follows the control arm's own deaths, with five families of curve."


def curves(result: ProjectionResult) -> Figure:
    title = titled(result, "Fitted curves, with the gain under each")
    if "fits" not in result.numbers:
        offer = FIT if result.inputs.years else None
        return Figure("families", title, waiting(_WHAT if offer else "Nothing is projected."), "Families", offer=offer)
    columns, marks = result.numbers["families"], []
    years = columns["years"]
    for fit in records(result.numbers["fits"]):
        name, is_used = fit["family"], fit["family"] == result.findings.family
        gain = f"{days(fit['gain_days'])} days" if fit["converged"] else "did not converge"
        key = Key(f"{FAMILIES[name]}{' (used)' * is_used}: {gain}", _COLOURS[name], "line" if is_used else "dashed")
        marks.append(Mark(key, years, 100 * columns[name]))
    end = np.count_nonzero(has_enough_at_risk(columns["control_at_risk_in_trial"])) + 1
    marks.append(staircase(Key("Control arm", "ink", "line"), years[:end], columns["control_in_trial"][:end]))
    note = (
        "Curves that fit alike can part widely later, and that spread is part of the answer. In the projection, no "
        "one does better than the life table."
    )
    chart = Chart(around("Years since entry", years), alive_axis(marks), marks)
    return Figure("families", title, chart, "Families", note)


def sheet(result: ProjectionResult) -> Figure:
    title = titled(result, "The five families")
    if "fits" not in result.numbers:
        return Figure("fits", title, Sheet([], []), "Numbers", _WHAT, FIT if result.inputs.years else None)
    lines = [
        [
            FAMILIES[fit["family"]] + " (used)" * (fit["family"] == result.findings.family),
            *(
                [signed(fit[key], 2) for key in ("log_likelihood", "aic")]
                if fit["converged"]
                else ["did not converge", "–"]
            ),
            *(days(fit[key]) for key in ("rmst_treated_days", "rmst_control_days", "gain_days")),
        ]
        for fit in records(result.numbers["fits"])
    ]
    headers = ["", "Log-likelihood", "AIC", "Treated (days)", "Control (days)", "Gain (days)"]
    note = "A lower AIC is a better fit to the control arm. Families within 2 of each other fit about as well."
    return Figure("fits", title, Sheet(headers, lines), "Numbers", note)
