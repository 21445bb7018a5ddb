"""The charts of the Life expectancy tab that compare a few things by their bars."""

import numpy as np

from core.base.arrays import Floats
from core.base.words import signed
from core.models.expectancy.model import ExpectancyResult
from core.models.expectancy.wording import amount
from gui.figures.figure import Axis, Chart, Key, Mark
from gui.figures.scales import around
from gui.figures.shapes import error_bars, named_axis, row_positions, strips, upright, waiting
from gui.tabs.expectancy.columns import effective_rows, has_limits, limited, years_texts

YEARS_LEFT = "Life expectancy (further years)"
_UNTREATED = Key("Without treatment", "pale", "strips")
_GAINED = Key("Gained with treatment", "green", "strips")
_LOST = Key("Lost with treatment", "orange", "hollow strips")
_EFFECTS = {"treatment": "Treatment", "group": "Being in the group"}

# In rows, which are 1 apart.
_BAR_THICKNESS = 0.7
_PAIRED_BAR_THICKNESS = 0.36
_PAIRED_BAR_OFFSET = 0.2

_LEAST_BAR_FOR_A_LABEL = 0.4
"""A bar that is shorter than this share of the axis has its label after it, and not on it."""


def groups(result: ExpectancyResult) -> Chart:
    """Return a bar of life expectancy for each group, with what treatment adds or takes away at its end."""
    columns = result.numbers["groups"]
    untreated = columns["untreated_years"]
    treated = columns["treated_years"]
    gain, low, high = limited(columns, "gain")
    notes = list(map(_change_text, gain, low, high))
    if len(result.inputs.risk_groups) > 1:
        y_axis = named_axis("Risk group", columns["group"].tolist())
        labels = [f"{before:.1f} → {after:.1f}" for before, after in zip(untreated, treated, strict=True)]
        return _lengthened_bars(y_axis, untreated, (gain, low, high), labels, notes)

    # A lone group is the whole population. It gets two bars, so that there is something to compare.
    y_axis = named_axis("", ["Without treatment", "With treatment"])
    changes = (np.array([0, gain[0]]), np.array([np.nan, low[0]]), np.array([np.nan, high[0]]))
    labels = [f"{untreated[0]:.1f} years", f"{treated[0]:.1f} years"]
    return _lengthened_bars(y_axis, untreated[[0, 0]], changes, labels, ["", notes[0]])


def _change_text(years: float, low: float, high: float) -> str:
    text = amount(years, low, high)
    return f"+{text}" if years > 0 else text


def _lengthened_bars(
    y_axis: Axis, untreated: Floats, changes: tuple[Floats, Floats, Floats], labels: list[str], notes: list[str]
) -> Chart:
    """`changes` has the gains and their limits, which are all measured from the ends of the untreated bars."""
    gain, low, high = changes
    y = row_positions(len(untreated))
    treated = untreated + gain
    x_axis = around(YEARS_LEFT, 0, untreated, treated, untreated + high)

    clear_until = np.fmin.reduce([untreated, treated, untreated + low])
    far_end = np.fmax.reduce([untreated, treated, untreated + high])
    label_x = np.where(clear_until > _LEAST_BAR_FOR_A_LABEL * x_axis.high, 0, far_end)
    from_zero = np.column_stack([np.zeros(len(y)), untreated])
    marks = [Mark(_UNTREATED, from_zero, y, labels, label_x, _BAR_THICKNESS)]
    segments = np.column_stack([untreated, treated])
    for key, applies in ((_GAINED, gain > 0), (_LOST, gain < 0)):
        if applies.any():
            marks.append(Mark(key, segments[applies], y[applies], thickness=_BAR_THICKNESS))
    marks += error_bars("Limits", untreated + low, untreated + high, y)
    heading = "Change (limits)" if has_limits(changes) else "Change"
    return Chart(x_axis, y_axis, marks, notes=notes, notes_heading=heading)


def quintiles(result: ExpectancyResult) -> Chart:
    """Return a bar for the gain in each fifth of deprivation."""
    columns = result.numbers["quintiles"]
    if len(columns["quintile"]) == 0:
        return waiting("Deprivation is known only for the published strata.\nChoose them as the table to see it.")
    gains = limited(columns, "gain")
    gain, low, high = gains
    x_axis = around("Life expectancy gained (years)", 0, gains)
    y_axis = named_axis("Townsend quintile", ["1, least deprived", "2", "3", "4", "5, most deprived"])
    y = row_positions(len(gain))
    mean = columns["mean_gain_years"][0]
    marks = [
        strips(Key("Gain", "green", "strips"), gain, (), y, _BAR_THICKNESS),
        upright(Key(f"Mean of the five: {signed(mean, 2)} years", "ink", "dashed"), mean, y_axis),
        *error_bars("Limits", low, high, y),
    ]
    heading = "Years (limits)" if has_limits(gains) else "Years"
    return Chart(x_axis, y_axis, marks, notes=years_texts(columns, "gain"), notes_heading=heading)


def effective_age(result: ExpectancyResult) -> Chart:
    """Return a pair of bars for each effect: the change in effective age, and that in life expectancy."""
    columns = result.numbers["effective-age"]
    rows = effective_rows(result)
    effects = [_EFFECTS[cause] for cause in columns["effect_of"][rows]]
    y_axis = named_axis("Effect of", columns["group"][rows].tolist(), effects)
    y = row_positions(len(effects))
    age_changes = limited(columns, "effective_age_change", rows)
    expectancy_changes = limited(columns, "expectancy_change", rows)

    marks = []
    # Only a fitted law gives an effective age.
    if np.isfinite(age_changes[0]).any():
        marks += _changes(Key("Effective age", "purple", "hollow strips"), age_changes, y + _PAIRED_BAR_OFFSET)
        y = y - _PAIRED_BAR_OFFSET
    marks += _changes(Key("Life expectancy", "green", "strips"), expectancy_changes, y, limits_label="Limits")
    x_axis = around("Change (years)", 0, age_changes, expectancy_changes, room=0.08)
    return Chart(x_axis, y_axis, [upright(Key("", "pale", "line"), 0, y_axis), *marks])


def _changes(key: Key, changes: tuple[Floats, Floats, Floats], y: Floats, limits_label: str = "") -> list[Mark]:
    years, low, high = changes
    labels = [f"+{signed(change, 1)}" if round(change, 1) > 0 else signed(change, 1) for change in years]
    bars = strips(key, years, labels, y, _PAIRED_BAR_THICKNESS, upper_limits=high)
    return [bars, *error_bars(limits_label, low, high, y)]
