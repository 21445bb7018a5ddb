"""The figures of the fitted background: every family's curve, and the gain under each."""

from itertools import cycle

from core.base.words import signed
from core.frame.results import records, rows_where
from core.models.projection.fitted.parameters import FORMS, TIME_UNIT
from core.models.projection.inputs import FAMILIES
from core.models.projection.lengths import days
from core.models.projection.result import ProjectionResult
from core.models.projection.trial.participants import ARMS
from gui.figures.figure import Chart, Figure, Key, Mark, Sheet, choosable
from gui.figures.scales import around
from gui.figures.shapes import SERIES_LINES, waiting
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
    """Return the figure of each family's fitted curve, beside the own curve of an arm that was fitted."""
    title = titled(result, "Fitted curves, with the gain under each")
    if not result.inputs.years:
        return Figure("families", title, waiting("Nothing is projected."), "Choice of curve")
    if "fits" not in result.numbers:
        return Figure("families", title, waiting(_EXPLANATION), "Choice of curve", offer=FIT)

    if not result.inputs.has_separate_arms:
        return _arm_curves(result, title, "control")

    def draw(index: int) -> Figure:
        return _arm_curves(result, f"{title} · {ARMS[index]} arm", ARMS[index])

    return choosable(draw, {"Arm": [f"{arm.title()} arm" for arm in ARMS]}, 0)


def _arm_curves(result: ProjectionResult, title: str, arm: str) -> Figure:
    columns = result.numbers["families"]
    years = columns["years"]
    prefix = "treated_" if arm == "treated" else ""
    solid, *broken = SERIES_LINES
    broken_lines = cycle(broken)
    marks = []
    for fit in records(result.numbers["fits"]):
        family = fit["family"]
        gain = f"{days(fit['gain_days'])} days" if fit["converged"] else "did not converge"
        label = f"{_label(result, family)}: {gain}"
        key = Key(label, _COLOURS[family], solid if family == result.findings.family else next(broken_lines))
        marks.append(Mark(key, years, 100 * columns[prefix + family]))
    end = points_to_draw(columns[f"{arm}_at_risk_in_trial"])
    marks.append(staircase(Key(f"{arm.title()} arm", "ink", "line"), years[:end], columns[f"{arm}_in_trial"][:end]))
    note = (
        "Curves that fit alike can part widely later, and that spread is part of the answer. In the projection, no "
        "one does better than the life table."
    )
    chart = Chart(around("Years since entry", years), alive_axis(marks, result.inputs.endpoint_words), marks)
    return Figure("families", title, chart, "Choice of curve", note)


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
    fitted = "both arms together" if result.inputs.has_separate_arms else "the control arm"
    note = f"A lower AIC is a better fit to {fitted}. Families within 2 of each other fit about as well."
    return Figure("fits", title, Sheet(headers, rows), "Numbers", note)


def parameters(result: ProjectionResult) -> Figure:
    """Return the sheet of each family's parameters, with the formula in which they stand."""
    title = titled(result, "The families' parameters")
    if "parameters" not in result.numbers:
        offer = FIT if result.inputs.years else None
        return Figure("parameters", title, Sheet([], []), "Numbers", _EXPLANATION, offer)

    arms = ARMS if result.inputs.has_separate_arms else ("control",)
    rows = []
    for family, form in FORMS.items():
        by_arm = [rows_where(result.numbers["parameters"], family=family, arm=arm) for arm in arms]
        for index, name in enumerate(by_arm[0]["parameter"]):
            values = [f"{of_arm['value'][index]:.6g}" for of_arm in by_arm]
            rows.append([_label(result, family), str(name), *values, "" if index else _short_form(form)])
    headers = ["", "Parameter", *(arm.title() for arm in arms), f"Survival at t {TIME_UNIT}"]
    note = f"Time is in {TIME_UNIT} since entry. The forms are those of R's flexsurv, without the life table's floor."
    return Figure("parameters", title, Sheet(headers, rows), "Numbers", note)


def _short_form(form: str) -> str:
    """Return a formula's right side, closed up to fit a small screen."""
    return form.removeprefix("S(t) = ").replace(" ", "").replace("*", "·").replace("-", "−")


def _label(result: ProjectionResult, family: str) -> str:
    if family == result.findings.family:
        return f"{FAMILIES[family]} (used)"
    return FAMILIES[family]
