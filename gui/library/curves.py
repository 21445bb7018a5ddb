"""A mortality table as curves, and in a few words."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from core.mortality import edits
from core.mortality.table import CAUSES, SEXES, Cause, Mortality, MortalityTable
from gui.figures.figure import Axis, Chart, Key, Mark
from gui.figures.scales import round_up

_CAUSE_KEYS = {
    "cardiovascular": Key(CAUSES["cardiovascular"], "orange", "line"),
    "other": Key(CAUSES["other"], "blue", "dashed"),
    "all_causes": Key(CAUSES["all_causes"], "ink", "line"),
}
_SEX_KEYS = {
    "male": Key(SEXES["male"], "blue", "line"),
    "female": Key(SEXES["female"], "orange", "dashed"),
    "both": Key(SEXES["both"], "ink", "line"),
}


def causes_shown(rows: Mortality) -> list[Cause]:
    return ["cardiovascular", "other", "all_causes"] if rows.is_split else ["all_causes"]


def curves(rows: Mortality, original: Mortality | None, selected: Collection[edits.Place], *, log: bool) -> Chart:
    marks = []
    if original and original != rows and not np.isnan(original.risks()).all():
        for number, cause in enumerate(cause for cause in causes_shown(rows) if cause in causes_shown(original)):
            marks.append(
                Mark(Key("" if number else "Original", "pale", "line"), original.ages, 100 * original.risks(cause))
            )
    for cause in causes_shown(rows):
        marks.append(Mark(_CAUSE_KEYS[cause], rows.ages, 100 * rows.risks(cause)))
    if selected:
        risks = {cause: rows.risks(cause) for cause in causes_shown(rows)}
        ages, values = np.array([(age, 100 * risks[cause][age - rows.first_age]) for age, cause in selected]).T
        marks.append(Mark(Key("Selected", "green", "dots"), ages, values))
    return by_age(marks, log=log)


def preview(table: MortalityTable, cause: Cause) -> Chart:
    marks = [Mark(_SEX_KEYS[sex], rows.ages, 100 * rows.risks(cause)) for sex, rows in table.sexes.items()]
    return by_age(marks, log=True)


def by_age(marks: Sequence[Mark], *, log: bool) -> Chart:
    ages, values = np.concatenate([mark.x for mark in marks]), np.concatenate([mark.y for mark in marks])
    x = Axis(
        "Age (years)", ages.min() // 10 * 10, (ages.max() + 9) // 10 * 10 if np.ptp(ages) else ages[0] // 10 * 10 + 10
    )
    lowest = 10.0 ** math.floor(math.log10(max(np.min(values, where=values > 0, initial=1), 1e-12)))
    y = Axis(
        "Die within the year (%)", lowest if log else 0, 100 if log else round_up(np.nan_to_num(values).max()), log
    )
    # A value whose neighbours are blank has no line to show it.
    lone = [Mark(Key("", mark.key.colour, "dots"), mark.x, mark.y) for mark in marks if np.isnan(mark.y).any()]
    message = (
        "No risks have been typed yet." if np.isnan(values).all() else "" if values.any() else "Every risk is zero."
    )
    return Chart(x, y, [*marks, *lone], message)


def in_words(table: MortalityTable) -> list[str]:
    return [
        f"{SEXES[sex]}: unfinished."
        if rows.blanks
        else f"{SEXES[sex]}: ages {rows.first_age} to {rows.last_age}{'+' * rows.ends_open}; life expectancy at "
        f"{rows.first_age} is {rows.life_expectancy(rows.first_age):.1f} years."
        for sex, rows in table.sexes.items()
    ]
