"""The figures of the Lifespan gain tab."""

import math

import numpy as np

from core.base.arrays import Columns
from core.base.words import DAYS_A_MONTH, DAYS_A_YEAR, exact_duration, precise_duration
from core.frame.results import row_count
from core.models.gain.cohort import Cohort
from core.models.gain.exact import Exact
from core.models.gain.model import GainResult
from gui.figures.figure import Axis, Chart, Figure, Key, Mark, Sheet
from gui.figures.grid.people import people
from gui.figures.scales import round_up

_LIVES = {"untreated": Key("Untreated", "orange", "line"), "treated": Key("Treated", "blue", "dashed")}
_MOST_RANK_STEPS = 300

_AGE_AXIS_STEP = 20
_AGE_AXIS_MARGIN = 10
# The age axis ends here, unless more than this share of the treated live longer.
_USUAL_OLDEST_AGE = 110
_FEW_ALIVE = 0.02


def figures(result: GainResult) -> list[Figure]:
    return [
        Figure("grid", "1,024 people at this risk: what each gains", people(result.numbers["grid"]), "Who gains"),
        Figure("mortality", "Mortality by age", _mortality(result), "By age"),
        Figure("survival", "Survival by age", _survival(result), "By age"),
        Figure("histogram", "Gain, for those who gain", _histogram(result), "Size of gain"),
        Figure("ranks", "Everyone, in order of gain", _ranks(result), "Least to most"),
        Figure("summary", "The gain, exact and simulated", _summary(result), "Numbers"),
    ]


def _age_axis(result: GainResult) -> Axis:
    """The axis of ages. It moves in coarse steps, so that it holds still while the age slider moves."""
    start_age = result.inputs.start_age
    max_age = result.inputs.max_age
    youngest = max(start_age - _AGE_AXIS_MARGIN, 0) // _AGE_AXIS_STEP * _AGE_AXIS_STEP
    alive = result.numbers["survival"]["treated"]
    age_when_few_are_alive = start_age + np.count_nonzero(alive > _FEW_ALIVE)
    oldest = max_age if age_when_few_are_alive > _USUAL_OLDEST_AGE else min(max_age, _USUAL_OLDEST_AGE)
    return Axis("Age (years)", youngest, oldest)


def _lines_by_age(columns: Columns, age_axis: Axis) -> list[Mark]:
    """A line for each life, in per cent, as far as the axis goes."""
    is_shown = columns["age"] <= age_axis.high
    return [Mark(key, columns["age"][is_shown], 100 * columns[life][is_shown]) for life, key in _LIVES.items()]


def _mortality(result: GainResult) -> Chart:
    age_axis = _age_axis(result)
    lines = _lines_by_age(result.numbers["mortality"], age_axis)
    # A log axis cannot show 0. It starts at a power of ten, 0.1% at the highest.
    lowest_per_cent = min(np.min(line.y, where=line.y > 0, initial=0.1) for line in lines)
    axis_start = 10.0 ** math.floor(math.log10(lowest_per_cent))
    return Chart(age_axis, Axis("Die each year (%)", axis_start, 100, log=True), lines)


def _survival(result: GainResult) -> Chart:
    age_axis = _age_axis(result)
    lines = _lines_by_age(result.numbers["survival"], age_axis)
    return Chart(age_axis, Axis("Still alive (%)", 0, 100), lines)


def _gain_unit(result: GainResult) -> tuple[str, float]:
    """The unit for gains, and the days in it. It follows the assumption alone, so that no slider changes it."""
    if result.inputs.assumption == "even":
        return "months", DAYS_A_MONTH
    return "years", DAYS_A_YEAR


def _histogram(result: GainResult) -> Chart:
    columns = result.numbers["histogram"]
    unit, unit_days = _gain_unit(result)
    edges = np.append(0, columns["to_days"]) / unit_days
    midpoints = (edges[:-1] + edges[1:]) / 2
    bin_width = exact_duration(columns["to_days"][0])
    simulated_per_cent = 100 * columns["simulated_share"]
    exact_per_cent = 100 * columns["exact_share"]
    tallest = np.nan_to_num([simulated_per_cent, exact_per_cent]).max()
    anyone_gains = result.exact.share_gaining != 0
    return Chart(
        Axis(f"Life gained ({unit})", 0, round_up(edges[-1]) if anyone_gains else 1),
        Axis("Share (%)", 0, round_up(tallest)),
        [
            Mark(Key(f"Simulated, in steps of {bin_width}", "green", "bars"), edges, simulated_per_cent),
            Mark(Key("Exact", "ink", "line"), midpoints, exact_per_cent),
        ],
        "" if anyone_gains else "No one gains.",
    )


def _ranks(result: GainResult) -> Chart:
    """A staircase of everyone's gain. Each step is a run of equal gains, and only an even spread of runs is drawn."""
    columns = result.numbers["ranks"]
    unit, unit_days = _gain_unit(result)
    step_count = min(row_count(columns), _MOST_RANK_STEPS)
    rows = np.linspace(0, row_count(columns) - 1, step_count).round().astype(int)
    # A step has two points, one at each end of its run.
    step_ends = np.column_stack([columns["first_rank"][rows] - 1, columns["last_rank"][rows]]).ravel()
    gains = columns["gain_days"][rows].repeat(2) / unit_days
    return Chart(
        Axis("People, from least gain to most (%)", 0, 100),
        Axis(f"Gain ({unit})", 0, round_up(gains[-1])),
        [Mark(Key("", "green", "area"), 100 * step_ends / result.cohort.patients, gains)],
    )


def _summary(result: GainResult) -> Sheet:
    exact = result.exact
    cohort = result.cohort
    untreated_age = result.summary["exact"]["mean_age_untreated_years"]
    treated_age = result.summary["exact"]["mean_age_treated_years"]
    exact_row = [
        "Exact",
        precise_duration(exact.mean_gain_days),
        *_who_gains_cells(exact),
        f"{untreated_age:.1f} → {treated_age:.1f}",
    ]
    simulated_row = [
        f"{cohort.patients:,} simulated",
        precise_duration(cohort.mean_gain_days, cohort.mean_gain_se_days),
        *_who_gains_cells(cohort),
        "",
    ]
    headers = ["", "Mean gain (± SE)", "Gain nothing", "Mean, if any", "Mean age at death"]
    return Sheet(headers, [exact_row, simulated_row])


def _who_gains_cells(gains: Exact | Cohort) -> list[str]:
    """The share who gain nothing, and the mean gain of the rest."""
    mean_days = gains.mean_gain_if_any_days
    mean = "–" if mean_days is None else precise_duration(mean_days)
    return [f"{1 - gains.share_gaining:.1%}", mean]
