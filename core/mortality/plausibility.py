"""What human mortality looks like: for telling units apart, and for flagging slips, which are likely typing errors."""

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.mortality.bundled import origin_of
from core.mortality.table import CAUSES, SEXES, Cause, Mortality, MortalityTable, Sex, hazard

# Generous bounds on the yearly hazard, from below insured women's today to above the poorest populations' of the
# 1800s. They are our own estimates, used only to choose between units a factor of ten apart, and to warn.
_AGES = (0, 1, 10, 30, 50, 60, 70, 80, 90, 100)
_LOWEST_LOG_HAZARDS = np.log([2e-4, 3e-5, 2e-5, 1e-4, 5e-4, 0.0014, 0.0035, 0.013, 0.055, 0.16])
_HIGHEST_LOG_HAZARDS = np.log([0.5, 0.2, 0.02, 0.03, 0.05, 0.075, 0.13, 0.24, 0.48, 1.1])
# Tables are thin or made up past this age, and their last row may be certain death.
_OLDEST_RELIABLE_AGE = 97
_LEAST_SHARE_OF_ONE_CAUSE = 0.15
_LEAST_CARDIOVASCULAR_SHARE = 0.08
_MOST_CARDIOVASCULAR_SHARE = 0.75

_SLIP_FACTOR = 4
# Risks this small are often rounded to one digit, or to nothing.
_NOTICEABLE_RISK = 2e-4
_MOST_SLIPS_A_COLUMN = 3


def _is_within_bounds(ages: Floats, hazards: Floats, lowest_share: float) -> bool:
    """Whether enough of the hazards lie between the upper bound and `lowest_share` times the lower one."""
    has_only_the_very_old = ages.min() > 90
    is_usable = np.isfinite(hazards) & ((ages <= _OLDEST_RELIABLE_AGE) | has_only_the_very_old)
    if not is_usable.any():
        return False
    ages = ages[is_usable]
    log_hazards = np.log(np.maximum(hazards[is_usable], 1e-12))
    lowest = np.interp(ages, _AGES, _LOWEST_LOG_HAZARDS) + np.log(lowest_share)
    highest = np.interp(ages, _AGES, _HIGHEST_LOG_HAZARDS)
    is_inside = (log_hazards >= lowest) & (log_hazards <= highest)

    # The bounds are closest at the oldest ages, so those must fit, whatever the young ones do.
    is_older = ages >= min(40, ages.max() - 20)
    is_oldest = ages > ages.max() - 5
    return bool(is_inside[is_older].mean() >= 0.75 and is_inside[is_oldest].mean() > 0.5)


def is_human(ages: Floats, hazards: Floats) -> bool:
    """Whether these could be a human population's yearly hazards of death from all causes."""
    return _is_within_bounds(ages, hazards, lowest_share=1)


def is_part(ages: Floats, hazards: Floats) -> bool:
    """Whether these could be the hazards of one large cause of death."""
    return _is_within_bounds(ages, hazards, lowest_share=_LEAST_SHARE_OF_ONE_CAUSE)


def is_cardiovascular(table: MortalityTable, ages: Floats, hazards: Floats) -> bool:
    """Whether these hazards are a believable cardiovascular share of the table's, in the older half of the ages."""
    rows = next(iter(table.sexes.values()))
    is_compared = (ages >= np.median(ages)) & (ages >= rows.first_age) & (ages <= rows.last_age)
    totals = hazard(rows.risks_at(ages[is_compared].astype(int)))
    has_total = np.isfinite(totals) & (totals > 0)
    if not has_total.any():
        return False
    shares = hazards[is_compared][has_total] / totals[has_total]
    return bool(_LEAST_CARDIOVASCULAR_SHARE < np.median(shares) < _MOST_CARDIOVASCULAR_SHARE)


def slips(first_age: int, risks: Floats) -> NDArray[np.float64]:
    """For each age that is a likely slip, the ratio of its risk to the closer of its two neighbours'. Otherwise NaN.

    A slip is over four times as high as both neighbours, or under a quarter of both.
    """
    ratios = np.full(len(risks), np.nan)
    if len(risks) < 3:
        return ratios
    # At either end, the two nearest rows stand in for the neighbours.
    before = np.append(risks[2], risks[:-1])
    after = np.append(risks[1:], risks[-3])
    lower = np.minimum(before, after)
    higher = np.maximum(before, after)
    is_too_high = (risks > _SLIP_FACTOR * higher) & (risks > _NOTICEABLE_RISK)
    is_too_low = (risks * _SLIP_FACTOR < lower) & (lower > _NOTICEABLE_RISK)
    with np.errstate(all="ignore"):
        ratios[is_too_high] = (risks / higher)[is_too_high]
        ratios[is_too_low] = (risks / lower)[is_too_low]
    if first_age == 0:  # Infants do die at many times the rate of toddlers.
        ratios[0] = np.nan
    return ratios


def slips_in(table: MortalityTable, sex: Sex, cause: Cause) -> Floats:
    """`slips` for one column of a table.

    An open group is neither a slip nor a neighbour. A bundled value is no slip, however its neighbours were edited.
    """
    rows = table.sexes[sex]
    risks = rows.risks(cause)
    end = -1 if rows.ends_open else None
    ratios = np.full(len(risks), np.nan)
    ratios[:end] = slips(rows.first_age, risks[:end])
    origin = origin_of(table)
    bundled = origin.sexes.get(sex) if origin else None
    if bundled and cause in bundled.columns:
        ratios[risks == bundled.risks_at(rows.ages, cause)] = np.nan
    return ratios


def describe_slip(ratio: float) -> str:
    """A ratio from `slips` in words that follow "the value", such as "is 10 times its neighbours"."""
    if ratio == 0:
        return "is zero, unlike its neighbours"
    if ratio == np.inf:
        return "stands out from neighbours that are zero"
    if not 1e-6 < ratio < 1e6:
        direction = "larger" if ratio > 1 else "smaller"
        return f"is over a million times {direction} than its neighbours"
    if ratio > 1:
        return f"is {ratio:,.0f} times its neighbours"
    return f"is 1/{1 / ratio:,.0f} of its neighbours"


def implausibilities(table: MortalityTable) -> list[str]:
    """A message for each thing in the table that is allowed but unlikely: a wrong unit, a slip, or swapped sexes."""
    messages = []
    for sex, rows in table.sexes.items():
        if not rows.blanks and not _has_human_risks(rows):
            messages.append(
                f"{SEXES[sex]}: these risks are outside the usual range of human mortality. Check the unit."
            )
        for cause in rows.columns:
            messages.extend(_slip_messages(table, sex, cause))
    if _sexes_look_swapped(table):
        messages.append("Women's risks are higher than men's at most ages. Are the sexes the right way round?")
    return messages


def _has_human_risks(rows: Mortality) -> bool:
    """An open group is left out, unless it is the only row."""
    end = -1 if rows.ends_open and len(rows.ages) > 1 else None
    return is_human(rows.ages[:end].astype(float), hazard(rows.risks()[:end]))


def _slip_messages(table: MortalityTable, sex: Sex, cause: Cause) -> list[str]:
    ratios = slips_in(table, sex, cause)
    indices = np.flatnonzero(~np.isnan(ratios))
    messages = []
    for index in indices[:_MOST_SLIPS_A_COLUMN]:
        age = table.sexes[sex].first_age + index
        messages.append(f"{SEXES[sex]}, {CAUSES[cause].lower()}, age {age}: the value {describe_slip(ratios[index])}.")
    return messages


def _sexes_look_swapped(table: MortalityTable) -> bool:
    """Whether women's risk is over 15% above men's at more than 80% of the ages from 40 to 80."""
    if "male" not in table.sexes or "female" not in table.sexes:
        return False
    ages = np.arange(40, 81)
    men = table.sexes["male"].risks_at(ages)
    women = table.sexes["female"].risks_at(ages)
    return bool((women > 1.15 * men).mean() > 0.8)
