"""A mortality table as curves, and as life expectancy."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from core.base.arrays import Columns
from core.mortality import edits
from core.mortality.table import CAUSES, SEXES, Cause, Mortality, MortalityTable
from gui.figures.figure import Axis, Chart, Key, Mark, Sheet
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
_EXPECTANCY_AGES = (50, 65, 80)


def causes_shown(rows: Mortality) -> list[Cause]:
    return ["cardiovascular", "other", "all_causes"] if rows.is_split else ["all_causes"]


def curves(rows: Mortality, original: Mortality | None, selected: Collection[edits.Place], *, log: bool) -> Chart:
    marks = []
    if original and original != rows:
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
    return _by_age(marks, log=log)


def preview(table: MortalityTable, cause: Cause) -> Chart:
    marks = [Mark(_SEX_KEYS[sex], rows.ages, 100 * rows.risks(cause)) for sex, rows in table.sexes.items()]
    return _by_age(marks, log=True)


def _by_age(marks: Sequence[Mark], *, log: bool) -> Chart:
    ages, values = np.concatenate([mark.x for mark in marks]), np.concatenate([mark.y for mark in marks])
    x = Axis(
        "Age (years)", ages.min() // 10 * 10, (ages.max() + 9) // 10 * 10 if np.ptp(ages) else ages[0] // 10 * 10 + 10
    )
    lowest = 10.0 ** math.floor(math.log10(max(np.min(values, where=values > 0, initial=1), 1e-12)))
    y = Axis("Die within the year (%)", lowest if log else 0, 100 if log else round_up(values.max()), log)
    return Chart(x, y, marks, "" if values.any() else "Every risk is zero.")


def expectancy_numbers(name: str, sex: str, rows: Mortality, original: Mortality | None) -> Columns:
    ages = [rows.first_age, *(age for age in _EXPECTANCY_AGES if rows.first_age < age <= rows.last_age)]
    return {
        "table": np.repeat(name, len(ages)),
        "sex": np.repeat(sex, len(ages)),
        "age": np.array(ages),
        "life_expectancy_years": np.array([rows.life_expectancy(age) for age in ages]),
        "original_years": np.array(
            [original.life_expectancy(age) if original and age >= original.first_age else np.nan for age in ages]
        ),
    }


def expectancy_sheet(numbers: Columns) -> Sheet:
    def years(name: str) -> list[str]:
        return ["–" if np.isnan(value) else f"{value:.2f}" for value in numbers[name]]

    headers = ["", *(f"At {age}" if age else "At birth" for age in numbers["age"])]
    return Sheet(headers, [["This table", *years("life_expectancy_years")], ["Original", *years("original_years")]])
