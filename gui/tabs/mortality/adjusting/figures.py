"""A table before and after a command: as curves, as numbers and as life expectancies."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from core.base.words import signed
from core.mortality.table import SEXES, Cause, Mortality, MortalityTable, Sex
from gui.figures import scales
from gui.figures.figure import Chart, Key, Mark, Sheet
from gui.library import curves
from gui.tabs.mortality import expectancy
from gui.tabs.mortality.adjusting.adjustment import Scope, Subject
from gui.tabs.mortality.cells import column_for

_MARGIN_YEARS = 5
"""So many ages are drawn on each side of those that change, to show how they join."""


def chart(before: MortalityTable, after: MortalityTable, scope: Scope, kept_ages: Collection[int]) -> Chart:
    """Return the curves as they would be, over the present ones in grey, with a pin at each kept age."""
    present: list[Mark] = []
    changed = []
    pins: list[Mark] = []
    for sex, cause, key in _series(before, scope):
        rows = before.sexes[sex]
        present.append(Mark(Key("" if present else "Now", "pale", "line"), rows.ages, _percents(rows, cause)))
        changed.append(Mark(key, rows.ages, _percents(after.sexes[sex], cause)))
        if kept_ages:
            is_kept = np.isin(rows.ages, [age for age in kept_ages if age in scope.ages])
            pin = Key("" if pins else "Kept", "green", "pins")
            pins.append(Mark(pin, rows.ages[is_kept], _percents(rows, cause)[is_kept]))
    ages_drawn = _ages_drawn(before, scope)
    marks = [curves.within(mark, ages_drawn) for mark in (*present, *changed, *pins)]
    fitted = curves.by_age(marks, log=True)
    ages = np.concatenate([mark.x for mark in marks])
    age_axis = replace(fitted.x, low=ages.min(), high=max(ages.max(), ages.min() + 1))
    risk_axis = scales.around(curves.RISK_LABEL, *(mark.y for mark in marks), log=True)
    return replace(fitted, x=age_axis, y=risk_axis)


def _ages_drawn(table: MortalityTable, scope: Scope) -> range:
    """Return the scope's ages and a few more. The very oldest are left out, unless little else would be left."""
    first = max(scope.first, min(table.sexes[sex].first_age for sex in scope.sexes))
    last = scope.last + _MARGIN_YEARS
    if first < curves.OLDEST_THAT_MATTERS - 4 * _MARGIN_YEARS:
        last = min(last, curves.OLDEST_THAT_MATTERS)
    return range(first - _MARGIN_YEARS, last + 1)


def _series(table: MortalityTable, scope: Scope) -> list[tuple[Sex, Cause, Key]]:
    """Return a curve for each sex if there are two, and otherwise one for each cause that changes."""
    if len(scope.sexes) > 1:
        return [(sex, scope.cause, curves.SEX_KEYS[sex]) for sex in scope.sexes]
    (sex,) = scope.sexes
    causes = [cause for cause in table.sexes[sex].columns if scope.cause in (cause, "all_causes")]
    return [(sex, cause, curves.CAUSE_KEYS[cause]) for cause in causes]


def _percents(rows: Mortality, cause: Cause) -> np.ndarray:
    return 100 * rows.risks(cause)


def numbers(subject: Subject, after: MortalityTable, scope: Scope) -> Sheet:
    """Return the risks of the sex in view at each age in the scope, now and after, in the editor's unit."""
    column = column_for(scope.cause, subject.shift)
    now = subject.rows.risks(scope.cause).tolist()
    then = after.sexes[subject.sex].risks(scope.cause).tolist()
    lines = []
    for age, *risks in zip(subject.rows.ages.tolist(), now, then, strict=True):
        if age in scope.ages:
            lines.append([str(age), *("–" if math.isnan(risk) else column.shown_text(risk) for risk in risks)])
    return Sheet(["Age", "Now", "After"], lines)


def expectancies(before: MortalityTable, after: MortalityTable, scope: Scope, ages: Sequence[int]) -> Sheet:
    """Return each sex's life expectancies at these ages after the command, and a line with the change in them."""
    lines = []
    for sex in scope.sexes:
        rows = after.sexes[sex]
        changes = [expectancy.years_left(rows, age) - expectancy.years_left(before.sexes[sex], age) for age in ages]
        lines.append([SEXES[sex], *(expectancy.text(rows, age) for age in ages)])
        lines.append(["Change", *map(_change_text, changes)])
    return Sheet(expectancy.headers(ages), lines)


def _change_text(years: float) -> str:
    text = signed(years, 2)
    return f"+{text}" if round(years, 2) > 0 else text
