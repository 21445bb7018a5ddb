"""The figures of the fitted background: every family's curve, and the gain under each."""

from core.base.words import signed
from core.frame.results import records
from core.models.projection.inputs import FAMILIES
from core.models.projection.result import ProjectionResult
from core.models.projection.wording import days
from gui.figures.figure import Chart, Figure, Key, Mark, Sheet
from gui.figures.scales import around
from gui.figures.shapes import waiting
from gui.tabs.projection.one_setting import alive_axis, points_to_draw, staircase, titled

FIT = ("Fit the background", "background")
"""The text of a button, and the name of the remedy that it runs."""
_COLOURS = {
    "exponential": "blue",
    "weibull": "orange",
    "gompertz": "green",
    "log-logistic": "purple",
    "lognormal": "brown",
}
_EXPLANATION = "The fitted background follows the control arm's own deaths, with five families of curve."


def curves(result: ProjectionResult) -> Figure:
    """Return the figure of each family's fitted curve, beside the control arm's own."""
    title = titled(result, "Fitted curves, with the gain under each")
    if not result.inputs.years:
        return Figure("families", title, waiting("Nothing is projected."), "Families")
    if "fits" not in result.numbers:
        return Figure("families", title, waiting(_EXPLANATION), "Families", offer=FIT)

    columns = result.numbers["families"]
    years = columns["years"]
    marks = []
    for fit in records(result.numbers["fits"]):
        family = fit["family"]
        gain = f"{days(fit['gain_days'])} days" if fit["converged"] else "did not converge"
        label = f"{_label(result, family)}: {gain}"
        key = Key(label, _COLOURS[family], "line" if family == result.findings.family else "dashed")
        marks.append(Mark(key, years, 100 * columns[family]))
    end = points_to_draw(columns["control_at_risk_in_trial"])
    marks.append(staircase(Key("Control arm", "ink", "line"), years[:end], columns["control_in_trial"][:end]))
    note = (
        "Curves that fit alike can part widely later, and that spread is part of the answer. In the projection, no "
        "one does better than the life table."
    )
    chart = Chart(around("Years since entry", years), alive_axis(marks), marks)
    return Figure("families", title, chart, "Families", note)


def sheet(result: ProjectionResult) -> Figure:
    """Return the sheet of how well each family fits, and what it projects."""
    title = titled(result, "The five families")
    if "fits" not in result.numbers:
        offer = FIT if result.inputs.years else None
        return Figure("fits", title, Sheet([], []), "Numbers", _EXPLANATION, offer)

    headers = ["", "Log-likelihood", "AIC", "Treated (days)", "Control (days)", "Gain (days)"]
    rows = []
    for fit in records(result.numbers["fits"]):
        rows.append(
            [
                _label(result, fit["family"]),
                signed(fit["log_likelihood"], 2) if fit["converged"] else "did not converge",
                signed(fit["aic"], 2) if fit["converged"] else "–",
                days(fit["rmst_treated_days"]),
                days(fit["rmst_control_days"]),
                days(fit["gain_days"]),
            ]
        )
    note = "A lower AIC is a better fit to the control arm. Families within 2 of each other fit about as well."
    return Figure("fits", title, Sheet(headers, rows), "Numbers", note)


def _label(result: ProjectionResult, family: str) -> str:
    if family == result.findings.family:
        return f"{FAMILIES[family]} (used)"
    return FAMILIES[family]
