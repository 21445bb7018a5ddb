"""What human mortality looks like: for telling units apart, and for flagging likely slips."""

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.mortality.bundled import origin_of
from core.mortality.table import CAUSES, SEXES, Cause, MortalityTable, Sex, hazard

# Generous bounds on the yearly hazard, from below insured women's today to above the poorest populations' of the
# 1800s. They are our own estimates, used only to choose between units a factor of ten apart, and to warn.
_AGES = (0, 1, 10, 30, 50, 60, 70, 80, 90, 100)
_LOWEST = np.log([2e-4, 3e-5, 2e-5, 1e-4, 5e-4, 0.0014, 0.0035, 0.013, 0.055, 0.16])
_HIGHEST = np.log([0.5, 0.2, 0.02, 0.03, 0.05, 0.075, 0.13, 0.24, 0.48, 1.1])
_SLIP_FACTOR = 4
# Risks this small are often rounded to one digit, or to nothing.
_NOTICEABLE = 2e-4


def _within(ages: Floats, hazards: Floats, lowest_share: float) -> bool:
    # Tables are thin or made up past 97, and their last row may be certain death.
    usable = np.isfinite(hazards) & ((ages <= 97) | (ages.min() > 90))
    if not usable.any():
        return False
    ages, logs = ages[usable], np.log(np.maximum(hazards[usable], 1e-12))
    inside = (logs >= np.interp(ages, _AGES, _LOWEST) + np.log(lowest_share)) & (
        logs <= np.interp(ages, _AGES, _HIGHEST)
    )
    # The bounds are closest at the oldest ages, so those must fit, whatever the young ones do.
    oldest = inside[ages > ages.max() - 5]
    return bool(inside[ages >= min(40, ages.max() - 20)].mean() >= 0.75 and oldest.mean() > 0.5)


def is_human(ages: Floats, hazards: Floats) -> bool:
    return _within(ages, hazards, 1)


def is_part(ages: Floats, hazards: Floats) -> bool:
    """Whether these could be the hazards of one large cause of death."""
    return _within(ages, hazards, 0.15)


def is_cardiovascular(table: MortalityTable, ages: Floats, hazards: Floats) -> bool:
    """Whether these hazards are a believable share of the table's, in the older half of the ages."""
    rows = next(iter(table.sexes.values()))
    older = (ages >= np.median(ages)) & (ages >= rows.first_age) & (ages <= rows.last_age)
    totals = hazard(rows.risks_at(ages[older].astype(int)))
    counted = np.isfinite(totals) & (totals > 0)
    return bool(counted.any() and 0.08 < np.median(hazards[older][counted] / totals[counted]) < 0.75)


def slips(first_age: int, risks: Floats) -> NDArray[np.float64]:
    """For each age, its risk over its neighbours' where that is far enough from 1 to be a likely slip, or else NaN."""
    found = np.full(len(risks), np.nan)
    if len(risks) < 3:
        return found
    # At either end, the two nearest rows stand in for the neighbours.
    before, after = np.append(risks[2], risks[:-1]), np.append(risks[1:], risks[-3])
    low, high = np.minimum(before, after), np.maximum(before, after)
    above = (risks > _SLIP_FACTOR * high) & (risks > _NOTICEABLE)
    below = (risks * _SLIP_FACTOR < low) & (low > _NOTICEABLE)
    with np.errstate(all="ignore"):
        found[above], found[below] = (risks / high)[above], (risks / low)[below]
    if first_age == 0:  # Infants do die at many times the rate of toddlers.
        found[0] = np.nan
    return found


def slips_in(table: MortalityTable, sex: Sex, cause: Cause) -> Floats:
    """As `slips`, but an open group stands apart, and a bundled value is no slip whatever its neighbours now are."""
    rows, origin = table.sexes[sex], origin_of(table)
    risks = rows.risks(cause)
    single = len(risks) - rows.ends_open
    found = np.append(slips(rows.first_age, risks[:single]), risks[single:] * np.nan)
    if origin and (bundled := origin.sexes.get(sex)) and cause in bundled.columns:
        found[risks == bundled.risks_at(rows.ages, cause)] = np.nan
    return found


def describe_slip(ratio: float) -> str:
    if ratio in (0, np.inf):
        return "is zero, unlike its neighbours" if ratio == 0 else "stands out from neighbours that are zero"
    if not 1e-6 < ratio < 1e6:
        return f"is over a million times {'larger' if ratio > 1 else 'smaller'} than its neighbours"
    return f"is {ratio:,.0f} times its neighbours" if ratio > 1 else f"is 1/{1 / ratio:,.0f} of its neighbours"


def implausibilities(table: MortalityTable) -> list[str]:
    """What is possible in a table, but implausible."""
    found = []
    for sex, rows in table.sexes.items():
        single = slice(-1 if rows.ends_open and len(rows.ages) > 1 else None)
        if not rows.blanks and not is_human(rows.ages[single].astype(float), hazard(rows.risks()[single])):
            found.append(f"{SEXES[sex]}: these risks are outside the usual range of human mortality. Check the unit.")
        for cause in rows.columns:
            ratios = slips_in(table, sex, cause)
            for index in np.flatnonzero(~np.isnan(ratios))[:3]:
                place = f"{SEXES[sex]}, {CAUSES[cause].lower()}, age {rows.first_age + index}"
                found.append(f"{place}: the value {describe_slip(ratios[index])}.")
    if "male" in table.sexes and "female" in table.sexes:
        ages = np.arange(40, 81)
        men, women = table.sexes["male"].risks_at(ages), table.sexes["female"].risks_at(ages)
        if (women > 1.15 * men).mean() > 0.8:
            found.append("Women's risks are higher than men's at most ages. Are the sexes the right way round?")
    return found
