"""A mortality table as curves, and in a few words."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from core.base.arrays import Floats
from core.mortality import edits
from core.mortality.table import CAUSES, SEXES, Cause, Mortality, MortalityTable
from gui.figures.figure import Axis, Chart, Key, Mark
from gui.figures.scales import round_up

CAUSE_KEYS = {
    "cardiovascular": Key(CAUSES["cardiovascular"], "orange", "line"),
    "other": Key(CAUSES["other"], "blue", "dashed"),
    "all_causes": Key(CAUSES["all_causes"], "ink", "line"),
}
SEX_KEYS = {
    "male": Key(SEXES["male"], "blue", "line"),
    "female": Key(SEXES["female"], "orange", "dashed"),
    "both": Key(SEXES["both"], "ink", "line"),
}
RISK_LABEL = "Die within the year (%)"
OLDEST_THAT_MATTERS = 110
"""Hardly anyone lives past this age, and what a table says of it is made up."""
_YOUNGEST_THAT_MATTERS = 30
_FEWEST_YEARS_DRAWN = 20


def ages_that_matter(rows: Mortality) -> range:
    """The ages of adult life that the rows cover, or all their ages if they cover little of it or are unfinished."""
    first = max(rows.first_age, _YOUNGEST_THAT_MATTERS)
    last = min(rows.last_age, OLDEST_THAT_MATTERS)
    if rows.blanks or last - first < _FEWEST_YEARS_DRAWN:
        return range(rows.first_age, rows.last_age + 1)
    return range(first, last + 1)


def causes_shown(rows: Mortality) -> list[Cause]:
    """The causes that get a column and a curve."""
    return ["cardiovascular", "other", "all_causes"] if rows.is_split else ["all_causes"]


def curves(
    rows: Mortality,
    original: Mortality | None,
    selected: Collection[edits.Place],
    *,
    log: bool,
    ages: range | None = None,
) -> Chart:
    """One sex's curve for each cause, over the original's if it has been edited, with a dot for each selected cell.

    If `ages` is given, only those are drawn.
    """
    marks = []
    if original and original != rows and not np.isnan(original.risks()).all():
        marks += _original_curves(original, causes_shown(rows))
    for cause in causes_shown(rows):
        marks.append(_curve(CAUSE_KEYS[cause], rows, cause))
    if selected:
        marks.append(_selected_dots(rows, selected))
    if ages:
        marks = [within(mark, ages) for mark in marks]
    return by_age(marks, log=log)


def within(mark: Mark, ages: range) -> Mark:
    """The part of a curve at these ages."""
    is_inside = (mark.x >= ages.start) & (mark.x < ages.stop)
    return replace(mark, x=mark.x[is_inside], y=mark.y[is_inside])


def _curve(key: Key, rows: Mortality, cause: Cause) -> Mark:
    return Mark(key, rows.ages, 100 * rows.risks(cause))


def _original_curves(original: Mortality, causes: list[Cause]) -> list[Mark]:
    marks: list[Mark] = []
    for cause in causes:
        if cause in causes_shown(original):
            label = "" if marks else "Original"  # The legend needs it only once.
            marks.append(_curve(Key(label, "pale", "line"), original, cause))
    return marks


def _selected_dots(rows: Mortality, selected: Collection[edits.Place]) -> Mark:
    risks = {cause: rows.risks(cause) for cause in causes_shown(rows)}
    ages = np.array([age for age, _ in selected], dtype=float)
    percents = np.array([100 * risks[cause][age - rows.first_age] for age, cause in selected])
    return Mark(Key("Selected", "green", "dots"), ages, percents)


def preview(table: MortalityTable, cause: Cause) -> Chart:
    """One cause's curve for each sex, on a log scale."""
    marks = [_curve(SEX_KEYS[sex], rows, cause) for sex, rows in table.sexes.items()]
    return by_age(marks, log=True)


def by_age(marks: Sequence[Mark], *, log: bool) -> Chart:
    """A chart of yearly risks in per cent against age, with axes that fit the marks."""
    ages = np.concatenate([mark.x for mark in marks])
    percents = np.concatenate([mark.y for mark in marks])
    # A value whose neighbours are blank has no line to show it.
    dots = [Mark(Key("", mark.key.colour, "dots"), mark.x, mark.y) for mark in marks if np.isnan(mark.y).any()]
    if np.isnan(percents).all():
        message = "No risks have been typed yet."
    elif not percents.any():
        message = "Every risk is zero."
    else:
        message = ""
    return Chart(_age_axis(ages), _risk_axis(percents, log=log), [*marks, *dots], message)


def _age_axis(ages: Floats) -> Axis:
    """An axis over whole decades. A single age gets the decade that it is in."""
    low = ages.min() // 10 * 10
    high = (ages.max() + 9) // 10 * 10 if ages.max() > ages.min() else low + 10
    return Axis("Age (years)", low, high)


def _risk_axis(percents: Floats, *, log: bool) -> Axis:
    if not log:
        return Axis(RISK_LABEL, 0, round_up(np.nan_to_num(percents).max()), log)
    smallest = np.min(percents, where=percents > 0, initial=1)
    power_below = math.floor(math.log10(max(smallest, 1e-12)))
    return Axis(RISK_LABEL, 10.0**power_below, 100, log)


def in_words(table: MortalityTable) -> list[str]:
    """A sentence for each sex, with its ages and its life expectancy."""
    sentences = []
    for sex, rows in table.sexes.items():
        if rows.blanks:
            sentences.append(f"{SEXES[sex]}: unfinished.")
            continue
        last_age = f"{rows.last_age}+" if rows.ends_open else str(rows.last_age)
        years = rows.life_expectancy(rows.first_age)
        sentences.append(
            f"{SEXES[sex]}: ages {rows.first_age} to {last_age}; "
            f"life expectancy at {rows.first_age} is {years:.1f} years."
        )
    return sentences
