"""The figures of the 48-setting experiment."""

from collections.abc import Callable
from itertools import product

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.words import signed
from core.frame.results import records, rows_where
from core.models.projection.experiment import SETTINGS
from core.models.projection.inputs import BACKGROUNDS, SCENARIOS
from core.models.projection.result import ProjectionResult
from gui.base.widgets import sentence
from gui.figures.figure import Chart, Figure, Key, Mark, Sheet
from gui.figures.scales import around
from gui.figures.shapes import legend_only, named_axis, row_positions, waiting
from gui.tabs.projection.one_setting import COLOURS, titled

RUN = ("Run the experiment", "experiment")
"""The text of a button, and the name of the remedy that it runs."""

_EXPLANATION = (
    "The experiment runs both backgrounds, four cycle lengths and both age corrections in all three scenarios."
)
_VIOLINS_NOTE = "Width shows how often a simulation gave that gain."
_FOREST_NOTE = "Lines are mean ± 1.96 SD between simulations, not confidence intervals."
_FACTORS_NOTE = "Scenario C, averaged over the other factors."
_ANOVA_NOTE = "Of days gained in scenario C. The p-values mostly reflect the number of simulations, so read the days."
_TERM_LABELS = {"background": "Background", "cycle": "Cycle", "correction": "Age correction", "Residuals": "Residuals"}
_SETTING_LABELS = [
    f"{BACKGROUNDS[background]}, {cycle}, correction {correction}" for background, cycle, correction in SETTINGS
]
_SETTINGS_AXIS = named_axis(
    "Background, cycle and age correction",
    [f"{cycle.capitalize()}, {correction}" for _, cycle, correction in SETTINGS],
    [BACKGROUNDS[background] for background, _, _ in SETTINGS],
)
_SCENARIO_KEYS = {
    "A": Key(SCENARIOS["A"], "grey", "rings"),
    "B": Key(SCENARIOS["B"], "purple", "dots", "diamond"),
    "C": Key(SCENARIOS["C"], "green", "dots"),
}
# These two are in rows of a chart, which are 1 apart.
_SCENARIO_OFFSETS = {"A": 0.26, "B": 0, "C": -0.26}
_VIOLIN_HALF_WIDTH = 0.44
_VIOLIN_POINTS = 50
# Gains that are all equal would otherwise have a bandwidth of 0.
_SMALLEST_BANDWIDTH = 1e-9
_MOST_POINTS = 4000


def figures(result: ProjectionResult) -> list[Figure]:
    """Return the experiment's charts and sheets. Until it has been run, each is empty and offers to run it."""

    def chart(name: str, title: str, draw: Callable[[ProjectionResult], Chart], note: str = "") -> Figure:
        if not result.inputs.experiment:
            return Figure(name, titled(result, title), waiting(""), "Other assumptions", _EXPLANATION, RUN)
        return Figure(name, titled(result, title), draw(result), "Other assumptions", note)

    def sheet(name: str, title: str, fill: Callable[[ProjectionResult], Sheet], note: str = "") -> Figure:
        if not result.inputs.experiment:
            return Figure(name, titled(result, title), Sheet([], []), "Analysis of variance", _EXPLANATION, RUN)
        return Figure(name, titled(result, title), fill(result), "Analysis of variance", note)

    return [
        chart("gains", "Gain in each setting, scenario C", _violins, _VIOLINS_NOTE),
        chart("settings", "Gain by scenario", _forest, _FOREST_NOTE),
        chart("factors", "Restricted mean by factor", _factors, _FACTORS_NOTE),
        chart("qq", "ANOVA: normal QQ plot", _qq),
        chart("residuals", "ANOVA: residuals", _residuals),
        sheet("anova", "Analysis of variance", _anova, _ANOVA_NOTE),
        sheet("tukey", "Tukey's test", _tukey, _ANOVA_NOTE),
        sheet("settings", "All 48 settings", _settings),
    ]


def _violins(result: ProjectionResult) -> Chart:
    gains_by_setting = result.numbers["gains"]["gain_days"].reshape(len(SETTINGS), -1)
    marks = []
    for row, gains in enumerate(gains_by_setting):
        background, _, _ = SETTINGS[row]
        colour = "blue" if background == "table" else "orange"
        x = np.linspace(gains.min(), gains.max(), _VIOLIN_POINTS)
        density = _kernel_density(gains, x)
        half_width = _VIOLIN_HALF_WIDTH * density / density.max()
        marks.append(Mark(Key("", colour, "shape"), x, np.column_stack([-half_width, half_width]) - row))
    marks.append(Mark(Key("Mean", "ink", "dots"), gains_by_setting.mean(axis=1), row_positions(len(SETTINGS))))
    return Chart(around("Days gained", gains_by_setting), _SETTINGS_AXIS, marks)


def _kernel_density(values: Floats, x: Floats) -> Floats:
    """Return the values' density at x, not normalised, by a Gaussian kernel with Silverman's bandwidth."""
    bandwidth = max(1.06 * values.std() * len(values) ** -0.2, _SMALLEST_BANDWIDTH)
    z_scores = (x[:, None] - values) / bandwidth
    density: Floats = np.exp(-(z_scores**2) / 2).sum(axis=1)
    return density


def _forest(result: ProjectionResult) -> Chart:
    marks = []
    for scenario, key in _SCENARIO_KEYS.items():
        columns = rows_where(result.numbers["settings"], scenario=scenario)
        y = row_positions(len(SETTINGS)) + _SCENARIO_OFFSETS[scenario]
        spreads = np.column_stack([columns["spread_low_days"], columns["spread_high_days"]])
        marks.append(Mark(Key("", key.colour, "spans"), spreads, y))
        marks.append(Mark(key, columns["gain_days"], y))
    x_axis = around("Days gained", 0, *(mark.x for mark in marks))
    marks.append(legend_only(Key("± 1.96 SD between simulations", "grey", "line")))
    return Chart(x_axis, _SETTINGS_AXIS, marks)


def _level_label(factor: str, level: str) -> str:
    return BACKGROUNDS[level] if factor == "background" else level


def _factors(result: ProjectionResult) -> Chart:
    columns = result.numbers["factors"]
    levels = [sentence(label) for label in map(_level_label, columns["factor"], columns["level"])]
    y_axis = named_axis("Factor", levels, [_TERM_LABELS[factor] for factor in columns["factor"]])
    y = row_positions(len(levels))
    treated_days = columns["rmst_treated_days"]
    control_days = columns["rmst_control_days"]
    marks = [
        Mark(Key("Gain", "pale", "strips"), np.column_stack([control_days, treated_days]), y, thickness=0.35),
        Mark(Key("Control", COLOURS["control"], "rings"), control_days, y),
        Mark(Key("Treated", COLOURS["treated"], "dots"), treated_days, y),
    ]
    x_axis = around("Restricted mean survival (days)", treated_days, control_days)
    notes = [signed(gain, 1) for gain in columns["gain_days"]]
    return Chart(x_axis, y_axis, marks, notes=notes, notes_heading="Gain (days)")


def _indices_to_draw(points: int) -> NDArray[np.int_]:
    """Return the indices of all of so many points or, if they are too many to draw, of evenly spaced ones."""
    return np.unique(np.linspace(0, points - 1, _MOST_POINTS).astype(int))


def _qq(result: ProjectionResult) -> Chart:
    columns = result.numbers["qq"]
    drawn = _indices_to_draw(len(columns["residual_days"]))
    quantiles = columns["normal_quantile"][drawn]
    residuals = columns["residual_days"][drawn]
    end_quantiles = quantiles[[0, -1]]
    end_residuals = end_quantiles * columns["residual_days"].std()
    marks = [
        Mark(Key("Simulations", "blue", "dots"), quantiles, residuals),
        Mark(Key("If they were normal", "orange", "dashed"), end_quantiles, end_residuals),
    ]
    return Chart(around("Normal quantile (SD)", quantiles), around("Residual (days)", residuals, end_residuals), marks)


def _residuals(result: ProjectionResult) -> Chart:
    columns = result.numbers["residuals"]
    total = len(columns["residual_days"])
    drawn = _indices_to_draw(total)
    fitted = columns["fitted_days"][drawn]
    residuals = columns["residual_days"][drawn]
    label = "Simulations" if len(drawn) == total else f"{len(drawn):,} of the simulations"
    x_axis = around("Fitted gain (days)", fitted.min() - 1, fitted.max() + 1)
    marks = [
        Mark(Key(label, "blue", "dots"), fitted, residuals),
        Mark(Key("", "orange", "dashed"), np.array([x_axis.low, x_axis.high]), np.zeros(2)),
    ]
    return Chart(x_axis, around("Residual (days)", residuals), marks)


def _p_text(p: float | None) -> str:
    if p is None:
        return ""
    if p < 0.0001:
        return "< 0.0001"
    return f"{p:.4f}"


def _number_or_blank(number: float | None, places: int) -> str:
    return "" if number is None else signed(number, places)


def _anova(result: ProjectionResult) -> Sheet:
    rows = []
    for term in records(result.numbers["anova"]):
        factors = term["term"].split(":")
        rows.append(
            [
                " × ".join(_TERM_LABELS[factor] for factor in factors),
                _number_or_blank(term["largest_effect_days"], places=1),
                _number_or_blank(term["df"], places=0),
                _number_or_blank(term["sum_sq"], places=0),
                _number_or_blank(term["f"], places=2),
                _p_text(term["p"]),
            ]
        )
    return Sheet(["", "Largest difference (days)", "Degrees of freedom", "Sum of squares", "F", "p"], rows)


def _tukey(result: ProjectionResult) -> Sheet:
    rows = []
    for contrast in records(result.numbers["tukey"]):
        factor = contrast["factor"]
        level = _level_label(factor, contrast["level"])
        other_level = _level_label(factor, contrast["minus"])
        rows.append(
            [
                f"{_TERM_LABELS[factor]}: {level} − {other_level}",
                signed(contrast["difference_days"], 1),
                f"{signed(contrast['low_days'], 1)} to {signed(contrast['high_days'], 1)}",
                _p_text(contrast["p"]),
            ]
        )
    return Sheet(["", "Difference (days)", "95% limits, over simulations", "Adjusted p"], rows)


def _settings(result: ProjectionResult) -> Sheet:
    labels = product(_SETTING_LABELS, SCENARIOS)
    rows = []
    for (setting, scenario), outcome in zip(labels, records(result.numbers["settings"]), strict=True):
        rows.append(
            [
                setting,
                scenario,
                signed(outcome["rmst_treated_days"], 1),
                signed(outcome["rmst_control_days"], 1),
                signed(outcome["gain_days"], 1),
                signed(outcome["gain_sd_days"], 1),
            ]
        )
    return Sheet(["Setting", "Scenario", "Treated (days)", "Control (days)", "Gain (days)", "SD of the gain"], rows)
