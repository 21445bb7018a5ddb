"""The numbers outrank the words: whether a series could be human mortality, whatever its labels say."""

from collections.abc import Callable

import numpy as np

from core.base.arrays import Floats
from core.mortality import plausibility
from core.mortality.reading.candidates.series import Series
from core.mortality.reading.conversion.bands import values_by_age
from core.mortality.reading.conversion.evidence import DISAGREES_ABOVE, disagreement
from core.mortality.reading.conversion.interpreting import UNITS
from core.mortality.reading.options import ReadOptions
from core.mortality.reading.words import vocabulary
from core.mortality.reading.words.vocabulary import fold
from core.mortality.table import hazard

NOT_HUMAN = "does not look like human mortality"
CONTRADICTED = "disagrees with the survivors beside it"
_FEWEST_AGES = 3
_LEAST_SHARE_WITH_DEATHS = 0.3
_RISING_SPANS = ((30, 30), (50, 10))
"""Mortality rises over any 30 years after 30, and any 10 years after 50."""
_OLDEST_RISING_AGE = 90
_LEAST_CORRELATION = 0.7
_LEAST_RISE_A_YEAR = 0.015
"""In the log hazard. Adults' rises by about 0.1 a year, and by 0.04 where mortality is highest."""


def fault_of(series: Series, beside: Callable[[str], Series | None], options: ReadOptions) -> str:
    """Why the series cannot be the table, or "" if it can. A cell that cannot be read is no such reason."""
    if series.is_headed_by_cause:  # It was made for this program, where a researcher may mean any numbers.
        return ""
    if vocabulary.OTHER_SPAN.search(fold(" ".join(series.own_labels))):  # The conversion says what to do about it.
        return ""
    by_age = values_by_age(series, options)
    if len(by_age) < (1 if series.has_symbol else _FEWEST_AGES):
        return NOT_HUMAN
    ages = np.array(sorted(by_age), dtype=float)
    with np.errstate(all="ignore"):
        readings = _readings(series, ages, beside, options)
        human = [hazards for hazards in readings if _is_mortality(series, ages, hazards)]
        if not human:
            return NOT_HUMAN
        survivors = beside("survivors")
        if survivors is None or series.cause not in (None, "all_causes"):
            return ""
        reference = _from_survivors(_at(ages, survivors, options), ages)
        errors = [disagreement(hazards, reference) or 0 for hazards in human]
        return CONTRADICTED if min(errors) > DISAGREES_ABOVE and _is_mortality(series, ages, reference) else ""


def _readings(
    series: Series, ages: Floats, beside: Callable[[str], Series | None], options: ReadOptions
) -> list[Floats]:
    """The yearly hazards under each way of reading the series, in every usual unit."""
    values = _at(ages, series, options)
    measure = options.values or series.measure
    if measure == "deaths" and (population := beside("population")):
        rates = values / _at(ages, population, options)
        return [rates, rates * 1000, rates / 1000]  # Either may be in thousands.
    readings = [_from_survivors(values, ages)]
    if measure == "surviving":
        values = 1 - values
    for unit in {*UNITS, options.per or 1}:
        readings += [values / unit, hazard(values / unit), hazard(values / unit) / _widths(ages)]
    return readings


def _at(ages: Floats, series: Series, options: ReadOptions) -> Floats:
    by_age = values_by_age(series, options)
    return np.array([by_age.get(age, np.nan) for age in ages.tolist()])


def _widths(ages: Floats) -> Floats:
    steps = np.diff(ages)
    return np.append(steps, steps[-1] if len(steps) else 1)


def _from_survivors(survivors: Floats, ages: Floats) -> Floats:
    return np.log(survivors / np.append(survivors[1:], np.nan)) / _widths(ages)


def _is_mortality(series: Series, ages: Floats, hazards: Floats) -> bool:
    """Whether the hazards lie within human bounds and, over a long span of adult ages, rise."""
    is_plausible = plausibility.is_human if series.cause in (None, "all_causes") else plausibility.is_part
    middles = ages + (_widths(ages) - 1) / 2
    if np.count_nonzero(hazards) > _LEAST_SHARE_WITH_DEATHS * len(hazards):
        hazards = np.where(hazards == 0, np.nan, hazards)  # A small population has ages at which no one died.
    if not is_plausible(middles, hazards):
        return False
    for youngest, least_span_years in _RISING_SPANS:
        is_adult = (ages >= youngest) & (ages <= _OLDEST_RISING_AGE) & np.isfinite(hazards) & (hazards > 0)
        if is_adult.sum() >= _FEWEST_AGES and np.ptp(ages[is_adult]) >= least_span_years:
            return _rise_steadily(ages[is_adult], np.log(hazards[is_adult]))
    return True


def _rise_steadily(ages: Floats, log_hazards: Floats) -> bool:
    slope, _ = np.polyfit(ages, log_hazards, 1)
    return bool(slope > _LEAST_RISE_A_YEAR and np.corrcoef(ages, log_hazards)[0, 1] > _LEAST_CORRELATION)
