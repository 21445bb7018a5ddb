"""The figures of the 48-setting experiment."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.base.words import signed
from core.frame.results import records, rows_where
from core.models.projection.experiment import SETTINGS
from core.models.projection.inputs import BACKGROUNDS, SCENARIOS
from core.models.projection.result import ProjectionResult
from gui.figures.figure import Chart, Figure, Key, Mark, Sheet
from gui.figures.scales import around
from gui.figures.shapes import named_axis, waiting
from gui.tabs.projection.one_setting import COLOURS, titled

RUN = ("Run the experiment", "experiment")
_WHAT = "The experiment runs both backgrounds, four cycle lengths and both age corrections in all three scenarios."
_SIZE_FIRST = "Of days gained in scenario C. The p-values mostly reflect the number of simulations, so read the days."
_FACTORS = {"background": "Background", "cycle": "Cycle", "correction": "Age correction", "Residuals": "Residuals"}
_NAMES = [f"{BACKGROUNDS[background]}, {cycle}, correction {correction}" for background, cycle, correction in SETTINGS]
_MOST_POINTS = 4000


def figures(result: ProjectionResult) -> list[Figure]:
    charts: list[tuple[str, str, Callable[[ProjectionResult], Chart | Sheet], str, str]] = [
        (
            "gains",
            "Gain in each setting, scenario C",
            _violins,
            "Experiment",
            "Width shows how often a simulation gave that gain.",
        ),
        (
            "settings",
            "Gain by scenario",
            _forest,
            "Experiment",
            "Lines are mean ± 1.96 SD between simulations, not confidence intervals.",
        ),
        (
            "factors",
            "Restricted mean by factor",
            _factors,
            "Experiment",
            "Scenario C, averaged over the other factors.",
        ),
        ("qq", "ANOVA: normal QQ plot", _qq, "Experiment", ""),
        ("residuals", "ANOVA: residuals", _residuals, "Experiment", ""),
        ("anova", "Analysis of variance", _anova, "ANOVA", _SIZE_FIRST),
        ("tukey", "Tukey's test", _tukey, "ANOVA", _SIZE_FIRST),
        ("settings", "All 48 settings", _settings, "ANOVA", ""),
    ]
    found = []
    for name, title, draw, card, note in charts:
        figure = Figure(
            name, titled(result, title), Sheet([], []) if card == "ANOVA" else waiting(""), card, _WHAT, RUN
        )
        found.append(
            replace(figure, content=draw(result), note=note, offer=None) if result.inputs.experiment else figure
        )
    return found


def _violins(result: ProjectionResult) -> Chart:
    gains, marks = result.numbers["gains"]["gain_days"].reshape(len(SETTINGS), -1), []
    for index, values in enumerate(gains):
        # A Gaussian kernel with Silverman's bandwidth, cut at the smallest and largest value.
        x, width = np.linspace(values.min(), values.max(), 50), max(1.06 * values.std() * len(values) ** -0.2, 1e-9)
        density = np.exp(-(((x[:, None] - values) / width) ** 2) / 2).sum(axis=1)
        half = 0.44 * density / density.max()
        colour = "blue" if SETTINGS[index][0] == "table" else "orange"
        marks.append(Mark(Key("", colour, "shape"), x, np.column_stack([-half, half]) - index))
    marks.append(Mark(Key("Mean", "ink", "dots"), gains.mean(axis=1), -np.arange(len(gains), dtype=float)))
    return Chart(around("Days gained", gains), named_axis("Setting", _NAMES), marks)


def _forest(result: ProjectionResult) -> Chart:
    marks, keys = [], {"A": ("grey", 0.27), "B": ("purple", 0), "C": ("green", -0.27)}
    for scenario, (colour, offset) in keys.items():
        rows, y = (
            rows_where(result.numbers["settings"], scenario=scenario),
            offset - np.arange(len(SETTINGS), dtype=float),
        )
        marks.append(
            Mark(Key("", colour, "spans"), np.column_stack([rows["spread_low_days"], rows["spread_high_days"]]), y)
        )
        marks.append(
            Mark(Key(SCENARIOS[scenario], colour, "rings" if scenario == "A" else "dots"), rows["gain_days"], y)
        )
    return Chart(around("Days gained", 0, *(mark.x for mark in marks)), named_axis("Setting", _NAMES), marks)


def _level(factor: str, level: str) -> str:
    return BACKGROUNDS[level] if factor == "background" else level


def _factors(result: ProjectionResult) -> Chart:
    columns = result.numbers["factors"]
    names = [f"{_FACTORS[row['factor']]}: {_level(row['factor'], row['level'])}" for row in records(columns)]
    y, means = -np.arange(len(names), dtype=float), [columns[f"rmst_{arm}_days"] for arm in COLOURS]
    marks = [
        Mark(Key("", "pale", "spans"), np.column_stack(means), y),
        Mark(Key("Control", COLOURS["control"], "rings"), means[1], y),
        Mark(
            Key("Treated, with the gain", COLOURS["treated"], "dots"),
            means[0],
            y,
            [signed(gain, 1) for gain in columns["gain_days"]],
            np.maximum(*means),
        ),
    ]
    return Chart(around("Restricted mean survival (days)", means, room=0.1), named_axis("Factor", names), marks)


def _some(count: int) -> np.ndarray:
    return np.unique(np.linspace(0, count - 1, _MOST_POINTS).astype(int))


def _qq(result: ProjectionResult) -> Chart:
    columns = result.numbers["qq"]
    x, y = (columns[name][_some(len(columns[name]))] for name in ("normal_quantile", "residual_days"))
    line = Mark(Key("If they were normal", "orange", "dashed"), x[[0, -1]], x[[0, -1]] * columns["residual_days"].std())
    return Chart(
        around("Normal quantile (SD)", x),
        around("Residual (days)", y, line.y),
        [Mark(Key("Simulations", "blue", "dots"), x, y), line],
    )


def _residuals(result: ProjectionResult) -> Chart:
    columns = result.numbers["residuals"]
    x, y = (columns[name][_some(len(columns[name]))] for name in ("fitted_days", "residual_days"))
    label = "Simulations" if len(x) == len(columns["fitted_days"]) else f"{len(x):,} of the simulations"
    axis = around("Fitted gain (days)", x.min() - 1, x.max() + 1)
    zero = Mark(Key("", "orange", "dashed"), np.array([axis.low, axis.high]), np.zeros(2))
    return Chart(axis, around("Residual (days)", y), [Mark(Key(label, "blue", "dots"), x, y), zero])


def _p(p: float | None) -> str:
    return "" if p is None else "< 0.0001" if p < 1e-4 else f"{p:.4f}"


def _anova(result: ProjectionResult) -> Sheet:
    lines = [
        [
            " × ".join(_FACTORS[name] for name in row["term"].split(":")),
            *(
                "" if row[key] is None else signed(row[key], places)
                for key, places in (("largest_effect_days", 1), ("df", 0), ("sum_sq", 0), ("f", 2))
            ),
            _p(row["p"]),
        ]
        for row in records(result.numbers["anova"])
    ]
    return Sheet(["", "Largest difference (days)", "Degrees of freedom", "Sum of squares", "F", "p"], lines)


def _tukey(result: ProjectionResult) -> Sheet:
    lines = [
        [
            f"{_FACTORS[row['factor']]}: {_level(row['factor'], row['level'])} − {_level(row['factor'], row['minus'])}",
            signed(row["difference_days"], 1),
            f"{signed(row['low_days'], 1)} to {signed(row['high_days'], 1)}",
            _p(row["p"]),
        ]
        for row in records(result.numbers["tukey"])
    ]
    return Sheet(["", "Difference (days)", "95% limits, over simulations", "Adjusted p"], lines)


def _settings(result: ProjectionResult) -> Sheet:
    keys = ("rmst_treated_days", "rmst_control_days", "gain_days", "gain_sd_days")
    lines = [
        [_NAMES[index // len(SCENARIOS)], row["scenario"], *(signed(row[key], 1) for key in keys)]
        for index, row in enumerate(records(result.numbers["settings"]))
    ]
    return Sheet(["Setting", "Scenario", "Treated (days)", "Control (days)", "Gain (days)", "SD of the gain"], lines)
