"""The figures of the Lifespan gain tab."""

import math

import numpy as np

from core.base.words import DAYS_A_MONTH, DAYS_A_YEAR, exact_duration, precise_duration
from core.models.gain.model import GainResult
from gui.figures.figure import Axis, Chart, Figure, Key, Mark, Sheet
from gui.figures.grid.people import people
from gui.figures.scales import round_up

_LIVES = {"untreated": Key("Untreated", "orange", "line"), "treated": Key("Treated", "blue", "dashed")}
_MOST_POINTS = 300


def figures(result: GainResult) -> list[Figure]:
    return [
        Figure("grid", "1,024 people at this risk: what each gains", people(result.numbers["grid"]), "People"),
        Figure("mortality", "Mortality by age", _mortality(result), "By age"),
        Figure("survival", "Survival by age", _survival(result), "By age"),
        Figure("histogram", "Gain, for those who gain", _histogram(result), "Size of gain"),
        Figure("ranks", "Everyone, in order of gain", _ranks(result), "In order"),
        Figure("summary", "The numbers", _summary(result), "Numbers"),
    ]


def _age_axis(result: GainResult) -> Axis:
    """In coarse steps, so that it holds still while the age slider moves."""
    start, end = result.inputs.start_age, result.inputs.max_age
    alive = result.numbers["survival"]["treated"]
    long_lived = start + np.count_nonzero(alive > 0.02) > 110
    return Axis("Age (years)", max(start - 10, 0) // 20 * 20, end if long_lived else min(end, 110))


def _by_age(result: GainResult, name: str, x: Axis) -> list[Mark]:
    columns = result.numbers[name]
    shown = columns["age"] <= x.high
    return [Mark(key, columns["age"][shown], 100 * columns[life][shown]) for life, key in _LIVES.items()]


def _mortality(result: GainResult) -> Chart:
    x = _age_axis(result)
    marks = _by_age(result, "mortality", x)
    lowest = min(np.min(mark.y, where=mark.y > 0, initial=0.1) for mark in marks)
    return Chart(x, Axis("Die each year (%)", 10.0 ** math.floor(math.log10(lowest)), 100, log=True), marks)


def _survival(result: GainResult) -> Chart:
    x = _age_axis(result)
    return Chart(x, Axis("Still alive (%)", 0, 100), _by_age(result, "survival", x))


def _gain_unit(result: GainResult) -> tuple[str, float]:
    """Fixed by the assumption rather than by the gains, so that no slider changes it."""
    return ("months", DAYS_A_MONTH) if result.inputs.assumption == "even" else ("years", DAYS_A_YEAR)


def _histogram(result: GainResult) -> Chart:
    columns, (unit, size) = result.numbers["histogram"], _gain_unit(result)
    edges = np.append(0, columns["to_days"]) / size
    simulated, exact = 100 * columns["simulated_share"], 100 * columns["exact_share"]
    width = exact_duration(columns["to_days"][0])
    return Chart(
        Axis(f"Life gained ({unit})", 0, round_up(edges[-1]) if result.exact.share_gaining else 1),
        Axis("Share (%)", 0, round_up(np.nan_to_num([simulated, exact]).max())),
        [
            Mark(Key(f"Simulated, in steps of {width}", "green", "bars"), edges, simulated),
            Mark(Key("Exact", "ink", "line"), (edges[:-1] + edges[1:]) / 2, exact),
        ],
        "" if result.exact.share_gaining else "No one gains.",
    )


def _ranks(result: GainResult) -> Chart:
    columns, (unit, size) = result.numbers["ranks"], _gain_unit(result)
    rows = np.unique(np.linspace(0, len(columns["gain_days"]) - 1, _MOST_POINTS).round().astype(int))
    places = np.column_stack([columns["first_rank"][rows] - 1, columns["last_rank"][rows]]).ravel()
    gains = columns["gain_days"][rows].repeat(2) / size
    return Chart(
        Axis("People, from least gain to most (%)", 0, 100),
        Axis(f"Gain ({unit})", 0, round_up(gains[-1])),
        [Mark(Key("", "green", "area"), 100 * places / result.cohort.patients, gains)],
    )


def _summary(result: GainResult) -> Sheet:
    exact, cohort = result.exact, result.cohort
    ages = [result.summary["exact"][f"mean_age_{life}_years"] for life in _LIVES]

    def shared(share: float, if_any_days: float | None) -> list[str]:
        return [f"{1 - share:.1%}", "–" if if_any_days is None else precise_duration(if_any_days)]

    return Sheet(
        ["", "Mean gain (± SE)", "Gain nothing", "Mean, if any", "Mean age at death"],
        [
            [
                "Exact",
                precise_duration(exact.mean_gain_days),
                *shared(exact.share_gaining, exact.mean_gain_if_any_days),
                f"{ages[0]:.1f} → {ages[1]:.1f}",
            ],
            [
                f"{cohort.patients:,} simulated",
                precise_duration(cohort.mean_gain_days, cohort.mean_gain_se_days),
                *shared(cohort.share_gaining, cohort.mean_gain_if_any_days),
                "",
            ],
        ],
    )
